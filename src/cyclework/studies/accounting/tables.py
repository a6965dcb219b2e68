"""The study's tables. `basis` is a sentence on the sample and the parameters behind one."""

from collections.abc import Sequence

import pandas as pd

from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.accounting.banded import Banded
from cyclework.studies.accounting.bands import DecompositionBands
from cyclework.studies.accounting.economy import WEDGES
from cyclework.studies.accounting.episodes import SHOWN, Decomposition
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
PHI = (
    "A wedge's share of the fit, φ, is 1 / MSE over the sum of the four wedges' 1 / MSE, where MSE "
    "is the mean squared gap between the data and its path."
)
LABELS = {
    **{name: name.capitalize() for name in (*WEDGES, *SHOWN, "data", "objective")},
    **{name: name.capitalize() for name in ("experiment", "episode", "recession", "fit")},
    **{f"phi_{name}": f"φ {name}" for name in (*WEDGES, *SHOWN)},
}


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


def trough_table(
    decomposition: Decomposition, basis: str, bands: DecompositionBands | None = None
) -> Table:
    def pick(parts: Decomposition, phi: pd.DataFrame) -> pd.DataFrame:
        levels = parts.at_trough.loc[list(EXPERIMENTS)]
        return levels.join(phi.T.add_prefix("phi_")).rename_axis("experiment")

    table, (first, last) = Banded.of(pick, decomposition, bands), decomposition.periods[[0, -1]]
    display = table.display(2, LABELS | EXPERIMENTS).set_axis(
        [LABELS[name] for name in ("experiment", *table.values)], axis=1
    )
    title = f"What each wedge does by {decomposition.trough} ({first} = 100)"
    note = (
        f"Per person; output and investment are detrended. {PHI} It covers {first} to {last}. "
        f"{METHOD} {basis}"
    )
    return Table(title, table.data, note, display=display)


def output_row(
    parts: Decomposition, phi: pd.DataFrame, experiments: Sequence[str] = ("data", *WEDGES)
) -> pd.DataFrame:
    """Output at the trough in some experiments, then each wedge's φ for output."""
    levels = parts.at_trough.loc[list(experiments), "output"]
    return pd.concat([levels, phi.loc["output"].add_prefix("phi_")]).to_frame().T
