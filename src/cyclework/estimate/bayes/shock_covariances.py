"""The shocks' covariance in each regime, from its parameters, and the way back for derivatives.

`entries` holds an upper triangle for each regime: standard deviations on the diagonal and
correlations above it, or, if `triangular`, D on the diagonal and T above it, for T D T'.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import cholesky_in_place
from cyclework.errors import EstimationError

_ROUNDING = 1e-12  # so that a correlation of exactly one passes


def shock_covariances(entries: np.ndarray, scales: np.ndarray, triangular: bool) -> np.ndarray:
    """Each innovation is multiplied by its entry of `scales`."""
    possible, covariances = fill_covariances(entries, scales, triangular)
    if not possible and (entries.diagonal(axis1=1, axis2=2) < 0).any():
        raise EstimationError("A shock's variance or standard deviation is negative. Raise it.")
    if not possible:
        raise EstimationError("These correlations are impossible together. Make them smaller.")
    return covariances


def entry_gradient(
    entries: np.ndarray, scales: np.ndarray, triangular: bool, d_covariances: np.ndarray
) -> np.ndarray:
    """A function's derivatives in `entries`, given those in the covariances."""
    identity = np.eye(len(scales))
    diagonal, d_unscaled = entries * identity, np.outer(scales, scales) * d_covariances
    unit = identity + entries - diagonal
    # Each covariance is outer @ inner @ outer'.
    outer, inner = (unit, diagonal) if triangular else (diagonal, unit + unit.mT - identity)
    d_outer, d_inner = 2 * d_unscaled @ outer @ inner, outer.mT @ d_unscaled @ outer
    if triangular:
        return np.where(identity, d_inner, d_outer)
    return np.where(identity, d_outer, 2 * d_inner)


@compiled
def fill_covariances(
    entries: np.ndarray, scales: np.ndarray, triangular: bool
) -> tuple[bool, np.ndarray]:
    n, possible = len(scales), True
    covariances, correlations = np.empty(entries.shape), np.empty((n, n))
    for r in range(len(entries)):
        for i in range(n):
            possible = possible and not entries[r, i, i] < 0
            for j in range(i + 1):
                if triangular:
                    entry = entries[r, i, i] * (entries[r, j, i] if j < i else 1.0)
                    for k in range(i + 1, n):
                        entry += entries[r, i, k] * entries[r, k, k] * entries[r, j, k]
                else:
                    correlation = entries[r, j, i] if j < i else 1.0
                    correlations[i, j] = correlation + _ROUNDING * (i == j)
                    entry = entries[r, i, i] * correlation * entries[r, j, j]
                covariances[r, i, j] = covariances[r, j, i] = scales[i] * scales[j] * entry
        possible = possible and (triangular or cholesky_in_place(correlations))
    return possible, covariances
