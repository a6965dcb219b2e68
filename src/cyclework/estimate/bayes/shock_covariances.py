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


@compiled
def entry_gradient(
    entries: np.ndarray, scales: np.ndarray, triangular: bool, d_covariances: np.ndarray
) -> np.ndarray:
    """A function's derivatives in `entries`, given those in the covariances."""
    n, d_entries = len(scales), np.zeros(entries.shape)
    for r in range(len(entries)):
        given, d_given = entries[r], d_entries[r]
        for i in range(n):
            for j in range(i + 1):
                pull = d_covariances[r, i, j] + (d_covariances[r, j, i] if j < i else 0.0)
                pull *= scales[i] * scales[j]
                # The entry is a sum of terms, each the product of three of `given`.
                for k in range(i, n if triangular else i + 1):
                    first = (i, k) if triangular else (j, j)
                    a = given[first] if k > i or not triangular else 1.0
                    c = given[j, k] if j < k else 1.0
                    d_given[k, k] += pull * a * c
                    if k > i or not triangular:
                        d_given[first] += pull * given[k, k] * c
                    if j < k:
                        d_given[j, k] += pull * a * given[k, k]
    return d_entries
