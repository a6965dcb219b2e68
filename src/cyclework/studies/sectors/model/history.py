"""Each period's GDP growth, split among the common factor and the industries' own shocks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.dsge.responses import responses
from cyclework.studies.sectors.model.importance import Importance


@dataclass(frozen=True, eq=False)
class History:
    """Percentage points of GDP growth relative to trend. The three parts sum to `total`."""

    industries: pd.DataFrame
    common: pd.Series
    earlier: pd.Series
    """What the shocks of the burn-in still do."""
    total: pd.Series


def history(found: Importance) -> History:
    """The factor is its expectation given each period's shocks; the rest is the industry's own."""
    shocks, periods = found.shocks.to_numpy(), found.shocks.index
    common = np.outer(found.factor.scores(shocks), found.factor.loadings)
    impulses = 100 * responses(found.model.space, found.model.gdp[None], len(shocks) - 1)[:, 0]

    def effects(part: np.ndarray) -> np.ndarray:
        return np.array([(impulses[t::-1] * part[: t + 1]).sum(axis=0) for t in range(len(part))])

    own = pd.DataFrame(effects(shocks - common), periods, found.shocks.columns)
    shared, total = pd.Series(effects(common).sum(axis=1), periods), 100 * found.gdp_growth
    return History(own, shared, total - shared - own.sum(axis=1), total)
