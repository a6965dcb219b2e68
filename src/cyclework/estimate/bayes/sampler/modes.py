"""The search for a posterior's modes, from several seeded starts."""

import warnings
from collections.abc import Mapping

import numpy as np
import pydantic
from scipy import optimize

from cyclework.errors import CycleworkError, EstimationError
from cyclework.estimate.bayes.problems.priors import Posterior, Priors, distribution
from cyclework.estimate.bayes.sampler.nuts import Density
from cyclework.estimate.bayes.settings import Prior
from cyclework.progress import collected, progress

# A mode whose Laplace mass is below exp(-10) of the largest is reported but gets no chain.
_NEGLIGIBLE = 10.0
_AT_BOUND = 0.05  # of the way from a bound to the mode in free coordinates
_POLE = 20.0  # in free coordinates, so a mode at a pole is within about 1e-9 of it
_CONFIRMED = 3  # searches that end at the highest mode, if that is all that is wanted


class Mode(pydantic.BaseModel, frozen=True):
    """A local maximum in free coordinates, with a normal approximation around it."""

    point: list[float]
    covariance: list[list[float]]  # made positive definite if the Hessian is not
    log_density: float
    positive_definite: bool
    converged: bool
    found_by: int = 1  # how many starts ended here

    @property
    def log_mass(self) -> float:
        """The Laplace approximation to the log marginal likelihood."""
        spread = np.linalg.slogdet(2 * np.pi * np.array(self.covariance)).logabsdet
        return self.log_density + spread / 2


class Modes(pydantic.BaseModel, frozen=True):
    """The distinct modes, highest first, and the highest one in the parameters' own units."""

    modes: list[Mode]
    peak: dict[str, float]

    @property
    def relevant(self) -> list[Mode]:
        sound = [self.modes[0], *(m for m in self.modes[1:] if m.converged and m.positive_definite)]
        most = max(mode.log_mass for mode in sound)
        return [mode for mode in sound if mode.log_mass > most - _NEGLIGIBLE]

    def on_bounds(self, priors: Mapping[str, Prior]) -> dict[str, float]:
        """The parameters whose `peak` lies on a bound of their prior, each with that bound.

        A search only nears such a bound, whereas the mode in free coordinates stays clear of it.
        """
        found: dict[str, float] = {}
        inner = Priors(priors).values(np.array(self.modes[0].point))
        for (name, prior), clear in zip(priors.items(), inner, strict=True):
            for bound in filter(np.isfinite, prior.bounds):
                gap = self.peak[name] - bound
                if abs(gap) < _AT_BOUND * abs(clear - bound):
                    # A prior that vanishes at the bound keeps the mode off it, however near.
                    nearer, there = distribution(prior).pdf([bound + gap / 1000, bound + gap])
                    found |= {name: bound} if nearer >= there / 2 else {}
        return found


def find_modes(
    posterior: Posterior,
    starts: int,
    seed: int,
    hint: Mapping[str, float] | None = None,
    *,
    highest_only: bool = False,
) -> Modes:
    """Climb from the prior's centre (moved to `hint`), and from random points around it.

    If they end at several modes, others may have been missed. As many searches again then begin at
    random points around the highest so far. With `highest_only`, they stop once it is confirmed.
    """
    priors = posterior.priors
    centre, prior_sd = priors.free_moments()
    named = dict(zip(priors.names, priors.values(centre), strict=True)) | dict(hint or {})
    centre = priors.free(np.array(list(named.values())))
    reach = np.minimum(prior_sd, 1.0)  # a flat prior would scatter the starts beyond all sense
    modes: list[Mode] = []

    def search(index: int, around: np.ndarray) -> tuple[np.ndarray, float]:
        rng = np.random.default_rng([seed, index])
        start = feasible_point(posterior, around, np.diag(reach), rng, centre_first=index == 0)
        return _climb(posterior.with_gradient, start, np.diag(0.1 * reach))

    def record(point: np.ndarray, height: float) -> None:
        if not _counted(modes, point):
            mode = polished(posterior.with_gradient, point, height, prior_sd)
            if not _counted(modes, np.array(mode.point)):
                modes.append(mode)

    ends = collected((search(i, centre) for i in range(starts)), "Searching for modes", starts)
    for end in sorted(ends, key=lambda end: -end[1]):
        record(*end)
    with progress("Searching for more modes", starts) as advance:
        for index in range(starts, 2 * starts):
            highest = max(modes, key=lambda mode: mode.log_density)
            if len(modes) == 1 or (highest_only and highest.found_by >= _CONFIRMED):
                break
            record(*search(index, np.array(highest.point)))
            advance()
    modes.sort(key=lambda mode: -mode.log_density)
    return Modes(modes=modes, peak=_peak(posterior, modes[0]))


def feasible_point(
    posterior: Posterior,
    centre: np.ndarray,
    root: np.ndarray,
    rng: np.random.Generator,
    centre_first: bool = False,
) -> np.ndarray:
    """A draw of `centre + root @ normal` with positive density, narrowing if none is found."""
    for attempt in range(200):
        width = 0.0 if centre_first and attempt == 0 else 0.98**attempt
        point = centre + width * root @ rng.standard_normal(len(centre))
        if np.isfinite(posterior.with_gradient(point)[0]):
            return point
    try:
        posterior.likelihood.value(posterior.priors.values(centre))
        cause = "The density is not finite there."
    except CycleworkError as error:
        cause = str(error)
    raise EstimationError(f"No usable parameters were found near the priors' centre. {cause}")


def _climb(density: Density, point: np.ndarray, root: np.ndarray) -> tuple[np.ndarray, float]:
    """BFGS in units of `root`, restarted while it gains: a wall of zero density can stall it."""

    def loss(step: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = density(point + root @ step)
        return (-value, -root.T @ gradient) if np.isfinite(value) else (1e6 - height, 0 * step)

    height = density(point)[0]
    for _ in range(8):
        with warnings.catch_warnings(action="ignore"):
            end = optimize.minimize(
                loss, 0 * point, jac=True, method="BFGS", options={"gtol": 1e-3, "maxiter": 600}
            )
        gain = -end.fun - height
        if gain > 0:
            point, height = point + root @ end.x, -end.fun
        if end.success or gain < 1e-3:
            break
    return point, height


def polished(density: Density, point: np.ndarray, height: float, prior_sd: np.ndarray) -> Mode:
    """The mode near `point`, whose log density is `height`."""
    covariance, definite = _inverse_hessian(density, point, prior_sd)
    point, top = _climb(density, point, np.linalg.cholesky(covariance))
    if top > height + 1e-3:
        covariance, definite = _inverse_hessian(density, point, prior_sd)
    gradient = density(point)[1]
    return Mode(
        point=point.tolist(),
        covariance=covariance.tolist(),
        log_density=top,
        positive_definite=definite,
        converged=bool(gradient @ covariance @ gradient < 1e-2),
    )


def _inverse_hessian(
    density: Density, point: np.ndarray, prior_sd: np.ndarray
) -> tuple[np.ndarray, bool]:
    """Where the curvature is wrong or cannot be measured, the prior's stands in."""
    steps = 1e-3 * np.minimum(prior_sd, 0.3)
    rows, measurable = [], True
    for step, size in zip(np.diag(steps), steps, strict=True):
        (low, below), (high, above) = (density(point + s) for s in (-step, step))
        inside = bool(np.isfinite(low + high))
        rows.append((below - above) / (2 * size) if inside else step / size / prior_sd**2)
        measurable &= inside
    scaled = np.array(rows) * np.outer(prior_sd, prior_sd)
    curvatures, axes = np.linalg.eigh((scaled + scaled.T) / 2)
    definite = measurable and bool(curvatures[0] > 1e-3)
    curvatures = np.where(curvatures > 1e-3, curvatures, np.maximum(-curvatures, 1.0))
    return (axes / curvatures) @ axes.T * np.outer(prior_sd, prior_sd), definite


def _counted(modes: list[Mode], point: np.ndarray) -> bool:
    """If `point` is within a standard deviation of a known mode, add it to that one's count."""
    for i, mode in enumerate(modes):
        gap = point - mode.point
        if gap @ np.linalg.solve(mode.covariance, gap) < 1:
            modes[i] = mode.model_copy(update={"found_by": mode.found_by + 1})
            return True
    return False


def _peak(posterior: Posterior, mode: Mode) -> dict[str, float]:
    """The mode as papers report it: of the parameters' own density, without the Jacobian."""
    priors, start = posterior.priors, np.array(mode.point)
    # Towards a pole that density rises without end, so the climb is given one.
    reach = np.where(priors.with_poles, _POLE, np.inf)
    ends = start - reach, start + reach

    def density(point: np.ndarray) -> tuple[float, np.ndarray]:
        free = point.clip(*ends)
        value, gradient = posterior.with_gradient(free)
        if not np.isfinite(value):
            return value, gradient
        log_slopes = np.log(priors.evaluate(free)[1]).sum()
        return value - log_slopes, (gradient - priors.log_slope_gradient(free)) * (free == point)

    point, _ = _climb(density, start, np.linalg.cholesky(mode.covariance))
    return dict(zip(priors.names, priors.values(point.clip(*ends)).tolist(), strict=True))
