"""A file of any format as rows of cells. Its content decides the format, not its suffix."""

import csv
import io
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from python_calamine import CalamineError, CalamineWorkbook

from cyclework.sources.parsing.decoding import decode
from cyclework.sources.parsing.options import FileOptions, Unreadable, quoted

MAX_MEGABYTES = 200
MAX_CELLS = 20_000_000
_UNPACKED = 5  # a workbook may unpack to this many times the limit on its size

_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_OLD_STATA = re.compile(rb"[\x66-\x73][\x01\x02]\x01\x00")
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_SMALLER = "Keep only the rows and columns that are needed."

Row = tuple[int, list[Any]]


@dataclass(frozen=True)
class Grid:
    """One way to see a file: a sheet, or its text split at one separator.

    `rows` are numbered as an editor shows them, and can be gone through once. An empty cell is "".
    """

    rows: Iterator[Row]
    separator: str | None = None
    sheet: str | None = None
    guessed_encoding: bool = False

    def place(self, number: int) -> str:
        return f"{'line' if self.separator else 'row'} {number}"


def read_bytes(path: Path | str, max_megabytes: float = MAX_MEGABYTES) -> bytes:
    limit = int(max_megabytes * 1e6)
    try:
        with Path(path).open("rb") as stream:
            too_large = Path(path).stat().st_size > limit
            data = b"" if too_large else stream.read(limit + 1)  # a pipe has no size
    except OSError as error:
        raise Unreadable(error.strerror or "it cannot be opened", "Check the path.") from None
    if too_large or len(data) > limit:
        raise Unreadable(f"it is larger than the limit of {max_megabytes:g} MB", _SMALLER)
    return data


def grids(path: Path | str, options: FileOptions, max_megabytes: float) -> list[Grid]:
    data = read_bytes(path, max_megabytes)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _sheets(data, options.sheet, max_megabytes)
    if data.startswith(b"PAR1"):
        return [_of_frame(_parquet(data))]
    if data.startswith(b"<stata_dta>") or _OLD_STATA.match(data):
        return [_of_frame(_stata(data))]
    text, guessed = decode(data, options.encoding)
    declared = _DECLARED_SEPARATOR.match(text)
    separators = declared[1] if declared else [s for s in _SEPARATORS if s in text] or ","
    _require_few(max(map(text.count, [*separators, "\n"])))
    return [Grid(split(text, each), each, guessed_encoding=guessed) for each in separators]


def split(text: str, separator: str) -> Iterator[Row]:
    """The rows of delimited text that are not blank, with each cell's padding removed."""
    # A quote in a comment must not open a cell.
    lines = (line.replace('"', "'") if line[0] == "#" else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if reader.line_num > number and _swallows_a_row(row, separator):
                raise csv.Error
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise Unreadable(
            f"line {number} opens a quote that it does not close, or has an overlong cell",
            "Close the quote or remove it.",
        ) from None


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what looks like a record."""
    inner = (line for cell in row for line in cell.split("\n")[1:])
    record = re.compile(rf"{re.escape(separator)}(?! )")
    return any(len(record.findall(line)) >= max(len(row) - 1, 1) for line in inner)


def _sheets(data: bytes, wanted: str | None, max_megabytes: float) -> list[Grid]:
    try:
        if data.startswith(b"PK"):
            _require_small_workbook(data, max_megabytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [n for n in book.sheet_names if wanted is None or _same_name(n, wanted)]
        if not names:
            raise Unreadable(
                f"it has no sheet {quoted(wanted)}",
                f"Set the option `sheet` to one of {', '.join(map(quoted, book.sheet_names))}.",
            )
        sheets = {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
    except (CalamineError, zipfile.BadZipFile, OSError, RuntimeError) as error:
        raise _damaged("workbook", error) from None
    return [Grid(_numbered(rows, 1), sheet=name) for name, rows in sheets.items()]


def _same_name(one: str, other: str) -> bool:
    return one.strip().casefold() == other.strip().casefold()


def _require_small_workbook(data: bytes, max_megabytes: float) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away can exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limit = _UNPACKED * max_megabytes
        if sum(member.file_size for member in archive.infolist()) > limit * 1e6:
            raise Unreadable(f"it unpacks to more than the limit of {limit:g} MB", _SMALLER)
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                height, letters = 0, set()
                for cell in _FILLED_CELL.finditer(archive.read(name)):
                    height = int(cell[2])
                    letters.add(cell[1])
                _require_few(height * max(map(_column_number, letters), default=0))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**at for at, letter in enumerate(reversed(letters)))


def _parquet(data: bytes) -> pd.DataFrame:
    try:
        file = pq.ParquetFile(io.BytesIO(data))
        _require_few(file.metadata.num_rows * file.metadata.num_columns)
        frame = pd.read_parquet(io.BytesIO(data))
    except (pa.ArrowException, OSError, ValueError) as error:
        raise _damaged("Parquet file", error) from None
    return frame


def _stata(data: bytes) -> pd.DataFrame:
    try:
        return pd.read_stata(io.BytesIO(data))
    except (ValueError, struct.error, OSError, LookupError, OverflowError, StopIteration) as error:
        raise _damaged("Stata file", error) from None


def _of_frame(frame: pd.DataFrame) -> Grid:
    _require_few(frame.size)
    return frame_grid(frame)


def frame_grid(frame: pd.DataFrame) -> Grid:
    """A frame's cells, with its index as the first columns unless that only counts the rows."""
    columns = [(str(name), values) for name, values in frame.items()]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        counts = index.name is None and index.dtype.kind in "iu" and not (index > 1000).all()
        if not counts and index.name not in frame.columns:
            columns.insert(0, (str(index.name or ""), index.to_series()))
    cells = zip(*(_cells(values) for _, values in columns), strict=True)
    return Grid(_numbered([[name for name, _ in columns], *cells], 0))


def _cells(values: pd.Series) -> list[Any]:
    if values.dtype == "float32":  # Stata's default: 0.1 was typed, not 0.10000000149
        values = pd.Series(values.to_numpy().astype(str).astype(float))
    return values.astype(object).where(values.notna(), "").tolist()


def _numbered(rows: Iterable[Iterable[Any]], first: int) -> Iterator[Row]:
    for number, row in enumerate(rows, first):
        cells = [cell.strip() if isinstance(cell, str) else cell for cell in row]
        if any(not isinstance(cell, str) or cell for cell in cells):
            yield number, cells


def _require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Unreadable(f"it spans more than the limit of {MAX_CELLS:,} cells", _SMALLER)


def _damaged(kind: str, error: Exception) -> Unreadable:
    return Unreadable(
        f"it is cut off, protected or not a {kind} ({quoted(error)})",
        "Save it again, or export it as CSV.",
    )
