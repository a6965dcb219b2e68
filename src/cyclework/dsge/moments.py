"""Population second moments of a solved model."""

import numpy as np

from cyclework.dsge.linalg import sum_stein
from cyclework.dsge.solution import StateSpace
from cyclework.errors import ModelError


def state_covariance(space: StateSpace, shock_covariance: np.ndarray) -> np.ndarray:
    """The stationary covariance of the state."""
    transition = np.array(space.transition, dtype=float, order="C")
    covariance = np.ascontiguousarray(space.impact @ shock_covariance @ space.impact.T, float)
    if not sum_stein(transition, covariance, transition.T.copy()):
        raise ModelError(
            "The state has no stationary distribution: a root is on or outside the unit circle. "
            "Lower the persistence, or give the filter an initial covariance."
        )
    return covariance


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
