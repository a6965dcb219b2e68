"""Output growth, less its trend, as the filter takes it."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.studies.sectors.settings import Detrending, Specification


def detrended_growth(
    output: pd.DataFrame, years: int, settings: Detrending, left_out: Collection[int] = ()
) -> pd.DataFrame:
    """Log changes over periods of `years`, labelled by their last year.

    The years `left_out` stay, since the filter needs them, but do not move the trend.
    """
    logs = np.log(output)
    if settings.method == "hp":
        annual = logs.set_axis(pd.PeriodIndex(logs.index.astype(str), freq="Y"))
        cycles = annual.apply(hp_cycle_around, args=(settings.hp_smoothing, left_out))
        logs = cycles.set_axis(logs.index)
    growth = logs.iloc[::years].diff().iloc[1:]
    if settings.method in ("none", "hp"):
        return growth
    counted = blanked(growth, periods_holding(left_out, output, years))
    if settings.method == "break":
        return growth - counted.groupby(growth.index > settings.break_year).transform("mean")
    if settings.method == "censored":
        share = settings.censored_share
        bounds = np.nanquantile(counted, [share, 1 - share])
        growth, counted = growth.clip(*bounds), counted.clip(*bounds)
    return growth - counted.mean()


def measured_growth(
    gdp: pd.DataFrame, years: pd.Index, model: Specification, left_out: Collection[int]
) -> pd.DataFrame:
    """Percent growth of GDP, `actual` and `less_trend`, in the periods of output over `years`.

    The trend is found as the industries' is, but nothing is censored. Unpublished years are NaN.
    """
    step, trend = model.years_per_period, model.detrending
    if trend.method == "censored":
        trend = trend.model_copy(update={"method": "linear"})
    levels = gdp.reindex(years)
    less_trend = detrended_growth(levels.dropna(), step, trend, left_out)
    actual = np.log(levels).iloc[::step].diff().iloc[1:]
    return 100 * pd.DataFrame({"actual": actual["gdp"], "less_trend": less_trend["gdp"]})


def periods_holding(chosen: Collection[int], output: pd.DataFrame, years: int) -> list[int]:
    """The last years of those periods of growth that take in any of the `chosen` years."""
    return [end for end in output.index[years::years] if any(0 <= end - y < years for y in chosen)]
