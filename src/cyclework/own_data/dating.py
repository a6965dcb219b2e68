"""Recessions, dated on actual output per person, and the years around one to estimate on.

The thresholds were chosen on the cases that score them: see docs/account-reference.md.
"""

from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.studies.accounting.estimate.parameters import periods_a_year

LEAST_FALL = 0.01
WINDOW_YEARS = 35

_SHARP = 0.03  # a fall that counts though it lasts one quarter, and that the default prefers
_YEARS_BEFORE = 28  # of the window, before the episode
_RECENT_YEARS = 30
_PANDEMIC = 2020
# By the periods in a year: how far a turning point looks to each side, and the shortest episode.
_REACH, _SHORTEST = {1: 1, 4: 2}, {1: 2, 4: 4}

Ends = tuple[pd.Period, pd.Period]


class Downturn(NamedTuple):
    """`fall` is a fraction of the peak. An episode runs on to `last`: φ needs several steps."""

    peak: pd.Period
    trough: pd.Period
    last: pd.Period
    fall: float

    @property
    def episode(self) -> Ends:
        return self.peak, self.last

    def __str__(self) -> str:
        return f"{self.peak}:{self.trough} ({self.fall:.1%})"


def downturns(output: pd.Series) -> list[Downturn]:
    """The recessions of a series in levels, in order."""
    a_year, periods, values = periods_a_year(output), output.index, output.to_numpy()
    found = []
    for (peak, is_peak), (trough, _) in pairwise(_turning_points(values, _REACH[a_year])):
        fall = 1 - values[trough] / values[peak]
        if is_peak and fall >= (_SHARP if a_year == 4 and trough == peak + 1 else LEAST_FALL):
            last = min(max(trough, peak + _SHORTEST[a_year]), len(periods) - 1)
            found.append(Downturn(periods[peak], periods[trough], periods[last], fall))
    return found


def main_downturn(found: Sequence[Downturn], end: pd.Period) -> Downturn:
    """The deepest of those that pass each filter in turn. One that would leave none is skipped."""
    recent = end - _RECENT_YEARS * (4 if end.freqstr.startswith("Q") else 1)
    filters: tuple[Callable[[Downturn], bool], ...] = (
        lambda each: not each.peak.year <= _PANDEMIC <= each.trough.year,
        lambda each: each.fall >= _SHARP,
        lambda each: each.peak >= recent,
    )
    for keeps in filters:
        found = [*filter(keeps, found)] or found
    return max(found, key=lambda each: each.fall)


def window(table: pd.DataFrame, episode: Ends) -> pd.DataFrame:
    """35 years that start 28 before the episode, slid to fit the table and to hold the episode."""
    a_year = periods_a_year(table)
    first, last = map(table.index.get_loc, episode)
    length = max(WINDOW_YEARS * a_year, last + 1 - first)
    start = max(first - _YEARS_BEFORE * a_year, last + 1 - length)
    start = max(min(start, len(table) - length), 0)
    return table.iloc[start : start + length]


def _turning_points(values: np.ndarray, reach: int) -> list[tuple[int, bool]]:
    """Rows, each with whether it is a peak. Peaks and troughs alternate."""
    around = pd.Series(values).rolling(2 * reach + 1, center=True, min_periods=1)
    peaks, troughs = values == around.max().to_numpy(), values == around.min().to_numpy()
    peaks[0] = False
    points = [(int(at), bool(peaks[at])) for at in np.flatnonzero(peaks != troughs)]
    return [
        max(alike, key=lambda point: values[point[0]] * (1 if is_peak else -1))
        for is_peak, alike in groupby(points, lambda point: point[1])
    ]
