"""A model's first-order solution, and what can be read from it."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dsge.analysis.moments import (
    correlation_table,
    lower_root,
    share_table,
    spread_and_persistence,
)
from cyclework.dsge.analysis.rounding import ever_move, rules_without_rounding
from cyclework.dsge.analysis.state_space import StateSpace, responses
from cyclework.dsge.solving.linearization import (
    Linearization,
    Structure,
    decision_rule,
    state_space,
)
from cyclework.errors import DataError, ModelError
from cyclework.inputs.labels import arranged, listed
from cyclework.inputs.numbers import as_count, require_covariance

# Standard deviations by name, or a covariance matrix.
Shocks: TypeAlias = Mapping[str, float] | pd.Series | pd.DataFrame | np.ndarray


def chosen_names(structure: Structure, names: Iterable[str] | None) -> list[str]:
    """By default, the endogenous variables and the observables."""
    if names is None:
        return list(dict.fromkeys(structure.shown + structure.observables))
    chosen = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not chosen or not all(isinstance(name, str) for name in chosen):
        raise DataError(f"Give a list of names, from: {listed(structure.shown)}.")
    return list(map(str, chosen))


def shock_covariance(structure: Structure, shocks: Shocks | None) -> np.ndarray:
    """Of the innovations, in their declared order. By default each has a variance of one."""
    names = structure.exogenous
    if not names:
        raise ModelError(
            f"The {structure.name} model has no shocks, so nothing moves it. Declare one in "
            "`exogenous`, or start `simulate` from a state `before`."
        )
    if shocks is None:
        return np.eye(len(names))
    if isinstance(shocks, Mapping | pd.Series):
        sizes = arranged(shocks, "the shocks' standard deviations", names)
        if (sizes < 0).any():
            raise DataError("A shock's standard deviation is negative. Give its size alone.")
        covariance = np.diag(sizes**2)
    else:
        covariance = arranged(shocks, "the shocks' covariance", names, names)
    if covariance.shape != (len(names), len(names)):
        raise DataError(
            f"Give the shocks as standard deviations by name ({listed(names)}), or as a "
            f"covariance of {len(names)} rows and columns."
        )
    require_covariance(covariance, "the shocks' covariance")
    return covariance


if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Fields(NamedTuple):
    structure: Structure
    values: np.ndarray
    parameter_values: np.ndarray
    policy: np.ndarray
    space: StateSpace
    linearization: Linearization


class Solution(Summarized, _Fields):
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
        linearization: The equations that were solved.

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

    @property
    def steady_state(self) -> dict[str, float]:
        """Each variable's steady state, in levels."""
        every = zip(self.structure.variables, self.values.tolist(), strict=True)
        return {name: value for name, value in every if name not in self.structure.helpers}

    @property
    def parameters(self) -> dict[str, float]:
        """The given parameters, and those that the steady state set."""
        return dict(zip(self.structure.parameters, self.parameter_values.tolist(), strict=False))

    @property
    def unknowns(self) -> list[float]:
        """The values that Newton's method found for the steady state."""
        return self.parameter_values[len(self.structure.parameters) :].tolist()

    def loadings(self, *names: str) -> np.ndarray:
        """The rows that turn a state into these variables or observables. Variables win a tie.

        The solver's rounding errors are set to zero, so that what never moves stays still.
        """
        s = self.structure
        if not all(isinstance(name, str) for name in names):
            return self.loadings(*(x for each in names for x in chosen_names(s, each)))
        return self._rules[
            [
                len(s.variables) + s.observables.index(name)
                if name in s.observables and name not in s.variables
                else s.positions(name)[0]
                for name in names
            ]
        ]

    def moves(
        self, shocks: Shocks, variables: Sequence[str] | None = None, horizon: int | None = None
    ) -> np.ndarray:
        """Whether the shocks move each series at all, or within `horizon` periods.

        One that they do not move has no correlations and no variance to share out.
        """
        s, T = self.structure, self.space.transition.copy()
        T[: len(s.carried)] = self._rules[s.carried]
        impact = self.space.impact @ lower_root(shock_covariance(s, shocks))
        return ever_move(self.loadings(*chosen_names(s, variables)), T, impact, horizon or len(T))

    def means(self, *names: str) -> np.ndarray:
        """The steady state of the series that `loadings` gives, in the same units."""
        s = self.structure
        at_rest = dict(zip(s.observables, self.space.mean, strict=True))
        for name, value in zip(s.variables, self.values, strict=True):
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

        A series with a unit root has an infinite standard deviation and no autocorrelations. One
        that never moves has a standard deviation of zero, and none either.
        """
        given = self._given(shocks, variables)
        table = spread_and_persistence(*given, as_count(lags, "`lags`"))
        table.insert(0, "mean", self.means(*table.index))
        return table

    def correlations(
        self, shocks: Shocks, variables: Sequence[str] | None = None, lag: int = 0
    ) -> pd.DataFrame:
        """The theoretical correlation of each row's series with each column's, `lag` earlier."""
        return correlation_table(*self._given(shocks, variables), as_count(lag, "`lag`"))

    def variance_decomposition(
        self, shocks: Shocks, variables: Sequence[str] | None = None, horizon: int | None = None
    ) -> pd.DataFrame:
        """Each shock's share of the variance, or of the forecast error's `horizon` periods ahead.

        A horizon of 1 is the period of impact. Correlated shocks are made orthogonal in their
        declared order, so the first gets what is common.
        """
        ahead = None if horizon is None else as_count(horizon, "the horizon", least=1)
        given = self._given(shocks, variables, ahead)
        return share_table(*given, self.structure.exogenous, ahead)

    def plot_responses(
        self, variables: Sequence[str], horizon: int = 20, shocks: Shocks | None = None
    ) -> "Figure":
        """`impulse_responses` as a figure, with a row per shock and a column per variable."""
        from cyclework import plots  # matplotlib is slow to import

        table = response_table(self, variables, horizon, shocks)
        note = "To an innovation of one." if shocks is None else "To one standard deviation."
        return plots.responses(table, self.structure, note)

    def _summary(self) -> Parts:
        s, names = self.structure, self.structure.shown
        rules = self.decision_rules(names).rename_axis(None)
        rules.insert(0, "steady state", self.values[s.positions(*names)])
        rules.insert(1, "(in)", ["levels" if name in s.levels else "logs" for name in names])
        return [f"Solution of the {s.name} model: deviations for a unit of each state", rules]

    def _given(
        self, shocks: Shocks, variables: Sequence[str] | None, horizon: int | None = None
    ) -> tuple[StateSpace, np.ndarray, pd.DataFrame]:
        names = chosen_names(self.structure, variables)
        rows = self.loadings(*names) * self.moves(shocks, names, horizon)[:, None]
        loadings = pd.DataFrame(rows, pd.Index(names, name="variable"))
        return self.space, shock_covariance(self.structure, shocks), loadings

    @cached_property
    def _rules(self) -> np.ndarray:
        return rules_without_rounding(self.linearization, self.policy, self.space.transition)


def response_table(
    solution: Solution, variables: Sequence[str], horizon: int, shocks: Shocks | None
) -> pd.DataFrame:
    """What `impulse_responses` returns."""
    structure, horizon = solution.structure, as_count(horizon, "the horizon")
    names = chosen_names(structure, variables)
    sizes = np.diag(np.sqrt(np.diag(shock_covariance(structure, shocks))))
    paths = responses(solution.space, solution.loadings(*names), horizon, sizes)
    index = pd.MultiIndex.from_product(
        [structure.exogenous, names, range(horizon + 1)], names=["shock", "variable", "horizon"]
    )
    return pd.DataFrame({"response": paths.transpose(2, 1, 0).ravel()}, index).reset_index()


def solve(linear: Linearization) -> Solution:
    """The unique stable solution. Raises a ModelError that names the fault if there is none."""
    s = linear.structure
    policy, transition, impact, design = state_space(
        decision_rule(linear), linear.persistence, linear.observed, s.carried
    )
    space = StateSpace(transition, impact, design, linear.observed_mean)
    space.states, space.shocks, space.observables = s.states, s.exogenous, s.observables
    return Solution(s, linear.values, linear.parameters, policy, space, linear)
