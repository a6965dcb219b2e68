"""The kernels that run any model's tapes."""

from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.newton import find_unknowns
from cyclework.dsge.tape import Tape, joined, play
from cyclework.dsge.units import solve_in_any_units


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
