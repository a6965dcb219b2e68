"""Cutting and splicing series by their periods, so that no sample shrinks unnoticed."""

from typing import Literal

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.dates import When, by_period, span_in
from cyclework.inputs.numbers import as_series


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


def sample_span(
    setting: str, first: str, last: str | None, start: pd.Period, end: pd.Period
) -> tuple[pd.Period, pd.Period]:
    """`first` and `last`, which must lie from `start` to `end`. No `last` means `end`."""
    since = span_in(first, start.freq)[0]
    until = span_in(last, end.freq)[1] if last else end
    if not start <= since <= until <= end:
        raise DataError(
            f"The data run from {start} to {end}, and the sample from {since} to {until}. "
            f"Set the dates under `{setting}` within the data's span."
        )
    return since, until


def splice(
    old: pd.Series, new: pd.Series, at: When, keep: Literal["new", "old"] = "new"
) -> pd.Series:
    """A series that grows as `old` does up to the period `at`, and as `new` does after it.

    Args:
        old: Positive values on a PeriodIndex, in any order, with no gap up to `at`.
        new: The same from `at` on, at the same frequency.
        at: A period that both cover, such as "1997Q4".
        keep: Whose levels stay as they are. The other is rescaled.

    Returns:
        The joined series, from the first period of `old` to the last of `new`.

    Raises:
        DataError: The frequencies differ, a series does not cover `at`, a period is repeated or
            has no value, or a value is not positive.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> old = pd.Series([40, 50], pd.period_range("1996", "1997", freq="Y"))
        >>> new = pd.Series([100, 110], pd.period_range("1997", "1998", freq="Y"))
        >>> cw.splice(old, new, at=1997).tolist()
        [80.0, 100.0, 110.0]
    """
    old, new = _sorted(old, "the old series"), _sorted(new, "the new series")
    if keep not in ("new", "old"):
        raise DataError(f"A splice keeps the level of 'new' or 'old', not '{keep}'.")
    before, after = between(old, last=at), between(new, first=at)
    if before.index[-1] != after.index[0]:
        raise DataError(
            f"{describe(old)} and {describe(new)} cannot be joined at {at}. "
            "Give them one frequency, and name a single period of it."
        )
    for part in (before, after):
        require_positive(part, "Only positive series have growth rates to splice by.")
    ratio = after.iloc[0] / before.iloc[-1]
    if keep == "new":
        return pd.concat([before.iloc[:-1] * ratio, after]).rename(new.name)
    return pd.concat([before, after.iloc[1:] / ratio]).rename(old.name)


def _sorted(series: pd.Series, what: str) -> pd.Series:
    """Gaps and other kinds of index are left to `between`, which knows the periods that count."""
    series = as_series(series, what, missing=True, infinite=True)
    dated = isinstance(series.index, pd.PeriodIndex) and len(series)
    return by_period(series, what, skips=True) if dated else series
