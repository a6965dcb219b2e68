"""A model's names and timing, its linear approximation, and the state space of its solution."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.compiled import compiled
from cyclework.dsge.solving import qz
from cyclework.dsge.solving.linalg import columns_of, gathered, product
from cyclework.dsge.solving.scaling import balanced, solve_in_own_units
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
    levels: tuple[str, ...] = ()  # the variables that are not approximated in logs
    helpers: dict[str, tuple[str, int]] = field(default_factory=dict)  # as in `Model`

    @cached_property
    def in_levels(self) -> np.ndarray:
        """For each column of the Jacobian, its variable's position, or -1 if that is in logs."""
        n, every = len(self.equations), np.arange(len(self.variables))
        columns = np.concatenate([every[:n], self.forward, self.backward, every[n:], every[n:]])
        return np.where(np.isin(columns, self.positions(*self.levels)), columns, -1)

    @cached_property
    def states(self) -> tuple[str, ...]:
        return (*(self.dated(self.variables[i], -1) for i in self.carried), *self.exogenous)

    @cached_property
    def shown(self) -> tuple[str, ...]:
        """The endogenous variables, without the helpers."""
        return tuple(x for x in self.variables[: len(self.equations)] if x not in self.helpers)

    def dated(self, name: str, shift: int) -> str:
        """As papers write it. A helper is written as what it stands for."""
        name, own = self.helpers.get(name, (name, 0))
        return f"{name}({shift + own:+d})" if shift + own else name

    def positions(self, *names: str) -> list[int]:
        """Where these variables stand among `variables`."""
        if unknown := [name for name in names if name not in self._position]:
            raise ModelError(
                f"The {self.name} model has no variable {', '.join(map(str, unknown))}. "
                f"It has: {', '.join(self.shown + self.exogenous)}."
            )
        return [self._position[name] for name in names]

    @cached_property
    def _position(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.variables)}


_FAULTS = {
    qz.INDETERMINATE: "is indeterminate: it has many stable solutions ({roots})",
    qz.UNSTABLE: "is unstable: it has no stable solution ({roots})",
    qz.RANK_FAILURE: "has no stable solution: an explosive root belongs to a lagged variable",
    qz.SINGULAR: "is singular: its equations do not pin down every variable",
    qz.EXPLOSIVE_FORCING: "is unstable: its exogenous process explodes too fast to be discounted",
    qz.NOT_FINITE: "has derivatives that are not finite",
}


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


def decision_rule(linear: Linearization) -> np.ndarray:
    """[G H] of `qz`. Raises a ModelError that names the fault if there is no one stable rule."""
    s = linear.structure
    code, stable, rule = solve_in_own_units(
        linear.jacobian, linear.persistence, s.forward, s.backward, s.in_levels
    )
    if code != qz.SOLVED:
        raise _unsolved(s, code, stable)
    return rule


def eigenvalues(linear: Linearization) -> pd.DataFrame:
    """The roots of the equations, then those of the exogenous process, each by modulus."""
    s = linear.structure
    if not np.isfinite(linear.jacobian.sum() + linear.persistence.sum()):
        raise _unsolved(s, qz.NOT_FINITE)
    own = qz.roots(
        balanced(linear.jacobian, s.in_levels, len(s.variables))[0], s.forward, s.backward
    )
    if own is None:
        raise _unsolved(s, qz.SINGULAR)
    given = np.linalg.eigvals(linear.persistence).astype(complex)
    roots = np.array([gathered(block, i) for block in (own, given) for i in range(len(block))])
    table = pd.DataFrame(
        {
            "block": ["equations"] * len(own) + ["exogenous"] * len(given),
            "modulus": np.abs(roots),
            "real": roots.real,
            "imaginary": roots.imag,
            "stable": np.abs(roots) < qz.ROOT_BOUND,
        }
    )
    return table.sort_values(["block", "modulus", "imaginary"], ignore_index=True)


def _unsolved(s: Structure, code: int, stable: int = 0) -> ModelError:
    roots = f"{stable} stable roots for {len(s.backward)} lagged variables"
    return ModelError(
        f"At these parameters the {s.name} model {_FAULTS[code].format(roots=roots)}. "
        "Change the parameters, or check the equations and their timing."
    )


def check_steady_state(linear: Linearization, tolerance: float = 0.0) -> None:
    """Refuse a steady state at which some equilibrium condition fails."""
    in_levels = linear.structure.in_levels
    worst = _worst_equation(linear.residuals, linear.jacobian, linear.values, in_levels, tolerance)
    if worst >= 0:
        raise ModelError(
            f"The steady state of the {linear.structure.name} model does not satisfy the equation "
            f"`{linear.structure.equations[worst]}` (residual {linear.residuals[worst]:.3g}). "
            "Change the parameters, or check the steady state against that equation."
        )


@compiled
def _worst_equation(
    residuals: np.ndarray,
    jacobian: np.ndarray,
    values: np.ndarray,
    in_levels: np.ndarray,
    tolerance: float,
) -> int:
    """The equation with the largest error in its own units, or -1 if all hold.

    Those units are the most that it moves when a variable doubles, or goes from zero to one.
    """
    worst, most, sizes = -1, 1e-8, np.ones(len(in_levels))
    for j in range(len(sizes)):
        if in_levels[j] >= 0 and abs(values[in_levels[j]]) > 1e-14:
            sizes[j] = abs(values[in_levels[j]])
    for i in range(len(residuals)):
        scale = 1e-300
        for j in range(jacobian.shape[1]):
            scale = max(scale, abs(jacobian[i, j]) * sizes[j])
        if np.isnan(residuals[i]):
            return i
        if abs(residuals[i]) / scale > most and abs(residuals[i]) > tolerance:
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
    design = product(columns_of(observed, 0, n + n_s), policy)
    for c in range(n_c):
        for j in range(n_x):
            transition[c, j] = policy[carried[c], j]
        for i in range(len(design)):
            design[i, c] += observed[i, n + n_s + c]
    return policy, transition, impact, design
