"""What `account_countries` returns: a row a country, and one figure."""

import math
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import Figure, draw, line_style
from cyclework.exhibits.tables import Table
from cyclework.own_data.exhibits.folder import write_whole
from cyclework.own_data.exhibits.paragraph import other_verdicts
from cyclework.own_data.exhibits.result import Account
from cyclework.studies.accounting.exhibits.figures import STYLES
from cyclework.studies.accounting.settings import WEDGES

FILES = ("countries.csv", "countries.pdf", "countries.png")
COLUMNS = (
    *("country", "verdict", *WEDGES, "cases", "cases_agreeing"),
    *("episode_first", "episode_last", "change", "raw_change", "method", "first", "last"),
    *("reason", "warnings", "notes"),
)

_HATCHES = dict(zip(WEDGES, ("", "////", "....", "xxxx"), strict=True))  # for print in grey
_MOST_IN_A_PANEL = 40
_LONGEST_NAME = 22


def row_of(account: Account, robustness: pd.DataFrame | None) -> dict[str, Any]:
    """An absurd decomposition's φ is left out, so that it cannot be quoted by mistake."""
    periods, verdict = account.wedges.index, account.verdict
    row = {
        "episode_first": str(account.episode[0]),
        "episode_last": str(account.episode[1]),
        "change": account.change["detrended"],
        "raw_change": account.change["raw"],
        "method": account.method,
        "first": str(periods[0]),
        "last": str(periods[-1]),
        "warnings": " ".join(account.warnings),
        "notes": " ".join(account.notes),
    }
    if verdict is None:
        return row | {"reason": account.headline}
    row |= {"verdict": verdict, **account.phi.loc["output"]}
    if robustness is not None:
        others = other_verdicts(robustness)
        row |= {"cases": len(others), "cases_agreeing": int((others == verdict).sum())}
    return row


@dataclass(frozen=True, repr=False, eq=False)
class Countries:
    """`table` has output's φ by country, or the `reason` why there is no verdict."""

    table: pd.DataFrame

    def summary(self) -> str:
        judged, total = self._judged, len(self.table)
        lines = [f"Countries with a verdict: {len(judged)} of {total}."]
        if len(judged):
            counts = judged["verdict"].value_counts()
            leads = ", ".join(f"{wedge} in {count}" for wedge, count in counts.items())
            lines.append(f"The leading wedge is {leads}.")
        if judged["cases"].notna().any():
            firm = len(judged) - self._doubtful.sum()
            lines.append(f"It holds under every other method and sample tried in {firm} of them.")
        elif len(judged):
            lines.append("Other methods and samples were not tried.")
        if warned := (judged["warnings"] != "").sum():
            lines.append(f"The table has warnings for {warned}.")
        if len(judged) < total:
            lines.append("It gives the reason for each country that has no verdict.")
        return textwrap.fill(" ".join(lines), 80)

    def figure(self) -> Figure:
        judged = self._judged
        marks = self._doubtful.map({True: " †", False: ""})
        spans = judged["episode_first"] + "–" + judged["episode_last"]
        one_span = spans.nunique() == 1
        names = judged["country"].where(judged["country"].str.len() <= _LONGEST_NAME, judged.index)
        labels = (names if one_span else names + ", " + spans) + marks
        order = judged.assign(
            wedge=judged["verdict"].map(STYLES), share=-judged[list(WEDGES)].max(axis=1)
        ).sort_values(["wedge", "share"], kind="stable")
        panels = 1 if len(order) <= _MOST_IN_A_PANEL else 2
        height = max(1, math.ceil(len(order) / panels))
        title = "Which wedge accounts for output" + (f", {spans.iloc[0]}" if one_span else "")
        size = (7.0 if panels == 1 else 9.0, 1.5 + 0.19 * height)
        with draw(title, self._note, columns=panels, size=size) as figure:
            for at, axes in enumerate(figure.axes):
                part = order.iloc[at * height : (at + 1) * height]
                _bars(axes, part, list(labels[part.index]), height)
            figure.legend()
        return figure

    def save(self, folder: Path | str) -> None:
        """Write `FILES`. There is no figure if no country has a verdict."""

        def write(scratch: Path) -> None:
            Table("countries", self.table).save(scratch / FILES[0])
            if len(self._judged):
                figure = self.figure()
                for name in FILES[1:]:
                    figure.save(scratch / name)

        write_whole(Path(folder), FILES, write)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _judged(self) -> pd.DataFrame:
        return self.table[self.table["verdict"].notna()]

    @property
    def _doubtful(self) -> pd.Series:
        return self._judged["cases_agreeing"] < self._judged["cases"]

    @property
    def _note(self) -> str:
        judged, absent = self._judged, len(self.table) - len(self._judged)
        note = (
            "Each wedge's share φ of the fit to detrended output per person, by the method "
            f"{', '.join(judged['method'].unique())}. Countries are sorted by their leading wedge."
        )
        if self._doubtful.any():
            note += " † Under some other method or sample, another wedge leads or none does."
        elif judged["cases"].isna().all():
            note += " Other methods and samples were not tried."
        return note + (f" Not shown, for want of a verdict: {absent}." if absent else "")


def _bars(axes: Axes, rows: pd.DataFrame, labels: list[str], height: int) -> None:
    left = pd.Series(0.0, rows.index)
    for wedge, style in STYLES.items():
        axes.barh(
            range(len(rows)),
            rows[wedge],
            left=left,
            label=wedge.capitalize(),
            color=line_style(style)["color"],
            hatch=_HATCHES[wedge],
            edgecolor="white",
            linewidth=0,
        )
        left = left + rows[wedge]
    axes.set_yticks(range(len(rows)), labels)
    axes.set(xlim=(0, 1), ylim=(height - 0.5, -0.5), xlabel="Share of the fit, φ")
    axes.tick_params(axis="y", length=0)
