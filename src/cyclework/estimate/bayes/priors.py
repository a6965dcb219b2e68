"""Independent priors, and the map to free coordinates in which every real vector is allowed."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from cyclework.compiled import compiled
from cyclework.estimate.bayes.families import (
    BETA,
    GAMMA,
    INVERSE_GAMMA,
    INVERSE_GAMMA_1,
    LOGNORMAL,
    NORMAL,
    distribution,
    kept_mass,
    shape,
)
from cyclework.estimate.bayes.settings import Prior

_QUANTILES = (np.arange(4000) + 0.5) / 4000


class Priors:
    """Bounded parameters are freed by a logit, one-sided ones by a logarithm."""

    def __init__(self, priors: Mapping[str, Prior]) -> None:
        self.names, self._priors = tuple(priors), list(priors.values())
        rows = [(*shape(x), *x.support, *x.bounds, np.log(kept_mass(x))) for x in self._priors]
        self._table = np.array(rows).reshape(-1, 9)
        self._lower, self._upper = self._table[:, 6:8].T
        self._sides = np.isfinite(self._table[:, 6:8]).sum(axis=1)

    @property
    def with_poles(self) -> np.ndarray:
        """Which priors have an infinite density at an end of their family."""
        kind, a, b = self._table[:, :3].T
        return ((kind == GAMMA) & (a < 1)) | ((kind == BETA) & (np.minimum(a, b) < 1))

    def evaluate(self, free: np.ndarray) -> tuple[np.ndarray, np.ndarray, float, np.ndarray]:
        """The parameters, their slopes in `free`, and its log density with the gradient."""
        return _evaluate(self._table, np.ascontiguousarray(free, dtype=float))

    def values(self, free: np.ndarray) -> np.ndarray:
        return self.evaluate(free)[0]

    def free(self, values: np.ndarray) -> np.ndarray:
        """The inverse of `values`, along the last axis."""
        with np.errstate(all="ignore"):
            above = np.where(np.isfinite(self._lower), np.log(values - self._lower), 0.0)
            below = np.where(np.isfinite(self._upper), np.log(self._upper - values), 0.0)
        return np.where(self._sides == 0, values, above - below)

    def log_slope_gradient(self, free: np.ndarray) -> np.ndarray:
        """The gradient of the log Jacobian of `values`."""
        one_sided = np.where(np.isfinite(self._lower), self._sides, -self._sides)
        return np.where(self._sides == 2, 1 - 2 * special.expit(free), one_sided)

    def free_moments(self) -> tuple[np.ndarray, np.ndarray]:
        """The prior mean and standard deviation of each free coordinate."""
        moments = []
        for prior, (kind, a, b) in zip(self._priors, self._table[:, :3], strict=True):
            if prior.bounds != prior.support:
                free = Priors({"": prior}).free(distribution(prior).ppf(_QUANTILES)[:, None])
                free = free[np.isfinite(free)]
                moments.append((free.mean(), free.var()))
            elif kind in (NORMAL, LOGNORMAL):
                moments.append((a, b**2))
            elif kind == BETA:
                moments.append(
                    (special.psi(a) - special.psi(b), special.polygamma(1, [a, b]).sum())
                )
            else:
                sign, power = (1 if kind == GAMMA else -1), (2 if kind == INVERSE_GAMMA_1 else 1)
                centre = np.log(b) + sign * special.psi(a)
                moments.append((centre / power, special.polygamma(1, a) / power**2))
        mean, variance = np.array(moments, dtype=float).T
        return mean, np.sqrt(variance)


@compiled
def _evaluate(table: np.ndarray, free: np.ndarray) -> tuple:
    """A row of `table` is a prior's `shape`, support, bounds and log mass within those."""
    values, slopes, gradient = np.empty(len(free)), np.empty(len(free)), np.empty(len(free))
    total = 0.0
    for i, z in enumerate(free):
        kind, a, b, lower, upper = table[i, 0], table[i, 1], table[i, 2], table[i, 4], table[i, 5]
        low, high = table[i, 6], table[i, 7]
        values[i], slopes[i], bend = _bounded(z, low, high)
        if low == lower and high == upper:
            density, gradient[i] = _density(kind, a, b, z)
        else:  # truncated: by way of the family's own free coordinate
            own = values[i] if kind == NORMAL else np.log(values[i] - lower)
            own -= np.log(upper - values[i]) if kind == BETA else 0.0
            _, own_slope, own_bend = _bounded(own, lower, upper)
            density, pull = _density(kind, a, b, own)
            density += np.log(slopes[i] / own_slope) - table[i, 8]
            gradient[i] = (pull - own_bend) * slopes[i] / own_slope + bend
        total += density + table[i, 3]
    return values, slopes, total, gradient


@compiled
def _bounded(z: float, lower: float, upper: float) -> tuple[float, float, float]:
    """The value at a free coordinate, its slope, and the slope of that slope's logarithm."""
    if np.isfinite(lower) and np.isfinite(upper):
        share, rest = 1 / (1 + np.exp(-z)), 1 / (1 + np.exp(z))
        return lower + (upper - lower) * share, (upper - lower) * share * rest, rest - share
    if np.isfinite(lower):
        return lower + np.exp(z), np.exp(z), 1.0
    if np.isfinite(upper):
        return upper - np.exp(-z), np.exp(-z), -1.0
    return z, 1.0, 0.0


@compiled
def _density(kind: float, a: float, b: float, z: float) -> tuple[float, float]:
    """The log density of a family's free coordinate, without its constant, and its slope."""
    if kind <= LOGNORMAL:
        return -0.5 * ((z - a) / b) ** 2, (a - z) / b**2
    if kind == GAMMA:
        return a * z - np.exp(z) / b, a - np.exp(z) / b
    if kind == INVERSE_GAMMA:
        return -a * z - b * np.exp(-z), b * np.exp(-z) - a
    if kind == INVERSE_GAMMA_1:
        return -2 * a * z - b * np.exp(-2 * z), 2 * (b * np.exp(-2 * z) - a)
    share, rest = 1 / (1 + np.exp(-z)), 1 / (1 + np.exp(z))
    return a * np.log(share) + b * np.log(rest), a * rest - b * share
