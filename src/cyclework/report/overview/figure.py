"""The opening figure: a row for each recession, and a column for GDP and for each study."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.recessions import KINDS
from cyclework.exhibits.tables import format_cell
from cyclework.report.overview.accounts import SHOWN, Account, years

_GAP = 0.06  # between columns, each one unit wide
_BAR, _WORDS = 0.2, -0.2  # heights within a row, downwards from its middle
_RANGE_ROOM = (0.35, 0.43)  # likewise, of the first and the last range
_TOP = -2.7  # of the headings
_LONGEST = 20  # letters of a verdict that fit beside its total at full size
_STEP = 5  # percent between ticks
_TICK: dict[str, Any] = {"ha": "center", "va": "top", "size": 7.5, "color": "0.3"}
_TOTAL: dict[str, Any] = {"ls": "", "marker": "D", "ms": 4, "mfc": "w", "mec": "k", "zorder": 3}


class _Grid:
    """All columns on one pair of axes, which draws in a fifth of the time of a panel each."""

    def __init__(self, axes: Axes, rows: Sequence[str], low: float, high: float) -> None:
        self.axes, self.rows, self.low, self.high = axes, rows, low, high

    def x(self, column: int, value: float) -> float:
        return column + _GAP + (1 - 2 * _GAP) * (value - self.low) / (self.high - self.low)

    def heading(self, column: int, title: str, output: str, trust: str, weak: bool) -> None:
        middle, last = column + 0.5, len(self.rows) - 0.5
        title = textwrap.fill(title, 20)
        self.axes.text(middle, -1.8, title, ha="center", va="bottom", weight="bold", size=9)
        self.axes.text(middle, -1.52, output, ha="center", va="center", size=8, style="italic")
        color = "#9A3B00" if weak else "black"
        self.axes.text(middle, -0.93, trust, ha="center", va="center", size=8, color=color)
        if weak:
            self.axes.fill_between([column, column + 1], _TOP, last, color="0.92", lw=0)
        for tick in range(-_STEP * int(-self.low // _STEP), int(self.high) + 1, _STEP):
            self.axes.text(self.x(column, tick), last + 0.1, format_cell(tick, 0), **_TICK)
        zero, rows = self.x(column, 0), np.arange(len(self.rows))
        self.axes.vlines([zero] * len(rows), rows, rows + 0.5, color="0.6", linewidth=0.6)
        self.axes.vlines(column, _TOP, last, color="0.75", linewidth=0.6)

    def words(self, column: int, row: int, left: str, right: str = "", color: str = "k") -> None:
        style: dict[str, Any] = {"va": "center", "size": 8.5, "color": color}
        size = style["size"] * min(1, _LONGEST / len(left))
        self.axes.text(column + _GAP, row + _WORDS, left, **style | {"size": size})
        self.axes.text(column + 1 - _GAP, row + _WORDS, right, ha="right", **style)

    def bars(self, column: int, row: int, parts: pd.Series, half: float) -> None:
        """`parts` is indexed by colour. Falls stack to the left, the largest first."""
        boxes, ends, y = [], {True: 0.0, False: 0.0}, row + _BAR
        parts = parts.sort_values(key=abs, ascending=False)
        for value in parts:
            start = ends[value < 0]
            ends[value < 0] += value
            a, b = self.x(column, start), self.x(column, start + value)
            boxes.append([(a, y - half), (b, y - half), (b, y + half), (a, y + half)])
        bars = PolyCollection(boxes, facecolors=list(parts.index), linewidths=0, zorder=2)
        self.axes.add_collection(bars, autolim=False)

    def ranges(self, column: int, row: int, ranges: pd.DataFrame) -> None:
        """A thin line under the bar for each kind of cause."""
        heights = row + np.linspace(*_RANGE_ROOM, len(ranges))
        for y, (kind, ends) in zip(heights, ranges.iterrows(), strict=True):
            x = [self.x(column, end) for end in ends]
            self.axes.plot(x, [y, y], "-", color=KINDS[kind].color, linewidth=1.3)

    def totals(self, column: int, totals: pd.Series) -> None:
        rows = [self.rows.index(each) + _BAR for each in totals.index]
        self.axes.plot([self.x(column, total) for total in totals], rows, **_TOTAL)


def overview_figure(
    title: str, note: str, rows: Sequence[str], accounts: Sequence[Account], gdp: pd.DataFrame
) -> Figure:
    columns = 1 + len(accounts)
    size = (max(7.0, 0.7 + 1.85 * columns), 1.95 + 0.37 * len(rows))
    with draw(title, note, size=size) as figure:
        figure.canvas.set_layout_engine(None)
        (axes,) = figure.axes
        left, bottom, top = 0.7 / size[0], 0.5 / size[1], 0.35 / size[1]
        axes.set_position((left, bottom, 1 - left, 1 - bottom - top))
        axes.set(xlim=(0, columns), ylim=(len(rows) - 0.1, _TOP))
        axes.set_axis_off()
        grid = _Grid(axes, rows, *_limits(accounts, gdp))
        axes.hlines(np.arange(len(rows) + 1) - 0.5, 0, columns, color="0.85", linewidth=0.5)
        for row, recession in enumerate(rows):
            axes.text(-0.02, row, years(SHOWN[recession]), ha="right", va="center", weight="bold")
        _measured(grid, gdp)
        for column, account in enumerate(accounts, 1):
            _account(grid, column, account)
        _legend(figure, accounts)
    return figure


def _limits(accounts: Sequence[Account], gdp: pd.DataFrame) -> tuple[float, float]:
    falls = [x for each in accounts for x in each.parts.clip(upper=0).sum(axis=1)]
    rises = [x for each in accounts for x in each.parts.clip(lower=0).sum(axis=1)]
    others = [x for table in (gdp, *(each.ranges for each in accounts)) for x in table.values.flat]
    return min([-1.0, *falls, *others]), max([1.0, *rises, *others])


def _measured(grid: _Grid, gdp: pd.DataFrame) -> None:
    grid.heading(0, "Measured GDP", "Real GDP", "Bar: as measured\nDiamond: less its trend", False)
    for row, recession in enumerate(grid.rows):
        if recession not in gdp.index:
            grid.words(0, row, "not covered", color="0.4")
            continue
        actual, less_trend = (format_cell(value, 1) for value in gdp.loc[recession])
        grid.words(0, row, f"{actual} as measured", less_trend)
        grid.bars(0, row, pd.Series({"black": gdp.loc[recession, "actual"]}), 0.16)
    grid.totals(0, gdp["less_trend"])


def _account(grid: _Grid, column: int, account: Account) -> None:
    study, trust = account.study, account.trust
    weak = trust.grade == "poor"
    grid.heading(column, study.title, study.output_name, f"{trust.kind}:\n{trust.score}", weak)
    for row, recession in enumerate(grid.rows):
        if recession not in account.parts.index:
            grid.words(column, row, "not covered", color="0.4")
            continue
        total = format_cell(account.total[recession], 1)
        words = "Shared" if account.is_shared(recession) else account.in_words(recession)
        grid.words(column, row, words, total)
        parts = account.parts.loc[recession].rename(lambda kind: account.kinds[kind].color)
        ranges = account.range_of(recession)
        grid.bars(column, row, parts, 0.08 if weak or len(ranges) else 0.16)
        grid.ranges(column, row, ranges)
    grid.totals(column, account.total)


def _legend(figure: Figure, accounts: Sequence[Account]) -> None:
    used = dict.fromkeys(kind for each in accounts for kind in each.kinds.values())
    handles = [
        *(Patch(color=kind.color, label=kind.words.removeprefix("the ")) for kind in used),
        Line2D([], [], label="total, also given as a number", **_TOTAL),
    ]
    if any(len(each.ranges) for each in accounts):
        handles.append(Line2D([], [], color="0.3", linewidth=1.3, label="range of a cause's part"))
    columns = 5 if len(accounts) > 3 else 3
    figure.canvas.legend(handles=handles, loc="lower center", ncols=columns, handlelength=1.2)
