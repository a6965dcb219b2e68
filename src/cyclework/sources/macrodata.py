"""The US quarterly series that come with statsmodels, 1959Q1-2009Q3. They need no download."""

import pandas as pd
from statsmodels.datasets import macrodata

CREDIT = "BEA, BLS and Census series compiled by Skipper Seabold for statsmodels (macrodata)"

_CHAINED = "Billions of chained (2005) dollars; seasonally adjusted at annual rates"
# Our column: its name in statsmodels, and its unit.
_COLUMNS = {
    "gdp": ("realgdp", _CHAINED),
    "consumption": ("realcons", _CHAINED),
    "private_investment": ("realinv", _CHAINED),
    "population": ("pop", "Millions of persons of all ages, at end of quarter"),
    "unemployment_rate": ("unemp", "Percent; seasonally adjusted"),
    "consumer_prices": ("cpi", "Index, 1982-84 = 100; at end of quarter"),
    "bill_rate": ("tbilrate", "Percent a year; three-month Treasury bills"),
}


def read_macrodata() -> pd.DataFrame:
    """Spending in real terms, population, unemployment, prices and interest, by quarter."""
    raw = macrodata.load_pandas().data
    quarters = pd.PeriodIndex.from_fields(
        year=raw["year"].astype(int), quarter=raw["quarter"].astype(int), freq="Q"
    )
    series = pd.DataFrame(
        {name: raw[theirs].to_numpy() for name, (theirs, _) in _COLUMNS.items()},
        quarters.rename("period"),
    )
    series.attrs = {
        "units": {name: unit for name, (_, unit) in _COLUMNS.items()},
        "sources": [CREDIT],
    }
    return series
