"""The causes of recessions: each kind's name and colour, and the one table of them."""

import itertools
from collections.abc import Collection, Mapping, Sequence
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
_OWN_COLORS = ("#332288", "#882255", "#999933", "#44AA99", "#DDCC77", "#661100", "#6699CC")


def kinds_of(names: Collection[str]) -> dict[str, Kind]:
    """The shared kinds among these, and then a kind for each name that is a user's own."""
    own = zip(sorted(set(names) - KINDS.keys()), itertools.cycle(_OWN_COLORS), strict=False)
    shared = {name: kind for name, kind in KINDS.items() if name in names}
    return shared | {name: Kind(name, name, color) for name, color in own}


LABELS = {INITIAL: "Conditions at the peak", TOTAL: "Total"}
NOT_JUDGED = "not judged"  # in place of a verdict, in a demonstration


class Named(NamedTuple):
    """A study's verdict on one recession: the columns of its parts that it names, if any."""

    causes: Collection[str]
    label: str
    leaders: Sequence[str] = ()  # the column that leads under each choice of data and method


def cause_table(
    parts: pd.DataFrame,
    labels: Mapping[str, str],
    title: str,
    note: str,
    verdicts: Mapping[str, Named] | None = None,
) -> Table:
    """`parts` has a row for each recession's label, and the columns that `attributed` gives.

    A study writes it as `recession_causes`, where the report finds it. `verdicts` add the columns
    `verdict`, `named` and perhaps `leads`, and the report then names no other cause.
    """
    names = {**labels, **LABELS}
    wide = parts.astype(float).rename_axis(index="recession", columns="cause")
    data = wide.stack().rename("contribution").reset_index()
    display = wide.rename(columns=names).rename_axis(index="Recession", columns=None)
    if verdicts is not None:
        found = [verdicts[recession] for recession in data["recession"]]
        data["verdict"] = [each.label for each in found]
        data["named"] = [x in each.causes for x, each in zip(data["cause"], found, strict=True)]
        if any(each.leaders for each in found):
            causes = zip(data["cause"], found, strict=True)
            data["leads"] = [each.leaders.count(x) for x, each in causes]
        display["Verdict"] = [verdicts[recession].label for recession in wide.index]
    note = f"Change in output from peak to trough, 100 times that of its log. {METHOD} {note}"
    return Table(title, data.replace({"cause": names}), note, 1, display)
