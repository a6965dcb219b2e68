"""Finite elements with Galerkin weights, for one Euler equation in one stock and a Markov chain.

The choice c(k, s) is linear in the stock k between even nodes. It solves

    ∫ [cost(k, s) − Σ_s' π(s, s') value(k', s')] Ψ_j(k) dk = 0   for each state s and node j.

Summed as written, that takes an evaluation of the model for each point and each pair of states.
But `value` is smooth within an element, so it is tabulated there as a cubic, and the sum over s'
becomes one matrix product. Newton's steps come from GMRES, preconditioned by the tridiagonal
Jacobian that holds next period's rule fixed.

Beyond the mesh it is `value` that is extended in a straight line. To extend the choice instead
would carry it across a binding constraint, where a steep penalty leaves no solution near.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgttrf, dgttrs
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import roots_legendre

from cyclework.errors import ModelError

_GAUSS_POINTS = 3
_TOLERANCE = 1e-10  # on the residuals, as a share of the median cost
_NEWTON_STEPS, _HALVINGS = 40, 10
_DIFFERENCE = 1e-7

# Where an element's cubic is pinned, and the maps from values there to it and to its chord.
_KNOTS = np.array([0, 0.25, 0.75, 1])
_TO_CUBIC = np.linalg.inv(np.vander(_KNOTS, increasing=True))
_TO_CHORD = np.array([[1.0, 0, 0, 0], [-1, 0, 0, 1]])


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

    def locate(self, stocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each stock's element, and its place there: from 0 to 1 unless it is beyond the ends."""
        position = (stocks - self.low) / self.width
        element = np.clip(np.floor(position), 0, self.size - 2).astype(int)
        return element, position - element

    def basis(self, stocks: np.ndarray) -> np.ndarray:
        """Ψ, a row for each node."""
        element, within = self.locate(stocks)
        tents, columns = np.zeros((self.size, len(stocks))), np.arange(len(stocks))
        tents[element, columns], tents[element + 1, columns] = 1 - within, within
        return tents

    @cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        """Gauss points, and weights that sum to one in each element."""
        points, weights = roots_legendre(_GAUSS_POINTS)
        stocks = self.nodes[:-1, None] + self.width * (points + 1) / 2
        return stocks.ravel(), np.tile(weights / 2, self.size - 1)

    @cached_property
    def knots(self) -> np.ndarray:
        """The points that pin the elements' cubics. Neighbours share their common node."""
        return np.append(self.nodes[:-1, None] + self.width * _KNOTS[:-1], self.high)

    @cached_property
    def basis_at_knots(self) -> np.ndarray:
        return self.basis(self.knots)


@dataclass(frozen=True)
class Rule:
    """The choice at each node, a row for each state."""

    conditions: Conditions
    mesh: Mesh
    coefficients: np.ndarray

    def choice(self, stocks: np.ndarray) -> np.ndarray:
        return self.coefficients @ self.mesh.basis(stocks)

    def margins(self, stocks: np.ndarray, shift: float = 0.0) -> Margins:
        return self.conditions(stocks, self.choice(stocks) + shift)

    @cached_property
    def table(self) -> np.ndarray:
        """`value` at the knots."""
        return self.margins(self.mesh.knots).value


def solve_rule(guess: Rule, transition: np.ndarray, then: Rule | None = None) -> Rule:
    """The rule that sets the weighted residuals to zero, by Newton's method from `guess`.

    With `then`, the states are left for good after a period, for those of that rule.
    """
    with np.errstate(all="ignore"):
        system = _newton(_System(guess, transition, then.table if then else None))
    if system.error < _TOLERANCE:
        return system.rule
    raise ModelError(
        f"The finite-element equations could not be solved: a residual of {system.error:.1e} is "
        "left. Narrow the range of the stock or of the states, so that all of it is feasible."
    )


def residuals(
    rule: Rule, transition: np.ndarray, stocks: np.ndarray, then: Rule | None = None
) -> np.ndarray:
    """Cost less expected value at any stocks, a row for each state."""
    now = rule.margins(stocks)
    return now.cost - _Lookup(rule.mesh, now.next_stock).at(transition @ (then or rule).table)


class _Lookup:
    """Reads a table of values at the knots, each row at its own stocks."""

    def __init__(self, mesh: Mesh, stocks: np.ndarray) -> None:
        element, within = mesh.locate(stocks)
        first = len(mesh.knots) * np.arange(len(stocks))[:, None] + 3 * element
        x = within.ravel()
        powers = np.array([np.ones_like(x), x, x * x, x * x * x]).T
        weights, beyond = powers @ _TO_CUBIC, np.flatnonzero(np.abs(x - 0.5) > 0.5)
        weights[beyond] = powers[beyond, :2] @ _TO_CHORD
        columns, starts = (first[..., None] + np.arange(4)).ravel(), 4 * np.arange(stocks.size + 1)
        shape = (stocks.size, len(stocks) * len(mesh.knots))
        self._matrix = sparse.csr_array((weights.ravel(), columns, starts), shape)

    def at(self, table: np.ndarray) -> np.ndarray:
        return (self._matrix @ table.ravel()).reshape(len(table), -1)


class _System:
    """The weighted residuals at one rule. Next period's values are its own, or those `given`."""

    def __init__(self, rule: Rule, transition: np.ndarray, given: np.ndarray | None) -> None:
        self.rule, self._transition, self._given = rule, transition, given
        self._stocks, weights = rule.mesh.quadrature
        self._basis = rule.mesh.basis(self._stocks)
        self._weighted = (self._basis * weights).T
        now = rule.margins(self._stocks)
        self._lookup = _Lookup(rule.mesh, np.nan_to_num(now.next_stock))
        self._expected = transition @ (rule.table if given is None else given)
        self._pointwise = now.cost - self._lookup.at(self._expected)
        self._residuals = self._pointwise @ self._weighted
        self.error = np.abs(self._residuals).max() / np.median(np.abs(now.cost))
        self.norm = float(np.linalg.norm(self._residuals))

    def trials(self) -> Iterator["_System"]:
        """Newton's step, and then safer ones."""
        step, rule = self._step(), self.rule
        for length in 0.5 ** np.arange(_HALVINGS):
            moved = replace(rule, coefficients=rule.coefficients - length * step)
            yield _System(moved, self._transition, self._given)
            if self._given is None:
                # A steep penalty blows a small error in the choice up into a large one in the
                # value. So move the value along its tangent, and find the choice that it implies.
                tangent = rule.table - self._change_in_table(length * step)
                implied = _newton(_System(moved, self._transition, tangent), 0.01 * self.error)
                yield _System(implied.rule, self._transition, None)

    def _step(self) -> np.ndarray:
        moved = self.rule.margins(self._stocks, _DIFFERENCE)
        changed = moved.cost - _Lookup(self.rule.mesh, moved.next_stock).at(self._expected)
        slopes = (changed - self._pointwise) / _DIFFERENCE
        own = _tridiagonal_solver(slopes, self._basis, self._weighted)
        first = own(self._residuals)
        if self._given is not None:
            return first

        # Single precision halves the costliest product. It shapes the step, not the residuals.
        transition = self._transition.astype(np.float32)

        def preconditioned(change: np.ndarray) -> np.ndarray:
            table = self._change_in_table(change.reshape(first.shape))
            expected = transition @ table.astype(np.float32)
            return change - own(self._lookup.at(expected) @ self._weighted).ravel()

        jacobian = LinearOperator((first.size, first.size), preconditioned, dtype=float)
        # A step need be no more exact than Newton's own error, or than the tolerance asks.
        accuracy = np.clip(max(self.error, 0.01 * _TOLERANCE / self.error), 1e-5, 1e-2)
        step, _ = gmres(jacobian, first.ravel(), rtol=accuracy, restart=60, maxiter=3)
        return step.reshape(first.shape)

    def _change_in_table(self, change: np.ndarray) -> np.ndarray:
        return self._table_slopes * (change @ self.rule.mesh.basis_at_knots)

    @cached_property
    def _table_slopes(self) -> np.ndarray:
        moved = self.rule.margins(self.rule.mesh.knots, _DIFFERENCE)
        return (moved.value - self.rule.table) / _DIFFERENCE


def _newton(system: _System, tolerance: float = _TOLERANCE) -> _System:
    """Step until the residuals are small or no step lowers them."""
    for _ in range(_NEWTON_STEPS):
        if not tolerance <= system.error < np.inf:
            break
        better = next((trial for trial in system.trials() if trial.norm < system.norm), None)
        if better is None:
            break
        system = better
    return system


def _tridiagonal_solver(
    slopes: np.ndarray, basis: np.ndarray, weighted: np.ndarray
) -> Callable[[np.ndarray], np.ndarray]:
    """Solves ∫ slope Ψ_i Ψ_j dk x_i = b_j in every state, as one system with zeros between."""
    diagonal = slopes @ (basis.T * weighted)
    beside = np.pad(slopes @ (basis[1:].T * weighted[:, :-1]), ((0, 0), (0, 1))).ravel()[:-1]
    *factors, _ = dgttrf(beside, diagonal.ravel(), beside)
    return lambda b: dgttrs(*factors, b.ravel())[0].reshape(b.shape)
