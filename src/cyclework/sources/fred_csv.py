"""One series as FRED's Download button saves it: a column of dates and a column of values."""

from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import read_rows, to_number, unreadable

# FRED renamed the column in 2024.
_DATE_COLUMNS = ("DATE", "observation_date")
_FREQUENCY_BY_MONTHS = {1: "M", 3: "Q", 12: "Y"}


def defense_spending(source: Source) -> pd.DataFrame:
    """Workflow step: federal defense consumption and gross investment, by quarter."""
    table = read_fred_csv(source.path(), "FDEFX").to_frame()
    # The file states no units; these are from FRED's definition of the series.
    table.attrs = {"units": "billions of current dollars, annual rate", "sources": [source.credit]}
    return table


def read_fred_csv(path: Path | str, series: str) -> pd.Series:
    """The monthly, quarterly or annual series with this FRED id, by period. Gaps are NaN."""
    header, *rows = read_rows(path) or [[]]
    date_at = next((at for at, label in enumerate(header) if label in _DATE_COLUMNS), None)
    if date_at is None or series not in header:
        raise unreadable(path, f"it lacks the columns {' or '.join(_DATE_COLUMNS)} and {series}")
    value_at = header.index(series)
    try:
        dates = pd.to_datetime([row[date_at] for row in rows], format="%Y-%m-%d")
        values = [to_number(row[value_at]) for row in rows]
    except (IndexError, ValueError):
        raise unreadable(path, "some row is not a date (YYYY-MM-DD) and a number") from None

    months = pd.Series(dates.year * 12 + dates.month).diff().iloc[1:].unique()
    if len(months) != 1 or months[0] not in _FREQUENCY_BY_MONTHS:
        raise unreadable(path, "its dates are not consecutive months, quarters or years")
    periods = dates.to_period(_FREQUENCY_BY_MONTHS[months[0]])
    return pd.Series(values, index=periods.rename("period"), name=series)
