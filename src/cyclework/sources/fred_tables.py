"""The tables that the `latest` vintage builds from FRED, in the layouts of the pinned ones."""

import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.live.old_vintages import as_one_population, holds_quarterly_depreciation
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import Line, credited, credits_of, stack_lines

# Our table and code, which are those of 2017, and the unit.
_DURABLES = (
    ("B.101", "FL155111005.Q", "Consumer durable goods, current cost", "Millions of dollars"),
    ("F.6", "FA156300103.Q", "Depreciation of consumer durables", "Millions of dollars a year"),
)
_USUAL_SIZES = (4.0, 0.8)  # of those two, in years of purchases
# Households' gross investment in durables as a share of NIPA's purchases: 0.93 in 1952-2016.
_PLAUSIBLE_SHARES = (0.85, 1.05)
# Both populations are the Current Population Survey's. A cohort more or less would add 2%.
_LARGEST_GAP = 0.01


def financial_accounts(source: Source, section1: pd.DataFrame) -> pd.DataFrame:
    """Workflow step. FRED's files state no units, so the sizes are checked against NIPA's."""
    rows = section1.query("table == '1.1.5' and code == 'DDURRC' and frequency == 'Q'")
    purchases = pd.Series(rows["value"].to_numpy(), pd.PeriodIndex(list(rows["period"]), freq="Q"))
    durables, lines = _durables(source, purchases), []
    for described, series, usual in zip(_DURABLES, durables, _USUAL_SIZES, strict=True):
        if not 0.2 < (series / purchases).median() / usual < 5:
            raise _wrong_series(
                source, f"{series.name} does not look like millions of dollars beside purchases"
            )
        table, code, label, unit = described
        periods = list(series.index.astype(str))
        lines.append(Line(table, "Q", 1, code, label, unit, periods, series.to_numpy()))
    return credited(stack_lines(lines), source.credit)


def _durables(source: Source, purchases: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The stock, and depreciation by quarter."""
    series = _all_series(source)
    if holds_quarterly_depreciation(series):
        return series[0], series[1]
    if [each.index.freqstr[0] for each in series] != ["Q", "Q", "Y"]:
        raise _wrong_series(
            source,
            "Durables need their quarterly stock and net investment, and annual depreciation",
        )
    stock, net, annual = series
    return stock, _depreciation(net, annual, purchases, source)


def _depreciation(
    net: pd.Series, annual: pd.Series, purchases: pd.Series, source: Source
) -> pd.Series:
    """Gross less net investment, where gross is the share of purchases that gives BEA's year.

    Purchases as they are would overstate it by 8%: not all of them count as investment.
    Quarters after BEA's last year keep that year's share.
    """
    flows = pd.DataFrame({"net": net, "purchases": purchases}).dropna()
    years = flows.index.asfreq("Y")
    whole = flows.groupby(years).mean()[flows.groupby(years).size() == 4]
    if (annual / whole["purchases"]).median() < 0.01:  # older releases are in billions
        annual = 1e3 * annual
    share = (annual.reindex(whole.index) + whole["net"]) / whole["purchases"]
    if not _PLAUSIBLE_SHARES[0] < share.median() < _PLAUSIBLE_SHARES[1]:
        raise _wrong_series(source, f"{net.name} plus {annual.name} is not near purchases")
    gross = share.reindex(years.unique()).ffill().reindex(years).to_numpy() * flows["purchases"]
    return (gross - flows["net"]).rename(annual.name)


def working_age(
    source: Source, hours: pd.DataFrame, earlier: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Workflow step: BLS hours, and the civilian population aged 16-64, in whole quarters.

    `earlier`, the table of Cociuba, Prescott and Ueberfeldt, carries the population back.
    """
    persons, *others = as_one_population(_all_series(source))
    if others:
        raise _wrong_series(source, "The population of working age is one series")
    # A survey has been skipped before (October 2025), and population moves slowly.
    monthly = persons.interpolate(limit=1, limit_area="inside")
    by_quarter = monthly.groupby(monthly.index.asfreq("Q"))
    population = by_quarter.mean()[by_quarter.count() == 3]
    if population.empty or not population.between(5e7, 1e9).all():
        raise _wrong_series(source, "FRED's series is not the monthly population of working age")
    credits = [source.credit, *credits_of(hours)]
    if earlier is not None:
        first = population.index[0]
        population = _carried_back(population, 1e3 * earlier["civilian_population"], source)
        credits += [f"population before {first}: {credit}" for credit in credits_of(earlier)]
    table = pd.DataFrame({"hours": hours["hours"] * 1e9 / 4, "population": population}).dropna()
    table.attrs["units"] = {"hours": "Hours per quarter", "population": "Civilians aged 16-64"}
    table.attrs["compiler"] = "the BLS"
    return credited(table.rename_axis("period"), *credits)


def _carried_back(population: pd.Series, earlier: pd.Series, source: Source) -> pd.Series:
    """Before its first quarter, the population grows as `earlier` does."""
    first = population.index[0]
    ratio = population[first] / earlier.get(first, float("nan"))
    if not abs(ratio - 1) < _LARGEST_GAP:
        raise _wrong_series(
            source,
            f"In {first}, FRED's series is not within {_LARGEST_GAP:.0%} of those aged 16-64",
        )
    return pd.concat([ratio * earlier[earlier.index < first], population])


def _all_series(source: Source) -> list[pd.Series]:
    return [read_fred_csv(source.path(name), name.removesuffix(".csv")) for name in source.names]


def _wrong_series(source: Source, fault: str) -> SourceError:
    return SourceError(f"{fault}. Check the series of `{source.name}` in config/latest.yaml.")
