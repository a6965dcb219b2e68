"""Appendix D: equation 13 on other classifications, periods, sectors, suppliers and countries.

These tables use the paper's classifications, whatever concordance is configured.
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table
from cyclework.sources.concordances import read_concordance
from cyclework.studies.sectors.elasticities.abroad import table14
from cyclework.studies.sectors.elasticities.data import Economy, economies
from cyclework.studies.sectors.elasticities.layout import (
    Column,
    describe_panel,
    gaps_note,
    regression_table,
    source_note,
    table_statistics,
)
from cyclework.studies.sectors.elasticities.panel import RANK
from cyclework.studies.sectors.elasticities.settings import AbroadSettings, SampleSettings
from cyclework.studies.sectors.elasticities.table1 import COLUMNS

# Positions among the 30 industries of Table A1. Construction counts as manufacturing.
SECTORS = {"primary": slice(0, 3), "manufacturing": slice(3, 23), "services": slice(23, 30)}
SUPPLIERS = (4, 8, 15)

_INSTRUMENTS = (
    "2SLS leaves out government and uses the instruments of Table 1, columns 3-4, whose reading "
    "was chosen from 24 by its first-stage signs."
)


def robustness_tables(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    wiod_flows: pd.DataFrame,
    wiod_accounts: pd.DataFrame,
    concordances: dict[str, Path],
    sample: SampleSettings,
    abroad: AbroadSettings,
    covariance: Covariance,
) -> dict[str, object]:
    """Workflow step: Tables 11-14, and each of their numbers as a statistic."""
    files = [concordances[name] for name in ("atalay30", "atalay9", "atalay67")]
    usual, coarse, fine = economies(use_tables, indexes, defense, files, sample)
    source, countries = source_note(use_tables, indexes, defense), concordances["wiod28"]
    tables = {
        "table11": table11(usual, coarse, fine, sample.suppliers, covariance, source),
        "table12": table12(usual, sample.suppliers, covariance, source),
        "table13": table13(usual, covariance, source),
        "table14": table14(
            wiod_flows,
            wiod_accounts,
            read_concordance(countries),
            abroad,
            sample.suppliers,
            covariance,
        ),
    }
    statistics: dict[str, float] = {}
    for name, table in tables.items():
        statistics |= table_statistics(name, table)
    return {**tables, "statistics": statistics}


def table11(
    usual: Economy,
    coarse: Economy,
    fine: Economy,
    suppliers: int,
    covariance: Covariance,
    source: str,
) -> Table:
    samples = {
        "two_year": ("2-year", replace(usual, accounts=usual.accounts.every(2))),
        "fine": ("67 ind.", fine),
        "coarse": ("9 ind.", coarse),
    }
    columns: dict[str, Column] = {}
    panels = []
    for name, (heading, economy) in samples.items():
        panels.append(economy.panel(min(suppliers, economy.concordance.nunique())))
        columns |= _columns(name, heading, panels[-1], "ols", "ols_year", "iv", "iv_year")
    years = usual.accounts.years
    note = (
        f"After Atalay (2017), Table 11. Equation 13 on {years[0]}-{years[-1]}, for up to "
        f"{suppliers} largest suppliers I of each buying industry J: two-year changes that do not "
        "overlap for 30 industries, then annual changes for 67 and for 9."
        f"{gaps_note(*panels)} The paper heads its columns 1-4 as coarse industries and 9-10 as "
        "two-year periods, but its numbers of observations fit only the reverse, which is followed "
        f"here. It does not print columns 11-12. {_INSTRUMENTS}"
    )
    title = "Elasticities of substitution by length of period and classification of industries"
    return regression_table(title, columns, covariance, note, source)


def table12(economy: Economy, suppliers: int, covariance: Covariance, source: str) -> Table:
    panel = economy.panel(suppliers)
    columns: dict[str, Column] = {}
    for sector, positions in SECTORS.items():
        inside = panel.index.isin(economy.accounts.industries[positions], level="buyer")
        columns |= _columns(sector, sector.capitalize(), panel[inside], "ols", "iv", "iv_year")
    note = (
        f"After Atalay (2017), Table 12. {describe_panel(panel)} The buyers are split into "
        "industries 1-3 of Table A1, 4-23 (construction and manufacturing) and 24-30. "
        f"{_INSTRUMENTS}"
    )
    title = "Elasticities of substitution by sector of the buyer"
    return regression_table(title, columns, covariance, note, source)


def table13(economy: Economy, covariance: Covariance, source: str) -> Table:
    panel = economy.panel(max(SUPPLIERS))
    columns: dict[str, Column] = {}
    for count in SUPPLIERS:
        largest = panel[panel[RANK] <= count]
        columns |= _columns(f"top{count}", f"Top {count}", largest, "iv", "iv_year")
    note = (
        f"After Atalay (2017), Table 13. {describe_panel(panel)} Each column keeps as many of "
        f"those suppliers as its heading says. {_INSTRUMENTS}"
    )
    title = "Elasticities of substitution by number of suppliers in the sample"
    return regression_table(title, columns, covariance, note, source)


def _columns(sample: str, heading: str, panel: pd.DataFrame, *names: str) -> dict[str, Column]:
    return {f"{sample}.{name}": Column(panel, COLUMNS[name], heading) for name in names}
