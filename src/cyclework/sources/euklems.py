"""EU KLEMS basic output files: one workbook a country, one sheet a variable."""

import re
from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import Workbook, clean_label

VARIABLES = {"GO_QI": "quantity", "GO": "output", "II": "intermediate", "LAB": "labor"}


def euklems(source: Source) -> pd.DataFrame:
    """Workflow step: every country's file, under the three letters that begin its name."""
    countries = {name[:3].upper(): read_euklems(source.path(name)) for name in source.names}
    table = pd.concat(countries, names=["country"]).reset_index()
    table.attrs = {
        "units": "quantity: index, 1995 = 100; all else: millions of current national currency",
        "sources": [source.credit],
    }
    return table


def read_euklems(path: Path | str) -> pd.DataFrame:
    """The `VARIABLES` by ISIC `code` and `year`. Totals stand among their parts; gaps are NaN."""
    book = Workbook(path)
    table = pd.DataFrame({name: _sheet(book, sheet) for sheet, name in VARIABLES.items()})
    return table.rename_axis(["code", "year"]).dropna(how="all")


def _sheet(book: Workbook, sheet: str) -> pd.Series:
    rows = book.rows(sheet)
    top = book.find_header(rows, "desc", "code", sheet=sheet)
    header = [clean_label(cell).casefold() for cell in rows[top]]
    years = {
        at: int(label[1:]) for at, label in enumerate(header) if re.fullmatch(r"_\d{4}", label)
    }
    if not years:
        raise book.fault(f"its sheet '{sheet}' has no years")
    return pd.Series(
        {
            (code, year): book.number(row[at], f"row {code} of sheet {sheet}")
            for row in rows[top + 1 :]
            if (code := clean_label(row[header.index("code")]))
            for at, year in years.items()
        }
    )
