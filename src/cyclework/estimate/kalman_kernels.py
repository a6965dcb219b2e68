"""The compiled recursions behind `kalman`.

With F = Z P Z' + H = L L', each period uses the whitened error w = L^-1 v and W = L^-1 Z P:
the filtered state is a + W'w and its covariance is P - W'W.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import cholesky_in_place, divide_by_lower, largest, multiply, product

_LOG_2PI = float(np.log(2 * np.pi))

# The gain is reused once a period changes P by less than this share of the smallest forecast
# variance, until the regime or the set of missing series changes.
_SETTLED = 1e-11

NOTHING, FOR_SMOOTHING, FOR_SCORE = range(3)


@compiled
def forward_pass(
    data: np.ndarray,
    T: np.ndarray,
    R: np.ndarray,
    design: np.ndarray,
    mean: np.ndarray,
    covariances: np.ndarray,
    regimes: np.ndarray,
    measurement: np.ndarray,
    start: np.ndarray,
    start_covariance: np.ndarray,
    keep: int,
) -> tuple:
    """Returns the failing period (-1: none; -2: sizes disagree), the log-likelihood, the
    innovations, the filtered states, and what `keep` asks for of each period: L^-1 Z, W and w
    for smoothing, and for the score also L^-1 and the filtered covariance."""
    (periods, p), n = data.shape, len(T)
    yes, no = np.bool_(True), np.bool_(False)
    innovations, states = np.empty((periods, p)), np.empty((periods, n))
    kept = periods if keep >= FOR_SMOOTHING else 0
    Zs, Ws, ws = np.zeros((kept, p, n)), np.zeros((kept, p, n)), np.zeros((kept, p))
    kept = periods if keep >= FOR_SCORE else 0
    inverses, Ps = np.zeros((kept, p, p)), np.empty((kept, n, n))
    history = Zs, Ws, ws, inverses, Ps
    if not (
        T.shape[1] == len(R) == design.shape[1] == len(start) == n
        and start_covariance.shape == (n, n)
        and covariances.shape[1] == covariances.shape[2] == R.shape[1]
        and len(mean) == len(measurement) == p
        and len(regimes) == periods
        and 0 <= regimes.min() <= regimes.max() < len(covariances)
    ):
        return -2, 0.0, innovations, states, history

    a, w, P = start.copy(), np.empty(p), start_covariance.copy()
    Z, W, L = design.copy(), np.empty((p, n)), np.empty((p, p))
    P_filtered, Q, work = np.empty((n, n)), np.empty((n, n)), np.empty((2, n, n))
    T_t, reciprocal = T.T.copy(), np.empty(p)
    seen, reach = np.ones(p, np.bool_), largest(design) ** 2
    total, constant, settled, regime = 0.0, 0.0, False, -1
    for t in range(periods):
        for i in range(p):
            if seen[i] == np.isnan(data[t, i]):
                # A missing series gets a row of zeros and a unit variance, so it has no effect.
                seen[i], settled = not seen[i], False
                for j in range(n):
                    Z[i, j] = design[i, j] if seen[i] else 0.0
        if regimes[min(t + 1, periods - 1)] != regime:
            regime, settled = regimes[min(t + 1, periods - 1)], False
            multiply(Q, product(R, covariances[regime]), no, R, yes, 1.0, 0.0)

        if not settled:
            multiply(W, Z, no, P, no, 1.0, 0.0)
            multiply(L, W, no, Z, yes, 1.0, 0.0)
            for i in range(p):
                L[i, i] += measurement[i] if seen[i] else 1.0
            if not cholesky_in_place(L):
                return t, 0.0, innovations, states, history
            divide_by_lower(L, W)
            constant, least = 0.0, np.inf
            for i in range(p):
                reciprocal[i] = 1 / L[i, i]
                if seen[i]:
                    constant += _LOG_2PI + 2 * np.log(L[i, i])
                    least = min(least, L[i, i] ** 2)
            tolerance = _SETTLED * least / reach if least < np.inf else 0.0
            settled = _advance_covariance(P, P_filtered, W, T_t, Q, work, tolerance)

        total += constant
        for i in range(p):
            error = data[t, i] - mean[i]
            for j in range(n):
                error -= Z[i, j] * a[j]
            innovations[t, i] = error
            for j in range(i):
                error -= L[i, j] * w[j]
            w[i] = error * reciprocal[i] if seen[i] else 0.0
            total += w[i] ** 2
        if not np.isfinite(total):
            return t, 0.0, innovations, states, history
        for j in range(n):
            state = a[j]
            for i in range(p):
                state += W[i, j] * w[i]
            states[t, j] = state
        for i in range(n):
            state = 0.0
            for j in range(n):
                state += T[i, j] * states[t, j]
            a[i] = state

        if keep >= FOR_SMOOTHING:
            for i in range(p):
                ws[t, i] = w[i]
                for j in range(n):
                    Zs[t, i, j], Ws[t, i, j] = Z[i, j], W[i, j]
            divide_by_lower(L, Zs[t])
        if keep >= FOR_SCORE:
            for i in range(p):
                inverses[t, i, i] = 1.0 if seen[i] else 0.0
            divide_by_lower(L, inverses[t])
            for i in range(n):
                for j in range(n):
                    Ps[t, i, j] = P_filtered[i, j]
    return -1, -0.5 * total, innovations, states, history


@compiled
def _advance_covariance(
    P: np.ndarray,
    P_filtered: np.ndarray,
    W: np.ndarray,
    T_t: np.ndarray,
    Q: np.ndarray,
    work: np.ndarray,
    tolerance: float,
) -> bool:
    """P becomes T (P - W'W) T' + Q. True if no entry moved by more than `tolerance`."""
    n, yes, no = len(P), np.bool_(True), np.bool_(False)
    for i in range(n):
        for j in range(n):
            P_filtered[i, j] = P[i, j]
    TP, P_next = work[0], work[1]
    multiply(P_filtered, W, yes, W, no, -1.0, 1.0)
    multiply(TP, T_t, yes, P_filtered, no, 1.0, 0.0)
    multiply(P_next, TP, no, T_t, no, 1.0, 0.0)
    moved = 0
    for i in range(n):
        for j in range(n):
            # Rounding makes P unsymmetric, and the recursion can amplify that.
            entry = 0.5 * (P_next[i, j] + P_next[j, i]) + Q[i, j]
            moved += abs(entry - P[i, j]) > tolerance
            P[i, j] = entry
    return moved == 0


@compiled
def backward_pass(T: np.ndarray, Zs: np.ndarray, Ws: np.ndarray, ws: np.ndarray) -> np.ndarray:
    """r(t) = T' r(t+1) + Z' L^-T (w - W T' r(t+1)): the pull of period t's and later data."""
    periods, p, n = Zs.shape
    r, carried = np.zeros((periods + 1, n)), np.empty(n)
    for t in range(periods - 1, -1, -1):
        for i in range(n):
            for j in range(n):
                r[t, j] += T[i, j] * r[t + 1, i]
        for j in range(n):
            carried[j] = r[t, j]
        for i in range(p):
            surprise = ws[t, i]
            for j in range(n):
                surprise -= Ws[t, i, j] * carried[j]
            for j in range(n):
                r[t, j] += Zs[t, i, j] * surprise
    return r[:periods]
