"""The tables and figures. Files of numbers hold changes in logs, and readers see percent."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, format_cell
from cyclework.networks.cases import Case
from cyclework.style import COLORS, line_style

NONE = "no equilibrium"
_BARS = 15


def percent(log_change: Any) -> Any:
    return 100 * np.expm1(log_change)


def shown(log_change: float, digits: int = 2) -> str:
    return format_cell(percent(log_change), digits) or NONE


def signed(size: float, form: str = "g") -> str:
    return f"{size:+{form}}%".replace("-", "−")


def cases_table(found: pd.DataFrame, cases: Sequence[Case]) -> Table:
    display = {
        "Case": [case.heading for case in cases],
        **{
            words: found[words.lower().replace(" ", "_")].map("{:g}".format).to_numpy()
            for words in ("Consumption", "Value added", "Intermediates")
        },
        "Real GDP, %": [shown(change, 3) for change in found["log_gdp"]],
    }
    note = (
        "The elasticities of substitution are among final goods, between value added and inputs, "
        "and among inputs. Labor stands for all value added. If fixed, it stays in its industry, "
        "as in the short run. If mobile, it moves until wages are equal. The first row is the main "
        "case. The CSV file holds changes in logs."
    )
    return Table("The change in real GDP", found, note, display=pd.DataFrame(display))


def industries_table(industries: pd.DataFrame, main: Case) -> Table:
    hit = _hit_hardest(industries).reset_index()
    display = {
        "Industry": hit["name"],
        "Domar weight": hit["domar_weight"],
        "Output, %": hit["log_output"].map(shown),
        "Real price, %": hit["log_real_price"].map(shown),
    }
    title = "Each industry's output and price"
    return Table(title, industries, _about_industries(main), display=pd.DataFrame(display))


def industries_figure(industries: pd.DataFrame, main: Case) -> Figure:
    hit = _hit_hardest(industries).head(_BARS)
    title, size = "The industries whose output moves most", (7, 1.4 + 0.22 * len(hit))
    with draw(title, _about_industries(main), columns=2, size=size) as figure:
        output, price = figure.axes
        _bars(output, hit["name"], percent(hit["log_output"]))
        _bars(price, hit["name"], percent(hit["log_real_price"]))
        output.set_xlabel("Output, %")
        price.set_xlabel("Real price, %")
        price.tick_params(labelleft=False)
    return figure


def _hit_hardest(industries: pd.DataFrame) -> pd.DataFrame:
    return industries.sort_values("log_output", key=abs, ascending=False)


def _about_industries(main: Case) -> str:
    return f"With {main.words}. A real price is relative to that of final goods."


def gdp_figure(curve: pd.DataFrame, cases: Sequence[Case], asked: float, words: str) -> Figure:
    note = (
        f"The grey line marks {words}. Along the axis, all shocks are scaled alike, and the "
        "largest is shown. A curve ends where there is no equilibrium."
    )
    with draw("Real GDP against the size of the shock", note, size=(7, 4)) as figure:
        (axes,) = figure.axes
        lines = {**{case.key: case.heading for case in cases}, "first_order": "First order"}
        for at, (key, heading) in enumerate(lines.items(), 1):
            style = line_style(0 if key == "first_order" else at)
            axes.plot(curve.index, percent(curve[key]), label=heading, **style)
        axes.axvline(asked, color="0.7", linewidth=0.8, linestyle="-", zorder=0)
        axes.set(xlabel="Change in productivity, %", ylabel="Change in real GDP, %")
        axes.legend()
    return figure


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
    return f"GDP after a {signed(size)} shock to each industry in turn: {place}"


def _bars(axes: Any, names: pd.Series, values: pd.Series, label: str | None = None) -> None:
    axes.barh(range(len(names)), values, color=COLORS[6], label=label)
    axes.set_yticks(range(len(names)), [short(name) for name in names])
    axes.invert_yaxis()


def short(name: str, width: int = 44) -> str:
    return name if len(name) <= width else name[: width - 1].rstrip(" ,") + "…"
