"""CSV files as rows of text, for readers that must look at a file before they trust it."""

import csv
from pathlib import Path

from cyclework.errors import SourceError
from cyclework.sources.workbooks import REMEDY


def read_rows(path: Path | str, remedy: str = REMEDY) -> list[list[str]]:
    """The rows that are not blank, with each cell's padding removed."""
    try:
        with Path(path).open(encoding="utf-8-sig", newline="") as stream:
            rows = [[cell.strip() for cell in row] for row in csv.reader(stream)]
    except OSError as error:
        raise fault(path, error.strerror or "it cannot be opened", remedy) from None
    except (UnicodeDecodeError, csv.Error):
        raise fault(path, "it is not a CSV file in UTF-8", remedy) from None
    return [row for row in rows if any(row)]


def fault(path: Path | str, cause: str, remedy: str = REMEDY) -> SourceError:
    """The error to raise when this is not the file that the reader expects."""
    return SourceError(f"Cannot read {path}: {cause}. {remedy}")
