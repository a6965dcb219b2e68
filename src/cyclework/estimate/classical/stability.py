"""A bound on a matrix's roots, in a smooth form.

The spectral radius has kinks where roots repeat, and a likelihood that wants persistence drives
its roots together at the bound, so optimisers stall there. Instead, z = (1 + w) / (1 − w) maps
the unit disc to the left half-plane, and by Routh's test a polynomial in w has no root right of
that exactly when it is `routh_polynomial(u)` for some u ≥ 0. Functions work on stacks.
"""

from functools import cache
from math import comb

import numpy as np

from cyclework.estimate.classical.maximum_likelihood import Array


def spectral_radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def half_plane_polynomial(matrices: Array) -> Array:
    """The characteristic polynomials in w, from the highest power down, without the leading 1."""
    count, size, _ = matrices.shape
    identity = np.eye(size)
    # Faddeev and LeVerrier's recursion in z − 1, which keeps its digits for roots near one.
    shifted = product = matrices - identity
    coefficients = np.ones((count, size + 1))
    for k in range(1, size + 1):
        coefficients[:, k] = np.einsum("ijj->i", product) / -k
        if k < size:
            product = shifted @ (product + coefficients[:, k, None, None] * identity)
    in_w = coefficients @ _to_half_plane(size)
    return in_w[:, 1:] / in_w[:, :1]


def routh_polynomial(u: Array) -> Array:
    """The last of p_0 = 1, p_1 = w + u_1, p_k = w p_(k−1) + u_k p_(k−2), without its leading 1."""
    count, size = u.shape
    p = np.zeros((size + 1, count, size + 1))
    p[:, :, 0], p[1, :, 1] = 1, u[:, 0]
    for k in range(2, size + 1):
        p[k] = p[k - 1]
        p[k, :, 2:] += u[:, k - 1, None] * p[k - 2, :, :-2]
    return p[size, :, 1:]


def routh_parameters(matrix: Array) -> Array:
    """The u of one matrix whose roots lie strictly inside the unit circle, by Routh's array."""
    coefficients = np.r_[1.0, half_plane_polynomial(matrix[None])[0]]
    size = len(matrix)
    rows = np.zeros((size + 1, size + 1))
    for first in (0, 1):
        rows[first, : len(coefficients[first::2])] = coefficients[first::2]
    for k in range(2, size + 1):
        rows[k, :-1] = rows[k - 2, 1:] - rows[k - 2, 0] / rows[k - 1, 0] * rows[k - 1, 1:]
    return rows[1:, 0] / np.r_[1.0, rows[:-2, 0]]


@cache
def _to_half_plane(size: int) -> Array:
    """Row k holds (z − 1)^(size − k) (1 − w)^size = (2w)^(size − k) (1 − w)^k."""
    powers = range(size + 1)
    return np.array(
        [[2.0 ** (size - k) * comb(k, j) * (-1.0) ** (k - j) for j in powers] for k in powers]
    )
