"""A workbook's sheets as numbered rows, at a cost that follows its filled cells."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any
from xml.etree import ElementTree

from pyarrow import ArrowException
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from cyclework.userfiles.options import Unreadable, quoted, require_few

Row = tuple[int, list[Any]]

_FAULTS = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, struct.error),
    *(ArrowException, OSError, EOFError, ValueError, LookupError, OverflowError, RuntimeError),
    StopIteration,
)
XML_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"

_CELL = re.compile(rb'(<(?:\w+:)?c (?:[^<>]*? )?r=")([A-Z]{1,3})(\d{1,9})("[^<>]*>)')
_ROOMY = 100_000  # cells: a smaller rectangle is not worth closing up
_WIDEST = 16_384  # columns, as in Excel


@dataclass(frozen=True)
class _Extent:
    """The cells that a sheet spans, and its rows' own numbers if it was closed up."""

    cells: int
    numbers: list[int] | None = None


class Book:
    """Excel's or OpenDocument's sheets. The content decides the format, and not a suffix."""

    def __init__(self, data: bytes) -> None:
        with damage_to("workbook"):
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.names = self._book.sheet_names

    def sheet(self, name: str) -> CalamineSheet:
        with damage_to("workbook"):
            return self._book.get_sheet_by_name(name)


@contextmanager
def damage_to(kind: str) -> Iterator[None]:
    try:
        yield
    except _FAULTS as error:
        raise Unreadable(
            f"it is cut off, protected or not a {kind} ({quoted(error)})",
            "Save it again, or export it as CSV.",
        ) from None


def workbook_sheets(data: bytes, wanted: str | None) -> dict[str, Iterator[Row]]:
    """A sheet that would pass the limit fails when it is read."""
    with damage_to("workbook"):
        data, extents = _closed_up(data) if data.startswith(b"PK") else (data, {})
    book, spent = Book(data), 0

    def rows(name: str) -> Iterator[Row]:
        nonlocal spent
        extent = extents.get(name, _Extent(0))
        require_few(spent + extent.cells)
        sheet = book.sheet(name)
        spent += sheet.height * sheet.width
        require_few(spent)
        top, left = sheet.start or (0, 0)
        for number, cells in numbered(sheet.to_python(skip_empty_area=True), top + 1):
            yield (
                extent.numbers[number - 1] if extent.numbers else number,
                [""] * (left > 0) + cells,
            )

    return {name: rows(name) for name in chosen(book.names, wanted)}


def xml_sheets(text: str, wanted: str | None) -> dict[str, Iterator[Row]]:
    """The sheets of Excel 2003's XML, which OECD.Stat names .xls."""
    with damage_to("workbook"):
        book = ElementTree.fromstring(text.lstrip())
        sheets = {_attribute(each, "Name", ""): each for each in book.iterfind("{*}Worksheet")}
        rows, spent = {}, 0
        for name in chosen(list(sheets), wanted):
            sparse = list(_xml_rows(sheets[name]))
            width = max((max(cells) for _, cells in sparse), default=0)
            spent += width * len(sparse)
            require_few(spent)
            rows[name] = [(n, [row.get(at + 1, "") for at in range(width)]) for n, row in sparse]
    return {name: iter(each) for name, each in rows.items()}


class NoSuchSheet(Unreadable):
    """The option `sheet` names none of this file's."""


def chosen(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    if not (found := [n for n in names if n.strip().casefold() == wanted.strip().casefold()]):
        raise NoSuchSheet(
            f"it has no sheet {quoted(wanted)}",
            f"Set the option `sheet` to one of {', '.join(map(quoted, names))}.",
        )
    return found


def numbered(rows: Iterable[Iterable[Any]], first: int) -> Iterator[Row]:
    """The rows that are not blank, with each cell's padding removed."""
    for number, row in enumerate(map(list, rows), first):
        if row.count("") < len(row):
            cells = [cell.strip() if isinstance(cell, str) else cell for cell in row]
            if cells.count("") < len(cells):
                yield number, cells


def _closed_up(data: bytes) -> tuple[bytes, dict[str, _Extent]]:
    """An .xlsx without the empty rows and columns of its sparse sheets.

    A sheet is loaded as a full rectangle, which one stray cell can stretch to gigabytes.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        extents, changed = {}, {}
        for name, member in _members(archive).items():
            extents[name], xml = _close_up(archive.read(member))
            if extents[name].numbers:
                changed[member] = xml
        if not changed:
            return data, extents
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
            for member in dict.fromkeys(archive.namelist()):
                copy.writestr(member, changed.get(member) or archive.read(member))
    return stream.getvalue(), extents


def _members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file within an .xlsx."""
    parts, names = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"), set(archive.namelist())
    if not names.issuperset(parts):
        return {}
    book, links = (ElementTree.fromstring(archive.read(part)) for part in parts)
    files = {link.get("Id"): PurePosixPath("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): member
        for sheet in book.iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and (member := str(files.get(link)).lstrip("/")) in names
    }


def _close_up(xml: bytes) -> tuple[_Extent, bytes]:
    lines, letters = set(), set()
    for cell in _CELL.finditer(xml):
        if not cell[4].endswith(b"/>"):
            letters.add(cell[2])
            lines.add(int(cell[3]))
    rows, columns = sorted(lines), sorted(letters, key=_column_number)
    spanned, needed = (
        rows[-1] * _column_number(columns[-1]) if rows else 0,
        len(rows) * len(columns),
    )
    if spanned <= max(_ROOMY, 2 * needed):
        return _Extent(spanned), xml
    new_row = {row: b"%d" % number for number, row in enumerate(rows, 1)}
    new_column = {column: _column_letters(number) for number, column in enumerate(columns, 1)}

    def moved(cell: re.Match[bytes]) -> bytes:
        if cell[4].endswith(b"/>"):
            return b""
        return cell[1] + new_column[cell[2]] + new_row[int(cell[3])] + cell[4]

    return _Extent(needed, rows), _CELL.sub(moved, xml)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**at for at, letter in enumerate(reversed(letters)))


def _column_letters(number: int) -> bytes:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else b"") + bytes([ord("A") + last])


def _xml_rows(sheet: ElementTree.Element) -> Iterator[tuple[int, dict[int, Any]]]:
    """The filled cells of each row, by column."""
    number = 0
    for row in sheet.iterfind("{*}Table/{*}Row"):
        number, column, cells = int(_attribute(row, "Index", number + 1)), 0, dict[int, Any]()
        for cell in row.iterfind("{*}Cell"):
            column = int(_attribute(cell, "Index", column + 1))
            if not 0 < column <= _WIDEST:
                raise ValueError(f"row {number} has a cell in column {column}")
            data = cell.find("{*}Data")
            if data is not None and (text := "".join(data.itertext()).strip()):
                cells[column] = float(text) if _attribute(data, "Type", "") == "Number" else text
            column += int(_attribute(cell, "MergeAcross", 0))
        if cells:
            yield number, cells


def _attribute(element: ElementTree.Element, name: str, default: Any) -> Any:
    return element.get(f"{{{XML_SPREADSHEET}}}{name}", default)
