"""Our numbers with one thing changed, by which the scorecard checks the causes of misses."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.sources.concordances import read_concordance
from cyclework.studies.sectors.elasticities.data.recipes import RECIPES
from cyclework.studies.sectors.elasticities.data.samples import BeaData, country_panel
from cyclework.studies.sectors.elasticities.estimate import ESTIMATORS, estimate
from cyclework.studies.sectors.elasticities.exhibits.figures import figure_statistics
from cyclework.studies.sectors.elasticities.settings import AbroadSettings, SampleSettings

# After this year the points of the printed figures part from our data.
_LAST_AGREEING_YEAR = 2011


def checks(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    wiod_flows: pd.DataFrame,
    wiod_accounts: pd.DataFrame,
    concordances: dict[str, Path],
    sample: SampleSettings,
    abroad: AbroadSettings,
    covariance: Covariance,
) -> dict[str, float]:
    """Workflow step. Each key is that of a row of the scorecard, then what was changed."""
    bea, recipe = BeaData.of(use_tables, indexes, defense, sample), RECIPES[sample.recipe]
    statistics: dict[str, float] = {}

    def add(prefix: str, numbers: dict[str, float], change: str) -> None:
        statistics.update({f"{prefix}{key}_{change}": value for key, value in numbers.items()})

    swapped = bea.prepared(concordances["atalay30"], replace(recipe, swapped_weights=True))
    points = figure_statistics(swapped.panel(suppliers=1), swapped.concordance)
    add("", {key: x for key, x in points.items() if key.endswith(".x")}, "with_swapped_weights")

    usual = bea.prepared(concordances["atalay30"], recipe)
    if agreeing := [year for year in usual.accounts.years if year <= _LAST_AGREEING_YEAR]:
        panel = replace(usual, ranked_by=usual.accounts.only(agreeing)).panel(suppliers=8)
        for name in ("iv", "iv_year"):
            numbers = estimate(panel, ESTIMATORS[name], covariance)
            add(f"sectors.table13.top8.{name}.", numbers, f"ranked_to_{_LAST_AGREEING_YEAR}")

    isic = read_concordance(concordances["wiod28"])
    prices = wiod_accounts.groupby(["country", "industry"])["output_price"].ffill()
    carried_on = wiod_accounts.assign(output_price=prices)
    for country in abroad.countries:
        panel = country_panel(wiod_flows, carried_on, country, isic, abroad, sample.suppliers)
        numbers = estimate(panel, ESTIMATORS["ols_year"], covariance)
        add(f"sectors.table14.{country.lower()}.", numbers, "with_prices_carried_on")
    return statistics
