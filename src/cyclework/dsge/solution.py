"""A model's linear approximation, and its solution in state-space form."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge import qz
from cyclework.dsge.linalg import product
from cyclework.errors import ModelError


@dataclass(frozen=True, eq=False)
class Structure:
    """Names and timing: all about a model that its parameters do not change."""

    name: str
    equations: tuple[str, ...]
    variables: tuple[str, ...]  # the endogenous ones, then the exogenous
    exogenous: tuple[str, ...]
    observables: tuple[str, ...]
    parameters: tuple[str, ...]  # those given, then those that the steady state sets
    forward: np.ndarray  # positions of the variables with a lead
    backward: np.ndarray  # positions of those with a lag
    carried: np.ndarray  # `backward`, then those lagged only in the observables

    @cached_property
    def states(self) -> tuple[str, ...]:
        return (*(f"{self.variables[i]}(-1)" for i in self.carried), *self.exogenous)

    def positions(self, *names: str) -> list[int]:
        """Where these variables stand among `variables`."""
        if unknown := [name for name in names if name not in self._position]:
            raise ModelError(
                f"The {self.name} model has no variable {', '.join(unknown)}. "
                f"It has: {', '.join(self.variables)}."
            )
        return [self._position[name] for name in names]

    @cached_property
    def _position(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.variables)}


class Linearization(NamedTuple):
    """Exact first derivatives, in the logs of all variables but those declared in levels."""

    structure: Structure
    values: np.ndarray  # of the variables at the point of approximation, in levels
    parameters: np.ndarray
    residuals: np.ndarray
    jacobian: np.ndarray  # [B A C D F] of `qz`, a row per equation
    persistence: np.ndarray
    observed_mean: np.ndarray
    observed: np.ndarray  # derivatives in [all variables now, the carried ones a period ago]


class StateSpace(NamedTuple):
    """x(t) = transition x(t-1) + impact e(t);  observed(t) = mean + design x(t)."""

    transition: np.ndarray
    impact: np.ndarray
    design: np.ndarray
    mean: np.ndarray


class Solution(NamedTuple):
    """Deviations from the steady state are `policy @ x`, where x is `structure.states`."""

    structure: Structure
    values: np.ndarray
    parameter_values: np.ndarray
    policy: np.ndarray
    space: StateSpace

    @property
    def steady_state(self) -> dict[str, float]:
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
        return np.array(
            [
                self.space.design[structure.observables.index(name)]
                if name in structure.observables and name not in structure.variables
                else self.policy[structure.positions(name)[0]]
                for name in names
            ]
        )


_FAULTS = {
    qz.INDETERMINATE: "is indeterminate: it has many stable solutions ({roots})",
    qz.UNSTABLE: "is unstable: it has no stable solution ({roots})",
    qz.RANK_FAILURE: "has no stable solution: an explosive root belongs to a lagged variable",
    qz.SINGULAR: "is singular: its equations do not pin down every variable",
    qz.EXPLOSIVE_FORCING: "is unstable: its exogenous process explodes too fast to be discounted",
    qz.NOT_FINITE: "has derivatives that are not finite",
}


def solve(linear: Linearization) -> Solution:
    """The unique stable solution. Raises a ModelError that names the fault if there is none."""
    s = linear.structure
    code, stable, rule = qz.solve_linear(linear.jacobian, linear.persistence, s.forward, s.backward)
    if code != qz.SOLVED:
        roots = f"{stable} stable roots for {len(s.backward)} lagged variables"
        raise ModelError(
            f"At these parameters the {s.name} model {_FAULTS[code].format(roots=roots)}. "
            "Change the parameters, or check the equations and their timing."
        )
    policy, transition, impact, design = state_space(
        rule, linear.persistence, linear.observed, s.carried
    )
    space = StateSpace(transition, impact, design, linear.observed_mean)
    return Solution(s, linear.values, linear.parameters, policy, space)


def check_steady_state(linear: Linearization) -> None:
    """Refuse a steady state at which some equilibrium condition fails."""
    worst = _worst_equation(linear.residuals, linear.jacobian)
    if worst >= 0:
        raise ModelError(
            f"The steady state of the {linear.structure.name} model does not satisfy the equation "
            f"`{linear.structure.equations[worst]}` (residual {linear.residuals[worst]:.3g}). "
            "Change the parameters, or check the steady state against that equation."
        )


@compiled
def _worst_equation(residuals: np.ndarray, jacobian: np.ndarray) -> int:
    """The equation with the largest error in its own units, or -1 if all hold."""
    worst, most = -1, 1e-8
    for i in range(len(residuals)):
        scale = 1e-300
        for j in range(jacobian.shape[1]):
            scale = max(scale, abs(jacobian[i, j]))
        if np.isnan(residuals[i]):
            return i
        if abs(residuals[i]) / scale > most:
            worst, most = i, abs(residuals[i]) / scale
    return worst


@compiled
def state_space(
    rule: np.ndarray, P: np.ndarray, observed: np.ndarray, carried: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    n, n_s, n_c = len(rule), len(P), len(carried)
    n_b, n_x = rule.shape[1] - n_s, n_c + n_s
    policy, transition = np.zeros((n + n_s, n_x)), np.zeros((n_x, n_x))
    impact = np.zeros((n_x, n_s))
    for i in range(n):
        for j in range(n_b):
            policy[i, j] = rule[i, j]
        for j in range(n_s):
            policy[i, n_c + j] = rule[i, n_b + j]
    for i in range(n_s):
        policy[n + i, n_c + i] = impact[n_c + i, i] = 1.0
        for j in range(n_s):
            transition[n_c + i, n_c + j] = P[i, j]
    design = product(observed[:, : n + n_s].copy(), policy)
    for c in range(n_c):
        for j in range(n_x):
            transition[c, j] = policy[carried[c], j]
        for i in range(len(design)):
            design[i, c] += observed[i, n + n_s + c]
    return policy, transition, impact, design
