"""KLEMS accounts of industries: three for the United States in one layout, and EU KLEMS.

US rows are `account`, `panel`, `sector` and `year`; a panel is a run of years with the same
sectors, named by its first year. `quantity` is real gross output on any base. `output`,
`intermediate` and `labor` are in millions of current dollars, or NaN in an account of quantities.
"""

import re
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import io

from cyclework.sources.receipts import Source
from cyclework.sources.workbooks import Workbook, clean_label, unreadable

_JORGENSON_YEARS = range(1960, 2006)  # the 30-industry file has no labels
_BEA_BLS_FILE = "industry-production-account-experimental.xlsx"
_BEA_BLS_SHEETS = ("1947-1963", "1963-2016")
_BEA_BLS_COLUMNS = ("yr", "indnum", "goqi.", "go.", "ii.", "vlcol.", "vln.")

VARIABLES = {"GO_QI": "quantity", "GO": "output", "II": "intermediate", "LAB": "labor"}


def klems(atalay: Source, jorgenson88: Source, bea_bls: Source) -> pd.DataFrame:
    """Workflow step: all three accounts. `attrs["credits"]` gives the credit of each."""
    accounts = {
        "jorgenson30": read_jorgenson30(atalay.path("data_output_klems.csv")),
        "jorgenson88": read_jorgenson88(jorgenson88.path("us80dbasedata.mat")),
        "bea_bls": read_bea_bls(bea_bls.path(_BEA_BLS_FILE)),
    }
    table = pd.concat(accounts, names=["account"]).reset_index("account").reset_index(drop=True)
    credits = [atalay.credit, jorgenson88.credit, bea_bls.credit]
    table.attrs = {
        "units": "quantity: an index; all else: millions of current dollars",
        "sources": credits,
        "credits": dict(zip(accounts, credits, strict=True)),
    }
    return table


def read_jorgenson30(path: Path) -> pd.DataFrame:
    """Jorgenson's 35 sectors summed to Atalay's 30, which are numbered as in his Table A1."""
    try:
        levels = np.loadtxt(path, delimiter=",", ndmin=2)
    except (OSError, ValueError) as error:
        raise unreadable(path, f"it is not a table of numbers ({error})") from None
    if levels.shape != (len(_JORGENSON_YEARS), 30):
        raise unreadable(path, f"it is not {len(_JORGENSON_YEARS)} years of 30 industries")
    year, sector = np.meshgrid(_JORGENSON_YEARS, range(1, 31), indexing="ij")
    return _panel(path, year.ravel(), sector.ravel(), quantity=levels.ravel())


def jorgenson88_cells(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """Values and prices, by sector and then year.

    The columns are year, sector, output, capital, labor, the 88 suppliers and noncompeting imports.
    """
    try:
        file = io.loadmat(path)
        values, prices = file["data"], file["price"]
    except (OSError, ValueError, KeyError, IndexError, io.matlab.MatReadError) as error:
        raise unreadable(path, f"it is not Jorgenson's KLEMS file ({error})") from None
    if values.shape[1] < 5 or prices.shape[1] < 3:
        raise unreadable(path, "it is not Jorgenson's KLEMS file (it has too few columns)")
    return values, prices


def read_jorgenson88(path: Path) -> pd.DataFrame:
    """Jorgenson's 88 sectors, less those that never produce."""
    values, prices = jorgenson88_cells(path)
    (year, sector, output, capital, labor), price = values[:, :5].T, prices[:, 2]
    kept = np.isin(sector, sector[output > 0])
    return _panel(
        path,
        year[kept],
        sector[kept],
        quantity=output[kept] / price[kept],
        output=output[kept],
        intermediate=(output - capital - labor)[kept],
        labor=labor[kept],
    )


def read_bea_bls(path: Path) -> pd.DataFrame:
    """The BEA-BLS production account: 44 industries up to 1963, and 63 from then on."""
    book, panels = Workbook(path), []
    for sheet in _BEA_BLS_SHEETS:
        rows = book.rows(sheet)
        top = book.find_header(rows, *_BEA_BLS_COLUMNS, sheet=sheet)
        header = [clean_label(cell).casefold() for cell in rows[top]]
        year, sector, quantity, output, intermediate, college, other = (
            np.array(
                [
                    book.number(row[header.index(name)], f"column {name} of sheet {sheet}")
                    for row in rows[top + 1 :]
                    if row[header.index("yr")] != ""
                ]
            )
            for name in _BEA_BLS_COLUMNS
        )
        values = {"output": output, "intermediate": intermediate, "labor": college + other}
        panels.append(_panel(path, year, sector, quantity=quantity, **values))
    return pd.concat(panels, ignore_index=True)


def _panel(path: Path, year: np.ndarray, sector: np.ndarray, **values: np.ndarray) -> pd.DataFrame:
    year, sector = year.astype(int), sector.astype(int).astype(str)
    table = pd.DataFrame({"panel": year.min(), "sector": sector, "year": year, **values})
    cells = len(set(sector)) * (np.ptp(year) + 1)
    if len(table) != cells or table.duplicated(["sector", "year"]).any():
        raise unreadable(path, "it does not have one row for each industry and year")
    if not (table["quantity"] > 0).all():
        raise unreadable(path, "some of its output quantities are missing or not positive")
    return table


def euklems(source: Source) -> pd.DataFrame:
    """Workflow step: every country's file, under the three letters that begin its name."""
    countries = {name[:3].upper(): read_euklems(source.path(name)) for name in source.names}
    table = pd.concat(countries, names=["country"]).reset_index()
    table.attrs = {
        "units": "quantity: index, 1995 = 100; all else: millions of current national currency",
        "sources": [source.credit],
    }
    return table


def read_euklems(path: Path | str) -> pd.DataFrame:
    """The `VARIABLES` by ISIC `code` and `year`. Totals stand among their parts; gaps are NaN."""
    book = Workbook(path)
    table = pd.DataFrame({name: _sheet(book, sheet) for sheet, name in VARIABLES.items()})
    return table.rename_axis(["code", "year"]).dropna(how="all")


def _sheet(book: Workbook, sheet: str) -> pd.Series:
    rows = book.rows(sheet)
    top = book.find_header(rows, "desc", "code", sheet=sheet)
    header = [clean_label(cell).casefold() for cell in rows[top]]
    years = {
        at: int(label[1:]) for at, label in enumerate(header) if re.fullmatch(r"_\d{4}", label)
    }
    if not years:
        raise book.fault(f"its sheet '{sheet}' has no years")
    return pd.Series(
        {
            (code, year): book.number(row[at], f"row {code} of sheet {sheet}")
            for row in rows[top + 1 :]
            if (code := clean_label(row[header.index("code")]))
            for at, year in years.items()
        }
    )
