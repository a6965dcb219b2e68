"""Impulse responses in levels, with the trend put back (the paper's Figure 1)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.solution import Solution
from cyclework.studies.stages.fitted import summary
from cyclework.studies.stages.series import available, level_responses

_SHOWN = ("gdp", "consumption", "hours", "durables", "inventories")


def response_paths(cases: Sequence[tuple[Solution, np.ndarray]], horizon: int) -> pd.DataFrame:
    """The median and 90% band over solutions, each with its innovations' sizes in percent."""
    first = cases[0][0]
    names = available(first, _SHOWN)
    index = pd.MultiIndex.from_product(
        [first.structure.exogenous, names, range(horizon + 1)],
        names=["shock", "variable", "horizon"],
    )
    paths = [level_responses(solution, names, horizon, sizes) for solution, sizes in cases]
    return summary(paths, index).rename(columns={"median": "response"}).reset_index()
