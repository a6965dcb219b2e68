"""The log-linear model, whose state is X = (log k, s) less its steady state."""

from collections.abc import Collection, Mapping

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.solution import Solution, solve
from cyclework.dsge.solving.linalg import product, solve_in_place
from cyclework.dsge.solving.linearization import Linearization
from cyclework.errors import ModelError
from cyclework.studies.accounting.model.equations import EXOGENOUS, MODEL, RATES
from cyclework.studies.accounting.settings import WEDGES

Numbers = np.ndarray | list

_NEWTON_STEPS, _NEWTON_TOLERANCE = 50, 1e-12


class LinearModel:
    """The model of one economy, for any process of the wedges."""

    def __init__(self, rates: Mapping[str, float]) -> None:
        self._rates = np.array([rates[name] for name in RATES])

    def solve(self, mean: Numbers, P: Numbers) -> Solution:
        return MODEL.solve(self._parameters(mean, P))

    def with_only(self, mean: Numbers, P: Numbers, active: Collection[str]) -> StateSpace:
        """The economy whose other wedges stay at their means, though their states still serve to
        forecast. Each wedge's effect here adds exactly to the others'."""
        return solve(_masked(MODEL.linearize(self._parameters(mean, P)), active)).space

    def design(
        self, mean: Numbers, P: Numbers, active: Collection[str], frozen: np.ndarray
    ) -> np.ndarray:
        """C in Y = C X when only the `active` wedges move (A.4.2).

        The others keep the values that `frozen` gives them, in deviations from the mean. All four
        states still serve to forecast. Like the authors, this takes the rule for capital where
        the frozen wedges stand, and the static equations at the steady state.
        """
        parameters = self._parameters(mean, P)
        steady = MODEL.linearize(parameters)
        try:
            moved = _with_wedges(parameters, steady, np.where(moving(active), 0.0, frozen))
            capital = solve(_masked(moved, active)).loadings("k")
        except (ModelError, np.linalg.LinAlgError):
            raise ModelError(
                "The wedges of the base period lie so far from their means that the model has no "
                "stable solution with them held fixed. Choose another base period, or estimate on "
                "a sample that starts nearer to it."
            ) from None
        # With the rule for capital given, the four other equations give the four other variables.
        rows = _rows("production", "resources", "labor", "capital")
        static = _masked(steady, active).jacobian.take(rows, 0)
        structure = MODEL.structure
        lagged_capital_and_wedges = static[:, -9:-4]
        known = static.take(structure.positions("k"), 1) @ capital + lagged_capital_and_wedges
        C = np.linalg.solve(static.take(structure.positions("y", "x", "l", "c"), 1), -known)
        C[-1] = 0, 0, 0, 0, "government" in active  # g is observed, not consumption
        return C

    def _parameters(self, mean: Numbers, P: Numbers) -> np.ndarray:
        return np.concatenate([self._rates, mean, np.ravel(P)])


def moving(active: Collection[str]) -> np.ndarray:
    return np.array([wedge in active for wedge in WEDGES])


def measured_states(space: StateSpace, observed: np.ndarray) -> np.ndarray:
    """The X, a row a period, that gives exactly these logs. Capital starts at its steady state."""
    solved, states = _invert(space.transition, space.design, observed - space.mean)
    if not solved:
        raise ModelError(
            "At these parameters the data do not identify the four wedges: one of them has no "
            "effect of its own. Change the parameters."
        )
    return states


@compiled
def _invert(A: np.ndarray, C: np.ndarray, Y: np.ndarray) -> tuple[bool, np.ndarray]:
    inverse = np.eye(4)
    solved = solve_in_place(C[:, 1:].copy(), inverse)
    on_capital = product(inverse, C[:, :1].copy())
    X = np.zeros((len(Y), 5))
    for t in range(len(Y)):
        for j in range(5 if t else 0):
            X[t, 0] += A[0, j] * X[t - 1, j]
        for i in range(4):
            X[t, 1 + i] = -on_capital[i, 0] * X[t, 0]
            for j in range(4):
                X[t, 1 + i] += inverse[i, j] * Y[t, j]
    return solved, X


def _with_wedges(
    parameters: np.ndarray, steady: Linearization, deviations: np.ndarray
) -> Linearization:
    """The derivatives at steady-state capital, with other wedges and the y, c, l they imply."""
    structure, unknown = MODEL.structure, ("y", "c", "l")
    rows, columns = _rows("production", "resources", "labor"), structure.positions(*unknown)
    at = {
        name: value + change if name in MODEL.levels else value * np.exp(change)
        for name, value, change in zip(EXOGENOUS, steady.values[-4:], deviations, strict=True)
    }
    values = steady.values[columns]
    for _ in range(_NEWTON_STEPS):
        linear = MODEL.linearize(parameters, at | dict(zip(unknown, values, strict=True)))
        slopes = linear.jacobian.take(rows, 0).take(columns, 1)
        step = np.linalg.solve(slopes, linear.residuals.take(rows))
        if np.abs(step).max() < _NEWTON_TOLERANCE:
            return linear
        values = values * np.exp(-step)
    raise ModelError("No hours satisfy the labor condition at these wedges.")


def _masked(linear: Linearization, active: Collection[str]) -> Linearization:
    """The same, with inactive wedges taken out of every equation, now and next period."""
    jacobian = linear.jacobian.copy()
    jacobian[:, -8:] *= np.tile(moving(active), 2)
    return linear._replace(jacobian=jacobian)


def _rows(*equations: str) -> list[int]:
    return [MODEL.structure.equations.index(name) for name in equations]
