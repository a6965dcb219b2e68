"""The compiled recursions behind `kalman`: forward, and back for the smoother and the gradient.

Each period forms S, the covariance of the state and the observables given the past, and
eliminates the observables one by one, which leaves the filtered covariance. Series i has row
`last - i`, so the part still to be updated is always S's top left. Only its lower triangle is kept.

The state and the observables are E x, for the model's state x, which is K times the last filtered
state plus the shocks R e. So they are M = E K times that state, plus news whose covariance is
E R Q R' E' and the measurement errors'.

The backward recursions are those of r and N (Durbin and Koopman 2012, sections 4.4 and 7.3.3).
The derivative in a period's forecast of the state and the observables is ρ, and
that in its covariance S is (ρρ' - Ω) / 2. In the filtered state before it, r = M'ρ and N = M'ΩM.
"""

from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled, compiled_inside
from cyclework.dsge.solving.linalg import largest, multiply, product, sandwich
from cyclework.estimate.filtering.simd import (
    LANES,
    add_product,
    load,
    padded,
    plus,
    store,
    unfilled,
    zero,
)

_LOG_2PI = float(np.log(2 * np.pi))

# The gain is reused once a period changes the filtered covariance by less than this share of the
# smallest forecast variance, until the regime or the set of missing series changes.
SETTLED = 1e-11
_SINGULAR = 1e-13  # the share of a forecast variance that must be left given the earlier series


class History(NamedTuple):
    """What the way back needs. Period t's block of `gains` starts in row `rows[t]`.

    A block holds the filtered covariance. Below it, a series' row holds its regression coefficients
    for the rows above, and the inverse of its variance on the diagonal; or zeros, if it is missing.
    """

    E: np.ndarray
    M: np.ndarray
    M_t: np.ndarray
    gains: np.ndarray
    rows: np.ndarray
    states: np.ndarray
    surprises: np.ndarray  # each series' error given the earlier ones, over its variance


@compiled
def forward_pass(
    data: np.ndarray,
    E: np.ndarray,
    K: np.ndarray,
    R: np.ndarray,
    mean: np.ndarray,
    covariances: np.ndarray,
    regimes: np.ndarray,
    measurement: np.ndarray,
    start: np.ndarray,
    start_covariance: np.ndarray,
    keep: bool,
) -> tuple:
    """Returns the failing period, or -1; the log-likelihood; the innovations; the filtered states;
    and the history, which has gains only with `keep`.

    `start` is the mean of x in the first period, and `start_covariance` that period's of E x.
    """
    (periods, p), (m, n) = data.shape, (len(E), K.shape[1])
    last, M, M_t = m - 1, padded(m, n), padded(n, m)
    EK, ER = product(E, K), product(E, R)
    for i in range(m):
        for j in range(n):
            M[i, j] = M_t[j, i] = EK[i, j]
    innovations, states = np.empty((periods, p)), np.empty((periods, n))
    gains, rows = unfilled(periods * m if keep else 0, m), np.empty(periods, np.int64)
    surprises = np.zeros((periods, p))
    history = History(E, M, M_t, gains, rows, states, surprises)

    P, PM, zeros = padded(n, n), padded(n, m), padded(n, m)
    S, news, forecast = padded(m, m), padded(m, m), padded(1, m)
    _state_news(news, start_covariance, measurement)  # the start is a prediction
    for i in range(m):
        for j in range(len(K)):
            forecast[0, i] += E[i, j] * start[j]
    reciprocal, variances = np.zeros(p), np.empty(p)
    seen, reach = np.ones(p, np.bool_), max(largest(E[n:]), largest(EK[n:])) ** 2
    total, determinant, settled, row = 0.0, 1.0, False, -m
    for t in range(periods):
        if t == 1 or (t > 1 and regimes[t] != regimes[t - 1]):
            _state_news(news, sandwich(ER, covariances[regimes[t]]), measurement)
            settled = False
        for i in range(p):
            if seen[i] == np.isnan(data[t, i]):
                seen[i], settled = not seen[i], False

        if not settled:
            add_product(PM, zeros, P, M_t, n, False)
            add_product(S, news, M, PM, n, True)
            least = _eliminate(S, last, seen, reciprocal, variances)
            if least == 0:
                return t, 0.0, innovations, states, history
            settled = _within(P, S, n, SETTLED * least / reach if least < np.inf else 0)
            mirror(P, S, n)
            row += m
            if keep:
                _keep_gains(gains, row, P, S, n, reciprocal)
        rows[t] = row

        for j in range(0, m if t else 0, LANES):
            lanes = zero()
            for k in range(n):
                lanes = plus(lanes, states[t - 1, k], load(M_t, k, j))
            store(forecast, 0, j, lanes)
        for i in range(p):
            innovations[t, i] = data[t, i] - mean[i] - forecast[0, last - i]
        for i in range(p):
            if seen[i]:
                error = data[t, i] - mean[i] - forecast[0, last - i]
                surprises[t, i] = weight = error * reciprocal[i]
                for j in range(0, last - i, LANES):
                    store(forecast, 0, j, plus(load(forecast, 0, j), weight, load(S, last - i, j)))
                total += _LOG_2PI + error * weight
                determinant *= S[last - i, last - i]
                if not 1e-100 < determinant < 1e100:  # logarithms are slow, so they are rare
                    total, determinant = total + np.log(determinant), 1.0
        if not np.isfinite(total):
            return t, 0.0, innovations, states, history
        for j in range(n):
            states[t, j] = forecast[0, j]
    return -1, -0.5 * (total + np.log(determinant)), innovations, states, history


@compiled_inside
def mirror(out: np.ndarray, lower: np.ndarray, n: int) -> None:
    """The top left of `out` becomes the symmetric matrix with that lower triangle."""
    for i in range(n):
        for j in range(0, i + 1, LANES):
            store(out, i, j, load(lower, i, j))
        for j in range(i):
            out[j, i] = lower[i, j]


@compiled
def _state_news(news: np.ndarray, covariance: np.ndarray, measurement: np.ndarray) -> None:
    m = len(covariance)
    for i in range(m):
        for j in range(m):
            news[i, j] = 0.5 * (covariance[i, j] + covariance[j, i])
    for i in range(len(measurement)):
        news[m - 1 - i, m - 1 - i] += measurement[i]


@compiled_inside
def _eliminate(
    S: np.ndarray, last: int, seen: np.ndarray, reciprocal: np.ndarray, variances: np.ndarray
) -> float:
    """Condition S on each series that is seen. Returns the least pivot, or 0 if F is singular."""
    least = np.inf
    for i in range(len(seen)):
        variances[i], reciprocal[i] = S[last - i, last - i], 0.0
    for i in range(len(seen)):
        if seen[i]:
            row = last - i
            if not S[row, row] > max(_SINGULAR * variances[i], 0.0):
                return 0.0
            least, inverse = min(least, S[row, row]), 1 / S[row, row]
            reciprocal[i] = inverse
            for j in range(0, row, LANES):
                step = plus(zero(), -inverse, load(S, row, j))
                for k in range(j, row):
                    store(S, k, j, plus(load(S, k, j), S[row, k], step))
    return least


@compiled_inside
def _within(P: np.ndarray, S: np.ndarray, n: int, tolerance: float) -> bool:
    """Whether no entry of P is further than `tolerance` from that of S."""
    for i in range(n):
        for j in range(i + 1):
            if not abs(S[i, j] - P[i, j]) <= tolerance:
                return False
    return True


@compiled_inside
def _keep_gains(
    gains: np.ndarray, row: int, P: np.ndarray, S: np.ndarray, n: int, reciprocal: np.ndarray
) -> None:
    for i in range(n):
        for j in range(0, n, LANES):
            store(gains, row + i, j, load(P, i, j))
    for i in range(n, n + len(reciprocal)):
        inverse = reciprocal[n + len(reciprocal) - 1 - i]
        for j in range(0, i, LANES):
            store(gains, row + i, j, plus(zero(), inverse, load(S, i, j)))
        gains[row + i, i] = inverse


@compiled
def pulls(history: History) -> np.ndarray:
    """ρ, with a row for each period. The matrix is padded on the right."""
    E, M, _, gains, rows, states, surprises = history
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
    regimes: np.ndarray,
    weight: float,
    d_M: np.ndarray,
    d_news: np.ndarray,
    d_mean: np.ndarray,
) -> None:
    """Add `weight` times the derivatives in M, the news and the observables' means.

    `d_news` has a matrix for each regime, and then one for the first period. The derivative in M'
    is the sum of x ρ' - P M'Ω, for the last period's smoothed state x and filtered P.
    """
    E, M, M_t, gains, rows, states, _ = history
    (periods, n), m, rho = states.shape, len(E), pulls(history)
    omega, N, zeros = padded(m, m), padded(n, n), padded(n, m)
    MO, PMO, smoothed = padded(n, m), padded(n, m), padded(periods, n)
    sums, t, end = padded(m, m), periods - 1, periods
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
            _move(d_news[regimes[t + 1] if t >= 0 else -1], sums, weight / 2)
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
    for i in range(m):
        for j in range(n):
            d_M[i, j] += weight * PMO[j, i]
        for t in range(periods if i >= n else 0):
            d_mean[m - 1 - i] += weight * rho[t, i]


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
def _move(total: np.ndarray, lower: np.ndarray, share: float) -> None:
    """Add a share of the symmetric matrix with that lower triangle, and clear the triangle."""
    for i in range(len(total)):
        for j in range(len(total)):
            total[i, j] += share * lower[max(i, j), min(i, j)]
    for i in range(len(total)):
        for j in range(lower.shape[1]):
            lower[i, j] = 0.0
