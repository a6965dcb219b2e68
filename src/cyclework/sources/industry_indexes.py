"""BEA's annual chain-type price and quantity indexes of gross output by industry.

The files carry no industry codes, and mix industries with their aggregates.
`cyclework.measure.input_output.indexes_by_code` picks out the industries of a Use table.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import Row, Workbook, clean_label, read_rows, to_number, unreadable

_TITLE = re.compile(r"Chain-Type (Price|Quantity) Indexes for Gross Output by Industry")
_BASE = re.compile(r"\[(\d{4}=100)\]")
_MARKS = re.compile(r"\s*(\(u\)|\[\d+\])$")
_SHEETS = ("TGO103-A", "TGO104-A")

# These two names appear under both levels of government.
_GOVERNMENTS = ("Federal", "State and local")
_REPEATED = ("General government", "Government enterprises")

# Indexes are printed to three decimals.
_ROUNDING = 0.0015


def industry_indexes(source: Source) -> pd.DataFrame:
    """Workflow step: all the index files of a source, with its credit."""
    return credited(read_industry_indexes(map(source.path, source.names)), source.credit)


def read_industry_indexes(paths: Iterable[Path | str]) -> pd.DataFrame:
    """Index files as one table of `measure` (price or quantity), `name`, `year` and `value`.

    Takes CSV downloads of the interactive tables, and the workbook GrossOutput.xlsx. Files must
    share a base year and agree where they overlap, so that two vintages are never joined unseen.
    Years for which BEA gives no value have no row.
    """
    parts = [_parse(rows, path) for path in paths for rows in _tables(Path(path))]
    bases = sorted({part.attrs["base"] for part in parts})
    if len(bases) != 1:
        raise SourceError(
            f"The industry indexes need one base year, and have {' and '.join(bases) or 'none'}. "
            "Use files from one BEA revision."
        )
    key = ["measure", "name", "year"]
    table = pd.concat(parts, ignore_index=True)
    values = table.groupby(key)["value"]
    gaps = values.max() - values.min()
    if gaps.max() > _ROUNDING:
        measure, name, year = gaps.idxmax()
        raise SourceError(
            f"Two files give different {measure} indexes for {name} in {year}. "
            "Use files from one BEA revision."
        )
    table = table.drop_duplicates(key, keep="last").reset_index(drop=True)
    table.attrs = {"units": f"index, {bases[0]}"}
    return table


def _tables(path: Path) -> Sequence[Sequence[Row]]:
    if path.suffix.lower() == ".csv":
        return [read_rows(path)]
    book = Workbook(path)
    return [book.rows(sheet) for sheet in _SHEETS]


def _parse(rows: Sequence[Row], path: Path | str) -> pd.DataFrame:
    leads = [clean_label(row[0]) for row in rows]
    header_at = leads.index("Line") if "Line" in leads else 0
    heading = " ".join(leads[:header_at])
    title, base = _TITLE.search(heading), _BASE.search(heading)
    if not (title and base):
        raise unreadable(
            path, "it is not a table of chain-type indexes for gross output by industry"
        )
    header = [clean_label(cell) for cell in rows[header_at]]
    years = {at: int(label) for at, label in enumerate(header) if re.fullmatch(r"\d{4}", label)}

    records: list[tuple[str, int, float]] = []
    government = ""
    for lead, row in zip(leads[header_at:], rows[header_at:], strict=True):
        if not lead.isdigit():
            continue
        name = _MARKS.sub("", clean_label(row[1])) if len(row) > 1 else f"line {lead}"
        government = name if name in _GOVERNMENTS else government
        name = f"{government} {name.lower()}" if name in _REPEATED else name
        if name.endswith(":"):
            continue
        try:
            records += [(name, year, _value(row[at])) for at, year in years.items()]
        except (IndexError, ValueError):
            raise unreadable(path, f"the row '{name}' is cut short or holds text") from None

    table = pd.DataFrame(records, columns=["name", "year", "value"]).dropna()
    if table.empty:
        raise unreadable(path, "it holds no annual values")
    table.insert(0, "measure", title[1].lower())
    table.attrs["base"] = base[1]
    return table


def _value(cell: object) -> float:
    return to_number(_MARKS.sub("", cell) if isinstance(cell, str) else cell)
