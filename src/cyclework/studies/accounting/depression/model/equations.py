"""The prototype economy on a Markov chain, solved for consumption (A.2.1)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, cast

import numpy as np
from scipy.optimize.elementwise import find_root

from cyclework.studies.accounting.depression.model.finite_elements import (
    Margins,
    Mesh,
    Rule,
    residuals,
)
from cyclework.studies.accounting.model import equations

_NEWTON_STEPS, _NEWTON_TOLERANCE = 50, 1e-8  # the step after one this short is below rounding
_TYPICAL_HOURS = 0.25
_TYPICAL_PENALTY = 0.25  # ζ x² where investment is held up; marginal utility is near two


def parameters(rates: Mapping[str, float]) -> SimpleNamespace:
    p = SimpleNamespace(**rates)
    equations.derived(p)
    return p


@dataclass(frozen=True)
class Conditions:
    """The equilibrium conditions in some states, given as rows of (log z, τ_l, τ_x, log g).

    `penalty` is ζ: utility loses ζ |x|³ / 3 when investment x is negative.
    """

    p: SimpleNamespace
    states: np.ndarray
    penalty: float = 0.0

    def allocation(self, k: np.ndarray, c: np.ndarray) -> SimpleNamespace:
        """The wedges, and the l, y and x that go with this consumption; a row for each state."""
        at = self._wedges()
        at.c, at.l = c, self._hours(k, c, at)
        at.y = equations.production(k, at.z, at.l, self.p)
        at.x = at.y - c - (at.g - self.p.shift)
        return at

    def __call__(self, k: np.ndarray, c: np.ndarray) -> Margins:
        """The two sides of the Euler equation (A.2.13), and next period's capital."""
        p, at = self.p, self.allocation(k, c)
        if self.penalty:  # it enters both sides just as a subsidy to investment does
            at.tx = at.tx - self.penalty * np.minimum(at.x, 0) ** 2 / equations.marginal_utility(
                at, p
            )
        feasible = np.where((c > 0) & (equations.price_of_capital(at.x / k, p) > 0), 1.0, np.nan)
        return Margins(
            cost=feasible * equations.investment_cost(k, at, p),
            value=feasible * p.beta_hat * equations.investment_return(k, at, p),
            next_stock=equations.next_capital(k, at.x, p),
        )

    def guess(self, mesh: Mesh, near: Rule | None = None) -> Rule:
        """A start for Newton's method: another rule, or else the one that keeps capital as it is,
        which no adjustment cost upsets. Investment is floored where the penalty stops it."""
        k = mesh.nodes
        c = near.coefficients if near else self._consumption(k, self.p.b * k)
        if self.penalty:
            c = np.minimum(c, self._consumption(k, -np.sqrt(_TYPICAL_PENALTY / self.penalty)))
        return Rule(self, mesh, c)

    def _consumption(self, k: np.ndarray, x: np.ndarray) -> np.ndarray:
        """What is consumed when x is invested and hours satisfy the labor condition."""
        p, at = self.p, self._wedges()
        spent = x + at.g - p.shift

        def gap(l: Any, k: Any, z: Any, tl: Any, spent: Any) -> Any:
            y = equations.production(k, z, l, p)
            return equations.labor_wedge(y, y - spent, l, p) - (1 - tl)

        hours = find_root(gap, (1e-6, 1 - 1e-6), args=(k, at.z, at.tl, spent)).x
        return equations.production(k, at.z, hours, p) - spent

    def _wedges(self) -> SimpleNamespace:
        log_z, tl, tx, log_g = self.states.T[:, :, None]
        return SimpleNamespace(z=np.exp(log_z), tl=tl, tx=tx, g=np.exp(log_g))

    def _hours(self, k: np.ndarray, c: np.ndarray, at: SimpleNamespace) -> np.ndarray:
        """From the labor condition (A.2.2), which reads l^(1 − ν) / (1 − l) = `ratio`."""
        p, power = self.p, 1 - self.p.nu
        at_half = equations.labor_wedge(equations.production(k, at.z, 0.5, p), c, 0.5, p)
        ratio = (1 - at.tl) / at_half * 0.5**-p.nu
        if not power:
            return 1 - 1 / ratio
        # In w = l^power the condition is convex, so Newton's method finds the root from any start.
        w = _TYPICAL_HOURS**power
        for _ in range(_NEWTON_STEPS):
            l = w ** (1 / power)
            step = (w - ratio * (1 - l)) / (1 + ratio * l / (power * w))
            w = w - step
            if not (np.abs(step) > _NEWTON_TOLERANCE).any():
                break
        return w ** (1 / power)


@dataclass(frozen=True)
class Equilibrium:
    """The rules of the grid's states and of an episode's years, with the transitions out of each.

    An Euler-equation error is the residual's size as a share of the cost of investing. With log
    utility it is the share by which consumption is off, given next period's rule.
    """

    grid: Rule
    grid_transition: np.ndarray
    years: Rule
    year_transition: np.ndarray
    economy: Conditions  # in the episode's years

    def errors_on_path(self, capital: np.ndarray) -> np.ndarray:
        """In each year, at its capital. The sum runs state by state, not by the solver's tables."""
        now = self.years.margins(capital)
        later = self.grid.margins(now.next_stock.diagonal()).value
        expected = (self.year_transition * later.T).sum(axis=1)
        return np.abs(now.cost.diagonal() - expected) / _scale(self.years, capital).diagonal()

    def errors_everywhere(self) -> np.ndarray:
        """In every state, at the nodes and the elements' quarters."""
        mesh = self.grid.mesh
        stocks = np.linspace(mesh.low, mesh.high, 4 * mesh.size - 3)
        parts = ((self.grid, self.grid_transition), (self.years, self.year_transition))
        errors = [
            np.abs(residuals(rule, transition, stocks, then=self.grid)) / _scale(rule, stocks)
            for rule, transition in parts
        ]
        return np.vstack(errors)


def _scale(rule: Rule, stocks: np.ndarray) -> np.ndarray:
    """The cost of investing before the penalty, which may take it to zero."""
    economy = cast("Conditions", rule.conditions)
    return replace(economy, penalty=0.0)(stocks, rule.choice(stocks)).cost
