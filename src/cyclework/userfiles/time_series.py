"""The time series in users' files, in whatever layout their publisher chose.

A file's structure shows where its series are and what each is called. Their cells are read only
once they are chosen, so a fault in a series that nobody wants does no harm.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from cyclework.errors import DataError, SourceError
from cyclework.userfiles.dates import is_date, read_dates, stated_frequency
from cyclework.userfiles.grids import Grid, frame_grid, grids
from cyclework.userfiles.layouts import series_across, series_down
from cyclework.userfiles.numbers import read_numbers, unflagged
from cyclework.userfiles.options import FileOptions, Unreadable, quoted
from cyclework.userfiles.series import RawSeries, is_value
from cyclework.userfiles.tables import HEADER_WITHIN, label

Source: TypeAlias = Path | str | pd.DataFrame

FRAME = "the table"


class Values(NamedTuple):
    """A series by period, its flags where it has any, and the frequencies that were set aside."""

    numbers: pd.Series
    flags: pd.Series
    set_aside: tuple[str, ...]


@dataclass(frozen=True)
class Contents:
    """The series of some files, and why any sheet of theirs could not be read."""

    series: list[RawSeries]
    unread: list[str]


def find_series(sources: Sequence[Source], options: FileOptions, max_megabytes: float) -> Contents:
    """A series knows its file by name alone, since what is said of it goes into shared results."""
    series, unread = [], []
    names = [FRAME if isinstance(each, pd.DataFrame) else Path(each).name for each in sources]
    for number, (source, name) in enumerate(zip(sources, names, strict=True), 1):
        file = name if names.count(name) == 1 else f"{name} {number}"
        if isinstance(source, pd.DataFrame):
            with _reading(name := file):
                found, faults = _in_file([frame_grid(source)], options)
        else:
            with _reading(str(source)):
                found, faults = _in_file(grids(source, options, max_megabytes), options)
        for each in found:
            places = filter(None, (each.grid.sheet, name))
            series.append(replace(each, file=file, context=(*each.context, *places)))
        unread += [f"The sheet {quoted(n)} of {file} was not read: {f.cause}." for n, f in faults]
    return Contents(series, unread)


def read_values(chosen: Mapping[str, RawSeries], options: FileOptions) -> dict[str, Values]:
    """The chosen series. Those of one table are read together, as it has one decimal mark."""
    tables: dict[int, dict[str, RawSeries]] = {}
    for name, series in chosen.items():
        tables.setdefault(id(series.grid), {})[name] = series
    values: dict[str, Values] = {}
    for table in tables.values():
        with _reading(next(iter(table.values())).file):
            values |= _read_together(table, options)
    return {name: values[name] for name in chosen}


@contextmanager
def _reading(file: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        if file.startswith(FRAME):
            raise DataError(f"Cannot use {file}: {fault.cause}. {fault.remedy}") from None
        raise SourceError(f"Cannot read {file}: {fault.cause}. {fault.remedy}") from None


def _in_file(
    views: list[Grid], options: FileOptions
) -> tuple[list[RawSeries], list[tuple[str | None, Unreadable]]]:
    sheets, faults, filled = [], [], False
    for sheet, alike in itertools.groupby(views, lambda grid: grid.sheet):
        try:
            found = _in_sheet(list(alike), options)
            sheets.append(found or [])
            filled = filled or found is not None
        except Unreadable as fault:
            faults.append((sheet, fault))
    if not any(sheets):
        if faults:
            raise faults[0][1]
        if not filled:
            raise Unreadable("it is empty", "Give it dates, and a column or a row a series.")
        if named := options.columns.get("date"):
            raise Unreadable(f"it has no column {quoted(named)} with dates", "Check its header.")
        raise Unreadable(
            f"it has no header with dates under it or along it, within the limit of "
            f"{HEADER_WITHIN} rows from the top",
            "Give it a column `date`, with dates such as 2008Q1 or 2008, and a column a series.",
        )
    return _with_sheets_as_countries([each for each in sheets if each]), faults


def _in_sheet(views: list[Grid], options: FileOptions) -> list[RawSeries] | None:
    """The series under the first separator that shows any numbers; None if the sheet is blank."""
    faults: list[Unreadable] = []
    wordy = None
    for grid in views:
        rows = None
        try:
            rows = list(grid.rows)
            found = series_across(grid, rows, options) or series_down(grid, rows, options)
        except Unreadable as fault:  # perhaps only because this is the wrong separator
            faults.insert(0 if rows else len(faults), fault)
            continue
        if any(series.has_values for series in found):
            return found
        wordy = wordy or (found if rows else wordy)
    if faults and not wordy:
        raise faults[0]
    return wordy


def _with_sheets_as_countries(sheets: list[list[RawSeries]]) -> list[RawSeries]:
    """Sheets that hold the same series are countries, and a sheet's name may be its one's code."""
    headers = [frozenset(series.names for series in sheet) for sheet in sheets]
    countries = [frozenset(series.country for series in sheet) for sheet in sheets]
    found = []
    for sheet, header, held in zip(sheets, headers, countries, strict=True):
        name = sheet[0].grid.sheet or ""
        if held == {()}:
            is_country = len(header) > 1 and headers.count(header) > 1
        else:
            is_code = name.isupper() and len(name) == 3
            is_country = is_code and len(held) == countries.count(held) == 1 < len(sheets)
        for series in sheet:
            spellings = tuple(dict.fromkeys((name, *series.country)))
            found.append(replace(series, country=spellings) if is_country else series)
    return found


def _read_together(table: Mapping[str, RawSeries], options: FileOptions) -> dict[str, Values]:
    last = max(series.column for series in table.values())
    kept, aside = {}, {}
    for name, series in table.items():
        series.guard(last)
        kept[name], aside[name] = _one_frequency(series)

    def place(name: str, position: int) -> str:
        series = table[name]
        sheet = f"sheet {quoted(series.grid.sheet)}, " if series.grid.sheet else ""
        return sheet + series.grid.place(series.lines[kept[name][position]])

    def locate(name: str, position: int) -> str:
        return f"{place(name, position)}, series {quoted(title(table[name]))},"

    cells = {n: [unflagged(table[n].cells[at]) for at in kept[n]] for n in table}
    plain = {name: [cell for cell, _ in pairs] for name, pairs in cells.items()}
    separator = next(iter(table.values())).grid.separator
    dates = {
        name: read_dates(
            [series.dates[at] for at in kept[name]],
            options.date_order,
            lambda position, name=name: place(name, position),  # type: ignore[misc]
            monthly=True,
        )
        for name, series in table.items()
    }
    numbers = read_numbers(plain, options.decimal, separator, locate)
    values = {}
    for name, series in table.items():
        if len(repeated := np.flatnonzero(dates[name].duplicated())):
            date = dates[name][repeated[0]]
            one, other = np.flatnonzero(dates[name] == date)[:2]
            raise Unreadable(
                f"the date {date} stands in both {place(name, one)} and {place(name, other)}",
                "Keep one value a period for each series, or add a column 'country'.",
            )
        beside = [label(series.flags[at]).lower() if series.flags else "" for at in kept[name]]
        flags = pd.Series(
            [a or b for (_, a), b in zip(cells[name], beside, strict=True)], dates[name]
        )
        flags = flags[~flags.isin(["", "a"]) & ~np.isnan(numbers[name])]  # SDMX's A is "normal"
        read = pd.Series(numbers[name], dates[name]).sort_index()
        values[name] = Values(read, flags.sort_index(), aside[name])
    return values


def _one_frequency(series: RawSeries) -> tuple[list[int], tuple[str, ...]]:
    """The positions to read, and the frequencies left: quarters go before months and years."""
    positions = list(range(len(series.cells)))
    while len(positions) > 1 and not (
        is_value(series.cells[positions[-1]]) or is_date(series.dates[positions[-1]])
    ):
        positions.pop()
    stated = [stated_frequency(series.dates[at]) for at in positions]
    if len(set(stated) - {None}) < 2:
        return positions, ()
    filled = {each for each, cell in zip(stated, series.cells, strict=False) if is_value(cell)}
    best, *others = [each for each in "QMY" if each in filled] or ["Q"]
    return [at for at in positions if stated[at] in (best, None)], tuple(others)


def title(series: RawSeries) -> str:
    return (*series.names, *series.units, *series.context)[0]
