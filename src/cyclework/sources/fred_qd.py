"""FRED-QD (McCracken and Ng): a column for each quarterly series, under two rows of codes."""

from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import read_rows, to_number, unreadable
from cyclework.userfiles.dates import first_break

_DATES, _CODES = "sasdate", ("factors", "transform")


def credit_spread(source: Source) -> pd.DataFrame:
    """Workflow step: Moody's Baa corporate bond yield less the ten-year Treasury yield."""
    table = read_fred_qd(source.path(), "BAA10YM").to_frame("spread")
    table.attrs = {"units": "Percentage points a year", "sources": [source.credit]}
    return table


def read_fred_qd(path: Path | str, series: str) -> pd.Series:
    """The series with this id, by quarter. Gaps are NaN."""
    header, *rows = read_rows(path) or [[]]
    if header[:1] != [_DATES] or series not in header:
        raise unreadable(path, f"it lacks the columns {_DATES} and {series}")
    rows, at = [row for row in rows if row[0] not in _CODES], header.index(series)
    try:
        quarters = pd.to_datetime([row[0] for row in rows], format="%m/%d/%Y").to_period("Q")
        values = [to_number(row[at]) for row in rows]
    except (IndexError, ValueError):
        raise unreadable(path, "some row is not a date (M/D/YYYY) and numbers") from None
    if not rows or first_break(quarters) or not quarters.is_monotonic_increasing:
        raise unreadable(path, "its dates are not consecutive quarters")
    return pd.Series(values, quarters.rename("period"), name=series)
