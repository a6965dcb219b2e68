"""The study's figures. A wedge has the same colour and dash in all of them."""

import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import Figure, draw, in_years, line_style, time_axis
from cyclework.studies.accounting.bands import DecompositionBands
from cyclework.studies.accounting.economy import WEDGES, Economy
from cyclework.studies.accounting.episodes import SHOWN, Decomposition
from cyclework.studies.accounting.tables import METHOD

_SHADING = "NBER recessions are shaded."


def wedge_figure(
    wedges: pd.DataFrame, output: pd.Series, economy: Economy, basis: str, recessions: bool = True
) -> Figure:
    """Each wedge beside output, as indexes of their first period (see `wedge_indexes`)."""
    shading = _SHADING if recessions else ""
    first, last = wedges.index[[0, -1]]
    on_return = economy.variant.investment_wedge == "gross_return"
    symbols = ("$A$", r"$1-\tau_l$", r"$1-\tau_k$" if on_return else r"$1/(1+\tau_x)$", "$g$")
    if economy.government_shift:
        basis = f"The change in g is in percent of output in {first}. {basis}"
    note = (
        "Output, A and g are detrended, and output and g are per person. A fall in one of the "
        f"first three wedges depresses activity. Vertical scales differ. {basis} {shading}"
    )
    title = f"Output and the measured wedges, {first} to {last}"
    with draw(title, note, rows=2, columns=2, sharex=True) as figure:
        for axes, wedge, symbol in zip(figure.axes, WEDGES, symbols, strict=True):
            _line(axes, 100 * output / output.iloc[0], "data", "Output")
            _line(axes, 100 * wedges[wedge] / wedges[wedge].iloc[0], wedge)
            axes.set(title=f"{wedge.capitalize()} wedge, {symbol}", ylabel=f"{first} = 100")
            time_axis(axes, wedges.index, recessions)
        _label_dates(figure)
        figure.legend(columns=5)
    return figure


def decomposition_figure(
    decomposition: Decomposition,
    basis: str,
    recessions: bool = True,
    bands: DecompositionBands | None = None,
) -> Figure:
    """Output, hours and investment: on the left each wedge alone, on the right all but it."""
    periods, shading = decomposition.periods, _SHADING if recessions else ""
    title = f"What each wedge does, {periods[0]} to {periods[-1]}"
    note = (
        "On the left only the named wedge moves; on the right all the others do. Series are per "
        f"person, and output and investment are detrended. {METHOD} {basis} {shading}"
    )
    panels = [
        (series, prefix, heading)
        for series in SHOWN
        for prefix, heading in (("", "one wedge alone"), ("no_", "all but one wedge"))
    ]
    with draw(title, note, rows=3, columns=2, sharex=True, sharey="row") as figure:
        for axes, (series, prefix, heading) in zip(figure.axes, panels, strict=True):
            experiment_lines(axes, decomposition, bands, series, prefix)
            axes.set_title(f"{series.capitalize()}: {heading}")
            time_axis(axes, periods, recessions)
        for axes in figure.axes[::2]:
            axes.set_ylabel(f"{periods[0]} = 100")
        _label_dates(figure)
        figure.legend(columns=5)
    return figure


def experiment_lines(
    axes: Axes,
    parts: Decomposition,
    bands: DecompositionBands | None,
    series: str,
    prefix: str = "",
) -> None:
    """The data, and the experiment `prefix` + wedge for each wedge, with its band."""
    _line(axes, parts.paths["data"][series], "data")
    for index, wedge in enumerate(WEDGES, 1):
        _line(axes, parts.paths[prefix + wedge][series], wedge)
        if bands:
            low, high = (end.paths[prefix + wedge][series] for end in (bands.low, bands.high))
            color = line_style(index)["color"]
            axes.fill_between(in_years(parts.periods), low, high, color=color, alpha=0.15, lw=0)


def _line(axes: Axes, series: pd.Series, name: str, label: str = "") -> None:
    style = line_style(("data", *WEDGES).index(name))
    axes.plot(in_years(series.index), series, label=label or name.capitalize(), **style)


def _label_dates(figure: Figure) -> None:
    for axes in figure.axes[-2:]:
        axes.set_xlabel("Date")
