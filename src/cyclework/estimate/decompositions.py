"""What each shock contributes, to history and to variance."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.moments import state_covariance
from cyclework.dsge.responses import responses, simulate
from cyclework.dsge.solution import Solution
from cyclework.estimate.model_likelihood import Economy, ModelLikelihood


def historical_decomposition(
    likelihood: ModelLikelihood, economy: Economy, name: str, since: pd.Period | None = None
) -> pd.DataFrame:
    """A variable's or observable's smoothed deviation from its steady state, split by shock.

    Each shock's column is the effect of its own smoothed innovations after `since` (by default
    the first period). Column `initial` is what the state in that period alone would have done.
    """
    smoothed, space = likelihood.smooth(economy), economy.space
    first = 0 if since is None else likelihood.periods.get_loc(since)
    shocks, loading = smoothed.shocks[first:].copy(), economy.solution.loadings(name)[0]
    shocks[0] = 0
    parts = {
        shock: simulate(space, shocks * alone) @ loading
        for shock, alone in zip(likelihood.model.exogenous, np.eye(shocks.shape[1]), strict=True)
    }
    rest = simulate(space, shocks[1:] * 0, before=smoothed.states[first])
    parts["initial"] = np.vstack([smoothed.states[first], rest]) @ loading
    return pd.DataFrame(parts, likelihood.periods[first:])


def variance_shares(
    solution: Solution, covariance: np.ndarray, names: Sequence[str], horizon: int | None = None
) -> pd.DataFrame:
    """Each shock's share of the variance, or of the forecast error's `horizon` periods ahead.

    Correlated shocks are made orthogonal in their declared order: the first gets what is common.
    """
    loadings, root = solution.loadings(*names), np.linalg.cholesky(covariance)
    if horizon is None:
        states = [state_covariance(solution.space, np.outer(each, each)) for each in root.T]
        parts = np.einsum("ij,sjk,ik->is", loadings, states, loadings)
    else:
        parts = (responses(solution.space, loadings, horizon - 1, root) ** 2).sum(axis=0)
    shares = parts / parts.sum(axis=1, keepdims=True)
    return pd.DataFrame(shares, pd.Index(names, name="variable"), solution.structure.exogenous)
