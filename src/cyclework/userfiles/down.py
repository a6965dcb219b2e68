"""Tables with dates down a column: a series a column, an observation a row, or a mix of both."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from cyclework.userfiles.dates import is_date
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.layout import (
    DATE_HEADERS,
    HEADER_WITHIN,
    is_comment,
    label,
    padded,
    require_aligned,
    require_whole,
    with_year,
    without_notes,
)
from cyclework.userfiles.numbers import is_missing
from cyclework.userfiles.options import FileOptions, Unreadable, quoted
from cyclework.userfiles.series import (
    RawSeries,
    Tag,
    identity,
    is_country,
    is_remark,
    is_value,
    key,
)
from cyclework.userfiles.sheets import Row

_VALUE_HEADERS = ("obs_value", "value", "values", "datavalue", "observation", "valeur", "wert")
_FLAG_HEADERS = ("obs_flag", "obs_status", "flag_codes", "flag", "flags")
_LOOK = 30  # cells that show what a column holds

Column = Sequence[Any]


@dataclass(frozen=True)
class _Head:
    """The row that names the columns, the other rows above the records, and the dates' column."""

    names: list[Any]
    above: list[list[Any]]
    below: list[list[Any]]
    date: int


def series_down(grid: Grid, rows: list[Row], options: FileOptions) -> list[RawSeries]:
    date = _date_column(rows, options.columns.get("date"))
    if date is None or (parts := _split(rows, date, options.columns.get("date"))) is None:
        return []
    head, body, short = parts
    width, keys = len(head.names), [key(cell) for cell in head.names]
    timing = {date} | {at for at in range(width) if keys[at] and keys[at] in DATE_HEADERS}
    named = [at for at in range(width) if at not in timing and head.names[at] != ""]
    numeric = [at for at in named if _holds_numbers([cells[at] for _, cells in body])]
    year = keys.index("year") if keys[date] == "quarter" and "year" in keys else None
    body = without_notes(body, [date if year is None else year], numeric or named)
    if not (body and named):
        return []
    if grid.separator:
        require_aligned(grid, head.names, body)
    lines = [number for number, _ in body]
    columns = list(zip(*(cells[:width] for _, cells in body), strict=True))
    dates = columns[date] if year is None else list(map(with_year, columns[date], columns[year]))

    country = options.columns.get("country")
    value = _value_column(keys, columns, numeric, dates)
    labels = [at for at in named if at != value and (value is not None or at not in numeric)]
    labels += [at for at in numeric if at not in labels and is_country(keys[at], country)]
    labels = [at for at in labels if not is_remark(keys[at])]
    dimensions = labels if value is not None else _dimensions(keys, columns, labels, dates, country)
    series = [at for at in named if at not in dimensions and not is_country(keys[at], country)]
    read = series if value is None else [value]
    flag = next((keys.index(k) for k in _FLAG_HEADERS if k in keys and value is not None), None)
    headings = {at: _headings(head, at, country) for at in read}
    guard = partial(require_whole, grid, body, short if grid.separator else {})

    found = []
    for members in _groups([columns[at] for at in dimensions], len(body)):
        part = {at: [columns[at][row] for row in members] for at in {*labels, *read}}
        tags = {at: (keys[at], part[at][0]) for at in labels if _is_constant(part[at])}
        where, when = [lines[row] for row in members], [dates[row] for row in members]
        flags = [] if flag is None else [columns[flag][row] for row in members]
        for at in read:
            own, shared = headings[at]
            others = [tag for column, tag in tags.items() if column != at]
            if at == value and others:
                own, shared = others, [*own, *shared]
            else:
                shared = [*others, *shared]
            who = identity(own, shared, country)
            found.append(RawSeries(*who, grid, where, when, part[at], flags, guard, at))
    return found


def _date_column(rows: list[Row], named: str | None) -> int | None:
    """The column that is headed as dates and holds them, or else the first that holds them."""
    headers = [key(named)] if named else [each for each in DATE_HEADERS if each]
    headed = []
    for position, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        keys = [key(cell) if isinstance(cell, str) else "" for cell in cells]
        for header in (each for each in headers if each in keys):
            headed.append(at := keys.index(header))
            dated = keys.index("year") if header == "quarter" and "year" in keys else at
            if _mostly_dates(rows[position + 1 :], dated, serials=True):
                return at
    if headed:  # reading them will say what is wrong with these dates
        return headed[0] if named or not _mostly_dates(rows, 0) else 0
    if named:
        return None
    widest = max((len(cells) for _, cells in rows[:HEADER_WITHIN]), default=0)
    return next((at for at in range(min(widest, _LOOK)) if _mostly_dates(rows, at)), None)


def _mostly_dates(rows: list[Row], at: int, serials: bool = False) -> bool:
    """Numbers near 2000 pass for years one by one, so some must also follow each other."""
    cells = [row[at] for _, row in rows[:HEADER_WITHIN] if at < len(row) and row[at] != ""]
    texts = [label(cell) for cell in cells]
    dated = {t for t in texts if is_date(t) or (serials and re.fullmatch(r"\d{5}", t))}
    if 2 * sum(text in dated for text in texts) <= len(texts):
        return False
    years = {int(text[:4]) for text in dated if re.fullmatch(r"\d{4}([.,]\d+)?", text)}
    return serials or not years or 2 * len(years) > max(years) - min(years)


def _split(
    rows: list[Row], date: int, named: str | None
) -> tuple[_Head, list[Row], dict[int, int]] | None:
    """The head, the rows under it, and the lengths of those that were short."""

    def dated(cells: list[Any]) -> bool:
        return date < len(cells) and is_date(cells[date])

    def words(cells: list[Any]) -> int:
        texts = {cell for cell in cells if isinstance(cell, str) and cell}
        return sum(not is_value(text) and not is_date(text) for text in texts)

    def filled(cells: list[Any]) -> bool:
        return dated(cells) and cells.count("") < len(cells) - 1

    top = [cells for _, cells in rows[: HEADER_WITHIN + 2]]
    run = (at for at in range(len(top) - 1) if filled(top[at]) and filled(top[at + 1]))
    top = top[: next(run, HEADER_WITHIN)]
    counts = [words(cells) if date < len(cells) else 0 for cells in top]
    if not any(counts):
        return None
    headers = [key(named)] if named else DATE_HEADERS[:-1]

    def rank(at: int) -> tuple[bool, int]:
        """The wordiest row that heads the dates, unless it says little else, as OECD.Stat's."""
        headed = counts[at] > 0 and key(top[at][date]) in headers
        return headed and counts[at] > min(2, max(counts) / 2), counts[at]

    at = max(range(len(top)), key=rank)
    names = top[at]
    body, short = padded(rows[at + 1 :], names)

    def is_record(cells: list[Any]) -> bool:
        """A date with a slip in it must be refused, not passed over as metadata."""
        text = label(cells[date])
        wordy = bool(text) and not any(map(str.isdigit, text))
        return dated(cells) or (not wordy and any(map(is_value, cells[:date] + cells[date + 1 :])))

    start = next((row for row, (_, cells) in enumerate(body) if is_record(cells)), None)
    if start is None:
        if key(names[date]) in headers and not body:
            raise Unreadable(
                f"it needs rows of data under the header with {quoted(names[date])}", "Add them."
            )
        return None
    above = [cells for cells in top[:at] if not is_comment(cells, len(names))]
    return _Head(names, above, [cells for _, cells in body[:start]], date), body[start:], short


def _holds_numbers(column: Column) -> bool:
    filled = [cell for cell in column if cell != ""]
    seen = [cell for cell in filled[:: 1 + len(filled) // _LOOK] if not is_missing(cell)]
    return 2 * sum(map(is_value, seen)) >= len(seen)


def _value_column(
    keys: list[str], columns: Sequence[Column], numeric: list[int], dates: Column
) -> int | None:
    """The one column of values, if the table has an observation a row."""
    varying = [at for at in numeric if len(set(columns[at])) > 1]
    repeated = 4 * len(set(dates)) < 3 * len(dates)
    for at in (keys.index(header) for header in _VALUE_HEADERS if header in keys):
        if keys[at] == "obs_value" or repeated or varying == [at]:
            return at
    return varying[0] if repeated and len(varying) == 1 else None


def _dimensions(
    keys: list[str], columns: Sequence[Column], labels: list[int], dates: Column, named: str | None
) -> list[int]:
    """The labels that tell rows of one date apart. Others, such as a grade of quality, do not."""

    def distinct(chosen: list[int]) -> int:
        return len(set(zip(dates, *(columns[at] for at in chosen), strict=True)))

    if distinct([]) == len(dates):
        return []
    chosen = [at for at in labels if is_country(keys[at], named)]
    while (reached := distinct(chosen)) < 0.75 * len(dates):
        best = max(labels, key=lambda at: distinct([*chosen, at]), default=None)
        if best is None or distinct([*chosen, best]) == reached:
            break
        chosen.append(best)
    return chosen


def _is_constant(column: Column) -> bool:
    return len(set(map(key, set(column)))) == 1


def _groups(dimensions: list[Column], length: int) -> Iterator[list[int]]:
    groups: dict[tuple, list[int]] = {}
    for row, cells in enumerate(
        zip(range(length), *(map(key, d) for d in dimensions), strict=True)
    ):
        groups.setdefault(cells[1:], []).append(row)
    return iter(groups.values())


def _headings(head: _Head, at: int, country: str | None) -> tuple[list[Tag], list[Tag]]:
    """What the head says of one column: its own names, and what it shares with others."""

    def title(cells: list[Any]) -> Any:
        return next((cell for cell in cells[: head.date + 1] if cell != ""), "")

    corner = title(head.names) if head.date == 0 or head.names[head.date] == "" else ""
    own: list[Tag] = [(corner if is_country(corner, country) else "", head.names[at])]
    shared: list[Tag] = []
    for cells in (*head.above, *head.below):
        name = title(cells)
        cell = cells[at] if at < len(cells) else ""
        if cell == "" and cells in head.above:  # a merged cell has its text in its first column
            cell = next((each for each in cells[at : head.date : -1] if each != ""), "")
        if cell == "" or is_value(cell):
            continue
        tells_apart = len(set(cells) - {""}) > 0.8 * len(head.names)
        (own if tells_apart and name != "" else shared).append((name, cell))
    return own, shared
