"""The other economies of the robustness tables, at home and abroad, on the paper's industries."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, consolidate, consolidate_rows, membership
from cyclework.measure.input_output import UseTable, with_maintenance
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS
from cyclework.studies.sectors.data.economy import COSTS, Economy, share_table
from cyclework.studies.sectors.data.output import gross_output, sector_shares
from cyclework.studies.sectors.data.united_states import UsSources, calibrate
from cyclework.studies.sectors.settings import KLEMS_ACCOUNTS, NetworkSettings, OutputSettings

EARLY_YEAR = 1972
RESIDENTIAL, NONRESIDENTIAL, ALL_STRUCTURES = "F02R", "F02S", "F02T"

# EU KLEMS mixes totals with their parts. These are the industries of Table 10.
CODES = (
    "AtB C 15t16 17t19 20 21t22 23 24 25 26 27t28 29 30t33 34t35 36t37 E F G H 60t63 64 J 70 "
    "71t74 L M N O"
).split()
_HOUSEHOLD_STAFF = "P"  # in none of them
_CONSUMERS = ["households", "nonprofits", "government", "exports"]


def variant_economies(
    use_tables: pd.DataFrame,
    use_tables_early: pd.DataFrame,
    capital_flows: pd.DataFrame,
    indexes: pd.DataFrame,
    klems: pd.DataFrame,
    bridges: dict[str, Path],
    concordances: dict[str, Path],
    network: NetworkSettings,
    sample: OutputSettings,
) -> dict[str, Economy]:
    """Workflow step: nine industries, the 1972 table and each KLEMS account."""
    parsed = UsSources(use_tables, capital_flows, indexes, klems, bridges)
    thirty = concordances["atalay30"]
    economies = {
        account: parsed.economy(thirty, network, _covered(sample, klems, account))
        for account in KLEMS_ACCOUNTS
    }
    economies["nine"] = parsed.economy(concordances["atalay9"], network, sample)
    usual = economies[sample.klems]
    economies["early"] = early_economy(usual, parsed, use_tables_early, thirty, network)
    return economies


def country_economies(
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    euklems: pd.DataFrame,
    wiod: pd.DataFrame,
    bridges: dict[str, Path],
    concordances: dict[str, Path],
    network: NetworkSettings,
    countries: list[str],
) -> dict[str, Economy]:
    """Workflow step. Investment flows are imputed from those of the United States."""
    without_upkeep = network.model_copy(update={"maintenance_share": 0.0})
    thirty, bridge = concordances["atalay30"], bridges["capital_flows_1997"]
    *_, us = calibrate(use_tables, capital_flows, thirty, bridge, without_upkeep)
    isic, to_us = read_concordance(concordances["wiod28"]), read_bridge(bridges["euklems_us"])
    return {x: country_economy(x, euklems, wiod, isic, us, to_us, network) for x in countries}


def _covered(sample: OutputSettings, klems: pd.DataFrame, account: str) -> OutputSettings:
    """The sample with another account, cut to the years that this one has."""
    years = klems.loc[klems["account"] == account, "year"]
    first, splice = max(sample.first_year, years.min()), min(sample.splice_year, years.max())
    changes = {"klems": account, "first_year": int(first), "splice_year": int(splice)}
    return sample.model_copy(update=changes)


def early_economy(
    usual: Economy,
    parsed: UsSources,
    use_tables_early: pd.DataFrame,
    concordance: Path,
    network: NetworkSettings,
) -> Economy:
    """`usual` with the shares and materials matrix of 1972. Investment flows stay those of 1997.

    That table does not split value added, so labor's part of it is the BEA-BLS account's. Nor does
    it set housing apart, which takes the part of private structures that it has in `network.year`.
    """
    industries = read_concordance(concordance)
    for_costs = read_concordance(concordance, "cost_share_industry")
    detail = UseTable.of_year(use_tables_early, EARLY_YEAR)
    use, costs = detail.consolidated(industries), detail.consolidated(for_costs)
    mu = costs.industry_accounts.loc[INTERMEDIATE_INPUTS] / costs.output
    labor = (1 - mu) * _labor_in_value_added(parsed, for_costs, network.year)

    later = UseTable.of_year(parsed.use_tables, network.year).final_uses.sum()
    housing = later[RESIDENTIAL] / (later[RESIDENTIAL] + later[NONRESIDENTIAL])
    final_uses = use.final_uses.assign(**{RESIDENTIAL: housing * use.final_uses[ALL_STRUCTURES]})
    consumption = replace(use, final_uses=final_uses).final_sales(network.consumption_uses)
    credits = (*use_tables_early.attrs["sources"], parsed.klems.attrs["credits"]["bea_bls"])
    return replace(
        usual,
        shares=share_table(mu, labor, consumption).loc[usual.industries],
        materials=column_shares(use.intermediate),
        sources=(*usual.sources, *credits),
    )


def with_labor_of(economy: Economy, other: Economy) -> Economy:
    """`economy` with value added split between labor and capital as in `other`."""
    mu, theirs = economy.shares["intermediate"], other.shares
    labor = (1 - mu) * theirs["labor"] / (1 - theirs["intermediate"])
    return replace(economy, shares=share_table(mu, labor, economy.shares["consumption"]))


def _labor_in_value_added(parsed: UsSources, industries: pd.Series, year: int) -> pd.Series:
    klems = parsed.klems
    rows = klems[(klems["account"] == "bea_bls") & (klems["year"] == EARLY_YEAR)]
    values = rows.set_index("sector")[["labor", "output", "intermediate"]]
    sizes = gross_output(parsed.use_tables).loc[year]
    spread = sector_shares(parsed.klems_bridge("bea_bls"), sizes).loc[values.index]
    totals = (spread @ membership(spread.columns, industries)).T @ values
    return totals["labor"] / (totals["output"] - totals["intermediate"])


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
