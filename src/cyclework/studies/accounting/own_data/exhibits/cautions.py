"""Signs that the data, or the model's fit to them, make a decomposition unsafe to quote."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd
from scipy import stats

from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit, yearly_growth
from cyclework.studies.accounting.own_data.estimate.episode import AtMeans, Linearized
from cyclework.studies.accounting.settings import WEDGES

_SERIES = ["output", "investment", "hours"]
_SHORT = 40  # periods: the authors' annual sample
_FAST_GROWTH = 0.08  # a year, per person
_HOURS_DRIFT = 0.004  # a year
_SEASONAL_P_VALUE = 1e-5
_OUTLIER, _LEAST_OUTLIER = 8, 0.04  # in robust standard deviations, and in logs
_MILD = 0.03  # in log output
_OFFSET = 0.2  # in log investment
_LONG_RUN = 10  # years


def about_data(
    table: pd.DataFrame, sample: pd.DataFrame, economy: Prototype, left_out: Collection[str]
) -> Iterator[str]:
    """`table` has the user's series, and `sample` the same per person."""
    if len(sample) < _SHORT:
        yield (
            f"{len(sample)} periods are few for the wedges' process. The investment wedge, and "
            "what each wedge does alone, rest on it and are imprecise."
        )
    if (growth := yearly_growth(sample["output"])) > _FAST_GROWTH:
        yield f"Output per person grows by {growth:.1%} a year. Check that it is real, not nominal."
    if len(sample) >= _LONG_RUN * economy.periods_a_year:
        yield from _drifting_hours(table, sample)
    changes = np.log(sample[_SERIES]).diff().iloc[1:]
    changes = changes[~changes.index.astype(str).isin(left_out)]
    if economy.periods_a_year == 4 and (seasonal := _seasonal(changes)):
        yield (
            f"There is a seasonal pattern in {' and '.join(seasonal)}, which the model takes for "
            "shocks. Use seasonally adjusted data."
        )
    spread = stats.median_abs_deviation(changes, scale="normal")
    jumps = (changes - changes.median()).abs()
    scores = (jumps.where(jumps > _LEAST_OUTLIER, 0) / np.maximum(spread, 1e-9)).stack()
    if scores.max() > _OUTLIER:
        date, name = scores.idxmax()
        yield (
            f"The series `{name}` moves by {np.expm1(changes.loc[date, name]):+.1%} in {date}, far "
            "more than is usual. If that is a break in the data, mend it; if it is real, the "
            "option `leave_out` keeps it from swaying the estimates."
        )


def about_fit(fit: WedgeFit, whole: AtMeans, episode: Linearized) -> Iterator[str]:
    if len(fit.searches) > 1 and fit.times_found == 1:
        yield (
            f"Only one of {len(fit.searches)} searches reached this optimum, so there may be a "
            "better one. Raise the option `starts`."
        )
    if whole.far:
        yield (
            "The investment wedge strays so far from its mean that only its short-run moves can "
            "be trusted. A shorter span (option `sample`) would measure it better."
        )
    if episode.rough:
        yield (
            "The log-linear model is a rough guide to this episode: it misses the labor wedge's "
            f"move of {episode.move:.1%} by up to {episode.error:.1%}. Trust only large "
            "differences between the wedges."
        )
    if abs(np.log(episode.decomposition.at_trough.loc["data", "output"] / 100)) < _MILD:
        yield (
            f"Output moves by less than {_MILD:.0%} in this episode. So small a move can change "
            "hands with a slightly different trend: try other values of the option `growth`."
        )
    moves = np.log(episode.decomposition.at_trough["investment"] / 100)
    against = -np.sign(moves["data"]) * moves[list(WEDGES)]
    if against.max() > max(abs(moves["data"]), _OFFSET):
        wedge = against.idxmax()
        yield (
            f"The wedges offset each other: the {wedge} wedge alone moves investment by "
            f"{np.expm1(moves[wedge]):+.0%}, against {np.expm1(moves['data']):+.0%} in the data. "
            "Such a split rests on the estimated expectations. See whether it holds with another "
            "`sample` or `adjustment_cost`."
        )


def _drifting_hours(table: pd.DataFrame, sample: pd.DataFrame) -> Iterator[str]:
    drift, as_given = yearly_growth(sample["hours"]), yearly_growth(table["hours"])
    if "population" not in table and drift > _HOURS_DRIFT:
        yield (
            f"Hours grow by {drift:.1%} a year, which the model takes for a trend in the labor "
            "wedge. If the series are totals, add a column `population`."
        )
    elif abs(drift) > max(_HOURS_DRIFT, 2 * abs(as_given)):
        yield (
            f"Hours were divided by population, and then change by {drift:+.1%} a year. If they "
            "were per person already, set the option `hours_per_person`."
        )


def _seasonal(changes: pd.DataFrame) -> list[str]:
    """The series whose mean growth differs by quarter."""
    moving = changes.loc[:, changes.std() > 1e-9]
    quarters = [group.to_numpy() for _, group in moving.groupby(moving.index.quarter)]
    return list(moving.columns[stats.f_oneway(*quarters).pvalue < _SEASONAL_P_VALUE])
