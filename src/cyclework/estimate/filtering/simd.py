"""Matrix arithmetic on eight adjacent entries at a time, for the filter's recursions.

With a few dozen states a call to BLAS costs more than its arithmetic, and numba's loops are too
short to be vectorised. LLVM maps these operations to whatever registers the processor has.
Every matrix here must come from `padded`, since whole groups of rows and columns are touched.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, register_model

from cyclework.compiled import compiled, compiled_inside, instruction

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


_LANES = _Lanes()
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    matrix = context.make_array(kind)(context, builder, arguments[0])
    entry = cgutils.get_item_pointer(context, builder, kind, matrix, arguments[1:3])
    return builder.bitcast(entry, _VECTOR.as_pointer())


@instruction
def load(_context: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column : column + LANES]"""

    def generate(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_address(context, builder, *call), align=8)

    return _LANES(matrix, types.intp, types.intp), generate


@instruction
def store(_context: Any, matrix: Any, row: Any, column: Any, lanes: Any) -> Any:
    """matrix[row, column : column + LANES] = lanes"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[3], _address(context, builder, signature, arguments), align=8)

    return types.void(matrix, types.intp, types.intp, _LANES), generate


@instruction
def plus(_context: Any, start: Any, weight: Any, lanes: Any) -> Any:
    """start + weight * lanes"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start, weight, lanes = arguments
        first = builder.insert_element(_VECTOR(None), weight, ir.IntType(32)(0))
        weights = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
        term = builder.fmul(weights, lanes, flags=["contract"])
        return builder.fadd(start, term, flags=["contract"])

    return _LANES(_LANES, types.float64, _LANES), generate


@instruction
def zero(_context: Any) -> Any:
    return _LANES(), lambda *_: _VECTOR(None)


@compiled
def padded(rows: int, columns: int) -> np.ndarray:
    """Zeros, with room for whole groups of four rows and of `LANES` columns."""
    matrix = unfilled(rows, columns)
    for i in range(len(matrix)):
        for j in range(0, matrix.shape[1], LANES):
            store(matrix, i, j, zero())
    return matrix


@compiled
def unfilled(rows: int, columns: int) -> np.ndarray:
    """As `padded`, holding whatever the memory held."""
    height, width = -(-rows // 4) * 4, -(-columns // LANES) * LANES
    room = np.empty(height * width + LANES)
    first = -(np.int64(room.ctypes.data) // 8) % LANES  # so that no group straddles cache lines
    return room[first : first + height * width].reshape(height, width)


@compiled
def add_product(
    out: np.ndarray, start: np.ndarray, a: np.ndarray, b: np.ndarray, inner: int, lower: bool
) -> None:
    """out = start + a[:, :inner] @ b[:inner]; if `lower`, only as far as the diagonal."""
    for i in range(0, len(out), 4):
        j, end = 0, i + 4 if lower else out.shape[1]
        while j + LANES < end:  # two groups at once keep the processor's multipliers busy
            left, right = _four_rows(start, i, j), _four_rows(start, i, j + LANES)
            for k in range(inner):
                weights = a[i, k], a[i + 1, k], a[i + 2, k], a[i + 3, k]
                left = _four_sums(left, weights, load(b, k, j))
                right = _four_sums(right, weights, load(b, k, j + LANES))
            _store_four(out, i, j, left)
            _store_four(out, i, j + LANES, right)
            j += 2 * LANES
        if j < end:
            left = _four_rows(start, i, j)
            for k in range(inner):
                weights = a[i, k], a[i + 1, k], a[i + 2, k], a[i + 3, k]
                left = _four_sums(left, weights, load(b, k, j))
            _store_four(out, i, j, left)


@compiled_inside
def _four_rows(matrix: np.ndarray, i: int, j: int) -> tuple:
    upper = load(matrix, i, j), load(matrix, i + 1, j)
    return upper[0], upper[1], load(matrix, i + 2, j), load(matrix, i + 3, j)


@compiled_inside
def _four_sums(sums: tuple, weights: tuple, lanes: Any) -> tuple:
    upper = plus(sums[0], weights[0], lanes), plus(sums[1], weights[1], lanes)
    return upper[0], upper[1], plus(sums[2], weights[2], lanes), plus(sums[3], weights[3], lanes)


@compiled_inside
def _store_four(matrix: np.ndarray, i: int, j: int, sums: tuple) -> None:
    store(matrix, i, j, sums[0])
    store(matrix, i + 1, j, sums[1])
    store(matrix, i + 2, j, sums[2])
    store(matrix, i + 3, j, sums[3])
