"""How much of a file is read. Each limit holds for the whole file, and its refusal names it."""

from cyclework.userfiles.options import Unreadable

MAX_MEGABYTES = 200
MAX_CELLS = 20_000_000
UNPACKED = 5  # a workbook or an archive may unpack to this many times the limit on its size

SMALLER = "Keep only the rows and columns that are needed."


def require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Unreadable(f"it spans more than the limit of {MAX_CELLS:,} cells", SMALLER)


def require_small_unpacked(size: int, max_megabytes: float) -> None:
    if size > (limit := UNPACKED * max_megabytes) * 1e6:
        raise Unreadable(f"it unpacks to more than the limit of {limit:g} MB", SMALLER)
