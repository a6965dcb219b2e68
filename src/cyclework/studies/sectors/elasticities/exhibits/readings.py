"""How the 2SLS estimates move across the readings of the instrument that the text allows."""

from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table
from cyclework.measure.accounts import Accounts
from cyclework.studies.sectors.elasticities.data.recipes import RECIPES
from cyclework.studies.sectors.elasticities.data.samples import BeaData
from cyclework.studies.sectors.elasticities.estimate import PRICES, across_readings
from cyclework.studies.sectors.elasticities.exhibits import columns
from cyclework.studies.sectors.elasticities.settings import SampleSettings
from cyclework.studies.sectors.exhibits import notes

_CHOICES = ["spending", "sales", "network", "output", "weights"]
_SALES = {"final_uses": "final uses", "gfgd": "GFGD"}

_NOTE = (
    "This table records a search by the paper's text alone; the recipe inferred from the printed "
    "tables is none of its rows. "
    "Each row is a reading of equations 14-16, estimated by 2SLS without government, first without "
    "and then with year effects (YE). Spending is deflated by the price of national defense where "
    "it is real. Direct sales to the military are the final uses F06C, F06S, F06E and F06N, or the "
    "purchases of the defense industry, GFGD. Indirect exposure is found in the network of the "
    "merged industries, or in BEA's detailed one and then averaged by output. Sales are shares of "
    "commodity or of industry output. Suppliers are weighted by the purchases of the current, the "
    "previous or the first year. Signs says in how many of the two regressions each shock raises "
    "its own price, as in the paper. The first row is the recipe 'text'. Its sales, spending and "
    "use of the Leontief inverse were chosen by the first-stage signs, in an earlier search of 24 "
    "readings that are not the rows here. Nine variants of its network, output and weights were "
    "then tried in search of the paper's estimates, and all such combinations are shown."
)


def readings_table(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    nipa: pd.DataFrame,
    concordance: Path,
    sample: SampleSettings,
    covariance: Covariance,
) -> dict[str, object]:
    """Workflow step: the table, and the range of eps_M in it as statistics."""
    data = BeaData.of(use_tables, indexes, defense, sample).prepared(concordance, RECIPES["text"])
    panel = data.panel(sample.suppliers)
    deflator = Accounts(nipa).component("1.1.5", "A824RC").price
    numbers = across_readings(data, panel, deflator, covariance)
    method = f"{_NOTE} {columns.error_note(covariance)} {columns.STRENGTH_NOTE}"
    source = notes.source(use_tables, indexes, defense, nipa)
    table = Table(
        "The elasticities across readings of the defense-spending instrument",
        numbers,
        f"{columns.describe_panel(panel)} {method} {source}",
        display=pd.DataFrame(_shown(pair) for _, pair in numbers.groupby(_CHOICES, sort=False)),
    )
    statistics = {}
    for name, rows in (("all", numbers), ("expected_signs", numbers[numbers["expected_signs"]])):
        if len(rows):
            statistics[f"sectors.readings.{name}.eps_m_min"] = rows["eps_m"].min()
            statistics[f"sectors.readings.{name}.eps_m_max"] = rows["eps_m"].max()
        statistics[f"sectors.readings.{name}.regressions"] = len(rows)
    return {"table": table, "statistics": statistics}


def _shown(pair: pd.DataFrame) -> dict[str, object]:
    cells = {choice.capitalize(): pair[choice].iloc[0] for choice in _CHOICES}
    cells["Sales"] = _SALES[cells["Sales"]]
    for row in pair.to_dict("records"):
        suffix = ", YE" * row["year_effects"]
        cells |= {notes.SYMBOLS[name] + suffix: columns.with_error(row, name) for name in PRICES}
        cells[f"Cragg-Donald{suffix}"] = columns.strength(row["cragg_donald"])
    return cells | {"Signs": int(pair["expected_signs"].sum())}
