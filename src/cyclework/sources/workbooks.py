"""Publishers' workbooks and CSV files: opened with clear errors, and searched by label."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.errors import SourceError
from cyclework.userfiles.dates import first_break
from cyclework.userfiles.grids import decode, read_bytes, split
from cyclework.userfiles.options import Unreadable
from cyclework.userfiles.workbooks import Book

Row = Sequence[Any]

REMEDY = "Delete the file and run again to fetch it, or check its entry in config/sources.yaml."

# Publishers' marks for a value that is unavailable, suppressed or not meaningful.
_MISSING = re.compile(r"\.*|n\.?a\.?|nd|\((na|d|nm)\)", re.IGNORECASE)
# A comma counts only between thousands, so that a decimal comma is never dropped.
_NUMBER = re.compile(r"[-+]?((\d+|\d{1,3}(,\d{3})+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_FOOTNOTE = re.compile(r"\\\d+(?:\s*,\s*\d+)*\\|/\d+/")


class Workbook:
    """An .xls or .xlsx file whose faults are reported as `SourceError`, with the file's name."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        with _reading(path):
            self._book = Book(read_bytes(path))
        self.sheet_names = [name.strip() for name in self._book.names]  # some end in a space

    def rows(self, sheet: str) -> list[list[Any]]:
        """Stored cell values from cell A1 on, in rows of equal length. An empty cell is ""."""
        names = self.sheet_names
        if sheet not in names:
            shown = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
            raise self.fault(f"it has no sheet '{sheet}' (its sheets are {shown})")
        with _reading(self.path):
            cells = self._book.sheet(self._book.names[names.index(sheet)])
        return cells.to_python(skip_empty_area=False)

    def find_row(self, rows: Sequence[Row], test: Callable[[Row], bool], what: str) -> int:
        """Position of the first row that passes `test`. `what` names that row in the error."""
        for position, row in enumerate(rows):
            if test(row):
                return position
        raise self.fault(f"it lacks {what}")

    def find_header(self, rows: Sequence[Row], *labels: str, sheet: str) -> int:
        """Position of the first row that holds all the labels, whatever their case or spacing."""
        wanted = {clean_label(label).casefold() for label in labels}
        return self.find_row(
            rows,
            lambda row: wanted <= {clean_label(cell).casefold() for cell in row},
            f"a header row with {', '.join(map(repr, labels))} in sheet '{sheet}'",
        )

    def number(self, cell: Any, where: str) -> float:
        """A cell as a number, NaN if marked missing. `where` names the place in the error."""
        try:
            return to_number(cell)
        except ValueError:
            raise self.fault(f"{where} holds {cell!r} in place of a number") from None

    def fault(self, cause: str) -> SourceError:
        """The error to raise when this is not the workbook that the reader expects."""
        return unreadable(self.path, cause)


def read_rows(path: Path | str) -> list[list[str]]:
    """The rows of a CSV file that are not blank, with each cell's padding removed."""
    with _reading(path):
        return [cells for _, cells in split(decode(read_bytes(path)).content, ",")]


def unreadable(path: Path | str, cause: str, remedy: str = REMEDY) -> SourceError:
    """The error to raise when a source file is not what its reader expects."""
    return SourceError(f"Cannot read {path}: {cause}. {remedy}")


def by_quarter(path: Path, what: str, quarters: list[str], values: list[float]) -> pd.Series:
    """The values as a series that has each quarter from its first to its last exactly once."""
    if strange := [text for text in quarters if not re.fullmatch(r"\d{4}Q[1-4]", text)]:
        raise unreadable(path, f"'{what}' has the date '{strange[0]}', which is no quarter")
    index = pd.PeriodIndex(quarters, freq="Q", name="period")
    series = pd.Series(values, index, dtype=float).dropna().sort_index()
    if series.empty:
        raise unreadable(path, f"it has no values for '{what}'")
    if faulty := first_break(series.index):
        raise unreadable(path, f"'{what}' lacks or repeats {faulty}")
    return series


@contextmanager
def _reading(path: Path | str) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        raise unreadable(path, fault.cause) from None


def clean_label(cell: Any) -> str:
    """A cell's text without indentation or footnote marks. The number 1997.0 gives "1997"."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(_FOOTNOTE.sub(" ", str(cell)).split())


def to_number(cell: Any) -> float:
    """A cell as a number. A missing mark gives NaN, never zero; other text is a `ValueError`."""
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return float(cell)
    text = str(cell).strip()
    if _MISSING.fullmatch(text):
        return math.nan
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{cell!r} is not a number")
    return float(text.replace(",", ""))
