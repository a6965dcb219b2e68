"""A model's arithmetic as data, and the kernels that find its steady state and derivatives."""

import math
from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.solving.linalg import largest, solve_in_place
from cyclework.dsge.solving.scaling import solve_in_any_units

# fmt: off
(
    ADD, SUBTRACT, MULTIPLY, DIVIDE, SCALE, SHRINK, COPY, POWER, EXP, LOG, ABS, SIN, COS, ATAN2,
    ERF, ERFC, GAMMA, LOG_GAMMA, FLOOR, LESS, EQUAL, WHERE, CANCEL,
) = range(23)
# fmt: on

_CANCELLED = 1e-14  # a sum below this share of its terms is rounding error


class Tape(NamedTuple):
    """Its slots hold the inputs, then the constants, then the result of each operation."""

    constants: np.ndarray
    operations: np.ndarray  # a row each: the code, and the slots of three operands
    outputs: np.ndarray  # slots


@compiled
def play(tape: Tape, inputs: np.ndarray) -> np.ndarray:
    constants, operations, outputs = tape
    first = len(inputs) + len(constants)
    slots = np.empty(first + len(operations))
    for i in range(first):
        slots[i] = inputs[i] if i < len(inputs) else constants[i - len(inputs)]
    for i in range(len(operations)):
        code, a, b = operations[i, 0], slots[operations[i, 1]], slots[operations[i, 2]]
        if code == MULTIPLY:
            result = a * b
        elif code == ADD:
            result = a + b
        elif code == SUBTRACT:
            result = a - b
        elif code == DIVIDE:
            result = a / b
        elif code == COPY:
            result = a
        elif code == POWER:
            result = a**b
        elif code == SCALE:  # a product in which a zero `a` beats a `b` that is not finite
            result = 0.0 if a == 0 else a * b
        elif code == SHRINK:  # and such a quotient
            result = 0.0 if a == 0 else a / b
        elif code == WHERE:
            result = b if a != 0 else slots[operations[i, 3]]
        elif code == CANCEL:  # `a`, unless its factor `b` is nothing beside the third operand
            result = 0.0 if abs(b) < _CANCELLED * slots[operations[i, 3]] else a
        elif code == EXP:
            result = np.exp(a)
        elif code == LOG:
            result = np.log(a)
        elif code == ABS:
            result = abs(a)
        elif code == LESS:
            result = 1.0 if a < b else 0.0
        elif code == EQUAL:
            result = 1.0 if a == b else 0.0
        elif code == SIN:
            result = np.sin(a)
        elif code == COS:
            result = np.cos(a)
        elif code == ATAN2:
            result = math.atan2(a, b)
        elif code == ERF:
            result = math.erf(a)
        elif code == ERFC:
            result = math.erfc(a)
        elif code == FLOOR:
            result = np.floor(a)
        elif not np.isfinite(a) or (a <= 0 and a == np.floor(a)):  # the poles of the last two
            result = np.nan
        elif code == GAMMA:
            result = math.gamma(a) if a < 171.6 else np.inf
        else:
            result = math.lgamma(a)
        slots[first + i] = result
    results = np.empty(len(outputs))
    for i in range(len(outputs)):
        results[i] = slots[outputs[i]]
    return results


@compiled
def joined(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Two vectors as one. numpy's own takes seconds to compile."""
    both = np.empty(len(first) + len(second))
    for i in range(len(both)):
        both[i] = first[i] if i < len(first) else second[i - len(first)]
    return both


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


class SteadyState(NamedTuple):
    guesses: Tape  # from the given parameters
    residuals: Tape  # from those and the unknowns
    values: Tape  # from the same, to the variables and then every parameter and unknown
    in_logs: np.ndarray


class Derivatives(NamedTuple):
    tape: Tape  # from the outputs of `SteadyState.values`
    places: np.ndarray  # of its outputs in [jacobian, persistence, observed, mean, residuals]
    sizes: tuple[int, ...]  # the Jacobian's rows and columns, the shocks, and those of `observed`


class Slopes(NamedTuple):
    """The tape takes the given parameters, the unknowns and the weights at `places`. It gives a row
    of derivatives for the weighted sum and for each residual: in some parameters, then unknowns."""

    tape: Tape
    places: np.ndarray
    n_given: int
    n_unknowns: int


@compiled
def steady_state_at(tapes: SteadyState, given: np.ndarray) -> tuple[int, np.ndarray, np.ndarray]:
    """A fault, the variables' values, and the parameters followed by the unknowns.

    The fault is 0, or -1 if Newton's method failed, or 1 plus the position of a variable that is
    not finite or has no logarithm.
    """
    found, unknowns = find_unknowns(tapes.residuals, given, play(tapes.guesses, given))
    results, n = play(tapes.values, joined(given, unknowns)), len(tapes.in_logs)
    fault = 0 if found else -1
    for i in range(n):
        if not fault and (not np.isfinite(results[i]) or (results[i] <= 0 and tapes.in_logs[i])):
            fault = i + 1
    return fault, results[:n], results[n:]


@compiled
def derivatives_at(tapes: Derivatives, values: np.ndarray, parameters: np.ndarray) -> tuple:
    """Whether they are all finite, and the last five fields of a `Linearization`."""
    n, n_columns, n_s, p, n_measured = tapes.sizes
    a = n * n_columns
    b = a + n_s * n_s
    c = b + p * n_measured
    flat, entries = np.zeros(c + p + n), play(tapes.tape, joined(values, parameters))
    finite = True
    for i in range(len(entries)):
        flat[tapes.places[i]] = entries[i]
        finite &= np.isfinite(entries[i])
    jacobian, persistence = flat[:a].reshape(n, n_columns), flat[a:b].reshape(n_s, n_s)
    observed = flat[b:c].reshape(p, n_measured)
    return finite, flat[c + p :], jacobian, persistence, flat[c : c + p], observed


@compiled
def parameter_slopes(slopes_of: Slopes, parameters: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A function's derivatives in the parameters, given those in the linearised equations.

    The unknowns move so that their residuals stay zero. NaN where there is no derivative.
    """
    tape, places, n_given, count = slopes_of
    inputs = np.empty(n_given + count + len(places))
    for i in range(n_given + count):
        inputs[i] = parameters[i if i < n_given else len(parameters) - n_given - count + i]
    for i in range(len(places)):
        inputs[n_given + count + i] = weights[places[i]]
    rows = play(tape, inputs).reshape(count + 1, len(tape.outputs) // (count + 1))
    k = rows.shape[1] - count
    slopes, responses = np.empty(k), rows[1:, :k].copy()
    solved = solve_in_any_units(rows[1:, k:].copy(), responses)
    for j in range(k):
        slopes[j] = rows[0, j] if solved else np.nan
        for i in range(count):
            slopes[j] -= rows[0, k + i] * responses[i, j]
    return slopes
