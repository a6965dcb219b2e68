"""Posterior predictive checks: could the estimated model have produced data like ours?"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import special

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.verdicts import ERRORS
from cyclework.estimate.filtering.kalman import kalman_filter
from cyclework.estimate.monte_carlo import quantile_error

Facts = Callable[[pd.DataFrame], Mapping[str, float] | pd.Series]

_FALSE_ALARM = 0.05  # at most this chance that a true model has any fact rejected


def check_facts(
    solved_draws: Sequence[SolvedModel],
    sample: pd.DataFrame,
    facts: Facts,
    beside: pd.DataFrame | None,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """`facts` of the data, and of one simulated twin of them for each draw.

    `beside` holds series that the estimation did not see, named as in the model.
    """
    unseen = [] if beside is None else list(beside)
    actual = sample if beside is None else sample.join(beside)
    simulated = [
        pd.Series(facts(draw_sample(_observing(each, unseen), actual, rng)))
        for each in solved_draws
    ]
    return _compared(pd.Series(facts(actual), dtype=float), pd.DataFrame(simulated))


def check_innovations(
    solved_draws: Sequence[SolvedModel], sample: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """The autocorrelation of each series' one-step forecast errors, which should be none."""
    actual = [_error_autocorrelations(each, sample) for each in solved_draws]
    simulated = [_error_autocorrelations(e, draw_sample(e, sample, rng)) for e in solved_draws]
    median = pd.Series(np.median(actual, axis=0), sample.columns)
    return _compared(median, pd.DataFrame(simulated, columns=sample.columns))


def sample_facts(sample: pd.DataFrame) -> dict[str, float]:
    """The facts of a model that names none: each series' spread and persistence."""
    return {f"Standard deviation of {name}": x.std() for name, x in sample.items()} | {
        f"Autocorrelation of {name}": x.autocorr() for name, x in sample.items()
    }


def _compared(actual: pd.Series, simulated: pd.DataFrame) -> pd.DataFrame:
    simulated = simulated[actual.index]
    if undefined := list(actual.index[actual.isna() | simulated.isna().any()]):
        raise DataError(
            f"These facts are undefined in the data or in a simulation: {', '.join(undefined)}. "
            "Lengthen the sample, or let them skip missing values."
        )
    table = band_summary(simulated, actual.index.rename("fact"), "model")
    table.insert(0, "data", actual)
    tail = np.minimum((simulated <= actual).mean(), (simulated >= actual).mean())
    table["p_value"] = np.minimum(2 * tail, 1.0)
    table["inside"] = table["data"].between(table["low"], table["high"])
    level = _FALSE_ALARM / len(table)  # Bonferroni
    table["rejected"] = table["p_value"] < level
    # Each side of the simulations has its own spread, since many facts are skewed.
    gap, tail = actual - table["model"], level / 2
    limit = simulated.quantile(1 - tail).where(gap > 0, simulated.quantile(tail))
    band = table["high"].where(gap > 0, table["low"])
    table["miss"] = (gap / (band - table["model"]).abs() * special.ndtri(0.95)).fillna(0.0)
    sd = (limit - table["model"]).abs() / -special.ndtri(tail)
    table["borderline"] = (actual - limit).abs() < ERRORS * sd * quantile_error(
        tail, len(simulated)
    )
    return table


def _observing(solved: SolvedModel, names: Sequence[str]) -> SolvedModel:
    """The model with more series, observed exactly. A variable's mean is zero."""
    if not names:
        return solved
    solution, (T, R, Z, mean), noise = solved.solution, solved.space, solved.noise
    means = dict(zip(solution.structure.observables, solution.space.mean, strict=True))
    design = np.vstack([Z, solution.loadings(*names)])
    space = StateSpace(T, R, design, np.append(mean, [means.get(name, 0.0) for name in names]))
    errors = None if noise.measurement is None else np.append(noise.measurement, [0] * len(names))
    return solved._replace(space=space, noise=noise._replace(measurement=errors))


def _error_autocorrelations(solved: SolvedModel, sample: pd.DataFrame) -> np.ndarray:
    filtered = kalman_filter(solved.space, sample.to_numpy(), solved.noise)
    errors = np.asarray(filtered.innovations)[1:]  # the first is a forecast from no data
    errors = errors - np.nanmean(errors, axis=0)
    return np.nanmean(errors[1:] * errors[:-1], axis=0) / np.nanmean(errors**2, axis=0)
