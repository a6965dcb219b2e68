"""Arithmetic as data: a list of operations that one kernel runs, so that no model is compiled."""

import math
from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled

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
