"""The pipeline's quarterly series, the accounts of its three stages, and the targets in them."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import fisher
from cyclework.measure.input_output import COMPENSATION, UseTable
from cyclework.measure.inventory_stocks import stock_of
from cyclework.measure.left_out import blanked
from cyclework.measure.spans import between, sample_span
from cyclework.settings import checked
from cyclework.sources.concordances import read_concordance
from cyclework.sources.tidy import credited, credits_of
from cyclework.studies.pipeline.settings import DataSettings, Targets

STAGE_NAMES = ("primary", "intermediate", "final")
OBSERVED = ("sales", "vP", "vM")
HOLDERS = {"vP": ("farm", "other"), "vM": ("manufacturing", "wholesale")}
_SURPLUS, _VALUE_ADDED = "V003", "T006"
_QUARTERS_A_YEAR, _SHORTEST = 4, 20


def build_data(
    sections: list[pd.DataFrame],
    stocks: pd.DataFrame,
    use_tables: pd.DataFrame,
    concordance: Path,
    settings: DataSettings,
) -> dict[str, pd.DataFrame]:
    """Workflow step."""
    series = quarterly_series(Accounts(*sections), stocks, settings)
    table = UseTable.of_year(use_tables, settings.use_table_year)
    accounts = stage_accounts(table, read_concordance(concordance))
    return {
        "series": credited(series, *credits_of(*sections, stocks)),
        "accounts": credited(accounts, *use_tables.attrs["sources"]),
    }


def quarterly_series(nipa: Accounts, stocks: pd.DataFrame, settings: DataSettings) -> pd.DataFrame:
    """Real final sales and stocks per person, and each stock's value over a quarter's GDP."""
    span = sample_span(
        "pipeline.data", settings.first_quarter, settings.last_quarter, *stocks.index[[0, -1]]
    )

    def cut(series: pd.Series) -> pd.Series:
        return between(series, *span)

    people = cut(nipa.series("7.1", "B230RC"))
    gdp = cut(nipa.series("1.1.5", "A191RC")) / _QUARTERS_A_YEAR
    quantities, ratios = {"sales": cut(nipa.real("1.2.5", "A190RC")) / people}, {}
    for name, holders in HOLDERS.items():
        stock = fisher([stock_of(stocks, holder) for holder in holders])
        quantities[name], ratios[f"{name}_ratio"] = (
            cut(stock.real) / people,
            cut(stock.nominal) / gdp,
        )
    series = pd.DataFrame({name: 100 * q / q.iloc[0] for name, q in quantities.items()} | ratios)
    series.attrs = {
        "units": dict.fromkeys(quantities, "Real, per person; first quarter = 100")
        | dict.fromkeys(ratios, "End-of-quarter stock over the quarter's GDP, in current dollars")
    }
    return series


def hours_per_person(population: pd.DataFrame, hours: pd.DataFrame) -> pd.DataFrame:
    """Workflow step."""
    people = Accounts(population).series("7.1", "B230RC")
    table = (hours["hours"] / people).dropna().apply(np.log).to_frame("N")
    table.attrs = {"units": {"N": "Log of hours worked per person, up to a constant"}}
    return credited(table, *credits_of(population, hours))


def stage_accounts(table: UseTable, concordance: pd.Series) -> pd.DataFrame:
    """A row per stage: its purchases from each stage, its value added and its factor incomes."""
    if set(concordance) != set(STAGE_NAMES):
        raise DataError(
            f"The pipeline's concordance names the stages {', '.join(sorted(set(concordance)))}. "
            f"Use exactly {', '.join(STAGE_NAMES)}."
        )
    if COMPENSATION not in table.industry_accounts.index:
        raise DataError(
            f"The {table.year} Use table does not split value added. "
            "Set pipeline.data.use_table_year to 1997 or later."
        )
    grouped = table.consolidated(concordance)
    rows = {_VALUE_ADDED: "value_added", COMPENSATION: "compensation", _SURPLUS: "surplus"}
    incomes = grouped.industry_accounts.loc[list(rows)].rename(index=rows)
    accounts = pd.concat([grouped.intermediate.add_prefix("from_", axis=0), incomes]).T
    accounts = accounts.loc[list(STAGE_NAMES)].rename_axis("stage")
    accounts.attrs = {"units": dict.fromkeys(accounts, f"Millions of dollars in {table.year}")}
    return accounts


def measured_targets(
    series: pd.DataFrame, accounts: pd.DataFrame, land_rent: float, left_out: Collection[str] = ()
) -> Targets:
    """In the model each stage sells all it makes to the next, so its output is worth its own
    value added and that of the stages before it. Measuring shares so preserves GDP."""
    output = accounts["value_added"].cumsum()
    labor = accounts["compensation"] / (accounts["compensation"] + accounts["surplus"])
    kept = blanked(series, left_out)
    values = {
        "gamma": np.exp(blanked(growth(series), left_out)["sales_growth"].mean()),
        "theta": (1 - labor["primary"]) * (1 - land_rent),
        "eta": labor["primary"],
        "xi": 1 - labor["intermediate"],
        "alpha": 1 - labor["final"],
        "share_M": output["primary"] / output["intermediate"],
        "share_F": output["intermediate"] / output["final"],
        "stock_P": kept["vP_ratio"].mean(),
        "stock_M": kept["vM_ratio"].mean(),
    }
    return checked(Targets, values, within="pipeline's measured targets")


def growth(series: pd.DataFrame) -> pd.DataFrame:
    if len(series) <= _SHORTEST:
        raise DataError(
            f"The pipeline's sample has {len(series)} quarters, and needs more than {_SHORTEST}. "
            "Widen pipeline.data.first_quarter and last_quarter."
        )
    return series[list(OBSERVED)].apply(np.log).diff().iloc[1:].add_suffix("_growth")
