"""Paths of the solved models: impulse responses, wedges, and recessions by cause (section 9.4)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.responses import Loadings, responses
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.decompositions import paths_by_cause
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.released import STAGES_LABOR
from cyclework.studies.stages.model.series import aggregates, available, wedges

# The labor shock is a cause by itself.
CAUSE_OF = {**dict.fromkeys(("u", "a2", "g"), "technology"), "zeta": "investment"}
CAUSES = ("technology", STAGES_LABOR, "investment")


def output(solution: Solution) -> Loadings:
    return aggregates(solution, ["gdp"])


def compared(solution: Solution) -> Loadings:
    """The series on which the studies are compared."""
    return aggregates(solution, available(solution, ("gdp", "sales", "inventories")))


def response_paths(draws: Sequence[tuple[Solution, np.ndarray]], horizon: int) -> pd.DataFrame:
    """Levels with the trend, over solutions that each come with their innovations' sizes."""
    first, paths = draws[0][0], []
    names = available(first, ("gdp", "consumption", "hours", "durables", "inventories"))
    for solution, sizes in draws:
        every_state = np.eye(len(solution.space.transition))
        states = responses(solution.space, every_state, horizon, np.diag(sizes))
        paths.append(aggregates(solution, names).along(states.mT).transpose(1, 2, 0))
    index = pd.MultiIndex.from_product(
        [first.structure.exogenous, names, range(horizon + 1)],
        names=["shock", "variable", "horizon"],
    )
    return band_summary(paths, index, "response").reset_index()


def wedge_paths(fit: Fitted) -> pd.DataFrame:
    """In percent, less their sample means."""
    paths = np.array(
        [
            [100 * wedge.along(smoothed.states) for wedge in wedges(economy.solution).values()]
            for economy, smoothed in fit.histories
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
    economy, rows = fit.at_mode, slice(peak, last + 1)
    series = aggregates(economy.solution, [name])
    paths = paths_by_cause(economy, fit.likelihood.smooth(economy), series, rows, CAUSE_OF)
    return {cause: 100 * (path - path[0]).ravel() for cause, path in paths.items()}
