"""What a user can say about a file, how much of it is read, and how it is refused."""

import codecs
from typing import Literal

from pydantic import Field, field_validator

from cyclework.settings import Section

MAX_MEGABYTES = 200
MAX_CELLS = 20_000_000
UNPACKED = 5  # a workbook or an archive may unpack to this many times the limit on its size

SMALLER = "Keep only the rows and columns that are needed."


class FileOptions(Section):
    """None leaves the matter to the file. `columns` gives the file's header for a name of ours."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    sheet: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, name: str | None) -> str | None:
        try:
            if name is not None:
                codecs.lookup(name)
                "a".encode(name)  # fails for codecs that are not for text
        except LookupError:
            raise ValueError(f"'{name}' is no encoding; try utf-8, cp1252 or cp1251") from None
        return name


class Unreadable(Exception):
    """A fault in a file, to which the caller adds the file's name."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy


def quoted(cell: object) -> str:
    """A cell as a message shows it: on one line, and not too long."""
    text = "".join(each if each.isprintable() else " " for each in str(cell)[:61])
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Unreadable(f"it spans more than the limit of {MAX_CELLS:,} cells", SMALLER)


def require_small_unpacked(size: int, max_megabytes: float) -> None:
    if size > (limit := UNPACKED * max_megabytes) * 1e6:
        raise Unreadable(f"it unpacks to more than the limit of {limit:g} MB", SMALLER)
