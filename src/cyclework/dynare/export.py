"""Exports for Dynare: a study's estimate as a build saved it, or a user's own model."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dynare.mod_file import NAME, SIGNATURE, Export, differences, dynare_files, file_names
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.sampler.modes import Modes
from cyclework.files import ResultsFolder, write_text
from cyclework.storage import SavedBuild
from cyclework.study import studies

_OWN_OBJECTIVE = (
    "The study's estimate maximises an objective of its own, and so need not maximise this "
    "likelihood, which starts from the stationary distribution."
)


def study_export(name: str, case: str | None, results: Path, processed: Path) -> Export:
    """No `case` means the main one. `results` and `processed` are a build's folders."""
    study, build = studies()[name], SavedBuild(name, results, processed)
    case = case or study.main_case
    if study.export:
        return Export(name, *study.export(case, build), remarks=(_OWN_OBJECTIVE,))
    assert study.model, f"{name} declares no model"
    problem = build.estimate(f"problems/{case}.json", Problem)
    peak = build.estimate(f"modes/{case}.json", Modes).peak
    return Export(name, study.model(**problem.model_options), problem, peak)


def export_folder(name: str, path: Path) -> ResultsFolder:
    """Where the export of that name goes."""

    def holds_an_old_export(folder: Path) -> bool:
        file = folder / file_names(name)[0]
        return file.is_file() and SIGNATURE.encode() in file.read_bytes()

    return ResultsFolder(path, file_names(name), predates_records=holds_an_old_export)


def write_export(export: Export, path: Path) -> list[Path]:
    """The files written, the `.mod` file first."""
    files = dynare_files(export)
    with export_folder(export.name, path).writing() as scratch:
        for name, text in files.items():
            write_text(scratch / name, text)
    return [path / name for name in files]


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
        given: Any = values  # a Series too, which the field converts
        problem = Problem(calibration=given, priors={}, first_period="2000", observations={})
        ModelLikelihood(model, problem).solve(problem.vector({}))
        point = {}
    else:
        point = problem.at(model, values).values.to_dict()
    export = Export(name, model, problem, point)
    files = write_export(export, path)
    for sentence in differences(export):
        warnings.warn(sentence, stacklevel=2)
    return files
