"""The solver's and the filter's kernels in one compiled call, forwards and back.

For a small model, passing arrays through Python between them takes as long as their work.

The filter need not follow the whole state x. If T = K L, it follows L x, which is shorter: either
the states that bear on the next period, or the variables of this period that do.
"""

from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled, compiled_for_threads
from cyclework.dsge.solving import qz
from cyclework.dsge.solving.gradient import pull_back
from cyclework.dsge.solving.linalg import multiply, product, sandwich, sum_stein, transposed
from cyclework.dsge.solving.linearization import state_space
from cyclework.dsge.solving.scaling import solve_in_own_units
from cyclework.estimate.bayes.problems.shocks import (
    ShockPlaces,
    add_shock_gradient,
    fill_covariances,
)
from cyclework.estimate.filtering.kernels import forward_pass, score_pass


class Observation(NamedTuple):
    """What the filter sees, and what it follows."""

    data: np.ndarray
    rows: np.ndarray  # the places of the data's series among the observables
    in_errors: np.ndarray  # and those of their errors' sizes among the parameters
    regimes: np.ndarray
    presample: int
    followed: np.ndarray  # places in the state
    current: int  # this many of those, the first, are followed a period ahead
    start: np.ndarray  # the first covariance of L x and the series; empty if it is stationary


@compiled_for_threads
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
    places: ShockPlaces,
    seen: Observation,
) -> tuple[float, np.ndarray, np.ndarray]:
    """Of the data after the presample, given those in it. NaN on a fault.

    On request, there follow the derivatives in the linearised equations, and those in `every`
    parameter by way of the shocks and the errors.
    """
    data, rows, in_errors, regimes, presample, followed, current, _ = seen
    d_every, nothing = np.zeros(len(every)), np.empty(0)
    code, _, rule = solve_in_own_units(jacobian, persistence, forward, backward, in_levels)
    possible, shocks = fill_covariances(every, places)
    if code != qz.SOLVED or not possible or not len(data):
        return np.nan, nothing, d_every
    policy, T, R, design = state_space(rule, persistence, observed, carried)
    (p, n), n_x = (len(rows), len(followed)), len(T)
    Z, mean, H = np.empty((p, n_x)), np.empty(p), np.empty(p)
    for i in range(p):
        mean[i], H[i] = observed_mean[rows[i]], every[in_errors[i]] ** 2
        for j in range(n_x):
            Z[i, j] = design[rows[i], j]
    has_start, E, K, P, first = filter_form(T, R, Z, shocks[regimes[0]], seen)
    if not has_start:
        return np.nan, nothing, d_every

    total, origin = 0.0, np.zeros(n_x)
    d_M, d_mean = np.zeros((n + p, n)), np.zeros(p)
    d_news = np.zeros((len(shocks) + 1, n + p, n + p))
    for periods, sign in ((len(data), 1.0), (presample, -1.0)):
        if periods:
            failed, part, _, _, history = forward_pass(
                data[:periods], E, K, R, mean, shocks, regimes, H, origin, first, with_gradient
            )
            if failed != -1:
                return np.nan, nothing, d_every
            total += sign * part
            if with_gradient:
                score_pass(history, regimes, sign, d_M, d_news, d_mean)
    if not with_gradient:
        return total, nothing, d_every

    d_design, d_observed_mean = np.zeros(design.shape), np.zeros(len(design))
    for i in range(p):
        d_observed_mean[rows[i]], row = d_mean[i], n + p - 1 - i
        for r in range(len(d_news)):
            d_every[in_errors[i]] += 2 * every[in_errors[i]] * d_news[r, row, row]
    if not len(seen.start):
        _through_stationary_start(product(E, K), P, d_news[-1], d_M, d_news[regimes[0]])
    d_E, d_K, d_shocks = _through_products(E, K, R, shocks, d_M, d_news)
    add_shock_gradient(every, places, d_shocks, d_every)
    d_T = np.zeros((n_x, n_x))
    for j in range(n_x):
        for i in range(current):
            d_T[i, j] = d_E[i, j]
        for i in range(current, n if j >= current else 0):
            d_T[j, followed[i]] = d_K[j, i]
        for i in range(p):
            d_design[rows[i], j] = d_E[n + p - 1 - i, j]
    weights = pull_back(
        jacobian, observed, forward, backward, carried, policy, T, d_T, d_design, d_observed_mean
    )
    return total, weights, d_every


@compiled
def filter_form(
    T: np.ndarray, R: np.ndarray, Z: np.ndarray, Q: np.ndarray, seen: Observation
) -> tuple[bool, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Whether there is a start; the filter's E, which is L over Z, and K; the stationary
    covariance of L x, if that is the start; and the covariance of E x in the first period."""
    followed, current = seen.followed, seen.current
    (p, n_x), n = Z.shape, len(followed)
    E, K = np.zeros((n + p, n_x)), np.zeros((n_x, n))
    for j in range(n_x):
        for i in range(current):
            E[i, j], K[i, i] = T[i, j], 1.0
        for i in range(current, n if j >= current else 0):
            E[i, followed[i]], K[j, i] = 1.0, T[j, followed[i]]
        for i in range(p):
            E[n + p - 1 - i, j] = Z[i, j]
    M, ER = product(E, K), product(E, R)
    P, first = sandwich(ER[:n], Q), sandwich(ER, Q)
    if len(seen.start):
        return True, E, K, P, seen.start
    stationary = sum_stein(M[:n], P, transposed(M[:n]))
    multiply(first, product(M, P), False, M, True, 1.0, 1.0)
    return stationary, E, K, P, first


@compiled
def _through_stationary_start(
    M: np.ndarray, P: np.ndarray, d_first: np.ndarray, d_M: np.ndarray, d_news: np.ndarray
) -> None:
    """The first covariance is M P M' + news, and P is its own top left. Adds to the last two."""
    n = len(P)
    d_P, d_whole = sandwich(transposed(M), d_first), d_first.copy()
    sum_stein(transposed(M[:n]), d_P, M[:n])
    for i in range(len(M)):
        for j in range(len(M)):
            d_whole[i, j] += d_P[i, j] if max(i, j) < n else 0.0
            d_news[i, j] += d_whole[i, j]
    multiply(d_M, product(d_whole, M), False, P, False, 2.0, 1.0)


@compiled
def _through_products(
    E: np.ndarray, K: np.ndarray, R: np.ndarray, Q: np.ndarray, d_M: np.ndarray, d_news: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The derivatives in E, K and each regime's Q, where M = E K and news = E R Q R' E'."""
    d_E, d_Q, ER = product(d_M, transposed(K)), np.empty(Q.shape), product(E, R)
    for r in range(len(Q)):
        d_ER = product(d_news[r], ER)
        multiply(d_Q[r], ER, True, d_ER, False, 1.0, 0.0)
        multiply(d_E, product(d_ER, Q[r]), False, R, True, 2.0, 1.0)
    return d_E, product(transposed(E), d_M), d_Q
