"""Log levels of the model's aggregates and wedges, with the stochastic trend put back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cyclework.dsge.responses import responses
from cyclework.dsge.solution import Solution

# Each series' variable, and whether it grows with the trend.
_VARIABLES = {
    "gdp": ("GDP", 1),
    "sales": ("sales", 1),
    "consumption": ("C", 1),
    "hours": ("L", 0),
    "durables": ("V1", 1),
    "inventories": ("N", 1),
}


class Loadings(NamedTuple):
    """A series is `level @ x(t)` plus the running sum of `growth @ x`."""

    level: np.ndarray
    growth: np.ndarray

    def along(self, states: np.ndarray) -> np.ndarray:
        """The series on a path of states (periods first), with the trend at zero before it."""
        return states @ self.level.T + np.cumsum(states @ self.growth.T, axis=0)


def available(solution: Solution, names: Sequence[str]) -> list[str]:
    """Those of `names` that this economy has."""
    has_sectors = "V2" in solution.structure.variables
    return [
        name
        for name in names
        if _VARIABLES[name][0] in solution.structure.variables
        and (has_sectors or name != "durables")
    ]


def aggregates(solution: Solution, names: Sequence[str]) -> Loadings:
    variables, trending = zip(*(_VARIABLES[name] for name in names), strict=True)
    return Loadings(solution.loadings(*variables), np.outer(trending, solution.loadings("g")))


def wedges(solution: Solution) -> dict[str, Loadings]:
    """The labour and investment wedges as tax rates, and each sector's efficiency wedge (58)."""
    labour, zeta, u, g = solution.loadings("labour", "zeta", "u", "g")
    found = {
        "labour": Loadings(labour / (1 - solution.steady_state["L"]), 0 * g),
        "investment": Loadings(-zeta, 0 * g),
    }
    for name, xi in solution.parameters.items():
        if name.startswith("xi_"):
            j = name.removeprefix("xi_")
            own = 0 if j == "1" else solution.loadings(f"a{j}")[0]
            found[f"efficiency_{j}"] = Loadings(xi * (u + own), xi * g)
    return found


def level_responses(
    solution: Solution, names: Sequence[str], horizon: int, sizes: np.ndarray
) -> np.ndarray:
    """Entry [j, i, h] is the response of series i, h quarters after `sizes[j]` of shock j alone."""
    everything = np.eye(len(solution.space.transition))
    states = responses(solution.space, everything, horizon, np.diag(sizes))
    return aggregates(solution, names).along(states.mT).transpose(1, 2, 0)
