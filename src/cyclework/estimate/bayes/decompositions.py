"""What each shock contributes, to history and to variance."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.moments import variance_parts
from cyclework.dsge.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.dsge.state_space import state_path
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.filtering.kalman import Smoothed
from cyclework.measure.attribution import TOTAL, attributed
from cyclework.measure.left_out import observed_recessions


def paths_by_cause(
    economy: SolvedModel,
    smoothed: Smoothed,
    series: Loadings,
    rows: slice,
    causes: Mapping[str, str] | None = None,
) -> dict[str, np.ndarray]:
    """The smoothed series over `rows`, attributed from the first of them on.

    `causes` gives each shock's cause, which is by default its own name.
    """
    shocks, states = smoothed.shocks[rows], smoothed.states[rows]
    kinds = [(causes or {}).get(name, name) for name in economy.solution.structure.exogenous]

    def outcome(surprising: Collection[str]) -> np.ndarray:
        innovations = shocks[1:] * [kind in surprising for kind in kinds]
        later = state_path(economy.space, innovations, states[0])
        return series.along(np.vstack([states[0], later]))

    return attributed(outcome, dict.fromkeys(kinds), series.along(states))


def recession_parts(
    economy: SolvedModel,
    smoothed: Smoothed,
    output: Loadings,
    sample: pd.DataFrame,
    causes: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The parts of output's change from peak to trough, in percent, in each recession observed."""
    changes = {}
    for recession in observed_recessions(sample):
        rows = sample.index.slice_indexer(*(x.asfreq(sample.index.freq) for x in recession))
        paths = paths_by_cause(economy, smoothed, output, rows, causes)
        changes[recession.label] = {x: 100 * (y[-1] - y[0]).item() for x, y in paths.items()}
    return pd.DataFrame.from_dict(changes, "index").rename_axis("recession")


def historical_decomposition(
    likelihood: ModelLikelihood, economy: SolvedModel, name: str, since: pd.Period | None = None
) -> pd.DataFrame:
    """A variable's or observable's smoothed deviation from its steady state, split by shock.

    Each shock's column is the effect of its own smoothed innovations after `since` (by default
    the first period). Column `initial` is what the state in that period alone would have done.
    """
    rows = slice(0 if since is None else likelihood.periods.get_loc(since), None)
    series = Loadings(economy.solution.loadings(name)[0])
    parts = paths_by_cause(economy, likelihood.smooth(economy), series, rows)
    return pd.DataFrame(parts, likelihood.periods[rows]).drop(columns=TOTAL)


def variance_shares(
    solution: Solution, covariance: np.ndarray, names: Sequence[str], horizon: int | None = None
) -> pd.DataFrame:
    """Each shock's share of the variance, or of the forecast error's `horizon` periods ahead.

    Correlated shocks are made orthogonal in their declared order: the first gets what is common.
    """
    loadings, root = solution.loadings(*names), np.linalg.cholesky(covariance)
    parts = variance_parts(solution.space, loadings, root, horizon)
    shares = parts / parts.sum(axis=1, keepdims=True)
    return pd.DataFrame(shares, pd.Index(names, name="variable"), solution.structure.exogenous)
