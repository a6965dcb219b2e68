"""Exhibits of the smoothed past: the wedges, and the recessions in each model."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cyclework.errors import ConfigError
from cyclework.estimate.bayes.pandemic import scaled_note
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.estimate.monte_carlo import drawn_centres
from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.recessions import KINDS, LABELS, cause_table
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import blank_periods, left_out_note, observed_recessions
from cyclework.measure.recessions import METHOD, TOTAL, Recession
from cyclework.studies.stages.estimate import dynamics
from cyclework.studies.stages.exhibits.labels import CAUSES, MODELS, SERIES
from cyclework.studies.stages.model.series import available
from cyclework.studies.stages.settings import EXTENDED, MAIN_CASE, ExhibitSettings
from cyclework.style import line_style

Fits = Mapping[str, Fitted]
_PARTS = CAUSES | LABELS
_NOTE = (
    "Per person, less mean growth. Technology joins u, a2 and g. Innovations may be correlated, "
    "so parts can offset one another."
)
_PANELS = {
    "labor": "Labor wedge: a tax on wages",
    "investment": "Investment wedge: a tax on wealth, each quarter",
    "efficiency_1": "Efficiency wedge: durables (one sector: the whole economy)",
    "efficiency_2": "Efficiency wedge: nondurables",
}


def history_exhibits(
    fits: Fits, settings: ExhibitSettings
) -> tuple[dict[str, object], dict[str, float]]:
    sample = fits[MAIN_CASE].problem.sample
    recessions = observed_recessions(sample)
    chosen = [each for each in recessions if str(each.peak) == settings.recession]
    if not chosen:
        raise ConfigError(
            f"No recession within the sample begins in {settings.recession}. Set "
            f"`stages.exhibits.recession` to one of: {', '.join(str(r.peak) for r in recessions)}."
        )
    paths = pd.concat(
        {case: dynamics.wedge_paths(fit) for case, fit in fits.items()}, names=["model"]
    )
    parts = {case: fit.recessions(dynamics.output, dynamics.CAUSE_OF) for case, fit in fits.items()}
    falls = pd.concat(
        {case: dynamics.recession_bands(x) for case, x in parts.items()}, names=["model"]
    )
    statistics = {
        f"recession.{label[:4]}.{case}.{cause}": value
        for (case, label, cause), value in drawn_centres(
            falls, "median", min(fit.effective_draws for fit in fits.values())
        ).items()
    }
    products = {
        "wedges": _wedge_figure(paths),
        "wedge_paths": paths.reset_index(),
        "recessions": _recession_table(falls),
        "recession_causes": _cause_table(parts, fits),
        "recession_paths": _all_recessions(fits, recessions, settings.recovery),
        "figure2": _one_recession(fits, chosen[0], settings.recovery),
    }
    return products, statistics


def _cause_table(parts: Mapping[str, pd.DataFrame], fits: Fits) -> Table:
    """Each recession once: from the main case, or from the extension if only that reaches it."""
    means = {case: parts[case].groupby("recession").mean() for case in (MAIN_CASE, EXTENDED)}
    both = pd.concat(means, names=["case"]).reset_index("case")
    chosen = both[~both.index.duplicated()]
    cases, sample = chosen["case"], fits[MAIN_CASE].problem.sample
    table = cause_table(
        chosen.drop(columns="case"),
        CAUSES,
        "Causes of recessions in the model with sectors and stages",
        f"Posterior means. Output is GDP. {_NOTE}{left_out_note(blank_periods(sample))}"
        + scaled_note(fits[cases.iloc[-1]].problem),
    )
    assert table.display is not None
    return replace(
        table,
        data=table.data.assign(case=table.data["recession"].map(cases)),
        display=table.display.assign(Case=cases.map(MODELS)),
    )


def _wedge_figure(paths: pd.DataFrame) -> Figure:
    note = (
        "Smoothed, less their sample means; efficiency is also less mean growth. Posterior medians "
        "with 90% bands for the uncertainty of the parameters alone. The solid line, the "
        "paper's model, has its wedge's color. Recessions are shaded."
    )
    with draw("The wedges in each model", note, len(_PANELS), sharex=True) as figure:
        panels = dict(zip(_PANELS, figure.axes, strict=True))
        for (model, wedge), path in paths.groupby(["model", "wedge"]):
            axes, index = panels[wedge], list(MODELS).index(model)
            periods = path.index.get_level_values("period")
            years = in_years(periods)
            color = (part_color(wedge), "black", "0.55")[index]
            style = line_style(index)
            style.update(color=color, linewidth=1.1 if index else 1.5)
            axes.plot(years, path["median"], **style, label=MODELS[model])
            axes.fill_between(years, path["low"], path["high"], color=color, alpha=0.2, lw=0)
            axes.set(title=_PANELS[wedge], ylabel="Percent")
        for axes in figure.axes:
            time_axis(axes, paths.index.unique("period").sort_values())
        figure.legend()
    return figure


def _recession_table(falls: pd.DataFrame) -> Table:
    display = with_bands(falls, 1).unstack("cause")[list(_PARTS)]
    display[TOTAL] = falls["median"].xs(TOTAL, level="cause")
    display = display.swaplevel().sort_index().rename(index=MODELS, columns=_PARTS)
    return Table(
        "What moved GDP in each recession: percent change from peak to trough",
        falls,
        f"{_NOTE} {METHOD} Their posterior medians, shown here, need not. The 90% bands are for "
        "the uncertainty of the parameters alone.",
        1,
        display.rename_axis(["Recession", "Model"]),
    )


def part_color(part: str) -> str:
    """Of a wedge, or of a part of a recession."""
    kind = {"technology": "efficiency"}.get(part, part.partition("_")[0])
    return "black" if part == TOTAL else KINDS[kind].color


def _plot(axes: Axes, fit: Fitted, name: str, recession: Recession, recovery: int) -> None:
    peak, trough = fit.likelihood.periods.get_indexer(list(recession))
    paths = dynamics.paths_from_peak(fit, name, peak, trough + recovery)
    for index, (part, label) in enumerate(_PARTS.items(), 1):
        dash = line_style(index % len(_PARTS))["linestyle"]
        axes.plot(paths[part], color=part_color(part), linestyle=dash, label=label)
    axes.axvspan(0, trough - peak, color="0.9", linewidth=0, zorder=0)
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def _all_recessions(fits: Fits, recessions: list[Recession], recovery: int) -> Figure:
    columns = [*((case, "gdp") for case in fits), (MAIN_CASE, "inventories")]
    note = f"Change since the peak, at the posterior mode. {_NOTE} {METHOD} Recessions are shaded."
    rows, size = len(recessions), (8.5, 1.5 + 1.1 * len(recessions))
    with draw("Every recession in each model", note, rows, len(columns), size) as figure:
        grid = np.reshape(np.array(figure.axes), (rows, len(columns)))
        for row, recession in zip(grid, recessions, strict=True):
            for axes in row[1:-1]:
                axes.sharey(row[0])
            row[0].set_ylabel(f"{recession.peak}\n(percent)")
            for axes, (model, name) in zip(row, columns, strict=True):
                _plot(axes, fits[model], name, recession, recovery)
            row[0].autoscale()
        for top, bottom, (model, name) in zip(grid[0], grid[-1], columns, strict=True):
            top.set_title(f"{SERIES[name]}\n{MODELS[model]}")
            bottom.set_xlabel("Quarters since the peak")
        figure.legend(len(_PARTS))
    return figure


def _one_recession(fits: Fits, recession: Recession, recovery: int) -> Figure:
    names = ["gdp", "consumption", "hours", "inventories"]
    title = f"The recession of {recession.label} in each model (the paper's Figure 2)"
    note = f"At the posterior mode. {_NOTE} {METHOD} The recession is shaded."
    with draw(
        title, note, len(fits), len(names), (8.5, 1.2 + 2 * len(fits)), sharey="col"
    ) as figure:
        grid = np.reshape(np.array(figure.axes), (len(fits), len(names)))
        for row, (model, fit) in zip(grid, fits.items(), strict=True):
            row[0].set_ylabel(f"{MODELS[model]}\n(percent since the peak)")
            for axes, name in zip(row, names, strict=True):
                axes.set(title=SERIES[name], xlabel="Quarters since the peak")
                if available(fit.at_mode.solution, [name]):
                    _plot(axes, fit, name, recession, recovery)
                else:
                    axes.set_visible(False)
        figure.legend(len(_PARTS))
    return figure
