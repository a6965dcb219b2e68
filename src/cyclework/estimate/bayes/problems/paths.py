"""The paths of a model at one point: simulated samples, history by cause, and forecasts."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import special

from cyclework.dsge.analysis.moments import state_covariance
from cyclework.dsge.analysis.responses import Loadings, simulate
from cyclework.dsge.analysis.state_space import StateSpace, state_path
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.filtering import public
from cyclework.estimate.filtering.kalman import Smoothed, filtered_moments
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_count
from cyclework.measure.left_out import observed_recessions
from cyclework.measure.recessions import attributed


def draw_states(
    space: StateSpace, covariances: np.ndarray, regimes: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """A state for each entry of `regimes`, which picks that period's shock covariance.

    The path starts from the stationary distribution of its first regime.
    """
    spread = _root(state_covariance(space, covariances[regimes[0]]))
    before = spread @ rng.standard_normal(len(spread))
    roots = np.array([_root(covariance) for covariance in covariances])
    noise = rng.standard_normal((len(regimes), roots.shape[1]))
    return simulate(space, np.einsum("tij,tj->ti", roots[regimes], noise), before)


def draw_sample(solved: SolvedModel, like: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A simulated twin of the estimation sample: its dates, gaps, break and measurement errors."""
    space, noise = solved.space, solved.noise
    covariances = noise.shocks.reshape(-1, *noise.shocks.shape[-2:])
    regimes = np.zeros(len(like), int) if noise.regimes is None else noise.regimes
    values = space.mean + draw_states(space, covariances, regimes, rng) @ space.design.T
    if noise.measurement is not None:
        values += np.sqrt(noise.measurement) * rng.standard_normal(values.shape)
    return pd.DataFrame(values, like.index, like.columns).where(like.notna())


def _root(covariance: np.ndarray) -> np.ndarray:
    """The symmetric square root: unique, and defined for a singular covariance too."""
    values, vectors = np.linalg.eigh(covariance)
    return vectors * np.sqrt(values.clip(0)) @ vectors.T


def paths_by_cause(
    solved: SolvedModel,
    smoothed: Smoothed,
    series: Loadings,
    rows: slice,
    causes: Mapping[str, str] | None = None,
) -> dict[str, np.ndarray]:
    """The smoothed series over `rows`, attributed from the first of them on.

    `causes` gives each shock's cause, which is by default its own name.
    """
    shocks, states = smoothed.shocks[rows], smoothed.states[rows]
    kinds = [(causes or {}).get(name, name) for name in solved.solution.structure.exogenous]

    def outcome(surprising: Collection[str]) -> np.ndarray:
        innovations = shocks[1:] * [kind in surprising for kind in kinds]
        later = state_path(solved.space, innovations, states[0])
        return series.along(np.vstack([states[0], later]))

    return attributed(outcome, dict.fromkeys(kinds), series.along(states))


def recession_parts(
    solved: SolvedModel,
    smoothed: Smoothed,
    output: Loadings,
    sample: pd.DataFrame,
    causes: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The parts of output's change from peak to trough, in percent, in each recession observed."""
    changes = {}
    for recession in observed_recessions(sample):
        rows = sample.index.slice_indexer(*(x.asfreq(sample.index.freq) for x in recession))
        paths = paths_by_cause(solved, smoothed, output, rows, causes)
        changes[recession.label] = {x: 100 * (y[-1] - y[0]).item() for x, y in paths.items()}
    return pd.DataFrame.from_dict(changes, "index").rename_axis("recession")


def forecast_table(
    likelihood: ModelLikelihood, solved_draws: Sequence[SolvedModel], horizon: int
) -> pd.DataFrame:
    """The mean, standard deviation and 90% band of the mixture of the draws' forecasts."""
    horizon = as_count(horizon, "the horizon", least=1)
    periods = pd.period_range(likelihood.periods[0], likelihood.periods[-1] + horizon)
    regimes, ahead = likelihood.layout.regimes(periods), periods[-horizon:]
    each = np.array([_normal_forecast(likelihood, solved, regimes) for solved in solved_draws])
    means, variances = each.transpose(1, 0, 3, 2).reshape(2, len(solved_draws), -1)
    names = list(likelihood.problem.observations)
    columns = {
        "forecast": means.mean(axis=0),
        "sd": np.sqrt(variances.mean(axis=0) + means.var(axis=0)),
        "low": _quantile(means, np.sqrt(variances), 0.05),
        "high": _quantile(means, np.sqrt(variances), 0.95),
    }
    index = pd.MultiIndex.from_product([names, ahead], names=["variable", "period"])
    return pd.DataFrame(columns, index)


def after_diffuse_start(
    solved: SolvedModel, data: np.ndarray, loadings: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray]:
    """The smoothed means and variances of some series, by period.

    The data may say nothing of a level, such as that of prices. The series join the state, so
    that the filter itself tells whether one of them depends on such a level.
    """
    (T, R, Z, mean), count = solved.space, len(loadings)
    stacked, blank = np.vstack([np.eye(len(T)), loadings]), [(0, 0), (0, count)]
    space = StateSpace(np.pad(stacked @ T, blank), stacked @ R, np.pad(Z, blank), mean)
    smoothed = public.kalman_smoother(space, data, solved.noise, diffuse=True)
    variances = smoothed.state_variances[:, -count:]
    if (hidden := np.isinf(variances).any(axis=0)).any():
        raise DataError(
            f"The data do not reveal the level of {listed(loadings.index[hidden])}, which has a "
            "unit root. Leave it out, or observe it in some period."
        )
    return smoothed.states[:, -count:], variances


def _normal_forecast(
    likelihood: ModelLikelihood, solved: SolvedModel, regimes: np.ndarray
) -> np.ndarray:
    """The means, then the variances, by period and series. The future is data that are missing."""
    solution, space, noise = solved
    noise, horizon = noise._replace(regimes=regimes), len(regimes) - len(likelihood.data)
    data = np.pad(likelihood.data, [(0, horizon), (0, 0)], constant_values=np.nan)
    if likelihood.problem.diffuse:
        series = pd.DataFrame(space.design, list(likelihood.problem.observations))
        means, variances = after_diffuse_start(SolvedModel(solution, space, noise), data, series)
    else:
        states, covariances = filtered_moments(space, data, noise)
        means = states @ space.design.T
        variances = (space.design @ covariances[-horizon:] * space.design).sum(axis=2).clip(0)
    return np.array([space.mean + means[-horizon:], variances[-horizon:] + noise.measurement])


def _quantile(means: np.ndarray, sds: np.ndarray, probability: float) -> np.ndarray:
    """Of an equal mixture of normals along the first axis, by bisection."""
    own = means + special.ndtri(probability) * sds
    low, high = own.min(axis=0), own.max(axis=0)
    for _ in range(50):
        middle = (low + high) / 2
        below = special.ndtr((middle - means) / sds.clip(1e-300)).mean(axis=0) < probability
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
