"""Cells as numbers. One decimal mark holds for a whole table, and the table must show which."""

import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from cyclework.userfiles.options import Unreadable, quoted

# Says where a cell is, given its column's name and its position in the column.
Locate = Callable[[str, int], str]

_MISSING = re.compile(
    r"\.*|…|--|\*\*\*|[-–—:/x]|#?n[./]?a\.?|#nv|nan|<na>|null|none|no data"
    r"|\((na|d|s)\)|\[x\]|\.[a-z]",
    re.IGNORECASE,
)
# Eurostat's letters after a space, or any in brackets. "5 m" and "5 bn" are sizes, not flags.
_FLAGGED = re.compile(
    r"(.*[\d:])(?:\s{1,3}(?!bn)([bcdefinprsuz]{1,4}|@[A-Z])|\s?[(\[]([BEFPRbefpr]{1,3})[)\]])"
)
_PLAIN = str.maketrans(
    "−–’\xa0\u202f\u2009０１２３４５６７８９．，－", "--'   0123456789.,-", "$€£¥\u200b\u200e\u200f"
)
_WRAPPED = re.compile(r"""^="(.*)"$|^'(.*)$""")  # how spreadsheets force a cell to be text
_NEGATIVE = re.compile(r"\((.*)\)|(.*\d)-")
_SMALL_INTEGER = re.compile(r"[-+]?\d{1,3}")


def _pattern(mark: str, groups: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{groups}])(\d{{3}}(?P=by))*\d{{3}}"
    lakhs = r"|[1-9]\d?(,\d\d)+,\d{3}" if "," in groups else ""
    return re.compile(
        rf"[-+]?((\d+|{grouped}{lakhs})([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?", re.ASCII
    )


_PATTERNS = {"point": _pattern(".", ", '"), "comma": _pattern(",", ". '")}
_TO_PYTHON = {"point": str.maketrans("", "", ", '"), "comma": str.maketrans(",", ".", ". '")}


def unwrapped(text: str) -> str:
    return _WRAPPED.sub(r"\1\2", text) if text.startswith(("=", "'")) else text


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)
    return any(_read(_plain(cell), mark) is not None for mark in _PATTERNS)


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def unflagged(cell: Any) -> tuple[Any, str]:
    """A value and its flag, as in "104.2 p"."""
    found = isinstance(cell, str) and not cell[-1:].isdigit() and _FLAGGED.fullmatch(cell)
    return (found[1], (found[2] or found[3]).lower()) if found else (cell, "")


def read_numbers(
    columns: Mapping[str, list[Any]], decimal: str | None, separator: str | None, locate: Locate
) -> dict[str, np.ndarray]:
    """Floats, with NaN for a blank or a mark of a missing value."""
    cells = {
        name: [_plain(cell) if isinstance(cell, str) else cell for cell in column]
        for name, column in columns.items()
    }
    mark, reason = (decimal, "as was asked") if decimal else _decimal_mark(cells, separator, locate)

    def number(name: str, position: int, cell: Any) -> float:
        if isinstance(cell, str):
            value = _read(cell, mark)
            if value is None and is_missing(cell):
                return math.nan
        else:
            value = float(cell) if is_number(cell) else None
        if value is not None and math.isfinite(value):
            return value
        found = f"{locate(name, position)} holds {quoted(columns[name][position])}"
        if value is None and is_number(cell):
            raise Unreadable(
                f"{found}, but the decimal mark is a {mark}, {reason}",
                "Write all numbers in one way.",
            )
        raise Unreadable(
            f"{found}, which is not a number", "Write a plain number, or leave the cell empty."
        )

    return {
        name: np.array([number(name, *each) for each in enumerate(column)], dtype=float)
        for name, column in cells.items()
    }


def _decimal_mark(
    columns: Mapping[str, list[Any]], separator: str | None, locate: Locate
) -> tuple[str, str]:
    """The mark, and how it is known. The first number that reads in one way only settles it."""
    doubt, small_integers = None, False
    for name, column in columns.items():
        for position, cell in enumerate(column):
            if not isinstance(cell, str):
                continue
            if "." not in cell and "," not in cell:
                small_integers = small_integers or bool(_SMALL_INTEGER.fullmatch(cell))
                continue
            fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(fits) == 1:
                return fits[0], f"as in {quoted(cell)} at {locate(name, position)}"
            if fits and (doubt is None or ("," in cell and "," not in doubt[0])):
                doubt = cell, locate(name, position)
    if doubt is None:
        return "point", "by default"
    cell, place = doubt
    # Between commas, a point is the decimal mark. Between tabs it is unless the table also has
    # numbers such as 987, beside which 1.234 could be the next thousand.
    if "." in cell and (separator == "," or (separator == "\t" and not small_integers)):
        return "point", "by default"
    raise Unreadable(
        f"{place} holds {quoted(cell)}, which could be {_read(cell, 'point'):g} or "
        f"{_read(cell, 'comma'):g}, and no other number shows which",
        "Set the option `decimal` to point or comma.",
    )


def _plain(cell: str) -> str:
    if cell.isascii() and cell.replace(".", "").isdigit():
        return cell
    text = unwrapped(cell).translate(_PLAIN).strip()
    negative = _NEGATIVE.fullmatch(text)
    if negative and any(map(str.isdigit, text)):
        return "-" + (negative[1] or negative[2]).strip()
    return text


def _read(text: str, mark: str) -> float | None:
    return float(text.translate(_TO_PYTHON[mark])) if _PATTERNS[mark].fullmatch(text) else None
