"""Newton's method for the few steady-state values that have no closed form."""

from collections.abc import Callable

import numba
import numpy as np

from cyclework.dsge.linalg import largest, solve_in_place

Evaluate = Callable[[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.bool_], None]


# Inlined, because numba cannot cache a function that takes another as its argument.
@numba.njit(inline="always")
def find_unknowns(
    evaluate: Evaluate, count: int, parameters: np.ndarray, values: np.ndarray
) -> bool:
    """Drive `evaluate(parameters, values, unknowns, residuals, start)` to zero residuals.

    With `start` it writes its guesses to `unknowns`. The last call is made at the root.
    """
    yes, no = np.bool_(True), np.bool_(False)
    point, trial = np.empty(count), np.empty(count)
    errors, moved = np.empty((count, 1)), np.empty((count, 1))
    slopes = np.empty((count, count))
    evaluate(parameters, values, point, errors, yes)
    found = False
    for _ in range(60):
        for j in range(count):
            for i in range(count):
                trial[i] = point[i]
            trial[j] += 1e-8 * max(abs(point[j]), 1e-2)
            evaluate(parameters, values, trial, moved, no)
            for i in range(count):
                slopes[i, j] = (moved[i, 0] - errors[i, 0]) / (trial[j] - point[j])
        step = errors.copy()
        if not solve_in_place(slopes, step):
            break
        # A step this short leaves an error near the rounding of the residuals.
        found = True
        for i in range(count):
            found = found and abs(step[i, 0]) <= 1e-9 * max(abs(point[i]), 1e-2)
        length = 1.0
        while length > 1e-9:
            for i in range(count):
                trial[i] = point[i] - length * step[i, 0]
            evaluate(parameters, values, trial, moved, no)
            if found or largest(moved) < largest(errors):
                break
            length /= 2
        if found or length <= 1e-9:
            break
        point, trial, errors, moved = trial, point, moved, errors
    return found
