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
        label(cells[0]).split(": ", 1) if len(cells) == 1 else cells for cells in _texts(above)
    )
    pairs = [(cells[0], cells[1]) for cells in split if len(cells) == 2]
    return [(name, cell) for name, cell in pairs if len(label(name)) > 3]  # no legend


def titles(above: list[list[Any]]) -> Words:
    return tuple(label(cell) for cells in _texts(above) if len(cells) < 4 for cell in cells)


def _texts(above: list[list[Any]]) -> list[list[Any]]:
    """The distinct cells of each row, below any table that came before."""
    rows = (list(dict.fromkeys(cell for cell in cells if cell != "")) for cells in reversed(above))
    near = itertools.takewhile(lambda cells: len(cells) < 3 or not is_value(cells[-1]), rows)
    return [cells for cells in near if cells][::-1]
