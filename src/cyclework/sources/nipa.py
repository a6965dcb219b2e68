"""BEA's National Income and Product Accounts (NIPA), from the workbook of one section.

A workbook has a sheet per table and frequency: table 1.1.5 is T10105-A and T10105-Q. Series are
looked up in the result with `cyclework.measure.accounts.Accounts`.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.tidy import Line, credited, stack_lines
from cyclework.sources.workbooks import Row, Workbook, clean_label

_SHEET = re.compile(r"T(\d)(\d\d)(\d\d)([A-Z]?)-([AQM])")
_PERIOD = {"A": r"\d{4}", "Q": r"\d{4}Q[1-4]", "M": r"\d{4}M(0[1-9]|1[0-2])"}

# A sheet's heading gives the unit of most lines only. The others say theirs in their own label,
# or stand under a subheading that does. Each entry is a pattern and the unit that it implies.
_CHAINED = r"(Millions|Billions) of chained \(\d{4}\) dollars"
_UNIT_IN_LABEL = [
    (r"\(midperiod, thousands\)", "Thousands"),
    (r"as a percentage of", "Percent"),
    (_CHAINED, r"\g<0>"),
    (r"^(Current|Chained \(\d{4}\)) dollars$", r"\g<0> per person"),
]
_UNIT_IN_SUBHEADING = [
    (r"^(Percent change|Percentage points)[^:]*", r"\g<0>"),
    (r"^Ratios of", "Ratio"),
    (r"^Trade indexes", "Index numbers"),
    (_CHAINED, r"\g<0>"),
    (r"^(Current|Chained \(\d{4}\)) dollars:", r"\1 dollars per person"),
]


def parse_section(source: Source, section: int) -> pd.DataFrame:
    """Workflow step: one section's tables, with their credit."""
    return credited(read_nipa(source.path(), section), source.credit)


def read_nipa(path: Path, section: int | None = None) -> pd.DataFrame:
    """Every table of a NIPA workbook, in the layout of `cyclework.sources.tidy`.

    If `section` is given, a workbook of another section is refused.
    """
    book = Workbook(path)
    sheets = [name for name in book.sheet_names if _SHEET.fullmatch(name)]
    if not sheets:
        raise book.fault("it has no NIPA table (a sheet named like T10105-Q)")
    found = sorted({int(name[1]) for name in sheets})
    if section is not None and found != [section]:
        raise book.fault(f"it holds NIPA section {', '.join(map(str, found))}, not {section}")
    lines = [line for sheet in sheets for line in _read_sheet(book, sheet)]
    if not lines:
        raise book.fault("its tables have no numbered lines")
    return stack_lines(lines)


def _read_sheet(book: Workbook, sheet: str) -> Iterator[Line]:
    table, frequency = _table_number(sheet), sheet[-1]
    rows = book.rows(sheet)
    top = book.find_header(rows, "Line", sheet=sheet)
    columns = _period_columns(rows[top], frequency)
    if min(columns, default=0) < 3:
        raise book.fault(f"its sheet '{sheet}' lacks periods or series codes")
    periods = list(columns.values())
    # Line number, label and code stand just left of the values, and have no headings to go by.
    first = min(columns)
    unit = _heading_unit(rows[:top])
    for row in rows[top + 1 :]:
        number, label, code = map(clean_label, row[first - 3 : first])
        if not number.isdigit():
            unit = _implied_unit(label, _UNIT_IN_SUBHEADING) or unit
            continue
        where = f"line {number} of sheet '{sheet}'"
        values = [book.number(row[column], where) for column in columns]
        own_unit = _line_unit(table, label, unit)
        yield Line(table, frequency, int(number), code, label, own_unit, periods, values)


def _table_number(sheet: str) -> str:
    """The number that BEA prints: T10105-Q is 1.1.5, T70100-A is 7.1, T50805B-Q is 5.8.5B."""
    parts = [int(sheet[1]), int(sheet[2:4]), int(sheet[4:6])]
    return ".".join(str(part) for part in parts if part) + sheet[6:-2]


def _period_columns(header: Row, frequency: str) -> dict[int, str]:
    return {
        column: text.replace("M", "-")
        for column, text in enumerate(map(clean_label, header))
        if re.fullmatch(_PERIOD[frequency], text)
    }


def _heading_unit(heading: Sequence[Row]) -> str:
    """From "[Millions of dollars] Seasonally adjusted" to "Millions of dollars; seasonally ..."."""
    for row in heading:
        if match := re.fullmatch(r"\[(.+)\] ?(.*)", clean_label(row[0])):
            return "; ".join(filter(None, [match[1], match[2].lower()]))
    return "Not stated"


def _implied_unit(text: str, patterns: list[tuple[str, str]]) -> str | None:
    for pattern, unit in patterns:
        if match := re.search(pattern, text):
            return match.expand(unit)
    return None


def _line_unit(table: str, label: str, unit: str) -> str:
    if re.fullmatch(r"5\.8\.[56][AB]", table) and unit != "Ratio":
        # These headings say "at annual rates", and only the footnotes put that right.
        timing = "at monthly rates" if label.startswith("Final sales") else "at end of quarter"
        return f"{unit.partition(';')[0]}; seasonally adjusted {timing}"
    return _implied_unit(label, _UNIT_IN_LABEL) or unit
