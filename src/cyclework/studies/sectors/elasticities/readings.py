"""How the 2SLS estimates move across readings of the instrument."""

from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.accounts import Accounts
from cyclework.studies.sectors.elasticities.data import Economy, economies
from cyclework.studies.sectors.elasticities.instruments import DIRECT_SALES, SHOCKS, Reading
from cyclework.studies.sectors.elasticities.layout import (
    SALES_LABELS,
    STRENGTH_NOTE,
    describe_panel,
    error_note,
    source_note,
    strength,
)
from cyclework.studies.sectors.elasticities.regressions import Specification, estimate, summarize
from cyclework.studies.sectors.elasticities.settings import SampleSettings

# Every combination of the choices with nominal spending; Table 1's two with real spending.
READINGS = {
    "nominal": [
        Reading(*choices)  # type: ignore[arg-type]
        for choices in product(
            DIRECT_SALES,
            ("merged", "detailed"),
            ("commodity", "industry"),
            ("current", "previous", "first"),
        )
    ],
    "real": [Reading(sales) for sales in DIRECT_SALES],
}
# A shock to I should raise I's price, one to J's suppliers theirs, and one to J its own.
_SIGNS = dict(zip(SHOCKS, (("first_m", -1), ("first_m", 1), ("first_q", 1)), strict=True))
_CHOICES = ["spending", "sales", "network", "output", "weights"]

_NOTE = (
    "Each row is a reading of equations 14-16, estimated by 2SLS without government, first without "
    "and then with year effects (YE). Spending is deflated by the price of national defense where "
    "it is real. Direct sales to the military are the final uses F06C, F06S, F06E and F06N, or the "
    "purchases of the defense industry, GFGD. Indirect exposure is found in the network of the "
    "merged industries, or in BEA's detailed one and then averaged by output. Sales are shares of "
    "commodity or of industry output. Suppliers are weighted by the purchases of the current, the "
    "previous or the first year. Signs says in how many of the two regressions each shock raises "
    "its own price, as in the paper. The first row is Table 1's. Its sales, its spending and its "
    "use of the Leontief inverse were chosen by the first-stage signs, in an earlier search of 24 "
    "readings that are not the rows here. Nine variants of its network, output and weights were "
    "then tried; none gave the paper's estimates, and all such combinations are shown."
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
    (nominal,) = economies(use_tables, indexes, defense, [concordance], sample)
    price = Accounts(nipa).component("1.1.5", "A824RC").price
    spending = nominal.defense_spending
    real = replace(nominal, defense_spending=(spending / price).rename(f"real {spending.name}"))
    panel = nominal.panel(sample.suppliers)
    numbers = pd.DataFrame(
        {"spending": kind} | row
        for kind, economy in (("nominal", nominal), ("real", real))
        for reading in READINGS[kind]
        for row in _estimates(economy, panel, reading, covariance)
    )
    notes = [describe_panel(panel), _NOTE, error_note(covariance), STRENGTH_NOTE]
    table = Table(
        "The elasticities across readings of the defense-spending instrument",
        numbers,
        " ".join([*notes, source_note(use_tables, indexes, defense, nipa)]),
        display=pd.DataFrame(_shown(pair) for _, pair in numbers.groupby(_CHOICES, sort=False)),
    )
    statistics = {}
    for name, rows in (("all", numbers), ("expected_signs", numbers[numbers["expected_signs"]])):
        if len(rows):
            statistics[f"sectors.readings.{name}.eps_m_min"] = rows["eps_m"].min()
            statistics[f"sectors.readings.{name}.eps_m_max"] = rows["eps_m"].max()
        statistics[f"sectors.readings.{name}.regressions"] = len(rows)
    return {"table": table, "statistics": statistics}


def _estimates(
    economy: Economy, panel: pd.DataFrame, reading: Reading, covariance: Covariance
) -> list[dict[str, object]]:
    panel, rows = economy.instrumented(panel, reading), []
    for year_effects in (False, True):
        numbers = summarize(estimate(panel, Specification(year_effects, reading.sales), covariance))
        signs = all(sign * numbers[f"{stage}.{z}"] > 0 for z, (stage, sign) in _SIGNS.items())
        rows.append(
            asdict(reading) | {"year_effects": year_effects, "expected_signs": signs} | numbers
        )
    return rows


def _shown(pair: pd.DataFrame) -> dict[str, object]:
    cells = {choice.capitalize(): pair[choice].iloc[0] for choice in _CHOICES}
    cells["Sales"] = SALES_LABELS[cells["Sales"]]
    for row in pair.to_dict("records"):
        suffix = ", YE" * row["year_effects"]
        for name, symbol in (("eps_m", "ε_M"), ("eps_q", "ε_Q")):
            value, error = (format_cell(row[key], 2) for key in (name, f"{name}_se"))
            cells[symbol + suffix] = f"{value} ({error})"
        cells[f"Cragg-Donald{suffix}"] = strength(row["cragg_donald"])
    return cells | {"Signs": int(pair["expected_signs"].sum())}
