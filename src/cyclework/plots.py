"""The figures that solutions and estimates draw of themselves, in one call.

Each is a plain matplotlib figure. The studies' exhibits fill their panels with the same functions.
"""

import io
import math
import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cyclework.measure.recessions import INITIAL
from cyclework.style import COLORS, house_style, line_style

_BAND: dict[str, Any] = {"color": COLORS[1], "alpha": 0.2, "linewidth": 0, "label": "90% band"}


class Names(Protocol):
    """What a figure needs of a model's structure."""

    @property
    def name(self) -> str: ...
    @property
    def variables(self) -> Collection[str]: ...
    @property
    def levels(self) -> Collection[str]: ...


def responses(table: pd.DataFrame, model: Names, note: str) -> Figure:
    """`table` is as `impulse_responses` gives it, with or without bands."""
    rows, columns, size = response_grid(table)
    title, note = f"Responses in the {model.name} model", f"Deviations from steady state. {note}"
    logs = {
        name: f"log {name}"
        for name in table["variable"]
        if name in model.variables and name not in model.levels
    }
    with _figure(title, note, rows, columns, size, sharex=True) as (figure, panels):
        response_panels(panels, {"": table.drop_duplicates()}, logs, "Periods")
        for axes, shock in zip(panels[::columns], table["shock"].unique(), strict=True):
            axes.set_ylabel(shock)
    return figure


def response_grid(table: pd.DataFrame) -> tuple[int, int, tuple[float, float]]:
    """A row per shock, a column per variable, and the figure's size."""
    rows, columns = table["shock"].nunique(), table["variable"].nunique()
    return rows, columns, (max(7.0, 1.5 * columns), 1.4 + 1.3 * rows)


def response_panels(
    panels: Sequence[Axes], cases: Mapping[str, pd.DataFrame], labels: Mapping[str, str], time: str
) -> None:
    """Fill a `response_grid` with a line (and a band, if given) for each case."""
    every = pd.concat(cases.values())
    shocks, variables = list(every["shock"].unique()), list(every["variable"].unique())
    grid = np.reshape(np.array(panels), (len(shocks), len(variables)))
    for index, (case, paths) in enumerate(cases.items()):
        for (shock, variable), path in paths.groupby(["shock", "variable"]):
            axes, steps = grid[shocks.index(shock), variables.index(variable)], path["horizon"]
            marker = "." if len(path) < 10 else ""
            axes.plot(steps, path["response"], **line_style(index), marker=marker, label=case)
            if "low" in path:
                shade = {"color": COLORS[index], "alpha": 0.18, "linewidth": 0}
                axes.fill_between(steps, path["low"], path["high"], **shade)
    sizes = every["response"].abs().groupby([every["variable"], every["shock"]]).max()
    for column, variable in zip(grid.T, variables, strict=True):
        column[0].set_title(labels.get(variable, variable))
        column[-1].set_xlabel(time)
        widest = sizes[variable].max()
        for axes, size in zip(column, sizes[variable].reindex(shocks), strict=True):
            axes.axhline(0, color="0.5", linewidth=0.5, zorder=1)
            axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
            if size < 1e-10 * widest:  # or rounding would fill the panel
                axes.set_ylim(-widest, widest)


def decomposition(parts: pd.DataFrame, variable: str, note: str) -> Figure:
    title = f"What moved {variable}"
    note = f"Smoothed deviation from steady state, by the shocks since {parts.index[0]}. {note}"
    edges = _days(parts.index.insert(len(parts), parts.index[-1] + 1))
    with _figure(title, note, 1, 1, (7.5, 4.2)) as (figure, (axes,)):
        decomposition_panel(axes, parts, edges)
        _date_axis(axes)
    return figure


def decomposition_panel(axes: Axes, parts: pd.DataFrame, edges: np.ndarray) -> None:
    """Stacked bars between `edges`, and their sum. The last part is the initial state's."""
    count = len(parts.columns) - 1
    palette = [*COLORS[1:], "#F0E442"] if count <= 7 else mpl.color_sequences["tab20"]
    colors = [*(palette[i % len(palette)] for i in range(count)), "0.75"]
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


def posteriors(
    draws: pd.DataFrame, priors: Mapping[str, Any], mode: Mapping[str, float], note: str
) -> Figure:
    columns = min(len(priors), 6 if len(priors) > 24 else 4)
    rows = math.ceil(len(priors) / columns)
    size = (max(7.0, 1.5 * columns), 1.8 + 1.1 * rows)
    with _figure("Priors and posteriors", note, rows, columns, size) as (figure, panels):
        for axes, (name, prior) in zip(panels, priors.items(), strict=False):
            posterior_panel(axes, draws[name], prior, mode[name], name, with_whole_prior=True)
    return figure


def posterior_panel(
    axes: Axes,
    draws: pd.Series,
    prior: Any,
    mode: float,
    title: str,
    with_whole_prior: bool = False,
) -> None:
    """`prior` is a scipy distribution. By default the panel spans the posterior alone."""
    low, high = draws.quantile([0.002, 0.998])
    heights, grid = np.histogram(draws, np.linspace(low, high, 26), density=True)
    axes.stairs(heights, grid, fill=True, color="0.7", label="Posterior")
    if with_whole_prior:
        span = [low, high, *prior.ppf([0.05, 0.9])]
        grid = np.linspace(min(span), max(span), 200)
    axes.plot(grid, prior.pdf(grid), **line_style(1), label="Prior")
    axes.axvline(mode, color="black", linewidth=1, label="Mode")
    axes.set(title=title, yticks=[])
    if axes.get_ylim()[1] > 3 * heights.max():  # a prior's pole would flatten the posterior
        axes.set_ylim(0, 3 * heights.max())
    axes.xaxis.set_major_locator(MaxNLocator(3))


@contextmanager
def _figure(
    title: str, note: str, rows: int, columns: int, size: tuple[float, float], **subplots: Any
) -> Iterator[tuple[Figure, list[Axes]]]:
    """The note heads the legend, so that it is part of the figure however that is saved."""
    with house_style():
        figure = _Shown(figsize=size, layout="constrained")
        figure.suptitle(textwrap.fill(title, int(size[0] * 10.5)), weight="bold", size=10.5)
        panels = list(figure.subplots(rows, columns, squeeze=False, **subplots).flat)
        yield figure, panels
        entries: dict[str, Any] = {}
        for axes in panels:
            axes.set_visible(axes.has_data())
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        caption = textwrap.fill(note, int(size[0] * 16))
        style: dict[str, Any] = {"loc": "outside lower center", "ncols": 5, "title_fontsize": 7.5}
        legend = figure.legend(list(entries.values()), list(entries), title=caption, **style)
        titles = [*figure.texts, *(x for a in panels for x in (a.title, a.yaxis.label))]
        for text in (*titles, *legend.get_texts()):  # a user's names stay as they were written
            text.set_parse_math(False)
        figure.draw_without_rendering()  # ticks are made now, and so in this style


class _Shown(Figure):
    """A notebook shows a plain figure by itself only once pyplot is in use."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def _days(periods: pd.PeriodIndex) -> np.ndarray:
    return dates.date2num(periods.start_time.to_numpy())


def _date_axis(axes: Axes, most: int = 9) -> None:
    ticks = dates.AutoDateLocator(minticks=2, maxticks=most)
    axes.xaxis.set(major_locator=ticks, major_formatter=dates.ConciseDateFormatter(ticks))
    axes.margins(x=0)
