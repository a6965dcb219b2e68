"""Every NBER recession of a sample: what each wedge does from peak to trough."""

import math

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.exhibits.figures import Figure, draw, time_axis
from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import recessions_within
from cyclework.studies.accounting.banded import Banded
from cyclework.studies.accounting.bands import DecompositionBands
from cyclework.studies.accounting.economy import WEDGES
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.figures import experiment_lines
from cyclework.studies.accounting.results import Result, keyed
from cyclework.studies.accounting.settings import Episode
from cyclework.studies.accounting.tables import LABELS, METHOD, PHI, output_row

Recessions = dict[str, tuple[Decomposition, DecompositionBands | None]]

_COLUMNS = 4
_CAPITAL = "Capital stock"


def decompose_recessions(result: Result) -> Recessions:
    """By label. An annual sample takes the years of the peak and the trough, if they differ."""
    periods, found = result.accounts.data.index, {}
    for recession in recessions_within(periods):
        peak, trough = (str(quarter.asfreq(periods.freq)) for quarter in recession)
        if peak != trough:
            episode = Episode(first=peak, trough=trough, last=trough)
            found[recession.label] = result.decompose(episode)
    if not found:
        raise DataError(
            f"The sample of case `{result.name}` holds no NBER recession. Lengthen it, or set "
            "the case's `folder` to false."
        )
    return found


def recession_table(recessions: Recessions, basis: str) -> Table:
    rows: dict[tuple[str, ...], Banded] = {
        (label,): Banded.of(output_row, *each) for label, each in recessions.items()
    }
    table = Banded.stacked(rows, ["recession"])
    note = (
        "Detrended output per person at the trough (the peak = 100), in the data and with each "
        f"wedge alone. {PHI} {METHOD} {_band_note(recessions)} {basis}"
    )
    title = "Output in every NBER recession, and each wedge's share of the fit"
    return Table(title, table.data, note, display=table.display(2, LABELS))


def recession_statistics(recessions: Recessions) -> dict[str, float]:
    """How many there are, and for each wedge its mean φ for output and how often it fits best."""
    shares = pd.DataFrame([parts.phi.loc["output"] for parts, _ in recessions.values()])
    best = shares.idxmax(axis=1).value_counts().reindex(WEDGES, fill_value=0)
    return {
        "count": len(shares),
        **keyed("mean_phi", shares.mean().to_dict()),
        **keyed("best_fit", best.to_dict()),
    }


def recession_figure(recessions: Recessions, basis: str) -> Figure:
    note = (
        "Detrended output per person from peak to trough, in the data and with each wedge alone. "
        "Under each heading are the shares of the fit φ, in percent, of the efficiency, labor, "
        f"investment and government wedges. {METHOD} {_band_note(recessions)} {basis}"
    )
    columns = min(_COLUMNS, len(recessions))
    rows = math.ceil(len(recessions) / columns)
    with draw("What each wedge does in every NBER recession", note, rows, columns) as figure:
        for axes, (label, (parts, bands)) in zip(figure.axes, recessions.items(), strict=False):
            experiment_lines(axes, parts, bands, "output")
            shares = ", ".join(f"{100 * share:.0f}" for share in parts.phi.loc["output"])
            axes.set_title(f"{label}\nφ = {shares}")
            time_axis(axes, parts.periods, recessions=False)
            axes.set_xticks(axes.get_xlim(), map(str, parts.periods[[0, -1]]))
            axes.get_xticklabels()[0].set_horizontalalignment("left")
            axes.get_xticklabels()[1].set_horizontalalignment("right")
        for axes in figure.axes[len(recessions) :]:
            axes.set_visible(False)
        for axes in figure.axes[::columns]:
            axes.set_ylabel("Output, peak = 100")
        figure.legend(columns=5)
    return figure


def cause_table(recessions: Recessions, basis: str) -> Table:
    """The fall in output split into parts that add up, which they do in logs."""
    names = {wedge: f"{wedge.capitalize()} wedge" for wedge in WEDGES}
    rows = {}
    for label, (parts, _) in recessions.items():
        change = 100 * np.log(parts.at_trough["output"] / 100)
        wedges, total = change[list(WEDGES)].rename(names), change["data"]
        rows[label] = {**wedges, _CAPITAL: total - wedges.sum(), "Total": total}
    wide = pd.DataFrame(rows).T.rename_axis(index="recession", columns="cause")
    note = (
        "Change in detrended output per person from peak to trough, in percent (100 times the "
        "change in its log). The capital stock's part is what the measured stock does with no "
        f"wedge moving. {METHOD} {basis}"
    )
    data = wide.stack().rename("contribution").reset_index()
    display = wide.rename_axis(index="Recession", columns=None)
    return Table("What the wedges contribute to each recession", data, note, 1, display)


def _band_note(recessions: Recessions) -> str:
    return " ".join(dict.fromkeys(bands.note for _, bands in recessions.values() if bands))
