"""Output, inputs and measured productivity of 63 industries, from the BEA-BLS account.

Rows are `panel`, `sector` and `year`. A panel is one release, named by its first year, and sectors
are numbered as in config/concordances/klems_bea_bls.csv. Each item has a column of quantities, and
one of dollars whose name starts with `nominal_`.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import Workbook, clean_label

_SECTORS = 63
# The parts of each item: their columns, or sheets, of dollars and of quantities.
_COLUMNS = {
    "output": [("go.", "goqi.")],
    "intermediate": [("ii.", "iiqi.")],
    "capital": [
        *[("vkit.", "qkit."), ("vksoft.", "qks."), ("vkrd.", "qkrd."), ("vkart.", "qka.")],
        ("vkoth.", "qko."),
    ],
    "labor": [("vlcol.", "qlindexcol_merge."), ("vln.", "qlindexn_merge.")],
}
_SHEETS = {
    "output": [("Gross Output", "Gross Output_Quantity")],
    "value_added": [("Value Added", "VA_Quantity")],
    "energy": [("Energy Compensation", "Energy_Quantity")],
    "materials": [("Materials Compensation", "Materials_Quantity")],
    "services": [("Service Compensation", "Services_Quantity")],
    "capital": [
        (f"Capital_{kind} Compensation", f"Capital_{kind}_Quantity")
        for kind in ("IT", "Software", "R&D", "Art", "Other")
    ],
    "labor": [(f"Labor_{x} Compensation", f"Labor_{x}_Quantity") for x in ("Col", "NoCol")],
}


class _Item(NamedTuple):
    """Years by sectors."""

    value: pd.DataFrame
    quantity: pd.DataFrame

    def __neg__(self) -> "_Item":
        return _Item(-self.value, self.quantity)


def production_account(source: Source) -> pd.DataFrame:
    """Workflow step: the release for 1963-2016, and the one for 1997-2023."""
    early = read_experimental(source.path("industry-production-account-experimental.xlsx"))
    later = read_later(source.path("industry-production-account-capital.xlsx"))
    table = pd.concat([x.assign(panel=x["year"].min()) for x in (early, later)], ignore_index=True)
    table["name"] = table["sector"].map(later.groupby("sector")["name"].first())
    table.attrs = {
        "units": "nominal_*: millions of current dollars; all else: indexes",
        "sources": [source.credit],
    }
    return table


def read_experimental(path: Path, sheet: str = "1963-2016") -> pd.DataFrame:
    """This release lacks value added and productivity, which are therefore output less inputs."""
    book, parts = Workbook(path), [part for each in _COLUMNS.values() for part in each]
    rows, names = book.rows(sheet), ["yr", "indnum", *(name for part in parts for name in part)]
    top = book.find_header(rows, *names, sheet=sheet)
    cells = pd.DataFrame(rows[top + 1 :], columns=[clean_label(x).casefold() for x in rows[top]])
    numbers = cells.loc[cells["yr"] != "", names].map(book.number, where=f"sheet {sheet}")
    wide = numbers.astype({"yr": int, "indnum": int}).pivot(index="yr", columns="indnum")
    read = {name: [_Item(wide[x], wide[y]) for x, y in each] for name, each in _COLUMNS.items()}
    items = {name: _total(each) for name, each in read.items()}
    output, inputs = items["output"], (x for name in list(read)[1:] for x in read[name])
    items["value_added"] = _total([output, -items["intermediate"]])
    return _stacked(book, items, _tornqvist([output, *(-x for x in inputs)], output.value))


def read_later(path: Path) -> pd.DataFrame:
    """A sheet for each series, whose rows are the sectors in the order of their numbers."""
    book, names = Workbook(path), {}

    def series(sheet: str) -> pd.DataFrame:
        rows = book.rows(sheet)
        top = book.find_header(rows, "Industry Description", sheet=sheet)
        sectors = dict(enumerate((row for row in rows[top + 1 :] if row[1] != ""), 1))
        names.update({str(sector): clean_label(row[0]) for sector, row in sectors.items()})
        years = [int(clean_label(cell)) for cell in rows[top][1:]]
        cells = pd.DataFrame({sector: row[1:] for sector, row in sectors.items()}, years)
        return cells.map(book.number, where=f"sheet {sheet}")

    items = {
        name: _total([_Item(*map(series, part)) for part in parts])
        for name, parts in _SHEETS.items()
    }
    items["intermediate"] = _total([items[name] for name in ("energy", "materials", "services")])
    table = _stacked(book, items, series("Integrated TFP Index"))
    return table.assign(name=table["sector"].map(names))


def _total(parts: list[_Item]) -> _Item:
    value = sum(part.value for part in parts)
    return _Item(value, _tornqvist(parts, value)) if parts[1:] else parts[0]


def _tornqvist(parts: list[_Item], total: pd.DataFrame) -> pd.DataFrame:
    """For all sectors at once. Unlike a `Component`, a part may have no value and yet an index."""
    growth: pd.DataFrame = sum(
        (part.value / total).rolling(2).mean() * np.log(part.quantity).diff() for part in parts
    )
    growth.iloc[0] = 0
    return np.exp(growth.cumsum(skipna=False))


def _stacked(book: Workbook, items: dict[str, _Item], productivity: pd.DataFrame) -> pd.DataFrame:
    series = {"productivity": productivity}
    for name, item in items.items():
        series |= {f"nominal_{name}": item.value, name: item.quantity}
    table = pd.DataFrame({name: each.rename(columns=str).stack() for name, each in series.items()})
    if any(each.shape[1] != _SECTORS for each in series.values()) or not (table > 0).all(axis=None):
        raise book.fault(f"it does not have positive values for {_SECTORS} industries in each year")
    return table.rename_axis(["year", "sector"]).reset_index()
