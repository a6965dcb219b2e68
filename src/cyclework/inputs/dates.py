"""Dates that run forwards, once each and without a skip, however the user wrote them."""

import datetime
import re
from typing import TypeAlias, TypeVar

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.labels import require_unique

When: TypeAlias = pd.Period | datetime.date | str | int
Dated = TypeVar("Dated", pd.Series, pd.DataFrame)

# The fewest and most days between the stamps of neighbouring periods.
_DAYS = {"Y": (358, 372), "Q": (84, 98), "M": (26, 35), "W": (7, 7), "D": (1, 1)}
_WRITTEN_DATE = re.compile(r"\d{4}(-?Q[1-4]|-\d\d(-\d\d)?)?", re.IGNORECASE)


def as_period(when: When) -> pd.Period:
    """The period that `when` names: 1997 is a year, "1997Q4" a quarter, a timestamp a day."""
    if isinstance(when, pd.Period):
        return when
    try:
        stamped = isinstance(when, datetime.date | np.datetime64)
        period = pd.Period(when, "D") if stamped else pd.Period(str(when))
    except ValueError:
        period = pd.NaT
    if period is pd.NaT:
        raise DataError(f"'{when}' is not a period. Write it like 1997 or 1997Q4.")
    return period


def span_in(when: When, frequency: pd.offsets.BaseOffset) -> tuple[pd.Period, pd.Period]:
    """The first and last period of that frequency in `when`.

    A written year or quarter is read as such periods print, so on fiscal quarters 1997 is the
    fiscal year and "1997Q4" its last quarter. Anything else stands for the days that it covers.
    """
    period = as_period(when)
    own, wanted = period.freqstr[:2], pd.Period(ordinal=0, freq=frequency).freqstr
    if not isinstance(when, pd.Period) and {own, wanted[:2]} <= {"Y-", "Q-"}:
        period = pd.Period(str(period), own + wanted[2:])
    return period.asfreq(frequency, "start"), period.asfreq(frequency, "end")


def period_in(when: When, frequency: pd.offsets.BaseOffset, what: str) -> pd.Period:
    """The one period of that frequency in which `when` falls."""
    first, last = span_in(when, frequency)
    if first != last:
        raise DataError(
            f"The {what} in {when} spans several of the sample's periods. Name one, as {first}."
        )
    return first


def periods_of(index: pd.Index) -> pd.PeriodIndex | None:
    """The period of each label, or None if the labels are not dates of a known frequency.

    Periods, timestamps, text such as "1997Q4" and whole years are dates. Row numbers are not.
    """
    if isinstance(index, pd.PeriodIndex):
        return index
    if index.empty or isinstance(index, pd.MultiIndex) or index.hasnans:
        return None
    if (stamps := _stamps(index)) is not None:
        return _periods_of_stamps(stamps)
    if all(_WRITTEN_DATE.fullmatch(str(label)) for label in index):
        periods = [as_period(label) for label in index]
        if len({period.freq for period in periods}) > 1:
            return None
        written = pd.PeriodIndex(periods, name=index.name)
        return _periods_of_stamps(written.to_timestamp()) if written.freqstr == "D" else written
    return None


def by_period(table: Dated, what: str, *, skips: bool = False) -> Dated:
    """The table on a sorted PeriodIndex. `skips` admits periods that have no row."""
    periods = periods_of(table.index)
    if periods is None or periods.hasnans or periods.empty:
        raise DataError(
            f"The rows of {what} are not dated by periods of one frequency. Give them a "
            'PeriodIndex, such as pd.period_range("1960Q1", periods=len(data), freq="Q").'
        )
    require_unique(periods, f"the periods of {what}")
    table = table.set_axis(periods).sort_index()
    if not skips and len(skipped := np.flatnonzero(np.diff(table.index.asi8) != periods.freq.n)):
        raise DataError(
            f"The periods of {what} are not consecutive: they skip {table.index[skipped[0]] + 1}. "
            "Give every period a row, with NaN where a value is missing."
        )
    return table


def in_time_order(table: Dated, what: str) -> Dated:
    """The table with its own labels, oldest row first, for a calculation that needs no calendar.

    Dates are sorted. Numbers must already rise evenly: when they fall, nothing tells whether the
    rows were turned the right way round or the wrong way.
    """
    index = table.index
    require_unique(index, f"the periods of {what}")
    if len(index) < 2:
        return table
    if index.dtype.kind in "iuf":
        steps = np.diff(index.to_numpy(float))
        even = (steps > 0).all() and np.allclose(steps, steps[0], rtol=0.15, atol=0)
    elif (stamps := _stamps(index)) is not None and _is_regular(stamps):
        return table.iloc[stamps.argsort()]
    elif (periods := periods_of(index)) is not None:
        by_period(table, what)
        return table.iloc[periods.argsort()]
    else:
        even = stamps is None and _rises(index)
    if not even:
        raise DataError(
            f"The index of {what} does not run forwards in even steps, so the order of the periods "
            "is in doubt. Sort the rows and give every period one, with NaN where a value is "
            "missing; or use a PeriodIndex."
        )
    return table


def _stamps(index: pd.Index) -> pd.DatetimeIndex | None:
    if index.inferred_type not in ("datetime64", "datetime", "date"):
        return None
    return pd.DatetimeIndex(index).tz_localize(None)


def _periods_of_stamps(stamps: pd.DatetimeIndex) -> pd.PeriodIndex | None:
    days = np.diff(stamps.unique().sort_values()) / np.timedelta64(1, "D")
    for frequency, (fewest, most) in _DAYS.items():
        if len(days) and fewest <= days.min() <= most:
            return stamps.to_period(frequency)
    return None


def _is_regular(stamps: pd.DatetimeIndex) -> bool:
    """True for any of pandas' frequencies, such as business days or half years."""
    return pd.DatetimeIndex(stamps.sort_values(), freq="infer").freq is not None


def _rises(index: pd.Index) -> bool:
    """Whether labels such as (year, quarter) or "1997M10" rise, by the numbers in them."""
    numbers = [[int(digits) for digits in re.findall(r"\d+", str(label))] for label in index]
    return numbers == sorted(numbers)
