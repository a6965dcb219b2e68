"""Other countries: WIOD's flows, EU KLEMS's output and cost shares, US investment (appendix C)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, consolidate, consolidate_rows
from cyclework.measure.input_output import with_maintenance
from cyclework.studies.sectors.data.economy import COSTS, Economy, share_table
from cyclework.studies.sectors.settings import NetworkSettings

# EU KLEMS mixes totals with their parts. These are the industries of Table 10.
CODES = (
    "AtB C 15t16 17t19 20 21t22 23 24 25 26 27t28 29 30t33 34t35 36t37 E F G H 60t63 64 J 70 "
    "71t74 L M N O"
).split()
_HOUSEHOLD_STAFF = "P"  # in none of them
_CONSUMERS = ["households", "nonprofits", "government", "exports"]


def country_economy(
    country: str,
    euklems: pd.DataFrame,
    wiod: pd.DataFrame,
    isic: pd.Series,
    us: pd.DataFrame,
    to_us: pd.Series,
    network: NetworkSettings,
) -> Economy:
    """`us` is the US investment matrix before maintenance; `to_us` leads to its industries."""
    accounts = euklems[(euklems["country"] == country) & euklems["code"].isin(CODES)]
    quantities = accounts.pivot(index="year", columns="code", values="quantity")[CODES].dropna()
    # A later calibration year falls back on the last that both sources have.
    year = min(network.year, quantities.index.max(), wiod["year"].max())
    cells = wiod[(wiod["country"] == country) & (wiod["year"] == year)]
    if cells.empty:
        raise DataError(f"WIOD has no table for {country} in {year}. Choose a later year.")
    # Imports count as the home industry's goods, as in the US Use table.
    flows = cells.pivot_table("value", "supplier", "user", aggfunc="sum").drop(_HOUSEHOLD_STAFF)
    consumption = consolidate_rows(flows[_CONSUMERS], isic).sum(axis=1)

    costs = accounts[accounts["year"] == year].set_index("code").loc[CODES].rename(index=isic)
    mu = costs["intermediate"] / costs["output"]
    labor = (costs["labor"] / costs["output"]).clip(upper=1 - mu)  # imputed pay can exceed income
    investment = _imputed_investment(us, to_us, costs["output"])
    return Economy(
        share_table(mu, labor, consumption).rename_axis("industry"),
        column_shares(consolidate(flows[flows.index], isic)),
        with_maintenance(investment, network.maintenance_share),
        quantities.rename(columns=isic).rename_axis(columns=None),
        sources=(*euklems.attrs["sources"], *wiod.attrs["sources"]),
    )


def in_text_order(economy: Economy) -> Economy:
    """A country misaligned as we infer the paper's to be. It is no economy, only a check.

    Output and cost shares are sorted by their codes as text, so that agriculture gets those of
    food (15t16); flows and consumption stay in the order of Table 10.
    """
    order, shares = np.argsort(CODES), economy.shares.copy()
    shares[COSTS] = shares[COSTS].to_numpy()[order]
    output = economy.output.iloc[:, order].set_axis(economy.industries, axis=1)
    return replace(economy, shares=shares, output=output)


def _imputed_investment(us: pd.DataFrame, to_us: pd.Series, sizes: pd.Series) -> pd.DataFrame:
    """A buyer takes the mean shares of its US industries. Suppliers split theirs by size."""
    belongs = pd.get_dummies(to_us).groupby(level=0).max().loc[sizes.index, us.index].astype(float)
    return column_shares(belongs.mul(sizes, axis=0)) @ us @ column_shares(belongs.T)
