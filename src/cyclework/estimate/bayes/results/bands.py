"""The one summary of posterior draws: a median and a 90% band."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.analysis.state_space import responses
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.problems.likelihood import SolvedModel


def band_summary(draws: ArrayLike, index: pd.Index, centre: str = "median") -> pd.DataFrame:
    """The median and 90% band over the first axis. The other axes, flattened, follow `index`.

    The columns are `centre`, which names the median's, `low` and `high`.
    """
    values = np.asarray(draws) if np.size(draws) else np.full((1, len(index)), np.nan)
    quantiles = np.quantile(values, [0.5, 0.05, 0.95], axis=0).reshape(3, -1)
    return pd.DataFrame(quantiles.T, index, [centre, "low", "high"])


def response_bands(
    solved_draws: Sequence[SolvedModel],
    names: Sequence[str],
    horizon: int,
    regime: int = 0,
    scale: float = 100,
    series: Callable[[Solution, Sequence[str]], Loadings] | None = None,
) -> pd.DataFrame:
    """Responses to one standard deviation of each innovation alone, times `scale`.

    `series` defines the names, if they are not the model's own, and may give them a trend.
    """

    def paths(solved: SolvedModel) -> np.ndarray:
        solution, space, _ = solved
        impulses = np.diag(scale * np.sqrt(np.diag(solved.covariance(regime))))
        if series is None:
            return responses(space, solution.loadings(*names), horizon, impulses).T
        states = responses(space, np.eye(len(space.transition)), horizon, impulses)
        return series(solution, names).along(states.mT).transpose(1, 2, 0)

    index = pd.MultiIndex.from_product(
        [solved_draws[0].solution.structure.exogenous, names, range(horizon + 1)],
        names=["shock", "variable", "horizon"],
    )
    return band_summary([paths(each) for each in solved_draws], index, "response").reset_index()
