"""The solver's and the filter's kernels in one compiled call, forwards and back.

For a small model, passing arrays through Python between them takes as long as their work.

`entries` holds an upper triangle for each regime: standard deviations on the diagonal and
correlations above it, or, if `triangular`, D on the diagonal and T above it, for T D T'.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.analysis.moments import sum_covariance
from cyclework.dsge.solving import qz
from cyclework.dsge.solving.gradient import pull_back
from cyclework.dsge.solving.linalg import cholesky_in_place
from cyclework.dsge.solving.linearization import state_space
from cyclework.dsge.solving.scaling import solve_in_own_units
from cyclework.errors import EstimationError
from cyclework.estimate.filtering.kernels import forward_pass, score_pass


@compiled
def log_likelihood(
    with_gradient: bool,
    jacobian: np.ndarray,
    persistence: np.ndarray,
    observed_mean: np.ndarray,
    observed: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
    carried: np.ndarray,
    in_levels: np.ndarray,
    every: np.ndarray,
    in_shocks: np.ndarray,
    scales: np.ndarray,
    triangular: bool,
    in_errors: np.ndarray,
    rows: np.ndarray,
    regimes: np.ndarray,
    data: np.ndarray,
) -> tuple[float, np.ndarray, np.ndarray]:
    """Of `data` on these `rows` of the observables, from the stationary start. NaN on a fault.

    The shocks' entries and the errors' sizes are at those places of `every`. On request, there
    follow the derivatives in the linearised equations, and those in `every` by way of the noise.
    """
    entries, d_every, nothing = np.empty(in_shocks.shape), np.zeros(len(every)), np.empty(0)
    for i in range(entries.size):
        entries.flat[i] = every[in_shocks.flat[i]]
    code, _, rule = solve_in_own_units(jacobian, persistence, forward, backward, in_levels)
    possible, shocks = fill_covariances(entries, scales, triangular)
    if code != qz.SOLVED or not possible or not len(data):
        return np.nan, nothing, d_every
    policy, T, R, design = state_space(rule, persistence, observed, carried)
    stationary, P = sum_covariance(T, R, shocks[regimes[0]])
    if not stationary:
        return np.nan, nothing, d_every
    p, n = len(rows), len(T)
    Z, mean, H, start = np.empty((p, n)), np.empty(p), np.empty(p), np.zeros(n)
    for i in range(p):
        mean[i], H[i] = observed_mean[rows[i]], every[in_errors[i]] ** 2
        for j in range(n):
            Z[i, j] = design[rows[i], j]
    # A lag that only the observables use has no bearing on the next period.
    lasting = np.empty(len(backward) + len(persistence), np.int64)
    for i in range(len(lasting)):
        lasting[i] = i if i < len(backward) else n - len(lasting) + i
    failed, total, _, _, history = forward_pass(
        data, T, R, Z, mean, shocks, regimes, H, start, P, lasting, with_gradient
    )
    if failed != -1 or not with_gradient:
        return total if failed == -1 else np.nan, nothing, d_every

    d_T, d_Z, d_mean, d_shocks, d_H = score_pass(
        history, T, R, shocks, regimes, start, P, stationary
    )
    d_design, d_observed_mean = np.zeros(design.shape), np.zeros(len(design))
    for i in range(p):
        d_observed_mean[rows[i]] = d_mean[i]
        d_every[in_errors[i]] += 2 * every[in_errors[i]] * d_H[i]
        for j in range(n):
            d_design[rows[i], j] = d_Z[i, j]
    d_entries = entry_gradient(entries, scales, triangular, d_shocks)
    for i in range(entries.size):
        d_every[in_shocks.flat[i]] += d_entries.flat[i]
    weights = pull_back(
        jacobian, observed, forward, backward, carried, policy, T, d_T, d_design, d_observed_mean
    )
    return total, weights, d_every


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
