"""Where the time series are in a table whose dates run across the top."""

import itertools
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from cyclework.userfiles.calendar_words import part_of_year
from cyclework.userfiles.countries import are_countries
from cyclework.userfiles.dates import date_text, is_date, read_dates, stated_frequency
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.headings import carried, settings, titles
from cyclework.userfiles.numbers import is_missing, is_number, unflagged
from cyclework.userfiles.options import FileOptions, Unreadable, quoted
from cyclework.userfiles.pieces import joined_across
from cyclework.userfiles.series import RawSeries, Tag, identity, is_country, is_value, key
from cyclework.userfiles.tables import HEADER_WITHIN, is_comment, label
from cyclework.userfiles.workbooks import Row

Dates = dict[int, Any]  # by column

_FEWEST_DATES = 3
_DECORATION = re.compile(r"^(x|yr?|_)(?=\d{4})| \[yr\w+\]$", re.IGNORECASE)  # X1990, 1990 [YR1990]
_TOKEN = r"(?P<date>\d{4}(-?[QKTM]\d\d?)?\**)"
_WITH_WORDS = (re.compile(rf"(?P<words>.+) {_TOKEN}"), re.compile(rf"{_TOKEN} (?P<words>.+)"))


def series_across(grid: Grid, rows: list[Row], options: FileOptions) -> list[RawSeries]:
    """None are found unless a row near the top is a run of consecutive dates."""
    rows = _with_dates_apart(joined_across(rows, HEADER_WITHIN))
    top = next(
        (at for at, (_, cells) in enumerate(rows[:HEADER_WITHIN]) if header_dates(cells)), None
    )
    if top is None:
        return []
    if sum(is_date(cells[0]) for _, cells in rows[top + 1 : top + 11]) > 5:
        return []  # the dates run down, and that row is part of a title
    corner = rows[top][1][0]
    heads = [at for at, (_, row) in enumerate(rows) if row[0] == corner and header_dates(row)]
    found: list[RawSeries] = []
    for before, head, end in zip([-1, *heads], heads, [*heads[1:], len(rows)], strict=False):
        above = [cells for _, cells in rows[before + 1 : head]]
        found += _block(grid, above, rows[head], rows[head + 1 : end], options)
    return found


def _with_dates_apart(rows: list[Row]) -> list[Row]:
    """A header whose cells are such as "Current prices 2008K1", as PxWeb's, in two rows."""
    for at, (number, cells) in enumerate(rows[:HEADER_WITHIN]):
        if header_dates(cells) or is_date(cells[0]):
            break
        for form in (each for each in _WITH_WORDS if each.fullmatch(str(cells[-2:][0]))):
            found = [form.fullmatch(str(cell)) for cell in cells]
            dates = [f["date"] if f else cell for f, cell in zip(found, cells, strict=True)]
            if header_dates(dates):
                words = [each["words"] if each else "" for each in found]
                return [*rows[:at], (number, words), (number, dates), *rows[at + 1 :]]
    return rows


def header_dates(cells: list[Any]) -> Dates:
    """A header's dates by column; none if the row holds other numbers, or is no run of periods.

    Where a period is missing, what stands among the dates counts as one, and will be refused.
    """
    dates = {}
    for at, cell in enumerate(cells):
        plain = _DECORATION.sub("", cell) if isinstance(cell, str) else cell
        if cell != "" and is_date(plain):
            dates[at] = plain
        elif is_value(cell):
            return {}
    if len(set(dates.values())) < _FEWEST_DATES:
        return {}
    stated = {date: stated_frequency(date) for date in dates.values()}
    best = next((each for each in "QM" if each in stated.values()), None)
    alike = [date for date, frequency in stated.items() if best in (None, frequency)]
    for order in ("dmy", "mdy"):
        try:
            steps = np.abs(np.diff(read_dates(alike, order, str, monthly=True).asi8))
        except Unreadable:
            continue
        if len(steps) >= _FEWEST_DATES - 1 and np.mean(steps == 1) > 0.5:
            among = range(min(dates), max(dates) + 1) if steps.max() > 1 else dates
            columns = sorted({*among, *_half_dates(cells, alike)})
            return {at: dates.get(at, cells[at]) for at in columns if cells[at] != ""}
    return {}


def _half_dates(cells: list[Any], dates: list[Any]) -> list[int]:
    """Quarters without a year, and further dates with words: to be refused, not passed over."""
    pieces = [at for at, cell in enumerate(cells) if part_of_year(date_text(cell))]
    form, given = stated_frequency(dates[0]) or "days", set(map(label, dates))
    starts = enumerate(label(cell).partition(" ")[0] for cell in cells)
    further = [
        at for at, word in starts if at and stated_frequency(word) == form and word not in given
    ]
    return further + (pieces if len({cells[at] for at in pieces}) >= _FEWEST_DATES else [])


def _headings(
    above: list[list[Any]], header: list[Any], rows: list[Row], country: str | None
) -> tuple[Dates, dict[tuple[Tag, ...], list[int]], list[list[Any]]]:
    """The dates; their columns by the headings over and under them; and the other rows above.

    Headings tell columns apart only where dates repeat, or where they are countries.
    """
    dates, width = header_dates(header), len(header)
    first = min(dates)

    def words(cells: list[Any]) -> set[Any]:
        texts = set(cells[first:]) - {"", "i"}
        is_record = any(map(is_value, texts)) or all(is_missing(unflagged(t)[0]) for t in texts)
        return set() if is_record else texts

    under = list(itertools.takewhile(words, (cells for _, cells in rows)))
    for cells in (each for each in under if len(words(each)) > 1):  # a date may span its columns
        spans = carried(header + [""] * (len(cells) - width))
        wide = [at for at in range(first, len(cells)) if cells[at] != "" and is_date(spans[at])]
        dates = dict(sorted(({at: spans[at] for at in wide} | dates).items()))
    repeated = len(set(dates.values())) < len(dates)
    over = list(itertools.takewhile(words, reversed(above)))[::-1]
    lines = []
    for cells in (*over, *under):
        name = next((cell for cell in reversed(cells[:first]) if cell != ""), "")
        if not (repeated or country) and are_countries(name, words(cells)):
            name = "country"
        if repeated or (is_country(name, country) and len(words(cells)) > 1):
            lines.append({at: (name, text) for at, text in _spread(cells, dates).items()})
        elif len(words(cells)) == 1:
            lines.append(dict.fromkeys(dates, (name, words(cells).pop())))
    columns: dict[tuple[Tag, ...], list[int]] = {}
    for at in dates:
        columns.setdefault(tuple(line[at] for line in lines), []).append(at)
    return dates, columns, above[: len(above) - len(over)]


def _spread(cells: list[Any], dates: Dates) -> dict[int, Any]:
    """The heading over each date. One alone over a run of dates may stand anywhere in it."""
    texts = [cell if at >= min(dates) else "" for at, cell in enumerate(cells + [""] * max(dates))]
    runs: list[dict[Any, int]] = [{}]
    for at, date in dates.items():
        if date in runs[-1]:
            runs.append({})
        runs[-1][date] = at
    for first, *_, last in (run.values() for run in runs if len(run) >= _FEWEST_DATES):
        if len(headings := set(texts[first : last + 1]) - {""}) == 1:
            texts[first] = headings.pop()
    texts = carried(texts)
    return {at: texts[at] for at in dates}


def _block(
    grid: Grid, above: list[list[Any]], head: Row, rows: list[Row], options: FileOptions
) -> Iterator[RawSeries]:
    (line, header), country = head, options.columns.get("country")
    dates, groups, others = _headings(above, header, rows, country)
    header = header + [""] * (max(dates) + 1 - len(header))
    first, keys = min(dates), [key(cell) for cell in header]
    spare = [at for at in range(first, max(dates)) if header[at] == "" and at not in dates]
    # A date with an unheaded column after it keeps its flags there.
    flags_beside = all(at + 1 in spare for at in list(dates)[:-1])
    estimates = keys.index("estimates_start_after") if "estimates_start_after" in keys else None
    after = [at for at in range(max(dates) + 1, len(header)) if header[at] != ""]
    tagged = [*range(first), *after]
    names, previous = [header[at] for at in tagged], [""] * len(tagged)
    shared, said, sections, opened = settings(others), titles(others), list[Tag](), list[Tag]()
    for position, (number, row) in enumerate(rows):
        if is_comment(row, len(header)):
            continue
        cells = row + [""] * (len(header) + 1 - len(row))
        labels, values = [cells[at] for at in tagged], [cells[at] for at in dates]
        filled, text = any(map(is_value, values)), [each for each in labels if each != ""]
        if not filled and len(text) == 1 and set(values) == {""}:
            opened.append(("", text[0]))
        if position == 0 and not filled and set(values) <= {"", "i"} and not grid.separator:
            names = [new or old for new, old in zip(labels, names, strict=True)]
            continue
        # A merged cell has its text in its first row only.
        blank = next((at for at, cell in enumerate(labels[:first]) if cell != ""), 0)
        previous = labels = previous[:blank] + labels[blank:]
        if not filled or not any(labels):
            continue
        # Rows with a label alone head those below, in place of as many of the innermost headings.
        sections, opened = [*sections[: max(len(sections) - len(opened), 0)], *opened], []
        slipped = bool(grid.separator) and (len(row) <= max(dates) or any(row[len(header) :]))
        undated = next((cells[at] for at in spare if is_value(cells[at])), "")
        for headings, columns in groups.items():
            when = [dates[at] for at in columns]
            flags = [cells[at + 1] for at in columns] if flags_beside else []
            if estimates is not None and is_number(last := label(cells[estimates])) and last != "0":
                flags = ["f" if label(date)[:4] > last else "" for date in when]
            yield RawSeries(
                *identity(_tags(names, labels), [*headings, *shared], country, sections),
                grid,
                [number] * len(when),
                when,
                [cells[at] for at in columns],
                flags,
                partial(_require_in_step, grid, number, row if slipped else [], undated),
                titles=said,
                date_line=line,
            )


def _tags(names: list[Any], labels: list[Any]) -> Iterator[Tag]:
    """Eurostat joins the dimensions in one column, headed as in `unit,na_item,geo\\time`."""
    for title, cell in zip(names, labels, strict=True):
        parts = str(title).partition("\\")[0].split(",")
        if "\\" in str(title) and len(parts) == len(codes := label(cell).split(",")):
            yield from zip(parts, codes, strict=True)
        elif isinstance(cell, str) or title != "":
            yield title, cell


def _require_in_step(grid: Grid, number: int, slipped: list[Any], undated: Any, _: int) -> None:
    if undated != "":
        raise Unreadable(
            f"{grid.place(number)} has {quoted(undated)} in a column that has no date",
            "Give each column its own date, such as 2008Q1.",
        )
    if slipped:
        raise Unreadable(
            f"{grid.place(number)}, {quoted(str(grid.separator).join(slipped))}, does not have "
            "one cell for each date",
            f"Mark each missing value with an empty cell, and put a value that holds "
            f"{grid.separator!r} in double quotes.",
        )
