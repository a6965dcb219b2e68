"""The time series in users' files, in whatever layout their publisher chose.

A file's structure shows where its series are and what each is called. Their cells are read only
once they are chosen, so a fault in a series that nobody wants does no harm.
"""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from cyclework.errors import DataError, SourceError
from cyclework.userfiles.crossed import with_quarters_joined
from cyclework.userfiles.dates import FORMS_REMEDY, is_date, read_dates, stated_frequency
from cyclework.userfiles.dates_across import header_dates, series_across
from cyclework.userfiles.dates_down import series_down
from cyclework.userfiles.grids import Grid, frame_grid, grids
from cyclework.userfiles.numbers import read_numbers, unflagged
from cyclework.userfiles.options import FileOptions, Unreadable, quoted
from cyclework.userfiles.series import RawSeries, is_value
from cyclework.userfiles.tables import HEADER_WITHIN, label
from cyclework.userfiles.workbooks import NoSuchSheet, Row

Source: TypeAlias = Path | str | pd.DataFrame

FRAME = "the table"

_NO_COUNTRY = re.compile(
    r"(sheet|tab\w*|data|feuil\w*|hoja|cuadro|foglio|blad|^)\W*\d|%|level|growth|change|contribu"
    r"|index|annu[ae]l|quart|trimest|price|nominal|\breal\b|volum|adjust|niveau|[eé]volution"
    r"|varia[czt]|^[cn]?sa$",
    re.IGNORECASE,
)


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
    views = _views(sources, options, max_megabytes)
    names = [FRAME if isinstance(each, pd.DataFrame) else Path(each).name for each in sources]
    for number, (source, name) in enumerate(zip(sources, names, strict=True), 1):
        file = name if names.count(name) == 1 else f"{name} {number}"
        is_frame = isinstance(source, pd.DataFrame)
        name = file if is_frame else name
        with _reading(file if is_frame else str(source)):
            found, faults = _in_file(views[number - 1], options)
        for each in found:
            places = filter(None, (each.grid.sheet, name))
            series.append(replace(each, file=file, context=(*each.context, *places)))
        unread += [f"The sheet {quoted(n)} of {file} was not read: {f.cause}." for n, f in faults]
    return Contents(series, unread)


def _views(sources: Sequence[Source], options: FileOptions, megabytes: float) -> list[list[Grid]]:
    """The option `sheet` holds for those of the files that have such a sheet, and one must."""
    views, lacking = [], []
    for source in sources:
        is_frame = isinstance(source, pd.DataFrame)
        with _reading(FRAME if is_frame else str(source)):
            try:
                views.append(
                    [frame_grid(source)] if is_frame else grids(source, options, megabytes)
                )
            except NoSuchSheet as fault:
                lacking.append((source, fault))
                views.append(grids(source, options.model_copy(update={"sheet": None}), megabytes))
    if lacking and len(lacking) == sum(each[0].sheet is not None for each in views if each):
        with _reading(str(lacking[0][0])):
            raise lacking[0][1]
    return views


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
    sheets, faults, undated = [], [], []
    for sheet, alike in itertools.groupby(views, lambda grid: grid.sheet):
        try:
            sheets.append(_in_sheet(list(alike), options))
        except _Undated as fault:
            undated.append(fault)
        except Unreadable as fault:
            faults.append((sheet, fault))
    if not any(sheets):
        if faults:
            raise faults[0][1]
        if not undated:
            raise Unreadable("it is empty", "Give it dates, and a column or a row a series.")
        if named := options.columns.get("date"):
            raise Unreadable(f"it has no column {quoted(named)} with dates", "Check its header.")
        raise undated[0]
    return _with_sheets_as_countries([each for each in sheets if each]), faults


class _Undated(Unreadable):
    """A sheet without dated series, which is no fault if another has them."""


def _undated(grid: Grid, rows: list[Row]) -> _Undated:
    if line := next((number for number, row in rows[:HEADER_WITHIN] if header_dates(row)), None):
        return _Undated(
            f"{grid.whole_place(line)} has dates, but no row under it has both a name and numbers",
            "Give each series a row that starts with its name.",
        )
    cause = (
        f"it has no header with dates under it or along it, within the limit of {HEADER_WITHIN} "
        "rows from the top"
    )
    records = (at for at, (_, row) in enumerate(rows) if at and any(map(is_value, row[1:])))
    if first := next(records, None):  # its date would be in this row, or in the header over it
        cells = ((number, cell) for number, row in rows[first - 1 : first + 1] for cell in row)
        dated = ((number, cell) for number, cell in cells if re.search(r"\d\d|^Q1$", label(cell)))
        number, cell = next(dated, (rows[first][0], rows[first][1][0]))
        cause += f": {grid.whole_place(number)} has {quoted(cell)}"
    return _Undated(cause, f"Give it a column `date` and a column a series. {FORMS_REMEDY}")


def _in_sheet(views: list[Grid], options: FileOptions) -> list[RawSeries]:
    """The series under the first separator that shows any numbers; none if the sheet is blank."""
    faults: list[Unreadable] = []
    wordy: list[RawSeries] = []
    undated = []
    for grid in views:
        rows = None
        try:
            rows = list(grid.rows)
            found = series_across(grid, rows, options) or [*series_down(grid, rows, options)]
        except Unreadable as fault:  # perhaps only because this is the wrong separator
            faults.insert(0 if rows else len(faults), fault)
            continue
        if any(series.has_values for series in found):
            return with_quarters_joined(found)
        wordy = wordy or found
        undated += [(grid, rows)] if rows else []
    if not wordy and (faults or undated):
        widest = max(undated, key=lambda view: sum(len(row) for _, row in view[1]), default=None)
        raise _undated(*widest) if widest and not faults else faults[0]
    return wordy


def _with_sheets_as_countries(sheets: list[list[RawSeries]]) -> list[RawSeries]:
    """Sheets that hold the same series are countries, unless their names say what else they are.

    A sheet's name may also be the code of the one country that it holds.
    """
    headers = [frozenset(series.names for series in sheet) for sheet in sheets]
    countries = [frozenset(series.country for series in sheet) for sheet in sheets]
    others = {
        header
        for sheet, header in zip(sheets, headers, strict=True)
        if _NO_COUNTRY.search(sheet[0].grid.sheet or "")
    }
    found = []
    for sheet, header, held in zip(sheets, headers, countries, strict=True):
        name = sheet[0].grid.sheet or ""
        if held == {()}:
            is_country = len(header) > 1 and headers.count(header) > 1 and header not in others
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

    def place(name: str, position: int, of_date: bool = False) -> str:
        series = table[name]
        line = (of_date and series.date_line) or series.lines[kept[name][position]]
        return series.grid.whole_place(line)

    def locate(name: str, position: int) -> str:
        return f"{place(name, position)}, series {quoted(table[name].tags[0])},"

    cells = {n: [unflagged(table[n].cells[at]) for at in kept[n]] for n in table}
    plain = {name: [cell for cell, _ in pairs] for name, pairs in cells.items()}
    separator = next(iter(table.values())).grid.separator
    dates = {}
    for name, series in table.items():
        given, where = [series.dates[at] for at in kept[name]], partial(place, name, of_date=True)
        dates[name] = read_dates(given, options.date_order, where, monthly=True)
        _require_in_order(dates[name], given, where)
    numbers = read_numbers(plain, options.decimal, separator, locate)
    values = {}
    for name, series in table.items():
        beside = [label(series.flags[at]).lower() if series.flags else "" for at in kept[name]]
        flags = pd.Series(
            [a or b for (_, a), b in zip(cells[name], beside, strict=True)], dates[name]
        )
        flags = flags[~flags.isin(["", "a"]) & ~np.isnan(numbers[name])]  # SDMX's A is "normal"
        read = pd.Series(numbers[name], dates[name]).sort_index()
        values[name] = Values(read, flags.sort_index(), aside[name])
    return values


def _require_in_order(dates: pd.PeriodIndex, cells: list[Any], place: Callable[[int], str]) -> None:
    if len(repeated := np.flatnonzero(dates.duplicated())):
        one, other = np.flatnonzero(dates == dates[repeated[0]])[:2]
        both = f"in both {place(one)} and" if place(one) != place(other) else "twice in"
        raise Unreadable(
            f"the date {dates[one]} stands {both} {place(other)}, as {quoted(label(cells[other]))}",
            "Keep one value a period for each series. If a column tells the rows apart, head it "
            "`country` or `quarter`.",
        )
    steps = np.diff(dates.asi8)
    for sign in (1, -1):
        if dates.freqstr[0] == "Q" and set(sign * steps) == {1, -3, 5}:
            at = int(np.flatnonzero(sign * steps == -3)[0]) + 1
            raise Unreadable(
                f"{place(at)} has {quoted(cells[at])} after {quoted(cells[at - 1])}, as if the "
                "years were fiscal",
                "Give each quarter its calendar year.",
            )


def _one_frequency(series: RawSeries) -> tuple[list[int], tuple[str, ...]]:
    """The positions to read, and the frequencies left: quarters go before months and years."""
    end = next((at for at in range(len(series.cells), 1, -1) if is_value(series.cells[at - 1])), 1)
    rest = range(end, len(series.cells))  # notes may follow the last value, with dates among them
    positions = [*range(end), *itertools.takewhile(lambda at: is_date(series.dates[at]), rest)]
    stated = [stated_frequency(series.dates[at]) for at in positions]
    if len(set(stated) - {None}) < 2:
        return positions, ()
    filled = {each for each, cell in zip(stated, series.cells, strict=False) if is_value(cell)}
    best, *others = [each for each in "QMY" if each in filled] or ["Q"]
    # A row with neither a date nor a value heads the block of one frequency.
    rows = (at for at in positions if series.cells[at] != "" or is_date(series.dates[at]))
    return [at for at in rows if stated[at] in (best, None)], tuple(others)
