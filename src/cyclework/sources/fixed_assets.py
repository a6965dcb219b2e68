"""Private fixed assets and investment by industry, from BEA and from vom Lehn and Winberry."""

import re
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.io.matlab import MatReadError

from cyclework.sources.workbooks import Row, Workbook, clean_label, unreadable

# An industry's totals of equipment, structures and intellectual property.
_TOTAL = re.compile(r"K1N(\w{4})1(?:EQ|ST|IP)00\.A")
_KINDS = 3
_YEAR = re.compile(r"\d{4}")

_INVESTORS = {
    "total": "Private fixed assets",
    "agriculture": "Agriculture, forestry, fishing, and hunting",
    "mining": "Mining",
    "utilities": "Utilities",
    "construction": "Construction",
    "manufacturing": "Manufacturing",
    "wholesale": "Wholesale trade",
    "retail": "Retail trade",
    "real_estate": "Real estate and rental and leasing",
}


def read_nonresidential_stocks(path: Path) -> pd.DataFrame:
    """Years by BEA industry code, at the end of the year, in millions of current dollars."""
    book = Workbook(path)
    rows = book.rows("Datasets")
    header = rows[book.find_row(rows, _has_years, "a row of years in sheet 'Datasets'")]
    totals: dict[str, list[pd.Series]] = {}
    for row in rows:
        if found := _TOTAL.fullmatch(clean_label(row[0])):
            totals.setdefault(found[1], []).append(_by_year(book, header, row))
    if not totals or any(len(kinds) != _KINDS for kinds in totals.values()):
        raise book.fault(
            "it does not give each industry's current-cost stocks of equipment, structures and "
            "intellectual property"
        )
    return pd.DataFrame({industry: sum(kinds) for industry, kinds in totals.items()})


def read_residential_stock(path: Path) -> pd.Series:
    """The total at the end of each year, in millions of current dollars."""
    book, sheet = Workbook(path), "Net Stock (Current-Cost)"
    rows = book.rows(sheet)
    header = rows[book.find_header(rows, "Asset Codes", sheet=sheet)]
    return _by_year(book, header, rows[book.find_header(rows, "RESIDENTIAL TOTALS", sheet=sheet)])


def read_industry_investment(path: Path) -> pd.DataFrame:
    """Table 3.7ESI, in millions of dollars by year. Real estate's includes housing."""
    book, sheet = Workbook(path), "FAAt307ESI-A"
    rows = book.rows(sheet)
    top = book.find_header(rows, "Line", sheet=sheet)
    heading = " ".join(clean_label(cell) for row in rows[:top] for cell in row)
    if not (unit := re.search(r"(Millions|Billions) of dollars", heading)):
        raise book.fault(f"its sheet '{sheet}' is not in millions or billions of dollars")
    columns = {}
    for name, label in _INVESTORS.items():
        at = book.find_row(rows, partial(_is_line, label=label), f"'{label}'")
        columns[name] = _by_year(book, rows[top], rows[at])
    return pd.DataFrame(columns) * {"Millions": 1, "Billions": 1000}[unit[1]]


def _is_line(row: Row, label: str) -> bool:
    return label in map(clean_label, row[:3])


def _has_years(row: Row) -> bool:
    return not clean_label(row[0]) and bool(_YEAR.fullmatch(clean_label(row[-1])))


def _by_year(book: Workbook, header: Row, row: Row) -> pd.Series:
    name = clean_label(row[0]) or clean_label(row[1])
    cells = {
        year: book.number(cell, f"{name} in {year}")
        for year, cell in zip(map(clean_label, header), row, strict=True)
        if _YEAR.fullmatch(year)
    }
    if not cells or np.isnan(list(cells.values())).any():
        raise book.fault(f"{name} lacks a value for some year")
    return pd.Series(list(cells.values()), pd.PeriodIndex(list(cells), freq="Y", name="year"))


# The file has no labels. These are the years and sectors of the authors' paper.
YEARS = pd.period_range("1948", "2018", freq="Y", name="year")
SECTORS = (
    *("mining", "utilities", "construction", *["manufacturing"] * 19, "wholesale", "retail"),
    *("transport", "information", "finance", "real_estate", "professional", "management"),
    *("administrative", "education", "health", "arts", "accommodation", "food_services", "other"),
)


def read_investment(path: Path) -> pd.DataFrame:
    """Private fixed investment outside agriculture, years by sector, in millions of dollars.

    Manufacturing is added up. Real estate includes rental, leasing and residential investment.
    """
    try:
        billions = loadmat(path, variable_names=["Invn"])["Invn"]
    except (OSError, ValueError, KeyError, IndexError, MatReadError):
        raise unreadable(path, "it is no MATLAB file with a variable Invn") from None
    if billions.shape != (len(YEARS), len(SECTORS)) or not np.all(billions >= 0):
        raise unreadable(
            path, f"Invn is not {len(YEARS)} years of {len(SECTORS)} sectors' spending"
        )
    by_sector = pd.DataFrame(1000 * billions.T, list(SECTORS), YEARS)
    return by_sector.groupby(level=0, sort=False).sum().T
