"""Table 1, and what it says under weak instruments or under other readings of them."""

import math
from itertools import product
from pathlib import Path

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.accounts import Accounts
from cyclework.studies.sectors.elasticities import estimate
from cyclework.studies.sectors.elasticities.data.samples import RECIPES, BeaData
from cyclework.studies.sectors.elasticities.estimate import PRICES, across_readings
from cyclework.studies.sectors.elasticities.exhibits import columns
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import SampleSettings

# Equation 13 has year effects, and the paper's errors are the plain ones, so that case leads.
INSTRUMENTED = {"iv_year": "Year effects", "iv": "No year effects"}
_SETS = {"eps_m": "Set for ε_M", "eps_q": "Set for ε_Q", "eps_m_at_unit_eps_q": "ε_M if ε_Q = 1"}

_INSTRUMENTS = (
    "2SLS leaves out government. Its instruments (equations 14-16) are the growth of nominal "
    "defense spending times an industry's direct and indirect exposure to it. The paper's F is "
    "that of the regression."
)
_INFERENCE = (
    "The 2SLS regressions of Table 1, columns 3-4, with standard errors in parentheses. F is "
    "Sanderson and Windmeijer's conditional first-stage F of the price whose coefficient gives the "
    "elasticity; values below about 10 signal weak instruments. "
    f"{columns.SETS_NOTE} The last set fixes ε_Q at one. "
    "There are {buyer} buyers, {supplier} suppliers and {year} years."
)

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


def main_estimates(panel: pd.DataFrame, covariance: Covariance, level: float) -> dict[str, object]:
    """Workflow step: Table 1 and the inference on its 2SLS columns, which share one job."""
    shown = columns.Regressions(
        "Elasticities of substitution among inputs (ε_M) and between inputs and value added (ε_Q)",
        {name: ("", panel, name) for name in estimate.ESTIMATORS},
        f"After Atalay (2017), Table 1. {_sample(panel)} {_INSTRUMENTS}",
    )
    table = columns.regression_table(shown, covariance, notes.source(panel))
    statistics = notes.keyed("table1", table.data.T)
    return {"table": table, "statistics": statistics} | _inference(panel, level)


def _sample(panel: pd.DataFrame) -> str:
    return f"{columns.describe_panel(panel)} {columns.recipe_note(panel)}"


def _inference(panel: pd.DataFrame, level: float) -> dict[str, object]:
    """The table, its numbers as statistics, and the sets for eps_M that the model takes up."""
    rows, shown, saved = {}, [], {}
    statistics: dict[str, float] = {}
    for name, errors in product(INSTRUMENTED, columns.ERRORS):
        key, label = f"{name}.{errors}", f"{INSTRUMENTED[name]}, {columns.ERRORS[errors]}"
        estimator = estimate.ESTIMATORS[name]
        numbers, sets = estimate.weak_instrument_inference(panel, estimator, errors, level)
        rows[name, errors] = numbers | {f"{of}_set": sets[of].describe(4) for of in sets}
        shown.append(_shown(label, numbers) | {_SETS[of]: sets[of].describe() for of in sets})
        saved[key] = estimate.ElasticitySet(
            label=label, estimate=numbers["eps_m"], confidence=sets["eps_m"]
        )
        for of, confidence in sets.items():  # only one bounded interval has two ends to quote
            if len(confidence.intervals) == 1 and math.isfinite(confidence.length):
                numbers[f"{of}_low"], numbers[f"{of}_high"] = confidence.intervals[0]
        statistics |= {f"sectors.inference.{key}.{of}": value for of, value in numbers.items()}
    method = _INFERENCE.format(level=level, **panel[panel["private"]].index.to_frame().nunique())
    table = Table(
        "Inference on the elasticities that allows for weak instruments",
        pd.DataFrame.from_dict(rows, orient="index").rename_axis(["specification", "errors"]),
        f"{_sample(panel)} {method} {notes.source(panel)}",
        display=pd.DataFrame(shown),
    )
    for_model = estimate.SavedSets(sets=saved, recipe=columns.recipe_note(panel))
    return {"inference": table, "sets": for_model, "inference_statistics": statistics}


def _shown(label: str, numbers: dict[str, float]) -> dict[str, str]:
    cells = {"": label}
    for name in estimate.PRICES:
        cells[notes.SYMBOLS[name]] = columns.with_error(numbers, name)
        cells[f"F, {notes.SYMBOLS[name]}"] = format_cell(numbers[f"{name}_conditional_f"], 1)
    return cells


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
        display=pd.DataFrame(
            _reading_row(pair) for _, pair in numbers.groupby(_CHOICES, sort=False)
        ),
    )
    statistics = {}
    for name, rows in (("all", numbers), ("expected_signs", numbers[numbers["expected_signs"]])):
        if len(rows):
            statistics[f"sectors.readings.{name}.eps_m_min"] = rows["eps_m"].min()
            statistics[f"sectors.readings.{name}.eps_m_max"] = rows["eps_m"].max()
        statistics[f"sectors.readings.{name}.regressions"] = len(rows)
    return {"table": table, "statistics": statistics}


def _reading_row(pair: pd.DataFrame) -> dict[str, object]:
    cells = {choice.capitalize(): pair[choice].iloc[0] for choice in _CHOICES}
    cells["Sales"] = _SALES[cells["Sales"]]
    for row in pair.to_dict("records"):
        suffix = ", YE" * row["year_effects"]
        cells |= {notes.SYMBOLS[name] + suffix: columns.with_error(row, name) for name in PRICES}
        cells[f"Cragg-Donald{suffix}"] = columns.strength(row["cragg_donald"])
    return cells | {"Signs": int(pair["expected_signs"].sum())}
