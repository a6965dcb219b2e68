"""Each family of priors in its own parameters, and as a scipy distribution."""

from typing import Any

import numpy as np
from scipy import integrate, optimize, special

from cyclework.errors import ConfigError
from cyclework.estimate.bayes.settings import Prior

NORMAL, LOGNORMAL, GAMMA, INVERSE_GAMMA, BETA, INVERSE_GAMMA_1 = range(6)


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
    return (stats.gamma if kind == GAMMA else stats.invgamma)(a, lower, b)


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
