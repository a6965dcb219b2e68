"""What the solved pipeline says of its aggregates and of each shock's share in their variance."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.decompositions import variance_shares
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.studies.pipeline.model.equations import SHOCKS

OUTPUTS = ("vP", "vM", "Y")
_VARIANCE_HORIZONS = (1, 8, 32)


def aggregates(solution: Solution) -> Loadings:
    """Output, final sales and the two stocks together, which A.27 values alike."""
    steady, level = solution.steady_state, solution.loadings("Y", "sales", "vP", "vM")
    primary = steady["vP"] / (steady["vP"] + steady["vM"])
    level[2] = primary * level[2] + (1 - primary) * level[3]
    return Loadings(level[:3])


def shock_shares(economies: Sequence[SolvedModel], regimes: dict[str, int]) -> pd.DataFrame:
    """Mean shares of forecast-error variance, with what the shocks have in common given to the
    stage furthest upstream, and to the one furthest downstream."""
    parts = {}
    for sample, regime in regimes.items():
        for horizon in _VARIANCE_HORIZONS:
            shares = [_both_orders(e.solution, e.covariance(regime), horizon) for e in economies]
            index = pd.MultiIndex.from_product([OUTPUTS, SHOCKS])
            columns = ["upstream_first", "downstream_first"]
            parts[sample, horizon] = pd.DataFrame(np.mean(shares, axis=0), index, columns)
    return pd.concat(parts, names=["sample", "horizon", "variable", "shock"]).reset_index()


def _both_orders(solution: Solution, covariance: np.ndarray, horizon: int) -> np.ndarray:
    space = solution.space
    mirrored = solution._replace(space=space._replace(impact=space.impact[:, ::-1]))
    upstream = variance_shares(solution, covariance, OUTPUTS, horizon).to_numpy()
    downstream = variance_shares(mirrored, covariance[::-1, ::-1], OUTPUTS, horizon).to_numpy()
    return np.column_stack([upstream.ravel(), downstream[:, ::-1].ravel()])
