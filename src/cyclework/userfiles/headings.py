"""What the rows above a table say of it: settings, titles, and headings over several columns."""

import itertools
from collections.abc import Iterable
from typing import Any

from cyclework.userfiles.series import Tag, Words, is_value
from cyclework.userfiles.tables import label


def carried(cells: Iterable[Any]) -> list[Any]:
    """Blanks filled from the cell before, since a merged cell has its text in its first only."""
    return list(itertools.accumulate(cells, lambda last, cell: last if cell == "" else cell))


def settings(above: list[list[Any]]) -> list[Tag]:
    """Rows such as "Unit of measure | Million euro", which hold for the table under them."""
    split = (
        cells if len(cells) == 2 else label(cells[0]).split(": ", 1) for cells in _short(above)
    )
    pairs = [(cells[0], cells[1]) for cells in split if len(cells) == 2]
    return [(name, cell) for name, cell in pairs if len(label(name)) > 3]  # no legend


def titles(above: list[list[Any]]) -> Words:
    return tuple(label(cell) for cells in _short(above) for cell in cells)


def _short(above: list[list[Any]]) -> list[list[Any]]:
    """The filled cells of the rows that have one or two, below any table that came before."""
    rows = ([cell for cell in cells if cell != ""] for cells in reversed(above))
    near = itertools.takewhile(lambda cells: len(cells) < 3 or not is_value(cells[-1]), rows)
    return [cells for cells in near if 0 < len(cells) < 3][::-1]
