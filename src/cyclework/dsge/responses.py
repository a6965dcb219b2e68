"""Paths of a solved model: impulse responses and simulations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.dsge.solution import Solution, StateSpace


class Loadings(NamedTuple):
    """Series that are `level @ x(t)` plus, with a trend, the running sum of `growth @ x`."""

    level: np.ndarray
    growth: np.ndarray | None = None

    def along(self, states: np.ndarray) -> np.ndarray:
        """The series on a path of states (periods first), with the trend at zero before it."""
        trend = 0 if self.growth is None else np.cumsum(states @ self.growth.T, axis=0)
        return states @ self.level.T + trend


def responses(
    space: StateSpace, loadings: np.ndarray, horizon: int, impulses: np.ndarray | None = None
) -> np.ndarray:
    """Entry [h, i, j] is the response of series i, h periods after impulse j.

    Each column of `impulses` is a vector of innovations; by default, a unit one in each shock.
    """
    states = space.impact if impulses is None else space.impact @ impulses
    result = np.empty((horizon + 1, len(loadings), states.shape[1]))
    for h in range(horizon + 1):
        result[h] = loadings @ states
        states = space.transition @ states
    return result


def impulse_responses(solution: Solution, variables: Sequence[str], horizon: int) -> pd.DataFrame:
    """Responses to unit innovations, with columns shock, variable, horizon and response."""
    paths = responses(solution.space, solution.loadings(*variables), horizon)
    index = pd.MultiIndex.from_product(
        [solution.structure.exogenous, variables, range(horizon + 1)],
        names=["shock", "variable", "horizon"],
    )
    return pd.DataFrame({"response": paths.transpose(2, 1, 0).ravel()}, index).reset_index()


def simulate(space: StateSpace, shocks: np.ndarray, before: np.ndarray | None = None) -> np.ndarray:
    """The states that `shocks` (periods by shocks) bring about, from the state `before` them."""
    states = shocks @ space.impact.T
    previous = np.zeros(states.shape[1]) if before is None else before
    for state in states:
        state += space.transition @ previous
        previous = state
    return states
