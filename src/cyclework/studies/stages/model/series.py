"""Log levels of the model's aggregates and wedges, with the stochastic trend put back."""

from collections.abc import Sequence

import numpy as np

from cyclework.dsge.analysis.responses import Loadings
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
    """The labor and investment wedges as tax rates, and each sector's efficiency wedge (58)."""
    disutility = "Upsilon" if "Upsilon" in solution.structure.variables else "labor"
    labor, zeta, u, g = solution.loadings(disutility, "zeta", "u", "g")
    found = {
        "labor": Loadings(labor / (1 - solution.steady_state["L"]), 0 * g),
        "investment": Loadings(-zeta, 0 * g),
    }
    for name, xi in solution.parameters.items():
        if name.startswith("xi_"):
            j = name.removeprefix("xi_")
            own = 0 if j == "1" else solution.loadings(f"a{j}")[0]
            found[f"efficiency_{j}"] = Loadings(xi * (u + own), xi * g)
    return found
