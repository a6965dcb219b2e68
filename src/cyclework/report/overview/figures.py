"""The opening figure, which splits each recession by wedge, and the studies side by side."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import format_cell
from cyclework.report.overview.accounts import SHOWN, Account, years

_HEIGHT = 0.62  # of a bar, in rows
_ROOM = 0.09  # the share of the axis that a bar needs to hold its number
_TOTAL, _VERDICT, _DOTS, _DOT_STEP = -0.03, 1.03, 1.52, 0.04  # beside the axes, in their widths
_SHARP = 250  # dots an inch, since the summary prints the opening figure from its PNG file
_HEADING: dict[str, Any] = {"size": 8.5, "va": "bottom", "color": "0.25", "style": "italic"}
_WEDGES = (
    "A wedge is a gap between the data and a textbook growth model. Changes are in logs, so that "
    "the parts add up. Each dot is one choice of data and method, in the color of the wedge that "
    "then tracks output best. The split has no error bands."
)


def wedge_figure(title: str, account: Account | None, remark: str) -> Figure:
    """Each recession's fall in one study, beside its verdict and how firm that is."""
    rows = [] if account is None else list(account.parts.index)
    size = (7.0, 1.35 + 0.3 * max(len(rows), 1))
    with draw(title, f"{_WEDGES} {remark}".strip(), size=size) as figure:
        figure.canvas.set_layout_engine(None)
        (axes,) = figure.axes
        below, above = 0.75 / size[1], 0.6 / size[1]
        axes.set_position((0.165, below, 0.455, 1 - below - above))
        axes.set_xlabel("Output per person against trend, % change, peak to trough")
        _name_rows(axes, rows)
        axes.tick_params(axis="y", pad=40)
        if account is not None:
            _split(axes, account)
            _columns(axes, account)
            figure.canvas.legend(loc="lower center", ncols=5, handlelength=1, columnspacing=1.2)
    return replace(figure, dpi=_SHARP)


def _name_rows(axes: Axes, rows: Sequence[str]) -> None:
    axes.set_yticks(range(len(rows)), [years(SHOWN[each]) for each in rows], size=9)
    axes.set_ylim(max(len(rows), 1) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def _split(axes: Axes, account: Account) -> None:
    """Falls stack to the left of zero and rises to the right. A number is its own bar's."""
    parts, rows = account.parts, np.arange(len(account.parts))
    falls, rises = parts.clip(upper=0).cumsum(axis=1), parts.clip(lower=0).cumsum(axis=1)
    starts = falls.where(parts < 0, rises) - parts
    low, high = min(falls.min(axis=None), -1.0), max(rises.max(axis=None), 0.0)
    for name, kind in account.kinds.items():
        bars = axes.barh(rows, parts[name], _HEIGHT, starts[name], color=kind.color)
        bars.set_label(kind.words.removeprefix("the "))
        numbers = [format_cell(x, 1) if abs(x) > _ROOM * (high - low) else "" for x in parts[name]]
        axes.bar_label(bars, numbers, label_type="center", color="w", size=7.5, weight="bold")
    axes.axvline(0, color="0.4", linewidth=0.6)
    axes.set_xlim(1.02 * low, high - 0.02 * low)


def _columns(axes: Axes, account: Account) -> None:
    """The total on the left; on the right the verdict, and a dot for each choice of method."""
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "clip_on": False}
    axes.text(_TOTAL, -0.55, "Total", ha="right", **_HEADING, **beside)
    axes.text(_VERDICT, -0.55, "Verdict", **_HEADING, **beside)
    if account.leads.any(axis=None):
        axes.text(_DOTS - 0.012, -0.55, "How firm it is", **_HEADING, **beside)
    for row, recession in enumerate(account.parts.index):
        total, named = format_cell(account.total[recession], 1), account.blamed(recession)
        axes.text(_TOTAL, row, total, ha="right", va="center", **beside)
        color = account.kinds[named[0]].color if len(named) == 1 else "0.2"
        words = textwrap.fill(account.in_words(recession), 22)
        style = {"weight": "bold"} if len(named) == 1 else {"size": 8, "linespacing": 1}
        axes.text(_VERDICT, row, words, va="center", color=color, **(beside | style))
        counts = account.leads.loc[recession].sort_values(ascending=False)
        for at, kind in enumerate(counts.index.repeat(counts)):
            color = account.kinds[kind].color
            axes.plot([_DOTS + at * _DOT_STEP], [row], "o", ms=7, color=color, **beside)


def study_figure(title: str, note: str, accounts: Sequence[Account]) -> Figure:
    """A tile for each recession and study, in the colors of the causes that it names."""
    rows = list(SHOWN)
    with draw(title, note, size=(max(7.0, 0.7 + 1.3 * len(accounts)), 4.6)) as figure:
        (axes,) = figure.axes
        for column, account in enumerate(accounts):
            for row, recession in enumerate(rows):
                _tile(axes, column, row, account, recession)
            explained = textwrap.fill(account.study.output_name, 20)
            axes.text(
                column, len(rows) - 0.4, explained, ha="center", va="top", size=8, color="0.25"
            )
        _name_rows(axes, rows)
        names = [textwrap.fill(each.study.title, 19) for each in accounts]
        axes.set_xticks(range(len(accounts)), names, size=8.5)
        axes.set_xlim(-0.5, max(len(accounts), 1) - 0.5)
        axes.tick_params(axis="x", length=0, labeltop=True, labelbottom=False)
        axes.spines["bottom"].set_visible(False)
        key = [
            Patch(color="0.3", label="Strong color: a verdict that survives changes of method"),
            Patch(facecolor="0.3", alpha=0.3, label="Pale: only the largest part of the fall"),
        ]
        figure.canvas.legend(handles=key, loc="outside lower center", ncols=2, handlelength=1)
    return figure


def _tile(axes: Axes, column: int, row: int, account: Account, recession: str) -> None:
    if recession not in account.parts.index:
        axes.text(column, row, "not covered", ha="center", va="center", size=8, color="0.45")
        return
    kinds = [account.kinds[each] for each in account.blamed(recession)]
    is_firm = bool(kinds and account.verdicts)
    fills = {kind.name: kind.color for kind in kinds} or {account.in_words(recession): "0.85"}
    width = 0.96 / len(fills)
    for at, (name, color) in enumerate(fills.items()):
        left = column - 0.48 + at * width
        axes.barh(row, width, 0.88, left, color=color, alpha=1 if is_firm else 0.3, label=name)
    words = textwrap.fill(account.in_words(recession), 22)
    size, color = 6.5 if "\n" in words else 8, "w" if is_firm else "k"
    axes.text(column, row, words, ha="center", va="center", linespacing=1, size=size, color=color)
