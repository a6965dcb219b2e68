"""Paths of a solved model: impulse responses and simulations."""

from collections.abc import Sequence
from typing import NamedTuple, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cyclework.dsge.analysis.state_space import StateSpace, state_path
from cyclework.dsge.solution import Shocks, Solution, response_table
from cyclework.errors import DataError
from cyclework.inputs.dates import in_time_order
from cyclework.inputs.labels import arranged, is_labelled


class Loadings(NamedTuple):
    """Series that are `level @ x(t)` plus, with a trend, the running sum of `growth @ x`."""

    level: np.ndarray
    growth: np.ndarray | None = None

    def along(self, states: np.ndarray) -> np.ndarray:
        """The series on a path of states (periods first), with the trend at zero before it."""
        trend = 0 if self.growth is None else np.cumsum(states @ self.growth.T, axis=0)
        return states @ self.level.T + trend


def impulse_responses(
    solution: Solution, variables: Sequence[str], horizon: int, shocks: Shocks | None = None
) -> pd.DataFrame:
    """The responses to each innovation alone, as deviations from the steady state.

    Args:
        solution: A solved model.
        variables: Names of variables or observables. A variable is in logs, unless it is among
            the model's `levels`.
        horizon: The last period. The innovation arrives in period 0.
        shocks: The innovations' standard deviations by name, or their covariance, for responses
            to one standard deviation. By default each innovation is one.

    Returns:
        A long table with columns shock, variable, horizon and response.

    Raises:
        CycleworkError: If a name is unknown, or the model has no shocks.

    Example:
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL
        >>> cw.impulse_responses(MODEL.solve({"rho": 0.5}), ["x"], horizon=2)
          shock variable  horizon  response
        0     e        x        0      1.00
        1     e        x        1      0.50
        2     e        x        2      0.25
    """
    if not isinstance(solution, Solution):
        raise DataError("Responses need a solved model. Pass `model.solve(parameters)`.")
    return response_table(solution, variables, horizon, shocks)


@overload
def simulate(
    space: StateSpace, shocks: np.ndarray | Sequence, before: ArrayLike | None = None
) -> np.ndarray: ...
@overload
def simulate(
    space: StateSpace, shocks: pd.DataFrame | pd.Series, before: ArrayLike | None = None
) -> pd.DataFrame: ...
def simulate(
    space: StateSpace,
    shocks: np.ndarray | Sequence | pd.DataFrame | pd.Series,
    before: ArrayLike | None = None,
) -> np.ndarray | pd.DataFrame:
    """The states that a path of shocks brings about.

    Args:
        space: A state space, such as `solution.space`.
        shocks: Periods by shocks. A table's rows are put in the order of their dates, and its
            columns in that of the space's shocks, if those have names.
        before: The state in the period before the first shock, by default zero.

    Returns:
        Periods by states: a table with the dates of `shocks` if that is one, or else an array.
        `states @ solution.loadings(*names).T` gives variables and observables.

    Raises:
        CycleworkError: If sizes or labels do not agree, or a number is missing or infinite.

    Example:
        >>> import pandas as pd
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL
        >>> shocks = pd.DataFrame({"e": [1, 0]}, pd.period_range("2020Q1", "2020Q2", freq="Q"))
        >>> cw.simulate(MODEL.solve({"rho": 0.5}).space, shocks)
                x(-1)    e
        2020Q1    0.0  1.0
        2020Q2    1.0  0.0
    """
    space = _dynamics(space)
    n, count = space.impact.shape
    if isinstance(shocks, pd.Series):
        shocks = shocks.to_frame()
    if isinstance(shocks, pd.DataFrame):
        shocks = in_time_order(shocks, "the shocks")
    path = arranged(shocks, "the shocks", None, space.shocks)
    path = path[:, None] if path.ndim == 1 and count == 1 else path
    start = np.zeros(n) if before is None else arranged(before, "`before`", space.states)
    if path.ndim != 2 or path.shape[1] != count or start.shape != (n,):
        raise DataError(
            f"The shocks have shape {path.shape} and the state before them {start.shape}, but the "
            f"space has {count} shocks and {n} states. Give one row per period and one column per "
            "shock."
        )
    states = state_path(space, path, start)
    if isinstance(shocks, pd.DataFrame):
        return pd.DataFrame(states, shocks.index, space.states)
    return states


def _dynamics(space: StateSpace | Solution) -> StateSpace:
    """The transition and impact as floats, with the names of a model or of a labelled impact."""
    space = space.space if isinstance(space, Solution) else space
    if not isinstance(space, StateSpace):
        raise DataError("Give a StateSpace, such as `model.solve(parameters).space`.")
    T, R, states, shocks = space.transition, space.impact, space.states, space.shocks
    if isinstance(R, pd.DataFrame) and is_labelled(R.columns):
        shocks = tuple(R.columns)
    for table in (R, T):
        if isinstance(table, pd.DataFrame) and is_labelled(table.index):
            states = tuple(table.index)
    T, R = arranged(T, "the transition", states, states), arranged(R, "the impact", states, shocks)
    if R.ndim != 2 or T.shape != (len(R), len(R)):
        raise DataError(
            f"The transition has shape {T.shape} and the impact {R.shape}. Give states by states, "
            "and states by shocks."
        )
    checked = StateSpace(T, R, space.design, space.mean)
    checked.states, checked.shocks = states, shocks
    return checked
