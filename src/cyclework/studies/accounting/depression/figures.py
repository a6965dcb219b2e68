"""The figures of the annual sample and the Depression."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import Figure, draw, in_years, line_style, time_axis
from cyclework.studies.accounting import figures
from cyclework.studies.accounting.depression.results import SolvedRun
from cyclework.studies.accounting.economy import WEDGES

METHOD = (
    "Inactive wedges keep their first year's values, all wedges still serve to forecast, and "
    "capital is simulated. Changes are added to the data's first year; a wedge alone is net of "
    "the path with no wedge moving."
)
_UNITS = "Series are per person, and all but hours are detrended."
_SHADING = "NBER recessions are shaded."


def century_figure(wedges: pd.DataFrame, base: int, description: str) -> Figure:
    first, last = wedges.index[[0, -1]]
    note = (
        "Efficiency is output less the contributions of hours and the authors' measured capital "
        "stock, detrended. The labor wedge is the marginal rate of substitution over the marginal "
        f"product of labor. Sample: {description}. NBER recessions from 1929 on are shaded."
    )
    title = f"Figures A1 and A2. The efficiency and labor wedges, {first} to {last}"
    with draw(title, note, rows=2, sharex=True) as figure:
        upper, lower = figure.axes
        efficiency = wedges["log_efficiency"]
        _plot(upper, efficiency - efficiency[str(base)], "efficiency")
        upper.set(title="A1. Logarithm of the efficiency wedge", ylabel=f"log $A$, {base} = 0")
        _plot(lower, wedges["labor"], "labor")
        lower.set(title="A2. Labor wedge", ylabel=r"$1-\tau_l$", xlabel="Year")
        for axes in figure.axes:
            time_axis(axes, wedges.index)
    return figure


def wedge_figure(run: SolvedRun) -> Figure:
    output = run.levels["data"]["output"]
    return figures.wedge_figure(run.wedges, output, run.fit.economy, run.basis)


def utilization_figure(run: SolvedRun) -> Figure:
    title = "Figure A6. Output and the measured wedges with variable utilization"
    figure = wedge_figure(run)
    figure.canvas.texts[0].set_text(title)
    return replace(figure, title=title)


def decomposition_figure(run: SolvedRun, trough: int) -> Figure:
    note = (
        f"On the left only the named wedge moves; on the right all the others do. {_UNITS} "
        f"{METHOD} {run.basis} {_SHADING}"
    )
    figure = figures.decomposition_figure(run.decomposition(trough), run.basis)
    return replace(figure, note=note)


def government_figure(run: SolvedRun) -> Figure:
    title = "Figure A3. The data, and the model with just the government wedge"
    shown = ("output", "hours", "investment")
    return _against_data(run, "government", "government", shown, title, METHOD)


def maximum_wedge_figure(run: SolvedRun) -> Figure:
    title = "Figure A5. The data, and the model with the maximum investment wedge"
    method = (
        "Only the investment wedge moves, and by as much as it takes for investment to match the "
        "data, so those two lines coincide."
    )
    shown = ("output", "investment", "consumption")
    return _against_data(run, "maximum_investment", "investment", shown, title, method)


def cost_figure(runs: list[SolvedRun]) -> Figure:
    """The investment wedge and what it does alone, for runs that differ in adjustment costs."""
    data = runs[0].indexes["data"]["output"]
    note = (
        "The cost a is 3.22 in Bernanke, Gertler and Gilchrist's calibration. The wedges' process "
        f"is estimated for each cost. {_UNITS} {METHOD} {runs[0].basis} {_SHADING}"
    )
    title = "The investment wedge with adjustment costs"
    with draw(title, note, columns=2, sharey=True) as figure:
        left, right = figure.axes
        _plot(right, data, "data", "Output in the data")
        for index, run in enumerate(runs, start=1):
            style = line_style(index)
            style["label"] = f"a = {run.fit.economy.rates['a']:g}"
            left.plot(in_years(data.index), run.wedges["investment"], **style)
            right.plot(in_years(data.index), run.indexes["investment"]["output"], **style)
        left.set_title(r"Investment wedge, $1/(1+\tau_x)$")
        right.set_title("Output with that wedge alone")
        _finish(figure, data.index)
    return figure


def _against_data(
    run: SolvedRun, experiment: str, wedge: str, shown: tuple[str, ...], title: str, method: str
) -> Figure:
    data, path = run.indexes["data"], run.indexes[experiment]
    note = f"{method} {_UNITS} {run.basis} {_SHADING}"
    with draw(title, note, columns=len(shown), size=(7.0, 3.1), sharey=True) as figure:
        for axes, series in zip(figure.axes, shown, strict=True):
            _plot(axes, data[series], "data", "Data")
            _plot(axes, path[series], wedge, "Model")
            axes.set_title(series.capitalize())
        _finish(figure, data.index)
    return figure


def _plot(axes: Axes, series: pd.Series, name: str, label: str = "") -> None:
    style = line_style(("data", *WEDGES).index(name))
    axes.plot(in_years(series.index), series, label=label, **style)


def _finish(figure: Figure, years: pd.PeriodIndex) -> None:
    for axes in figure.axes:
        time_axis(axes, years)
        axes.set_xlabel("Year")
    figure.axes[0].set_ylabel(f"{years[0]} = 100")
    figure.legend()
