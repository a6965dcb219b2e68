"""What `Solution.plot_responses` draws."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from cyclework import plots
from cyclework.dsge.arguments import Shocks
from cyclework.dsge.responses import impulse_responses
from cyclework.dsge.solution import Solution


def solution_responses(
    solution: Solution, variables: Sequence[str], horizon: int, shocks: Shocks | None
) -> Figure:
    table = impulse_responses(solution, variables, horizon, shocks)
    note = "To an innovation of one." if shocks is None else "To one standard deviation."
    return plots.responses(table, solution.structure, note)
