"""The compiled backward recursion that gives the likelihood's derivatives.

It is the smoother's recursion for r and N (Durbin and Koopman 2012, sections 4.4 and 7.3.3),
in the whitened terms of `kalman_kernels`. The derivative in a period's predicted state is r, and
in its covariance (r r' - N) / 2.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import multiply


@compiled
def score_pass(
    T: np.ndarray,
    states: np.ndarray,
    regimes: np.ndarray,
    n_regimes: int,
    Zs: np.ndarray,
    Ws: np.ndarray,
    ws: np.ndarray,
    inverses: np.ndarray,
    Ps: np.ndarray,
) -> tuple:
    """Derivatives in T, Z, the mean, R Q R' by regime, H's diagonal and the first covariance."""
    periods, p, n = Zs.shape
    yes, no = np.bool_(True), np.bool_(False)
    d_T, d_Z, d_Q = np.zeros((n, n)), np.zeros((p, n)), np.zeros((n_regimes, n, n))
    d_mean, d_H, d_start = np.zeros(p), np.zeros(p), np.empty((n, n))
    r, r_filtered, smoothed, u = np.zeros(n), np.empty(n), np.empty(n), np.empty(p)
    N, N_filtered, NT = np.zeros((n, n)), np.empty((n, n)), np.empty((n, n))
    WN, term, D = np.empty((p, n)), np.empty((p, n)), np.empty((p, p))
    for t in range(periods - 1, -1, -1):
        Z, W, inverse, P = Zs[t], Ws[t], inverses[t], Ps[t]

        # Back through the prediction of t + 1.
        for j in range(n):
            r_filtered[j], smoothed[j] = 0.0, states[t, j]
        for i in range(n):
            for j in range(n):
                r_filtered[j] += T[i, j] * r[i]
        for i in range(n):
            for j in range(n):
                smoothed[j] += P[i, j] * r_filtered[i]
        regime = regimes[min(t + 1, periods - 1)]
        for i in range(n):
            for j in range(n):
                d_Q[regime, i, j] += 0.5 * (r[i] * r[j] - N[i, j])
                d_T[i, j] += r[i] * smoothed[j]
        multiply(NT, N, no, T, no, 1.0, 0.0)
        multiply(d_T, NT, no, P, no, -1.0, 1.0)
        multiply(N_filtered, T, yes, NT, no, 1.0, 0.0)

        # Back through the observation of t.
        multiply(WN, W, no, N_filtered, no, 1.0, 0.0)
        multiply(D, WN, no, W, yes, 1.0, 0.0)
        for j in range(n):
            r[j] = r_filtered[j]
        for i in range(p):
            D[i, i] += 1.0
            surprise = ws[t, i]
            for j in range(n):
                surprise -= W[i, j] * r_filtered[j]
            u[i] = surprise
            for j in range(n):
                r[j] += Z[i, j] * surprise
                term[i, j] = surprise * smoothed[j] - W[i, j]
        multiply(term, WN, no, P, no, 1.0, 1.0)
        multiply(d_Z, inverse, yes, term, no, 1.0, 1.0)
        for k in range(p):
            pull, spread = 0.0, 0.0
            for i in range(k, p):
                pull += inverse[i, k] * u[i]
                for j in range(k, p):
                    spread += inverse[i, k] * D[i, j] * inverse[j, k]
            d_mean[k] += pull
            d_H[k] += 0.5 * (pull**2 - spread)
        multiply(WN, D, no, Z, no, 1.0, -2.0)
        multiply(N_filtered, Z, yes, WN, no, 1.0, 1.0)
        for i in range(n):
            for j in range(n):
                N[i, j] = 0.5 * (N_filtered[i, j] + N_filtered[j, i])
    for i in range(n):
        for j in range(n):
            d_start[i, j] = 0.5 * (r[i] * r[j] - N[i, j])
    return d_T, d_Z, d_mean, d_Q, d_H, d_start
