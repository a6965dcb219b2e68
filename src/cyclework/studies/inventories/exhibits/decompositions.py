"""What each shock contributes: to variances, to history and to recessions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.decompositions import historical_decomposition, variance_shares
from cyclework.exhibits.figures import COLORS, Figure, draw, in_years, time_axis
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blank_periods, left_out_note, observed_recessions
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.fitted import Fitted

BAND = (0.05, 0.95)
VARYING = ("GDP", "Yg", "Ys", "I", "F", "M", "price")
ORDER_NOTE = "What the two technology shocks have in common is counted with goods."
_HORIZONS = {"4 quarters": 4, "unconditional": None}
_CAUSES = labels.SHOCKS | {"initial": "Initial conditions"}


def variance_table(fits: Sequence[Fitted]) -> Table:
    parts = {
        (fit.span, label): _variance_summary(fit, horizon)
        for fit in fits
        for label, horizon in _HORIZONS.items()
    }
    data = pd.concat(parts, names=["sample", "horizon"])
    wide = data["percent"].unstack("shock", sort=False).rename(columns=labels.SHOCKS)
    display = wide.rename(labels.SERIES).rename_axis(["Sample", "Horizon", "Series"]).reset_index()
    display.loc[display.duplicated(["Sample", "Horizon"]), ["Sample", "Horizon"]] = ""
    note = (
        "Posterior means, for the error of a forecast four quarters ahead and for the whole "
        f"variance. The CSV file adds 90% intervals. {ORDER_NOTE}"
    )
    return Table("Percent of variance due to each shock", data, note, 1, display)


def _variance_summary(fit: Fitted, horizon: int | None) -> pd.DataFrame:
    shares = [
        100 * variance_shares(each.solution, each.covariance(), VARYING, horizon).to_numpy().ravel()
        for each in fit.economies
    ]
    low, high = np.quantile(shares, BAND, axis=0)
    index = pd.MultiIndex.from_product(
        [VARYING, fit.likelihood.model.exogenous], names=["variable", "shock"]
    )
    return pd.DataFrame({"percent": np.mean(shares, axis=0), "low": low, "high": high}, index)


def mean_history(fit: Fitted, name: str) -> pd.DataFrame:
    """The posterior mean of a series' historical decomposition, in percent."""
    parts = [historical_decomposition(fit.likelihood, each, name) for each in fit.economies]
    return pd.DataFrame(100 * np.mean(parts, axis=0), parts[0].index, parts[0].columns)


def history_figure(histories: dict[str, pd.DataFrame]) -> Figure:
    note = (
        "Posterior mean of the path that each shock's smoothed innovations would have caused "
        "alone. With the fading effect of the first quarter's state, the rows add up to the "
        "series. NBER recessions are shaded."
    )
    first = next(iter(histories.values()))
    shocks, periods = first.columns.drop("initial"), pd.PeriodIndex(first.index)
    title = "Output and inventories, shock by shock"
    with draw(
        title, note, len(shocks), len(histories), (7.5, 9), sharex=True, sharey="col"
    ) as figure:
        grid = np.reshape(np.array(figure.axes), (len(shocks), len(histories)))
        for column, (name, history) in zip(grid.T, histories.items(), strict=True):
            column[0].set_title(labels.SERIES[name])
            for axes, shock in zip(column, shocks, strict=True):
                for path, label, color, width in (
                    (history.sum(axis=1), "All shocks", "0.55", 0.7),
                    (history[shock], "This shock", COLORS[1], 1.4),
                ):
                    axes.plot(in_years(periods), path, "-", color=color, lw=width, label=label)
                time_axis(axes, periods)
        for axes, shock in zip(grid[:, 0], shocks, strict=True):
            axes.set_ylabel(f"{labels.PANELS[shock]}\n(% from trend)")
        figure.legend()
    return figure


def recession_table(history: pd.DataFrame, sample: pd.DataFrame) -> Table:
    """From the decomposition of GDP."""
    recessions = observed_recessions(sample)
    changes = pd.DataFrame(
        [history.loc[each.trough] - history.loc[each.peak] for each in recessions],
        pd.Index([each.label for each in recessions], name="recession"),
        history.columns,
    ).rename(columns=_CAUSES)
    changes["Total"] = changes.sum(axis=1)
    data = changes.rename_axis(columns="cause").stack().to_frame("contribution")
    note = (
        "Change in private GDP per person from NBER peak to trough, in percent, relative to trend. "
        "Posterior means on the full sample. Each shock's part includes the lingering effect of "
        "its innovations before the peak." + left_out_note(blank_periods(sample))
    )
    return Table("What caused each recession", data, note, 1, changes.rename_axis("Recession"))
