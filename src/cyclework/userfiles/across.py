"""Tables with a series a row and dates across the top. A sheet may stack several."""

import itertools
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from cyclework.userfiles.dates import is_date, read_dates, stated_frequency
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.layout import HEADER_WITHIN, is_comment, label, with_year
from cyclework.userfiles.numbers import is_number
from cyclework.userfiles.options import FileOptions, Unreadable
from cyclework.userfiles.series import RawSeries, Tag, identity, is_value, key
from cyclework.userfiles.sheets import Row

_FEWEST_DATES = 3
_QUARTER = re.compile(r"Q[1-4]|I{1,3}|IV", re.IGNORECASE)
_DECORATION = re.compile(r"^(x|yr?|_)(?=\d{4})| \[yr\w+\]$", re.IGNORECASE)  # X1990, 1990 [YR1990]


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
