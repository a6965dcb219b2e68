"""The last recession, and the fall and rebuilding of stocks after it, in the extension."""

import pandas as pd

from cyclework.estimate.bayes.pandemic import scaled_note
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.monte_carlo import drawn_centres
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.posteriors import cautioned
from cyclework.exhibits.recessions import LABELS
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import observed_recessions
from cyclework.measure.recessions import INITIAL, TOTAL, Recession
from cyclework.studies.stages.estimate.dynamics import ERROR, MEASURED, inventory_cycle
from cyclework.studies.stages.estimate.problems import model_of
from cyclework.studies.stages.exhibits.history import part_color
from cyclework.studies.stages.exhibits.labels import CAUSES, MODELS, SERIES
from cyclework.studies.stages.settings import EXTENDED
from cyclework.style import line_style

_PARTS = CAUSES | {INITIAL: LABELS[INITIAL], ERROR: "Measurement error", MEASURED: "Measured"}
_PHASES = {"recession": "GDP", "fall": "Stocks fall", "rebuilding": "Stocks are rebuilt"}
_NOTE = (
    "In our extension, per person and less mean growth. A part is the effect of its innovations "
    "after the peak. They are correlated, so parts can offset one another. Posterior means, which "
    "add up to the measured change, and 90% bands for the uncertainty of the parameters alone."
)


def cycle_exhibits(estimate: Estimate, sample: pd.DataFrame, draws: int) -> dict[str, object]:
    """Workflow step."""
    fit = estimate.at_draws(model_of(estimate.problem), draws)
    paths, recession = inventory_cycle(fit, sample), observed_recessions(sample)[-1]
    measured = paths["inventories", MEASURED].xs(0)
    lowest, last = measured.idxmin(), measured.index[-1]
    dates = {"peak": recession.peak, "trough": recession.trough, "lowest": lowest, "last": last}
    data = pd.concat(
        {
            "recession": _change(paths["gdp"], *recession),
            "fall": _change(paths["inventories"], recession.peak, lowest),
            "rebuilding": _change(paths["inventories"], lowest, last),
        },
        names=["phase"],
    )
    means = drawn_centres(data, "mean", fit.effective_draws)
    statistics = {".".join(key): x for key, x in means.items()}
    statistics |= {f"{phase}.{MEASURED}": data["mean"][phase, MEASURED] for phase in _PHASES}
    statistics |= {name: x.year + (x.quarter - 1) / 4 for name, x in dates.items()}
    title = f"GDP and inventories from {recession.peak} to {last}, by cause"
    note = _NOTE + scaled_note(estimate.problem)
    exhibits = {
        "table": _table(data, title, note),
        "figure": _figure(paths, recession, title, note),
        "statistics": {f"stages.{EXTENDED}.cycle.{key}": x for key, x in statistics.items()},
    }
    return cautioned(exhibits, {MODELS[EXTENDED]: estimate})


def _change(paths: pd.DataFrame, first: pd.Period, last: pd.Period) -> pd.DataFrame:
    draws = (paths.xs(last, level="period") - paths.xs(first, level="period"))[list(_PARTS)]
    return _means(draws).assign(first=str(first), last=str(last))


def _means(draws: pd.DataFrame) -> pd.DataFrame:
    return band_summary(draws, draws.columns, "mean").assign(mean=draws.mean())


def _table(data: pd.DataFrame, title: str, note: str) -> Table:
    display = {}
    for phase, words in _PHASES.items():
        rows = data.xs(phase)
        band = rows[["mean", "low", "high"]].round(1)
        cells = with_bands(band.assign(low=band["low"].mask(band["low"] == band["high"])), 1)
        display[f"{words}, {rows['first'].iloc[0]}-{rows['last'].iloc[0]}"] = cells
    shown = pd.DataFrame(display).rename(_PARTS).rename_axis("Percent change")
    return Table(title, data, note, display=shown)


def _figure(paths: pd.DataFrame, recession: Recession, title: str, note: str) -> Figure:
    quarters = paths.index.unique("period")
    steps = range(len(quarters))
    with draw(title, f"{note} The recession is shaded.", 1, 2, (7.5, 4.2)) as figure:
        for axes, series in zip(figure.axes, paths.columns.unique("series"), strict=True):
            for index, (part, label) in enumerate(_PARTS.items(), 1):
                band = _means(paths[series, part].unstack("period"))
                color = "0.35" if part == ERROR else part_color(TOTAL if part == MEASURED else part)
                dash = line_style(index % len(_PARTS))["linestyle"]
                axes.plot(steps, band["mean"], color=color, linestyle=dash, label=label)
                if part in CAUSES:
                    axes.fill_between(
                        steps, band["low"], band["high"], color=color, alpha=0.15, lw=0
                    )
            axes.axvspan(0, (recession.trough - recession.peak).n, color="0.9", lw=0, zorder=0)
            axes.axhline(0, color="0.5", linewidth=0.5)
            axes.set_xticks(steps[::4], quarters[::4].astype(str))
            axes.set(title=SERIES[series], ylabel=f"Percent since {recession.peak}")
        figure.legend(3)
    return figure
