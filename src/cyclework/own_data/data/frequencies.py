"""Series at the frequency of output."""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.interpolation import spline_at

ADVERBS = {"Y": "annual", "Q": "quarterly", "M": "monthly"}

_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_SMOOTH = ("population", "working_age_share")
# These have no unit in common with another part, so a mean serves as well as a sum.
_UNITLESS = (*_SMOOTH, "deflator", "hours", "employment", "hours_per_worker")


def frequency(series: pd.Series) -> str:
    return series.index.freqstr[0]


def at_frequency(part: str, series: pd.Series, wanted: str) -> tuple[pd.Series, str]:
    """The series, and in words what was done to it."""
    given = frequency(series)
    if given == wanted != "M":
        return series, ""
    if _A_YEAR[given] > _A_YEAR[wanted] and part in _UNITLESS:
        return _averaged(series, wanted, bridge=given == "M")
    if given == "Y" and part in _SMOOTH:
        return _interpolated(series), "annual, interpolated by a cubic spline through mid-years"
    if given == "M":
        raise DataError(
            f"The series `{part}` is monthly. The accounts must be quarterly or annual: sum or "
            "average monthly data first."
        )
    raise DataError(
        f"The series `{part}` is {ADVERBS[given]} and output is {ADVERBS[wanted]}. Give both at "
        "one frequency: only population is smooth enough to be interpolated."
    )


def _averaged(series: pd.Series, wanted: str, bridge: bool) -> tuple[pd.Series, str]:
    """Means over whole periods. With `bridge`, a lone missing value is its neighbours' mean."""
    given, done = frequency(series), f"{ADVERBS[frequency(series)]}, averaged"
    series = series.reindex(pd.period_range(series.index[0], series.index[-1]))
    between = (series.shift(1) + series.shift(-1)) / 2
    if bridge and len(lone := series.index[series.isna() & between.notna()]):
        series = series.fillna(between)
        more = f" and {len(lone) - 1} more" if len(lone) > 1 else ""
        done += f", with {lone[0]}{more} interpolated"
    periods = series.groupby(series.index.asfreq(wanted))
    return periods.mean().where(periods.count() == _A_YEAR[given] // _A_YEAR[wanted]), done


def _interpolated(annual: pd.Series) -> pd.Series:
    """Only the quarters of years that have a value get one."""
    known = annual.dropna()
    first, last = annual.index[0].asfreq("Q", "start"), annual.index[-1].asfreq("Q", "end")
    quarters = pd.period_range(first, last)
    if len(known) < 2:
        return pd.Series(np.nan, quarters)
    values = spline_at(known.set_axis(known.index.year), quarters)
    return values.where(quarters.year.isin(known.index.year))
