"""Spreadsheets as publishers save them: opened with clear errors and searched by label."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from cyclework.errors import SourceError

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
        try:
            # Read from a stream, so that the content decides the format and not the suffix.
            with self.path.open("rb") as stream:
                self._book = CalamineWorkbook.from_filelike(stream)
        except (CalamineError, OSError) as error:
            raise self.fault(f"it is missing, cut off or not a workbook ({error})") from None

    @property
    def sheet_names(self) -> list[str]:
        """Names of the sheets, without the stray spaces that some end in."""
        return [name.strip() for name in self._book.sheet_names]

    def rows(self, sheet: str) -> list[list[Any]]:
        """Stored cell values from cell A1 on, in rows of equal length. An empty cell is ""."""
        names = self.sheet_names
        if sheet not in names:
            shown = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
            raise self.fault(f"it has no sheet '{sheet}' (its sheets are {shown})")
        try:
            cells = self._book.get_sheet_by_index(names.index(sheet))
        except CalamineError as error:
            raise self.fault(f"its sheet '{sheet}' is damaged ({error})") from None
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


def unreadable(path: Path, cause: str) -> SourceError:
    """The error to raise when a source file is not what its reader expects."""
    return SourceError(f"Cannot read {path}: {cause}. {REMEDY}")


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
