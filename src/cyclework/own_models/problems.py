"""A Dynare file's estimation, stated on US data and split for a test of its forecasts."""

import difflib
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dynare.reading.reader import DynareFile, read_dynare
from cyclework.errors import ConfigError, DataError
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.problems.validation import checked_likelihood
from cyclework.estimate.bayes.sampling import require_usable_priors
from cyclework.inputs.labels import listed
from cyclework.own_models.settings import ModelSettings


def read_quietly(file: Path) -> DynareFile:
    """The exhibits give its notes, once."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return read_dynare(file)


def read_model(file: Path) -> Model:
    return read_quietly(file).model


def checked_files(name: str, file: str, settings: ModelSettings, columns: list[str]) -> list[Path]:
    """The model's file and those that it reads, once its settings are seen to fit it."""
    read = read_quietly(Path(file))
    if not read.observed:
        raise ConfigError(f"{file} states no estimation. Add `estimated_params` and `varobs`.")
    used = [each.column for each in settings.observables.values()]
    output = [settings.output.variable] if settings.output else []
    for key, given, known, what in (
        ("observables", settings.observables, read.observed, f"`varobs` of {file}"),
        ("observables", used, columns, "the columns of us_quarterly"),
        ("causes", settings.causes, read.model.exogenous, f"the shocks of {file}"),
        ("output", output, read.model.structure.shown, f"the variables of {file}"),
    ):
        for stray in (each for each in given if each not in known):
            close = difflib.get_close_matches(stray, known) or known
            raise ConfigError(
                f"Setting `models.{name}.{key}` has `{stray}`, which is not among {what}. "
                f"Choose from {listed(close, 60)}."
            )
    if lacking := [each for each in read.observed if each not in settings.observables]:
        raise ConfigError(
            f"{file} observes {listed(lacking)}. Give each a column of us_quarterly under "
            f"`models.{name}.observables`."
        )
    return read.files


def us_problem(files: list[Path], data: pd.DataFrame, settings: ModelSettings) -> dict[str, object]:
    """Workflow step. The file's `first_obs` and `nobs` are of its own data, and are dropped."""
    read, quarters = read_quietly(files[0]), pd.PeriodIndex(data["date"], freq="Q")
    series = {name: x.scale * data[x.column].to_numpy() for name, x in settings.observables.items()}
    sample = _span(pd.DataFrame(series, quarters), settings, files[0])
    problem = read.problem_on(sample, first_obs=None, nobs=None)
    without_mean = _without_mean(read.model, problem)
    centred = [
        name
        for name, each in settings.observables.items()
        if (name in without_mean if each.demean is None else each.demean)
    ]
    problem = problem.seeing(_less_means(problem.sample, centred))
    problem = problem if problem.scaled_periods else settings.pandemic.applied_to(problem)
    require_usable_priors(problem)
    checked_likelihood(read.model, problem)
    return {"problem": problem, "holdout": holdout(problem, settings.training_share)}


def holdout(problem: Problem, training_share: float) -> Holdout:
    """A series whose mean was removed has that of the training periods removed instead."""
    sample = problem.sample
    last = sample.index[max(round(training_share * len(sample)), 1) - 1]
    tested = problem.seeing(_less_means(sample, demeaned(sample), last))
    return Holdout(problem=tested, trained_to=str(last))


def demeaned(sample: pd.DataFrame) -> list[str]:
    return list(sample.columns[sample.mean().abs() < 1e-10 * sample.std()])


def _less_means(sample: pd.DataFrame, names: list[str], last: object = None) -> pd.DataFrame:
    return sample - sample.loc[:last, names].mean().reindex(sample.columns, fill_value=0.0)


def _span(data: pd.DataFrame, settings: ModelSettings, file: Path) -> pd.DataFrame:
    """By default, the quarters that have every series."""
    whole = data.dropna().index
    if whole.empty:
        raise DataError(f"No quarter has all the series of {file.name}. Choose other columns.")
    first, last = pd.Period(settings.first or whole[0]), pd.Period(settings.last or whole[-1])
    if not data.index[0] <= first < last <= data.index[-1]:
        raise ConfigError(
            f"The sample of {file.name} would be {first} to {last}, but the data run from "
            f"{data.index[0]} to {data.index[-1]}. Change its `first` or `last`."
        )
    return data.loc[first:last]


def _without_mean(model: Model, problem: Problem) -> list[str]:
    """The observables whose mean is zero, both at the start and next to it."""
    start = {x: problem.start.get(x, distribution(y).median()) for x, y in problem.priors.items()}
    nearby = {name: x + 1e-6 * (1 + at / 7) for at, (name, x) in enumerate(start.items())}
    points = (problem.calibration | each for each in (start, nearby))
    means = [
        model.linearize({x: each[x] for x in model.parameters}).observed_mean for each in points
    ]
    is_zero = np.abs(means).max(axis=0) < 1e-10
    return [name for name, zero in zip(model.structure.observables, is_zero, strict=True) if zero]
