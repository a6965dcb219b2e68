"""A US sample that reaches past the pandemic, from one later release of the national accounts."""

import pandas as pd
from scipy.signal import lfilter

from cyclework.measure.accounts import Accounts
from cyclework.measure.sample_span import sample_span
from cyclework.measure.spans import between
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of
from cyclework.studies.accounting.data import HOURS_A_QUARTER, per_person
from cyclework.studies.accounting.settings import LaterSample

# Gross investment in table 1.5.5: federal defense, federal nondefense, and state and local.
_PUBLIC_INVESTMENT = ("A788RC", "A798RC", "A799RC")


def later_sample(
    section1: Source, hours: pd.DataFrame, population: Source, settings: LaterSample
) -> pd.DataFrame:
    """Workflow step. All spending is deflated by the price of GDP, as in the 2016 paper.

    The pinned files have no later sales taxes, stock of durables or population aged 16-64. So
    the taxes stay in output, the stock is built from purchases, and the old count as population.
    """
    books = Accounts(read_nipa(section1.path(), 1))
    price = books.component("1.1.5", "A191RC").price

    def real(code: str, table: str = "1.1.5") -> pd.Series:
        return books.series(table, code) / price

    public = sum(real(code, "1.5.5") for code in _PUBLIC_INVESTMENT)
    durables, wear = real("DDURRC"), settings.durables_depreciation
    adults = 1e3 * read_fred_csv(population.path(), "CNP16OV")
    totals = pd.DataFrame(
        {
            "output": real("A191RC") + (settings.durables_return + wear) * stock_of(durables, wear),
            "investment": real("A006RC") + public + durables,
            "hours": 1e9 * hours["hours"] / (4 * HOURS_A_QUARTER),
            "government": real("A822RC") - public + real("A019RC"),
            "population": adults.groupby(adults.index.asfreq("Q")).mean(),
        }
    ).dropna()
    span = sample_span(
        "accounting.samples.later", settings.first, settings.last, *totals.index[[0, -1]]
    )
    description = (
        "United States, from BEA's later national accounts and the BLS's hours, per person aged 16 "
        "and over, with sales taxes left in and spending deflated by the price of GDP"
    )
    credits = [section1.credit, *credits_of(hours), population.credit]
    return per_person(totals.apply(between, args=span), description, credits)


def stock_of(purchases: pd.Series, depreciation: float) -> pd.Series:
    """The stock that opens each quarter, from purchases and depreciation at annual rates.

    It starts where the first quarter's purchases would hold it, which soon ceases to matter.
    """
    start = purchases.iloc[0] / depreciation
    stock, _ = lfilter([0, 1 / 4], [1, depreciation / 4 - 1], purchases, zi=[start])
    return pd.Series(stock, purchases.index)
