"""Forecasts of a sample's series, from one point of the parameters or from many draws."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special

from cyclework.dsge.moments import state_covariance
from cyclework.errors import DataError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.filtering import public
from cyclework.estimate.filtering.kalman_kernels import FOR_SCORE, forward_pass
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


def _normal_forecast(likelihood: ModelLikelihood, economy: SolvedModel, horizon: int) -> np.ndarray:
    """The means, then the variances, by period and series. The last regime goes on."""
    T, R, Z, mean = economy.space
    state, covariance = _last_state(likelihood, economy)
    news, moments = R @ economy.covariance(-1) @ R.T, np.empty((2, horizon, len(Z)))
    for h in range(horizon):
        state, covariance = T @ state, T @ covariance @ T.T + news
        moments[0, h] = mean + Z @ state
        moments[1, h] = np.diag(Z @ covariance @ Z.T).clip(0) + economy.noise.measurement
    return moments


def _last_state(likelihood: ModelLikelihood, economy: SolvedModel) -> tuple[np.ndarray, np.ndarray]:
    """Its mean and covariance given all the data."""
    _, space, noise = economy
    if not likelihood.problem.diffuse:
        start = np.zeros(len(space.transition)), state_covariance(space, economy.covariance(0))
        *_, states, history = forward_pass(likelihood.data, *space, *noise[:3], *start, FOR_SCORE)
        return states[-1], history[-1][-1]
    smoothed = public.kalman_smoother(space, likelihood.data, noise, diffuse=True)
    covariance = smoothed.state_covariances[-1]
    # A level that the data never revealed is of no account unless a series depends on it.
    unknown, reach = np.isinf(np.diag(covariance)), np.abs(space.design @ space.transition)
    if (reach[:, unknown] > 1e-10 * reach.max(axis=1, keepdims=True)).any():
        raise DataError(
            "A series depends on a level that the data never reveal, so it has no forecast. "
            "Lengthen the sample, or drop the series that has no data."
        )
    return smoothed.states[-1], np.where(unknown | unknown[:, None], 0.0, covariance)


def _quantile(means: np.ndarray, sds: np.ndarray, probability: float) -> np.ndarray:
    """Of an equal mixture of normals along the first axis, by bisection."""
    own = means + special.ndtri(probability) * sds
    low, high = own.min(axis=0), own.max(axis=0)
    for _ in range(50):
        middle = (low + high) / 2
        below = special.ndtr((middle - means) / sds.clip(1e-300)).mean(axis=0) < probability
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
