"""The quarterly data sets. Each function is a workflow step."""

import re

import numpy as np
import pandas as pd

from cyclework.datasets.checks import published
from cyclework.datasets.schema import SPENDING
from cyclework.measure.accounts import Accounts
from cyclework.sources.fred import read_fred_qd
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, Accounting

_RATES = {"policy_rate": "FEDFUNDS", "spread": "BAA10YM"}
_PER_PERSON = {"output": "gdp", "consumption": "consumption", "investment": "fixed_investment"}


def us_quarterly(section1: pd.DataFrame, labor: pd.DataFrame, rates: Source | None) -> pd.DataFrame:
    """The quarters of the national accounts. An old frozen vintage may have no `rates`."""
    nipa = Accounts(section1)
    data = pd.DataFrame({name: nipa.series("1.1.5", code) for name, (_, code) in SPENDING.items()})
    for name, (_, code) in SPENDING.items():
        data[f"real_{name}"] = nipa.real("1.1.5", code)
    for name in ("gdp", "consumption"):
        data[f"{name}_deflator"] = 100 * data[name] / data[f"real_{name}"]
    data["inventory_investment"] = nipa.series("1.1.5", "A014RC")
    data["compensation"] = nipa.series("1.10", "A4002C")
    data["hours"], data["population"] = 4 * labor["hours"] / 1e6, labor["population"] / 1e3
    data["wage"] = data["compensation"] / data["hours"]
    for name, series in _RATES.items():
        data[name] = read_fred_qd(rates.path(), series) if rates else np.nan

    logs = 100 * np.log(data[["gdp_deflator", "population", "hours", "wage"]])
    data["inflation"] = logs["gdp_deflator"].diff()
    data["wage_growth"] = logs["wage"].diff() - data["inflation"]
    for name, nominal in _PER_PERSON.items():
        per_person = 100 * np.log(data[nominal]) - logs["population"]
        data[f"{name}_growth"] = per_person.diff() - data["inflation"]
    hours = logs["hours"] - logs["population"]
    data["log_hours"] = hours - hours.mean()

    sources = [*credits_of(section1, labor), *([rates.credit] if rates else [])]
    year = _reference_year(nipa.real("1.1.5", "A191RC").attrs["unit"])
    return published("us_quarterly", _dated(data), sources, year)


def inventories(stocks: pd.DataFrame) -> pd.DataFrame:
    year = _reference_year(stocks.attrs["units"]["total_real"])
    return published("inventories", _dated(stocks), credits_of(stocks), year)


def wedges(sample: pd.DataFrame, fit: WedgeFit) -> pd.DataFrame:
    accounts = Accounting(sample, fit.economy, fit.process)
    indexes = accounts.wedge_indexes(accounts.data.index[0]).add_suffix("_wedge")
    observed = 100 * accounts.data[SHOWN] / accounts.data[SHOWN].iloc[0]
    return published("wedges", _dated(indexes.join(observed)), credits_of(sample))


def _dated(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(date=table.index.to_timestamp()).reset_index(drop=True)


def _reference_year(unit: str) -> str:
    return re.findall(r"chained \((\d{4})\)", unit)[0]
