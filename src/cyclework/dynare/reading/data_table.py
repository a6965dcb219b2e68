"""An estimation's data in a CSV file or a workbook, and their dates."""

import contextlib
import itertools
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl.utils import range_boundaries

from cyclework.inputs.labels import listed
from cyclework.userfiles.dates import is_date, read_dates, stated_frequency
from cyclework.userfiles.grids import Grid, grids
from cyclework.userfiles.numbers import is_number, read_numbers
from cyclework.userfiles.options import MAX_MEGABYTES, FileOptions, Unreadable, quoted
from cyclework.userfiles.pieces import joined
from cyclework.userfiles.tables import HEADER_WITHIN, TOTAL, label, padded, require_aligned
from cyclework.userfiles.workbooks import Row

_DATES = re.compile(r"|dates?|time|periods?|quarter|year|obs\w*")
_PIECES = {"quarter": "quarter", "qtr": "quarter", "month": "month"}  # what each heading counts


def as_dates(cells: list[Any]) -> pd.PeriodIndex | None:
    """None unless they are dates."""
    if cells and all(months := [re.fullmatch(r"(\d{4})M(0?[1-9]|1[012])", str(x)) for x in cells]):
        return pd.PeriodIndex([f"{x[1]}-{x[2]:0>2}" for x in months if x], freq="M")
    with contextlib.suppress(Unreadable):
        if cells and all(re.search(r"\d{4}", str(x)) for x in cells):
            return read_dates(list(map(_plain_date, cells)), None, str, monthly=True)
    return None


def _plain_date(cell: Any) -> Any:
    """Dynare writes a year as 1990Y or 1990A."""
    return re.sub(r"(?<=^\d{4})[YA]$", "", cell) if isinstance(cell, str) else cell


def read_columns(
    file: Path, names: list[str], options: Mapping[str, str]
) -> tuple[dict[str, Any], pd.PeriodIndex | None]:
    grid, header, rows = _header_and_rows(file, names, options)
    if twice := [name for name in names if header.count(name) > 1]:
        raise Unreadable(f"two columns are called {quoted(twice[0])}", "Rename one.")
    at = {name: header.index(name) for name in names}
    rows = padded(rows, header)[0]
    written = _written_dates(["-" if x in at else x for x in header], rows)
    rows = _periods(grid, rows, list(at.values()), written)
    if grid.separator:
        require_aligned(grid, header, rows)

    def locate(name: str, position: int) -> str:
        return f"{grid.place(rows[position][0])}, column {quoted(name)},"

    cells = {name: [row[position] for _, row in rows] for name, position in at.items()}
    dates = [written.get(number, "") for number, _ in rows]
    if len({stated_frequency(each) for each in dates} - {None}) > 1:
        raise Unreadable("its dates mix years, quarters or months", "Keep the rows of one kind.")
    return dict(read_numbers(cells, None, grid.separator, locate)), as_dates(dates)


def _header_and_rows(
    file: Path, names: list[str], options: Mapping[str, str]
) -> tuple[Grid, list[str], list[Row]]:
    """As in Dynare, the sheet is the first, and `y` is not `Y`."""
    area = options.get("xls_range", "").replace(" ", "")
    try:
        left, top, right, bottom = range_boundaries(area) if area else [None] * 4
    except ValueError:
        raise Unreadable(f"{quoted(area)} is no range", "Write it like B1:D200.") from None
    views, seen = grids(file, FileOptions(sheet=options.get("xls_sheet")), MAX_MEGABYTES), []
    for grid in (each for each in views if each.sheet == views[0].sheet):
        kept = (
            (n, x[(left or 1) - 1 : right])
            for n, x in grid.rows
            if (top or 0) <= n <= (bottom or n)
        )
        for start, cells in itertools.islice(kept, HEADER_WITHIN):
            seen.append(header := [label(cell) for cell in cells])
            if set(names) <= set(header):
                rows = {n: cells for n, cells in kept if any(x != "" for x in cells)}
                # A sheet's empty row is a period with no data. An empty line of text is nothing.
                numbers = rows if grid.separator else range(start + 1, max(rows, default=0) + 1)
                return grid, header, [(n, rows.get(n, [""])) for n in numbers]
    nearest = max(seen, key=lambda cells: (len({*cells} & {*names}), len(cells)), default=[])
    raise lacking(names, nearest)


def lacking(names: list[str], found: Collection[str]) -> Unreadable:
    has = listed([quoted(x) for x in found if x and not x.startswith("__")])
    lacks = listed([name for name in names if name not in found])
    only = f", only {has}" * bool(has)
    return Unreadable(f"it has no series {lacks}{only}", "Name each as in `varobs`.")


def _written_dates(header: list[str], rows: list[Row]) -> dict[int, Any]:
    """By row, from the column that has most. A year and its quarter or month may stand apart."""
    keys = [head.lower() for head in header]
    places = [i for i, key in enumerate(keys) if _DATES.fullmatch(key) and (key or not i)]
    lines = [[cells[i] for _, cells in rows] for i in range(len(keys))]
    columns = [lines[i] for i in places]
    for i, key in enumerate(keys):
        if key in _PIECES and "year" in keys:
            columns.insert(0, joined(lines[keys.index("year")], lines[i], _PIECES[key]))
    dated = (
        {n: x for (n, _), x in zip(rows, each, strict=True) if is_date(_plain_date(x))}
        for each in columns
    )
    return max(dated, key=len, default={})


def _periods(grid: Grid, rows: list[Row], series: list[int], dates: Collection[int]) -> list[Row]:
    """Less units, totals and notes at the ends. A period with no data stays, for `first_obs`."""
    filled = [row for row in rows if any(cell != "" for cell in row[1])]
    if is_dated := 2 * len(dates) > len(filled):
        rows = filled

    def is_note(number: int, cells: list[Any]) -> bool:
        has_data = any(is_number(cells[position]) for position in series)
        is_total = any(TOTAL.fullmatch(str(cell)) for cell in cells)
        return number not in dates and (is_total or (is_dated and not has_data))

    if not (kept := [at for at, row in enumerate(rows) if not is_note(*row)]):
        raise Unreadable("it has no rows of data under its header", "Add them.")
    rows = rows[kept[0] : kept[-1] + 1]
    for number, cells in rows:
        if number not in dates and (is_dated or is_note(number, cells)):
            raise Unreadable(
                f"{grid.place(number)} has no date, or is a total", "Date it, or remove it."
            )
    return rows
