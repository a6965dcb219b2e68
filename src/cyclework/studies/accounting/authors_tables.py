"""Readers of the text tables in Chari, Kehoe and McGrattan's archive."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.sources.receipts import Source

_CODEBOOK_ROW = re.compile(r"^\s*\d+\.\s+(.+?)\s*(?:\\\d+\\)?\s*$", re.MULTILINE)


def nipa_line(source: Source, table: str, label: str, after: str | None = None) -> pd.Series:
    """The first row that a NIPA table's codebook lists as `label`, below the row `after`."""
    codebook = source.path(f"{table}.doc").read_text(encoding="latin-1")
    labels = _CODEBOOK_ROW.findall(codebook)
    try:
        row = labels.index(label, labels.index(after) if after else 0)
    except ValueError:
        raise DataError(f"{table}.doc lists no row '{label}'. Use a label that it lists.") from None
    values = _numbers(source.path(f"{table}.dat"))
    return pd.Series(values[row], _quarters(10 * values[0], 10), name=label)


def flow_of_funds(source: Source, table: str, code: str) -> pd.Series:
    """A series of a Flow of Funds table, whose first line holds the codes."""
    path = source.path(f"{table}.dat")
    codes = path.read_text(encoding="latin-1").splitlines()[0].split()
    if code not in codes:
        raise DataError(f"{path.name} has no series {code}. Use a code of its first line.")
    values = _numbers(path)
    return pd.Series(values[:, codes.index(code)], _quarters(values[:, 0], 100), name=code)


def hours_and_population(source: Source) -> tuple[pd.Series, pd.Series]:
    """Total hours and persons aged 16-64. Hours are per quarter."""
    dates, population, hours = _numbers(source.path("hours.dat")).T
    quarters = _quarters(10 * dates, 10)
    return pd.Series(hours, quarters), pd.Series(population, quarters)


def finished_sample(source: Source) -> pd.DataFrame:
    """The quarterly sample as the authors saved it. Its dates are the quarters' midpoints."""
    values = _numbers(source.path("uszvarq.dat"))
    years, fractions = np.divmod(values[:, 0], 1)
    quarters = _quarters(10 * years + np.ceil(4 * fractions), 10)
    return pd.DataFrame(values[:, 1:], quarters, ["output", "investment", "hours", "government"])


def _numbers(path: Path) -> np.ndarray:
    return np.loadtxt(path, comments="%", encoding="latin-1")


def _quarters(dates: np.ndarray, per_year: int) -> pd.PeriodIndex:
    """From 19591 (`per_year` 10) or 195901 (100) to 1959Q1."""
    year, quarter = np.divmod(np.rint(dates).astype(int), per_year)
    return pd.PeriodIndex.from_fields(year=year, quarter=quarter, freq="Q").rename("period")
