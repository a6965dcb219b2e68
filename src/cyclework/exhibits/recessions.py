"""The causes of recessions: each kind's name and colour, and the one table of them."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import INITIAL, METHOD, TOTAL
from cyclework.style import COLORS


class Kind(NamedTuple):
    name: str  # in a cell
    words: str  # in a sentence or a legend
    color: str


KINDS = {
    "efficiency": Kind("Productivity", "productivity", COLORS[1]),
    "labor": Kind("Labor", "the labor wedge", COLORS[2]),
    "investment": Kind("Investment", "the investment wedge", COLORS[3]),
    "government": Kind("Government", "the government wedge", COLORS[4]),
    "industry": Kind("Single industries", "shocks to single industries", COLORS[5]),
    "common": Kind("Common shock", "a shock common to all industries", COLORS[6]),
    "other": Kind("Other shocks", "other shocks", "#555555"),
    "initial": Kind("Earlier shocks", "shocks before the peak", "#AAAAAA"),
}


LABELS = {INITIAL: "Conditions at the peak", TOTAL: "Total"}


def cause_table(parts: pd.DataFrame, labels: Mapping[str, str], title: str, note: str) -> Table:
    """`parts` has a row for each recession's label, and the columns that `attributed` gives.

    A study writes it as `recession_causes`, where the report finds it.
    """
    wide = parts.rename(columns={**labels, **LABELS}).astype(float)
    data = wide.rename_axis(index="recession", columns="cause").stack().rename("contribution")
    note = f"Change in output from peak to trough, 100 times that of its log. {METHOD} {note}"
    return Table(title, data.reset_index(), note, 1, wide.rename_axis("Recession"))
