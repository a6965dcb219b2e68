"""The likelihood of a VAR(1) in series that depend on parameters, with a penalty on large roots.

    w_t = P w_(t−1) + e_t,    objective = −log likelihood + ½ penalty max(radius(P) − max_root, 0)²

The likelihood leaves out the 2π constant, and the covariance of e is concentrated out. The kink
of the radius is removed by a further parameter r, which bears the penalty and bounds P's roots
through the parameters u ≥ 0 of Routh's test.

The spectral radius has kinks where roots repeat, and a likelihood that wants persistence drives
its roots together at the bound, so optimisers stall there. Instead, z = (1 + w) / (1 − w) maps
the unit disc to the left half-plane, and by Routh's test a polynomial in w has no root right of
that exactly when it is `routh_polynomial(u)` for some u ≥ 0. Functions work on stacks.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from math import comb

import numpy as np

from cyclework.estimate.classical.maximum_likelihood import Array

_STEP = 1e-7
_ROOM = 1e-3  # between the largest root of a start and its bound


class BoundedVar:
    """A `maximum_likelihood.Objective`. A point is (outer parameters, P by rows, r, u).

    `measure` turns the entries of a point listed in `depends_on` into w, a row a period, or into
    NaNs. It scales w so that the data's derivative with respect to w has a determinant of one.
    P and the covariance are zero outside the diagonal `blocks`. `counted` picks the forecast
    errors that enter the likelihood; leaving one out is like giving its period a dummy.
    """

    def __init__(
        self,
        measure: Callable[[Array], Array],
        depends_on: Sequence[int],
        blocks: Sequence[slice],
        max_root: float,
        penalty: float,
        counted: np.ndarray | slice = slice(None),
    ) -> None:
        # A point's value, gradient and information share their w.
        self._series = lru_cache(maxsize=32)(lambda key: measure(np.frombuffer(key).copy()))
        self.depends_on, self.counted = list(depends_on), counted
        self.blocks, self.max_root, self.penalty = blocks, max_root, penalty
        self.free = np.zeros((blocks[-1].stop,) * 2, dtype=bool)
        for block in blocks:
            self.free[block, block] = True
        self.nonnegative = slice(-len(self.free), None)
        self._r = -len(self.free) - 1
        self._entries = slice(self._r - int(self.free.sum()), self._r)

    def point(self, outer: Array, P: Array) -> Array:
        """A point that meets the constraints."""
        r = max(self.max_root, spectral_radius(P) + _ROOM)
        u = [routh_parameters(P[block, block] / r) for block in self.blocks]
        return np.concatenate([outer, P[self.free], [r], *u])

    def transitions(self, points: Array) -> Array:
        """P at each point."""
        P = np.zeros((len(points), *self.free.shape))
        P[:, self.free] = points[:, self._entries]
        return P

    def objective(self, points: Array) -> Array:
        errors = self._errors(points)
        periods, size = errors.shape[1:]
        with np.errstate(invalid="ignore"):
            _, log_det = np.linalg.slogdet(self.covariance(errors))
        return 0.5 * (
            periods * (log_det + size) + self.penalty * (points[:, self._r] - self.max_root) ** 2
        )

    def gradient(self, point: Array) -> Array:
        """Exact given w, whose own slopes are forward differences."""
        outer, P = point[self.depends_on], self.transitions(point[None])[0]
        w = self._series(outer.tobytes())
        errors = (w[1:] - w[:-1] @ P.T)[self.counted]
        # The objective's derivatives: in the errors, and through them in w and in P.
        in_errors, in_w, gradient = np.zeros_like(w[1:]), np.zeros_like(w), np.zeros(len(point))
        try:
            in_errors[self.counted] = errors @ np.linalg.inv(self.covariance(errors))
        except np.linalg.LinAlgError:
            return gradient + np.nan
        in_w[1:] = in_errors
        in_w[:-1] -= in_errors @ P
        gradient[self._entries] = -(in_errors.T @ w[:-1])[self.free]
        gradient[self._r] = self.penalty * (point[self._r] - self.max_root)
        for entry, moved in zip(self.depends_on, outer + _STEP * np.eye(len(outer)), strict=True):
            gradient[entry] += np.vdot(in_w, self._series(moved.tobytes()) - w) / _STEP
        return gradient

    def constraints(self, points: Array) -> Array:
        P = self.transitions(points) / points[:, self._r, None, None]
        u = points[:, self.nonnegative]
        gaps = [half_plane_polynomial(P[:, b, b]) - routh_polynomial(u[:, b]) for b in self.blocks]
        return np.concatenate(gaps, axis=1)

    def information(self, point: Array) -> Array:
        """Gauss-Newton's approximation."""
        errors = self._errors(np.vstack([point, point + _STEP * np.eye(len(point))]))
        slopes = (errors[1:] - errors[0]) / _STEP
        weighted = slopes @ np.linalg.pinv(self.covariance(errors[0]))
        information = np.tensordot(weighted, slopes, axes=([1, 2], [1, 2]))
        information[self._r, self._r] += self.penalty
        return information

    def covariance(self, errors: Array) -> Array:
        """The covariance that maximises the likelihood of these errors (or of a stack of them)."""
        return errors.swapaxes(-1, -2) @ errors / errors.shape[-2] * self.free

    def _errors(self, points: Array) -> Array:
        series = np.array([self._series(key.tobytes()) for key in points[:, self.depends_on]])
        errors = series[:, 1:] - series[:, :-1] @ self.transitions(points).swapaxes(1, 2)
        return errors[:, self.counted]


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
