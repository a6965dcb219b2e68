"""GDP growth, split among the common factor and the industries' own shocks."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.analysis.state_space import responses
from cyclework.estimate.classical.factors import FactorFit
from cyclework.measure.recessions import RECESSIONS, Recession, attributed
from cyclework.studies.sectors.estimate.importance import Importance


class History(NamedTuple):
    """Percentage points of GDP growth relative to trend, by period.

    Either split of the industries' own shocks, with `common` and `earlier`, sums to `total`.
    """

    by_origin: pd.DataFrame  # what each industry's own shock does to all of GDP
    by_place: pd.DataFrame  # what all own shocks do to GDP through each industry's value added
    common: pd.Series
    earlier: pd.Series  # what the shocks of the burn-in still do
    total: pd.Series

    @property
    def sides(self) -> pd.DataFrame:
        return pd.DataFrame({"own": self.by_origin.sum(axis=1), "common": self.common})


def history(found: Importance, factor: FactorFit) -> History:
    model, (own, common) = found.model, _own_and_common(found, factor)
    impulses = responses(model.space, model.gdp[None], len(own) - 1)[:, 0]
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


def yearly_parts(found: Importance) -> pd.DataFrame:
    return history(found, found.factor).sides


def covers(found: Importance, first: int, last: int) -> bool:
    """Whether whole periods of shocks make up exactly these years."""
    ends = found.shocks.index
    return first in ends - (ends[1] - ends[0]) + 1 and last in ends


def recession_years(recession: Recession) -> tuple[int, int]:
    """The first and last years of falling output, from the years nearest the peak and trough.

    Annual output stands at mid-year, so a peak in the first half makes its own year a bad one.
    """
    first = recession.peak.year + (recession.peak.quarter > 2)
    return first, max(first, recession.trough.year)


def recession_spans(found: Importance) -> dict[str, tuple[int, int]]:
    """The years of each recession that the shocks cover, by its label."""
    spans = {each.label: recession_years(each) for each in RECESSIONS}
    return {label: span for label, span in spans.items() if covers(found, *span)}


def recession_parts(found: Importance) -> pd.DataFrame:
    """A row of `attributed` parts for each recession that the shocks cover."""
    rows = {label: span_parts(found, *span) for label, span in recession_spans(found).items()}
    return pd.DataFrame.from_dict(rows, orient="index")


def own_effects(found: Importance, first: int, last: int) -> pd.Series:
    """What each industry's own shocks of these years do to output by the last of them."""
    model, during = found.model, found.shocks.index.slice_indexer(first, last)
    own = _own_and_common(found, found.factor)[0][during]
    on_level = responses(model.space, model.gdp[None], len(own) - 1)[:, 0].cumsum(axis=0)
    return pd.Series(100 * (on_level[::-1] * own).sum(axis=0), found.shocks.columns)


def span_parts(found: Importance, first: int, last: int) -> dict[str, np.ndarray]:
    """The `attributed` parts of the change in output over these years."""
    space, states = found.model.space, found.states
    own, common = (shocks @ space.impact.T for shocks in _own_and_common(found, found.factor))
    surprises = {"own": own, "common": common}  # by how far they move the state
    if found.filter == "kalman":  # each year it also revises its view of the stocks
        surprises["revisions"] = states[1:] - states[:-1] @ space.transition.T - own - common
    direct = space._replace(impact=np.eye(len(space.transition)))
    during = found.shocks.index.slice_indexer(first, last)

    def outcome(causes: Collection[str]) -> np.ndarray:
        moves = sum((surprises[cause] for cause in causes), np.zeros_like(own))[during]
        return 100 * (simulate(direct, moves, states[during.start]) @ found.model.gdp).sum()

    return attributed(outcome, surprises, 100 * found.gdp_growth.loc[first:last].sum())


def _own_and_common(found: Importance, factor: FactorFit) -> tuple[np.ndarray, np.ndarray]:
    """The factor is its expectation given each period's shocks; the rest is the industry's own."""
    shocks = found.shocks.to_numpy()
    common = np.outer(factor.scores(shocks), factor.loadings)
    return shocks - common, common
