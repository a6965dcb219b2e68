"""BEA's summary Use tables: who buys each commodity, one worksheet a year.

Releases differ in whether codes or names head the columns, in which totals have a code, and in the
subtotals left over from BEA's query tool. All are read to the same long table.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.errors import CycleworkError
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import Row, Workbook, clean_label

UNITS = "millions of current dollars"

# Totals are found by name, and get the codes that BEA uses in the releases that code them.
INTERMEDIATE_INPUTS, VALUE_ADDED, INDUSTRY_OUTPUT = "T005", "T006", "T008"
INTERMEDIATE_SALES, FINAL_SALES, COMMODITY_OUTPUT = "T001", "T004", "T007"
ROW_TOTALS = {
    "Total Intermediate": INTERMEDIATE_INPUTS,
    "Total Value Added": VALUE_ADDED,
    "Total Industry Output": INDUSTRY_OUTPUT,
}
COLUMN_TOTALS = {
    "Total Intermediate": INTERMEDIATE_SALES,
    "Total Final Uses (GDP)": FINAL_SALES,
    "Total Commodity Output": COMMODITY_OUTPUT,
}
# Scrap and noncomparable imports are bought, but no industry makes them.
UNPRODUCED = ("Used", "Other")

_CODE = re.compile(r"[0-9A-Z]{2,8}|Used|Other")

Fault = Callable[[str], CycleworkError]
"""Makes the error that names the file, given what is wrong with it."""


class Heading(NamedTuple):
    """A row or column of a worksheet."""

    position: int
    code: str
    name: str
    kind: str


def use_tables(source: Source) -> pd.DataFrame:
    """Workflow step: a source's Use workbook, with its credit."""
    return credited(read_use_tables(source.path()), source.credit)


def read_use_tables(path: Path | str, years: Iterable[int] | None = None) -> pd.DataFrame:
    """Every cell of a Use workbook (producers' prices), for all its years unless some are named.

    The columns are `year`, `value`, and the code, name and kind of the cell's row and column.
    `row_kind` is commodity, unproduced, value_added or total; `column_kind` is industry, final_use
    or total. A table whose cells do not add up to its own totals is refused.
    """
    book = Workbook(path)
    sheets = [name for name in book.sheet_names if re.fullmatch(r"\d{4}", name)]
    if not sheets:
        raise book.fault("it has no sheet named after a year, as BEA's Use workbooks do")
    if years is not None:
        sheets = [str(year) for year in years]
    table = pd.concat([_read_year(book, sheet) for sheet in sheets], ignore_index=True)
    table.attrs = {"units": UNITS}
    return table


def _read_year(book: Workbook, sheet: str) -> pd.DataFrame:
    cells = book.rows(sheet)
    names_at = book.find_header(cells, *COLUMN_TOTALS, sheet=sheet)
    _check_title(book, cells[:names_at], sheet)
    codes_at = max(names_at - 1, names_at + 1, key=lambda at: _count_codes(cells[at : at + 1]))
    first = max(names_at, codes_at) + 1

    column_labels = zip(cells[codes_at], cells[names_at], strict=True)
    columns = _headings(enumerate(column_labels), COLUMN_TOTALS, "industry")
    row_labels = ((row[0], row[1]) for row in cells[first:])
    rows = _headings(enumerate(row_labels, first), ROW_TOTALS, "commodity")
    _check_headings(book.fault, rows, columns, f"sheet '{sheet}'")

    # BEA prints "..." for zero, and leaves value added blank under the final uses.
    values = np.nan_to_num(
        [
            [
                book.number(cells[r.position][c.position], f"{r.code}, {c.code} of sheet {sheet}")
                for c in columns
            ]
            for r in rows
        ]
    )
    _check_totals(book.fault, values, rows, columns, f"sheet '{sheet}'")
    return _long_table(values, rows, columns, int(sheet))


def from_matrix(matrix: pd.DataFrame, year: int, names: pd.Series, fault: Fault) -> pd.DataFrame:
    """The long table of one year's matrix, which is labelled by codes and its totals by name.

    `names` gives the names of codes; a code that it lacks is its own name.
    """

    def headings(labels: pd.Index, totals: dict[str, str], usual_kind: str) -> list[Heading]:
        return _headings(enumerate((c, names.get(c, c)) for c in labels), totals, usual_kind)

    rows = headings(matrix.index, ROW_TOTALS, "commodity")
    columns = headings(matrix.columns, COLUMN_TOTALS, "industry")
    _check_headings(fault, rows, columns, "the table")
    values = matrix.iloc[[r.position for r in rows], [c.position for c in columns]].to_numpy()
    _check_totals(fault, values, rows, columns, "the table")
    return _long_table(values, rows, columns, year)


def _long_table(
    values: np.ndarray, rows: list[Heading], columns: list[Heading], year: int
) -> pd.DataFrame:
    table = _labels(rows, "row").merge(_labels(columns, "column"), how="cross")
    table.insert(0, "year", year)
    return table.assign(value=values.ravel())


def _check_title(book: Workbook, cells: Sequence[Row], sheet: str) -> None:
    title = " ".join(clean_label(cell) for row in cells for cell in row).casefold()
    for words in ("use of commodities by industries", "millions of dollars"):
        if words not in title:
            raise book.fault(f"the title of sheet '{sheet}' does not say '{words}'")


def _count_codes(cells: Sequence[Row]) -> int:
    """Counts final-use codes: the row of industry codes is the one that holds them."""
    return sum(_kind(clean_label(cell), "") == "final_use" for row in cells for cell in row)


def _headings(
    labels: Iterable[tuple[int, tuple[object, object]]], totals: dict[str, str], usual_kind: str
) -> list[Heading]:
    """The labelled lines that have a code or are a total; subtotals and notes are neither."""
    headings = []
    for position, (code_cell, name_cell) in labels:
        code, name = clean_label(code_cell), clean_label(name_cell)
        name = re.sub(r" ?\[\d+\]$", "", name)
        if name in totals:
            headings.append(Heading(position, totals[name], name, "total"))
        elif name and _CODE.fullmatch(code):
            headings.append(Heading(position, code, name, _kind(code, usual_kind)))
    return headings


def _kind(code: str, usual_kind: str) -> str:
    if code in UNPRODUCED:
        return "unproduced"
    if re.fullmatch(r"V\d{3}", code):
        return "value_added"
    return "final_use" if re.fullmatch(r"F\d\d\w", code) else usual_kind


def _check_headings(fault: Fault, rows: list[Heading], columns: list[Heading], place: str) -> None:
    for headings in (rows, columns):
        codes = [heading.code for heading in headings]
        if repeated := sorted({code for code in codes if codes.count(code) > 1}):
            raise fault(f"{place} repeats {', '.join(repeated)}")
    for line, headings, totals in (("row", rows, ROW_TOTALS), ("column", columns, COLUMN_TOTALS)):
        if absent := [name for name in totals if name not in {each.name for each in headings}]:
            raise fault(f"{place} lacks the {line} '{absent[0]}'")
    commodities = {row.code for row in rows if row.kind == "commodity"}
    industries = {column.code for column in columns if column.kind == "industry"}
    if unpaired := sorted(commodities ^ industries):
        raise fault(f"{place} has only a row or a column for {', '.join(unpaired)}")


def _check_totals(
    fault: Fault, values: np.ndarray, rows: list[Heading], columns: list[Heading], place: str
) -> None:
    """Inputs plus value added make an industry's output, and sales make a commodity's."""
    table = pd.DataFrame(values, [row.code for row in rows], [column.code for column in columns])
    goods = [row.code for row in rows if row.kind in ("commodity", "unproduced")]
    industries = [column.code for column in columns if column.kind == "industry"]
    buyers = [column.code for column in columns if column.kind != "total"]
    gaps = {
        "industry": table.loc[[*goods, VALUE_ADDED], industries].sum()
        - table.loc[INDUSTRY_OUTPUT, industries],
        "commodity": table.loc[goods, buyers].sum(axis=1) - table.loc[goods, COMMODITY_OUTPUT],
    }
    rounding = 0.5 * max(table.shape)
    for kind, gap in gaps.items():
        if gap.abs().max() > rounding:
            raise fault(
                f"in {place} the cells of {kind} {gap.abs().idxmax()} miss its total "
                f"output by {gap.abs().max():,.0f} million dollars, more than rounding explains"
            )


def _labels(headings: list[Heading], axis: str) -> pd.DataFrame:
    return pd.DataFrame(
        [(heading.code, heading.name, heading.kind) for heading in headings],
        columns=[axis, f"{axis}_name", f"{axis}_kind"],
    )
