"""Users' own tables: their header and records, found among titles and notes, and read by column.

What a file leaves ambiguous is refused, with the line, the value and the option that settles it.
"""

import itertools
import logging
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.errors import DataError, SourceError
from cyclework.userfiles.dates import is_date, read_dates
from cyclework.userfiles.grids import Grid, frame_grid, grids
from cyclework.userfiles.numbers import is_number, read_numbers, unflagged, unwrapped
from cyclework.userfiles.options import MAX_MEGABYTES, FileOptions, Unreadable, quoted, require_few
from cyclework.userfiles.pieces import joined
from cyclework.userfiles.workbooks import Row

HEADER_WITHIN = 200  # rows that are not blank

# A blank is the header that pandas and R give to an index.
DATE_HEADERS = ("date", "observation_date", "time_period", "period", "quarter", "year", "time", "")
_NOTE = re.compile(r"[*†©`]|(sources?|notes?|quellen?|fuentes?|fonte|notas?) ?(:|$)", re.IGNORECASE)
TOTAL = re.compile(r"(grand )?totals?:?|sum|mean|average", re.IGNORECASE)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Wanted:
    """The columns to read, by kind. `headers` gives the file's header where it is not the name."""

    text: Sequence[str]
    numbers: Sequence[str]
    dates: Sequence[str]
    optional: Sequence[str]
    groups: Sequence[str]
    headers: Mapping[str, str]

    @property
    def names(self) -> list[str]:
        return [*self.dates, *self.text, *self.numbers]

    def positions(self, cells: list[Any]) -> dict[str, int]:
        """Where this row, taken as the header, has each column."""
        keys, found = [header_key(cell) for cell in cells], {}
        for name in self.names:
            choices = [header_key(self.headers.get(name, name))]
            if name in self.dates and name not in self.headers:
                choices += [key for key in DATE_HEADERS if key or keys[0] == ""]
            if (key := next((each for each in choices if each in keys), None)) is not None:
                found[name] = keys.index(key)
        return found

    def missing(self, cells: list[Any]) -> list[str]:
        found = self.positions(cells)
        needed = [name for name in self.names if name not in self.optional or name in self.headers]
        return [name for name in needed if name not in found]


def header_key(cell: Any) -> str:
    text = unicodedata.normalize("NFKC", str(cell)).replace("\u200b", "").casefold()
    return re.sub(r"[\s_.-]+", "_", text.strip("#*:'\" \t\n"))


def label(cell: Any) -> str:
    """A cell as text. A code that a spreadsheet made the number 211.0 is "211"."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = unwrapped(cell) if isinstance(cell, str) and cell.startswith("=") else str(cell)
    return " ".join(unicodedata.normalize("NFC", text).replace("\u200b", "").split())


def _find_header(grids: list[Grid], wanted: Wanted) -> tuple[Grid, list[Any]]:
    """The first row that names all the columns that are needed, and its grid."""
    found, seen, faults = [], [], []
    for grid in grids:
        try:
            for _, cells in itertools.islice(grid.rows, HEADER_WITHIN):
                if not wanted.missing(cells):
                    found.append((grid, cells))
                    break
                seen.append(cells)
        except Unreadable as fault:  # perhaps only because this is the wrong separator
            faults.append(fault)
    if not found:
        raise faults[0] if faults else _no_header(seen, wanted)
    if len(found) > 1 and found[0][0].sheet is not None:
        sheets = ", ".join(quoted(grid.sheet) for grid, _ in found)
        raise Unreadable(f"the sheets {sheets} all hold such a table", "Set the option `sheet`.")
    grid, header = found[0]
    keys = [header_key(cell) for cell in header]
    for position in wanted.positions(header).values():
        if keys[position] and keys.count(keys[position]) > 1:
            raise Unreadable(
                f"its header has {quoted(header[position])} more than once", "Keep one of them."
            )
    return grid, header


def _no_header(rows: list[list[Any]], wanted: Wanted) -> Unreadable:
    if not rows:
        return Unreadable(
            "it is empty", f"It needs a header with {_listed(wanted.missing(['?']))}."
        )
    nearest = min(rows, key=lambda cells: (len(wanted.missing(cells)), -len(cells)))
    missing = [wanted.headers.get(name, name) for name in wanted.missing(nearest)]
    within = f" within the limit of {HEADER_WITHIN} rows" if len(rows) >= HEADER_WITHIN else ""
    return Unreadable(
        f"it needs a header with {_listed(missing)}{within}; the nearest row has "
        f"{_listed([cell for cell in nearest if cell != ''][:15])}",
        "Add the column, rename the one you have, or name it in the option `columns`.",
    )


def _listed(cells: Sequence[Any]) -> str:
    return ", ".join(map(quoted, cells))


def _records(grid: Grid, header: list[Any], at: dict[str, int], wanted: Wanted) -> list[Row]:
    """Notes are dropped above and below the records only: among them, they are a fault."""
    rows, short = padded(grid.rows, header)
    dates = [at[name] for name in wanted.dates if name in at]
    numbers = [at[name] for name in wanted.numbers if name in at]
    rows = without_notes(rows, dates, numbers)
    if not rows:
        raise Unreadable("it needs a header with rows of data under it", "Add the rows.")
    if grid.separator:
        require_aligned(grid, header, rows)
        if numbers:
            require_whole(grid, rows, short, max(at.values()))
    return rows


def padded(rows: Iterable[Row], header: list[Any]) -> tuple[list[Row], dict[int, int]]:
    """Rows at least as wide as the header, without comments; and the lengths of the short ones."""
    width = len(header)
    kept = [row for row in rows if row[1] != header and not is_comment(row[1], width)]
    short = {number: len(cells) for number, cells in kept if len(cells) < width}
    require_few(width * len(short))
    for _, cells in kept:
        cells.extend([""] * (width - len(cells)))
    return kept, short


def without_notes(rows: list[Row], dates: list[int], numbers: list[int]) -> list[Row]:
    """The rows less units, totals and notes at their ends, given which columns hold what."""
    codes_first = all(" " not in str(cells[0]) for _, cells in rows[: (len(rows) + 1) // 2])

    def is_note(cells: list[Any]) -> bool:
        if any(is_date(cells[position]) for position in dates):
            return False
        filled = [str(cell) for cell in cells if cell != ""]
        values = sum(is_number(unflagged(cells[position])[0]) for position in numbers)
        if numbers and TOTAL.fullmatch(filled[0]):
            return True
        if _NOTE.match(filled[0]) and values <= 1:  # as in "Source: BEA, 2020"
            return True
        if values > (len(numbers) > 2):
            return False
        prose = " " in filled[0] and (len(filled) == 1 or (codes_first and cells[0] != ""))
        units = bool(numbers) and not values and (bool(dates) or cells[0] == "")
        return units or prose

    while rows and is_note(rows[-1][1]):
        rows.pop()
    if numbers:
        rows = list(itertools.dropwhile(lambda row: is_note(row[1]), rows))
    return rows


def is_comment(cells: list[Any], width: int) -> bool:
    """ "# text" is one anywhere. A full row that starts with "#12" or "#N/A" is a record."""
    first = cells[0]
    if not (isinstance(first, str) and first.startswith("#")):
        return False
    return not re.match(r"#(\d|[A-Z/]+[!?]?$)", first) or len(cells) < width


def require_whole(grid: Grid, rows: list[Row], short: dict[int, int], last_read: int) -> None:
    """A row that lost a cell would take its last number from a column that is not read."""
    for number, cells in rows:
        length = short.get(number, 0)
        if length > last_read and any(is_number(row[length]) for _, row in rows[:100]):
            raise Unreadable(
                f"{grid.place(number)}, {quoted(str(grid.separator).join(cells[:length]))}, has "
                "fewer cells than the header",
                f"Mark each missing value with an empty cell, between two {grid.separator!r}.",
            )


def require_aligned(grid: Grid, header: list[Any], rows: list[Row]) -> None:
    """A separator inside an unquoted value moves the rest of its row one column on."""
    named = max(position for position, cell in enumerate(header) if cell) + 1
    usual = min(len(cells) for _, cells in rows)
    last_may_be_blank = any(not cells[named - 1] for _, cells in rows)
    for number, cells in rows:
        if any(cells[named:]) or (len(cells) > usual and last_may_be_blank and cells[named - 1]):
            row = quoted(str(grid.separator).join(cells))
            raise Unreadable(
                f"{grid.place(number)}, {row}, has more cells than the header",
                f"Put a value that holds {grid.separator!r} in double quotes, and name every "
                "column.",
            )


def read_table(
    source: Path | str | pd.DataFrame,
    *,
    text: Sequence[str] = (),
    numbers: Sequence[str] = (),
    dates: Sequence[str] = (),
    optional: Sequence[str] = (),
    groups: Sequence[str] = (),
    options: FileOptions | None = None,
    max_megabytes: float = MAX_MEGABYTES,
) -> pd.DataFrame:
    """The named columns of a file or frame, in its order of rows and indexed by its line numbers.

    `text` columns keep their leading zeros, and are "" where blank. `numbers` are floats, NaN
    where missing. `dates` are quarterly or annual periods. Those of them that are `optional` are
    left out if the file lacks them. `groups` are text columns that sort rows into groups, where
    "mining" beside "Mining" is a fault. `attrs["unused"]` lists the file's other headers.
    """
    options = options or FileOptions()
    wanted = Wanted(text, numbers, dates, optional, groups, options.columns)
    try:
        if unknown := [name for name in options.columns if name not in wanted.names]:
            raise Unreadable(
                f"the option `columns` names {quoted(unknown[0])}, which is not read",
                f"Choose from {', '.join(wanted.names)}.",
            )
        if isinstance(source, pd.DataFrame):
            return _table([frame_grid(source)], wanted, options)
        return _table(grids(source, options, max_megabytes), wanted, options)
    except Unreadable as fault:
        if isinstance(source, pd.DataFrame):
            raise DataError(f"Cannot use the table: {fault.cause}. {fault.remedy}") from None
        raise SourceError(f"Cannot read {source}: {fault.cause}. {fault.remedy}") from None


def _table(views: list[Grid], wanted: Wanted, options: FileOptions) -> pd.DataFrame:
    grid, header = _find_header(views, wanted)
    positions, keys = wanted.positions(header), [header_key(cell) for cell in header]
    records = _records(grid, header, positions, wanted)
    lines, used = [number for number, _ in records], set(positions.values())

    def cells_at(position: int) -> list[Any]:
        return [cells[position] for _, cells in records]

    def cells_of(names: Sequence[str]) -> dict[str, list[Any]]:
        return {n: cells_at(positions[n]) for n in names if n in positions}

    def locate(name: str, position: int) -> str:
        return f"{grid.place(lines[position])}, column '{name}',"

    columns: dict[str, Any] = {}
    for name, cells in cells_of(wanted.dates).items():
        if keys[positions[name]] == "quarter" and "year" in keys:
            cells = joined(cells_at(keys.index("year")), cells)
            used.add(keys.index("year"))
        columns[name] = read_dates(cells, options.date_order, partial(locate, name))
    for name, cells in cells_of(wanted.text).items():
        columns[name] = list(map(label, cells))
        if caution := grid.about_encoding(columns[name]):
            logger.warning("The file %s", caution)
        if name in wanted.groups:
            _require_one_spelling(columns[name], partial(locate, name))
    columns |= read_numbers(cells_of(wanted.numbers), options.decimal, grid.separator, locate)
    table = pd.DataFrame(columns).set_axis(pd.Index(lines, name="line"))
    table.attrs["unused"] = [str(cell) for at, cell in enumerate(header) if at not in used and cell]
    return table


def _require_one_spelling(labels: list[str], locate: Callable[[int], str]) -> None:
    spellings: dict[str, str] = {}
    for text in dict.fromkeys(labels):
        plain = re.sub(r"[.,;](?= |$)", "", unicodedata.normalize("NFKC", text).casefold())
        if (first := spellings.setdefault(plain, text)) != text:
            raise Unreadable(
                f"it has both {quoted(first)} and {quoted(text)}, which "
                f"{locate(labels.index(text))} holds",
                "Spell it in one way.",
            )
