"""A user's own model as files that Dynare runs."""

import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dynare.mod_file import Export
from cyclework.dynare.octave import write_files
from cyclework.errors import ConfigError, DataError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.problem import Problem
from cyclework.inputs.labels import listed

_NAME = re.compile(r"\w+", re.ASCII)
_NO_DATA = Problem(calibration={}, priors={}, first_period="2000", observations={})


def export_dynare(
    model: Model,
    values: Mapping[str, float] | pd.Series,
    folder: str | Path,
    problem: Problem | None = None,
) -> list[Path]:
    """Write a model, and any data and priors, as files that Dynare runs.

    Variables are prefixed `log_` or `level_`, parameters `p_`, innovations `e_` and observables
    `obs_`. The file solves the model, and with a problem also evaluates the likelihood.

    Args:
        model: The model. The files take its name.
        values: Without a problem, the parameters and each `sd_<shock>`. With one, the estimated
            parameters, such as `estimate.modes.peak`.
        folder: Where to write. It is made if need be, and files of the same names are replaced.
        problem: The data, priors and calibration.

    Returns:
        The files written, the `.mod` file first.

    Raises:
        CycleworkError: If the model has no solution at `values`, or Dynare cannot take a name or
            a break in the shocks' covariance.

    Warns:
        UserWarning: If Dynare would read a prior as another.

    Example:
        >>> import tempfile
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     files = cw.export_dynare(MODEL, {"rho": 0.7, "sd_e": 1}, folder)
        >>> [file.name for file in files]
        ['model_AR_1.mod']
    """
    if not isinstance(model, Model) or not isinstance(problem, Problem | None):
        raise ConfigError("Give a Model, its values, a folder, and then any Problem.")
    _check(model, problem or _NO_DATA)
    if problem is None:
        fields: dict[str, Any] = _NO_DATA.model_dump() | {"calibration": values}
        problem = Problem(**fields)
        ModelLikelihood(model, problem).economy(problem.vector({}))
        point = {}
    else:
        point = problem.at(model, values).values.to_dict()
    # The prefix keeps clear of Octave's own functions, and of names that begin with a digit.
    name = "_".join(["model", *_NAME.findall(model.name)])[:39]
    try:
        return write_files(Export(name, model, problem, point), Path(folder).expanduser())
    except (FileExistsError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise DataError(f"Cannot write to {folder}: {error.strerror}. Name another.") from None


def _check(model: Model, problem: Problem) -> None:
    if not len(model.exogenous):
        raise ConfigError("Dynare's stochastic solver needs a shock. Declare one in `exogenous`.")
    if problem.break_period:
        raise ConfigError(
            "The export has one covariance for the whole sample, but this problem has a break in "
            f"{problem.break_period}. Export each side as a problem of its own."
        )
    names = (*model.structure.variables, *model.structure.parameters, *problem.observations)
    if bad := [name for name in names if not _NAME.fullmatch(name)]:
        raise ConfigError(
            f"Dynare's names have only ASCII letters, digits and underscores. Rename {listed(bad)}."
        )
    for name, prior in problem.priors.items():
        if name.startswith("error_") and prior.distribution == "lognormal":
            message = f"Dynare has no lognormal prior for {name}, and gets a gamma in its place."
            warnings.warn(message, stacklevel=3)
        if prior.distribution.startswith("inverse_gamma") and prior.lower:
            warnings.warn(
                "Dynare 5.3 takes the mean of a shifted inverse gamma as that before the shift. "
                f"Check the prior of {name} in your version, or use `truncated` for `lower`.",
                stacklevel=3,
            )
