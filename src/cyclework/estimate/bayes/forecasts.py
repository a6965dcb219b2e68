"""Forecasts of a sample's series, from one point of the parameters or from many draws."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special

from cyclework.dsge.state_space import StateSpace
from cyclework.errors import DataError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.filtering import public
from cyclework.estimate.filtering.kalman import filtered_moments
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_count


def forecast_table(
    likelihood: ModelLikelihood, economies: Sequence[SolvedModel], horizon: int
) -> pd.DataFrame:
    """The mean, standard deviation and 90% band of the mixture of the economies' forecasts."""
    horizon = as_count(horizon, "the horizon", least=1)
    each = np.array([_normal_forecast(likelihood, economy, horizon) for economy in economies])
    means, variances = each.transpose(1, 0, 3, 2).reshape(2, len(economies), -1)
    ahead = pd.period_range(likelihood.periods[-1] + 1, periods=horizon)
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
    economy: SolvedModel, data: np.ndarray, loadings: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray]:
    """The smoothed means and variances of some series, by period.

    The data may say nothing of a level, such as that of prices. The series join the state, so
    that the filter itself tells whether one of them depends on such a level.
    """
    (T, R, Z, mean), count = economy.space, len(loadings)
    stacked, blank = np.vstack([np.eye(len(T)), loadings]), [(0, 0), (0, count)]
    space = StateSpace(np.pad(stacked @ T, blank), stacked @ R, np.pad(Z, blank), mean)
    smoothed = public.kalman_smoother(space, data, economy.noise, diffuse=True)
    variances = smoothed.state_variances[:, -count:]
    if (hidden := np.isinf(variances).any(axis=0)).any():
        raise DataError(
            f"The data do not reveal the level of {listed(loadings.index[hidden])}, which has a "
            "unit root. Leave it out, or observe it in some period."
        )
    return smoothed.states[:, -count:], variances


def _normal_forecast(likelihood: ModelLikelihood, economy: SolvedModel, horizon: int) -> np.ndarray:
    """The means, then the variances, by period and series. The future is data that are missing."""
    solution, space, noise = economy
    noise = noise._replace(regimes=np.pad(np.asarray(noise.regimes), (0, horizon), "edge"))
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
