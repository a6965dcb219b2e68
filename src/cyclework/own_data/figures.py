"""One country's contributions over time, and the countries of a briefing side by side."""

import math
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import Figure, draw
from cyclework.studies.accounting.exhibits.figures import STYLES
from cyclework.studies.accounting.settings import WEDGES
from cyclework.style import line_style

_HATCHES = dict(zip(WEDGES, ("", "////", "....", "xxxx"), strict=True))  # for print in grey
_BARS = {
    wedge: {"color": line_style(style)["color"], "hatch": _HATCHES[wedge]}
    for wedge, style in STYLES.items()
} | {"capital": {"color": "0.7"}}
_SLIDE = (10.0, 5.0)  # inches; with its note it is about 16 by 9
_MOST_DATES = 10
_MOST_IN_A_PANEL = 40
_LONGEST_NAME = 22


def contribution_figure(parts: pd.DataFrame, place: str, verdict: str, basis: str) -> Figure:
    """`parts` are `Run.contributions`."""
    first, last = parts.index[[0, -1]]
    title = f"Each wedge's contribution to output, {first} to {last}"
    title = f"{place}: e{title[1:]}" if place else title
    note = (
        "A bar is what that wedge does alone. Capital is the effect of the measured stock. The "
        f"bars sum to detrended output per person. {basis}"
    )
    places = np.arange(len(parts))
    with draw(title, note, size=_SLIDE) as figure:
        (axes,) = figure.axes
        figure.canvas.suptitle(textwrap.fill(title, 75), weight="bold", size=15)
        above, below = np.zeros((2, len(parts)))
        for name, style in _BARS.items():
            part = parts[name].to_numpy()
            start = np.where(part < 0, below, above)
            axes.bar(places, part, 0.7, start, label=name.capitalize(), ec="white", lw=0, **style)
            above, below = above + part.clip(min=0), below + part.clip(max=0)
        axes.plot(places, parts["total"], "k-o", label="Output, detrended")
        axes.plot(places, parts["actual"], "k--o", markerfacecolor="white", label="Output, actual")
        axes.axhline(0, color="black", linewidth=0.6)
        step = math.ceil(len(parts) / _MOST_DATES)
        axes.set_xticks(places[::step], parts.index[::step].astype(str))
        axes.use_sticky_edges = False
        axes.tick_params(labelsize=12)
        axes.set_title(verdict, size=12)
        axes.set_ylabel(f"Percent change since {first}", size=12)
        figure.canvas.legend(loc="outside right center", fontsize=12, handlelength=2)
    return figure


def phi_figure(table: pd.DataFrame, note: str) -> Figure:
    """Output's φ and the verdict, from those rows of a briefing's table that have one."""
    names = table["country"].where(table["country"].str.len() <= _LONGEST_NAME, table.index)
    one_episode = table["episode"].nunique() == 1
    rows = table.assign(label=names if one_episode else names + ", " + table["episode"])
    if not rows.index.has_duplicates:
        rows = rows.sort_values(list(WEDGES), ascending=False)
    panels = 1 if len(rows) <= _MOST_IN_A_PANEL else 2
    height = max(1, math.ceil(len(rows) / panels))
    title = "Which wedge accounts for output"
    title += f", {rows['episode'].iloc[0]}" if one_episode else ""
    with draw(title, note, columns=panels, size=(2.5 + 5 * panels, 1.5 + 0.2 * height)) as figure:
        for at, axes in enumerate(figure.axes):
            _shares(axes, rows.iloc[at * height : (at + 1) * height], height)
        figure.legend()
    return figure


def _shares(axes: Axes, rows: pd.DataFrame, height: int) -> None:
    places, left = np.arange(len(rows)), np.zeros(len(rows))
    for wedge in WEDGES:
        share, style = rows[wedge].to_numpy(), _BARS[wedge]
        axes.barh(places, share, left=left, label=wedge.capitalize(), ec="white", lw=0, **style)
        left = left + share
    for place, verdict in enumerate(rows["verdict"]):
        axes.text(1.02, place, verdict, va="center", size=8)
    axes.set_yticks(places, rows["label"])
    axes.set(xlim=(0, 1), ylim=(height - 0.5, -0.5), xlabel="Share of the fit, φ")
    axes.tick_params(axis="y", length=0)
