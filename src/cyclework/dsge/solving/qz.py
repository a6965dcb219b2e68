"""The one solver: the stable solution of a linear rational expectations model.

    A E y(t+1) + B y(t) + C y(t-1) + D s(t) + F E s(t+1) = 0,      E s(t+1) = P s(t)

has the solution y(t) = G y(t-1) + H s(t). A and C hold only the columns of the variables that
appear with a lead (`forward`) and with a lag (`backward`).

A large system is first tried by doubling (Anderson 1978). QZ takes what that leaves in doubt, and
names faults.

For doubling, the pencil links the lagged variables b and the forward ones f across one period:

    b(t+1) = α b(t) + β f(t+1),        f(t) = γ b(t) + δ f(t+1)

Two such links make one across twice as many periods. α and δ both vanish only if there are as many
stable roots as lagged variables, and γ is then the rule for f.
"""

import numpy as np
from scipy.linalg import eigvals

from cyclework.compiled import compiled
from cyclework.dsge.solving.linalg import (
    columns_of,
    largest,
    multiply,
    product,
    solve_in_place,
    stable_subspace,
    sum_stein,
    transposed,
)

SOLVED, INDETERMINATE, UNSTABLE, RANK_FAILURE, SINGULAR, EXPLOSIVE_FORCING, NOT_FINITE = range(7)

# A unit root counts as stable, so that models with permanent shocks solve.
ROOT_BOUND = 1 + 1e-6
_LARGE = 10  # in a smaller pencil QZ is as quick
_AGREED = 1e-12


@compiled
def solve_linear(
    jacobian: np.ndarray, P: np.ndarray, forward: np.ndarray, backward: np.ndarray
) -> tuple[int, int, np.ndarray]:
    """Solve the system with `jacobian` = [B A C D F].

    Returns one of the codes above, the number of stable roots, and [G H].
    """
    n, n_b = len(jacobian), len(backward)
    policy = np.empty((n, n_b + len(P)))
    system = jacobian.copy()
    if not np.isfinite(largest(system) + largest(P)):
        return NOT_FINITE, 0, policy
    n_static = _eliminate_static(system, forward, backward)
    if n_static < 0:
        return SINGULAR, 0, policy

    e_t, d_t = _pencil(system, n_static, forward, backward)
    if len(e_t) >= _LARGE:
        found, expectations = doubled_rule(e_t, d_t, n_b)
        found = found and _fill_policy(policy, system, expectations, P, forward, backward) == SOLVED
        if found and _is_expected(policy, expectations, forward):
            return SOLVED, n_b, policy
    stable, basis = stable_subspace(e_t, d_t, ROOT_BOUND)
    if stable != n_b:
        code = SINGULAR if stable < 0 else INDETERMINATE if stable > n_b else UNSTABLE
        return code, stable, policy
    # The forward variables as functions of the lagged ones, transposed: Z11'^-1 Z21'.
    lagged = columns_of(basis[:n_b], 0, n_b)
    expectations = columns_of(basis[:n_b], n_b, len(forward))
    if not solve_in_place(lagged, expectations) or largest(expectations) > 1e12:
        return RANK_FAILURE, stable, policy
    return _fill_policy(policy, system, expectations, P, forward, backward), stable, policy


@compiled
def _is_expected(policy: np.ndarray, expectations: np.ndarray, forward: np.ndarray) -> bool:
    """Whether agents who expect that rule act by it."""
    tolerance = _AGREED * largest(expectations)
    for f in range(len(forward)):
        for b in range(len(expectations)):
            if not abs(policy[forward[f], b] - expectations[b, f]) <= tolerance:
                return False
    return True


def roots(jacobian: np.ndarray, forward: np.ndarray, backward: np.ndarray) -> np.ndarray | None:
    """The eigenvalues that `solve_linear` counts, some infinite. None if the system is singular."""
    system = jacobian.copy()
    n_static = _eliminate_static(system, forward, backward)
    if n_static < 0:
        return None
    above, below = eigvals(*_pencil(system, n_static, forward, backward), homogeneous_eigvals=True)
    if (np.maximum(abs(above), abs(below)) < 1e-11).any():
        return None
    finite = abs(below) > 1e-13 * abs(above)
    return np.divide(above, below, out=np.full(len(above), np.inf, complex), where=finite)


@compiled
def _eliminate_static(system: np.ndarray, forward: np.ndarray, backward: np.ndarray) -> int:
    """Scale the rows, and confine the static variables to the first ones.

    Returns their number, or -1 if the system is singular.
    """
    for i in range(len(system)):
        scale = largest(system[i : i + 1])
        if scale == 0:
            return -1
        for j in range(system.shape[1]):
            system[i, j] /= scale
    is_dynamic = np.zeros(len(system), np.bool_)
    for variable in forward:
        is_dynamic[variable] = True
    for variable in backward:
        is_dynamic[variable] = True
    done = 0
    for column in range(len(system)):
        if is_dynamic[column]:
            continue
        best = done
        for i in range(done, len(system)):
            if abs(system[i, column]) > abs(system[best, column]):
                best = i
        if abs(system[best, column]) < 1e-13:
            return -1
        for j in range(system.shape[1]):
            system[done, j], system[best, j] = system[best, j], system[done, j]
        pivot = system[done]
        for i in range(done + 1, len(system)):
            row = system[i]
            if row[column] != 0:
                weight = row[column] / pivot[column]
                for j in range(len(row)):
                    row[j] -= weight * pivot[j]
                row[column] = 0.0
        done += 1
    return done


@compiled
def _pencil(
    system: np.ndarray, n_static: int, forward: np.ndarray, backward: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """E' and D' of D z(t+1) = E z(t), where z(t) = [backward y(t-1), forward y(t)]."""
    n, n_f, n_b = len(system), len(forward), len(backward)
    e_t, d_t = np.zeros((n_b + n_f, n_b + n_f)), np.zeros((n_b + n_f, n_b + n_f))
    place = np.full(n, -1)
    for b in range(n_b):
        place[backward[b]] = b
        for i in range(n - n_static):
            d_t[b, i] = system[n_static + i, backward[b]]
            e_t[b, i] = -system[n_static + i, n + n_f + b]
    identity = n - n_static
    for f in range(n_f):
        twin = place[forward[f]]
        for i in range(n - n_static):
            d_t[n_b + f, i] = system[n_static + i, n + f]
            if twin < 0:
                e_t[n_b + f, i] = -system[n_static + i, forward[f]]
        if twin >= 0:  # a variable with a lead and a lag stands twice in z
            d_t[twin, identity] = e_t[n_b + f, identity] = 1.0
            identity += 1
    return e_t, d_t


@compiled
def _fill_policy(
    policy: np.ndarray,
    system: np.ndarray,
    expectations: np.ndarray,
    P: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
) -> int:
    """With M = B + A G: G = -M^-1 C, and H = -M^-1 (A H P + D + F P), summed forward."""
    n, n_f, n_b, n_s = len(system), len(forward), len(backward), len(P)
    M = columns_of(system, 0, n)
    AG = product(columns_of(system, n, n_f), transposed(expectations))
    FP = product(columns_of(system, n + n_f + n_b + n_s, n_s), P)
    terms = np.empty((n, n_f + n_b + n_s))
    for i in range(n):
        for b in range(n_b):
            M[i, backward[b]] += AG[i, b]
        for j in range(n_f + n_b + n_s):
            terms[i, j] = -system[i, n + j]
        for s in range(n_s):
            terms[i, n_f + n_b + s] -= FP[i, s]
    if not solve_in_place(M, terms):
        return SINGULAR

    discount, H_forward = np.empty((n_f, n_f)), np.empty((n_f, n_s))
    for f in range(n_f):
        for j in range(n_f):
            discount[f, j] = terms[forward[f], j]
        for s in range(n_s):
            H_forward[f, s] = terms[forward[f], n_f + n_b + s]
    if not sum_stein(discount, H_forward, P):
        return EXPLOSIVE_FORCING
    anticipated = product(columns_of(terms, 0, n_f), product(H_forward, P))
    for i in range(n):
        for j in range(n_b + n_s):
            policy[i, j] = terms[i, n_f + j]
        for s in range(n_s):
            policy[i, n_b + s] += anticipated[i, s]
    return SOLVED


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
