"""Each recession split by kind of shock (section 9.4)."""

import numpy as np
import pandas as pd

from cyclework.dsge.responses import simulate
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.estimate.filtering.kalman import Smoothed
from cyclework.measure.recessions import Recession
from cyclework.studies.stages.labels import CAUSES
from cyclework.studies.stages.series import aggregates

_NOT_TECHNOLOGY = {"labour": "labour", "zeta": "investment"}


def contributions(
    economy: SolvedModel, smoothed: Smoothed, names: list[str], peak: int, last: int
) -> np.ndarray:
    """Percent changes since row `peak`, less mean growth, as [cause, quarter, series].

    The causes are those of CAUSES. A kind of shock contributes through its own innovations after
    the peak; `initial` is the course on which the economy was already set.
    """
    shocks, state = smoothed.shocks[peak : last + 1].copy(), smoothed.states[peak]
    shocks[0] = 0
    kinds = np.array(
        [_NOT_TECHNOLOGY.get(name, "technology") for name in economy.solution.structure.exogenous]
    )
    paths = {cause: simulate(economy.space, shocks * (kinds == cause)) for cause in set(kinds)}
    paths["initial"] = np.vstack([state, simulate(economy.space, 0 * shocks[1:], before=state)])
    paths["total"] = smoothed.states[peak : last + 1]
    loadings = aggregates(economy.solution, names)
    levels = np.array([loadings.along(paths[cause]) for cause in CAUSES])
    return 100 * (levels - levels[:, :1])


def output_falls(
    economy: SolvedModel, smoothed: Smoothed, periods: pd.PeriodIndex, recessions: list[Recession]
) -> np.ndarray:
    """Contributions to GDP from peak to trough, as [recession, cause]."""
    spans = (periods.get_indexer(list(recession)) for recession in recessions)
    falls = [contributions(economy, smoothed, ["gdp"], *span)[:, -1, 0] for span in spans]
    return np.reshape(falls, (len(recessions), len(CAUSES)))
