"""Quarterly hours worked in the whole US economy, from two publishers."""

import re
from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import Row, Workbook, by_quarter, clean_label

_ROMAN_QUARTER = re.compile(r"(\d{4})-(I|II|III|IV)")

# Our column: its heading in the authors' sheet, and its unit there.
_CPU_COLUMNS = {
    "civilian_population": (
        "Civilian noninstitutional pop. Age 16-64 (in 1000s)",
        "Thousands of persons aged 16-64",
    ),
    "military": ("Military Personnel Worldwide", "Persons"),
    "population": ("Noninstitutional Pop 16 to 64", "Persons aged 16-64, military included"),
    "civilian_hours": ("CPS Total Civilian Hours", "Hours per quarter"),
    "hours": ("Total CPS Hours Worked", "Hours per quarter, military included"),
}

# Our column: the measure in the BLS file, and what its stated unit leaves unsaid.
_BLS_COLUMNS = {"hours": ("Hours worked", " at an annual rate"), "jobs": ("Employment", "")}
_BLS_TOTAL = "Total U.S. economy"


def parse_hours(source: Source, publisher: str) -> pd.DataFrame:
    """Workflow step: the hours of `publisher`, "cpu" or "bls", with their credit."""
    read = {"cpu": read_cpu_hours, "bls": read_bls_hours}[publisher]
    return credited(read(source.path()), source.credit)


def read_cpu_hours(path: Path) -> pd.DataFrame:
    """Hours and working-age population of Cociuba, Prescott and Ueberfeldt, by quarter.

    Columns: `hours` and `population` (both with the military), `civilian_hours`,
    `civilian_population` and `military`. Their units differ: see `attrs["units"]`.
    """
    book, sheet = Workbook(path), "BLS-CPS"
    rows = book.rows(sheet)
    top = book.find_header(rows, *(heading for heading, _ in _CPU_COLUMNS.values()), sheet=sheet)
    dated = [(quarter, row) for row in rows[top + 1 :] if (quarter := _roman_quarter(row))]
    columns = {}
    for name, (heading, _) in _CPU_COLUMNS.items():
        column = _column(rows[top], heading)
        values = [book.number(row[column], f"'{heading}' in {quarter}") for quarter, row in dated]
        columns[name] = by_quarter(path, heading, [quarter for quarter, _ in dated], values)
    hours = pd.DataFrame(columns)
    hours.attrs["units"] = {name: unit for name, (_, unit) in _CPU_COLUMNS.items()}
    hours.attrs["compiler"] = "Cociuba, Prescott and Ueberfeldt"
    return hours


def read_bls_hours(path: Path) -> pd.DataFrame:
    """BLS `hours` (at an annual rate) and `jobs` in the total economy, by quarter."""
    book, sheet = Workbook(path), "MachineReadable"
    rows = book.rows(sheet)
    headings = ["Component", "Measure", "Units", "Year", "Qtr", "Value"]
    top = book.find_header(rows, *headings, sheet=sheet)
    table = pd.DataFrame(rows[top + 1 :], columns=range(len(rows[top])))
    table = table[[_column(rows[top], heading) for heading in headings]].set_axis(headings, axis=1)
    total = table[table["Component"] == _BLS_TOTAL]
    columns, units = {}, {}
    for name, (measure, rate) in _BLS_COLUMNS.items():
        chosen, what = total[total["Measure"] == measure], f"{_BLS_TOTAL}: {measure}"
        quarters = [f"{clean_label(r.Year)}Q{clean_label(r.Qtr)}" for r in chosen.itertuples()]
        values = [book.number(cell, f"'{what}'") for cell in chosen["Value"]]
        columns[name] = by_quarter(path, what, quarters, values)
        units[name] = chosen["Units"].iloc[0] + rate
    hours = pd.DataFrame(columns)
    hours.attrs["units"] = units
    return hours


def _column(header: Row, heading: str) -> int:
    """The leftmost column with this heading; annual figures further right repeat some."""
    return [clean_label(cell).casefold() for cell in header].index(heading.casefold())


def _roman_quarter(row: Row) -> str | None:
    """The row's date, from 1947-III to 1947Q3."""
    for cell in row:
        if match := _ROMAN_QUARTER.fullmatch(clean_label(cell)):
            return f"{match[1]}Q{['I', 'II', 'III', 'IV'].index(match[2]) + 1}"
    return None
