"""Many countries' series: the OECD's Economic Outlook and indicators, and the Penn World Table.

Each table has a row for each `country` (its ISO code) and `period`.
"""

import re
from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import Workbook, clean_label, unreadable

# Our column: its label in a sheet, where some put a code in front, and its unit.
_MONEY = "National currency, annual rate"
_OUTLOOK = {
    "gdp": ("Gross domestic product, value, market prices", _MONEY),
    "investment": ("Gross capital formation, current prices", _MONEY),
    "government": (
        "Government final consumption expenditure, value, GDP expenditure approach",
        _MONEY,
    ),
    "exports": ("Exports of goods and services, value, National Accounts basis", _MONEY),
    "imports": ("Imports of goods and services, value, National Accounts basis", _MONEY),
    "deflator": ("Gross domestic product, deflator, market prices", "Index"),
    "employment": ("Total employment", "Persons"),
    "hours": ("Hours worked per employee, total economy", "Hours a year"),
}
_MISNAMED_SHEETS = {"POR": "PRT", "CHF": "CHE"}
_QUARTER = re.compile(r"Q([1-4])-(\d{4})")


def parse_outlook(source: Source) -> pd.DataFrame:
    """Workflow step: the quarterly series, from a workbook with a sheet for each country."""
    book = Workbook(source.path())
    sheets = {_MISNAMED_SHEETS.get(name, name): _sheet(book, name) for name in book.sheet_names}
    table = pd.concat(sheets, names=["country", "period"]).reset_index()
    table.attrs["units"] = {name: unit for name, (_, unit) in _OUTLOOK.items()}
    return credited(table, source.credit)


def parse_annual(penn: Source, working_age: Source, taxes: Source) -> pd.DataFrame:
    """Workflow step: the `population` aged 15-64, and `taxes` on goods and services."""
    people = pd.read_stata(penn.path(), columns=["countrycode", "year", "pop"])
    people = people.astype({"countrycode": str, "year": int}).set_index(["countrycode", "year"])
    share = _indicator(working_age.path(), "PC_POP")
    columns = {
        "population": 1e6 * people["pop"].astype(float).reindex(share.index) * share,
        "taxes": _indicator(taxes.path(), "PC_GDP"),
    }
    table = pd.DataFrame(columns).rename_axis(["country", "period"]).sort_index().reset_index()
    table.attrs["units"] = {"population": "Persons aged 15-64", "taxes": "Share of GDP"}
    return credited(table, penn.credit, working_age.credit, taxes.credit)


def _sheet(book: Workbook, sheet: str) -> pd.DataFrame:
    rows = book.rows(sheet)
    header = rows[book.find_header(rows, "Variable", sheet=sheet)]
    labels = [re.sub(r"^[A-Z]+: ", "", clean_label(cell)) for cell in header]
    dated = {
        f"{date[2]}Q{date[1]}": row for row in rows if (date := _QUARTER.fullmatch(str(row[0])))
    }
    columns = {}
    for name, (label, _) in _OUTLOOK.items():
        if label not in labels:
            raise book.fault(f"its sheet '{sheet}' lacks '{label}'")
        at = labels.index(label)
        columns[name] = [book.number(row[at], f"'{label}' of {sheet}") for row in dated.values()]
    return pd.DataFrame(columns, list(dated))


def _indicator(path: Path, measure: str) -> pd.Series:
    """An OECD indicator in percent, as a fraction."""
    if path.suffix == ".csv":
        rows = pd.read_csv(path)
    else:
        book = Workbook(path)
        header, *cells = book.rows(book.sheet_names[0])
        rows = pd.DataFrame(cells, columns=header)
    if not {"LOCATION", "MEASURE", "TIME", "Value"} <= set(rows):
        raise unreadable(path, "it lacks the columns LOCATION, MEASURE, TIME and Value")
    rows = rows[rows["MEASURE"] == measure].astype({"TIME": int})
    return pd.to_numeric(rows.set_index(["LOCATION", "TIME"])["Value"]) / 100
