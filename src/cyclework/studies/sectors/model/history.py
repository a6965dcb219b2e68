"""Each period's GDP growth, split among the common factor and the industries' own shocks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.dsge.responses import responses, simulate
from cyclework.studies.sectors.model.importance import Importance


@dataclass(frozen=True, eq=False)
class History:
    """Percentage points of GDP growth relative to trend.

    The effect of the industries' own shocks is split in two ways. Either, with `common` and
    `earlier`, sums to `total`.
    """

    by_origin: pd.DataFrame
    """What each industry's own shock does to all of GDP."""
    by_place: pd.DataFrame
    """What all own shocks do to GDP through each industry's value added."""
    common: pd.Series
    earlier: pd.Series
    """What the shocks of the burn-in still do."""
    total: pd.Series


def history(found: Importance) -> History:
    """The factor is its expectation given each period's shocks; the rest is the industry's own."""
    model, shocks = found.model, found.shocks.to_numpy()
    common = np.outer(found.factor.scores(shocks), found.factor.loadings)
    own = shocks - common
    impulses = responses(model.space, model.gdp[None], len(shocks) - 1)[:, 0]
    by_origin = np.array([(impulses[t::-1] * own[: t + 1]).sum(axis=0) for t in range(len(own))])
    by_place = simulate(model.space, own) @ model.gdp_terms.T
    shared = pd.Series(simulate(model.space, common) @ model.gdp, found.shocks.index)
    return History(
        100 * pd.DataFrame(by_origin, *found.shocks.axes),
        100 * pd.DataFrame(by_place, *found.shocks.axes),
        100 * shared,
        100 * (found.gdp_growth - shared - by_place.sum(axis=1)),
        100 * found.gdp_growth,
    )
