"""Appendix B: the national accounts, regrouped into the model's goods and services."""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import (
    Component,
    tornqvist,
    tornqvist_by_prices,
    tornqvist_without,
)
from cyclework.measure.inventory_stocks import stock_of
from cyclework.measure.spans import between
from cyclework.sources.tidy import credited, credits_of

# Each input's NIPA table and series code.
FLOWS = {
    "durables": ("2.3.5", "DDURRC"),
    "nondurables": ("2.3.5", "DNDGRC"),
    "services": ("2.3.5", "DSERRC"),
    "energy": ("2.3.5", "DNRGRC"),
    "fuel": ("2.3.5", "DGOERC"),
    "nonresidential": ("1.1.5", "A008RC"),
    "residential": ("1.1.5", "A011RC"),
    "exports": ("1.1.5", "B020RC"),
    "imports": ("1.1.5", "B021RC"),
}
INVENTORY_CHANGE = ("1.1.5", "A014RC")
POPULATION = ("7.1", "B230RC")
OUTPUT_STOCKS = ("retail",)
INPUT_STOCKS = ("farm", "manufacturing", "wholesale", "other")

QUARTERS = 4
# Industry accounts come out later than the quarterly ones, so their last value is carried on.
_CARRIED_YEARS = 2


def build_series(
    sections: list[pd.DataFrame], stocks: pd.DataFrame, investment: pd.DataFrame
) -> pd.DataFrame:
    """Workflow step: the model's series for every quarter that the accounts allow."""
    credits = credits_of(*sections, stocks, investment)
    return credited(model_series(Accounts(*sections), stocks, investment), *credits)


def model_series(nipa: Accounts, stocks: pd.DataFrame, investment: pd.DataFrame) -> pd.DataFrame:
    """`<name>_nominal` and `<name>_real`, with flows per quarter; `price`; `population`."""
    published = {name: nipa.component(*line) for name, line in FLOWS.items()}
    span = max(each.nominal.index[0] for each in published.values()), stocks.index[-1]
    part = {name: _per_quarter(each.between(*span)) for name, each in published.items()}

    utilities = tornqvist_without(part["energy"], part["fuel"])
    consumption = tornqvist([part["durables"], part["nondurables"], utilities])
    services = tornqvist_without(part["services"], utilities)

    business = tornqvist_by_prices([part["nonresidential"], part["exports"], -part["imports"]])
    share = by_quarter(goods_share(investment), business.nominal.index)
    in_goods, in_services = (
        Component(each * business.nominal, business.price) for each in (share, 1 - share)
    )
    fixed = tornqvist([business, part["residential"]])

    change = _change(stock_of(stocks, "total")).between(*span)
    spending = consumption.nominal + fixed.nominal
    goods = Component.from_real(
        spending + between(nipa.series(*INVENTORY_CHANGE), *span) / QUARTERS,
        tornqvist_by_prices([consumption, fixed, change]).real,
    )

    totals = {
        "Yg": goods,
        "Ys": services,
        "C": consumption,
        "I": fixed,
        "Ig": tornqvist([in_goods]),
        "Is": tornqvist([in_services, part["residential"]]),
        "F": tornqvist([stock_of(stocks, group).between(*span) for group in OUTPUT_STOCKS]),
        "M": tornqvist([stock_of(stocks, group).between(*span) for group in INPUT_STOCKS]),
        "GDP": tornqvist([goods, services]),
    }
    columns = {
        "price": (consumption.price / services.price, f"goods over services, {span[0]} = 1"),
        "population": (between(nipa.series(*POPULATION), *span), "thousands"),
        "goods_share": (share, "share of nonresidential investment"),
    }
    for name, total in totals.items():
        timing = "at the end of the quarter" if name in ("F", "M") else "a quarter"
        columns[f"{name}_nominal"] = total.nominal, f"millions of current dollars {timing}"
        columns[f"{name}_real"] = total.real, f"millions of chained {span[0]} dollars {timing}"
    series = pd.DataFrame({name: values for name, (values, _) in columns.items()})
    series.attrs = {"units": {name: unit for name, (_, unit) in columns.items()}}
    return series


def goods_share(groups: pd.DataFrame) -> pd.Series:
    """Real estate leases capital to both sectors, and is split as all other industries are."""
    return (groups["goods"] / (groups["goods"] + groups["services"])).rename("The goods share")


def by_quarter(annual: pd.Series, quarters: pd.Index) -> pd.Series:
    """Straight lines between the middles of the years."""
    annual, periods = between(annual), pd.PeriodIndex(quarters)
    years = pd.PeriodIndex(annual.index).year
    if periods.year[0] < years[0] or periods.year[-1] > years[-1] + _CARRIED_YEARS:
        raise DataError(
            f"The industry accounts cover {years[0]} to {years[-1]}, too little for {periods[0]} "
            f"to {periods[-1]}. Use industry and national accounts of like vintage."
        )
    middles = periods.year + (periods.quarter - 0.5) / QUARTERS
    return pd.Series(np.interp(middles, years + 0.5, annual), quarters, name=annual.name)


def _per_quarter(annual_rate: Component) -> Component:
    return Component(annual_rate.nominal / QUARTERS, annual_rate.price)


def _change(stock: Component) -> Component:
    """The change in a real stock, at the mean of the quarter's opening and closing prices."""
    price = stock.price.rolling(2).mean().iloc[1:]
    return Component(price * stock.real.diff().iloc[1:], price)
