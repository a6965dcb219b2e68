"""Minimise a negative log likelihood under smooth constraints, and show that the search converged.

The optimiser (SLSQP) works in coordinates in which the information matrix is the identity, so
that a unit step is about one standard error in any direction. Its own verdict is not trusted:
a search has converged only when the first-order conditions hold in freshly scaled coordinates.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_triangular
from scipy.optimize import minimize, nnls

from cyclework.errors import EstimationError
from cyclework.progress import collected

Array = NDArray[np.float64]

# The next four are in standard errors.
STEP = 1e-6  # of finite differences
FEASIBILITY = 1e-9  # the largest violation of a constraint that counts as rounding
REACH = 10.0  # of one run of the optimiser, along each axis
TOLERANCE = 1e-2  # a Newton step this long would gain 5e-5 in log likelihood
ROUND_ITERATIONS = 20  # between rescalings
OUTSIDE = 1e10  # what SLSQP is told where the likelihood is undefined


class Objective(Protocol):
    """A likelihood. Points come as the rows of a matrix, so that compiled code can loop."""

    @property
    def nonnegative(self) -> slice:
        """The parameters that must not be negative."""

    def objective(self, points: Array) -> Array:
        """The negative log likelihood at each point; not finite where it is undefined."""

    def gradient(self, point: Array) -> Array:
        """The objective's. It guides the search, and has no say in whether that has converged."""

    def constraints(self, points: Array) -> Array:
        """For each point, a row of smooth functions that must be zero."""

    def information(self, point: Array) -> Array:
        """A positive semi-definite approximation to the Hessian, such as Gauss-Newton's."""


@dataclass(frozen=True)
class Search:
    """Where a local search ended. `optimality` is the Karush-Kuhn-Tucker residual there."""

    point: Array
    objective: float
    optimality: float
    iterations: int

    @property
    def converged(self) -> bool:
        return self.optimality <= TOLERANCE


def local_search(problem: Objective, start: Array, rounds: int = 40) -> Search:
    """Search downhill from `start`, rescaling between at most `rounds` runs of the optimiser."""
    point, iterations = np.asarray(start, dtype=float), 0
    if not np.isfinite(problem.objective(point[None])[0]):
        return Search(point, np.inf, np.inf, 0)
    for remaining in range(rounds, -1, -1):
        scaled = _Scaled(problem, point)
        optimality = scaled.optimality()
        if optimality <= TOLERANCE or not np.isfinite(optimality) or not remaining:
            break
        moved, used = scaled.descend()
        iterations += used
        if np.array_equal(moved, point):
            break
        point = moved
    return Search(point, scaled.level, optimality, iterations)


def multi_start(
    problem: Objective, draw: Callable[[np.random.Generator], Array], starts: int, seed: int
) -> list[Search]:
    """One local search from each random start. Start i depends on `seed` and i alone."""
    points = (draw(np.random.default_rng([seed, index])) for index in range(starts))
    return collected((local_search(problem, point) for point in points), "Searching", starts)


def best(searches: Sequence[Search]) -> Search:
    """The lowest of the searches that converged."""
    converged = [search for search in searches if search.converged]
    if not converged:
        raise EstimationError(
            f"None of {len(searches)} likelihood searches converged. Use more starts; if that "
            "fails too, the sample may be too short to identify the parameters."
        )
    return min(converged, key=lambda search: search.objective)


class _Scaled:
    """A problem seen from one point, with steps and constraints measured in standard errors."""

    def __init__(self, problem: Objective, origin: Array) -> None:
        self.problem, self.origin = problem, origin
        self.level = float(problem.objective(origin[None])[0])
        self.zero = np.zeros(len(origin))
        # A flat direction gets steps of unit length...
        information = np.nan_to_num(problem.information(origin)) + np.eye(len(origin))
        self.axes = _whitening(information)
        # ...and a parameter that only the constraints hold gets its scale through them.
        slopes = self._central(problem.constraints, self.zero)
        lengths = np.linalg.norm(slopes[np.diag(information) > 1], axis=0)
        self.units = 1 / np.where(lengths > 0, lengths, 1.0)
        normals = np.linalg.solve(self.axes, slopes) * self.units
        self.axes = _whitening(information + normals @ normals.T)
        bounded = self.axes[:, problem.nonnegative]
        self.bound_units = np.linalg.norm(bounded, axis=0)
        self.bound_slopes = (bounded / self.bound_units).T

    def point(self, step: Array) -> Array:
        return self.origin + step @ self.axes

    def value(self, step: Array) -> float:
        value = self.problem.objective(self.point(step)[None])[0]
        return value - self.level if np.isfinite(value) else OUTSIDE

    def gradient(self, step: Array) -> Array:
        gradient = self.problem.gradient(self.point(step))
        return self.axes @ gradient if np.isfinite(gradient).all() else self.zero

    def gaps(self, step: Array) -> Array:
        return self.problem.constraints(self.point(step)[None])[0] * self.units

    def gap_slopes(self, step: Array) -> Array:
        return (self._central(self.problem.constraints, step) * self.units).T

    def slack(self, step: Array) -> Array:
        return self.point(step)[self.problem.nonnegative] / self.bound_units

    def optimality(self) -> float:
        """The gradient that binding constraints cannot explain, or any violation of them."""
        gradient = self._central(self.problem.objective, self.zero)
        if not np.isfinite(gradient).all():
            return np.inf
        slack, normals = self.slack(self.zero), self.gap_slopes(self.zero).T
        tangent = np.eye(len(gradient)) - normals @ np.linalg.pinv(normals)
        residual = np.linalg.norm(tangent @ gradient)
        if slack.size:
            # The lower block charges for a multiplier on a bound that does not bind.
            design = np.vstack([tangent @ self.bound_slopes.T, np.diag(slack)])
            _, residual = nnls(design, np.r_[tangent @ gradient, np.zeros(slack.size)])
        violation = np.r_[0.0, -slack, np.abs(self.gaps(self.zero))].max()
        return float(max(residual, violation * TOLERANCE / FEASIBILITY))

    def descend(self) -> tuple[Array, int]:
        result = minimize(
            self.value,
            self.zero,
            jac=self.gradient,
            method="SLSQP",
            bounds=[(-REACH, REACH)] * len(self.zero),
            constraints=[
                {"type": "eq", "fun": self.gaps, "jac": self.gap_slopes},
                {"type": "ineq", "fun": self.slack, "jac": lambda _: self.bound_slopes},
            ],
            options={"maxiter": ROUND_ITERATIONS, "ftol": FEASIBILITY},
        )
        step = self._restored(result.x)
        return (self.point(step) if self.value(step) < OUTSIDE else self.origin), result.nit

    def _restored(self, step: Array) -> Array:
        """Remove the small violations that the optimiser leaves, by one Newton step."""
        slack = self.slack(step)
        binds = slack < STEP
        gaps = np.r_[self.gaps(step), slack[binds]]
        if not 0 < np.linalg.norm(gaps) < TOLERANCE:
            return step
        slopes = np.vstack([self.gap_slopes(step), self.bound_slopes[binds]])
        return step - np.linalg.lstsq(slopes, gaps)[0]

    def _central(self, function: Callable[[Array], Array], step: Array) -> Array:
        """Slopes along each axis, one row an axis."""
        offsets = 10 * STEP * self.axes
        values = function(self.point(step) + np.concatenate([offsets, -offsets]))
        with np.errstate(invalid="ignore"):
            return (values[: len(offsets)] - values[len(offsets) :]) / (20 * STEP)


def _whitening(information: Array) -> Array:
    """Rows are steps of unit curvature. Later rows leave the first parameters as they are."""
    flipped = np.linalg.cholesky(information[::-1, ::-1])
    return solve_triangular(flipped, np.eye(len(flipped)), lower=True)[::-1, ::-1]
