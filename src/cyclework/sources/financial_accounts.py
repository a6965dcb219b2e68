"""The Federal Reserve's Financial Accounts of the United States (Z.1), from its CSV tables.

Each table comes as values (b101.csv) and a dictionary of its series (b101.txt). Series are looked
up in the result with `cyclework.measure.accounts.Accounts`, by table ("B.101") and code.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.tidy import Line, credited, stack_lines
from cyclework.sources.workbooks import to_number, unreadable

_ENTRY = re.compile(r"(\S+)\t(.*)\tLine (\d+)\tTable (\S+) .*\t(.+)")
_QUARTER = re.compile(r"\d{4}:Q[1-4]")


def parse_financial_accounts(source: Source) -> pd.DataFrame:
    """Workflow step: all the source's tables, with their credit."""
    stems = dict.fromkeys(Path(name).stem for name in source.names)
    tables = [(source.path(f"{stem}.csv"), source.path(f"{stem}.txt")) for stem in stems]
    return credited(read_financial_accounts(tables), source.credit)


def read_financial_accounts(tables: Iterable[tuple[Path, Path]]) -> pd.DataFrame:
    """Pairs of a table's values and dictionary, in the layout of `cyclework.sources.tidy`."""
    return stack_lines([line for pair in tables for line in _read_table(*pair)])


def _read_table(values: Path, dictionary: Path) -> Iterator[Line]:
    header, *rows = _read_rows(values)
    periods = [row[0].replace(":", "") for row in rows]
    entries = [_ENTRY.fullmatch(text) for text in _read_text(dictionary)]
    described = [entry.groups() for entry in entries if entry]
    if unmatched := sorted({code for code, *_ in described} ^ set(header[1:])):
        raise unreadable(dictionary, f"it and {values.name} do not both hold {unmatched[0]}")
    for code, label, number, table, unit in described:
        column = header.index(code)
        try:
            numbers = [to_number(row[column]) for row in rows]
        except ValueError as error:
            raise unreadable(values, f"in column {code}, {error}") from None
        yield Line(table, "Q", int(number), code, label, unit, periods, numbers)


def _read_rows(path: Path) -> list[list[str]]:
    rows = list(csv.reader(_read_text(path)))
    if len(rows) < 2 or len(rows[0]) < 2 or rows[0][0] != "date":
        raise unreadable(path, "it is not a table of the Financial Accounts with a column 'date'")
    for row in rows[1:]:
        if len(row) != len(rows[0]) or not _QUARTER.fullmatch(row[0]):
            raise unreadable(path, f"the row '{row[0]}' is cut off or is not dated like 1952:Q1")
    return rows


def _read_text(path: Path) -> list[str]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise unreadable(path, f"it is missing or is not text ({error})") from None
    return [line.strip() for line in text.splitlines() if line.strip()]
