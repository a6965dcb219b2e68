"""The compiled recursions behind `kalman`.

Each period forms S, the covariance of the state and the observables given the past, and
eliminates the observables one by one, which leaves the filtered covariance. Series i has row
`last - i`, so the part still to be updated is always S's top left. Only its lower triangle is kept.

With F = Z P Z' + H = L L', the eliminated rows hold multiples of W = L^-1 Z P and of L'.
The whitened error is w = L^-1 v: the filtered state is a + W'w and its covariance is P - W'W.
"""

import numpy as np

from cyclework.compiled import compiled, compiled_inside
from cyclework.dsge.lanes import LANES, add_product, load, padded, plus, store, zero
from cyclework.dsge.linalg import largest, product

_LOG_2PI = float(np.log(2 * np.pi))

# The gain is reused once a period changes the filtered covariance by less than this share of the
# smallest forecast variance, until the regime or the set of missing series changes.
_SETTLED = 1e-11
_SINGULAR = 1e-13  # the share of a forecast variance that must be left given the earlier series

NOTHING, FOR_SMOOTHING, FOR_SCORE = range(3)


@compiled
def forward_pass(
    data: np.ndarray,
    T: np.ndarray,
    R: np.ndarray,
    Z: np.ndarray,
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
    known = True
    for regime in regimes:
        known &= 0 <= regime < len(covariances)
    if not (
        T.shape[1] == len(R) == Z.shape[1] == len(start) == n
        and start_covariance.shape == (n, n)
        and covariances.shape[1] == covariances.shape[2] == R.shape[1]
        and len(mean) == len(measurement) == p
        and len(regimes) == periods
        and known
    ):
        return -2, 0.0, innovations, states, history

    # [state; observables] = M (the last filtered state) + news, which has covariance `news`.
    M, M_t, news = padded(p + n, n), padded(n, p + n), padded(p + n, p + n)
    P, MP, S, zeros = padded(n, n), padded(p + n, n), padded(p + n, p + n), padded(p + n, p + n)
    forecast, a = padded(np.int64(1), p + n), start.copy()
    reciprocal, variances = np.zeros(p), np.empty(p)
    last, ZT = n + p - 1, product(Z, T)
    for j in range(n):  # the start is already a prediction, so the first M is [I; Z]
        M[j, j] = M_t[j, j] = 1.0
        for i in range(p):
            M[last - i, j] = M_t[j, last - i] = Z[i, j]
            news[last - i, last - i] = measurement[i]
        for i in range(n):
            P[i, j] = 0.5 * (start_covariance[i, j] + start_covariance[j, i])
    seen, reach = np.ones(p, np.bool_), max(largest(Z), largest(ZT)) ** 2
    total, determinant, settled = 0.0, 1.0, False
    for t in range(periods):
        if t == 1 or (t > 1 and regimes[t] != regimes[t - 1]):
            _restate(M, M_t, news, T, ZT, R, product(Z, R), covariances[regimes[t]], measurement)
            settled = False
        for i in range(p):
            if seen[i] == np.isnan(data[t, i]):
                seen[i], settled = not seen[i], False

        if not settled:
            add_product(MP, zeros, M, P, n, no)
            add_product(S, news, MP, M_t, n, yes)
            least = _eliminate(S, last, seen, reciprocal, variances)
            if least == 0:
                return t, 0.0, innovations, states, history
            settled = _take_filtered(P, S, n, _SETTLED * least / reach if least < np.inf else 0)

        for j in range(0, p + n, LANES):
            lanes = zero()
            for k in range(n):
                lanes = plus(lanes, a[k], load(M_t, k, j))
            store(forecast, 0, j, lanes)
        for i in range(p):
            innovations[t, i] = data[t, i] - mean[i] - forecast[0, last - i]
        for i in range(p):
            if seen[i]:
                error = data[t, i] - mean[i] - forecast[0, last - i]
                weight = error * reciprocal[i]
                for j in range(0, last - i, LANES):
                    store(forecast, 0, j, plus(load(forecast, 0, j), weight, load(S, last - i, j)))
                total += _LOG_2PI + error * weight
                determinant *= S[last - i, last - i]
                if not 1e-100 < determinant < 1e100:  # logarithms are slow, so they are rare
                    total, determinant = total + np.log(determinant), 1.0
                if keep >= FOR_SMOOTHING:
                    ws[t, i] = error * np.sqrt(reciprocal[i])
        if not np.isfinite(total):
            return t, 0.0, innovations, states, history
        for j in range(n):
            states[t, j] = a[j] = forecast[0, j]

        if keep >= FOR_SMOOTHING:
            _keep_period(t, Zs, Ws, inverses, Ps, S, P, Z, reciprocal)
    return -1, -0.5 * (total + np.log(determinant)), innovations, states, history


@compiled
def _restate(
    M: np.ndarray,
    M_t: np.ndarray,
    news: np.ndarray,
    T: np.ndarray,
    ZT: np.ndarray,
    R: np.ndarray,
    ZR: np.ndarray,
    covariance: np.ndarray,
    measurement: np.ndarray,
) -> None:
    """M = [T; Z T] and its transpose, and the covariance that shocks and errors add to S."""
    p, n = ZT.shape
    last, impact = n + p - 1, np.empty((p + n, R.shape[1]))
    for i in range(p + n):
        for j in range(n):
            M[i, j] = M_t[j, i] = T[i, j] if i < n else ZT[last - i, j]
        for j in range(R.shape[1]):
            impact[i, j] = R[i, j] if i < n else ZR[last - i, j]
    added = product(product(impact, covariance), impact.T.copy())
    for i in range(p + n):
        for j in range(p + n):
            news[i, j] = added[i, j] + (measurement[last - i] if i == j >= n else 0.0)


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
def _take_filtered(P: np.ndarray, S: np.ndarray, n: int, tolerance: float) -> bool:
    """P becomes the states' block of S. True if no entry moved by more than `tolerance`."""
    settled = True
    for i in range(n):
        for j in range(i + 1 if settled else 0):
            settled &= abs(S[i, j] - P[i, j]) <= tolerance
        for j in range(0, i + 1, LANES):
            store(P, i, j, load(S, i, j))
        for j in range(i):
            P[j, i] = S[i, j]
    return settled


@compiled_inside
def _keep_period(
    t: int,
    Zs: np.ndarray,
    Ws: np.ndarray,
    inverses: np.ndarray,
    Ps: np.ndarray,
    S: np.ndarray,
    P: np.ndarray,
    Z: np.ndarray,
    reciprocal: np.ndarray,
) -> None:
    """A missing series has a zero `reciprocal`, so its rows are zero and it has no effect."""
    (p, n), for_score = Z.shape, len(Ps) > 0
    last = n + p - 1
    for i in range(p):
        scale = np.sqrt(reciprocal[i])
        for j in range(n):
            Zs[t, i, j], Ws[t, i, j] = scale * Z[i, j], scale * S[last - i, j]
        if for_score:
            inverses[t, i, i] = scale
        for k in range(i):
            weight = scale * S[last - k, last - i] * np.sqrt(reciprocal[k])
            for j in range(n):
                Zs[t, i, j] -= weight * Zs[t, k, j]
            for j in range(k + 1 if for_score else 0):
                inverses[t, i, j] -= weight * inverses[t, k, j]
    for i in range(n if for_score else 0):
        for j in range(n):
            Ps[t, i, j] = P[i, j]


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
