"""Periods that a sample passes over, such as a pandemic's, and how exhibits say so."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cyclework.measure.recessions import Recession, recessions_within
from cyclework.measure.trends import hp_cycle


def blanked(table: pd.DataFrame, left_out: Collection[object]) -> pd.DataFrame:
    """The table with nothing but missing values in those periods."""
    table = table.copy()
    if (rows := _among(table.index, left_out)).any():
        table.loc[rows] = np.nan
    return table


def blank_periods(sample: pd.DataFrame) -> pd.Index:
    return sample.index[sample.isna().all(axis=1)]


def observed_recessions(sample: pd.DataFrame) -> list[Recession]:
    """Those with data from peak to trough. In any other, a model could only guess the fall."""
    blank = pd.PeriodIndex(blank_periods(sample)).asfreq("Q")
    return [
        each
        for each in recessions_within(pd.PeriodIndex(sample.index))
        if not any(each.peak <= period <= each.trough for period in blank)
    ]


def left_out_note(periods: Collection[object]) -> str:
    """A sentence to add to a note, with its leading space; nothing if no period is left out."""
    return f" Left out of the sample: {', '.join(map(str, periods))}." if len(periods) else ""


def hp_cycle_around(series: pd.Series, smoothing: float, left_out: Collection[object]) -> pd.Series:
    """The series less a Hodrick-Prescott trend on which those periods have no pull."""
    return hp_cycle(series, smoothing, seen=~_among(series.index, left_out))


def _among(periods: pd.Index, left_out: Collection[object]) -> np.ndarray:
    if not len(left_out):  # the usual case, and dates are slow to print
        return np.zeros(len(periods), dtype=bool)
    return periods.astype(str).isin([str(period) for period in left_out])
