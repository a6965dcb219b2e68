"""Newton's method for the few steady-state values that have no closed form."""

from collections.abc import Callable

import numba
import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import largest, solve_in_place

Evaluate = Callable[[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.bool_], None]


# Inlined, because numba cannot cache a function that takes another as its argument.
@numba.njit(inline="always")
def find_unknowns(
    evaluate: Evaluate, count: int, parameters: np.ndarray, values: np.ndarray
) -> bool:
    """Drive `evaluate(parameters, values, unknowns, residuals, start)` to zero residuals.

    With `start` it writes its guesses to `unknowns`. The last call is made at the root. If a
    guess is far from one, or the search fails, it is made in the units of the guesses.
    """
    yes, no = np.bool_(True), np.bool_(False)
    point, trial, units, weights = np.empty(count), np.empty(count), np.ones(count), np.ones(count)
    errors, moved = np.empty((count, 1)), np.empty((count, 1))
    slopes = np.empty((count, count))
    found = False
    for attempt in range(2):
        evaluate(parameters, values, point, errors, yes)
        rescaled = _far_from_one(point) == (attempt == 0)
        for j in range(count):
            units[j], weights[j] = abs(point[j]) if rescaled and point[j] != 0 else 1.0, 1.0
        for iteration in range(60):
            for j in range(count):
                for i in range(count):
                    trial[i] = point[i]
                trial[j] += 1e-8 * max(abs(point[j]), 1e-2 * units[j])
                evaluate(parameters, values, trial, moved, no)
                for i in range(count):
                    slopes[i, j] = (moved[i, 0] - errors[i, 0]) / (trial[j] - point[j]) * units[j]
            for i in range(count if rescaled and iteration == 0 else 0):
                weights[i] = 1 / largest(slopes[i : i + 1])
            step = _weighted(errors, weights)
            size = largest(step)
            if not solve_in_place(_weighted(slopes, weights), step):
                break
            # A step this short leaves an error near the rounding of the residuals.
            found = True
            for i in range(count):
                step[i, 0] *= units[i]
                found = found and abs(step[i, 0]) <= 1e-9 * max(abs(point[i]), 1e-2 * units[i])
            length = 1.0
            while length > 1e-9:
                for i in range(count):
                    trial[i] = point[i] - length * step[i, 0]
                evaluate(parameters, values, trial, moved, no)
                if found or largest(_weighted(moved, weights)) < size:
                    break
                length /= 2
            if found or length <= 1e-9:
                break
            point, trial, errors, moved = trial, point, moved, errors
        if found:
            break
    return found


@compiled
def _far_from_one(guesses: np.ndarray) -> bool:
    far = False
    for guess in guesses:
        far |= guess != 0 and not 1e-4 < abs(guess) < 1e4
    return far


@compiled
def _weighted(rows: np.ndarray, weights: np.ndarray) -> np.ndarray:
    result = np.empty(rows.shape)
    for i in range(rows.shape[0]):
        for j in range(rows.shape[1]):
            result[i, j] = weights[i] * rows[i, j]
    return result
