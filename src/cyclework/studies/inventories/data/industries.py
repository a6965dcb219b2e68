"""Investment and capital of the industries that hold inventories, and of the rest."""

import pandas as pd

from cyclework.measure.accounts import Accounts
from cyclework.measure.spans import between, require_positive
from cyclework.sources.fixed_assets import (
    read_industry_investment,
    read_investment,
    read_nonresidential_stocks,
    read_residential_stock,
)
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credited

GOODS_SECTORS = ["mining", "utilities", "construction", "manufacturing", "wholesale", "retail"]
# The starts of BEA's industry codes. Goods are agriculture and the six sectors above.
_AGRICULTURE, _GOODS, _REAL_ESTATE = ("11",), ("11", "2", "3", "42", "44"), ("53",)


def industry_tables(
    investment: Source, current: bool, fixed_assets: Source, section1: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Workflow step. Both tables have nonresidential `goods`, `real_estate` and `services`.

    `investment` is BEA's table 3.7ESI if `current`, else vom Lehn and Winberry's file.
    """
    stocks = read_nonresidential_stocks(fixed_assets.path("detailnonres_stk1.xlsx"))
    housing = Accounts(section1).series("1.1.5", "A011RC", "A")
    if current:
        flows = _group_current(read_industry_investment(investment.path()), housing)
        credits = [investment.credit]
    else:
        sectors = read_investment(investment.path("beadat_37sec.mat"))
        agriculture = _total(stocks, _AGRICULTURE) / stocks.sum(axis=1)
        flows = group_investment(sectors, housing, agriculture)
        credits = [investment.credit, fixed_assets.credit]
    flows.attrs = {"units": "millions of current dollars a year"}
    capital = _groups(_total(stocks, _GOODS), _total(stocks, _REAL_ESTATE), stocks.sum(axis=1))
    capital["residential"] = read_residential_stock(fixed_assets.path("detailresidential.xlsx"))
    capital.attrs = {"units": "millions of current dollars, at the end of the year"}
    return {
        "investment": credited(flows, *credits, *section1.attrs["sources"]),
        "capital": credited(capital, fixed_assets.credit),
    }


def group_investment(
    sectors: pd.DataFrame, residential: pd.Series, agriculture_share: pd.Series
) -> pd.DataFrame:
    """Take housing out of real estate, and add agriculture at its share of the capital stock."""
    years = sectors.index[0], sectors.index[-1]
    housing, share = between(residential, *years), between(agriculture_share, *years)
    real_estate = _without_housing(sectors, housing)
    total = (sectors.sum(axis=1) - housing) / (1 - share)
    return _groups(sectors[GOODS_SECTORS].sum(axis=1) + share * total, real_estate, total)


def _group_current(sectors: pd.DataFrame, residential: pd.Series) -> pd.DataFrame:
    sectors = sectors.loc[: residential.index[-1]]
    housing = between(residential, sectors.index[0], sectors.index[-1])
    goods = sectors[["agriculture", *GOODS_SECTORS]].sum(axis=1)
    return _groups(goods, _without_housing(sectors, housing), sectors["total"] - housing)


def _without_housing(sectors: pd.DataFrame, housing: pd.Series) -> pd.Series:
    real_estate = (sectors["real_estate"] - housing).rename("Nonresidential real estate")
    require_positive(real_estate, "Use industry data and national accounts of like vintage.")
    return real_estate


def _total(stocks: pd.DataFrame, starts: tuple[str, ...]) -> pd.Series:
    return stocks.loc[:, stocks.columns.str.startswith(starts)].sum(axis=1)


def _groups(goods: pd.Series, real_estate: pd.Series, total: pd.Series) -> pd.DataFrame:
    groups = {"goods": goods, "real_estate": real_estate, "services": total - goods - real_estate}
    return pd.DataFrame(groups).rename_axis("year")
