"""Users' own tables, in CSV, TSV, Excel, Parquet or Stata, as people really save them.

What a file leaves ambiguous is refused, with the line, the value and the option that settles it.
"""

import logging
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.errors import DataError, SourceError
from cyclework.userfiles.dates import read_dates
from cyclework.userfiles.grids import frame_grid, grids
from cyclework.userfiles.layout import (
    FoundTable,
    Wanted,
    find_table,
    header_key,
    label,
    with_year,
)
from cyclework.userfiles.limits import MAX_MEGABYTES
from cyclework.userfiles.numbers import read_numbers
from cyclework.userfiles.options import FileOptions, Unreadable, quoted

logger = logging.getLogger(__name__)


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
            return _table(find_table([frame_grid(source)], wanted), wanted, options)
        return _table(find_table(grids(source, options, max_megabytes), wanted), wanted, options)
    except Unreadable as fault:
        if isinstance(source, pd.DataFrame):
            raise DataError(f"Cannot use the table: {fault.cause}. {fault.remedy}") from None
        raise SourceError(f"Cannot read {source}: {fault.cause}. {fault.remedy}") from None


def _table(layout: FoundTable, wanted: Wanted, options: FileOptions) -> pd.DataFrame:
    grid, lines = layout.grid, [number for number, _ in layout.records]
    keys, used = [header_key(cell) for cell in layout.header], set(layout.positions.values())

    def cells_at(position: int) -> list[Any]:
        return [cells[position] for _, cells in layout.records]

    def cells_of(names: Sequence[str]) -> dict[str, list[Any]]:
        return {n: cells_at(layout.positions[n]) for n in names if n in layout.positions}

    def locate(name: str, position: int) -> str:
        return f"{grid.place(lines[position])}, column '{name}',"

    columns: dict[str, Any] = {}
    for name, cells in cells_of(wanted.dates).items():
        if keys[layout.positions[name]] == "quarter" and "year" in keys:
            cells = list(map(with_year, cells, cells_at(keys.index("year"))))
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
    table.attrs["unused"] = [
        str(cell) for position, cell in enumerate(layout.header) if position not in used and cell
    ]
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
