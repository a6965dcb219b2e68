"""The compiled backward recursions, for the smoother and for the likelihood's derivatives.

They are those of r and N (Durbin and Koopman 2012, sections 4.4 and 7.3.3), in the terms of
`kalman_kernels`. The derivative in a period's forecast of the state and the observables is ρ, and
that in its covariance S is (ρρ' - Ω) / 2. In the filtered state before it, r = M'ρ and N = M'ΩM.
"""

import numpy as np

from cyclework.compiled import compiled, compiled_inside
from cyclework.dsge.lanes import LANES, add_product, load, padded, plus, store, zero
from cyclework.dsge.linalg import multiply, product, sandwich, sum_stein, transposed
from cyclework.estimate.filtering.kalman_kernels import SETTLED, History, mirror


@compiled
def pulls(history: History) -> np.ndarray:
    """ρ, with a row for each period. The matrix is padded on the right."""
    _, E, M, _, gains, rows, states, surprises = history
    (periods, n), m = states.shape, len(E)
    rho = padded(periods + 1, m)
    for t in range(periods - 1, -1, -1):
        for j in range(0, n, LANES):
            lanes = zero()
            for k in range(m):
                lanes = plus(lanes, rho[t + 1, k], load(M, k, j))
            store(rho, t, j, lanes)
        for i in range(n, m):
            pull = surprises[t, m - 1 - i]
            for k in range(i):
                pull -= gains[rows[t] + i, k] * rho[t, k]
            rho[t, i] = pull
    return rho[:periods]


@compiled
def score_pass(
    history: History,
    T: np.ndarray,
    R: np.ndarray,
    covariances: np.ndarray,
    regimes: np.ndarray,
    start: np.ndarray,
    start_covariance: np.ndarray,
    stationary: bool,
) -> tuple:
    """Derivatives in T's lasting columns, Z, the mean, the shocks' covariance by regime, and the
    measurement errors' variances. A `stationary` start moves with T and the first covariance."""
    lasting, E = history.lasting, history.E
    rho, (m, n_x), n = pulls(history), E.shape, len(lasting)
    d_M_t, d_news = _moments(history, rho, regimes, len(covariances))

    d_ET, E_t, ER = np.zeros((m, n_x)), transposed(E), product(E, R)
    d_E, d_shocks = np.zeros((m, n_x)), np.empty(covariances.shape)
    for i in range(m):
        for j in range(n):
            d_ET[i, lasting[j]] = d_M_t[j, i]
        for j in range(n_x):
            d_E[i, j] = rho[0, i] * start[j]
    d_T = product(E_t, d_ET)
    multiply(d_E, d_ET, False, T, True, 1.0, 1.0)
    multiply(d_E, product(d_news[-1], E), False, start_covariance, False, 2.0, 1.0)
    for r in range(len(covariances)):
        d_ER = product(d_news[r], ER)
        multiply(d_shocks[r], ER, True, d_ER, False, 1.0, 0.0)
        multiply(d_E, product(d_ER, covariances[r]), False, R, True, 2.0, 1.0)
    if stationary:
        d_start = sandwich(E_t, d_news[-1])
        sum_stein(transposed(T), d_start, T)
        multiply(d_T, product(d_start, T), False, start_covariance, False, 2.0, 1.0)
        multiply(d_shocks[regimes[0]], R, True, product(d_start, R), False, 1.0, 1.0)

    d_Z, d_mean, d_H = np.empty((m - n, n_x)), np.zeros(m - n), np.zeros(m - n)
    for i in range(m - n):
        row = m - 1 - i
        for j in range(n_x):
            d_Z[i, j] = d_E[row, j]
        for t in range(len(rho)):
            d_mean[i] += rho[t, row]
        for r in range(len(d_news)):
            d_H[i] += d_news[r, row, row]
    return d_T, d_Z, d_mean, d_shocks, d_H


@compiled
def _moments(
    history: History, rho: np.ndarray, regimes: np.ndarray, n_regimes: int
) -> tuple[np.ndarray, np.ndarray]:
    """The derivatives in M', and in the news of each regime and then of the first period.

    The first is the sum of x ρ' - P M'Ω, for the last period's smoothed state x and filtered P.
    """
    _, E, M, M_t, gains, rows, states, _ = history
    (periods, n), m = states.shape, len(E)
    omega, N, zeros = padded(m, m), padded(n, n), padded(n, m)
    MO, PMO, smoothed = padded(n, m), padded(n, m), padded(periods, n)
    sums, d_news = padded(m, m), np.zeros((n_regimes + 1, m, m))
    t, end = periods - 1, periods
    while t >= 0:
        _through_observations(omega, gains, rows[t], n, m)
        add_product(MO, zeros, M_t, omega, m, False)
        add_product(N, zeros, MO, M, m, True)
        repeats = 1  # periods alike, once both the gain and N have settled
        if t and rows[t - 1] == rows[t] and _has_settled(N, omega, n):
            while repeats < t and rows[t - repeats - 1] == rows[t]:
                repeats += 1
        for i in range(m):
            for j in range(0, i + 1, LANES):
                store(sums, i, j, plus(load(sums, i, j), -repeats, load(omega, i, j)))
        if t:
            for i in range(n if repeats > 1 else 0):
                for j in range(m):
                    MO[i, j] *= repeats
            add_product(PMO, PMO, gains[rows[t - 1] :], MO, n, False)
        mirror(omega, N, n)
        t -= repeats
        if t <= 0 or regimes[t] != regimes[t + 1]:  # the end of a stretch with the same news
            stretch = rho[t + 1 : end]
            multiply(sums[:m], stretch[:, :m].copy(), True, stretch, False, 1.0, 1.0)
            _move_half(d_news[regimes[t + 1] if t >= 0 else n_regimes], sums)
            end = t + 1

    for t in range(periods - 1):
        for j in range(n):
            smoothed[t, j] = states[t, j]
        for j in range(0, n, LANES):
            lanes = load(smoothed, t, j)
            for k in range(n):
                lanes = plus(lanes, rho[t, k], load(gains, rows[t] + k, j))
            store(smoothed, t, j, lanes)
    multiply(PMO[:n], smoothed[: periods - 1, :n].copy(), True, rho[1:], False, 1.0, -1.0)
    return PMO, d_news


@compiled_inside
def _through_observations(omega: np.ndarray, gains: np.ndarray, row: int, n: int, m: int) -> None:
    """Border N, in the top left, with the rows and columns of the observables."""
    for i in range(n, m):
        for j in range(0, i, LANES):
            lanes = zero()
            for k in range(i):
                lanes = plus(lanes, -gains[row + i, k], load(omega, k, j))
            store(omega, i, j, lanes)
        diagonal = gains[row + i, i]
        for k in range(i):
            omega[k, i] = omega[i, k]
            diagonal -= gains[row + i, k] * omega[i, k]
        omega[i, i] = diagonal


@compiled_inside
def _has_settled(N: np.ndarray, before: np.ndarray, n: int) -> bool:
    for i in range(n):
        for j in range(i + 1):
            if not (N[i, j] - before[i, j]) ** 2 <= SETTLED**2 * abs(N[i, i] * N[j, j]):
                return False
    return True


@compiled_inside
def _move_half(total: np.ndarray, lower: np.ndarray) -> None:
    """Add half of the symmetric matrix with that lower triangle, and clear the triangle."""
    for i in range(len(total)):
        for j in range(len(total)):
            total[i, j] += 0.5 * lower[max(i, j), min(i, j)]
    for i in range(len(total)):
        for j in range(lower.shape[1]):
            lower[i, j] = 0.0
