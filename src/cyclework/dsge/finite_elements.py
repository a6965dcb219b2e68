"""Finite elements with Galerkin weights, for one Euler equation in one stock and a Markov chain.

The choice c(k, s) is linear in the stock k between even nodes, and beyond the ends. It solves

    ∫ [cost(k, s) − Σ_s' π(s, s') value(k', s')] Ψ_j(k) dk = 0   for each state s and node j.

Summed as written, that takes an evaluation of the model for each point and each pair of states.
But `value` is smooth within an element, so it is tabulated there as a cubic, and the sum over s'
becomes one matrix product. Newton's steps come from GMRES, preconditioned by the tridiagonal
Jacobian that holds next period's rule fixed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgttrf, dgttrs
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import roots_legendre

from cyclework.errors import ModelError

_GAUSS_POINTS = 3
_TOLERANCE = 1e-10  # on the residuals, as a share of the largest value of the cost's scale
_NEWTON_STEPS, _SHORTEST_STEP = 60, 1e-4
_DIFFERENCE = 1e-7

# Where an element's cubic is pinned, and the map from values there to its coefficients.
_KNOTS = np.array([0, 0.25, 0.75, 1])
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_KNOTS, increasing=True))


class Margins(NamedTuple):
    """What a unit more of the stock costs now, what it was worth to have brought one (discounted
    by a period), and next period's stock. Each has a row for each state."""

    cost: np.ndarray
    value: np.ndarray
    next_stock: np.ndarray


# From stocks, and choices with a row for each state. NaN marks a choice that is not feasible.
Conditions = Callable[[np.ndarray, np.ndarray], Margins]


@dataclass(frozen=True)
class Mesh:
    """Even nodes from `low` to `high`, each with a tent function Ψ."""

    low: float
    high: float
    size: int

    @property
    def nodes(self) -> np.ndarray:
        return np.linspace(self.low, self.high, self.size)

    @property
    def width(self) -> float:
        return (self.high - self.low) / (self.size - 1)

    def basis(self, stocks: np.ndarray) -> np.ndarray:
        """Ψ, a row for each node. The outer elements extend beyond the ends."""
        position = (stocks - self.low) / self.width
        element = np.clip(np.floor(position), 0, self.size - 2).astype(int)
        tents, columns = np.zeros((self.size, len(stocks))), np.arange(len(stocks))
        tents[element, columns] = element + 1 - position
        tents[element + 1, columns] = position - element
        return tents

    @cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        """Gauss points, and weights that sum to one in each element."""
        points, weights = roots_legendre(_GAUSS_POINTS)
        stocks = self.nodes[:-1, None] + self.width * (points + 1) / 2
        return stocks.ravel(), np.tile(weights / 2, self.size - 1)

    def knots(self, elements: range) -> np.ndarray:
        """The points that pin the cubics of these elements, which may lie beyond the ends."""
        inner = np.add.outer(elements, _KNOTS[:-1])
        return self.low + self.width * np.append(inner, elements.stop)


@dataclass(frozen=True)
class Rule:
    """The choice at each node, a row for each state."""

    conditions: Conditions
    mesh: Mesh
    coefficients: np.ndarray
    _tables: dict[range, np.ndarray] = field(default_factory=dict, repr=False, compare=False)

    def choice(self, stocks: np.ndarray) -> np.ndarray:
        return self.coefficients @ self.mesh.basis(stocks)

    def margins(self, stocks: np.ndarray, shift: float = 0.0) -> Margins:
        return self.conditions(stocks, self.choice(stocks) + shift)

    def table(self, elements: range) -> np.ndarray:
        """`value` at the knots of these elements."""
        if elements not in self._tables:
            self._tables[elements] = self.margins(self.mesh.knots(elements)).value
        return self._tables[elements]


def solve_rule(guess: Rule, transition: np.ndarray, then: Rule | None = None) -> Rule:
    """The rule that sets the weighted residuals to zero, by Newton's method from `guess`.

    With `then`, the states are left for good after a period, for those of that rule.
    """
    with np.errstate(all="ignore"):
        system = _System(guess, transition, then)
        for _ in range(_NEWTON_STEPS):
            if system.error < _TOLERANCE:
                return system.rule
            if not np.isfinite(system.error) or (better := system.improved()) is None:
                break
            system = better
    raise ModelError(
        f"The finite-element equations could not be solved: a residual of {system.error:.1e} is "
        "left. Narrow the range of the stock or of the states, so that all of it is feasible."
    )


def residuals(
    rule: Rule, transition: np.ndarray, stocks: np.ndarray, then: Rule | None = None
) -> np.ndarray:
    """Cost less expected value at any stocks, a row for each state."""
    now = rule.margins(stocks)
    lookup = _Lookup(rule.mesh, now.next_stock)
    return now.cost - lookup.at(transition @ (then or rule).table(lookup.elements))


class _Lookup:
    """Reads tables of cubics, each row at its own stocks."""

    def __init__(self, mesh: Mesh, stocks: np.ndarray) -> None:
        element, self._within = np.divmod((stocks - mesh.low) / mesh.width, 1)
        self.elements = range(int(element.min()), int(element.max()) + 1)
        self._width, self._length = mesh.width, 3 * len(self.elements) + 1
        rows = np.arange(len(stocks))[:, None]
        first = self._length * rows + 3 * (element.astype(int) - self.elements.start)
        self._columns = (first[..., None] + np.arange(4)).ravel()
        self._values = self._matrix(self._powers @ _TO_COEFFICIENTS)

    def at(self, table: np.ndarray) -> np.ndarray:
        return (self._values @ table.ravel()).reshape(self._within.shape)

    def slope(self, table: np.ndarray) -> np.ndarray:
        derivative = np.arange(1, 4)[:, None] * _TO_COEFFICIENTS[1:] / self._width
        slopes = self._matrix(self._powers[:, :3] @ derivative)
        return (slopes @ table.ravel()).reshape(self._within.shape)

    @cached_property
    def _powers(self) -> np.ndarray:
        return np.vander(self._within.ravel(), 4, increasing=True)

    def _matrix(self, weights: np.ndarray) -> sparse.csr_array:
        starts = np.arange(0, weights.size + 1, 4)
        shape = (len(weights), len(self._within) * self._length)
        return sparse.csr_array((weights.ravel(), self._columns, starts), shape)


class _System:
    """The weighted residuals at one rule, and a Newton step from it."""

    def __init__(self, rule: Rule, transition: np.ndarray, then: Rule | None) -> None:
        self.rule, self._transition, self._then = rule, transition, then
        self._stocks, weights = rule.mesh.quadrature
        self._basis = rule.mesh.basis(self._stocks)
        self._weighted = (self._basis * weights).T
        self._now = rule.margins(self._stocks)
        self.error = self.norm = np.inf
        reach = rule.mesh.high - rule.mesh.low
        beyond = np.abs(self._now.next_stock - rule.mesh.nodes.mean())
        if not (beyond < 5 * reach).all():
            return
        self._lookup = _Lookup(rule.mesh, self._now.next_stock)
        self._expected = transition @ (then or rule).table(self._lookup.elements)
        self._residuals = (self._now.cost - self._lookup.at(self._expected)) @ self._weighted
        scale = np.median(np.abs(self._now.cost))
        self.error = np.abs(self._residuals).max() / scale
        self.norm = float(np.linalg.norm(self._residuals))

    def improved(self) -> "_System | None":
        """The system after Newton's step, shortened until the residuals fall."""
        step, length, rule = self._step(), 1.0, self.rule
        while length > _SHORTEST_STEP:
            moved = Rule(rule.conditions, rule.mesh, rule.coefficients - length * step)
            trial = _System(moved, self._transition, self._then)
            if trial.norm < self.norm:
                return trial
            length /= 2
        return None

    def _step(self) -> np.ndarray:
        shape, size = self._residuals.shape, self._residuals.size
        moved = self.rule.margins(self._stocks, _DIFFERENCE)
        gain = self._lookup.slope(self._expected) * (moved.next_stock - self._now.next_stock)
        own = _tridiagonal_solver(
            (moved.cost - self._now.cost - gain) / _DIFFERENCE, self._basis, self._weighted
        )
        if self._then is not None:
            return own(self._residuals)
        elements = self._lookup.elements
        knots = self.rule.mesh.knots(elements)
        basis = self.rule.mesh.basis(knots)
        shifted = self.rule.margins(knots, _DIFFERENCE).value
        slopes = (shifted - self.rule.table(elements)) / _DIFFERENCE

        def jacobian(change: np.ndarray) -> np.ndarray:
            expected = self._transition @ (slopes * (change.reshape(shape) @ basis))
            return change - own(self._lookup.at(expected) @ self._weighted).ravel()

        operator = LinearOperator((size, size), jacobian, dtype=float)
        accuracy = np.clip(max(self.error, 0.01 * _TOLERANCE / self.error), 1e-5, 1e-2)
        step, _ = gmres(operator, own(self._residuals).ravel(), rtol=accuracy, restart=60, maxiter=3)
        return step.reshape(shape)


def _tridiagonal_solver(
    slopes: np.ndarray, basis: np.ndarray, weighted: np.ndarray
) -> Callable[[np.ndarray], np.ndarray]:
    """Solves ∫ slope Ψ_i Ψ_j dk x_i = b_j in every state, as one system with zeros between."""
    diagonal = slopes @ (basis.T * weighted)
    beside = np.pad(slopes @ (basis[1:].T * weighted[:, :-1]), ((0, 0), (0, 1))).ravel()[:-1]
    *factors, _ = dgttrf(beside, diagonal.ravel(), beside)
    return lambda b: dgttrs(*factors, b.ravel())[0].reshape(b.shape)
