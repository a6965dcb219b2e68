"""Publishers' CSV files as rows of text, for readers that look at a file before they trust it."""

from pathlib import Path

from cyclework.errors import SourceError
from cyclework.sources.workbooks import REMEDY
from cyclework.userfiles.decoding import decode
from cyclework.userfiles.grids import read_bytes, split
from cyclework.userfiles.options import Unreadable


def read_rows(path: Path | str, remedy: str = REMEDY) -> list[list[str]]:
    """The rows that are not blank, with each cell's padding removed."""
    try:
        return [cells for _, cells in split(decode(read_bytes(path)).content, ",")]
    except Unreadable as error:
        raise fault(path, error.cause, remedy) from None


def fault(path: Path | str, cause: str, remedy: str = REMEDY) -> SourceError:
    """The error to raise when this is not the file that the reader expects."""
    return SourceError(f"Cannot read {path}: {cause}. {remedy}")
