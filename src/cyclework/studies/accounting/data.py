"""The quarterly US samples: output, investment, hours and government spending per person.

As in appendix B.2, consumer durables count as capital, sales taxes are no part of output, and
government spending is public consumption plus net exports.
"""

import re
from functools import partial

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.spans import between, sample_span
from cyclework.sources.macrodata import read_macrodata
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of
from cyclework.studies.accounting.settings import (
    OBSERVED,
    AuthorsSample,
    BundledSample,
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

_TAXES_ON_PRODUCTION = "W056RC"


def authors_sample(source: Source, settings: AuthorsSample) -> pd.DataFrame:
    """The authors' sample from their raw tables. With `own` deflators it adds chained dollars."""
    line, own_prices = partial(_nipa_line, source), settings.deflator == "own"

    def price(label: str, table: str = "nipa119") -> pd.Series:
        return line(table, label) if own_prices else line("nipa119", "Gross domestic product")

    def deflated(label: str, values: str = "nipa115", prices: str = "nipa119") -> pd.Series:
        return 100 * line(values, label) / price(label, prices)

    def real(label: str) -> pd.Series:
        return line("nipa116", label) if own_prices else deflated(label)

    durables = deflated("Durable goods")
    consumption = durables + deflated("Nondurable goods") + deflated("Services")
    taxes = line("nipa32", "Excise taxes") + line("nipa33", "Sales taxes")
    taxes += line("nipa33", "Other", after="Property taxes")
    taxes *= 100 / price("Personal consumption expenditures")
    stock = _flow_of_funds(source, "btab100d", "FL155011005.Q")
    depreciation = _flow_of_funds(source, "atab10d", "FA156300103.Q") / 1000
    services = settings.durables_return * stock + depreciation
    services *= 100 * settings.durables_weight / price("Durable goods")
    dates, population, hours = read_numbers(source, "hours").T  # of persons aged 16-64
    quarters = _quarters(10 * dates, 10)
    totals = {
        "output": real("Gross domestic product") - taxes + services,
        "investment": real("Gross private domestic investment")
        + deflated("Gross investment", "nipa395", "nipa394")
        + durables * (1 - taxes / consumption),
        "hours": pd.Series(hours, quarters) / HOURS_A_QUARTER,
        "government": deflated("Consumption expenditures", "nipa395", "nipa394")
        + real("Exports")
        - real("Imports"),
        "population": pd.Series(population, quarters),
    }
    cut = {name: between(series, *_AUTHORS_SPAN) for name, series in totals.items()}
    description = (
        "United States, rebuilt from the raw tables of Chari, Kehoe and McGrattan (2007), with a "
        f"weight of {settings.durables_weight:g} on the services of consumer durables"
        + ("" if own_prices else ", and all spending deflated by the price of GDP")
    )
    return per_person(pd.DataFrame(cut), description, [source.credit], *_AUTHORS_SCALE)


def gap_to_authors(sample: pd.DataFrame, source: Source) -> dict[str, float]:
    """How far the rebuilt sample lies from the one that the authors saved."""
    theirs = saved_quarterly_sample(source)
    gaps = (sample[theirs.columns] - theirs).abs()
    return {"data.ckm.quarterly_gap": float(gaps.to_numpy().max())}


def nipa_samples(
    section1: pd.DataFrame, section3: pd.DataFrame, labor: pd.DataFrame, settings: NipaSample
) -> dict[str, pd.DataFrame]:
    """Workflow step: our own US `sample`, and the same `changed` in one definition at a time.

    `labor` is that of `hours_and_population`. Section 3 may be of an earlier release.
    """
    spending = _spending(Accounts(section1), Accounts(section3))
    rates = settings.durables_return, settings.durables_depreciation
    totals = with_durables(spending, *rates).assign(
        government=spending["government"],
        hours=labor["hours"] / HOURS_A_QUARTER,
        population=labor["population"],
    )
    covered = totals.dropna().index[[0, -1]]
    span = sample_span("accounting.samples", settings.first, settings.last, *covered)
    totals = totals.apply(between, args=span)
    changes = {
        "with_taxes": with_durables(spending.assign(taxes=0.0), *rates),
        "no_durables": with_durables(spending.assign(durables=0.0), *rates),
    }
    if "survey_hours" in labor:
        changes["survey_hours"] = {"hours": labor["survey_hours"] / HOURS_A_QUARTER}
    if "adults" in labor:
        changes["all_adults"] = {"population": labor["adults"]}
    description = (
        "United States, from BEA's national accounts with all spending deflated by the price of "
        "GDP, and the BLS's hours, per person aged 16-64"
    )
    if str(totals.index[-1]) > (counted_to := labor.attrs["population_counted_to"]):
        description += f" (extrapolated after {counted_to})"
    sample = per_person(totals, description, credits_of(section1, section3, labor))
    sample.attrs["must_be_linear"] = True
    others = {
        name: per_person(totals.assign(**columns).dropna(), description, [])
        for name, columns in changes.items()
    }
    changed = pd.concat(others, names=["change"]).reset_index("change")
    changed.attrs = sample.attrs
    return {"sample": sample, "changed": changed}


def _spending(books: Accounts, detail: Accounts) -> pd.DataFrame:
    """All in one price. The model has one good, and chained dollars do not add up."""
    public = sum(books.series("1.5.5", code) for code in _PUBLIC_INVESTMENT)
    nominal = {
        "output": books.series("1.1.5", "A191RC"),
        "investment": books.series("1.1.5", "A006RC") + public,
        "government": books.series("1.1.5", "A822RC") - public + books.series("1.1.5", "A019RC"),
        "consumption": books.series("1.1.5", "DPCERC"),
        "durables": books.series("1.1.5", "DDURRC"),
        "taxes": _sales_taxes(books, detail),
    }
    return pd.DataFrame(nominal).div(books.component("1.1.5", "A191RC").price, axis=0)


def with_durables(totals: pd.DataFrame, returns: float, depreciation: float) -> pd.DataFrame:
    """`output` and `investment`, with `durables` counted as capital and sales `taxes` taken out.

    All are real, as is `consumption`, which includes both. The two rates are yearly.
    """
    services = (returns + depreciation) * stock_of(totals["durables"], depreciation)
    untaxed = 1 - totals["taxes"] / totals["consumption"]
    output = totals["output"] - totals["taxes"] + services
    investment = totals["investment"] + untaxed * totals["durables"]
    return pd.DataFrame({"output": output, "investment": investment})


def _sales_taxes(books: Accounts, detail: Accounts) -> pd.Series:
    """Their share of all taxes on production stays, once `detail` ends, that of its last year."""
    known = sum(detail.series(*line) for line in _SALES_TAXES)
    share = (known / detail.series("3.1", _TAXES_ON_PRODUCTION)).dropna()
    every = books.series("1.10", _TAXES_ON_PRODUCTION).loc[share.index[0] :]
    return every * share.reindex(every.index, fill_value=share.iloc[-4:].mean())


def stock_of(purchases: pd.Series, depreciation: float) -> pd.Series:
    """The stock that opens each period, from purchases and depreciation at annual rates.

    It starts where the first period's purchases would hold it, which soon ceases to matter.
    """
    years = 1 / 4 if purchases.index.freqstr.startswith("Q") else 1
    closing = purchases.ewm(alpha=depreciation * years, adjust=False).mean() / depreciation
    return closing.shift(fill_value=closing.iloc[0])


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
