"""Priors, the free coordinates in which every real vector is allowed, and a posterior in those."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import integrate, optimize, special

from cyclework.compiled import compiled
from cyclework.errors import ConfigError, EstimationError, ModelError
from cyclework.estimate.bayes.settings import Prior

NORMAL, LOGNORMAL, GAMMA, INVERSE_GAMMA, BETA, INVERSE_GAMMA_1, WEIBULL = range(7)


def shape(prior: Prior) -> tuple[int, float, float, float]:
    """The family, its two parameters, and the log of its normalising constant."""
    lower, upper = prior.support
    if prior.mean is None or prior.sd is None:
        return BETA, 1.0, 1.0, 0.0
    if prior.distribution == "normal":
        return NORMAL, prior.mean, prior.sd, -np.log(2 * np.pi * prior.sd**2) / 2
    mean = prior.mean - lower
    precision = (mean / prior.sd) ** 2
    if prior.distribution == "lognormal":
        variance = np.log1p(1 / precision)
        centre = np.log(mean) - variance / 2
        return LOGNORMAL, centre, np.sqrt(variance), -np.log(2 * np.pi * variance) / 2
    if prior.distribution == "gamma":
        a, b = precision, mean / precision
        return GAMMA, a, b, -special.gammaln(a) - a * np.log(b)
    if prior.distribution == "inverse_gamma":
        a, b = precision + 2, mean * (precision + 1)
        return INVERSE_GAMMA, a, b, a * np.log(b) - special.gammaln(a)
    if prior.distribution == "inverse_gamma_1":
        a = _shape_of_square(precision)
        b = (mean / special.poch(a, -0.5)) ** 2
        return INVERSE_GAMMA_1, a, b, np.log(2) + a * np.log(b) - special.gammaln(a)
    if prior.distribution == "weibull":
        a = _weibull_shape(precision)
        b = mean / special.gamma(1 + 1 / a)
        return WEIBULL, a, b, np.log(a) - a * np.log(b)
    share = mean / (upper - lower)
    a = precision * (1 - share) - share
    b = a * (1 - share) / share
    return BETA, a, b, -special.betaln(a, b)


def distribution(prior: Prior) -> Any:
    """The prior as a frozen scipy distribution."""
    from scipy import stats  # slow to import, and sampling does without it

    whole, (low, high), mass = _untruncated(prior), prior.bounds, kept_mass(prior)
    if prior.bounds == prior.support:
        return whole
    below = whole.cdf(low)

    class Truncated(stats.rv_continuous):
        def _logpdf(self, x: np.ndarray) -> np.ndarray:
            return whole.logpdf(x) - np.log(mass)

        def _pdf(self, x: np.ndarray) -> np.ndarray:
            return whole.pdf(x) / mass

        def _cdf(self, x: np.ndarray) -> np.ndarray:
            return (whole.cdf(x) - below) / mass

        def _ppf(self, q: np.ndarray) -> np.ndarray:
            return whole.ppf(below + q * mass).clip(low, high)

        def _munp(self, order: int) -> float:
            if order > 1 and prior.sd == high == np.inf:
                return np.inf
            return integrate.tanhsinh(lambda q: self._ppf(q) ** order, 0, 1).integral

    return Truncated(a=low, b=high)()


def kept_mass(prior: Prior) -> float:
    """The probability that truncation leaves."""
    if prior.bounds == prior.support:
        return 1.0
    mass = float(np.diff(_untruncated(prior).cdf(prior.bounds))[0])
    if not mass > 1e-9:
        raise ConfigError(
            f"The prior {prior.label} has next to no probability within its bounds. Widen them, or "
            "move its mean."
        )
    return mass


def log_prior(prior: Prior, value: float) -> float:
    """The log density, which lacks the mass that was cut off unless the prior is rescaled."""
    return distribution(prior).logpdf(value) + (0.0 if prior.rescaled else np.log(kept_mass(prior)))


def _untruncated(prior: Prior) -> Any:
    from scipy import stats

    (kind, a, b, _), (lower, upper) = shape(prior), prior.support
    if kind == NORMAL:
        return stats.norm(a, b)
    if kind == LOGNORMAL:
        return stats.lognorm(b, lower, np.exp(a))
    if kind == BETA:
        return stats.beta(a, b, lower, upper - lower)
    if kind == INVERSE_GAMMA_1:
        return stats.gengamma(a, -2, lower, np.sqrt(b))
    families = {GAMMA: stats.gamma, INVERSE_GAMMA: stats.invgamma, WEIBULL: stats.weibull_min}
    return families[kind](a, lower, b)


def _weibull_shape(precision: float) -> float:
    """The shape of a Weibull that has this (mean / sd)²."""

    def gap(log_shape: float) -> float:
        first, second = special.gammaln(1 + np.exp(-log_shape) * np.array([1, 2]))
        return second - 2 * first - np.log1p(1 / precision)

    if gap(-6) * gap(14) > 0:
        raise ConfigError("No Weibull prior has that mean and sd. Bring them closer in size.")
    return np.exp(optimize.brentq(gap, -6, 14, xtol=1e-14))


def _shape_of_square(precision: float) -> float:
    """The shape a of an inverse gamma whose square root has this (mean / sd)².

    With scale b, the root has mean √b Γ(a - ½) / Γ(a) and second moment b / (a - 1).
    """

    def gap(log_excess: float) -> float:
        log_mean = np.log(special.poch(1 + np.exp(log_excess), -0.5))
        return log_excess + 2 * log_mean + np.log1p(1 / precision)

    if precision < 1e-16:
        return 1.0
    return 1 + np.exp(optimize.brentq(gap, -40, np.log1p(precision) + 1, xtol=1e-14))


_QUANTILES = (np.arange(4000) + 0.5) / 4000


class Priors:
    """Bounded parameters are freed by a logit, one-sided ones by a logarithm."""

    def __init__(self, priors: Mapping[str, Prior]) -> None:
        self.names, self._priors = tuple(priors), list(priors.values())
        rows = [
            (*shape(x), *x.support, *x.bounds, np.log(kept_mass(x)) * x.rescaled)
            for x in self._priors
        ]
        self._table = np.array(rows).reshape(-1, 9)
        self._lower, self._upper = self._table[:, 6:8].T
        self._sides = np.isfinite(self._table[:, 6:8]).sum(axis=1)

    @property
    def with_poles(self) -> np.ndarray:
        """Which priors have an infinite density at an end of their family."""
        kind, a, b = self._table[:, :3].T
        return (np.isin(kind, (GAMMA, WEIBULL)) & (a < 1)) | (
            (kind == BETA) & (np.minimum(a, b) < 1)
        )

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
            elif kind == WEIBULL:
                moments.append((np.log(b) - np.euler_gamma / a, (np.pi / a) ** 2 / 6))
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
    if kind == WEIBULL:
        power = (np.exp(z) / b) ** a
        return a * z - power, a * (1 - power)
    share, rest = 1 / (1 + np.exp(-z)), 1 / (1 + np.exp(z))
    return a * np.log(share) + b * np.log(rest), a * rest - b * share


# Where the model has no unique stable solution or no likelihood, the posterior is zero.
_EXCLUDED = (ModelError, EstimationError, ArithmeticError, np.linalg.LinAlgError)


class Likelihood(Protocol):
    def value(self, parameters: np.ndarray) -> float: ...

    def value_and_gradient(self, parameters: np.ndarray) -> tuple[float, np.ndarray]: ...


@dataclass(frozen=True)
class Posterior:
    """Prior times likelihood, with all constants: its integral is the marginal likelihood."""

    priors: Priors
    likelihood: Likelihood

    def log_density(self, free: np.ndarray) -> float:
        values, _, log_prior, _ = self.priors.evaluate(free)
        try:
            with np.errstate(all="ignore"):
                total = log_prior + self.likelihood.value(values)
        except _EXCLUDED:
            return -np.inf
        return total if np.isfinite(total) else -np.inf

    def with_gradient(self, free: np.ndarray) -> tuple[float, np.ndarray]:
        values, slopes, log_prior, gradient = self.priors.evaluate(free)
        try:
            with np.errstate(all="ignore"):
                log_likelihood, score = self.likelihood.value_and_gradient(values)
                total, gradient = log_prior + log_likelihood, gradient + slopes * score
                if np.isfinite(total + gradient.sum()):
                    return total, gradient
        except _EXCLUDED:
            pass
        return -np.inf, np.zeros(len(free))
