"""The tables that two builds print differently, with the cells that differ marked."""

import re
from typing import NamedTuple

from cyclework.compare.results import Results
from cyclework.exhibits.pages import ShownTable

_BORDER = re.compile(r"(?<!\\)\|")


class ChangedTable(NamedTuple):
    name: str
    before: ShownTable
    after: ShownTable


def changed_tables(before: Results, after: Results) -> list[ChangedTable]:
    found = []
    for name in sorted({*before.tables} & {*after.tables}):
        texts = [side.files[f"{name}.md"].decode(errors="replace") for side in (before, after)]
        old, new = map(_rows, texts)
        if old != new:
            marked = _marked(texts[0], old, new), _marked(texts[1], new, old)
            found.append(ChangedTable(name, *map(ShownTable.of, marked)))
    return found


def _rows(markdown: str) -> list[list[str]]:
    """The heading and the body, without the line between them, whose dashes follow the widths."""
    lines = [line for line in markdown.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in _BORDER.split(x)[1:-1]] for x in lines[:1] + lines[2:]]


def _marked(markdown: str, rows: list[list[str]], others: list[list[str]]) -> str:
    """Rows are paired by place if both tables have as many, and else by their first cell."""
    if len(rows) != len(others):
        by_label = {other[0]: other for other in others}
        others = [row if row in others else by_label.get(row[0], []) for row in rows]
    lines = markdown.splitlines()
    places = [at for at, line in enumerate(lines) if line.startswith("|")]
    for place, row, other in zip(places[:1] + places[2:], rows, others, strict=True):
        cells = (f"**{x}**" if x and [x] != other[at : at + 1] else x for at, x in enumerate(row))
        lines[place] = f"| {' | '.join(cells)} |"
    return "\n".join(lines)
