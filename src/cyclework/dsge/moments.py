"""Population second moments of a solved model."""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import for_kernels, product, sum_stein
from cyclework.dsge.solution import StateSpace
from cyclework.errors import DataError, ModelError


def state_covariance(space: StateSpace, shock_covariance: np.ndarray) -> np.ndarray:
    """The stationary covariance of the state."""
    T, R = for_kernels(space.transition), for_kernels(space.impact)
    shocks = for_kernels(shock_covariance)
    if T.shape != (len(R), len(R)) or shocks.shape != R.shape[1:] * 2:
        raise DataError("The state space and its covariances do not agree in size. Check shapes.")
    stationary, covariance = sum_covariance(T, R, shocks)
    if not stationary:
        raise ModelError(
            "The state has no stationary distribution: a root is on or outside the unit circle. "
            "Lower the persistence, or give the filter an initial covariance."
        )
    return covariance


@compiled
def sum_covariance(T: np.ndarray, R: np.ndarray, shocks: np.ndarray) -> tuple[bool, np.ndarray]:
    covariance = product(product(R, shocks), R.T.copy())
    return sum_stein(T, covariance, T.T.copy()), covariance


def autocovariances(
    space: StateSpace, shock_covariance: np.ndarray, loadings: np.ndarray, lags: int
) -> np.ndarray:
    """Entry [k, i, j] is cov(y_i(t), y_j(t-k)) for k = 0..lags, where y = loadings @ x."""
    carried = state_covariance(space, shock_covariance) @ loadings.T
    result = np.empty((lags + 1, len(loadings), len(loadings)))
    for k in range(lags + 1):
        result[k] = loadings @ carried
        carried = space.transition @ carried
    return result
