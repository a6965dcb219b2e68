"""Exhibits of the shared data: what was read, how it holds up, and what moved between vintages."""

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.findings import in_words
from cyclework.exhibits.tables import Table
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import tornqvist
from cyclework.measure.inventory_stocks import GROUPS, naics_stock, sic_stock
from cyclework.measure.spans import between
from cyclework.sources.receipts import Source
from cyclework.style import line_style

_FILES = {
    r"nipa_section(\d)": r"National accounts, section \1",
    "hours_cpu": "Hours, ages 16 to 64",
    "hours_bls": "Hours, whole economy",
    "working_age": "Population of working age",
    "financial_accounts": "Financial accounts",
}
_INDUSTRIES = ("manufacturing", "wholesale", "retail", "farm", "other")
_DURABILITY = ("durable", "nondurable")


def national_coverage(files: dict[str, pd.DataFrame]) -> Table:
    """Workflow step: the span and source of each parsed file."""
    rows = []
    for name, data in files.items():
        is_tidy = "code" in data
        periods = data.loc[data["frequency"] == "Q", "period"] if is_tidy else data.index
        quarters = sorted(map(str, periods.unique()))
        count = data["code"].nunique() if is_tidy else data.shape[1]
        rows.append((name, count, quarters[0], quarters[-1], "; ".join(data.attrs["sources"])))
    spans = pd.DataFrame(
        rows, columns=["File", "Series", "First quarter", "Last quarter", "Source"]
    )
    return Table(
        "National data read from the publishers' files",
        spans,
        "Series are distinct codes at any frequency. Many cover less than their file's span.",
        display=spans.assign(File=[in_words(name, _FILES) for name in files]),
    )


def index_check(section1: pd.DataFrame) -> dict[str, float]:
    """Workflow step: our Tornqvist index of consumption's three parts against BEA's index."""
    nipa = Accounts(section1)
    ours = tornqvist([nipa.component("1.1.5", code) for code in ("DDURRC", "DNDGRC", "DSERRC")])
    gap = 100 * np.log(ours.real / nipa.series("1.1.3", "DPCERA")).diff()
    return {"data.tornqvist.pce_gap": gap.abs().max()}


def stock_exhibits(stocks: pd.DataFrame, section5: pd.DataFrame, at: str) -> dict[str, object]:
    """Workflow step: the table, figure and statistics of the joined inventory stocks."""
    nipa = Accounts(section5)
    retail = between(stocks["retail_real"], "1960Q1", "2007Q4")
    note = (
        f"End-of-quarter stocks. Levels are on NAICS; up to {at}, growth rates are on SIC. "
        f"Source: {'; '.join(stocks.attrs['sources'])}, tables 5.8.5 and 5.8.6."
    )
    return {
        "table": stock_table(stocks, nipa, at, note),
        "figure": stock_figure(stocks, at, note),
        "statistics": {
            "data.splice.retail_growth": retail.iloc[-1] / retail.iloc[0],
            "data.splice.industry_sum_gap": _sum_gap(stocks, _INDUSTRIES, "total"),
            "data.splice.durability_sum_gap": _sum_gap(stocks, _DURABILITY, "nonfarm"),
        },
    }


def stock_table(stocks: pd.DataFrame, nipa: Accounts, at: str, note: str) -> Table:
    """Each group's size and real growth, and the break in level that the join removes."""
    first, last = stocks.index[[0, -1]]
    rows = {}
    for name, group in GROUPS.items():
        nominal, real = stocks[f"{name}_nominal"], stocks[f"{name}_real"]
        ratio = naics_stock(nipa, group).nominal[at] / sic_stock(nipa, group).nominal[at]
        rows[group.label] = {
            **{f"Stock {when}": nominal[when] / 1000 for when in (first, at, last)},
            f"Growth to {at}": _yearly_growth(real[:at]),
            f"Growth since {at}": _yearly_growth(real[at:]),
            "NAICS / SIC": ratio,
        }
    data = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Industries")
    return Table(
        "Private inventories by industry",
        data,
        "Stocks are in billions of current dollars. Growth is that of the real stock, in log "
        f"percent a year. NAICS / SIC is the ratio of the two current-dollar stocks in {at}. "
        f"Each row is joined on its own, so the rows of {first} do not add up exactly. {note}",
        digits={name: 1 if name.startswith("Stock") else 2 for name in data} | {"NAICS / SIC": 3},
    )


def stock_figure(stocks: pd.DataFrame, at: str, note: str) -> Figure:
    """Real stocks, and shares of the nominal total, by industry and by durability."""
    unit = stocks.attrs["units"]["total_real"].partition(";")[0].replace("Millions", "Billions")
    note = f"The vertical line marks the join, and shading NBER recessions. {note}"
    years = in_years(stocks.index)
    with draw("Private inventories", note, rows=2, columns=2, size=(7.0, 6.2)) as figure:
        for column, (title, names) in enumerate(
            [("by industry", _INDUSTRIES), ("by durability, nonfarm", _DURABILITY)]
        ):
            level, share = figure.axes[column::2]
            for name in names:
                style = line_style((*_INDUSTRIES, *_DURABILITY).index(name))
                level.plot(years, stocks[f"{name}_real"] / 1000, label=GROUPS[name].label, **style)
                percent = 100 * stocks[f"{name}_nominal"] / stocks["total_nominal"]
                share.plot(years, percent, **style)
            level.set(title=f"Real stocks {title}", ylabel=f"{unit}\n(log scale)", yscale="log")
            level.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            level.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            level.yaxis.set_minor_formatter(NullFormatter())
            share.set(title=f"Shares {title}", ylabel="Percent of all stocks,\ncurrent dollars")
            share.set(xlabel="Year", ylim=(0, None))
        for axes in figure.axes:
            time_axis(axes, stocks.index)
            axes.axvline(years[stocks.index.get_loc(at)], color="0.4", linewidth=0.7)
        figure.legend()
    return figure


def _yearly_growth(stock: pd.Series) -> float:
    return 400 * np.log(stock).diff().mean()


def _sum_gap(stocks: pd.DataFrame, parts: tuple[str, ...], total: str) -> float:
    """The largest gap, in percent, between a current-dollar total and the sum of its parts."""
    summed = sum(stocks[f"{part}_nominal"] for part in parts)
    return 100 * (summed / stocks[f"{total}_nominal"] - 1).abs().max()


def industry_coverage(
    use_tables: dict[str, pd.DataFrame],
    indexes: pd.DataFrame,
    capital_flows: pd.DataFrame,
    defense: pd.DataFrame,
    klems: pd.DataFrame,
    account: pd.DataFrame,
    euklems: pd.DataFrame,
) -> Table:
    """Workflow step: the span, detail, units and source of each processed file."""
    rows = [
        _row(name, table, table["year"], table["column"][table["column_kind"] == "industry"])
        for name, table in use_tables.items()
    ]
    rows += [
        _row("industry_indexes", indexes, indexes["year"], indexes["name"]),
        _row("capital_flows", capital_flows, pd.Index([1997]), capital_flows.columns),
        _row("defense", defense, defense.dropna().index, defense.columns),
        _row("klems", klems, klems["year"], klems["account"] + klems["sector"]),
        _row("production_account", account, account["year"], account["sector"]),
        _row("euklems", euklems, euklems["year"], euklems["code"]),
    ]
    columns = ["file", "first", "last", "industries or series", "units", "source"]
    data = pd.DataFrame(rows, columns=columns)
    files = [in_words(name, {"klems": "KLEMS", "euklems": "EU KLEMS"}) for name in data["file"]]
    return Table(
        "Industry accounts",
        data,
        "The indexes and EU KLEMS include aggregates, and some industries start after the first "
        f"year. The KLEMS file holds {klems['account'].nunique()} accounts.",
        display=data.assign(file=files).rename(columns=str.capitalize),
    )


def _row(name: str, table: pd.DataFrame, dates: pd.Index, series: pd.Index) -> tuple:
    credit = "; ".join(table.attrs["sources"])
    return name, str(dates.min()), str(dates.max()), series.nunique(), table.attrs["units"], credit


def sources_used(sources: list[Source]) -> Table:
    rows = [
        (source.name, "current" if source.is_live else "pinned", source.credit)
        for source in sorted(sources, key=lambda each: (each.is_live, each.name))
    ]
    table = pd.DataFrame(rows, columns=["source", "release", "credit"]).set_index("source")
    pinned = list(table.index[table["release"] == "pinned"])
    note = (
        f"Not all of these results rest on current data. Pinned, and so the same in every vintage: "
        f"{', '.join(pinned)}."
        if pinned
        else "No pinned file enters these results."
    )
    return Table("The sources behind these results", table, note)
