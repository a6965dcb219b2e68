"""The other economies of the robustness tables. Each keeps the paper's own classification."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

import pandas as pd

from cyclework.measure.consolidation import column_shares, membership
from cyclework.measure.input_output import UseTable
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS
from cyclework.studies.sectors.network.calibration import calibrate
from cyclework.studies.sectors.network.countries import country_economy
from cyclework.studies.sectors.network.economy import Economy
from cyclework.studies.sectors.network.output import gross_output, sector_shares
from cyclework.studies.sectors.network.settings import Account, NetworkSettings, OutputSettings
from cyclework.studies.sectors.network.united_states import Accounts

EARLY_YEAR = 1972
RESIDENTIAL, NONRESIDENTIAL, ALL_STRUCTURES = "F02R", "F02S", "F02T"


def variant_economies(
    use_tables: pd.DataFrame,
    use_tables_early: pd.DataFrame,
    capital_flows: pd.DataFrame,
    indexes: pd.DataFrame,
    klems: pd.DataFrame,
    euklems: pd.DataFrame,
    wiod: pd.DataFrame,
    bridges: dict[str, Path],
    concordances: dict[str, Path],
    network: NetworkSettings,
    sample: OutputSettings,
    countries: list[str],
) -> dict[str, Economy]:
    """Workflow step: nine industries, the 1972 table, each KLEMS account and each country."""
    accounts = Accounts(use_tables, capital_flows, indexes, klems, bridges)
    thirty = concordances["atalay30"]
    economies = {
        account: accounts.economy(thirty, network, _covered(sample, klems, account))
        for account in get_args(Account)
    }
    economies["nine"] = accounts.economy(concordances["atalay9"], network, sample)
    usual = economies[sample.klems]
    economies["early"] = early_economy(usual, accounts, use_tables_early, thirty, network)

    without_upkeep = network.model_copy(update={"maintenance_share": 0.0})
    bridge = bridges["capital_flows_1997"]
    us = calibrate(use_tables, capital_flows, thirty, bridge, without_upkeep).investment
    isic, to_us = read_concordance(concordances["wiod28"]), read_bridge(bridges["euklems_us"])
    for country in countries:
        economies[country] = country_economy(country, euklems, wiod, isic, us, to_us, network)
    return economies


def _covered(sample: OutputSettings, klems: pd.DataFrame, account: str) -> OutputSettings:
    """The sample with another account, cut to the years that this one has."""
    years = klems.loc[klems["account"] == account, "year"]
    return sample.model_copy(
        update={
            "klems": account,
            "first_year": max(sample.first_year, int(years.min())),
            "splice_year": min(sample.splice_year, int(years.max())),
        }
    )


def early_economy(
    usual: Economy,
    accounts: Accounts,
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
    labor = (1 - mu) * _labor_in_value_added(accounts, for_costs, network.year)

    later = UseTable.of_year(accounts.use_tables, network.year).final_uses.sum()
    housing = later[RESIDENTIAL] / (later[RESIDENTIAL] + later[NONRESIDENTIAL])
    final_uses = use.final_uses.assign(**{RESIDENTIAL: housing * use.final_uses[ALL_STRUCTURES]})
    consumption = replace(use, final_uses=final_uses).final_sales(network.consumption_uses)
    shares = pd.DataFrame(
        {
            "capital": 1 - mu - labor,
            "labor": labor,
            "intermediate": mu,
            "consumption": consumption / consumption.sum(),
        }
    )
    credits = (*use_tables_early.attrs["sources"], accounts.klems.attrs["credits"]["bea_bls"])
    return replace(
        usual,
        shares=shares.loc[usual.industries],
        materials=column_shares(use.intermediate),
        sources=(*usual.sources, *credits),
    )


def _labor_in_value_added(accounts: Accounts, industries: pd.Series, year: int) -> pd.Series:
    klems = accounts.klems
    rows = klems[(klems["account"] == "bea_bls") & (klems["year"] == EARLY_YEAR)]
    values = rows.set_index("sector")[["labor", "output", "intermediate"]]
    sizes = gross_output(accounts.use_tables).loc[year]
    spread = sector_shares(accounts.klems_bridge("bea_bls"), sizes).loc[values.index]
    totals = (spread @ membership(spread.columns, industries)).T @ values
    return totals["labor"] / (totals["output"] - totals["intermediate"])
