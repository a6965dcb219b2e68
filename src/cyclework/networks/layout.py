"""Where a sheet holds its input-output table, and what each row and column of it is.

An industry is a label that heads both a row and a column. All other lines are known by their words.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from cyclework.userfiles.grids import Grid
from cyclework.userfiles.numbers import is_missing, is_number, read_numbers
from cyclework.userfiles.options import Unreadable, quoted
from cyclework.userfiles.tables import HEADER_WITHIN, label
from cyclework.userfiles.workbooks import Row

# A line is of the first kind that fits its code or, failing that, its name.
_KINDS = {
    "value_added": r"(total |gross )*value ?added\b.*|valu|g?va|(brutto)?wertsch.pfung"
    r"|valeur ajout.e.*|valor (a.adido|agregado).*",
    "output": r"(total |gross )*(industry |commodity )?(output|production)( at basic prices)?"
    r"|go|x",
    "final_demand": r"(total )?final (demand|uses?)( gdp)?",
    "imports": r"(total |less |use of |noncomparable |intermediate )?import.*|impo?( .*)?|einfuhr.*"
    r"|txs imp fnl|rest of (the )?world|scrap used .*|international transport margins",
    "total": r"(grand |sub ?)?(totals?|sum|summe)\b.*|.* total|ttl int fnl|p3 s1"
    r"|intermediate (consumption|demand|inputs?|uses?)",
    "product_taxes": r".*taxes.* on products.*|product taxes.*|txs int fnl",
    "taxes": r".*\btax(es)?\b.*",
}
# These are no industries, even where they head both a row and a column. "Total logistics" may be.
_ACCOUNTS = re.compile(
    r"((grand |sub ?)?totals?|sum|(gross )?(value added|output)|imports?)( (at .*|gross|final|of"
    r"|intermediate|industry|commodity|value added|output|demand|supply|production|consumption"
    r"|domestic|industries|economy|(import|input|use|sale|purchase|cost|product)s?))*"
)
# The OECD's TTL_01 and D01 are one industry, as are 01 and the 1 that a spreadsheet makes of it.
_PREFIX = re.compile(r"^(?:(?:ttl|dom|cpa) (?!int fnl)|d(?=\d\d))?(?:0+(?=\d))?")
_CODE_AND_NAME = re.compile(r"((?:TTL|DOM|IMP|TXS)_\w+|D\d\w*|VALU|OUTPUT|IMPO): (.*)")
_LABEL_COLUMNS = 6
_NO_SQUARE = (
    "it has no square of flows, in which two or more industries head both rows and columns",
    "Give a symmetric input-output table, with each industry spelled in one way.",
)


class NoTable(Unreadable):
    """This sheet, or this way to split the text, shows no square of industries."""


class Layout(NamedTuple):
    """`rows` and `columns` hold each line's `code`, `name` and `kind`, industries first."""

    values: np.ndarray
    rows: pd.DataFrame
    columns: pd.DataFrame
    year: int | None  # as the sheet itself states it
    blanks: int  # among the flows


def years_in(text: str) -> list[int]:
    return [int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text)]


def find_table(grid: Grid, year: int | None, decimal: str | None) -> Layout:
    rows = _labels_first(list(grid.rows))
    top, side = _corner(rows)
    header, body = rows[top][1], rows[top + 1 :]
    width = max(len(cells) for _, cells in rows[top:])
    body = [(number, [*cells, *[""] * (width - len(cells))]) for number, cells in body]
    sellers = {_key(cells[side]) for _, cells in body} - {""}
    active = {_key(cells[side]) for _, cells in body if any(map(is_number, cells[side + 1 :]))}
    if side == 0 and len(header) < width and _key(header[0]) in sellers:
        header = ["", *header]  # R writes no heading over the labels
    header = [*header, *[""] * (width - len(header))]
    keys = [_key(cell) for cell in header]
    first = next((at for at in range(side + 1, width) if keys[at] in active & sellers), width)
    below = [""] * width
    if _key(body[0][1][side]) not in filter(None, keys[first:]) and any(
        map(_is_text, body[0][1][first:])
    ):
        below = body.pop(0)[1]  # the columns' names, under their codes
    stated = years_in(" ".join(label(cell) for _, cells in rows[:top] for cell in cells))
    if "year" in keys[:first]:
        body, stated = _of_year(body, keys.index("year"), year)
    body = [
        (number, cells)
        for number, cells in body
        if any(map(is_number, cells[first:])) or _key(cells[side]) in filter(None, keys[first:])
    ]
    if not body:
        raise NoTable("its industries have no numbers", "Give a table of values.")
    down = _lines([_row_labels(cells[:first], keys, side) for _, cells in body])
    across = _lines([[header[at], below[at]] for at in range(width)])
    numeric = np.array([any(is_number(cells[at]) for _, cells in body) for at in range(width)])
    is_placed = (across.index >= first) | (across["kind"] != "other")
    across = across[(is_placed & numeric) | ((across.index >= first) & across["key"].isin(sellers))]

    def locate(heading: str, at: int) -> str:
        return f"{grid.whole_place(body[at][0])}, column {quoted(header[int(heading)])}"

    cells = {str(column): [row[column] for _, row in body] for column in across.index}
    values = np.column_stack(list(read_numbers(cells, decimal, grid.separator, locate).values()))
    down.loc[_sums(np.nan_to_num(values), down, set(across["key"])), ["kind", "key"]] = "total", ""
    down, ordered = _industries_first(down, across)
    values, across = values[down.index][:, across.index.get_indexer(ordered.index)], ordered
    count = (down["kind"] == "industry").sum()
    blank = np.isnan(values[:count, :count])
    # Balance would not show a lost own use, which is in both an industry's row and its column.
    is_odd = (values[:count, :count] == 0).any() and not blank.diagonal().all()
    for row, column in np.argwhere(blank):
        cell = cells[heading := str(across.index[column])][at := down.index[row]]
        if re.search(r"\w", cell) or (row == column and is_odd and not cell):
            raise Unreadable(f"{locate(heading, at)} has no number", "Write 0 if there is no flow.")
    return Layout(np.nan_to_num(values), down, across, next(iter(stated), None), int(blank.sum()))


def _labels_first(rows: list[Row]) -> list[Row]:
    """A table that was saved from a database may have its one column of text anywhere."""
    texts = [[at for at, cell in enumerate(cells) if _is_text(cell)] for _, cells in rows[1:20]]
    if not texts or len(texts[0]) != 1 or texts.count(texts[0]) < len(texts) or texts[0][0] < 2:
        return rows
    (at,) = texts[0]
    return [(n, [*cells[at : at + 1], *cells[:at], *cells[at + 1 :]]) for n, cells in rows]


def _corner(rows: list[Row]) -> tuple[int, int]:
    """The row and the column that share the most labels."""
    last_row_of = [
        {_key(cells[side]): at for at, (_, cells) in enumerate(rows) if side < len(cells)}
        for side in range(_LABEL_COLUMNS)
    ]
    most, corner, industries = 1, None, set[str]()
    for top, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        keys = [_key(cell) for cell in cells]
        if corner and industries.intersection(keys[corner[1] :][:1]):
            break  # the flows begin, and their numbers may recur as if they were codes
        for side, last in enumerate(last_row_of):
            shared = {key for key in keys[side:] if key and last.get(key, 0) > top}
            if len(shared) > 1.2 * most:  # codes come before names, which may share a total more
                most, corner = len(shared), (top, side)
                industries = shared.intersection(keys[side + 1 :])
    if corner is None:
        raise NoTable(*_NO_SQUARE)
    return corner


def _of_year(body: list[Row], column: int, year: int | None) -> tuple[list[Row], list[int]]:
    found = [years_in(label(cells[column])) for _, cells in body]
    years = sorted({each for own in found for each in own})
    chosen = [year] if year in years else years[-1:]
    if year is not None and years and year not in years:
        raise Unreadable(f"it has no table for {year}", f"Choose from {years[0]} to {years[-1]}.")
    return [row for row, own in zip(body, found, strict=True) if own == chosen], chosen


def _row_labels(cells: list[Any], keys: list[str], side: int) -> list[Any]:
    if "origin" in keys[: len(cells)] and _key(cells[keys.index("origin")]) == "imports":
        return ["imports"]  # WIOD repeats the industries for imported inputs
    return [cells[side], *(cell for cell in cells[side + 1 :] + cells[:side] if _is_text(cell))]


def _lines(labels: Sequence[Sequence[Any]]) -> pd.DataFrame:
    lines = []
    for code, *names in (map(label, each) for each in labels):
        if both := _CODE_AND_NAME.fullmatch(code):
            code, *names = both.groups()
        name = next(filter(None, names), code)
        words = [_words(code), _words(name)]
        kinds = (kind for word in words for kind, x in _KINDS.items() if re.fullmatch(x, word))
        is_account = any(map(_ACCOUNTS.fullmatch, words))
        lines.append([code or name, name, next(kinds, "other"), "" if is_account else _key(code)])
    return pd.DataFrame(lines, columns=["code", "name", "kind", "key"])


def _sums(values: np.ndarray, down: pd.DataFrame, buyers: set[str]) -> np.ndarray:
    """Rows that would pass for industries, but sum all others or, if named as totals, some."""
    is_shared, is_total = down["key"].isin(buyers - {""}).to_numpy(), down["kind"] == "total"
    sums, parts = values.sum(axis=0) - values, values[~is_total]
    for at in np.flatnonzero(is_shared & is_total & (len(parts) > 0)):
        sums[at] = (nnls(parts.T, values[at])[0] > 0.5) @ parts
    return is_shared & (np.abs(sums - values).sum(axis=1) < 0.01 * np.abs(values).sum(axis=1))


def _industries_first(
    down: pd.DataFrame, across: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both in the order of the columns. Each line keeps its position as its label."""
    known = set(down["key"]) - {""}
    shared = {key: at for at, key in enumerate(across["key"]) if key in known}
    if len(shared) < 2:
        raise NoTable(*_NO_SQUARE)
    ordered = []
    for lines, what in ((down, "row"), (across, "column")):
        place = lines["key"].map(shared)
        if len(again := lines["code"][place.notna() & place.duplicated()]):
            raise Unreadable(
                f"it has more than one {what} for {quoted(again.iloc[0])}",
                "Keep one table, with one row and one column for each industry.",
            )
        lines = lines.assign(kind=lines["kind"].mask(place.notna(), "industry"))
        ordered.append(lines.loc[place.sort_values(kind="stable").index])
    return ordered[0], ordered[1]


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not (is_number(cell) or is_missing(cell))


def _words(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text.casefold()).strip()


def _key(cell: Any) -> str:
    both = _CODE_AND_NAME.fullmatch(text := label(cell))
    return _PREFIX.sub("", _words(both[1] if both else text))
