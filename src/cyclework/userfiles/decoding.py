"""Bytes as text, in the encoding that the file marks or that the user gives."""

import codecs
import re
from typing import NamedTuple

from cyclework.userfiles.options import Unreadable

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LETTER = "[À-ÖØ-öø-ÿŒœ]"
_NOT_WESTERN = re.compile(rf"{_LETTER}{{3}}|(?!{_LETTER})[^\x00-\x7f\xa0–—‘’“”«»€£°©®…]")

ENCODING_REMEDY = "Save it as UTF-8, or set the option `encoding` (such as cp1250 or shift_jis)."


class Text(NamedTuple):
    """`guessed` is true if the file is in some legacy code page, and was read as Windows-1252."""

    content: str
    guessed: bool


def decode(data: bytes, encoding: str | None = None) -> Text:
    """The text, without byte-order marks and with Unix line ends."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known, guessed = marked or encoding or _wide_encoding(data), False
    try:
        text = data.decode(known or "utf-8")
    except UnicodeError:
        if known:
            raise Unreadable(f"it is cut off, or is not in {known}", ENCODING_REMEDY) from None
        text, guessed = data.decode("cp1252", errors="replace"), True
    text = text.rstrip("\x00\x1a")  # the padding and end mark of old programs
    if "\x00" in text:
        raise Unreadable(
            "it is neither text nor a table in a known format",
            "Save it as CSV, TSV, Excel, Parquet or Stata.",
        )
    return Text(re.sub(r"\r+\n?", "\n", text.replace("\ufeff", "")), guessed)


def looks_western(label: str) -> bool:
    """False for what other code pages turn into when they are read as Windows-1252."""
    return not _NOT_WESTERN.search(label)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark: every other byte of ASCII text is zero."""
    even, odd = data[0:4096:2], data[1:4096:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return name
    return None
