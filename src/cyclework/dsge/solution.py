"""A model's first-order solution, and what can be read from it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from cyclework.dsge import population
from cyclework.dsge.arguments import Shocks, chosen_names, shock_covariance
from cyclework.dsge.linearization import Linearization, decision_rule, state_space
from cyclework.dsge.state_space import StateSpace
from cyclework.dsge.structure import Structure
from cyclework.dsge.summary import Parts, as_html, as_text, plot
from cyclework.inputs.numbers import as_count

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Solution(NamedTuple):
    """A model's stable first-order solution, as `Model.solve` returns it.

    Deviations from the steady state are `policy @ x`. The state x is the lagged variables followed
    by the exogenous ones (`structure.states`). A variable is in logs unless it is among the
    model's `levels`.

    Methods take `shocks`, the innovations' standard deviations by name or their covariance, and
    `variables`, names of variables or observables (by default all but the exogenous).

    Args:
        structure: The model's names and timing.
        values: The variables' steady state, in levels.
        parameter_values: The parameters, with those that the steady state set or found.
        policy: Variables by states.
        space: The state space, with a row of `design` for each observable.

    Raises:
        CycleworkError: From a method, if a name is unknown or `shocks` is no covariance.

    Example:
        >>> from cyclework.examples.autoregression import MODEL
        >>> solution = MODEL.solve({"rho": 0.6})
        >>> solution.moments({"e": 0.8}, ["x"], lags=2)  # doctest: +NORMALIZE_WHITESPACE
                  mean   sd  autocorrelation_1  autocorrelation_2
        variable
        x          0.0  1.0                0.6               0.36
    """

    structure: Structure
    values: np.ndarray
    parameter_values: np.ndarray
    policy: np.ndarray
    space: StateSpace

    @property
    def steady_state(self) -> dict[str, float]:
        """Each variable's steady state, in levels."""
        return dict(zip(self.structure.variables, self.values.tolist(), strict=True))

    @property
    def parameters(self) -> dict[str, float]:
        """The given parameters, and those that the steady state set."""
        return dict(zip(self.structure.parameters, self.parameter_values.tolist(), strict=False))

    @property
    def unknowns(self) -> list[float]:
        """The values that Newton's method found for the steady state."""
        return self.parameter_values[len(self.structure.parameters) :].tolist()

    def loadings(self, *names: str) -> np.ndarray:
        """The rows that turn a state into these variables or observables. Variables win a tie."""
        structure = self.structure
        if not all(isinstance(name, str) for name in names):
            return self.loadings(*(x for each in names for x in chosen_names(structure, each)))
        return np.array(
            [
                self.space.design[structure.observables.index(name)]
                if name in structure.observables and name not in structure.variables
                else self.policy[structure.positions(name)[0]]
                for name in names
            ]
        )

    def means(self, *names: str) -> np.ndarray:
        """The steady state of the series that `loadings` gives, in the same units."""
        s = self.structure
        at_rest = dict(zip(s.observables, self.space.mean, strict=True))
        for name, value in self.steady_state.items():
            at_rest[name] = value if name in s.levels else np.log(value)
        s.positions(*(name for name in names if name not in at_rest))
        return np.array([at_rest[name] for name in names])

    def decision_rules(self, variables: Sequence[str] | None = None) -> pd.DataFrame:
        """`loadings` as a table of variables by states."""
        names = pd.Index(chosen_names(self.structure, variables), name="variable")
        return pd.DataFrame(self.loadings(*names), names, self.structure.states)

    def moments(
        self, shocks: Shocks, variables: Sequence[str] | None = None, lags: int = 5
    ) -> pd.DataFrame:
        """Each series' theoretical mean, standard deviation and first `lags` autocorrelations.

        A series with a unit root has an infinite standard deviation and no autocorrelations.
        """
        given = self._given(shocks, variables)
        table = population.spread_and_persistence(*given, as_count(lags, "`lags`"))
        table.insert(0, "mean", self.means(*table.index))
        return table

    def correlations(
        self, shocks: Shocks, variables: Sequence[str] | None = None, lag: int = 0
    ) -> pd.DataFrame:
        """The theoretical correlation of each row's series with each column's, `lag` earlier."""
        return population.correlations(*self._given(shocks, variables), as_count(lag, "`lag`"))

    def variance_decomposition(
        self, shocks: Shocks, variables: Sequence[str] | None = None, horizon: int | None = None
    ) -> pd.DataFrame:
        """Each shock's share of the variance, or of the forecast error's `horizon` periods ahead.

        A horizon of 1 is the period of impact. Correlated shocks are made orthogonal in their
        declared order, so the first gets what is common.
        """
        ahead = None if horizon is None else as_count(horizon, "the horizon", least=1)
        return population.shares(*self._given(shocks, variables), self.structure.exogenous, ahead)

    def plot_responses(
        self, variables: Sequence[str], horizon: int = 20, shocks: Shocks | None = None
    ) -> "Figure":
        """`impulse_responses` as a figure, with a row per shock and a column per variable."""
        return plot("solution_responses", self, variables, horizon, shocks)

    def __repr__(self) -> str:
        return as_text(self._summary())

    def _repr_html_(self) -> str:
        return as_html(self._summary())

    def _summary(self) -> Parts:
        s = self.structure
        names = s.variables[: len(s.equations)]
        rules = self.decision_rules(names).rename_axis(None)
        # In the display alone, the solver's rounding errors are shown as zeros.
        rules = rules.mask(rules.abs().lt(1e-14 * rules.abs().max(axis=1), axis=0), 0.0)
        rules.insert(0, "steady state", self.values[: len(names)])
        rules.insert(1, "(in)", ["levels" if name in s.levels else "logs" for name in names])
        return [f"Solution of the {s.name} model: deviations for a unit of each state", rules]

    def _given(
        self, shocks: Shocks, variables: Sequence[str] | None
    ) -> tuple[StateSpace, np.ndarray, pd.DataFrame]:
        return self.space, shock_covariance(self.structure, shocks), self.decision_rules(variables)


def solve(linear: Linearization) -> Solution:
    """The unique stable solution. Raises a ModelError that names the fault if there is none."""
    s = linear.structure
    policy, transition, impact, design = state_space(
        decision_rule(linear), linear.persistence, linear.observed, s.carried
    )
    space = StateSpace(transition, impact, design, linear.observed_mean)
    space.states, space.shocks, space.observables = s.states, s.exogenous, s.observables
    return Solution(s, linear.values, linear.parameters, policy, space)
