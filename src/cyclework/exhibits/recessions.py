"""The one table of a study's causes of recessions, and all the studies' side by side."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.attribution import INITIAL, METHOD, TOTAL

LABELS = {INITIAL: "Conditions at the peak", TOTAL: "Total"}
_SHOWN = 3


class Summary(NamedTuple):
    """One study's account of one recession, in percent of output."""

    total: str
    causes: list[tuple[str, str]]  # the largest in size, the most harmful first; then the rest
    measure: str = "Output"
    measured_gdp: str = ""  # where the study's output is not GDP


def cause_table(parts: pd.DataFrame, labels: Mapping[str, str], title: str, note: str) -> Table:
    """`parts` has a row for each recession's label, and the columns that `attributed` gives.

    A study writes it as `recession_causes`, where the report finds it.
    """
    wide = parts.rename(columns={**labels, **LABELS}).astype(float)
    data = wide.rename_axis(index="recession", columns="cause").stack().rename("contribution")
    note = f"Change in output from peak to trough, 100 times that of its log. {METHOD} {note}"
    return Table(title, data.reset_index(), note, 1, wide.rename_axis("Recession"))


def side_by_side(tables: Mapping[str, pd.DataFrame]) -> dict[str, dict[str, Summary]]:
    """By recession, latest first, and by study. Each table is the data of a `cause_table`.

    One whose output is not GDP has two more columns: its name, `measure`, and `measured_gdp`.
    """
    summaries: dict[str, dict[str, Summary]] = {}
    for study, table in tables.items():
        for recession, rows in table.groupby("recession"):
            parts = rows.set_index("cause")["contribution"]
            total = parts.pop(LABELS[TOTAL])
            shown = parts[parts.abs().nlargest(_SHOWN).index].sort_values()
            shown["All others"] = parts.drop(shown.index).sum()
            visible = shown[shown.abs() >= 0.05]  # the rest would print as 0.0
            causes = [(cause, format_cell(value, 1)) for cause, value in visible.items()]
            summary = Summary(format_cell(total, 1), causes)
            if "measure" in rows:
                name, gdp = rows.iloc[0][["measure", "measured_gdp"]]
                summary = summary._replace(measure=name, measured_gdp=format_cell(gdp, 1))
            summaries.setdefault(recession, {})[study] = summary
    return dict(sorted(summaries.items(), reverse=True))
