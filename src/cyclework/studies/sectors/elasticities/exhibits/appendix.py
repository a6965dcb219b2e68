"""Appendix D: equation 13 on other classifications, periods, sectors, suppliers and countries.

These tables use the paper's classifications, whatever concordance is configured.
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.sources.concordances import read_concordance
from cyclework.studies.sectors.elasticities.data.accounts import RANK
from cyclework.studies.sectors.elasticities.data.samples import (
    RECIPES,
    BeaData,
    PanelData,
    country_panel,
)
from cyclework.studies.sectors.elasticities.estimate import ESTIMATORS, estimate
from cyclework.studies.sectors.elasticities.exhibits.columns import (
    ColumnsByKey,
    Regressions,
    describe_panel,
    gaps_note,
    recipe_note,
    regression_table,
)
from cyclework.studies.sectors.elasticities.exhibits.figures import figure_statistics
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import AbroadSettings, SampleSettings

# Positions among the 30 industries of Table A1. Construction counts as manufacturing.
SECTORS = {"primary": slice(0, 3), "manufacturing": slice(3, 23), "services": slice(23, 30)}
SUPPLIERS = (4, 8, 15)

_INSTRUMENTS = "2SLS leaves out government and uses the instruments of Table 1."

# After this year the points of the printed figures part from our data.
_LAST_AGREEING_YEAR = 2011


def robustness_tables(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    concordances: dict[str, Path],
    sample: SampleSettings,
    covariance: Covariance,
) -> dict[str, object]:
    """Workflow step: Tables 11-13, and each of their numbers as a statistic."""
    detail, recipe = BeaData.of(use_tables, indexes, defense, sample), RECIPES[sample.recipe]
    usual, coarse, fine = (
        detail.prepared(concordances[name], recipe) for name in ("atalay30", "atalay9", "atalay67")
    )
    designs = {
        "table11": _table11(usual, coarse, fine, sample.suppliers),
        "table12": _table12(usual, sample.suppliers),
        "table13": _table13(usual),
    }
    source = notes.source(use_tables, indexes, defense)
    tables = {}
    statistics: dict[str, float] = {}
    for name, shown in designs.items():
        tables[name] = regression_table(shown, covariance, source)
        statistics |= notes.keyed(name, tables[name].data.T)
    return {**tables, "statistics": statistics}


def countries_table(
    flows: pd.DataFrame,
    accounts: pd.DataFrame,
    concordance: Path,
    suppliers: int,
    abroad: AbroadSettings,
    covariance: Covariance,
) -> dict[str, object]:
    """Workflow step: Table 14, the only one that needs WIOD."""
    isic = read_concordance(concordance)
    panels = {
        country: country_panel(flows, accounts, country, isic, abroad, suppliers)
        for country in abroad.countries
    }
    table = regression_table(_table14(panels, abroad.imports), covariance, notes.source(flows))
    return {"table": table, "statistics": notes.keyed("table14", table.data.T)}


def _table11(usual: PanelData, coarse: PanelData, fine: PanelData, suppliers: int) -> Regressions:
    years = usual.accounts.years
    samples = {
        "two_year": ("2-year", replace(usual, accounts=usual.accounts.only(years[::2]))),
        "fine": ("67 ind.", fine),
        "coarse": ("9 ind.", coarse),
    }
    columns: ColumnsByKey = {}
    panels = []
    for name, (heading, data) in samples.items():
        panels.append(data.panel(min(suppliers, data.concordance.nunique())))
        columns |= _columns(name, heading, panels[-1], "ols", "ols_year", "iv", "iv_year")
    note = (
        f"After Atalay (2017), Table 11. Equation 13 on {years[0]}-{years[-1]}, for up to "
        f"{suppliers} largest suppliers I of each buying industry J: two-year changes that do not "
        "overlap for 30 industries, then annual changes for 67 and for 9."
        f"{gaps_note(*panels)} The paper heads its columns 1-4 as coarse industries and 9-10 as "
        "two-year periods, but its numbers of observations fit only the reverse, which is followed "
        f"here. It does not print columns 11-12. {_INSTRUMENTS} {recipe_note(panels[0])}"
    )
    title = "Elasticities of substitution by length of period and classification of industries"
    return Regressions(title, columns, note)


def _table12(data: PanelData, suppliers: int) -> Regressions:
    panel = data.panel(suppliers)
    columns: ColumnsByKey = {}
    for sector, positions in SECTORS.items():
        inside = panel.index.isin(data.accounts.industries[positions], level="buyer")
        columns |= _columns(sector, sector.capitalize(), panel[inside], "ols", "iv", "iv_year")
    note = (
        f"After Atalay (2017), Table 12. {describe_panel(panel)} The buyers are split into "
        "industries 1-3 of Table A1, 4-23 (construction and manufacturing) and 24-30. "
        f"{_INSTRUMENTS} {recipe_note(panel)}"
    )
    title = "Elasticities of substitution by sector of the buyer"
    return Regressions(title, columns, note)


def _table13(data: PanelData) -> Regressions:
    panel = data.panel(max(SUPPLIERS))
    columns: ColumnsByKey = {}
    for count in SUPPLIERS:
        largest = panel[panel[RANK] <= count]
        columns |= _columns(f"top{count}", f"Top {count}", largest, "iv", "iv_year")
    note = (
        f"After Atalay (2017), Table 13. {describe_panel(panel)} Each column keeps as many of "
        f"those suppliers as its heading says. {_INSTRUMENTS} {recipe_note(panel)}"
    )
    title = "Elasticities of substitution by number of suppliers in the sample"
    return Regressions(title, columns, note)


def _table14(panels: dict[str, pd.DataFrame], imports: bool) -> Regressions:
    every = pd.concat(panels, names=["country"]).reset_index()
    years = every.groupby("country", sort=False)["year"].agg(lambda y: f"{y.min()}-{y.max()}")
    spans = [f"{span} for {', '.join(names.index)}" for span, names in years.groupby(years)]
    note = (
        f"After Atalay (2017), Table 14. Equation 13 on annual changes for "
        f"{every['buyer'].nunique()} buying industries J and the {every[RANK].max()} largest "
        f"suppliers I of each. The changes cover {'; '.join(spans)}. The paper's run from 1998 to "
        "2011; ours cannot go beyond WIOD's prices. "
        f"Purchases {'include' if imports else 'leave out'} imports, are rounded to millions of "
        f"dollars, and are priced at domestic output prices.{gaps_note(*panels.values())} "
        "Without instruments the slopes need not be elasticities."
    )
    columns = {country.lower(): (country, panel, "ols_year") for country, panel in panels.items()}
    return Regressions("Elasticities of substitution in other countries", columns, note)


def _columns(sample: str, heading: str, panel: pd.DataFrame, *estimators: str) -> ColumnsByKey:
    return {f"{sample}.{name}": (heading, panel, name) for name in estimators}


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
