"""Where the time series are in a table whose dates run down a column."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from cyclework.userfiles.calendar_words import part_of_year
from cyclework.userfiles.countries import are_countries
from cyclework.userfiles.dates import date_text, is_date, stated_frequency
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.headings import carried, settings, titles
from cyclework.userfiles.numbers import is_missing
from cyclework.userfiles.options import FileOptions, Unreadable, quoted
from cyclework.userfiles.pieces import joined_down
from cyclework.userfiles.series import (
    RawSeries,
    Tag,
    Words,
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
    without_notes,
)
from cyclework.userfiles.workbooks import Row

_VALUE_HEADERS = (
    *("obs_value", "value", "values", "datavalue", "data_value", "observation"),
    *("valeur", "wert", "valor", "valore", "waarde"),
)
_FLAG_HEADERS = ("obs_flag", "obs_status", "flag_codes", "flag", "flags")
_PRICES_COMMENT = re.compile(r"# ?(prices?|units?|valuation):", re.IGNORECASE)
_LOOK = 30  # cells that show what a column holds

Column = Sequence[Any]


@dataclass(frozen=True)
class _Head:
    """The row that names the columns, the other rows above the records, and the dates' column.

    `apart` are those of `above` that speak of the whole table.
    """

    names: list[Any]
    above: list[list[Any]]
    below: list[list[Any]]
    apart: list[list[Any]]
    date: int


def series_down(grid: Grid, rows: list[Row], options: FileOptions) -> Iterator[RawSeries]:
    rows, date = _with_dates(rows, options.columns.get("date"))
    if date is None:
        return
    tables, header = _stacked(rows, date), list[Row]()
    for table in tables:
        top = list(itertools.takewhile(lambda row: not _is_dated(row[1], date), table))
        own = [row for row in top if not _is_lone(row[1]) or key(row[1][0]) in DATE_HEADERS[:-1]]
        whole = table if own else [*header, *table]  # a heading alone continues the header above
        header = own or header
        if parts := _split(whole, date, options.columns.get("date")):
            head, body, short = parts
            lone = [row for row in head.below if _is_lone(row) and (row[0] or len(tables) > 1)]
            said = titles([*head.apart, *lone])
            yield from _series(grid, head, body, short, said, options.columns.get("country"))


def _is_dated(cells: list[Any], date: int) -> bool:
    """Whether the row has a date and a value."""
    others = (cell for at, cell in enumerate(cells) if at != date)
    return date < len(cells) and is_date(cells[date]) and any(map(is_value, others))


def _is_lone(cells: list[Any]) -> bool:
    return len(cells) - cells.count("") == 1


def _stacked(rows: list[Row], date: int) -> list[list[Row]]:
    """Another table starts where rows of words are followed by dates that have been given."""
    tables, seen = [list[Row]()], set[Any]()
    words: list[Row] = []
    for dated, group in itertools.groupby(rows, lambda row: _is_dated(row[1], date)):
        run = list(group)
        dates = [cell for _, cells in run for cell in cells[date : date + 1] if is_date(cell)]
        if words and seen.intersection(dates) and len(set(dates)) == len(dates):
            del tables[-1][-len(words) :]
            tables.append(words)
            seen.clear()
        tables[-1] += run
        seen.update(dates if dated else ())
        values = (cell for _, cells in run for cell in cells[date + 1 :] if is_value(cell))
        words = run if len(dates) < len(run) and not any(values) else []
    return tables


def _series(
    grid: Grid,
    head: _Head,
    body: list[Row],
    short: dict[int, int],
    said: Words,
    country: str | None,
) -> Iterator[RawSeries]:
    width, keys, date = len(head.names), [key(cell) for cell in head.names], head.date
    valued = [at for at in range(width) if _holds_numbers([cells[at] for _, cells in body])]
    timing = {date} | {at for at in range(width) if keys[at] and keys[at] in DATE_HEADERS}
    headed = [at for at in range(width) if head.names[at] != "" and at not in timing]
    numeric = [at for at in headed if at in valued]
    stub = [at for at in range(min(numeric, default=0)) if at not in (*timing, *valued)]
    dating = _dating(keys, body, date, numeric)
    named = sorted({*stub, *headed}.difference(dating))
    body = without_notes(body, dating, numeric or named)
    if not (body and named):
        return
    lines = [number for number, _ in body]
    columns = list(zip(*(cells[:width] for _, cells in body), strict=True))
    unnamed = (at for at in range(1, width) if head.names[at] == "" and at - 1 in numeric)
    flagged = {at - 1: at for at in unnamed if _holds_flags(columns[at])}
    if grid.separator:
        header = ["flag" if at - 1 in flagged else name for at, name in enumerate(head.names)]
        require_aligned(grid, header, body)
    merged = range(date)
    if dating == [date] and 2 * columns[date].count("") >= len(body):  # once for all its series
        columns[date], merged = tuple(carried(columns[date])), range(min(numeric, default=0))
    dates = columns[date]
    named = [at for at in named if not _restates(columns[at], dates)]
    if not any(is_country(each, country) for each in keys) and len(set(dates)) == len(dates):
        places = (at for at in named if at not in numeric and are_countries(keys[at], columns[at]))
        country = country or next((keys[at] for at in places), None)
    for at in named:
        is_label = is_country(keys[at], country) or (at in merged and at not in numeric)
        if is_label and _is_merged(columns[at]):
            columns[at] = tuple(carried(columns[at]))

    value = _value_column(keys, columns, numeric, dates)
    labels = [at for at in named if at != value and (value is not None or at not in numeric)]
    labels += [at for at in numeric if at not in labels and is_country(keys[at], country)]
    labels = [at for at in labels if not is_remark(keys[at])]
    dimensions = labels if value is not None else _dimensions(keys, columns, labels, dates, country)
    series = [at for at in named if at not in dimensions and not is_country(keys[at], country)]
    read = series if value is None else [value]
    if value is not None and (flag := [each for each in _FLAG_HEADERS if each in keys]):
        flagged[value] = keys.index(flag[0])
    headings = {at: _headings(head, at, country) for at in read}
    guard = partial(require_whole, grid, body, short if grid.separator else {})

    for members in _groups([columns[at] for at in dimensions], len(body)):
        used = {*labels, *read, *dating, *flagged.values()}
        part = {at: [columns[at][row] for row in members] for at in used}
        tags = {at: (keys[at], part[at][0]) for at in labels if _is_constant(part[at])}
        where = [lines[row] for row in members]
        for at in read:
            when = part[max((each for each in dating if each < at), default=date)]
            flags = part[flagged[at]] if at in flagged else []
            own, shared = headings[at]
            others = [tag for column, tag in tags.items() if column != at]
            if at == value and others:
                own, shared = others, [*own, *shared]
            else:
                shared = [*others, *shared]
            who = identity(own, shared, country)
            yield RawSeries(*who, grid, where, when, part[at], flags, guard, at, said)


def _with_dates(rows: list[Row], named: str | None) -> tuple[list[Row], int | None]:
    """The rows and their column of dates. Pieces are joined unless a column has whole dates."""
    date = _date_column(rows, named)
    if date is not None:
        cells = [row[date] for _, row in rows[:HEADER_WITHIN] if date < len(row)]
        whole = [cell for cell in cells if is_date(cell) and stated_frequency(cell) != "Y"]
        if len(set(whole)) > 1 and 2 * len(whole) > len(cells) - cells.count(""):
            return rows, date
    return ((date is not None or not named) and joined_down(rows)) or (rows, date)


def _date_column(rows: list[Row], named: str | None) -> int | None:
    """The column that is headed as dates and holds them, or else the first that holds them."""
    headers = [key(named)] if named else [each for each in DATE_HEADERS if each]
    headed = []
    for position, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        keys = [key(cell) if isinstance(cell, str) else "" for cell in cells]
        for header in (each for each in headers if each in keys):
            headed.append(at := keys.index(header))
            if _mostly_dates(rows[position + 1 :], at, serials=True):
                return at
    if headed:  # reading them will say what is wrong with these dates
        return headed[0] if named or not _mostly_dates(rows, 0) else 0
    if named:
        return None
    widest = max((len(cells) for _, cells in rows[:HEADER_WITHIN]), default=0)
    dated = [at for at in range(min(widest, _LOOK)) if _mostly_dates(rows, at)]
    # One that never changes is a day of release, or a base year.
    varying = (at for at in dated if len({row[at] for _, row in rows if at < len(row)}) > 2)
    return next(varying, dated[0] if dated else None)


def _mostly_dates(rows: list[Row], at: int, serials: bool = False) -> bool:
    """Numbers near 2000 pass for years one by one, so some must also follow each other."""
    cells = [row[at] for _, row in rows[:HEADER_WITHIN] if at < len(row) and row[at] != ""]
    texts = [label(cell) for cell in cells]
    dated = {t for t in texts if is_date(t) or (serials and re.fullmatch(r"\d{5}", t))}
    texts = list(itertools.dropwhile(lambda text: text not in dated, texts[:_LOOK])) + texts[_LOOK:]
    if 2 * sum(text in dated for text in texts) <= len(texts) or len(texts) < min(
        len(cells) - 1, 3
    ):
        return False
    years = {int(text[:4]) for text in dated if re.fullmatch(r"\d{4}([.,]\d+)?", text)}
    return serials or not years or 2 * len(years) > max(years) - min(years)


def _split(
    rows: list[Row], date: int, named: str | None
) -> tuple[_Head, list[Row], dict[int, int]] | None:
    """The head, the rows under it, and the lengths of those that were short."""

    def words(cells: list[Any]) -> int:
        texts = {cell for cell in cells if isinstance(cell, str) and cell}
        return sum(not is_value(text) and not is_date(text) for text in texts)

    top = [cells for _, cells in rows[: HEADER_WITHIN + 2]]
    dated = [_is_dated(cells, date) for cells in top]
    run = (at for at in range(len(top) - 1) if dated[at] and dated[at + 1])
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
        numbers = [label(cell).strip("()") for cell in cells if is_value(cell)]
        counts = len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
        others = cells[:date] + cells[date + 1 :]
        return is_date(cells[date]) or (not (wordy or counts) and any(map(is_value, others)))

    start = next((row for row, (_, cells) in enumerate(body) if is_record(cells)), None)
    if start is None:
        if key(names[date]) in headers and not body:
            raise Unreadable(
                f"it needs rows of data under the header with {quoted(names[date])}", "Add them."
            )
        return None
    above = [cells for cells in top[:at] if not is_comment(cells, len(names))]
    below = [cells for _, cells in body[:start]]
    gap = max((row for row in range(1, at + 1) if rows[row][0] > rows[row - 1][0] + 1), default=0)
    apart = [
        cells
        for row, cells in enumerate(top[:at])
        if any(cells[: date + 1]) and (row < gap or not any(cells[date + 1 :]))
        if cells in above or _PRICES_COMMENT.match(cells[0])
    ]
    names = _completed(names, above, below, body[start:])
    return _Head(names, above, below, apart, date), body[start:], short


def _completed(
    names: list[Any], above: list[list[Any]], below: list[list[Any]], body: list[Row]
) -> list[Any]:
    """A name for each column of numbers that only another row of the header speaks of.

    A name spans the columns after it if the row under it divides it. A labelled row, such as one
    of units, must do so for several names.
    """
    last, parents = (
        body[-_LOOK:],
        carried(at if name != "" else "" for at, name in enumerate(names)),
    )
    blank = [
        at
        for at in range(1, len(names))
        if names[at] == "" and 2 * sum(is_value(cells[at]) for _, cells in last) > len(last)
    ]
    whole, several = list(names), len({parents[at] for at in blank}) > 1
    for at in blank:
        under = (cells for cells in below if several or cells[0] in ("", names[0]))
        spanned = parents[at] and any("" not in (cells[parents[at]], cells[at]) for cells in under)
        texts = (cells[at] for cells in (*above[::-1], *below) if at < len(cells))
        own = next((text for text in texts if text != "" and not is_value(text)), "")
        whole[at] = names[parents[at]] if spanned else own
    return whole


def _dating(keys: list[str], body: list[Row], date: int, numeric: list[int]) -> list[int]:
    """The columns of dates. Tables that stand side by side each have their own."""

    def has_own_dates(at: int) -> bool:
        if keys[at].rstrip("_0123456789") not in (keys[date], *DATE_HEADERS):
            return False
        column, dates = ([cells[each] for _, cells in body] for each in (at, date))
        is_year = stated_frequency(column[0]) == "Y" and _restates(column, dates)
        return _mostly_dates(body, at) and not is_year

    alike = [at for at in range(len(keys)) if at == date or has_own_dates(at)]
    return alike if any(alike[0] < at < alike[-1] for at in numeric) else [date]


def _restates(column: Column, dates: Column) -> bool:
    """Whether it is the dates again, or their years or quarters, in other words."""

    def agrees(cell: Any, date: Any) -> bool:
        if is_value(cell):
            return stated_frequency(cell) == "Y" and label(cell) in str(date)
        return is_date(cell) or bool(part_of_year(date_text(cell)))

    if not agrees(column[0], dates[0]):
        return False
    pairs = set(zip(column, dates, strict=True))
    varies = 1 < len(set(column)) <= len(pairs) == len(set(dates))
    return varies and all(itertools.starmap(agrees, pairs))


def _is_merged(column: Column) -> bool:
    """Whether each label is written once, at the head of its rows."""
    repeats = any(one == other != "" for one, other in itertools.pairwise(column))
    return column[0] != "" and not repeats


def _holds_numbers(column: Column) -> bool:
    filled = [cell for cell in column if cell != ""]
    seen = [cell for cell in filled[:: 1 + len(filled) // _LOOK] if not is_missing(cell)]
    return 2 * sum(map(is_value, seen)) >= len(seen)


def _holds_flags(column: Column) -> bool:
    return any(column) and all(re.fullmatch("[a-z]{0,3}", str(cell)) for cell in set(column))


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

    chosen = [at for at in labels if is_country(keys[at], named)]
    if distinct([]) == len(dates):  # countries need not overlap; but "land" may be a series
        fewest = min((len(set(map(key, columns[at]))) for at in chosen), default=0)
        return chosen if 1 < fewest <= len(dates) / 2 else []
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
    shared = settings(head.apart)
    for cells in (*head.above, *head.below):
        name = title(cells)
        cell = cells[at] if at < len(cells) else ""
        if cell == "" and cells in head.above:  # a merged cell has its text in its first column
            cell = next((each for each in cells[at : head.date : -1] if each != ""), "")
        if cell == "" or (is_value(cell) and not re.fullmatch(r"id_?bank|.*code", key(name))):
            continue
        tells_apart = len(set(cells) - {""}) > 0.8 * len(head.names)
        divides = cells in head.below and head.names.count(head.names[at]) > 1
        (own if (divides if name == "" else tells_apart) else shared).append((name, cell))
    return own, shared
