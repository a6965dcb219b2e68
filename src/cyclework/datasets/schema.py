"""Each data set's columns. This checks the data, labels the files and writes the codebook."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from cyclework.errors import ConfigError


class Column(NamedTuple):
    label: str
    unit: str  # `{year}` stands for the year in which chained dollars are current ones
    source: str
    construction: str
    kind: Literal["date", "text", "integer", "positive", "number"] = "number"
    ragged: bool = False  # may start late or end early, but has no gap between


class DataSet(NamedTuple):
    title: str
    key: tuple[str, ...]  # the columns that identify a row
    columns: Mapping[str, Column]
    concordance: str = ""  # the setting that regroups its industries


_NIPA, _USE, _KLEMS = "BEA, national accounts", "BEA, Use tables", "BEA and BLS, production account"
_DOLLARS, _CHAINED = "Millions of dollars", "Millions of chained {year} dollars"
_GROWTH, _RATE = "Log percent a quarter", "Percent a year"

_QUARTER = {"date": Column("Quarter", "Date", "cyclework", "The quarter's first day.", "date")}
_YEAR = {
    "date": Column("Year", "Date", "cyclework", "The year's first day.", "date"),
    "year": Column("Year", "Calendar year", "cyclework", "The same as a number.", "integer"),
}


def _named(name: str, label: str, source: str, named: str) -> dict[str, Column]:
    own = "Under a concordance, an industry's name is its code."
    return {
        f"{name}_code": Column(f"{label}: code", "Text", source, f"BEA's code. {own}", "text"),
        name: Column(label, "Text", source, named, "text"),
    }


# Our name, the label, and the code in table 1.1.5.
SPENDING = {
    "gdp": ("Gross domestic product", "A191RC"),
    "consumption": ("Personal consumption", "DPCERC"),
    "durables": ("Consumption of durable goods", "DDURRC"),
    "nondurables": ("Consumption of nondurable goods", "DNDGRC"),
    "services": ("Consumption of services", "DSERRC"),
    "investment": ("Gross private investment", "A006RC"),
    "fixed_investment": ("Private fixed investment", "A007RC"),
    "government": ("Government purchases", "A822RC"),
    "exports": ("Exports", "B020RC"),
    "imports": ("Imports", "B021RC"),
}


def _us_quarterly() -> dict[str, Column]:
    columns = dict(_QUARTER)
    for name, (label, code) in SPENDING.items():
        line = f"Table 1.1.5, {code}; seasonally adjusted."
        chained = "Its quantity index (table 1.1.3) times its value in the reference year."
        columns[name] = Column(label, f"{_DOLLARS} a year", _NIPA, line, "positive")
        columns[f"real_{name}"] = Column(
            f"{label}, real", f"{_CHAINED} a year", _NIPA, chained, "positive"
        )
    hours, both, fred = "BLS, total economy", f"{_NIPA}; BLS", "FRED-QD"
    people = "Cociuba, Prescott and Ueberfeldt; BLS; in `latest`, the OECD"
    per_person = "100 times the change in the log of {}, over the GDP deflator and per person."
    ragged = {
        "hours": ("Hours worked", "Millions of hours a year", hours, "All workers.", "positive"),
        "population": (
            "Population aged 16 to 64",
            "Thousands",
            people,
            "The accounting study's. When pinned, it is extrapolated after 2017 from the trend in "
            "its share of those aged 16 and over.",
            "positive",
        ),
        "wage": (
            "Compensation per hour",
            "Dollars an hour",
            both,
            "`compensation` over `hours`. Those include the self-employed, whose pay it lacks.",
            "positive",
        ),
        "policy_rate": ("Federal funds rate", _RATE, fred, "FEDFUNDS, the quarter's mean."),
        "spread": (
            "Baa bond yield less the 10-year Treasury yield",
            _RATE,
            fred,
            "BAA10YM, the quarter's mean.",
        ),
        "output_growth": ("Growth of GDP per person", _GROWTH, both, per_person.format("`gdp`")),
        "consumption_growth": (
            "Growth of consumption per person",
            _GROWTH,
            both,
            per_person.format("`consumption`"),
        ),
        "investment_growth": (
            "Growth of fixed investment per person",
            _GROWTH,
            both,
            per_person.format("`fixed_investment`"),
        ),
        "wage_growth": (
            "Growth of the real wage",
            _GROWTH,
            both,
            "100 times the change in the log of `wage` over the GDP deflator.",
        ),
        "inflation": ("Inflation", _GROWTH, _NIPA, "100 times the change in the log deflator."),
        "log_hours": (
            "Hours per person",
            "Log percent from the mean",
            both,
            "100 times the log of `hours` over `population`, less its mean over all the rows.",
        ),
    }
    index = "Index, {year} = 100"
    return columns | {
        "inventory_investment": Column(
            "Change in private inventories", f"{_DOLLARS} a year", _NIPA, "Table 1.1.5, A014RC."
        ),
        "gdp_deflator": Column("GDP deflator", index, _NIPA, "`gdp` over `real_gdp`.", "positive"),
        "consumption_deflator": Column(
            "Consumption deflator", index, _NIPA, "Nominal over real consumption.", "positive"
        ),
        "compensation": Column(
            "Employees' compensation",
            f"{_DOLLARS} a year",
            _NIPA,
            "Table 1.10, A4002C.",
            "positive",
        ),
        **{name: Column(*each)._replace(ragged=True) for name, each in ragged.items()},  # type: ignore[arg-type]
    }


_STOCKS = {
    "total": "all private industries",
    "farm": "farms",
    "nonfarm": "nonfarm industries",
    "durable": "nonfarm, durable",
    "nondurable": "nonfarm, nondurable",
    "manufacturing": "manufacturing",
    "manufacturing_durable": "durable manufacturing",
    "manufacturing_nondurable": "nondurable manufacturing",
    "wholesale": "wholesale trade",
    "wholesale_durable": "durable wholesale",
    "wholesale_nondurable": "nondurable wholesale",
    "retail": "retail trade",
    "other": "other nonfarm industries",
}


def _inventories() -> dict[str, Column]:
    joined = "End of quarter, from table {0}B, carried back at the growth of {0}A."
    forms = {"nominal": ("Stocks", _DOLLARS, "5.8.5"), "real": ("Real stocks", _CHAINED, "5.8.6")}
    return _QUARTER | {
        f"{name}_{form}": Column(f"{what}: {label}", unit, _NIPA, joined.format(table), "positive")
        for name, label in _STOCKS.items()
        for form, (what, unit, table) in forms.items()
    }


# The label of each item of the production account, and what its quantity index is.
KLEMS_ITEMS = {
    "output": ("Gross output", "As published."),
    "value_added": ("Value added", "As published; before 1997, output less inputs by Törnqvist."),
    "capital": ("Capital services", "A Törnqvist index of five kinds of capital."),
    "labor": ("Labor input", "A Törnqvist index of college and other workers."),
    "intermediate": ("Intermediate inputs", "From 1997, a Törnqvist index of the next three."),
    "energy": ("Energy inputs", "As published, from 1997."),
    "materials": ("Materials inputs", "As published, from 1997."),
    "services": ("Purchased services", "As published, from 1997."),
}
INDEX_YEAR = 2017


def _industries() -> dict[str, Column]:
    index = f"Index, {INDEX_YEAR} = 100"
    columns = _YEAR | _named("industry", "Industry", _KLEMS, "One of the account's 63.")
    for name, (label, quantity) in KLEMS_ITEMS.items():
        for suffix, each in {
            "": (label, _DOLLARS, "As in that year's `release`; not revised at the join."),
            "_quantity": (f"{label}: quantity", index, quantity),
            "_price": (f"{label}: price", index, "Value over quantity, within each release."),
        }.items():
            late = name in ("energy", "materials", "services")
            columns[name + suffix] = Column(*each[:2], _KLEMS, each[2], "positive", late)
    return columns | {
        "productivity": Column(
            "Total factor productivity",
            index,
            _KLEMS,
            "Of gross output. As published; before 1997, output less all inputs by Törnqvist.",
            "positive",
        ),
        "release": Column(
            "Release of the account",
            "Text",
            _KLEMS,
            "The experimental account to 1996, and the official one after. Indexes are joined in "
            "1997 by their growth.",
            "text",
        ),
    }


def _input_output() -> dict[str, Column]:
    sellers = "`industry`, `unproduced` (scrap and noncomparable imports) or `value_added`."
    return _YEAR | {
        **_named("supplier", "Supplier", _USE, "One of 71 commodities, or a part of value added."),
        "supplier_kind": Column("Kind of supplier", "Text", _USE, sellers, "text"),
        **_named("buyer", "Buyer", _USE, "One of 71 industries, or a final use."),
        "buyer_kind": Column("Kind of buyer", "Text", _USE, "`industry` or `final_use`.", "text"),
        "value": Column(
            "Purchases",
            _DOLLARS,
            _USE,
            "At producers' prices, before redefinitions. Imports are a negative final use. An "
            "industry's purchases add up to its gross output.",
        ),
        "release": Column(
            "Year of the release's last table",
            "Calendar year",
            _USE,
            "Each year is from the newest release that has it. A change across two releases "
            "includes BEA's revision.",
            "integer",
        ),
    }


def _investment_flows() -> dict[str, Column]:
    source = "BEA, capital flow and Use tables"
    return _YEAR | {
        **_named("supplier", "Supplier", source, "One of 71 commodities."),
        **_named("buyer", "Buyer", source, "One of 71 industries."),
        "value": Column(
            "Investment",
            _DOLLARS,
            source,
            "Private flows of 1997, moved to BEA's summary codes, and government's from the Use "
            "table. Housing is included; maintenance and noncomparable imports are not.",
        ),
    }


def _wedges() -> dict[str, Column]:
    source, unit = "The accounting study's main case", "Index, first quarter = 100"
    detrended = "Per person aged 16 to 64, less the trend of output."
    described = {
        "efficiency_wedge": ("Efficiency wedge", "A: output over what capital and hours give."),
        "labor_wedge": ("Labor wedge", "1 − τ_l. A higher value raises hours."),
        "investment_wedge": ("Investment wedge", "1 / (1 + τ_x). It rests on the estimate."),
        "government_wedge": ("Government wedge", "Government consumption and net exports."),
        "output": ("Output", detrended),
        "investment": ("Investment", f"With consumer durables and public investment. {detrended}"),
        "hours": ("Hours", "Per person aged 16 to 64."),
    }
    columns = {name: Column(label, unit, source, how) for name, (label, how) in described.items()}
    return _QUARTER | columns


def _industry_shocks() -> dict[str, Column]:
    source, unit = "The sectors study's main case", "Log percent from trend"
    read = "The productivity shock that the model reads from industries' {}."
    shocks = {
        "shock_from_output": ("Shock, from gross output", read.format("gross output, as Atalay")),
        "shock_from_value_added": ("Shock, from value added", read.format("real value added")),
        "measured_productivity": ("Measured productivity", "Its growth, less its trend."),
    }
    return _YEAR | {
        "industry": Column("Industry", "Text", source, "One of Atalay's 30.", "text"),
        **{x: Column(label, unit, source, how, ragged=True) for x, (label, how) in shocks.items()},
        "in_sample": Column(
            "In the study's sample", "1 or 0", source, "1 if the year enters the trends.", "integer"
        ),
    }


_FLOW, _REGROUPED = ("supplier_code", "buyer_code", "date"), "datasets.concordance"
DATA_SETS = {
    "us_quarterly": DataSet(
        "US output, spending, hours, prices, wages and interest rates", ("date",), _us_quarterly()
    ),
    "inventories": DataSet(
        "US private inventories since 1947, nominal and real", ("date",), _inventories()
    ),
    "industries": DataSet(
        "US industries' output, KLEMS inputs, prices and productivity",
        ("industry", "date"),
        _industries(),
        _REGROUPED,
    ),
    "input_output": DataSet(
        "What US industries buy from each other, by year", _FLOW, _input_output(), _REGROUPED
    ),
    "investment_flows": DataSet(
        "Who supplies each US industry's capital goods", _FLOW, _investment_flows(), _REGROUPED
    ),
    "wedges": DataSet("The four US wedges of business cycle accounting", ("date",), _wedges()),
    "industry_shocks": DataSet(
        "US industries' productivity shocks in Atalay's model",
        ("industry", "date"),
        _industry_shocks(),
        "sectors.concordance",
    ),
}


def data_set(name: str) -> DataSet:
    if not isinstance(name, str) or name not in DATA_SETS:
        raise ConfigError(f"There is no data set `{name}`. Choose from {', '.join(DATA_SETS)}.")
    return DATA_SETS[name]
