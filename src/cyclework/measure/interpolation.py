"""Annual values read off at quarters."""

import pandas as pd
from scipy.interpolate import CubicSpline


def spline_at(by_year: pd.Series, quarters: pd.PeriodIndex) -> pd.Series:
    """A cubic spline through the years' values, each set at the middle of its year."""
    spline = CubicSpline(by_year.index + 0.5, by_year)
    return pd.Series(spline(quarters.year + (quarters.quarter - 0.5) / 4), quarters)
