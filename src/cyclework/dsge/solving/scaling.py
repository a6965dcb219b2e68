"""Solve a model in units of its own, so that no answer depends on those of its variables.

Logarithms have no units, but a variable in levels may be in dollars beside a rate. The solver's
tests of rank would then take a change of units for a zero.
"""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.solving import qz
from cyclework.dsge.solving.linalg import largest, solve_in_place

_LOPSIDED = 1e-5  # derivatives this far apart in one equation call for other units
_WORTHWHILE = 12.0  # binary digits by which new units must bring the derivatives together
_FAR = 24.0  # no gap counts for more, or a few rounding errors would choose the units


@compiled
def solve_in_own_units(
    jacobian: np.ndarray,
    P: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
    in_levels: np.ndarray,
) -> tuple[int, int, np.ndarray]:
    """As `qz.solve_linear`. `in_levels` is that of `Structure`."""
    if not _is_lopsided(jacobian, in_levels):
        return qz.solve_linear(jacobian, P, forward, backward)
    n, n_s, n_b = len(jacobian), len(P), len(backward)
    scaled, units = balanced(jacobian, in_levels, n + n_s)
    P = P.copy()
    for i in range(n_s):
        for j in range(n_s):
            P[i, j] *= units[n + j] / units[n + i]
    code, stable, rule = qz.solve_linear(scaled, P, forward, backward)
    for i in range(n):
        for j in range(n_b + n_s):
            rule[i, j] *= units[i] / units[backward[j] if j < n_b else n + j - n_b]
    return code, stable, rule


@compiled
def _is_lopsided(jacobian: np.ndarray, in_levels: np.ndarray) -> bool:
    has_units = False
    for variable in in_levels:
        has_units |= variable >= 0
    for i in range(len(jacobian) if has_units else 0):
        least = _LOPSIDED * largest(jacobian[i : i + 1])
        for j in range(jacobian.shape[1]):
            if 0 < abs(jacobian[i, j]) < least:
                return True
    return False


@compiled
def balanced(
    jacobian: np.ndarray, in_levels: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The Jacobian in new units, and those of the `count` variables, which are powers of two.

    They bring the derivatives closest to one, by least squares on their logarithms (Curtis and
    Reid 1972). A derivative that is small in any units gains nothing, and changes none.
    """
    n, columns = jacobian.shape
    logs, units, scaled = np.zeros((n, columns)), np.ones(count), jacobian.copy()
    normal, shifts = np.zeros((n + count, n + count)), np.zeros((n + count, 1))
    for i in range(n + count):
        normal[i, i] = 1e-9  # a model all in levels leaves one factor free
    for i in range(n):
        for j in range(columns):
            if jacobian[i, j] != 0:
                logs[i, j], k = np.log2(abs(jacobian[i, j])), n + in_levels[j]
                normal[i, i] += 1
                shifts[i, 0] -= logs[i, j]
                if k >= n:
                    normal[k, k] += 1
                    normal[i, k] += 1
                    normal[k, i] += 1
                    shifts[k, 0] -= logs[i, j]
    if not solve_in_place(normal, shifts):
        return scaled, units

    gain, moved = 0.0, np.empty(columns)
    for i in range(n):
        high, new_high = -np.inf, -np.inf
        for j in range(columns):
            if jacobian[i, j] != 0:
                moved[j] = logs[i, j] + (shifts[n + in_levels[j], 0] if in_levels[j] >= 0 else 0.0)
                high, new_high = max(high, logs[i, j]), max(new_high, moved[j])
        for j in range(columns):
            if jacobian[i, j] != 0:
                gain += min(high - logs[i, j], _FAR) - min(new_high - moved[j], _FAR)
    if gain > _WORTHWHILE:
        for k in range(count):
            units[k] = 2.0 ** np.rint(shifts[n + k, 0])
        for i in range(n):
            for j in range(columns):
                scaled[i, j] *= units[in_levels[j]] if in_levels[j] >= 0 else 1.0
    return scaled, units


@compiled
def solve_in_any_units(a: np.ndarray, b: np.ndarray) -> bool:
    """As `solve_in_place`, with each equation and each unknown scaled to its largest entry."""
    n, k = b.shape
    sizes = np.zeros(n)
    for i in range(n):
        scale = 1 / largest(a[i : i + 1])
        for j in range(n):
            a[i, j] *= scale
            sizes[j] = max(sizes[j], abs(a[i, j]))
        for j in range(k):
            b[i, j] *= scale
    for i in range(n):
        for j in range(n):
            a[i, j] /= sizes[j]
    solved = solve_in_place(a, b)
    for i in range(n):
        for j in range(k):
            b[i, j] /= sizes[i]
    return solved
