"""The study's tables. `basis` is a sentence on the sample and the parameters behind one."""

import numpy as np
import pandas as pd

from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.accounting.economy import STATES, WEDGES, Fit
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.moments import SHIFTS

EXPERIMENTS = {
    "data": "Data",
    **{wedge: f"{wedge.capitalize()} wedge alone" for wedge in WEDGES},
    **{f"no_{wedge}": f"All but the {wedge} wedge" for wedge in WEDGES},
    "all": "All four wedges",
}
METHOD = (
    "Log-linear model; inactive wedges keep their values of the first period but still serve to "
    "forecast, and capital is the measured stock."
)

_SAME_OPTIMUM = 0.01


def parameter_table(fit: Fit, basis: str) -> Table:
    process, economy = fit.process, fit.economy
    columns = ["Mean", *(f"P: {state}" for state in STATES), *(f"Q: ε{j}" for j in range(1, 5))]
    data = pd.DataFrame(
        np.column_stack([process.mean, process.P, process.Q]), pd.Index(STATES, name="s"), columns
    )
    roots = sorted(np.abs(np.linalg.eigvals(process.P)), reverse=True)
    note = (
        f"s' = (I − P) mean + P s + Q ε', with ε standard normal. {basis} Annual trend growth: "
        f"population {economy.population_growth:.2%}, technology {economy.technology_growth:.2%}. "
        f"The roots of P have moduli {', '.join(f'{root:.4f}' for root in roots)}. "
        f"The objective (lower is better) is {format_cell(fit.objective, 2)}. "
        f"{_search_note(fit)}"
    )
    return Table("Table I. The process of the wedges", data, note.strip(), digits=4)


def moment_table(title: str, moments: pd.DataFrame, smoothing: float, basis: str) -> Table:
    labels = {"sd": "SD / SD of output"} | {
        name: f"k = {format_cell(k, 0)}" for name, k in SHIFTS.items()
    }
    display = moments.rename(columns=labels, index=str.capitalize)
    note = (
        "Columns k give the correlation of x at t with y at t − k; output is that of the data. "
        f"Series are logged and HP-filtered (λ = {smoothing:g}). {basis}"
    )
    return Table(title, moments, note, digits=2, display=display)


def trough_table(decomposition: Decomposition, basis: str) -> Table:
    data = decomposition.at_trough.loc[list(EXPERIMENTS)].rename_axis("experiment")
    display = data.rename(index=EXPERIMENTS, columns=str.capitalize).rename_axis("Experiment")
    title = f"What each wedge does by {decomposition.trough} ({decomposition.periods[0]} = 100)"
    note = f"Per person; output and investment are detrended. {METHOD} {basis}"
    return Table(title, data, note, digits=2, display=display)


def comparison_table(rows: pd.DataFrame) -> Table:
    """`rows` has an episode and a fit in its index, then the objective and output at the trough."""
    labels = {"objective": "Objective", "data": "Data", "no_investment": "All but investment"}
    labels |= {wedge: wedge.capitalize() for wedge in WEDGES}
    display = rows.rename(columns=labels).rename_axis(["Episode", "Fit"])
    note = (
        "Detrended output per person at the episode's trough (its first period = 100): in the "
        "data, with each wedge alone, and with all but the investment wedge. A fit is a folder of "
        "results; those marked published use the authors' parameters, the others our estimate. "
        "Objectives (lower is better) compare on the same sample only."
    )
    return Table("The decomposition across samples and estimates", rows, note, 2, display)


def _search_note(fit: Fit) -> str:
    ends = [
        each.objective for each in fit.searches if each.converged and each.objective is not None
    ]
    if not ends:
        return ""
    same = sum(end < min(ends) + _SAME_OPTIMUM for end in ends)
    return (
        f"Of {len(fit.searches)} searches from random starts, {len(ends)} converged and {same} "
        "reached this optimum."
    )
