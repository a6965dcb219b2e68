"""The World Input-Output Database, 2013 release, cut down to a few countries' national tables.

The files are conversions of the publisher's workbooks: an R list for each year's world table,
rounded to millions of dollars, and one MATLAB file of socio-economic accounts.
"""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata
from scipy import io

from cyclework.errors import DataError
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited
from cyclework.sources.workbooks import unreadable

# The files label neither of these usefully, so both go by position. Industries are ISIC Rev. 3.
INDUSTRIES = (
    "AtB C 15t16 17t18 19 20 21t22 23 24 25 26 27t28 29 30t33 34t35 36t37 E F 50 51 52 H 60 61 62 "
    "63 64 J 70 71t74 L M N O P"
).split()
FINAL_USES = ["households", "nonprofits", "government", "investment", "inventories"]
EXPORTS = "exports"

ACCOUNTS = {
    "GO": "output",
    "II": "intermediate",
    "VA": "value_added",
    "LAB": "labor",  # the self-employed included
    "GO_P": "output_price",
    "II_P": "intermediate_price",
}
_ACCOUNTS_FILE = "WIOD_SEA.mat"


def wiod(source: Source, countries: list[str]) -> dict[str, pd.DataFrame]:
    """Workflow step: the countries' `flows` and industry `accounts`, with their credit."""
    files = [source.path(name) for name in source.names if name != _ACCOUNTS_FILE]
    tables = {
        "flows": pd.concat([read_flows(file, countries) for file in files], ignore_index=True),
        "accounts": read_accounts(source.path(_ACCOUNTS_FILE), countries),
    }
    return {name: credited(table, source.credit) for name, table in tables.items()}


def read_flows(path: Path | str, countries: Sequence[str]) -> pd.DataFrame:
    """One year's sales, in rows of `country`, `year`, `origin`, `supplier`, `user` and `value`.

    `origin` is "domestic" or "imported". A `user` is an industry of the country, one of its
    `FINAL_USES`, or `EXPORTS`. An industry's domestic rows therefore sum to its gross output.
    """
    world = _read_world_table(Path(path))
    known, n = list(world["countries"]), len(INDUSTRIES)
    _require_countries(countries, known)
    inter = np.asarray(world["inter"], float).reshape(len(known), n, len(known), n)
    final = np.asarray(world["final"], float).reshape(len(known), n, len(known), len(FINAL_USES))
    output = np.asarray(world["output"], float).reshape(len(known), n)
    blocks = {}
    for country in countries:
        home = known.index(country)
        bought = np.concatenate([inter[:, :, home], final[:, :, home]], axis=2)
        domestic, imported = (
            pd.DataFrame(cells, INDUSTRIES, [*INDUSTRIES, *FINAL_USES])
            for cells in (bought[home], bought.sum(axis=0) - bought[home])
        )
        # As the remainder, exports keep the many small sales abroad that were rounded to zero.
        domestic[EXPORTS] = output[home] - domestic.sum(axis=1)
        for origin, cells in (("domestic", domestic), ("imported", imported)):
            blocks[country, int(world["year"][0]), origin] = cells.stack()
    levels = ["country", "year", "origin", "supplier", "user"]
    flows = pd.concat(blocks).rename_axis(levels).rename("value").reset_index()
    flows.attrs = {"units": "millions of current US dollars, at basic prices"}
    return flows


def read_accounts(path: Path | str, countries: Sequence[str]) -> pd.DataFrame:
    """The `ACCOUNTS` as columns, in rows of `country`, `year` and `industry`. Gaps are NaN."""
    try:
        sea = io.loadmat(path, squeeze_me=True, struct_as_record=False)["WIOD_SEA"]
    except (OSError, ValueError, LookupError, io.matlab.MatReadError) as error:
        raise unreadable(Path(path), f"it is not WIOD's accounts ({error})") from None
    _require_countries(countries, list(dict.fromkeys(sea.country)))
    blocks = {}
    for country in countries:
        columns = {}
        for variable, name in ACCOUNTS.items():
            cells = sea.dataTable[(sea.country == country) & (sea.variable == variable)]
            if len(cells) != 1 + len(INDUSTRIES):
                cause = f"{variable} of {country} is not a total and {len(INDUSTRIES)} industries"
                raise unreadable(Path(path), cause)
            years = sea.years.astype(int)
            columns[name] = pd.DataFrame(cells[1:].T, years, INDUSTRIES, dtype=float).stack()
        blocks[country] = pd.DataFrame(columns)
    accounts = pd.concat(blocks).rename_axis(["country", "year", "industry"]).reset_index()
    accounts.attrs = {"units": "millions of current national currency; prices are 100 in 1995"}
    return accounts


def _read_world_table(path: Path) -> dict[str, Any]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Missing constructor for R class")
            (world,) = rdata.read_rda(path).values()
        countries = len(world["countries"])
        rows = countries * len(INDUSTRIES)
        shapes = [np.shape(world[part]) for part in ("inter", "final", "output", "year")]
    except (OSError, EOFError, ValueError, KeyError, TypeError, NotImplementedError) as error:
        raise unreadable(path, f"it is not a world input-output table ({error})") from None
    if shapes != [(rows, rows), (rows, countries * len(FINAL_USES)), (rows,), (1,)]:
        raise unreadable(path, f"it does not have {len(INDUSTRIES)} industries in each country")
    return world


def _require_countries(countries: Sequence[str], known: Sequence[str]) -> None:
    if absent := [country for country in countries if country not in known]:
        raise DataError(f"WIOD has no {', '.join(absent)}. Choose among {', '.join(known)}.")
