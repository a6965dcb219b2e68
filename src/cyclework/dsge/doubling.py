"""The stable subspace by doubling (Anderson 1978), which is quicker than QZ where it succeeds.

The pencil of `qz` links the lagged variables b and the forward ones f across one period:

    b(t+1) = α b(t) + β f(t+1),        f(t) = γ b(t) + δ f(t+1)

Two such links make one across twice as many periods. α and δ both vanish only if there are as many
stable roots as lagged variables, and γ is then the rule for f.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import largest, multiply, product, solve_in_place, transposed

_DOUBLINGS = 22  # a root within about 5e-6 of the unit circle is left to QZ
_VANISHED = 1e-9  # the error in γ is of the order of its square


@compiled
def doubled_rule(e_t: np.ndarray, d_t: np.ndarray, n_b: int) -> tuple[bool, np.ndarray]:
    """Whether the doubling converged, and γ'. The pencil is given as to `stable_subspace`."""
    n = len(e_t)
    left, link = np.empty((n, n)), np.empty((n, n))
    for i in range(n):
        for j in range(n):
            left[i, j] = d_t[j, i] if j < n_b else -e_t[j, i]
            link[i, j] = e_t[j, i] if j < n_b else -d_t[j, i]
    sound = solve_in_place(left, link)
    alpha, beta = link[:n_b, :n_b].copy(), link[:n_b, n_b:].copy()
    gamma, delta = link[n_b:, :n_b].copy(), link[n_b:, n_b:].copy()
    if n - n_b <= n_b:
        sound = sound and _double(alpha, beta, gamma, delta)
    else:  # the same links, read backwards in time, need a smaller inverse
        sound = sound and _double(delta, gamma, beta, alpha)
    return sound, transposed(gamma)


@compiled
def _double(alpha: np.ndarray, beta: np.ndarray, gamma: np.ndarray, delta: np.ndarray) -> bool:
    """Take β and γ to their limits, in place."""
    n_f = len(delta)
    for _ in range(_DOUBLINGS):
        system, inverse = np.zeros((n_f, n_f)), np.zeros((n_f, n_f))
        for f in range(n_f):
            system[f, f] = inverse[f, f] = 1.0
        multiply(system, gamma, False, beta, False, -1.0, 1.0)
        if not solve_in_place(system, inverse):
            return False
        # Where the two links meet, f is u b(t) + v f(t+2).
        u, v = product(inverse, product(gamma, alpha)), product(inverse, delta)
        alpha_beta, alpha = product(alpha, beta), product(alpha, alpha)
        multiply(alpha, alpha_beta, False, u, False, 1.0, 1.0)
        multiply(beta, alpha_beta, False, v, False, 1.0, 1.0)
        multiply(gamma, delta, False, u, False, 1.0, 1.0)
        delta = product(delta, v)
        if max(largest(alpha), largest(delta)) < _VANISHED:
            return True
    return False
