"""Paths of the solved models: impulse responses, wedges, and recessions by cause (section 9.4)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.aggregates import Aggregates, Described, StockError
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import paths_by_cause
from cyclework.estimate.bayes.results.bands import band_summary, response_bands
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.measure.left_out import observed_recessions
from cyclework.measure.recessions import TOTAL
from cyclework.studies.stages.model.series import aggregates, available, wedges

# The labor shock is a cause by itself.
CAUSE_OF = {**dict.fromkeys(("u", "a2", "g"), "technology"), "zeta": "investment"}
CAUSES = ("technology", "labor", "investment")


def output(solution: Solution) -> Loadings:
    return aggregates(solution, ["gdp"])


def response_paths(solved_draws: Sequence[SolvedModel], horizon: int, scale: float) -> pd.DataFrame:
    """Of levels with the trend, before the break."""
    shown = ("gdp", "consumption", "hours", "durables", "inventories")
    names = available(solved_draws[0].solution, shown)
    return response_bands(solved_draws, names, horizon, 0, scale, aggregates)


def wedge_paths(fit: Fitted) -> pd.DataFrame:
    """In percent, less their sample means."""
    paths = np.array(
        [
            [100 * wedge.along(smoothed.states) for wedge in wedges(solved.solution).values()]
            for solved, smoothed in fit.histories
        ]
    )
    names = list(wedges(fit.at_mode.solution))
    index = pd.MultiIndex.from_product([names, fit.likelihood.periods], names=["wedge", "period"])
    return band_summary(paths - paths.mean(axis=2, keepdims=True), index).sort_index()


def recession_bands(parts: pd.DataFrame) -> pd.DataFrame:
    """Of `Fitted.recessions`, by recession and cause."""
    draws = parts.rename_axis(columns="cause").stack().unstack(["recession", "cause"], sort=False)
    return band_summary(draws, draws.columns)


def paths_from_peak(fit: Fitted, name: str, peak: int, last: int) -> dict[str, np.ndarray]:
    """By cause, a series' percent change from row `peak` to each row up to `last`, at the mode."""
    solved, rows = fit.at_mode, slice(peak, last + 1)
    series = aggregates(solved.solution, [name])
    paths = paths_by_cause(solved, fit.likelihood.smooth(solved), series, rows, CAUSE_OF)
    return {cause: 100 * (path - path[0]).ravel() for cause, path in paths.items()}


CYCLE_SERIES = ["gdp", "inventories"]
MEASURED, ERROR = "measured", "error"
_CYCLE_QUARTERS = 12  # from the peak: from 2019Q4, to the end of 2022


def inventory_cycle(fit: Fitted, sample: pd.DataFrame) -> pd.DataFrame:
    """By draw and quarter, the percent change of CYCLE_SERIES since the last recession's peak.

    Columns are the series and its part: each cause, the model's total, what was MEASURED in
    `sample`, and the ERROR between those two. All are less mean growth.
    """
    peak = observed_recessions(sample)[-1].peak
    growth = (sample - sample.mean()).loc[peak + 1 : peak + _CYCLE_QUARTERS, CYCLE_SERIES]
    measured = growth.cumsum(skipna=False).dropna()
    quarters = pd.period_range(peak, measured.index[-1], name="period")
    measured, rows = (
        measured.reindex(quarters, fill_value=0.0),
        sample.index.slice_indexer(peak, quarters[-1]),
    )
    draws = {}
    for draw, (solved, smoothed) in enumerate(fit.histories):
        series = aggregates(solved.solution, CYCLE_SERIES)
        paths = paths_by_cause(solved, smoothed, series, rows, CAUSE_OF)
        parts = {x: pd.DataFrame(y - y[0], quarters, CYCLE_SERIES) for x, y in paths.items()}
        parts |= {ERROR: measured - parts[TOTAL], MEASURED: measured}
        draws[draw] = pd.concat(parts, axis=1, names=["part", "series"]).swaplevel(axis=1)
    return 100 * pd.concat(draws, names=["draw"])


def compared_aggregates(fit: Fitted, sample: pd.DataFrame) -> Aggregates:
    """What the comparison of models needs of this one."""

    def series(solution: Solution) -> Loadings:
        return aggregates(solution, available(solution, ("gdp", "sales", "inventories")))

    logs, error = sample[["gdp", "sales", "inventories"]].cumsum(), None
    if "error_inventories" in fit.problem.priors:
        steady, sd = fit.at_mode.solution.steady_state, fit.estimate.draws["error_inventories"]
        error = StockError(sd=sd.median(), stocks_over_output=steady["N"] / steady["GDP"])
    described = Described.of(logs, "with the services of consumer durables; nonfarm stocks")
    return Aggregates.of(fit, fit, series, described, error)
