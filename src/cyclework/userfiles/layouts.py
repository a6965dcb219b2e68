"""Where the time series are in a table whose dates run down a column, or across the top."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cyclework.userfiles.dates import is_date, read_dates, stated_frequency
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.numbers import is_missing, is_number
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
from cyclework.userfiles.tables import (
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
from cyclework.userfiles.workbooks import Row

_VALUE_HEADERS = ("obs_value", "value", "values", "datavalue", "observation", "valeur", "wert")
_FLAG_HEADERS = ("obs_flag", "obs_status", "flag_codes", "flag", "flags")
_LOOK = 30  # cells that show what a column holds

Column = Sequence[Any]

_FEWEST_DATES = 3
_QUARTER = re.compile(r"Q[1-4]|I{1,3}|IV", re.IGNORECASE)
_DECORATION = re.compile(r"^(x|yr?|_)(?=\d{4})| \[yr\w+\]$", re.IGNORECASE)  # X1990, 1990 [YR1990]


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
    for row in range(length):
        groups.setdefault(tuple(key(column[row]) for column in dimensions), []).append(row)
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


def series_across(grid: Grid, rows: list[Row], options: FileOptions) -> list[RawSeries]:
    """None are found unless a row near the top is a run of consecutive dates."""
    rows = _with_joined_quarters(rows)
    top = next((at for at, (_, cells) in enumerate(rows[:HEADER_WITHIN]) if _dates(cells)), None)
    if top is None:
        return []
    if sum(is_date(cells[0]) for _, cells in rows[top + 1 : top + 11]) > 5:
        return []  # the dates run down, and that row is part of a title
    corner = rows[top][1][0]
    heads = [at for at, (_, row) in enumerate(rows) if row[0] == corner and _dates(row)]
    found: list[RawSeries] = []
    for before, head, end in zip([-1, *heads], heads, [*heads[1:], len(rows)], strict=False):
        above = [cells for _, cells in rows[before + 1 : head]]
        found += _block(grid, _settings(above), rows[head][1], rows[head + 1 : end], options)
    return found


def _with_joined_quarters(rows: list[Row]) -> list[Row]:
    """A row of years over a row of quarters, as one header."""
    for at, ((number, years), (_, below)) in enumerate(itertools.pairwise(rows[:HEADER_WITHIN])):
        quarters = [c for c, cell in enumerate(below) if _QUARTER.fullmatch(str(cell))]
        if len(quarters) < _FEWEST_DATES or not is_date([*years, *below][quarters[0]]):
            continue
        header, year = years + [""] * (len(below) - len(years)), ""
        for column in quarters:
            year = header[column] or year
            header[column] = with_year(below[column], year)
        return [*rows[:at], (number, header), *rows[at + 2 :]]
    return rows


def _dates(cells: list[Any]) -> dict[int, Any]:
    """A header's dates by column; none if the row holds other numbers, or is no run of periods."""
    dates = {}
    for at, cell in enumerate(cells):
        plain = _DECORATION.sub("", cell) if isinstance(cell, str) else cell
        if cell != "" and is_date(plain):
            dates[at] = plain
        elif is_value(cell):
            return {}
    if len(set(dates.values())) < _FEWEST_DATES:
        return {}
    frequency = stated_frequency(dates[max(dates)])
    alike = [date for date in dates.values() if frequency != "Q" or stated_frequency(date) == "Q"]
    for order in ("dmy", "mdy"):
        try:
            steps = np.abs(np.diff(read_dates(alike, order, str, monthly=True).asi8))
        except Unreadable:
            continue
        if len(steps) >= _FEWEST_DATES - 1 and np.mean(steps == 1) > 0.5:
            return dates
    return {}


def _settings(above: list[list[Any]]) -> list[Tag]:
    """Rows such as "Unit of measure | Million euro", which hold for the table under them."""
    filled = ([cell for cell in cells if cell != ""] for cells in reversed(above))
    near = itertools.takewhile(lambda cells: len(cells) <= 2, filled)
    split = (cells if len(cells) == 2 else label(cells[0]).split(": ", 1) for cells in near)
    pairs = [(cells[0], cells[1]) for cells in split if len(cells) == 2]
    return [(name, cell) for name, cell in reversed(pairs) if len(label(name)) > 3]  # no legend


def _block(
    grid: Grid, shared: list[Tag], header: list[Any], rows: list[Row], options: FileOptions
) -> Iterator[RawSeries]:
    dates = _dates(header)
    first, keys, when = min(dates), [key(cell) for cell in header], list(dates.values())
    # A date with an unheaded column after it keeps its flags there.
    flags_beside = all(header[at + 1] == "" for at in list(dates)[:-1])
    estimates = keys.index("estimates_start_after") if "estimates_start_after" in keys else None
    after = [at for at in range(max(dates) + 1, len(header)) if header[at] != ""]
    tagged = [*range(first), *after]
    titles, previous = [header[at] for at in tagged], [""] * len(tagged)
    for position, (number, row) in enumerate(rows):
        if is_comment(row, len(header)):
            continue
        cells = row + [""] * (len(header) + 1 - len(row))
        labels, values = [cells[at] for at in tagged], [cells[at] for at in dates]
        filled = any(map(is_value, values))
        if position == 0 and not filled and set(values) <= {"", "i"} and not grid.separator:
            titles = [new or old for new, old in zip(labels, titles, strict=True)]
            continue
        # A merged cell has its text in its first row only.
        blank = next((at for at, cell in enumerate(labels[:first]) if cell != ""), 0)
        previous = labels = previous[:blank] + labels[blank:]
        if not filled or not any(labels):
            continue
        flags = [cells[at + 1] for at in dates] if flags_beside else []
        if estimates is not None and is_number(last := label(cells[estimates])) and last != "0":
            flags = ["f" if label(date)[:4] > last else "" for date in when]
        slipped = len(row) <= max(dates) or any(row[len(header) :])
        undated = any(is_value(cells[at]) for at in range(first, max(dates)) if header[at] == "")
        yield RawSeries(
            *identity(_tags(titles, labels), shared, options.columns.get("country")),
            grid,
            [number] * len(dates),
            when,
            values,
            flags,
            partial(_require_in_step, grid, number, bool(grid.separator and slipped), undated),
        )


def _tags(titles: list[Any], labels: list[Any]) -> Iterator[Tag]:
    """Eurostat joins the dimensions in one column, headed as in `unit,na_item,geo\\time`."""
    for title, cell in zip(titles, labels, strict=True):
        parts = str(title).partition("\\")[0].split(",")
        if "\\" in str(title) and len(parts) == len(codes := label(cell).split(",")):
            yield from zip(parts, codes, strict=True)
        elif isinstance(cell, str) or title != "":
            yield title, cell


def _require_in_step(grid: Grid, number: int, slipped: bool, undated: bool, _: int) -> None:
    if undated:
        raise Unreadable(
            f"{grid.place(number)} has values in columns that have no date",
            "Give each column its own date, such as 2008Q1.",
        )
    if slipped:
        raise Unreadable(
            f"{grid.place(number)} does not have one cell for each date",
            f"Mark each missing value with an empty cell, and put a value that holds "
            f"{grid.separator!r} in double quotes.",
        )
