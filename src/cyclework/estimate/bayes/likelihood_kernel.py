"""The solver's and the filter's kernels in one compiled call.

For a small model, passing arrays through Python between them takes as long as their work.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge import qz
from cyclework.dsge.linearization import state_space
from cyclework.dsge.moments import sum_covariance
from cyclework.dsge.units import solve_in_own_units
from cyclework.estimate.bayes.shock_covariances import fill_covariances
from cyclework.estimate.filtering.kalman_kernels import NOTHING, forward_pass


@compiled
def log_likelihood(
    jacobian: np.ndarray,
    persistence: np.ndarray,
    observed_mean: np.ndarray,
    observed: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
    carried: np.ndarray,
    in_levels: np.ndarray,
    entries: np.ndarray,
    scales: np.ndarray,
    triangular: bool,
    errors: np.ndarray,
    regimes: np.ndarray,
    rows: np.ndarray,
    data: np.ndarray,
) -> float:
    """Of `data` on these `rows` of the observables, from the stationary start. NaN on a fault."""
    code, _, rule = solve_in_own_units(jacobian, persistence, forward, backward, in_levels)
    possible, shocks = fill_covariances(entries, scales, triangular)
    if code != qz.SOLVED or not possible or not len(data):
        return np.nan
    _, T, R, design = state_space(rule, persistence, observed, carried)
    stationary, P = sum_covariance(T, R, shocks[regimes[0]])
    if not stationary:
        return np.nan
    Z, mean, H = np.empty((len(rows), len(T))), np.empty(len(rows)), np.empty(len(rows))
    for i in range(len(rows)):
        mean[i], H[i] = observed_mean[rows[i]], errors[i] * errors[i]
        for j in range(len(T)):
            Z[i, j] = design[rows[i], j]
    start, keep = np.zeros(len(T)), np.int64(NOTHING)
    failed, total = forward_pass(data, T, R, Z, mean, shocks, regimes, H, start, P, keep)[:2]
    return total if failed == -1 else np.nan
