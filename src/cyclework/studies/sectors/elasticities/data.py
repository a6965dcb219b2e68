"""The regression sample of Table 1."""

from pathlib import Path

import pandas as pd

from cyclework.measure.input_output import GOVERNMENT_INVESTMENT, UseTable
from cyclework.sources.concordances import read_concordance
from cyclework.studies.sectors.elasticities.instruments import (
    READINGS,
    defense_exposure,
    defense_shocks,
    instrument_columns,
    spending_growth,
)
from cyclework.studies.sectors.elasticities.panel import IndustryAccounts, input_panel
from cyclework.studies.sectors.elasticities.settings import SampleSettings


def regression_sample(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    concordance: Path,
    settings: SampleSettings,
) -> pd.DataFrame:
    """Workflow step: equation 13's variables and each reading of its instruments.

    `private` marks the pairs in which neither industry holds any of general government.
    """
    industries = read_concordance(concordance)
    years = list(range(settings.first_year, settings.last_year + 1))
    accounts = IndustryAccounts.from_bea(use_tables, indexes, industries, years)
    panel = input_panel(accounts, settings.suppliers)

    growth = spending_growth(defense["FDEFX"], years)
    base = UseTable.of_year(use_tables, settings.exposure_year)
    for reading in READINGS:
        exposure = defense_exposure(base, industries, reading)
        panel[instrument_columns(reading)] = defense_shocks(panel.index, accounts, exposure, growth)

    government = set(industries[list(GOVERNMENT_INVESTMENT)])
    panel["private"] = [government.isdisjoint(pair) for pair in panel.index.droplevel("year")]
    panel.attrs = {
        "units": "annual changes in natural logs; shocks are those times a share of output",
        "sources": [
            credit for table in (use_tables, indexes, defense) for credit in table.attrs["sources"]
        ],
    }
    return panel
