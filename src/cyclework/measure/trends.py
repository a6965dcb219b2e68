"""Trends and cycles of time series, and annual values read off at quarters."""

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.linalg import solveh_banded

from cyclework.errors import DataError
from cyclework.measure.spans import describe, require_positive, require_unbroken

_SHORTEST = 3


def hp_cycle(series: pd.Series, smoothing: float, seen: np.ndarray | bool = True) -> pd.Series:
    """The series less its Hodrick-Prescott trend. Take logarithms first where that is wanted.

    Periods that are not `seen` have no pull on the trend, and may be missing.
    """
    values = series.to_numpy(dtype=float)
    counted = np.where(seen, values, 0.0)
    _require_trend(series if np.all(seen) else series.where(seen, 0.0))
    # The trend solves (diag(seen) + smoothing D'D) trend = counted, with D the second differences.
    bends, bands = np.full(len(values) - 2, float(smoothing)), np.zeros((3, len(values)))
    bands[0] = np.convolve(bends, [1, 4, 1]) + seen
    bands[1, :-1] = np.convolve(bends, [-2, -2])
    bands[2, :-2] = bends
    trend = solveh_banded(bands, counted, lower=True)
    return pd.Series(values - trend, series.index, name=series.name)


def trend_growth(series: pd.Series) -> float:
    """Growth per period of the least-squares log-linear trend: 0.01 is one percent."""
    _require_trend(series)
    require_positive(series, "Only a positive series has a log-linear trend.")
    slope, _ = np.polyfit(np.arange(len(series)), np.log(series.to_numpy(dtype=float)), 1)
    return float(np.expm1(slope))


def without_growth(series: pd.Series, growth: float) -> pd.Series:
    """The series divided by a trend that starts at one and grows by `growth` a period."""
    require_unbroken(series)
    return series / (1 + growth) ** np.arange(len(series))


def _require_trend(series: pd.Series) -> None:
    require_unbroken(series)
    if len(series) < _SHORTEST:
        raise DataError(
            f"{describe(series)} is too short for a trend. Give it {_SHORTEST} periods or more."
        )


def spline_at(by_year: pd.Series, quarters: pd.PeriodIndex) -> pd.Series:
    """A cubic spline through the years' values, each set at the middle of its year."""
    spline = CubicSpline(by_year.index + 0.5, by_year)
    return pd.Series(spline(quarters.year + (quarters.quarter - 0.5) / 4), quarters)
