"""FRED's series, as single CSV files or in FRED-QD, and the tables that `latest` builds of them."""

from pathlib import Path

import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.live.old_vintages import as_one_population, holds_quarterly_depreciation
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import Line, credited, credits_of, stack_lines
from cyclework.sources.workbooks import read_rows, to_number, unreadable
from cyclework.userfiles.dates import first_break

# FRED renamed the column in 2024.
_DATE_COLUMNS = ("DATE", "observation_date")
_FREQUENCY_BY_MONTHS = {1: "M", 3: "Q", 12: "Y"}


def defense_spending(source: Source) -> pd.DataFrame:
    """Workflow step: federal defense consumption and gross investment, by quarter."""
    table = read_fred_csv(source.path(), "FDEFX").to_frame()
    # The file states no units; these are from FRED's definition of the series.
    table.attrs = {"units": "billions of current dollars, annual rate", "sources": [source.credit]}
    return table


def read_fred_csv(path: Path | str, series: str) -> pd.Series:
    """The monthly, quarterly or annual series with this FRED id, by period. Gaps are NaN."""
    header, *rows = read_rows(path) or [[]]
    date_at = next((at for at, label in enumerate(header) if label in _DATE_COLUMNS), None)
    if date_at is None or series not in header:
        raise unreadable(path, f"it lacks the columns {' or '.join(_DATE_COLUMNS)} and {series}")
    value_at = header.index(series)
    try:
        dates = pd.to_datetime([row[date_at] for row in rows], format="%Y-%m-%d")
        values = [to_number(row[value_at]) for row in rows]
    except (IndexError, ValueError):
        raise unreadable(path, "some row is not a date (YYYY-MM-DD) and a number") from None

    months = pd.Series(dates.year * 12 + dates.month).diff().iloc[1:].unique()
    if len(months) != 1 or months[0] not in _FREQUENCY_BY_MONTHS:
        raise unreadable(path, "its dates are not consecutive months, quarters or years")
    periods = dates.to_period(_FREQUENCY_BY_MONTHS[months[0]])
    return pd.Series(values, index=periods.rename("period"), name=series)


_DATES, _CODES = "sasdate", ("factors", "transform")


def credit_spread(source: Source) -> pd.DataFrame:
    """Workflow step: Moody's Baa corporate bond yield less the ten-year Treasury yield."""
    table = read_fred_qd(source.path(), "BAA10YM").to_frame("spread")
    table.attrs = {"units": "Percentage points a year", "sources": [source.credit]}
    return table


def read_fred_qd(path: Path | str, series: str) -> pd.Series:
    """The series with this id, by quarter. Gaps are NaN."""
    header, *rows = read_rows(path) or [[]]
    if header[:1] != [_DATES] or series not in header:
        raise unreadable(path, f"it lacks the columns {_DATES} and {series}")
    rows, at = [row for row in rows if row[0] not in _CODES], header.index(series)
    try:
        quarters = pd.to_datetime([row[0] for row in rows], format="%m/%d/%Y").to_period("Q")
        values = [to_number(row[at]) for row in rows]
    except (IndexError, ValueError):
        raise unreadable(path, "some row is not a date (M/D/YYYY) and numbers") from None
    if not rows or first_break(quarters) or not quarters.is_monotonic_increasing:
        raise unreadable(path, "its dates are not consecutive quarters")
    return pd.Series(values, quarters.rename("period"), name=series)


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
