"""Figures 1 and 2, and their versions for all industries (Figures 5 and 6 of the appendix)."""

import textwrap
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from statsmodels.nonparametric.smoothers_lowess import lowess

from cyclework.errors import ConfigError
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import format_cell
from cyclework.measure.left_out import left_out_note
from cyclework.studies.sectors.elasticities.data import accounts
from cyclework.studies.sectors.elasticities.data.samples import industries_of, recipe_of
from cyclework.studies.sectors.elasticities.estimate import line_through, slope_statistics
from cyclework.studies.sectors.elasticities.exhibits.columns import recipe_note
from cyclework.studies.sectors.exhibits import notes
from cyclework.style import COLORS

_LOWESS_SPAN = 0.8
# The industries of the printed figures: their names in keys, and a BEA code that each holds.
_PRINTED = {"lumber": "321", "furniture": "337", "minerals": "327", "utilities": "22"}


class Relation(NamedTuple):
    """A share against a relative price. `points` has `x` and `y`, in log points, by buyer."""

    title: str
    x_label: str
    y_label: str
    margin: str
    points: dict[str, pd.DataFrame]
    headings: dict[str, str]


def share_figures(panel: pd.DataFrame, concordance: Path, codes: list[str]) -> dict[str, object]:
    """Workflow step: the four figures, and the points and slopes that the paper gives."""
    industries = industries_of(concordance, recipe_of(panel))
    if unknown := [code for code in codes if code not in industries]:
        raise ConfigError(
            f"The concordance has no code {', '.join(unknown)}. "
            "Correct sectors.elasticities.figure_codes."
        )
    chosen = list(industries[codes].unique())
    years = panel.index.unique("year")
    gaps = left_out_note(panel.attrs.get("left_out", ()))
    span = f"Annual changes, {years.min()}-{years.max()}.{gaps}"
    source = f"{span} {recipe_note(panel, instruments=False)} {notes.source(panel)}"
    products: dict[str, object] = {"statistics": figure_statistics(panel, industries)}
    for name, relation in relations(panel).items():
        products[name] = _selected(relation, chosen, source)
        products[f"{name}_all"] = _every_industry(relation, source)
    return products


def figure_statistics(panel: pd.DataFrame, industries: pd.Series) -> dict[str, float]:
    """The slopes of all industries, and the points, in logs, of the four that the paper shows."""
    statistics: dict[str, float] = {}
    for name, relation in relations(panel).items():
        numbers = slope_statistics(relation.points)
        lenient = slope_statistics(relation.points, significance=0.1)
        numbers["significantly_positive_at_10_percent"] = lenient["significantly_positive"]
        four = {key: relation.points[industries[code]] for key, code in _PRINTED.items()}
        elasticity = {"figure1": "eps_m", "figure2": "eps_q"}[name]
        numbers[f"four_industries.{elasticity}"] = 1 - slope_statistics(four)["mean_slope"]
        for key, points in four.items():
            for (year, *_), x, y in (points / 100).itertuples():
                numbers |= {f"{key}.{year}.x": x, f"{key}.{year}.y": y}
        statistics |= {f"sectors.{name}.{key}": value for key, value in numbers.items()}
    return statistics


def relations(panel: pd.DataFrame) -> dict[str, Relation]:
    """Equations 7 and 6 in changes. Each slope is one minus an elasticity."""
    largest = panel[panel[accounts.RANK] == 1]
    bundle_share = largest[accounts.BUNDLE_SHARE]
    supplier_share = largest[accounts.COST_SHARE] - bundle_share

    def by_buyer(x: pd.Series, y: pd.Series) -> dict[str, pd.DataFrame]:
        points = 100 * pd.DataFrame({"x": x, "y": y}).dropna()
        return dict(iter(points.groupby("buyer", sort=False)))

    pairs = largest.index.droplevel("year").unique()
    return {
        "figure1": Relation(
            "The largest supplier's share of inputs, against its relative price",
            "Change in the supplier's price over the price of all inputs (100 × log)",
            "Change in the supplier's share of inputs (100 × log)",
            "among inputs",
            by_buyer(-largest[accounts.BUNDLE_PRICE], supplier_share),
            {J: f"{J}\nfrom {'itself' if I == J else I}" for J, I in pairs},
        ),
        "figure2": Relation(
            "The share of intermediate inputs in output, against their relative price",
            "Change in the price of inputs over the price of output (100 × log)",
            "Change in the inputs' share of output (100 × log)",
            "between inputs and value added",
            by_buyer(-largest[accounts.OUTPUT_PRICE], bundle_share),
            {J: J for J, _ in pairs},
        ),
    }


def _selected(relation: Relation, buyers: list[str], source: str) -> Figure:
    note = (
        "Each point is marked by its year's last two digits. The line is least squares, with the "
        "standard error of its slope in parentheses. With no shocks to technology the slope would "
        f"be one minus the elasticity of substitution {relation.margin}. {source}"
    )
    columns = min(2, len(buyers))
    with draw(relation.title, note, ceil(len(buyers) / columns), columns) as figure:
        for axes, buyer in zip(figure.axes, buyers, strict=False):
            points, fit = relation.points[buyer], line_through(relation.points[buyer])
            for (year, *_), x, y in points.itertuples():
                axes.text(x, y, f"{year % 100:02}", size=7.5, ha="center", va="center")
            axes.update_datalim(points)
            ends = points["x"].agg(["min", "max"])
            axes.plot(ends, fit["intercept"] + fit["slope"] * ends, color=COLORS[1], linewidth=1)
            axes.margins(0.07)
            slope = f"slope {format_cell(fit['slope'], 2)} ({format_cell(fit['stderr'], 2)})"
            axes.set_title(f"{relation.headings[buyer]}: {slope}", size=8.5)
        _finish(figure, relation, len(buyers))
    return figure


def _every_industry(relation: Relation, source: str) -> Figure:
    note = (
        "Each point is a year, and each panel has its own scales. The curve is a local linear "
        f"regression (LOWESS) on the nearest {_LOWESS_SPAN:.0%} of the points. {source}"
    )
    columns = min(5, len(relation.points))
    rows = ceil(len(relation.points) / columns)
    height = 0.9 + 1.5 * rows
    with draw(relation.title, note, rows, columns, size=(8.5, height)) as figure:
        # Measuring thirty panels, to lay them out and again to crop the page, takes seconds.
        figure.canvas.set_layout_engine(None)
        figure.canvas.subplots_adjust(0.08, 0.6 / height, 0.98, 1 - 0.8 / height, 0.35, 0.65)
        for axes in figure.axes[columns:]:
            axes.set_in_layout(False)
        for axes, (buyer, points) in zip(figure.axes, relation.points.items(), strict=False):
            _smoothed(axes, points["x"].to_numpy(), points["y"].to_numpy())
            lines = (textwrap.fill(line, 32) for line in relation.headings[buyer].split("\n"))
            axes.set_title("\n".join(lines), size=7, y=1)
        _finish(figure, relation, len(relation.points))
    return figure


def _smoothed(axes: Axes, x: np.ndarray, y: np.ndarray) -> None:
    axes.plot(x, y, "o", color="0.55", markersize=2)
    axes.plot(*lowess(y, x, frac=_LOWESS_SPAN, it=0).T, "-", color=COLORS[1], linewidth=1.2)
    axes.tick_params(labelsize=6.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axis.set_label_coords(0, 0)  # or matplotlib measures the ticks to place an empty label


def _finish(figure: Figure, relation: Relation, panels: int) -> None:
    for spare in figure.axes[panels:]:
        spare.set_visible(False)
    figure.canvas.supxlabel(relation.x_label, size=9)
    figure.canvas.supylabel(relation.y_label, size=9)
