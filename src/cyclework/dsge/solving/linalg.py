"""Compiled dense linear algebra on C-ordered arrays, by scipy's BLAS and LAPACK.

numba offers no QZ, and its own wrappers allocate and check more than a 5 x 5 problem costs.
Failures are returned, not raised: an estimator meets them at many trial points.
"""

from typing import Any

import llvmlite.binding
import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import get_cython_function_address

from cyclework.compiled import compiled, instruction


def _routine(library: str, name: str, arguments: int) -> Any:
    """A Fortran routine, bound by name so that code which calls it can be cached."""
    address = get_cython_function_address(f"scipy.linalg.cython_{library}", name)
    llvmlite.binding.add_symbol(f"cyclework_{name}", address)
    return types.ExternalFunction(f"cyclework_{name}", types.void(*[types.voidptr] * arguments))


_dgemm = _routine("blas", "dgemm", 13)
_dtrsm = _routine("blas", "dtrsm", 11)
_dgetrf = _routine("lapack", "dgetrf", 6)
_dgges = _routine("lapack", "dgges", 21)
_dtgsen = _routine("lapack", "dtgsen", 25)

_N, _T, _V, _R, _L, _U = b"NTVRLU"
_EPSILON = float(np.finfo(float).eps)
_ROOT_ERROR = 1e-11  # the most that rounding does to the polynomial of a cluster of roots
_SCATTER = 0.02  # which takes the copies of a sixfold root this far


@instruction
def _ref(_context: Any, value: Any) -> Any:
    """A pointer to a copy of a scalar on the stack: Fortran takes everything by reference."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, arguments[0]), cgutils.voidptr_t)

    return types.voidptr(value), generate


# fmt: off
@compiled
def multiply(
    out: np.ndarray, a: np.ndarray, flip_a: bool, b: np.ndarray, flip_b: bool,
    weight: float, kept: float,
) -> None:
    """out = weight * a @ b + kept * out, with a or b transposed on request."""
    rows, columns = out.shape
    inner = a.shape[0] if flip_a else a.shape[1]
    # Fortran sees each array transposed, so the factors change places.
    _dgemm(
        _ref(np.uint8(_T if flip_b else _N)), _ref(np.uint8(_T if flip_a else _N)),
        _ref(np.int32(columns)), _ref(np.int32(rows)), _ref(np.int32(inner)), _ref(weight),
        b.ctypes, _ref(np.int32(max(1, b.shape[1]))), a.ctypes, _ref(np.int32(max(1, a.shape[1]))),
        _ref(kept), out.ctypes, _ref(np.int32(max(1, columns))),
    )


@compiled
def _divide_right(factor: np.ndarray, triangle: int, diagonal: int, b: np.ndarray) -> None:
    """In Fortran's view, b = b @ inverse(one triangle of factor)."""
    rows, columns = b.shape
    _dtrsm(
        _ref(np.uint8(_R)), _ref(np.uint8(triangle)), _ref(np.uint8(_N)), _ref(np.uint8(diagonal)),
        _ref(np.int32(columns)), _ref(np.int32(rows)), _ref(1.0),
        factor.ctypes, _ref(np.int32(max(1, rows))), b.ctypes, _ref(np.int32(max(1, columns))),
    )


@compiled
def solve_in_place(a: np.ndarray, b: np.ndarray) -> bool:
    """Overwrite b with the solution of a @ x = b, spoiling a. False if a is singular."""
    n = len(a)
    if n == 0:
        return True
    pivots = np.empty(n, np.int32)
    size = np.int32(n)
    _dgetrf(_ref(size), _ref(size), a.ctypes, _ref(size), pivots.ctypes, _ref(np.int32(0)))
    smallest, largest = np.inf, 0.0
    for i in range(n):
        if not np.isfinite(a[i, i]):
            return False
        smallest, largest = min(smallest, abs(a[i, i])), max(largest, abs(a[i, i]))
    if not smallest > 100 * _EPSILON * largest:
        return False
    # LAPACK has factored the transpose: a' = P L U, so x' = b' U^-1 L^-1 P'.
    _divide_right(a, _U, _N, b)
    _divide_right(a, _L, _U, b)
    for i in range(n - 1, -1, -1):
        for j in range(b.shape[1]):
            b[i, j], b[pivots[i] - 1, j] = b[pivots[i] - 1, j], b[i, j]
    return True


@compiled
def stable_subspace(e_t: np.ndarray, d_t: np.ndarray, bound: float) -> tuple[int, np.ndarray]:
    """QZ of D z' = E z, given as transposes and spoilt.

    Returns the number of roots of modulus under `bound`, and a matrix whose first rows span
    their subspace. The number is -1 if the pencil is singular or LAPACK fails.
    """
    n = len(e_t)
    basis = np.empty((n, n))
    if n == 0:
        return 0, basis
    real, imaginary, scale = np.empty(n), np.empty(n), np.empty(n)
    work, flags, info = np.empty(40 * n + 16), np.zeros(n, np.int32), np.zeros(1, np.int32)
    size, room, zero, one = np.int32(n), np.int32(len(work)), np.int32(0), np.int32(1)
    _dgges(
        _ref(np.uint8(_N)), _ref(np.uint8(_V)), _ref(np.uint8(_N)), _ref(0), _ref(size),
        e_t.ctypes, _ref(size), d_t.ctypes, _ref(size), _ref(zero),
        real.ctypes, imaginary.ctypes, scale.ctypes, _ref(0.0), _ref(one), basis.ctypes, _ref(size),
        work.ctypes, _ref(room), flags.ctypes, info.ctypes,
    )
    if info[0] != 0:
        return -1, basis
    stable, roots = 0, np.empty(n, np.complex128)
    for i in range(n):
        roots[i] = complex(real[i] / scale[i], imaginary[i] / scale[i])
    for i in range(n):
        modulus = np.hypot(real[i], imaginary[i])
        if modulus < 1e-11 and abs(scale[i]) < 1e-11:
            return -1, basis
        flags[i] = modulus < bound * abs(scale[i]) or abs(gathered(roots, i)) < bound
        stable += flags[i]
    _dtgsen(
        _ref(zero), _ref(zero), _ref(one), flags.ctypes, _ref(size),
        e_t.ctypes, _ref(size), d_t.ctypes, _ref(size),
        real.ctypes, imaginary.ctypes, scale.ctypes, _ref(0.0), _ref(one), basis.ctypes, _ref(size),
        _ref(zero), _ref(0.0), _ref(0.0), _ref(np.complex128(0)),
        work.ctypes, _ref(room), _ref(zero), _ref(one), info.ctypes,
    )
    return (stable if info[0] == 0 else -1), basis
# fmt: on


@compiled
def gathered(roots: np.ndarray, i: int) -> complex:
    """Root i or, if it is a copy of a repeated root near the unit circle, that root.

    Rounding scatters k copies evenly on a circle, whose radius is the k-th root of the error. Their
    mean stays in place, and their squared distances from it cancel, as those of distinct roots
    do not.
    """
    root = roots[i]
    if not abs(abs(root) - 1) < _SCATTER:
        return root
    gaps = np.empty(len(roots))
    for j in range(len(roots)):
        gaps[j] = abs(roots[j] - root)
    total, squares, shift = 0j, 0j, 0j
    for copies in range(1, len(roots) + 1):
        nearest, reach = -1, 2 * _SCATTER
        for j in range(len(roots)):
            if gaps[j] < reach:
                nearest, reach = j, gaps[j]
        if nearest < 0:
            break
        gap, gaps[nearest] = roots[nearest] - root, np.inf
        total, squares = total + gap, squares + gap * gap
        if max((reach / 2) ** copies, abs(squares - total * total / copies) / 2) < _ROOT_ERROR:
            shift = total / copies
    return root + shift


@compiled
def cholesky_in_place(a: np.ndarray) -> bool:
    """Overwrite a's lower triangle with its factor. False unless a is safely positive definite."""
    for i in range(len(a)):
        for j in range(i + 1):
            rest = a[i, j]
            for k in range(j):
                rest -= a[i, k] * a[j, k]
            if j < i:
                a[i, j] = rest / a[j, j]
            elif rest > 1e-13 * a[i, i] and rest > 0:
                a[i, i] = np.sqrt(rest)
            else:
                return False
    return True


@compiled
def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    out = np.empty((a.shape[0], b.shape[1]))
    multiply(out, a, False, b, False, 1.0, 0.0)
    return out


# numba writes out a new nest of loops for each copy of a view. These two are compiled once.
@compiled
def columns_of(a: np.ndarray, first: int, count: int) -> np.ndarray:
    """A copy of a[:, first : first + count]."""
    out = np.empty((len(a), count))
    for i in range(len(a)):
        for j in range(count):
            out[i, j] = a[i, first + j]
    return out


@compiled
def transposed(a: np.ndarray) -> np.ndarray:
    """A copy of a.T."""
    out = np.empty((a.shape[1], len(a)))
    for i in range(len(out)):
        for j in range(len(a)):
            out[i, j] = a[j, i]
    return out


@compiled
def sandwich(a: np.ndarray, x: np.ndarray) -> np.ndarray:
    """a @ x @ a'"""
    out = np.empty((len(a), len(a)))
    multiply(out, product(a, x), False, a, True, 1.0, 0.0)
    return out


@compiled
def largest(a: np.ndarray) -> float:
    """The largest absolute entry of a matrix; infinite if any entry is NaN."""
    most = 0.0
    for i in range(a.shape[0]):
        for j in range(a.shape[1]):
            if not abs(a[i, j]) <= most:
                most = np.inf if np.isnan(a[i, j]) else abs(a[i, j])
    return most


def for_kernels(values: np.ndarray) -> np.ndarray:
    """One memory layout and no read-only views, so that each kernel is compiled once."""
    array = np.ascontiguousarray(values, np.float64)
    return array if array.flags.writeable else array.copy()


@compiled
def sum_stein(a: np.ndarray, x: np.ndarray, b: np.ndarray) -> bool:
    """Overwrite x with x + a x b + a² x b² + ..., by doubling. False if the sum diverges."""
    a, a_next, b, b_next = a.copy(), a.copy(), b.copy(), b.copy()
    half = np.empty_like(x)
    for doublings in range(36):
        size_a, size_b = largest(a), largest(b)
        # The first terms always count: a small entry may be that of a series in small units.
        if size_a * size_b * x.size <= (_EPSILON if doublings >= 2 else 1e-100):
            return True
        if not np.isfinite(size_a * size_b):
            return False
        multiply(half, a, False, x, False, 1.0, 0.0)
        multiply(x, half, False, b, False, 1.0, 1.0)
        # Only the product of the powers matters; rescaling keeps an explosive b from overflowing.
        multiply(a_next, a, False, a, False, size_b / size_a, 0.0)
        multiply(b_next, b, False, b, False, size_a / size_b, 0.0)
        a, a_next, b, b_next = a_next, a, b_next, b
    return False
