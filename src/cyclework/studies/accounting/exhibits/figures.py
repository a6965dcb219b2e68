"""The study's figures. A wedge has the same colour and dash in all of them."""

import math
import textwrap
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.studies.accounting.estimate.parameters import Prototype
from cyclework.studies.accounting.estimate.wedges import SHOWN, Decomposition
from cyclework.studies.accounting.exhibits.tables import METHOD
from cyclework.studies.accounting.settings import WEDGES
from cyclework.style import line_style

SHADING = "NBER recessions are shaded."
STYLES = {wedge: place for place, wedge in enumerate(WEDGES, 1)}  # the data have style 0
DATA = "Data"
_DASHES = ("--", ":", "-", "-.")  # for several lines of one wedge
_COLUMNS = 4
_HEADING_WIDTH = 20


def wedge_figure(
    wedges: pd.DataFrame,
    output: pd.Series,
    economy: Prototype,
    basis: str,
    recessions: bool = True,
    title: str = "",
) -> Figure:
    """Each wedge beside output, as indexes of their first period (see `wedge_indexes`)."""
    shading = SHADING if recessions else ""
    first, last = wedges.index[[0, -1]]
    third = "1 − τ_k" if economy.rates["on_return"] else "1/(1 + τ_x)"
    symbols = ("A", "1 − τ_l", third, "g")
    if economy.government_shift:
        basis = f"The change in g is in percent of output in {first}. {basis}"
    note = (
        "Output, A and g are detrended, and output and g are per person. A fall in one of the "
        f"first three wedges depresses activity. Vertical scales differ. {basis} {shading}"
    )
    title = title or f"Output and the measured wedges, {first} to {last}"
    with draw(title, note, rows=2, columns=2, sharex=True) as figure:
        for axes, wedge, symbol in zip(figure.axes, WEDGES, symbols, strict=True):
            plot(axes, 100 * output / output.iloc[0], "Output", 0)
            plot(axes, wedges[wedge], wedge.capitalize(), STYLES[wedge])
            axes.set(title=f"{wedge.capitalize()} wedge, {symbol}", ylabel=f"{first} = 100")
            time_axis(axes, wedges.index, recessions)
        _dates_and_legend(figure)
    return figure


def decomposition_figure(
    parts: Decomposition, basis: str, recessions: bool = True, method: str = METHOD
) -> Figure:
    """Output, hours and investment: on the left each wedge alone, on the right all but it."""
    periods, shading = parts.periods, SHADING if recessions else ""
    title = f"What each wedge does, {periods[0]} to {periods[-1]}"
    note = (
        "On the left only the named wedge moves; on the right all the others do. Series are per "
        f"person, and output and investment are detrended. {method} {basis} {shading}"
    )
    panels = [
        (series, prefix, heading)
        for series in SHOWN
        for prefix, heading in (("", "one wedge alone"), ("no_", "all but one wedge"))
    ]
    with draw(title, note, rows=3, columns=2, sharex=True, sharey="row") as figure:
        for axes, (series, prefix, heading) in zip(figure.axes, panels, strict=True):
            _experiment_lines(axes, parts, series, prefix)
            axes.set_title(f"{series.capitalize()}: {heading}")
            time_axis(axes, periods, recessions)
        for axes in figure.axes[::2]:
            axes.set_ylabel(f"{periods[0]} = 100")
        _dates_and_legend(figure)
    return figure


def recession_figure(
    recessions: dict[str, Decomposition], verdicts: dict[str, str], basis: str
) -> Figure:
    note = (
        "Detrended output per person, in the data and with each wedge alone. Under each heading "
        "are the shares of the fit φ, in percent, of the efficiency, labor, investment and "
        f"government wedges, and then the verdict. {METHOD} {basis}"
    )
    columns = min(_COLUMNS, len(recessions))
    rows = math.ceil(len(recessions) / columns)
    with draw("What each wedge does in every NBER recession", note, rows, columns) as figure:
        for axes, (label, parts) in zip(figure.axes, recessions.items(), strict=False):
            _experiment_lines(axes, parts, "output")
            shares = ", ".join(f"{100 * share:.0f}" for share in parts.phi.loc["output"])
            verdict = textwrap.fill(verdicts[label].capitalize(), _HEADING_WIDTH)
            axes.set_title(f"{label}\nφ = {shares}\n{verdict}")
            time_axis(axes, parts.periods, recessions=False)
            axes.set_xticks(axes.get_xlim(), map(str, parts.periods[[0, -1]]))
            axes.get_xticklabels()[0].set_horizontalalignment("left")
            axes.get_xticklabels()[1].set_horizontalalignment("right")
        for axes in figure.axes[len(recessions) :]:
            axes.set_visible(False)
        for axes in figure.axes[::columns]:
            axes.set_ylabel("Output, start = 100")
        figure.legend(columns=5)
    return figure


def panel_figure(
    title: str,
    note: str,
    panels: dict[str, dict[str, pd.Series]],
    wedge: str,
    quantity: str = "",
    **layout: Any,
) -> Figure:
    """Indexes side by side, by heading and label. All but the data are `wedge`'s lines."""
    labels = [*dict.fromkeys(x for lines in panels.values() for x in lines if x != DATA)]
    dashes = dict(zip(labels, cycle(_DASHES), strict=False))
    with draw(title, f"{note} {SHADING}", columns=len(panels), **layout) as figure:
        for axes, (heading, lines) in zip(figure.axes, panels.items(), strict=True):
            for label, line in lines.items():
                style = line_style(0 if label == DATA else STYLES[wedge])
                if label != DATA and len(labels) > 1:
                    style["linestyle"] = dashes[label]
                axes.plot(in_years(line.index), line, label=label, **style)
            axes.set(title=heading, xlabel="Year" if line.index.freqstr[0] == "Y" else "Date")
            time_axis(axes, line.index)
        figure.axes[0].set_ylabel(f"{quantity}{line.index[0]} = 100")
        figure.legend()
    return figure


def plot(axes: Axes, series: pd.Series, label: str, style: int) -> None:
    axes.plot(in_years(series.index), series, label=label, **line_style(style))


def _experiment_lines(axes: Axes, parts: Decomposition, series: str, prefix: str = "") -> None:
    """The data, and the experiment `prefix` + wedge for each wedge, with its band."""
    plot(axes, parts.paths["data"][series], "Data", 0)
    for wedge, style in STYLES.items():
        plot(axes, parts.paths[prefix + wedge][series], wedge.capitalize(), style)
        if bands := parts.bands:
            low, high = (end.paths[prefix + wedge][series] for end in (bands.low, bands.high))
            color = line_style(style)["color"]
            axes.fill_between(in_years(parts.periods), low, high, color=color, alpha=0.15, lw=0)


def _dates_and_legend(figure: Figure) -> None:
    for axes in figure.axes[-2:]:
        axes.set_xlabel("Date")
    figure.legend(columns=5)
