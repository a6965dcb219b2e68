"""Dates that are given in pieces, a year in one cell and its quarter or month in another.

A *line* is a row or a column, since pieces are joined in the same way along either.
"""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from cyclework.userfiles.calendar_words import QUARTER_WORD, part_of_year
from cyclework.userfiles.dates import date_text, stated_frequency, whole_text, year_and_month
from cyclework.userfiles.numbers import is_number
from cyclework.userfiles.workbooks import Row

Line = Sequence[Any]

_FEWEST = 3  # pieces in a line
_NEAR = 3  # rows between a header's quarters and their years
_LOOK = 30  # cells that show what a line holds
_NUMBERS = frozenset(range(1, 13))
_BARE = re.compile(r"\d\d?(st|nd|rd|th|\.?[o°])?|[iv]+")
_QUARTERS = re.compile(rf"\b({QUARTER_WORD}|[qt]|quartale|quarters|p[eé]r[ií]od\w*|time|date)\b")
_MONTHS = re.compile(r"\b(months?|monate?|mois|m[eê]s|mese|maand|månad)\b")


def joined(years: Line, pieces: Line, unit: str = "quarter") -> list[Any]:
    """Whole dates. A year holds until the next, while its quarters follow each other.

    `years` may be `pieces` itself. A bare number counts the `unit`. What makes no date is left as
    it stands, to be refused if it is read.
    """
    step, own = -1 if _years_follow(years, pieces) else 1, years is pieces
    years, pieces = years[::step], pieces[::step]
    parts = [_part(piece, unit) for piece in pieces]
    others = Counter(piece for piece, part in zip(pieces, parts, strict=True) if not part)
    complete = len(set(filter(None, parts))) >= 4
    dates: list[Any] = []
    year = last = None
    for stated, piece, part in zip(years, pieces, parts, strict=True):
        if _year(piece):
            year, last = year_and_month(piece)
        elif stated != "" and not own:
            year, last = year_and_month(stated)
        if part and year and abs(part[0] - (last or part[0])) <= 3:
            last = part[0]
            dates.append(f"{year}{part[1]}")
        elif piece == "" or _year(piece):
            dates.append(piece or stated)
        elif not part and year and complete and others[piece] > 1:
            dates.append(str(year))  # such as "Total" or "Half-year", to be set aside with years
        elif stated in ("", piece):
            dates.append(piece)
        else:  # a slip in a date, or else a note
            dates.append(f"{year} {piece}" if year else stated)
    return dates[::step]


def _years_follow(years: Line, pieces: Line) -> bool:
    """Whether the last piece has a year beside or after it, and the first has none."""
    places = _places(pieces) or [0]
    before, after = years[: places[0] + 1][-2:], years[places[-1] :][:2]
    return any(map(_year, after)) and not any(map(_year, before))


def _places(line: Line) -> list[int]:
    return [at for at, cell in enumerate(line) if _is_piece(cell)]


@lru_cache(maxsize=8192)
def _part(cell: Any, unit: str) -> tuple[int, str] | None:
    """Its first month, and how it is written after a year."""
    text = whole_text(cell)
    if text.isdigit() and len(text) < 3:
        text = f"q{text}" if unit == "quarter" else f"m{text:0>2}"
    parts = part_of_year(text) or {}
    if "quarter" in parts:
        return 3 * int(parts["quarter"]) - 2, f"Q{int(parts['quarter'])}"
    return (int(parts["month"]), f"M{parts['month']}") if "month" in parts else None


def _unit(line: Line) -> str | None:
    """What a line of pieces counts; None if it is no such line.

    Bare numerals could number anything, so their heading must not say that they do.
    """
    filled = [cell for cell in line if cell != ""]
    first = min(_places(filled), default=len(filled))
    counts = Counter(filled[first:])
    above = [cell for cell in filled[:first] if not (cell in counts or _year(cell))]
    heading = " ".join(map(date_text, above[-_NEAR:]))
    unit = "month" if _MONTHS.search(heading) and not _QUARTERS.search(heading) else "quarter"
    pieces = {cell for cell in counts if _part(cell, unit)}
    if pieces and _is_headed(line):
        return unit
    if len(pieces) < _FEWEST or 2 * sum(counts[cell] for cell in pieces) < counts.total():
        return None
    if not all(_BARE.fullmatch(whole_text(cell)) for cell in pieces):
        return unit
    strays = sum(counts[cell] for cell in counts.keys() - pieces if _is_amount(cell))
    headed = not heading or unit == "month" or _QUARTERS.search(heading)
    return unit if headed and _LOOK * strays <= counts.total() else None


def _is_headed(line: Line) -> bool:
    """With the word that leaves no doubt, however short the table."""
    return any(isinstance(cell, str) and cell.lower() == "quarter" for cell in line[:_LOOK])


def _is_piece(cell: Any) -> bool:
    return _part(cell, "month") is not None if isinstance(cell, str) else cell in _NUMBERS


def _is_amount(cell: Any) -> bool:
    return is_number(cell) and not _year(cell)


def _year(cell: Any) -> int | None:
    return year_and_month(cell)[0]


def _holds_years(line: Line, pieces: Line) -> bool:
    """Whether it has years and no amounts, and so few years that the pieces divide them."""
    cells = set(line)
    years = {cell for cell in cells if stated_frequency(cell) == "Y"}
    divided = {year for year, piece in zip(line, pieces, strict=True) if _is_piece(piece)} & years
    spread = {_year(cell) or 0 for cell in years}
    return (
        bool(years)
        and (_is_headed(pieces) or 3 * len(divided) <= 2 * sum(map(_is_piece, pieces)))
        and 2 * len(spread) > max(spread) - min(spread)
        and 2 * sum(map(_is_amount, cells)) < len(years)
    )


def _has_own_years(line: Line) -> bool:
    """Years alone both before the pieces and after them could be headings or totals."""
    places = _places(line)
    ends = [*line[: places[0]][-1:], *line[places[-1] + 1 :][:1]]
    return any(map(_year, ends)) and list(map(stated_frequency, ends)) != ["Y", "Y"]


def _may_be_pieces(sample: Line) -> bool:
    filled = [cell for cell in sample if cell != ""]
    return _is_headed(filled) or 3 * sum(map(_is_piece, filled)) >= max(len(filled), 3 * _FEWEST)


def _is_setting(cells: Line) -> bool:
    return len(cells) - cells.count("") == 2 and not any(map(_is_piece, cells))


def joined_down(rows: list[Row]) -> tuple[list[Row], int] | None:
    """The rows with whole dates in one column and their pieces gone, and which column that is."""

    def column(at: int, among: list[Row] = rows) -> list[Any]:
        return [cells[at] if at < len(cells) else "" for _, cells in among]

    sample = rows[:: 1 + len(rows) // (4 * _LOOK)]
    width = min(max((len(cells) for _, cells in sample), default=0), _LOOK)
    likely = [at for at in range(width) if _may_be_pieces(column(at, sample))]
    table = [row for row in rows if len(row[1]) - row[1].count("") > 1] if likely else []
    table = list(itertools.dropwhile(lambda row: _is_setting(row[1]), table))
    units = {at: unit for at in likely if (unit := _unit(column(at, table)))}
    for at, unit in sorted(units.items(), key=lambda each: each[1] == "quarter"):
        pieces = column(at)
        nearest = sorted(set(range(width)) - set(units), key=lambda other: abs(other - at))
        own = [at] if _has_own_years(pieces) else []
        year = next((c for c in own or nearest if own or _holds_years(column(c), pieces)), None)
        if year is None:
            continue
        dates = joined(pieces if own else column(year), pieces, unit)
        parts = [_part(cell, unit) for cell in pieces]
        # A code and a label may both give the quarter.
        spent = [c for c in units if [_part(cell, units[c]) for cell in column(c)] == parts]
        start = next(row for row, date in enumerate(dates) if _year(date) or parts[row])
        whole = []
        for row, (number, cells) in enumerate(rows):
            new = ["" if c in spent and c != year else cell for c, cell in enumerate(cells)]
            if row >= start and dates[row] != "":
                new += [""] * (year + 1 - len(new))
                new[year] = dates[row]
            if any(cell != "" for cell in new):
                whole.append((number, new))
        return whole, year
    return None


def joined_across(rows: list[Row], within: int) -> list[Row]:
    """The rows, with each header of years and quarters as one. The first is `within` the top."""
    whole, spent = list(rows), set[int]()
    for at, (number, pieces) in enumerate(rows):
        if at >= within and not spent:
            break
        if not (_may_be_pieces(pieces[-_LOOK:]) and (unit := _unit(pieces))):
            continue
        for other, years in _lines_of_years(rows, at):
            first = next(c for c, cell in enumerate(pieces) if _is_piece(cell) or _year(years[c]))
            labels = [own or above for own, above in zip(pieces[:first], years, strict=False)]
            whole[at] = number, labels + joined(years, pieces, unit)[first:]
            spent.add(other if other != at else -1)
            break
    return [row for at, row in enumerate(whole) if at not in spent]


def _lines_of_years(rows: list[Row], at: int) -> Iterator[tuple[int, Line]]:
    """The rows that may give this one's years: itself, those just above it, or the next."""
    pieces = rows[at][1]
    if _has_own_years(pieces):
        yield at, pieces
    for other in (*range(at - 1, max(at - _NEAR, 0) - 1, -1), *range(at + 1, len(rows))[:1]):
        years = (rows[other][1] + [""] * len(pieces))[: len(pieces)]
        if any(map(_year, years[_places(pieces)[0] :])) and _holds_years(years, pieces):
            yield other, years
