"""Carry derivatives in the state space back to the linearised equations, without solving again."""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.solving.linalg import (
    columns_of,
    largest,
    multiply,
    product,
    sum_stein,
    transposed,
)
from cyclework.dsge.solving.scaling import solve_in_any_units


@compiled
def pull_back(
    jacobian: np.ndarray,
    observed: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
    carried: np.ndarray,
    policy: np.ndarray,
    T: np.ndarray,
    d_T: np.ndarray,
    d_design: np.ndarray,
    d_mean: np.ndarray,
) -> np.ndarray:
    """A function's derivatives in [jacobian, persistence, observed, mean], as one vector, given
    those in the state space. NaN on the edge of indeterminacy.

    The policy Π satisfies [B A C D F] V = 0, where V stacks the rules for y(t), E y(t+1), y(t-1),
    s(t) and E s(t+1). Λ is the multiplier on that condition.
    """
    (n, n_columns), (p, n_measured), n_x = jacobian.shape, observed.shape, len(T)
    n_f, n_b, n_c, n_s = len(forward), len(backward), len(carried), len(policy) - n
    A, leads = columns_of(jacobian, n, n_f), np.empty((n_f, n_x))
    for f in range(n_f):
        for j in range(n_x):
            leads[f, j] = policy[forward[f], j]
    anticipated, d_policy = product(A, leads), np.empty((n_measured, n_x))
    multiply(d_policy, observed, True, d_design, False, 1.0, 0.0)
    for c in range(n_c):
        for j in range(n_x):
            d_policy[carried[c], j] += d_T[c, j]

    # Λ solves M'Λ + (A'Λ T', in the forward rows) = the derivative in Π, where M = B + A G.
    M_t, solved, scales = np.empty((n, n)), np.zeros((n, n_x + n_f)), np.empty(n)
    for i in range(n):
        scales[i] = 1 / largest(jacobian[i : i + 1])  # as in the solver, equations come first
        for j in range(n):
            M_t[j, i] = scales[i] * jacobian[i, j]
        for b in range(n_b):
            M_t[backward[b], i] += scales[i] * anticipated[i, b]
        for j in range(n_x):
            solved[i, j] = d_policy[i, j]
    for f in range(n_f):
        solved[forward[f], n_x + f] = -1.0
    sound = solve_in_any_units(M_t, solved)
    for i in range(n):
        for j in range(n_x + n_f):
            solved[i, j] *= scales[i]
    multiplier, feedback = columns_of(solved, 0, n_x), columns_of(solved, n_x, n_f)
    A_t, T_t = transposed(A), transposed(T)
    U = product(A_t, multiplier)
    sound = sound and sum_stein(product(A_t, feedback), U, T_t)
    multiply(multiplier, feedback, False, product(U, T_t), False, 1.0, 1.0)

    V = np.zeros((n_columns, n_x))
    multiply(V[n : n + n_f], leads, False, T, False, 1.0, 0.0)
    for j in range(n_x):
        for i in range(n):
            V[i, j] = policy[i, j]
        for s in range(n_s):
            V[n_columns - n_s + s, j] = T[n_c + s, j]
    for i in range(n_b + n_s):
        V[n + n_f + i, i if i < n_b else n_c + i - n_b] = 1.0
    at = n * n_columns
    weights = np.zeros(at + n_s * n_s + p * n_measured + p)
    multiply(weights[:at].reshape(n, n_columns), multiplier, False, V, True, -1.0, 0.0)
    for s in range(n_s):
        for j in range(n_c, n_x):
            weights[at] = d_T[n_c + s, j]
            for i in range(n):
                effect = anticipated[i, n_c + s] + jacobian[i, n_columns - n_s + s]
                weights[at] -= effect * multiplier[i, j]
            at += 1
    direct = product(d_design, transposed(policy))
    for i in range(p):
        for j in range(n_measured):
            weights[at] = direct[i, j] if j < n + n_s else d_design[i, j - n - n_s]
            at += 1
        weights[len(weights) - p + i] = d_mean[i]
    for i in range(0 if sound else len(weights)):
        weights[i] = np.nan
    return weights
