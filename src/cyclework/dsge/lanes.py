"""Matrix arithmetic on eight adjacent entries at a time, for the filter's recursions.

With a few dozen states a call to BLAS costs more than its arithmetic, and numba's loops are too
short to be vectorised. LLVM maps these operations to whatever registers the processor has.
Every matrix here must come from `padded`, since whole groups of rows and columns are touched.
"""

from itertools import repeat
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, register_model

from cyclework.compiled import compiled, compiled_inside
from cyclework.compiling.python_forms import c_function, has_python_form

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


def _load(_context: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column : column + LANES]"""

    def generate(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_address(context, builder, *call), align=8)

    return _LANES(matrix, types.intp, types.intp), generate


def _store(_context: Any, matrix: Any, row: Any, column: Any, lanes: Any) -> Any:
    """matrix[row, column : column + LANES] = lanes"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[3], _address(context, builder, signature, arguments), align=8)

    return types.void(matrix, types.intp, types.intp, _LANES), generate


def _plus(_context: Any, start: Any, weight: Any, lanes: Any) -> Any:
    """start + weight * lanes"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start, weight, lanes = arguments
        first = builder.insert_element(_VECTOR(None), weight, ir.IntType(32)(0))
        weights = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
        term = builder.fmul(weights, lanes, flags=["contract"])
        return builder.fadd(start, term, flags=["contract"])

    return _LANES(_LANES, types.float64, _LANES), generate


def _zero(_context: Any) -> Any:
    return _LANES(), lambda *_: _VECTOR(None)


# For Python, lanes are a list.
def _load_list(matrix: np.ndarray, row: int, column: int) -> list[float]:
    lanes = matrix[row, column : column + LANES].tolist()
    if len(lanes) < LANES:
        raise IndexError("The lanes end outside the matrix.")
    return lanes


def _store_list(matrix: np.ndarray, row: int, column: int, lanes: list[float]) -> None:
    matrix[row, column : column + LANES] = lanes


def _plus_list(start: list[float], weight: float, lanes: list[float]) -> list[float]:
    return list(map(_multiply_add, repeat(float(weight)), lanes, start))


# A processor that can, rounds a product and a sum only once.
_TRIPLE, _, _FEATURES = cpu_target.target_context.codegen().magic_tuple()
_FUSES = "+fma" in _FEATURES or not _TRIPLE.startswith("x86")
_multiply_add = c_function("fma", 3) if _FUSES else lambda a, b, c: a * b + c

zero = has_python_form(intrinsic(_zero), lambda: [0.0] * LANES)
load = has_python_form(intrinsic(_load), _load_list)
store = has_python_form(intrinsic(_store), _store_list)
plus = has_python_form(intrinsic(_plus), _plus_list)


@compiled
def padded(rows: int, columns: int) -> np.ndarray:
    """Zeros, with room for whole groups of four rows and of `LANES` columns."""
    height, width = -(-rows // 4) * 4, -(-columns // LANES) * LANES
    room = np.zeros(height * width + LANES)
    first = -(np.int64(room.ctypes.data) // 8) % LANES  # so that no group straddles cache lines
    return room[first : first + height * width].reshape(height, width)


@compiled_inside
def add_product(
    out: np.ndarray, start: np.ndarray, a: np.ndarray, b: np.ndarray, inner: int, lower: bool
) -> None:
    """out = start + a[:, :inner] @ b[:inner]; if `lower`, only as far as the diagonal."""
    for j in range(0, out.shape[1], LANES):
        for i in range(j if lower else 0, len(out), 4):
            sum0, sum1 = load(start, i, j), load(start, i + 1, j)
            sum2, sum3 = load(start, i + 2, j), load(start, i + 3, j)
            for k in range(inner):
                lanes = load(b, k, j)
                sum0, sum1 = plus(sum0, a[i, k], lanes), plus(sum1, a[i + 1, k], lanes)
                sum2, sum3 = plus(sum2, a[i + 2, k], lanes), plus(sum3, a[i + 3, k], lanes)
            store(out, i, j, sum0)
            store(out, i + 1, j, sum1)
            store(out, i + 2, j, sum2)
            store(out, i + 3, j, sum3)
