"""A file of any format as rows of cells. Its content decides the format, not its suffix."""

import csv
import gzip
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import chardet
import pandas as pd
import pyarrow.parquet as pq

from cyclework.userfiles.options import (
    MAX_MEGABYTES,
    SMALLER,
    UNPACKED,
    FileOptions,
    Unreadable,
    quoted,
    require_few,
    require_small_unpacked,
)
from cyclework.userfiles.workbooks import (
    XML_SPREADSHEET,
    Row,
    chosen,
    damage_to,
    numbered,
    workbook_sheets,
    xml_sheets,
)

_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_OLD_STATA = re.compile(rb"[\x66-\x73][\x01\x02]\x01\x00")
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".dta", ".parquet")
_ZIP = b"PK\x03\x04"
_WORKBOOK_PARTS = {"xl/workbook.xml", "[Content_Types].xml", "content.xml"}
_MARKED = ("utf-8-sig", "utf-16", "utf-32")
# What spreadsheets save in. Rarer code pages, which a few labels cannot tell from these, are named.
_ENCODINGS = (
    *(*_MARKED, "ascii", "utf-8", "utf-16-le", "utf-16-be"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp932", "cp949", "gb18030"),
)

ENCODING_REMEDY = "Save it as UTF-8, or set the option `encoding` (such as cp1250 or shift_jis)."


class Text(NamedTuple):
    content: str
    code_page: str | None


@dataclass(frozen=True)
class Grid:
    """One way to see a file: a sheet, or its text split at one separator.

    `rows` are numbered as an editor shows them, and can be gone through once. An empty cell is "".
    """

    rows: Iterator[Row]
    separator: str | None = None
    sheet: str | None = None
    code_page: str | None = None  # if the file is not in Unicode, and this was detected

    def place(self, number: int) -> str:
        return f"{'line' if self.separator else 'row'} {number}"

    def whole_place(self, number: int) -> str:
        return (f"sheet {quoted(self.sheet)}, " if self.sheet else "") + self.place(number)

    def about_encoding(self, labels: Iterable[str]) -> str:
        """A detected code page matters only where a label that is kept goes beyond ASCII."""
        foreign = next((label for label in labels if not label.isascii()), None)
        if not (foreign and self.code_page):
            return ""
        return (
            f"is not in UTF-8 and was read as {self.code_page}, so that it has {quoted(foreign)}. "
            f"Is that wrong? {ENCODING_REMEDY}"
        )


def read_bytes(path: Path | str, max_megabytes: float = MAX_MEGABYTES) -> bytes:
    limit = int(max_megabytes * 1e6)
    try:
        with Path(path).open("rb") as stream:
            too_large = Path(path).stat().st_size > limit
            data = b"" if too_large else stream.read(limit + 1)  # a pipe has no size
    except OSError as error:
        raise Unreadable(error.strerror or "it cannot be opened", "Check the path.") from None
    if too_large or len(data) > limit:
        raise Unreadable(f"it is larger than the limit of {max_megabytes:g} MB", SMALLER)
    return data


def grids(path: Path | str, options: FileOptions, max_megabytes: float) -> list[Grid]:
    data = read_bytes(path, max_megabytes)
    if data.startswith(b"\x1f\x8b"):
        data = _gunzipped(data, max_megabytes)
    if members := _members(data, max_megabytes):
        return _of_archive(members, options)
    return _of_file(data, options)


def _of_archive(members: dict[str, bytes], options: FileOptions) -> list[Grid]:
    """Its files stand as sheets. `sheet` names a file, a workbook's sheet, or FILE/SHEET."""
    named = [name for name in members if name.casefold() == (options.sheet or "").casefold()]
    whole, found = options.model_copy(update={"sheet": None}), []
    texts = (data for data in members.values() if not data.startswith(_ZIP))
    require_few(sum(max(data.count(each.encode()) for each in _SEPARATORS) for data in texts))
    for name in named or members:
        found += [(name, grid) for grid in _of_file(members[name], whole)]
    own = [grid.sheet for _, grid in found]
    views = [
        grid
        if grid.sheet and own.count(grid.sheet) == 1
        else replace(grid, sheet="/".join(filter(None, (name, grid.sheet))))
        for name, grid in found
    ]
    sheets = list(dict.fromkeys(grid.sheet or "" for grid in views))
    return [grid for grid in views if named or grid.sheet in chosen(sheets, options.sheet)]


def _of_file(data: bytes, options: FileOptions) -> list[Grid]:
    if data.startswith((_ZIP, b"\xd0\xcf\x11\xe0")):
        return [Grid(rows, sheet=n) for n, rows in workbook_sheets(data, options.sheet).items()]
    if data.startswith(b"PAR1"):
        return [frame_grid(_parquet(data))]
    if data.startswith(b"<stata_dta>") or _OLD_STATA.match(data):
        with damage_to("Stata file"):
            frame = pd.read_stata(io.BytesIO(data))
        require_few(frame.size)
        return [frame_grid(frame)]
    text, code_page = decode(data, options.encoding)
    if text.lstrip().startswith("<") and XML_SPREADSHEET in text[:2000]:
        return [Grid(rows, sheet=n) for n, rows in xml_sheets(text, options.sheet).items()]
    require_few(_most_cells(text))
    return [Grid(split(text, each), each, None, code_page) for each in _separators(text)]


def decode(data: bytes, encoding: str | None = None) -> Text:
    """The text, with Unix line ends. A byte-order mark outranks `encoding`."""
    found = chardet.detect(_telling(data), include_encodings=_ENCODINGS, compat_names=False)
    detected = found["encoding"] or "utf-8"
    used = encoding if encoding and detected not in _MARKED else detected
    try:
        text = data.decode(used).rstrip("\x00\x1a")  # the padding and end mark of old programs
    except UnicodeError:
        raise Unreadable(f"it is cut off, or is not text in {used}", ENCODING_REMEDY) from None
    if "\x00" in text:
        raise Unreadable(
            "it is neither text nor a table in a known format",
            "Save it as CSV, TSV, Excel, Parquet or Stata.",
        )
    is_sure = encoding or used.startswith(("utf", "ascii"))
    return Text(re.sub(r"\r+\n?", "\n", text.replace("\ufeff", "")), None if is_sure else used)


def _telling(data: bytes) -> bytes:
    """The distinct cells beyond ASCII, which chardet misjudges if a table's numbers swamp them."""
    if b"\x00" in data.rstrip(b"\x00"):  # UTF-16 or UTF-32, whose lines and cells are not bytes
        return data
    lines = (line for line in data.splitlines() if not line.isascii())
    cells = (cell for line in lines for cell in re.split(rb"[,;\t]", line) if not cell.isascii())
    return b"".join(cell + b" " for cell in dict.fromkeys(cells))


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
        line = text.split("\n", number)[number - 1]
        raise Unreadable(
            f"line {number} opens a quote that it does not close, or has a cell beyond the limit "
            f"of {csv.field_size_limit():,} characters: {quoted(line)}",
            "Close the quote or remove it.",
        ) from None


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what looks like a record."""
    inner = (line for cell in row for line in cell.split("\n")[1:])
    record = re.compile(rf"{re.escape(separator)}(?! )")
    return any(len(record.findall(line)) >= max(len(row) - 1, 1) for line in inner)


def _separators(text: str) -> list[str]:
    declared = _DECLARED_SEPARATOR.match(text)
    return [declared[1]] if declared else [each for each in _SEPARATORS if each in text] or [","]


def _most_cells(text: str) -> int:
    return max(map(text.count, [*_separators(text), "\n"]))


def _gunzipped(data: bytes, max_megabytes: float) -> bytes:
    with damage_to("gzip file"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(int(UNPACKED * max_megabytes * 1e6) + 1)
    require_small_unpacked(len(data), max_megabytes)
    return data


def _members(data: bytes, max_megabytes: float) -> dict[str, bytes]:
    """The tables in a zip archive. A workbook, though it is one too, has none."""
    if not data.startswith(_ZIP):
        return {}
    with damage_to("workbook or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_small_unpacked(_unpacked_size(data), max_megabytes)
        names = [name for name in archive.namelist() if not re.match(r"__MACOSX|(.*/)?~\$", name)]
        if _WORKBOOK_PARTS.intersection(names):
            return {}
        members = {name: archive.read(name) for name in names if name.lower().endswith(_SUFFIXES)}
        require_small_unpacked(sum(map(_unpacked_size, members.values())), max_megabytes)
    if not members:
        raise Unreadable(
            f"it is an archive with no table, only {', '.join(map(quoted, names[:5]))}",
            "Unpack it, and give the file that holds the data.",
        )
    return members


def _unpacked_size(data: bytes) -> int:
    if not data.startswith(_ZIP):
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(member.file_size for member in archive.infolist())


def _parquet(data: bytes) -> pd.DataFrame:
    with damage_to("Parquet file"):
        file = pq.ParquetFile(io.BytesIO(data))
        require_few(file.metadata.num_rows * file.metadata.num_columns)
        return pd.read_parquet(io.BytesIO(data))


def frame_grid(frame: pd.DataFrame) -> Grid:
    """A frame's cells, with its index as the first columns unless that only counts the rows."""
    columns = [(str(name), values) for name, values in frame.items()]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        counts = index.name is None and index.dtype.kind in "iu" and not (index > 1000).all()
        if not counts and index.name not in frame.columns:
            columns.insert(0, (str(index.name or ""), index.to_series()))
    cells = zip(*(_cells(values) for _, values in columns), strict=True)
    return Grid(numbered([[name for name, _ in columns], *cells], 0))


def _cells(values: pd.Series) -> list[Any]:
    if values.dtype == "float32":  # Stata's default: 0.1 was typed, not 0.10000000149
        values = pd.Series(values.to_numpy().astype(str).astype(float))
    return values.astype(object).where(values.notna(), "").tolist()
