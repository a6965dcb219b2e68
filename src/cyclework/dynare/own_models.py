"""A user's own model as files that Dynare runs."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dynare.exports import export_folder, write_export
from cyclework.dynare.mod_file import NAME, Export, differences
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.problem import Problem

_NO_DATA = Problem(calibration={}, priors={}, first_period="2000", observations={})


def export_dynare(
    model: Model,
    values: Mapping[str, float] | pd.Series,
    folder: str | Path,
    problem: Problem | None = None,
) -> list[Path]:
    """Write a model, and any data and priors, as files that Dynare runs.

    Variables are prefixed `log_` or `level_`, parameters `p_`, innovations `e_` and observables
    `obs_`. The file solves the model, and with a problem also evaluates the likelihood. After a
    break in the shocks' covariance, innovations `post_e_` take the place of `e_`.

    Args:
        model: The model. The files take its name.
        values: Without a problem, the parameters and each `sd_<shock>`. With one, the estimated
            parameters, such as `estimate.modes.peak`.
        folder: Where to write. It is made if need be, and an earlier export is replaced.
        problem: The data, priors and calibration.

    Returns:
        The files written, the `.mod` file first.

    Raises:
        CycleworkError: If the model has no solution at `values`, or Dynare cannot take a name, or a
            file is in the way that cyclework did not write or that was edited since.

    Warns:
        UserWarning: For each thing that Dynare would compute otherwise. The file says so too.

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
    # The prefix keeps clear of Octave's own functions, and of names that begin with a digit.
    name, path = "_".join(["model", *NAME.findall(model.name)])[:39], Path(folder).expanduser()
    export_folder(name, path).check()
    if problem is None:
        fields: dict[str, Any] = _NO_DATA.model_dump() | {"calibration": values}
        problem = Problem(**fields)
        ModelLikelihood(model, problem).solve(problem.vector({}))
        point = {}
    else:
        point = problem.at(model, values).values.to_dict()
    export = Export(name, model, problem, point)
    files = write_export(export, path)
    for sentence in differences(export):
        warnings.warn(sentence, stacklevel=2)
    return files
