"""A file's lines, and faults that name the line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import lark

from cyclework.errors import ModelError
from cyclework.userfiles.grids import read_bytes
from cyclework.userfiles.options import Unreadable, quoted

MAX_CHARACTERS = 5_000_000


class Place(NamedTuple):
    file: Path
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else str(self.file)


class Line(NamedTuple):
    place: Place
    text: str


def text_of(file: Path, max_megabytes: float) -> str:
    """Only comments and labels go beyond ASCII, so the encoding does not matter."""
    if not file.is_file():
        raise Unreadable(f"there is no file {file}", "Check the path.")
    text = read_bytes(file, max_megabytes).decode("utf-8-sig", errors="replace")
    return re.sub(r"\r\n?", "\n", text).rstrip("\x1a")


def lines_of(file: Path) -> list[Line]:
    lines = text_of(file, MAX_CHARACTERS / 1e6).split("\n")
    return [Line(Place(file, number), text) for number, text in enumerate(lines, 1)]


@contextmanager
def reading(place: Place) -> Iterator[None]:
    """Tell what goes wrong with the file and the line that it is on."""
    try:
        yield
    except Unreadable as fault:
        raise ModelError(f"{place}: {fault.cause}. {fault.remedy}") from None
    except RecursionError:
        raise ModelError(f"{place}: this is nested too deeply. Write it in steps.") from None
    except lark.UnexpectedInput as fault:
        found = getattr(fault, "token", None) or getattr(fault, "char", "")
        what = quoted(found) if found else "the end of the statement"
        raise ModelError(
            f"{place}: {what} was not expected. Look for a missing semicolon or bracket."
        ) from None
