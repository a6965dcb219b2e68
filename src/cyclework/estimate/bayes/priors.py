"""Independent priors, and the map to free coordinates in which every real vector is allowed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from cyclework.compiled import compiled
from cyclework.estimate.bayes.settings import Prior

_NORMAL, _LOGNORMAL, _GAMMA, _INVERSE_GAMMA, _BETA = range(5)


class Priors:
    """Bounded parameters are freed by a logit, one-sided ones by a logarithm."""

    def __init__(self, priors: Mapping[str, Prior]) -> None:
        self.names = tuple(priors)
        self._table = np.array([(*_shape(prior), *prior.bounds) for prior in priors.values()])

    def evaluate(self, free: np.ndarray) -> tuple[np.ndarray, np.ndarray, float, np.ndarray]:
        """The parameters, their slopes in `free`, and its log density with the gradient."""
        return _evaluate(self._table, np.ascontiguousarray(free, dtype=float))

    def values(self, free: np.ndarray) -> np.ndarray:
        return self.evaluate(free)[0]

    def free(self, values: np.ndarray) -> np.ndarray:
        """The inverse of `values`, along the last axis."""
        kind, lower, upper = self._table[:, [0, 4, 5]].T
        with np.errstate(all="ignore"):
            one_sided = np.log(values - lower)
            bounded = one_sided - np.log(upper - values)
        return np.where(kind == _NORMAL, values, np.where(kind == _BETA, bounded, one_sided))

    def log_slope_gradient(self, free: np.ndarray) -> np.ndarray:
        """The gradient of the log Jacobian of `values`."""
        kind = self._table[:, 0]
        return np.where(kind == _BETA, 1 - 2 * special.expit(free), kind != _NORMAL)

    def free_moments(self) -> tuple[np.ndarray, np.ndarray]:
        """The prior mean and standard deviation of each free coordinate."""
        moments = []
        for kind, a, b in self._table[:, :3]:
            if kind in (_NORMAL, _LOGNORMAL):
                moments.append((a, b**2))
            elif kind == _BETA:
                moments.append(
                    (special.psi(a) - special.psi(b), special.polygamma(1, [a, b]).sum())
                )
            else:
                sign = 1 if kind == _GAMMA else -1
                moments.append((np.log(b) + sign * special.psi(a), special.polygamma(1, a)))
        mean, variance = np.array(moments, dtype=float).T
        return mean, np.sqrt(variance)


def distribution(prior: Prior) -> Any:
    """The prior as a frozen scipy distribution."""
    from scipy import stats  # slow to import, and sampling does without it

    (kind, a, b, _), (lower, upper) = _shape(prior), prior.bounds
    if kind == _NORMAL:
        return stats.norm(a, b)
    if kind == _LOGNORMAL:
        return stats.lognorm(b, lower, np.exp(a))
    if kind == _BETA:
        return stats.beta(a, b, lower, upper - lower)
    return (stats.gamma if kind == _GAMMA else stats.invgamma)(a, lower, b)


def _shape(prior: Prior) -> tuple[int, float, float, float]:
    """The family, its two parameters, and the log of its normalising constant."""
    lower, upper = prior.bounds
    if prior.mean is None or prior.sd is None:
        return _BETA, 1.0, 1.0, 0.0
    if prior.distribution == "normal":
        return _NORMAL, prior.mean, prior.sd, -np.log(2 * np.pi * prior.sd**2) / 2
    mean = prior.mean - lower
    precision = (mean / prior.sd) ** 2
    if prior.distribution == "lognormal":
        variance = np.log1p(1 / precision)
        centre = np.log(mean) - variance / 2
        return _LOGNORMAL, centre, np.sqrt(variance), -np.log(2 * np.pi * variance) / 2
    if prior.distribution == "gamma":
        a, b = precision, mean / precision
        return _GAMMA, a, b, -special.gammaln(a) - a * np.log(b)
    if prior.distribution == "inverse_gamma":
        a, b = precision + 2, mean * (precision + 1)
        return _INVERSE_GAMMA, a, b, a * np.log(b) - special.gammaln(a)
    share = mean / (upper - lower)
    a = precision * (1 - share) - share
    b = a * (1 - share) / share
    return _BETA, a, b, -special.betaln(a, b)


@compiled
def _evaluate(table: np.ndarray, free: np.ndarray) -> tuple:
    values, slopes, gradient = np.empty(len(free)), np.empty(len(free)), np.empty(len(free))
    total = 0.0
    for i, z in enumerate(free):
        kind, a, b, lower, upper = table[i, 0], table[i, 1], table[i, 2], table[i, 4], table[i, 5]
        if kind == _NORMAL:
            values[i], slopes[i] = z, 1.0
        elif kind != _BETA:
            values[i], slopes[i] = lower + np.exp(z), np.exp(z)
        if kind <= _LOGNORMAL:
            density, gradient[i] = -0.5 * ((z - a) / b) ** 2, (a - z) / b**2
        elif kind == _GAMMA:
            density, gradient[i] = a * z - np.exp(z) / b, a - np.exp(z) / b
        elif kind == _INVERSE_GAMMA:
            density, gradient[i] = -a * z - b * np.exp(-z), b * np.exp(-z) - a
        else:
            share, rest = 1 / (1 + np.exp(-z)), 1 / (1 + np.exp(z))
            values[i], slopes[i] = lower + (upper - lower) * share, (upper - lower) * share * rest
            density, gradient[i] = a * np.log(share) + b * np.log(rest), a * rest - b * share
        total += density + table[i, 3]
    return values, slopes, total, gradient
