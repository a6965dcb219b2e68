"""One common factor by maximum likelihood: x = mean + loadings * f + independent errors."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dsyevr
from scipy.optimize import Bounds, minimize

from cyclework.errors import DataError, EstimationError

# The least share of a series' variance that is its own, as in R's factanal and MATLAB's factoran.
LEAST_UNIQUENESS = 0.005

_FEWEST = 3  # series to identify a factor, and periods for correlations other than ±1
_FLAT = 1e-4  # the largest gradient, in the logs of the uniquenesses, that counts as a maximum
_RESTARTS = 20
_SAME = 0.01  # maxima whose uniquenesses all agree to this are one


@dataclass(frozen=True, eq=False)
class FactorFit:
    """A local maximum of the likelihood, in the units of the data. The factor has variance one."""

    mean: np.ndarray
    loadings: np.ndarray
    own_variances: np.ndarray
    uniquenesses: np.ndarray
    """Own variances as shares of the sample variances."""
    log_likelihood: float

    @property
    def at_bound(self) -> bool:
        """Whether the factor is, in effect, one of the series (a Heywood case)."""
        return bool(self.uniquenesses.min() < 1.001 * LEAST_UNIQUENESS)

    def scores(self, data: np.ndarray) -> np.ndarray:
        """The expectation of the factor in each period, given that period's data."""
        weights = self.loadings / self.own_variances
        return (data - self.mean) @ weights / (1 + self.loadings @ weights)


def fit_factor(data: np.ndarray, start: np.ndarray | None = None) -> FactorFit:
    """The maximum reached from the uniquenesses `start`, for `data` of periods by series.

    The default is the textbook start, from the squared multiple correlations. Where those do not
    exist, as with fewer periods than series, each series' largest correlation stands in. Where
    there are several maxima, which one is reached depends on the search as well as the start.
    """
    correlation = _correlation(data)
    start = _textbook_start(correlation) if start is None else start
    uniquenesses, scale = _climb(np.clip(start, LEAST_UNIQUENESS, 1), correlation), data.std(axis=0)
    _, loadings = _best_loadings(uniquenesses, correlation)
    per_period = _discrepancy(uniquenesses, correlation)[0] + np.log(2 * np.pi * scale**2).sum()
    return FactorFit(
        data.mean(axis=0),
        np.copysign(1, loadings.sum()) * loadings * scale,
        uniquenesses * scale**2,
        uniquenesses,
        float(-len(data) * per_period / 2),
    )


def factor_maxima(data: np.ndarray) -> list[FactorFit]:
    """Distinct local maxima: the textbook start's first, the others by falling likelihood.

    The other starts take the factor to be each series in turn, and the first principal component.
    """
    correlation = _correlation(data)
    roots, vectors = np.linalg.eigh(correlation)
    starts = [*(1 - 0.9 * correlation**2), 1 - roots[-1] * vectors[:, -1] ** 2]
    maxima = [fit_factor(data)]
    for fit in sorted((fit_factor(data, s) for s in starts), key=lambda fit: -fit.log_likelihood):
        if all(np.abs(fit.uniquenesses - seen.uniquenesses).max() > _SAME for seen in maxima):
            maxima.append(fit)
    return maxima


def _correlation(data: np.ndarray) -> np.ndarray:
    if data.ndim != 2 or min(data.shape) < _FEWEST:
        raise DataError(
            f"A factor needs at least {_FEWEST} periods and {_FEWEST} series, and the data have "
            f"shape {data.shape}. Use a longer sample or more series."
        )
    usable = np.isfinite(data).all(axis=0) & (data != data[0]).any(axis=0)
    if not usable.all():
        raise DataError(
            f"Series {usable.argmin() + 1} has gaps or never varies, so it has no correlations. "
            "Mend it or leave it out."
        )
    return np.corrcoef(data, rowvar=False)


def _textbook_start(correlation: np.ndarray) -> np.ndarray:
    if np.linalg.eigvalsh(correlation)[0] > 1e-10:
        return (1 - 0.5 / len(correlation)) / np.diag(np.linalg.inv(correlation))  # Jöreskog's
    return 1 - np.abs(correlation - np.eye(len(correlation))).max(axis=0)


def _best_loadings(uniquenesses: np.ndarray, correlation: np.ndarray) -> tuple[float, np.ndarray]:
    """Given the uniquenesses, the loadings are a leading eigenvector (Jöreskog 1967)."""
    scale, last = np.sqrt(uniquenesses), len(uniquenesses)
    scaled = correlation / (scale[:, None] * scale)
    # `eigh` calls this too, after checks that take as long again.
    roots, vectors, *_, failed = dsyevr(scaled, range="I", lower=True, il=last, iu=last)
    if failed:
        raise np.linalg.LinAlgError("The leading eigenvalue did not converge")
    root = max(roots[0], 1.0)
    return root, scale * vectors[:, 0] * np.sqrt(root - 1)


def _discrepancy(uniquenesses: np.ndarray, correlation: np.ndarray) -> tuple[float, np.ndarray]:
    """log det Σ + trace(Σ⁻¹ correlation) at the best loadings, and its gradient."""
    root, loadings = _best_loadings(uniquenesses, correlation)
    value = (np.log(uniquenesses) + 1 / uniquenesses).sum() + np.log(root) - root + 1
    return value, (loadings**2 + uniquenesses - 1) / uniquenesses**2


def _climb(uniquenesses: np.ndarray, correlation: np.ndarray) -> np.ndarray:
    """L-BFGS-B on the uniquenesses, begun afresh if it stalls short of a maximum."""
    for _ in range(_RESTARTS):
        found = minimize(
            _discrepancy,
            uniquenesses,
            args=(correlation,),
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(LEAST_UNIQUENESS, 1.0),
            options={"ftol": 1e-14, "gtol": 1e-6},
        )
        uniquenesses = found.x
        # At a maximum the model fits each variance, unless that would cross the bound.
        fitting = np.maximum(uniquenesses - found.jac * uniquenesses**2, LEAST_UNIQUENESS)
        if np.abs(fitting / uniquenesses - 1).max() < _FLAT:
            return uniquenesses
    raise EstimationError(
        "The search for the factor likelihood's maximum did not converge. "
        "Use a longer sample or fewer series."
    )
