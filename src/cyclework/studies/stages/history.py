"""Exhibits of the smoothed past: the wedges, and the recessions in both models."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cyclework.errors import ConfigError
from cyclework.exhibits.figures import COLORS, Figure, draw, in_years, line_style, time_axis
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import observed_recessions
from cyclework.measure.recessions import Recession
from cyclework.studies.stages.fitted import Fitted, summary, with_bands
from cyclework.studies.stages.labels import CAUSES, MODELS, SERIES
from cyclework.studies.stages.recessions import contributions, output_falls
from cyclework.studies.stages.series import available, wedges
from cyclework.studies.stages.settings import Exhibits

Fits = Mapping[str, Fitted]
_METHOD = (
    "Per person, less mean growth. Each kind of shock contributes through its own smoothed "
    "innovations after the peak; technology joins u, a2 and g. Innovations are correlated, so "
    "parts can offset one another."
)
_PANELS = {
    "labour": "Labour wedge: a tax on wages",
    "investment": "Investment wedge: a tax on wealth, each quarter",
    "efficiency_1": "Efficiency wedge: durables (one sector: the whole economy)",
    "efficiency_2": "Efficiency wedge: nondurables",
}


def history_exhibits(fits: Fits, settings: Exhibits) -> tuple[dict[str, object], dict[str, float]]:
    recessions = observed_recessions(fits["benchmark"].estimate.problem.sample)
    chosen = [each for each in recessions if str(each.peak) == settings.recession]
    if not chosen:
        raise ConfigError(
            f"No recession within the sample begins in {settings.recession}. Set "
            f"`stages.exhibits.recession` to one of: {', '.join(str(r.peak) for r in recessions)}."
        )
    paths = pd.concat({name: _wedge_paths(fit) for name, fit in fits.items()}, names=["model"])
    falls = pd.concat(
        {name: _falls(fit, recessions) for name, fit in fits.items()}, names=["model"]
    )
    statistics = {
        f"stages.recession.{label[:4]}.{model}.{cause}": value
        for (model, label, cause), value in falls["median"].items()
    }
    products = {
        "wedges": _wedge_figure(paths),
        "wedge_paths": paths.reset_index(),
        "recessions": _recession_table(falls),
        "recession_causes": _causes_at_mode(fits["benchmark"], recessions),
        "recession_paths": _all_recessions(fits, recessions, settings.recovery),
        "figure2": _one_recession(fits, chosen[0], settings.recovery),
    }
    return products, statistics


def _wedge_paths(fit: Fitted) -> pd.DataFrame:
    paths = np.array(
        [
            [100 * wedge.along(smoothed.states) for wedge in wedges(economy.solution).values()]
            for economy, smoothed in fit.histories
        ]
    )
    names = list(wedges(fit.at_mode.solution))
    index = pd.MultiIndex.from_product([names, fit.likelihood.periods], names=["wedge", "period"])
    return summary(paths - paths.mean(axis=2, keepdims=True), index).sort_index()


def _wedge_figure(paths: pd.DataFrame) -> Figure:
    note = (
        "Smoothed, less their sample means; efficiency is also less mean growth. Posterior medians "
        "with 90% bands for the uncertainty of the parameters alone. Recessions are shaded."
    )
    with draw("The wedges in the two models", note, len(_PANELS), sharex=True) as figure:
        panels = dict(zip(_PANELS, figure.axes, strict=True))
        for (model, wedge), path in paths.groupby(["model", "wedge"]):
            axes, index = panels[wedge], list(MODELS).index(model)
            periods = path.index.get_level_values("period")
            years = in_years(periods)
            axes.plot(years, path["median"], **line_style(index), label=MODELS[model])
            axes.fill_between(
                years, path["low"], path["high"], color=COLORS[index], alpha=0.2, lw=0
            )
            axes.set(title=_PANELS[wedge], ylabel="Percent")
            time_axis(axes, periods)
        figure.legend()
    return figure


def _falls(fit: Fitted, recessions: list[Recession]) -> pd.DataFrame:
    falls = [output_falls(*each, fit.likelihood.periods, recessions) for each in fit.histories]
    return summary(falls, _by_cause(recessions))


def _by_cause(recessions: list[Recession]) -> pd.MultiIndex:
    labels = [recession.label for recession in recessions]
    return pd.MultiIndex.from_product([labels, CAUSES], names=["recession", "cause"])


def _recession_table(falls: pd.DataFrame) -> Table:
    display = with_bands(falls, 1).unstack("cause")[list(CAUSES)]
    display["total"] = falls["median"].xs("total", level="cause")
    display = display.swaplevel().sort_index().rename(index=MODELS, columns=CAUSES)
    return Table(
        "What moved GDP in each recession: percent change from peak to trough",
        falls,
        f"{_METHOD} Posterior medians, which need not add up, with 90% bands for the uncertainty "
        "of the parameters alone.",
        1,
        display.rename_axis(["Recession", "Model"]),
    )


def _causes_at_mode(fit: Fitted, recessions: list[Recession]) -> Table:
    smoothed = fit.likelihood.smooth(fit.at_mode)
    falls = output_falls(fit.at_mode, smoothed, fit.likelihood.periods, recessions)
    data = pd.DataFrame({"contribution": falls.ravel()}, _by_cause(recessions))
    labels = pd.Index([recession.label for recession in recessions], name="Recession")
    return Table(
        "Causes of recessions in the model with sectors and stages: percent change in GDP",
        data.rename(index=CAUSES),
        f"Peak to trough, at the posterior mode. {_METHOD}",
        1,
        pd.DataFrame(falls, labels, list(CAUSES.values())),
    )


def _plot(axes: Axes, fit: Fitted, name: str, recession: Recession, recovery: int) -> None:
    peak, trough = fit.likelihood.periods.get_indexer(list(recession))
    smoothed = fit.likelihood.smooth(fit.at_mode)
    paths = contributions(fit.at_mode, smoothed, [name], peak, trough + recovery)[:, :, 0]
    for index, (cause, path) in enumerate(zip(CAUSES, paths, strict=True), 1):
        axes.plot(path, **line_style(index % len(CAUSES)), label=CAUSES[cause])
    axes.axvspan(0, trough - peak, color="0.9", linewidth=0, zorder=0)
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def _all_recessions(fits: Fits, recessions: list[Recession], recovery: int) -> Figure:
    columns = [("benchmark", "gdp"), ("one_sector", "gdp"), ("benchmark", "inventories")]
    note = f"Percent change since the peak, at the posterior mode. {_METHOD} Recessions are shaded."
    rows, size = len(recessions), (7.5, 1.5 + 1.1 * len(recessions))
    with draw("Every recession in both models", note, rows, len(columns), size) as figure:
        grid = np.reshape(np.array(figure.axes), (rows, len(columns)))
        for row, recession in zip(grid, recessions, strict=True):
            row[1].sharey(row[0])
            row[0].set_ylabel(f"{recession.peak}\n(percent)")
            for axes, (model, name) in zip(row, columns, strict=True):
                _plot(axes, fits[model], name, recession, recovery)
            row[0].autoscale()
        for top, bottom, (model, name) in zip(grid[0], grid[-1], columns, strict=True):
            top.set_title(f"{SERIES[name]}\n{MODELS[model]}")
            bottom.set_xlabel("Quarters since the peak")
        figure.legend(len(CAUSES))
    return figure


def _one_recession(fits: Fits, recession: Recession, recovery: int) -> Figure:
    names = ["gdp", "consumption", "hours", "inventories"]
    title = f"The recession of {recession.label} in both models (the paper's Figure 2)"
    note = f"At the posterior mode. {_METHOD} The recession is shaded."
    with draw(title, note, len(fits), len(names), (8.5, 5.2), sharey="col") as figure:
        grid = np.reshape(np.array(figure.axes), (len(fits), len(names)))
        for row, (model, fit) in zip(grid, fits.items(), strict=True):
            row[0].set_ylabel(f"{MODELS[model]}\n(percent since the peak)")
            for axes, name in zip(row, names, strict=True):
                axes.set(title=SERIES[name], xlabel="Quarters since the peak")
                if available(fit.at_mode.solution, [name]):
                    _plot(axes, fit, name, recession, recovery)
                else:
                    axes.set_visible(False)
        figure.legend(len(CAUSES))
    return figure
