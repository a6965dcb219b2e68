"""Manufacturers' inventories by stage of fabrication, from the Census Bureau's M3 survey."""

from pathlib import Path

import pandas as pd

from cyclework.sources.workbooks import Row, Workbook, by_quarter, clean_label

# Seasonally adjusted, all manufacturing.
CODES = {
    "total": "AMTMTI",
    "materials": "AMTMMI",
    "work_in_process": "AMTMWI",
    "finished_goods": "AMTMFI",
}
_MONTHS = 12


def read_fabrication_stocks(path: Path) -> pd.DataFrame:
    """End-of-quarter stocks in millions of current dollars, with a column for each of CODES."""
    book = Workbook(path)
    rows = book.rows(book.sheet_names[0])
    stocks = pd.DataFrame({name: _quarter_ends(book, rows, code) for name, code in CODES.items()})
    gap = stocks.drop(columns="total").sum(axis=1, skipna=False) / stocks["total"] - 1
    if len(faulty := gap.index[~(gap.abs() < 1e-3)]):
        raise book.fault(f"its stages of fabrication do not add up to the total in {faulty[0]}")
    stocks.attrs["units"] = dict.fromkeys(CODES, "Millions of dollars, end of quarter")
    return stocks


def _quarter_ends(book: Workbook, rows: list[list], code: str) -> pd.Series:
    """The sheet has no header: each row is a code, a year and twelve months."""
    years: list[Row] = [row for row in rows if clean_label(row[0]) == code]
    if not years or any(len(row) < 2 + _MONTHS for row in years):
        raise book.fault(f"it lacks the series {code} with a year and {_MONTHS} months in each row")
    quarters, values = [], []
    for row in years:
        year = clean_label(row[1])
        quarters += [f"{year}Q{quarter}" for quarter in (1, 2, 3, 4)]
        values += [book.number(cell, f"{code} in {year}") for cell in row[4 : 2 + _MONTHS : 3]]
    return by_quarter(book.path, code, quarters, values)
