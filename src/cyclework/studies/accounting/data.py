"""The quarterly US samples: output, investment, hours and government spending per person.

As in appendix B.2, consumer durables count as capital, sales taxes are no part of output, and
government spending is public consumption plus net exports.
"""

import re
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import Component, fisher
from cyclework.measure.spans import between, sample_span
from cyclework.sources.fred import read_fred_csv
from cyclework.sources.macrodata import read_macrodata
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of
from cyclework.studies.accounting.settings import (
    OBSERVED,
    AuthorsSample,
    BundledSample,
    LaterSample,
    NipaSample,
)

HOURS_A_QUARTER = 1300  # the time that a person could work

# The authors' span, and their scale: output in the 81st quarter lies on a trend of 1.6% a year.
_AUTHORS_SPAN = ("1959Q1", "2004Q3")
_AUTHORS_SCALE = ("1979Q1", 1.016 ** (81 / 4))

# Federal excise; state and local sales, excise (part of sales in the authors' tables) and other.
_SALES_TAXES = (("3.2", "B234RC"), ("3.3", "B248RC"), ("3.3", "LA000239"), ("3.3", "LA000357"))

_CODEBOOK_ROW = re.compile(r"^\s*\d+\.\s+(.+?)\s*(?:\\\d+\\)?\s*$", re.MULTILINE)

# Gross investment in table 1.5.5: federal defense, federal nondefense, and state and local.
_PUBLIC_INVESTMENT = ("A788RC", "A798RC", "A799RC")


def authors_sample(source: Source, settings: AuthorsSample) -> pd.DataFrame:
    """The authors' sample from their raw tables. Like them, it adds chained dollars."""
    line = partial(_nipa_line, source)

    def deflated(label: str, values: str = "nipa115", prices: str = "nipa119") -> pd.Series:
        return 100 * line(values, label) / line(prices, label)

    durables = deflated("Durable goods")
    consumption = durables + deflated("Nondurable goods") + deflated("Services")
    taxes = line("nipa32", "Excise taxes") + line("nipa33", "Sales taxes")
    taxes += line("nipa33", "Other", after="Property taxes")
    taxes *= 100 / line("nipa119", "Personal consumption expenditures")
    stock = _flow_of_funds(source, "btab100d", "FL155011005.Q")
    depreciation = _flow_of_funds(source, "atab10d", "FA156300103.Q") / 1000
    services = settings.durables_return * stock + depreciation
    services *= 100 * settings.durables_weight / line("nipa119", "Durable goods")
    dates, population, hours = read_numbers(source, "hours").T  # of persons aged 16-64
    quarters = _quarters(10 * dates, 10)
    totals = {
        "output": line("nipa116", "Gross domestic product") - taxes + services,
        "investment": line("nipa116", "Gross private domestic investment")
        + deflated("Gross investment", "nipa395", "nipa394")
        + durables * (1 - taxes / consumption),
        "hours": pd.Series(hours, quarters) / HOURS_A_QUARTER,
        "government": deflated("Consumption expenditures", "nipa395", "nipa394")
        + line("nipa116", "Exports")
        - line("nipa116", "Imports"),
        "population": pd.Series(population, quarters),
    }
    cut = {name: between(series, *_AUTHORS_SPAN) for name, series in totals.items()}
    description = (
        "United States, rebuilt from the raw tables of Chari, Kehoe and McGrattan (2007), with a "
        f"weight of {settings.durables_weight:g} on the services of consumer durables"
    )
    return per_person(pd.DataFrame(cut), description, [source.credit], *_AUTHORS_SCALE)


def gap_to_authors(sample: pd.DataFrame, source: Source) -> dict[str, float]:
    """How far the rebuilt sample lies from the one that the authors saved."""
    theirs = saved_quarterly_sample(source)
    gaps = (sample[theirs.columns] - theirs).abs()
    return {"data.ckm.quarterly_gap": float(gaps.to_numpy().max())}


def nipa_sample(
    accounts: list[pd.DataFrame], hours: pd.DataFrame, settings: NipaSample
) -> pd.DataFrame:
    """The same definitions on later NIPA tables, with components joined by Fisher indexes."""
    books = Accounts(*accounts)
    span = sample_span("accounting.samples", settings.first, settings.last, *_covered(books, hours))

    def series(table: str, code: str) -> pd.Series:
        return between(books.series(table, code), *span)

    def part(table: str, code: str) -> Component:
        return books.component(table, code).between(*span)

    consumption, durables = part("1.1.5", "DPCERC"), part("1.1.5", "DDURRC")
    taxes = Component(sum(series(*line) for line in _SALES_TAXES), consumption.price)
    durables_taxes = Component(taxes.nominal * durables.nominal / consumption.nominal, taxes.price)
    stock, depreciation = series("B.101", "FL155111005.Q"), series("F.6", "FA156300103.Q")
    services = Component(settings.durables_return * stock + depreciation, durables.price)
    parts = {
        "output": [part("1.1.5", "A191RC"), -taxes, services],
        "investment": [part("1.1.5", "A006RC"), part("3.9.5", "A782RC"), durables, -durables_taxes],
        "government": [part("3.9.5", "A955RC"), part("1.1.5", "B020RC"), -part("1.1.5", "B021RC")],
    }
    chained = {name: fisher(each, settings.price_year) for name, each in parts.items()}
    own_prices = settings.deflator == "own"
    totals = {
        name: total.real if own_prices else total.nominal / chained["output"].price
        for name, total in chained.items()
    }
    totals["hours"] = between(hours["hours"], *span) / HOURS_A_QUARTER
    totals["population"] = between(hours["population"], *span)
    description = (
        "United States, from BEA's national accounts, the Federal Reserve's Financial Accounts "
        f"and the hours of {hours.attrs['compiler']}, with spending deflated by "
        + ("its own prices" if own_prices else "the price of output")
    )
    return per_person(pd.DataFrame(totals), description, credits_of(*accounts, hours))


def _covered(books: Accounts, hours: pd.DataFrame) -> tuple[pd.Period, pd.Period]:
    """The publishers' releases come weeks apart, so the sample ends with the slowest."""
    lines = (("1.1.5", "A191RC"), ("B.101", "FL155111005.Q"), ("F.6", "FA156300103.Q"))
    spans = [books.series(*line).index for line in (*lines, *_SALES_TAXES)]
    spans.append(hours[["hours", "population"]].dropna().index)
    return max(span[0] for span in spans), min(span[-1] for span in spans)


def bundled_sample(settings: BundledSample) -> pd.DataFrame:
    """A rougher sample from statsmodels' series. The employment rate stands in for hours."""
    series = read_macrodata()
    employed = 100 - series["unemployment_rate"]
    totals = {
        "output": series["gdp"],
        "investment": series["private_investment"],
        "hours": settings.mean_hours * employed / employed.mean() * series["population"] * 1e6,
        "government": series["gdp"] - series["consumption"] - series["private_investment"],
        "population": series["population"] * 1e6,
    }
    description = (
        "United States, from statsmodels' macrodata and not the paper's: the employment rate "
        "stands in for hours, investment is private only and population is of all ages"
    )
    return per_person(pd.DataFrame(totals), description, series.attrs["sources"])


def per_person(
    totals: pd.DataFrame,
    description: str,
    sources: list[str],
    when: str | None = None,
    output: float = 1.0,
) -> pd.DataFrame:
    """Totals per person, in units such that output is `output` in `when` (or at the start)."""
    when = when or str(totals.index[0])
    goods = ["output", "investment", "government"]
    sample = totals[list(OBSERVED)].div(totals["population"], axis=0)
    sample[goods] *= output / sample.loc[when, "output"]
    sample["population"] = totals["population"]
    sample.attrs = {
        "units": {
            **dict.fromkeys(goods, f"Real, per person; output in {when} = {output:.6g}"),
            "hours": "Share of a person's available time",
            "population": "Persons",
        },
        "sources": sources,
        "description": description,
    }
    return sample


def _nipa_line(source: Source, table: str, label: str, after: str | None = None) -> pd.Series:
    """The first row that a NIPA table's codebook lists as `label`, below the row `after`."""
    codebook = source.path(f"{table}.doc").read_text(encoding="latin-1")
    labels = _CODEBOOK_ROW.findall(codebook)
    try:
        row = labels.index(label, labels.index(after) if after else 0)
    except ValueError:
        raise DataError(f"{table}.doc lists no row '{label}'. Use a label that it lists.") from None
    values = read_numbers(source, table)
    return pd.Series(values[row], _quarters(10 * values[0], 10), name=label)


def _flow_of_funds(source: Source, table: str, code: str) -> pd.Series:
    """A series of a Flow of Funds table, whose first line holds the codes."""
    codes = source.path(f"{table}.dat").read_text(encoding="latin-1").splitlines()[0].split()
    if code not in codes:
        raise DataError(f"{table}.dat has no series {code}. Use a code of its first line.")
    values = read_numbers(source, table)
    return pd.Series(values[:, codes.index(code)], _quarters(values[:, 0], 100), name=code)


def saved_quarterly_sample(source: Source) -> pd.DataFrame:
    """The quarterly sample as the authors saved it. Its dates are the quarters' midpoints."""
    values = read_numbers(source, "uszvarq")
    years, fractions = np.divmod(values[:, 0], 1)
    quarters = _quarters(10 * years + np.ceil(4 * fractions), 10)
    return pd.DataFrame(values[:, 1:], quarters, list(OBSERVED))


def read_numbers(source: Source, table: str) -> np.ndarray:
    """A text table of the authors' archive."""
    return np.loadtxt(source.path(f"{table}.dat"), comments="%", encoding="latin-1")


def _quarters(dates: np.ndarray, per_year: int) -> pd.PeriodIndex:
    """From 19591 (`per_year` 10) or 195901 (100) to 1959Q1."""
    year, quarter = np.divmod(np.rint(dates).astype(int), per_year)
    return pd.PeriodIndex.from_fields(year=year, quarter=quarter, freq="Q").rename("period")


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
