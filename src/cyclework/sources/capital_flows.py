"""BEA's 1997 capital flow table: which industries buy each new capital good."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import Workbook, clean_label

SHEET = "180x123Combined"
UNITS = "millions of 1997 dollars"

_INDUSTRY = re.compile(r"\d[0-9A-Z]{3}")
_COMMODITY = re.compile(r"[0-9A-Z]{6}")


def capital_flows(source: Source) -> pd.DataFrame:
    """Workflow step: a source's capital flow workbook, with its credit."""
    return credited(read_capital_flows(source.path()), source.credit)


def read_capital_flows(path: Path | str) -> pd.DataFrame:
    """Private investment at producers' prices, by `commodity` (rows) and `industry` (columns).

    The codes are those of the 1997 benchmark accounts, finer than the summary Use tables'.
    Residential structures are included and government investment is not.
    """
    book = Workbook(path)
    cells = book.rows(SHEET)
    header_at = book.find_header(cells, "Commodity", "Commodity Description", "Total", sheet=SHEET)
    if not any(UNITS in clean_label(cell) for row in cells[:header_at] for cell in row):
        raise book.fault(f"sheet '{SHEET}' does not say that it is in {UNITS}")
    header = [clean_label(cell) for cell in cells[header_at]]
    code_at, total_at = header.index("Commodity"), header.index("Total")
    industries = [at for at, code in enumerate(header) if _INDUSTRY.fullmatch(code)]
    rows = [row for row in cells[header_at:] if _COMMODITY.fullmatch(clean_label(row[code_at]))]
    codes = [clean_label(row[code_at]) for row in rows]
    flows = pd.DataFrame(
        [
            [book.number(row[at], f"commodity {code}") for at in [*industries, total_at]]
            for code, row in zip(codes, rows, strict=True)
        ],
        index=pd.Index(codes, name="commodity"),
        columns=pd.Index([*(header[at] for at in industries), "Total"], name="industry"),
    )
    totals = flows.pop("Total")
    if flows.empty or flows.index.has_duplicates or flows.columns.has_duplicates:
        raise book.fault(f"sheet '{SHEET}' does not list each commodity and industry once")
    rounding = 0.5 * len(industries)
    adds_up = np.isclose(flows.sum(axis=1, skipna=False), totals, rtol=0, atol=rounding)
    if not adds_up.all():
        raise book.fault(f"the cells of commodity {flows.index[~adds_up][0]} miss its total")
    flows.attrs = {"units": UNITS}
    return flows
