"""The annual US sample, 1901-2000, from the authors' raw tables (appendix B.1).

Kendrick's estimates serve until BEA's accounts start. Consumer durables count as capital, arms as
government spending, and neither sales taxes nor military pay as output. Values are in $ billion.
"""

import numpy as np
import pandas as pd

from cyclework.measure.spans import between, splice
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.data import per_person, read_numbers
from cyclework.studies.accounting.depression.settings import AnnualSample
from cyclework.studies.accounting.settings import OBSERVED

HOURS_A_YEAR = 5000  # the time that a person could work

_YEARS = pd.period_range("1901", "2000", freq="Y", name="period")
_BEA = 1929
_SCALE = ("1929", 1.016**28)  # output in 1929 lies on a trend of 1.6% a year from 1901

# The authors' assumptions for the years before BEA's series start.
_FACTOR_INCOME_SHARE = 0.005
_DURABLES_DEPRECIATION = 0.9575 * 0.187748

# The appendix does not print its formula for postwar hours. These two factors, found by regressing
# the authors' series on its sources, give it back to their rounding.
_POSTWAR_HOURS_SCALE, _MILITARY_HOURS = 1.1, 1700


class _Tables:
    """Series by their number in a table's codebook."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def bea(self, table: str, line: int) -> pd.Series:
        values = read_numbers(self._source, table)
        return _dated(values[0], values[line], f"{table} line {line}")

    def millions(self, table: str, line: int) -> pd.Series:
        return self.bea(table, line) / 1000

    def historical(self, table: str, column: int) -> pd.Series:
        values = read_numbers(self._source, f"{table}_us").T
        return _dated(values[0], values[column - 1], f"{table} column {column}")

    def kendrick(self, column: int) -> pd.Series:
        return self.historical("kenn", column) / 1000

    def by_industry(self, table: str, line: int) -> pd.Series:
        """A postwar series that runs over two classifications of industries."""
        return _switch(self.bea(f"{table}b", line), self.bea(f"{table}c", line), 1988)


def annual_sample(source: Source, settings: AnnualSample) -> pd.DataFrame:
    """Output, investment, hours, government and population rebuilt; capital as the authors saved
    it, since their appendix does not say how they measure it."""
    tables = _Tables(source)
    gnp = _switch(tables.kendrick(7), tables.bea("na109", 4))
    real_gnp = splice(tables.historical("kenr", 7), tables.bea("na110", 4), _BEA)
    totals = _spending(tables, gnp, settings.durables_return).mul(real_gnp / gnp, axis=0)
    totals["hours"] = _civilian_hours(tables) / HOURS_A_YEAR
    totals["population"] = 1000 * tables.historical("popu", 5)
    description = "United States, rebuilt from the raw tables of Chari, Kehoe and McGrattan (2007)"
    whole = totals.apply(between, first=_YEARS[0], last=_YEARS[-1])
    sample = per_person(whole, description, [source.credit], *_SCALE)
    sample["capital"] = saved_annual_sample(source)["capital"]
    sample.attrs["units"]["capital"] = (
        "Opening stock, in the units of output; the authors' series, not rebuilt"
    )
    return sample


def saved_annual_sample(source: Source) -> pd.DataFrame:
    """The annual sample as the authors saved it, to four decimals."""
    years, *columns = read_numbers(source, "uszvar1").T
    named = zip((*OBSERVED, "capital"), columns, strict=True)
    return pd.DataFrame({name: _dated(years, values, name) for name, values in named})


def annual_gaps(sample: pd.DataFrame, source: Source) -> dict[str, float]:
    """How far the rebuilt series lie from the authors'."""
    theirs = saved_annual_sample(source).drop(columns="capital")
    gaps = (sample[theirs.columns] - theirs).abs().max(axis=1)
    return {
        "data.ckm.annual_gap": float(gaps[:"1940"].max()),
        "data.ckm.annual_gap_after_1940": float(gaps["1941":].max()),
    }


def _spending(tables: _Tables, gnp: pd.Series, durables_return: float) -> pd.DataFrame:
    bea, millions, kendrick = tables.bea, tables.millions, tables.kendrick
    taxes = _switch(0.0, bea("na305", 3) + bea("na305", 17) + bea("na305", 33))
    consumption = _switch(kendrick(2), bea("na101", 2))
    durables = _switch(millions("fa15", 13), bea("na101", 3))
    factor_income = _switch(_FACTOR_INCOME_SHARE * gnp, gnp - bea("na101", 1))
    private = _switch(kendrick(3) + kendrick(4), bea("na101", 7) + bea("na101", 12))
    # Public equipment, and with it arms, is first recorded in 1914.
    early_public = millions("fa15", 10).fillna(0) + millions("fa15", 11) + millions("fa15", 12)
    public = _switch(early_public, bea("na501", 20))
    arms = _switch(millions("fa75", 18).fillna(0), bea("na307", 13)) + millions("fa75", 29) / 2
    purchases = _switch(kendrick(6), bea("na101", 20))
    net_exports = _switch(kendrick(5) - factor_income, bea("na101", 13))
    pay = _military_pay(tables)
    untaxed_durables = durables * (1 - taxes / consumption)
    return pd.DataFrame(
        {
            "output": gnp - taxes - pay + _durables_services(tables, durables_return),
            "investment": private + factor_income + public - arms + untaxed_durables,
            "government": purchases - public - pay + arms + net_exports,
        }
    )


def _military_pay(tables: _Tables) -> pd.Series:
    """Until 1948 only wages are known, and are marked up as all government's are."""
    markup = tables.bea("na602a", 75) / tables.bea("na603a", 75)
    early = _switch(0.0, tables.millions("na603a", 79) * markup)
    return _switch(early, tables.by_industry("na602", 80) / 1000, 1949)


def _durables_services(tables: _Tables, rate: float) -> pd.Series:
    """A return on the stock, which is run back from its first year, and its depreciation."""
    stock, purchases = tables.millions("fa11", 13), tables.millions("fa15", 13)
    for year in stock.index[stock.isna()][::-1]:
        stock[year] = (stock[year + 1] - purchases[year + 1]) / (1 - _DURABLES_DEPRECIATION)
    return rate * stock + (stock.shift() + purchases - stock).bfill(limit=1)


def _civilian_hours(tables: _Tables) -> pd.Series:
    """After Kendrick's: employees' hours, extended to the self-employed, less the military's."""
    series = tables.by_industry
    everyone = 1e6 * series("na609", 1) * series("na608", 1) / series("na605", 1)
    postwar = _POSTWAR_HOURS_SCALE * everyone - _MILITARY_HOURS * 1000 * series("na605", 80)
    return _switch(1e6 * tables.historical("mhrs", 3), postwar, 1948)


def _switch(old: pd.Series | float, new: pd.Series, year: int = _BEA) -> pd.Series:
    return new.where(_YEARS.year >= year, old)


def _dated(years: np.ndarray, values: np.ndarray, name: str) -> pd.Series:
    dates = pd.PeriodIndex([f"{year:.0f}" for year in years], freq="Y")
    return pd.Series(values, dates, name=name).reindex(_YEARS)
