"""Real value added and measured productivity of 63 industries, from the BEA-BLS account.

Rows are `panel`, `sector` and `year`. A panel is one release, named by its first year, and sectors
are numbered as in config/concordances/klems_bea_bls.csv.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import Workbook, clean_label

_SECTORS = 63
# Each item's columns of dollars and of quantities. The rest of the inputs are capital and labor.
_OUTPUT, _INTERMEDIATE = ("go.", "goqi."), ("ii.", "iiqi.")
_FACTORS = [
    *[("vkit.", "qkit."), ("vksoft.", "qks."), ("vkrd.", "qkrd."), ("vkart.", "qka.")],
    *[("vkoth.", "qko."), ("vlcol.", "qlindexcol_merge."), ("vln.", "qlindexn_merge.")],
]
_LATER_SHEETS = {
    "nominal_output": "Gross Output",
    "nominal_value_added": "Value Added",
    "value_added": "VA_Quantity",
    "productivity": "Integrated TFP Index",
}


def production_account(source: Source) -> pd.DataFrame:
    """Workflow step: the release for 1963-2016, and the one for 1997-2023."""
    panels = [
        read_experimental(source.path("industry-production-account-experimental.xlsx")),
        read_later(source.path("industry-production-account-capital.xlsx")),
    ]
    table = pd.concat([x.assign(panel=x["year"].min()) for x in panels], ignore_index=True)
    table.attrs = {
        "units": "nominal_*: millions of current dollars; value_added, productivity: indexes",
        "sources": [source.credit],
    }
    return table


def read_experimental(path: Path, sheet: str = "1963-2016") -> pd.DataFrame:
    """This release has neither index, so both are Törnqvist indexes of output less inputs."""
    book, items = Workbook(path), [_OUTPUT, _INTERMEDIATE, *_FACTORS]
    rows, names = book.rows(sheet), ["yr", "indnum", *(name for item in items for name in item)]
    top = book.find_header(rows, *names, sheet=sheet)
    cells = pd.DataFrame(rows[top + 1 :], columns=[clean_label(x).casefold() for x in rows[top]])
    numbers = cells.loc[cells["yr"] != "", names].map(book.number, where=f"sheet {sheet}")
    wide = numbers.astype({"yr": int, "indnum": int}).pivot(index="yr", columns="indnum")

    def net_of(inputs: list[tuple[str, str]], total: pd.DataFrame) -> pd.DataFrame:
        gross, *used = (
            (wide[value] / total).rolling(2).mean() * np.log(wide[quantity]).diff()
            for value, quantity in (_OUTPUT, *inputs)
        )
        growth = gross - sum(used)
        growth.iloc[0] = 0
        return np.exp(growth.cumsum(skipna=False))

    output = wide[_OUTPUT[0]]
    value_added = output - wide[_INTERMEDIATE[0]]
    series = {
        "nominal_output": output,
        "nominal_value_added": value_added,
        "value_added": net_of([_INTERMEDIATE], value_added),
        "productivity": net_of([_INTERMEDIATE, *_FACTORS], output),
    }
    return _stacked(book, series)


def read_later(path: Path) -> pd.DataFrame:
    """A sheet for each series, whose rows are the sectors in the order of their numbers."""
    book, series = Workbook(path), {}
    for name, sheet in _LATER_SHEETS.items():
        rows = book.rows(sheet)
        top = book.find_header(rows, "Industry Description", sheet=sheet)
        years = [int(clean_label(cell)) for cell in rows[top][1:]]
        cells = pd.DataFrame([row[1:] for row in rows[top + 1 :] if row[1] != ""], columns=years)
        cells.index += 1
        series[name] = cells.T.map(book.number, where=f"sheet {sheet}")
    return _stacked(book, series)


def _stacked(book: Workbook, series: dict[str, pd.DataFrame]) -> pd.DataFrame:
    table = pd.DataFrame({name: each.rename(columns=str).stack() for name, each in series.items()})
    if any(each.shape[1] != _SECTORS for each in series.values()) or not (table > 0).all(axis=None):
        raise book.fault(f"it does not have positive values for {_SECTORS} industries in each year")
    return table.rename_axis(["year", "sector"]).reset_index()
