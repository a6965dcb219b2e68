"""Newton's method for the few steady-state values that have no closed form."""

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.linalg import largest, solve_in_place
from cyclework.dsge.tape import Tape, joined, play


@compiled
def find_unknowns(
    residuals: Tape, given: np.ndarray, guesses: np.ndarray
) -> tuple[bool, np.ndarray]:
    """Whether a root was found, and the unknowns there. The tape takes `given` and then them.

    If a guess is far from one, or the search fails, it is made in the units of the guesses.
    """
    count = len(guesses)
    point, trial, units, weights = np.empty(count), np.empty(count), np.ones(count), np.ones(count)
    slopes, found = np.empty((count, count)), count == 0
    for attempt in range(2):
        if found:
            break
        rescaled = _far_from_one(guesses) == (attempt == 0)
        for j in range(count):
            point[j], weights[j] = guesses[j], 1.0
            units[j] = abs(point[j]) if rescaled and point[j] != 0 else 1.0
        errors = _errors(residuals, given, point)
        for iteration in range(60):
            for j in range(count):
                for i in range(count):
                    trial[i] = point[i]
                trial[j] += 1e-8 * max(abs(point[j]), 1e-2 * units[j])
                moved = _errors(residuals, given, trial)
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
                errors = _errors(residuals, given, trial)
                if found or largest(_weighted(errors, weights)) < size:
                    break
                length /= 2
            point, trial = trial, point
            if found or length <= 1e-9:
                break
    return found, point


@compiled
def _errors(residuals: Tape, given: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
    return play(residuals, joined(given, unknowns)).reshape(len(unknowns), 1)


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
