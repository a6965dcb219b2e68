"""Two more measures of an economy's industries: real value added, and measured productivity."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.data.output import account_growth, gross_output, sector_shares
from cyclework.studies.sectors.settings import Observed

_WEIGHTS = {"value_added": "nominal_value_added", "productivity": "nominal_output"}


def industry_measures(
    account: pd.DataFrame, use_tables: pd.DataFrame, bridge: Path, concordance: Path
) -> pd.DataFrame:
    """Workflow step: indexes by measure and year, with a column for each industry.

    A later release gives only the growth of the years that the earlier one lacks. If the account
    cannot tell the industries apart, the table is empty and `attrs["fault"]` says so.
    """
    spread = sector_shares(read_bridge(bridge), gross_output(use_tables).iloc[0])
    industries, indexes, fault = read_concordance(concordance), {}, ""
    try:
        for measure, weights in _WEIGHTS.items():
            growth = pd.concat(
                account_growth(panel, measure, weights, spread, industries)
                for _, panel in account.groupby("panel")
            )
            growth.loc[account["year"].min()] = 0.0
            indexes[measure] = 100 * np.exp(growth.groupby(level=0).first().cumsum())
        table = pd.concat(indexes, names=["measure", "year"])
    except DataError as error:
        table, fault = pd.DataFrame(), str(error)
    table.attrs = {"units": "indexes", "sources": list(credits_of(account)), "fault": fault}
    return table


def observing(
    economy: Economy, measures: pd.DataFrame, observed: Observed, years_per_period: int = 1
) -> Economy:
    """The economy with that measure for its output, in those of its periods that have it."""
    if observed == "gross_output":
        return economy
    if measures.empty:
        raise DataError(measures.attrs["fault"])
    index, years = measures.loc[observed], economy.output.index
    first = years[::years_per_period].intersection(index.index).min()
    output = index[(index.index >= first) & (index.index <= years[-1])]
    sources = (*economy.sources, *credits_of(measures))
    return replace(economy, output=output[economy.industries], observed=observed, sources=sources)
