"""BEA's summary industry accounts as the useeior project keeps them: an R data file a table.

They are read to the same long tables as BEA's own workbooks.
"""

import re
import warnings
from functools import partial
from lzma import LZMAError
from pathlib import Path

import numpy as np
import pandas as pd
import rdata

from cyclework.sources import use_tables
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import unreadable

NAMES = "Summary_CommodityCodeName_2017.rda"
OUTPUT = "Summary_GrossOutput_IO_17sch.rda"
PRICES = "Summary_CPI_IO_17sch.rda"
_USE_TABLE = re.compile(r"Summary_Use_(\d{4})_PRO_BeforeRedef_17sch\.rda")
_BASE_YEAR = 2017


def industry_accounts(source: Source) -> dict[str, pd.DataFrame]:
    """Workflow step: a source's `use_tables` and `indexes`, with its credit."""
    names = read_names(source.path(NAMES))
    years = [
        read_use_table(source.path(name), int(match[1]), names)
        for name in source.names
        if (match := _USE_TABLE.fullmatch(name))
    ]
    tables = {
        "use_tables": pd.concat(years, ignore_index=True),
        "indexes": read_indexes(source.path(OUTPUT), source.path(PRICES), names),
    }
    return {name: credited(table, source.credit) for name, table in tables.items()}


def read_names(path: Path) -> pd.Series:
    """The name of each code."""
    table = _read_frame(path)
    if table.shape[1] != 2:
        raise unreadable(path, "it is not a list of codes and their names")
    return pd.Series(dict(table.to_numpy()))


def read_use_table(path: Path, year: int, names: pd.Series) -> pd.DataFrame:
    """One year's Use table, laid out and checked as by `use_tables.read_use_tables`."""
    table = use_tables.from_matrix(_read_numbers(path), year, names, partial(unreadable, path))
    table.attrs = {"units": use_tables.UNITS}
    return table


def read_indexes(output: Path, prices: Path, names: pd.Series) -> pd.DataFrame:
    """Gross output as one table of `measure`, `code`, `name`, `year` and `value`.

    The measures are nominal, price and quantity, which is the ratio of the other two.
    """
    nominal, price = _read_by_year(output), _read_by_year(prices)
    if not (price.index.equals(nominal.index) and price.columns.equals(nominal.columns)):
        raise unreadable(prices, f"its industries or years are not those of {output.name}")
    real = nominal / price
    measures = {
        "nominal": nominal,
        "price": price.div(price[_BASE_YEAR], axis=0) * 100,
        "quantity": real.div(real[_BASE_YEAR], axis=0) * 100,
    }
    stacked = pd.concat(measures).stack().rename_axis(["measure", "code", "year"])
    table = stacked.reset_index(name="value")
    table.insert(2, "name", [names.get(code, code) for code in table["code"]])
    table.attrs = {"units": f"index, {_BASE_YEAR}=100; nominal output in {use_tables.UNITS}"}
    return table


def _read_by_year(path: Path) -> pd.DataFrame:
    table = _read_numbers(path)
    if not table.columns.str.fullmatch(r"\d{4}").all() or str(_BASE_YEAR) not in table:
        raise unreadable(path, f"its columns are not years that include {_BASE_YEAR}")
    if table.index.has_duplicates or table.columns.has_duplicates:
        raise unreadable(path, "it repeats an industry or a year")
    if (table <= 0).any(axis=None):
        raise unreadable(path, "it holds an output or a price that is not positive")
    return table.rename(columns=int)


def _read_numbers(path: Path) -> pd.DataFrame:
    table = _read_frame(path).apply(pd.to_numeric, errors="coerce").astype(float)
    if len(gaps := np.argwhere(~np.isfinite(table.to_numpy()))):
        row, column = table.index[gaps[0][0]], table.columns[gaps[0][1]]
        raise unreadable(path, f"it has no number in row {row}, column {column}")
    return table


def _read_frame(path: Path) -> pd.DataFrame:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of R classes and unknown formats
            (table,) = rdata.read_rda(path).values()
    except (OSError, EOFError, LZMAError, ValueError, IndexError, NotImplementedError) as error:
        raise unreadable(path, f"it is not an R data file of one table ({error})") from None
    if not isinstance(table, pd.DataFrame):
        raise unreadable(path, "it is not an R data file of one table")
    return table.rename(index=str, columns=str)
