"""The quarterly US series and the shares that the models meet."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.consolidation import column_shares, consolidate
from cyclework.measure.index_numbers import Component, tornqvist
from cyclework.measure.input_output import COMPENSATION, UseTable, investment_flows
from cyclework.measure.inventory_stocks import stock_of
from cyclework.measure.left_out import blanked
from cyclework.measure.spans import between, sample_span
from cyclework.measure.trends import hp_cycle
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS
from cyclework.studies.stages.settings import MAIN_CASE, ONE_SECTOR, DataSettings

SECTORS = ["durables", "nondurables"]
_SURPLUS = "V003"
# Makers of chips, other electronics, vehicles and aircraft: the durables that table 5.6.5 names.
_DURABLES_RESEARCH = ("Y012RC", "Y013RC", "Y014RC", "Y015RC")
_SHORTEST = 40  # quarters
_GROWTH, _RATIO = "Log change from the quarter before", "Quarters of final sales, current dollars"


def study_data(
    accounts: list[pd.DataFrame],
    stocks: pd.DataFrame,
    hours: pd.DataFrame,
    working_age: pd.DataFrame,
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    bridge: Path,
    concordance: Path,
    settings: DataSettings,
    later_section1: pd.DataFrame | None = None,
    later_people: pd.DataFrame | None = None,
) -> dict[str, object]:
    """Workflow step. `longest` is the `sample`, carried on if there is a later release."""
    books, year = Accounts(*accounts), settings.shares_year
    services = durables_services(books, settings.durables_return)
    people, own = _population(books, working_age), settings
    goes_on = not settings.last or pd.Period(settings.last) > stocks.index[-1]
    if goes_on and later_section1 is not None:
        own = settings.model_copy(update={"last": None})
    longest = sample = quarterly_sample(books, services, stocks, hours["hours"], people, own)
    sample.attrs["sources"] = credits_of(*accounts, stocks, hours, working_age)
    if goes_on and later_section1 is not None and later_people is not None:
        later = Accounts(later_section1, accounts[-1])  # with the Financial Accounts
        people = _carried_population(people[: sample.index[-1]], later_people["population"])
        rows = later_quarters(later, stocks, hours["hours"], people, settings)
        longest = pd.concat([sample, blanked(rows, settings.left_out)])
        longest.attrs = sample.attrs | {"sources": credits_of(sample, later_section1, later_people)}
    use = UseTable.of_year(use_tables, year)
    added = (
        between(series, year, year).mean()
        for series in (services.nominal, books.series("1.1.5", "DDURRC"))
    )
    shares = measure_shares(use, capital_flows, bridge, concordance, *added)
    shares.attrs = {"units": "Shares", "sources": credits_of(use_tables, capital_flows, *accounts)}
    return {"sample": sample, "longest": longest, "shares": shares}


def durables_services(books: Accounts, annual_return: float) -> Component:
    """Depreciation plus a return on households' durables, at the price of new ones.

    Where the Financial Accounts end before the national accounts, the stock is carried on from
    purchases, at its last rate of depreciation.
    """
    purchases = books.component("1.1.5", "DDURRC")
    nominal = pd.DataFrame(
        {
            "stock": books.series("B.101", "FL155111005.Q"),
            "depreciation": books.series("F.6", "FA156300103.Q"),
        }
    )
    real = nominal.div(purchases.price, axis=0).reindex(purchases.price.index)
    last = real.dropna().index[-1]
    rate = real.loc[last, "depreciation"] / real["stock"][last - 1]
    for quarter, bought in purchases.real[last + 1 :].items():
        before = real["stock"][quarter - 1]
        real.loc[quarter] = before + (bought - rate * before) / 4, rate * before
    flow = annual_return * real["stock"] + real["depreciation"]
    flow = flow[~flow.isna()[::-1].cummax()[::-1]]  # the early years have fourth quarters only
    price = purchases.price[flow.index]
    return Component((flow * price).rename("services of consumer durables"), price)


def quarterly_sample(
    books: Accounts,
    services: Component,
    stocks: pd.DataFrame,
    hours: pd.Series,
    people: pd.Series,
    settings: DataSettings,
) -> pd.DataFrame:
    """Every observable, before its mean is taken out, and the measured inventory-sales ratios."""
    covered = services.nominal.index.intersection(stocks.index)
    first, last = sample_span("stages.data", settings.first, settings.last, covered[1], covered[-1])
    if (last - first).n + 1 < _SHORTEST:
        raise DataError(
            f"The sample from {first} to {last} is too short. Set `stages.data.first` and "
            f"`stages.data.last` at least {_SHORTEST} quarters apart."
        )
    held = {
        name: stock_of(stocks, group).real
        for name, group in (("inventories", "nonfarm"), ("durable_inventories", "durable"))
    }
    sample = _observables(books, services, held, hours, people, first, last)
    ratios = _inventory_sales(books, stocks)
    sample = blanked(sample.join(ratios), settings.left_out)
    sample.attrs["units"] = {
        **dict.fromkeys(sample, f"{_GROWTH}; real, per person aged 16-64"),
        "relative_price": f"{_GROWTH}; durables and structures over consumption",
        "hours": "Log of hours a year per person aged 16-64",
        **dict.fromkeys(ratios, _RATIO),
    }
    return sample


def later_quarters(
    books: Accounts,
    stocks: pd.DataFrame,
    hours: pd.Series,
    people: pd.Series,
    settings: DataSettings,
) -> pd.DataFrame:
    """The observables after the published stocks end, from a later release of section 1."""
    held = {"inventories": carried_stock(books, stock_of(stocks, "nonfarm"))}
    start, end = pd.Period(settings.first), held["inventories"].index[-1]
    _, last = sample_span("stages.data", settings.first, settings.last, start, end)
    services = durables_services(books, settings.durables_return)
    return _observables(books, services, held, hours, people, stocks.index[-1] + 1, last)


def carried_stock(books: Accounts, nonfarm: Component) -> pd.Series:
    """The real stock from its last quarter on, by the later release's inventory investment.

    The stock is first put in that release's chained dollars, at the prices of their base year.
    """
    added, last = books.series("1.5.6", "A015RX"), nonfarm.real.index[-1]
    year = re.findall(r"\d{4}", added.attrs["unit"])[0]
    price = between(nonfarm.nominal / nonfarm.real, year, year).mean()
    return price * nonfarm.real[last] + (added[last:].cumsum() - added[last]) / 4


def _observables(
    books: Accounts,
    services: Component,
    stocks: dict[str, pd.Series],
    hours: pd.Series,
    people: pd.Series,
    first: pd.Period,
    last: pd.Period,
) -> pd.DataFrame:
    def total(table: str, *codes: str, plus: tuple[Component, ...] = ()) -> Component:
        parts = [*(books.component(table, code) for code in codes), *plus]
        return tornqvist([part.between(first - 1, last) for part in parts])

    consumption = total("1.1.5", "DNDGRC", "DSERRC", plus=(services,))
    durables = total("1.2.5", "A354RC", "A755RC")
    totals = {
        "gdp": total("1.1.5", "A191RC", plus=(services,)).real,
        "sales": total("1.2.5", "A190RC", plus=(services,)).real,
        "consumption": consumption.real,
        "durables": durables.real,
        **{name: between(stock, first - 1, last) for name, stock in stocks.items()},
    }
    people = between(people, first - 1, last)
    levels = {name: real / people for name, real in totals.items()}
    levels["relative_price"] = durables.price / consumption.price
    sample = np.log(pd.DataFrame(levels)).diff().loc[first:]
    return sample.assign(hours=np.log(1e9 * hours / people))  # missing, if they end early


def measure_shares(
    use: UseTable,
    capital_flows: pd.DataFrame,
    bridge: Path,
    concordance: Path,
    durables_services: float,
    durables_purchases: float,
) -> pd.DataFrame:
    """Section 9.1's shares: a row for each parameter, and a column for each case.

    Costs are shares of output net of taxes. Inputs that are not durables are nondurables.
    """
    sectors = _sectors(concordance)
    costs = _costs(use, sectors, durables_services)
    shares = column_shares(costs)
    from_durables = use.consolidated(sectors).intermediate.loc["durables", SECTORS] / costs.sum()

    flows = consolidate(investment_flows(capital_flows, read_bridge(bridge), use), sectors)
    flows.loc["durables", "nondurables"] += durables_purchases
    theta = column_shares(flows[SECTORS]).loc["durables"]

    values: dict[str, float] = {}
    for j, sector in enumerate(SECTORS, 1):
        values |= {
            f"alpha_{j}": shares.loc[_SURPLUS, sector],
            f"gamma_1{j}": from_durables[sector],
            f"gamma_2{j}": shares.loc[INTERMEDIATE_INPUTS, sector] - from_durables[sector],
            f"theta_1{j}": theta[sector],
            f"theta_2{j}": 1 - theta[sector],
        }
    capital, labor, _ = costs.sum(axis=1)
    one_sector = {"alpha_1": capital / (capital + labor)}
    return pd.DataFrame({MAIN_CASE: values, ONE_SECTOR: one_sector}).sort_index()


def capital_shares_with_research_expensed(
    books: Accounts, use: UseTable, concordance: Path, annual_return: float
) -> tuple[float, float]:
    """Of durables' output and of all value added, with research and artistic originals counted as
    inputs used up. BEA has counted them as investment, and so as part of profits, since 2013."""

    def spent(*codes: str) -> float:
        return sum(books.series("5.6.5", code, "A")[str(use.year)] for code in codes)

    services = between(durables_services(books, annual_return).nominal, use.year, use.year).mean()
    costs = _costs(use, _sectors(concordance), services)
    by_durables, by_all = spent(*_DURABLES_RESEARCH), spent("Y006RC", "Y020RC")
    capital, labor, _ = costs.sum(axis=1)
    return (
        (costs.loc[_SURPLUS, "durables"] - by_durables) / costs["durables"].sum(),
        (capital - by_all) / (capital - by_all + labor),
    )


def _sectors(concordance: Path) -> pd.Series:
    sectors = read_concordance(concordance)
    if not set(SECTORS) <= set(sectors) <= {*SECTORS, "excluded"}:
        raise DataError(
            f"{concordance} has the industries {', '.join(sectors.unique())}. Give each code one "
            "of durables, nondurables and excluded, and use both of the first two."
        )
    return sectors


def _costs(use: UseTable, sectors: pd.Series, durables_services: float) -> pd.DataFrame:
    """Profits, wages and materials, by sector."""
    if _SURPLUS not in use.industry_accounts.index:
        raise DataError(
            f"The {use.year} Use table does not split value added. Choose a year from 1997 on."
        )
    accounts = use.consolidated(sectors).industry_accounts
    costs = accounts.loc[[_SURPLUS, COMPENSATION, INTERMEDIATE_INPUTS], SECTORS]
    costs.loc[_SURPLUS, "nondurables"] += durables_services
    return costs


def _population(books: Accounts, working_age: pd.DataFrame) -> pd.Series:
    """People aged 16-64, as a smooth share of the population, held at its last known value.

    The survey's count jumps by up to 1.2% when a census is taken in, which would pass for a shock.
    """
    everyone = 1000 * books.series("7.1", "B230RC")
    share = np.log(working_age["population"] / everyone).dropna()
    smooth = (share - hp_cycle(share, 1600)).reindex(everyone.index).ffill()
    return (everyone * np.exp(smooth)).rename("population aged 16-64")


def _carried_population(people: pd.Series, later: pd.Series) -> pd.Series:
    """From its last quarter on, it grows as the smooth trend of another count does."""
    logs, last = np.log(later.dropna()), people.index[-1]
    smooth = (logs - hp_cycle(logs, 1600))[last:]
    return (people[last] * np.exp(smooth - smooth[last])).rename(people.name)


def _inventory_sales(books: Accounts, stocks: pd.DataFrame) -> pd.DataFrame:
    def sales(*codes: str) -> pd.Series:
        return sum(books.series("1.2.5", code) for code in codes) / 4

    return pd.DataFrame(
        {
            "inventory_sales_1": stocks["durable_nominal"] / sales("A326RC", "A755RC"),
            "inventory_sales_2": stocks["nondurable_nominal"] / sales("A334RC", "A341RC"),
        }
    )
