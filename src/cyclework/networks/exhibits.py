"""The tables and figures. Files of numbers hold changes in logs, and readers see percent."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, format_cell
from cyclework.networks.cases import Case
from cyclework.style import COLORS

NONE = "no equilibrium"
_BARS = 15


def percent(log_change: Any) -> Any:
    return 100 * np.expm1(log_change)


def shown(log_change: float, digits: int = 2) -> str:
    return format_cell(percent(log_change), digits) or NONE


def ranking_table(ranking: pd.DataFrame, cases: Sequence[Case], size: float, place: str) -> Table:
    effects = {"First order": "first_order", **{case.heading: case.key for case in cases}}
    display = {
        "Rank": ranking["rank"],
        "Industry": ranking["name"],
        "Domar weight": ranking["domar_weight"],
        "Rank by weight": ranking["domar_rank"],
        **{heading: ranking[key].map(lambda x: shown(x, 3)) for heading, key in effects.items()},
        "Ratio": ranking["ratio"],
    }
    note = (
        "Percent change in real GDP, in the model of Baqaee and Farhi (2019) with imported inputs. "
        "A Domar weight is sales over GDP, and gives the first-order effect. The ranks and the "
        f"ratio, which is the exact change in log GDP over the first-order one, are for "
        f"{cases[0].words}. A high ratio marks a bottleneck. The CSV file holds changes in logs."
    )
    frame = pd.DataFrame(display).reset_index(drop=True)
    return Table(_ranking_title(size, place), ranking, note, {"Ratio": 2}, frame)


def ranking_figure(ranking: pd.DataFrame, main: Case, size: float, place: str) -> Figure:
    solved = ranking.dropna(subset="ratio")
    largest, tightest = solved.head(_BARS), solved.nlargest(_BARS, "ratio")
    note = f"With {main.words}. The first-order effect follows from size alone."
    if none := len(ranking) - len(solved):
        note += f" Industries that are left out for having no equilibrium: {none}."
    height = 2.2 + 0.44 * len(largest)
    with draw(_ranking_title(size, place), note, rows=2, size=(7, height)) as figure:
        top, bottom = figure.axes
        _bars(top, largest["name"], percent(largest[main.key]), "Exact")
        first_order = percent(largest["first_order"])
        top.plot(first_order, range(len(largest)), "D", color=COLORS[0], ms=4, label="First order")
        top.set(title="The largest effects", xlabel="Change in real GDP, %")
        top.legend()
        _bars(bottom, tightest["name"], tightest["ratio"])
        bottom.axvline(1, color=COLORS[0], linewidth=0.8, linestyle="-")
        bottom.set(title="The most for their size", xlabel="Exact effect over first-order effect")
    return figure


def _ranking_title(size: float, place: str) -> str:
    return f"GDP after a {size:+g}% shock to each industry in turn: {place}".replace(" -", " −")


def _bars(axes: Any, names: pd.Series, values: pd.Series, label: str | None = None) -> None:
    axes.barh(range(len(names)), values, color=COLORS[6], label=label)
    axes.set_yticks(range(len(names)), [short(name) for name in names])
    axes.invert_yaxis()


def short(name: str, width: int = 44) -> str:
    return name if len(name) <= width else name[: width - 1].rstrip(" ,") + "…"
