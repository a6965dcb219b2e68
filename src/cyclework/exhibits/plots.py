"""The figures that solutions and estimates draw of themselves, in one call.

They reach this module by name, since it stands above them. Each is a plain matplotlib figure.
"""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cyclework.dsge.arguments import Shocks
from cyclework.dsge.responses import impulse_responses
from cyclework.dsge.solution import Solution
from cyclework.dsge.structure import Structure
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.families import distribution
from cyclework.exhibits.figures import COLORS, draw, line_style
from cyclework.measure.attribution import INITIAL

_BAND: dict[str, Any] = {"color": COLORS[1], "alpha": 0.2, "linewidth": 0, "label": "90% band"}


def solution_responses(
    solution: Solution, variables: Sequence[str], horizon: int, shocks: Shocks | None
) -> Figure:
    table = impulse_responses(solution, variables, horizon, shocks)
    note = "To an innovation of one." if shocks is None else "To one standard deviation."
    return responses(table, solution.structure, note)


def responses(table: pd.DataFrame, structure: Structure, note: str) -> Figure:
    shocks, variables = (list(table[column].unique()) for column in ("shock", "variable"))
    size = (max(7.0, 1.6 * len(variables)), 1.7 + 1.15 * len(shocks))
    title, note = (
        f"Responses in the {structure.name} model",
        f"Deviations from steady state. {note}",
    )
    with _figure(title, note, len(shocks), len(variables), size, sharex=True) as (figure, panels):
        grid = np.reshape(np.array(panels), (len(shocks), len(variables)))
        for (shock, variable), path in table.drop_duplicates().groupby(["shock", "variable"]):
            axes = grid[shocks.index(shock), variables.index(variable)]
            axes.axhline(0, color="0.5", linewidth=0.5)
            axes.plot(path["horizon"], path["response"], marker="." if len(path) < 10 else "")
            if "low" in path:
                axes.fill_between(path["horizon"], path["low"], path["high"], **_BAND)
            axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
            widest = table["response"][table["variable"] == variable].abs().max()
            if path["response"].abs().max() < 1e-10 * widest:  # or rounding would fill the panel
                axes.set_ylim(-widest, widest)
        for axes, shock in zip(grid[:, 0], shocks, strict=True):
            axes.set_ylabel(shock)
        for top, bottom, name in zip(grid[0], grid[-1], variables, strict=True):
            in_logs = name in structure.variables and name not in structure.levels
            top.set_title(f"log {name}" if in_logs else name)
            bottom.set_xlabel("Periods")
    return figure


def decomposition(parts: pd.DataFrame, variable: str, note: str) -> Figure:
    title = f"What moved {variable}"
    note = f"Smoothed deviation from steady state, by the shocks since {parts.index[0]}. {note}"
    count = len(parts.columns) - 1
    palette = [*COLORS[1:], "#F0E442"] if count <= 7 else mpl.color_sequences["tab20"]
    colors = [*(palette[i % len(palette)] for i in range(count)), "0.75"]
    edges = _days(parts.index.insert(len(parts), parts.index[-1] + 1))
    with _figure(title, note, size=(7.5, 4.2)) as (figure, (axes,)):
        stacks = {1: np.zeros(len(parts)), -1: np.zeros(len(parts))}
        for (name, part), color in zip(parts.items(), colors, strict=True):
            for sign, base in stacks.items():
                stacks[sign] = base + part.where(sign * part > 0, 0.0).to_numpy()
                label = "initial state" if name == INITIAL else name
                style: dict[str, Any] = {"fill": True, "color": color, "linewidth": 0}
                axes.stairs(stacks[sign], edges, baseline=base, label=label, **style)
        middles = (edges[1:] + edges[:-1]) / 2
        axes.plot(middles, parts.sum(axis=1), **line_style(0), linewidth=1, label="total")
        axes.use_sticky_edges = False
        _date_axis(axes)
    return figure


def forecasts(table: pd.DataFrame, sample: pd.DataFrame, note: str) -> Figure:
    recent = sample.iloc[-max(20, 3 * len(table) // len(sample.columns)) :]
    columns = min(len(sample.columns), 2 if len(sample.columns) < 5 else 3)
    rows = math.ceil(len(sample.columns) / columns)
    title = f"Forecasts from {sample.index[-1]}"
    with _figure(title, note, rows, columns, (7.5, 1.8 + 1.6 * rows)) as (figure, panels):
        for axes, name in zip(panels, sample, strict=False):
            path = table.loc[name]
            ahead = _days(path.index)
            axes.plot(_days(recent.index), recent[name], ".-", markersize=3, label="data")
            axes.plot(ahead, path["forecast"], **line_style(1), marker=".", ms=3, label="forecast")
            axes.fill_between(ahead, path["low"], path["high"], **_BAND)
            axes.set_title(name)
            _date_axis(axes, most=5)
    return figure


def posteriors(estimate: Estimate, note: str) -> Figure:
    priors = estimate.problem.priors
    columns = min(len(priors), 6 if len(priors) > 24 else 4)
    rows = math.ceil(len(priors) / columns)
    size = (max(7.0, 1.5 * columns), 1.8 + 1.1 * rows)
    with _figure("Priors and posteriors", note, rows, columns, size) as (figure, panels):
        for axes, (name, prior) in zip(panels, priors.items(), strict=False):
            draws, belief = estimate.draws[name], distribution(prior)
            ends = draws.quantile([0.002, 0.998]).tolist()
            bars: dict[str, Any] = {"density": True, "color": "0.7", "label": "posterior"}
            heights = axes.hist(draws, 25, range=ends, **bars)[0]
            span = [*ends, *belief.ppf([0.05, 0.9])]
            grid = np.linspace(min(span), max(span), 200)
            axes.plot(grid, belief.pdf(grid), **line_style(1), label="prior")
            axes.axvline(estimate.modes.peak[name], color="black", linewidth=0.8, label="mode")
            axes.set(title=name, yticks=[], ylim=(0, min(axes.get_ylim()[1], 3 * np.max(heights))))
            axes.xaxis.set_major_locator(MaxNLocator(3))
    return figure


@contextmanager
def _figure(
    title: str,
    note: str,
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] | None = None,
    **subplots: Any,
) -> Iterator[tuple[Figure, list[Axes]]]:
    """The note heads the legend, so that it is part of the figure however that is saved."""
    with draw(title, note, rows, columns, size, **subplots) as drawing:
        figure = drawing.canvas
        yield figure, drawing.axes
        entries: dict[str, Any] = {}
        for axes in drawing.axes:
            axes.set_visible(axes.has_data())
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        caption = textwrap.fill(note, int(figure.get_figwidth() * 16))
        style: dict[str, Any] = {"loc": "outside lower center", "ncols": 5, "title_fontsize": 7.5}
        legend = figure.legend(list(entries.values()), list(entries), title=caption, **style)
        titles = [*figure.texts, *(x for a in drawing.axes for x in (a.title, a.yaxis.label))]
        for text in (*titles, *legend.get_texts()):  # a user's names stay as they were written
            text.set_parse_math(False)
    # A notebook shows a figure by itself only once pyplot is in use.
    vars(figure)["_repr_png_"] = partial(_png, figure)


def _png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=110)
    return image.getvalue()


def _days(periods: pd.PeriodIndex) -> np.ndarray:
    return dates.date2num(periods.start_time.to_numpy())


def _date_axis(axes: Axes, most: int = 9) -> None:
    ticks = dates.AutoDateLocator(minticks=2, maxticks=most)
    axes.xaxis.set(major_locator=ticks, major_formatter=dates.ConciseDateFormatter(ticks))
    axes.margins(x=0)
