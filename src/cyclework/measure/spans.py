"""Checks on the periods that series cover, so that no sample shrinks unnoticed."""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.dates import When, span_in


def describe(series: pd.Series) -> str:
    """A series' name and span, for messages."""
    known = series.dropna().index
    span = f"{known[0]} to {known[-1]}" if len(known) else "no values"
    return f"{series.name or 'unnamed series'} ({span})"


def require_unbroken(series: pd.Series) -> None:
    """Stop unless the series has a finite value in each of a run of consecutive periods."""
    index = series.index
    if not isinstance(index, pd.PeriodIndex) or index.empty or (np.diff(index.asi8) != 1).any():
        raise DataError(
            f"{describe(series)} is not indexed by consecutive periods. "
            "Give it a sorted PeriodIndex with no period missing or repeated."
        )
    if not (finite := np.isfinite(series.to_numpy(dtype=float))).all():
        raise DataError(
            f"{describe(series)} has no value in {index[finite.argmin()]}. "
            "Fill the gap, or choose a sample that avoids it."
        )


def require_positive(series: pd.Series, remedy: str) -> None:
    """Stop at the first value that is zero or negative."""
    if (faulty := series.to_numpy(dtype=float) <= 0).any():
        first = series.index[faulty.argmax()]
        raise DataError(f"{describe(series)} is zero or negative in {first}. {remedy}")


def between(series: pd.Series, first: When | None = None, last: When | None = None) -> pd.Series:
    """The series from `first` to `last` (default: its own ends), all of which it must cover.

    A year stands for all its periods: `between(series, 2012, 2012)` is four quarters. On
    fiscal quarters or years, a written date is a fiscal one.
    """
    known = series.dropna().index
    if not isinstance(known, pd.PeriodIndex) or known.empty:
        raise DataError(f"{describe(series)} has no dated values. Give it a PeriodIndex.")
    start = known[0] if first is None else span_in(first, known.freq)[0]
    end = known[-1] if last is None else span_in(last, known.freq)[1]
    if not known[0] <= start <= end <= known[-1]:
        raise DataError(
            f"{describe(series)} does not cover {start} to {end}. Choose dates within its span."
        )
    sample = series.loc[start:end].reindex(pd.period_range(start, end, name=known.name))
    require_unbroken(sample)
    return sample
