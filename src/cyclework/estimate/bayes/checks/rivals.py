"""The statistical forecasters that a model is scored against."""

from typing import NamedTuple

import numpy as np

AR_LAGS = 2
BVAR_LAGS, TIGHTNESS = 4, 0.2
_PERSISTENT = 0.8  # an autocorrelation above which the prior is a random walk, not white noise


class Autoregression(NamedTuple):
    """`coefficients` has a column for each series: its constant, then all series at each lag."""

    coefficients: np.ndarray

    def errors(self, data: np.ndarray) -> np.ndarray:
        """One-step forecast errors. They are missing wherever a value or one of its lags is."""
        lags = (len(self.coefficients) - 1) // data.shape[1]
        return data - _regressors(data, lags) @ self.coefficients


def own_lags(data: np.ndarray) -> Autoregression:
    """Each series on a constant and its own lags, by least squares."""
    count = data.shape[1]
    coefficients = np.zeros((1 + AR_LAGS * count, count))
    for i in range(count):
        x, y = _complete(_regressors(data[:, [i]], AR_LAGS), data[:, i])
        coefficients[[0, *range(1 + i, len(coefficients), count)], i] = np.linalg.lstsq(x, y)[0]
    return Autoregression(coefficients)


def minnesota(data: np.ndarray, tightness: float = TIGHTNESS) -> Autoregression:
    """The posterior mean of a VAR under Litterman's (1986) prior, with a flat one on constants.

    Series j at lag l has, in the equation of series i, a prior standard deviation of
    tightness * s_i / (l * s_j), where s is that of a series' errors in `own_lags`.
    """
    count = data.shape[1]
    x, y = _complete(_regressors(data, BVAR_LAGS), data)
    s = np.nanstd(own_lags(data).errors(data), axis=0)
    weights = np.concatenate([[0.0], np.outer(np.arange(1, BVAR_LAGS + 1), s).ravel() / tightness])
    prior_mean = np.zeros((len(weights), count))
    for i in range(count):
        prior_mean[1 + i, i] = np.corrcoef(y[:, i], x[:, 1 + i])[0, 1] > _PERSISTENT
    # The prior as dummy observations, in units that make the solution indifferent to the data's.
    x, y = np.vstack([x, np.diag(weights)]), np.vstack([y, weights[:, None] * prior_mean])
    units = np.linalg.norm(x, axis=0)
    return Autoregression(np.linalg.lstsq(x / units, y)[0] / units[:, None])


def _regressors(data: np.ndarray, lags: int) -> np.ndarray:
    padded = np.vstack([np.full((lags, data.shape[1]), np.nan), data])
    past = [padded[lags - lag : -lag] for lag in range(1, lags + 1)]
    return np.hstack([np.ones((len(data), 1)), *past])


def _complete(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    kept = ~np.isnan(np.column_stack([x, y])).any(axis=1)
    return x[kept], y[kept]
