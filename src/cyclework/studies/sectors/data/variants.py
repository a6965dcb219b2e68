"""The other economies of the robustness tables. Each keeps the paper's own classification."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cyclework.measure.consolidation import column_shares, membership
from cyclework.measure.input_output import UseTable
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS
from cyclework.studies.sectors.data.countries import country_economy
from cyclework.studies.sectors.data.economy import Economy, share_table
from cyclework.studies.sectors.data.output import gross_output, sector_shares
from cyclework.studies.sectors.data.united_states import UsSources, calibrate
from cyclework.studies.sectors.settings import KLEMS_ACCOUNTS, NetworkSettings, OutputSettings

EARLY_YEAR = 1972
RESIDENTIAL, NONRESIDENTIAL, ALL_STRUCTURES = "F02R", "F02S", "F02T"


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
