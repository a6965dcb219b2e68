"""Table 1, and what its instruments say when they are not assumed to be strong."""

import math
from itertools import product

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.elasticities import estimate
from cyclework.studies.sectors.elasticities.exhibits import columns
from cyclework.studies.sectors.exhibits import notes

# Equation 13 has year effects, and the paper's errors are the plain ones, so that case leads.
INSTRUMENTED = {"iv_year": "Year effects", "iv": "No year effects"}
ERRORS = {
    "plain": "plain errors",
    "robust": "robust errors",
    "buyer": "clustered by buyer",
    "supplier": "clustered by supplier",
    "year": "clustered by year",
}
_SETS = {"eps_m": "Set for ε_M", "eps_q": "Set for ε_Q", "eps_m_at_unit_eps_q": "ε_M if ε_Q = 1"}

_INSTRUMENTS = (
    "2SLS leaves out government. Its instruments (equations 14-16) are the growth of nominal "
    "defense spending times an industry's direct and indirect exposure to it. The paper's "
    "definition of exposure can be read in many ways, which another table compares. "
    "Columns 3-4 take direct exposure from the final uses F06C, F06S, F06E and F06N. That reading "
    "was chosen from 24 by its first-stage signs, as the only one to give the paper's, and the "
    "standard errors do not allow for the choice. Columns 5-6 take it from the purchases of the "
    "defense industry, GFGD. The paper's F is that of the regression."
)
_INFERENCE = (
    "The 2SLS regressions of Table 1, columns 3-4, with standard errors in parentheses. F is "
    "Sanderson and Windmeijer's conditional first-stage F of the price whose coefficient gives the "
    "elasticity; values below about 10 signal weak instruments. The sets have at least {level:.0%} "
    "coverage however weak the instruments are. Each holds the values that the Anderson-Rubin test "
    "accepts at some value of the other elasticity; the last fixes ε_Q at one. "
    "With robust or clustered errors the test takes Stock and Wright's score form, which has "
    "little power when a few clusters carry the instruments. There are {buyer} buyers, {supplier} "
    "suppliers and {year} years. Nothing here allows for the reading of the instrument having "
    "been chosen from 24 by its first-stage signs."
)


def main_estimates(panel: pd.DataFrame, covariance: Covariance, level: float) -> dict[str, object]:
    """Workflow step: Table 1 and the inference on its 2SLS columns, which share one job."""
    shown = columns.Regressions(
        "Elasticities of substitution among inputs (ε_M) and between inputs and value added (ε_Q)",
        {name: ("", panel, name) for name in estimate.ESTIMATORS},
        f"After Atalay (2017), Table 1. {columns.describe_panel(panel)} {_INSTRUMENTS}",
    )
    table = columns.regression_table(shown, covariance, notes.source(panel))
    statistics = notes.keyed("table1", table.data.T)
    return {"table": table, "statistics": statistics} | _inference(panel, level)


def _inference(panel: pd.DataFrame, level: float) -> dict[str, object]:
    """The table, its numbers as statistics, and the sets for eps_M that the model takes up."""
    rows, shown, saved = {}, [], {}
    statistics: dict[str, float] = {}
    for name, errors in product(INSTRUMENTED, ERRORS):
        key, label = f"{name}.{errors}", f"{INSTRUMENTED[name]}, {ERRORS[errors]}"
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
        f"{columns.describe_panel(panel)} {method} {notes.source(panel)}",
        display=pd.DataFrame(shown),
    )
    for_model = estimate.SavedSets(sets=saved)
    return {"inference": table, "sets": for_model, "inference_statistics": statistics}


def _shown(label: str, numbers: dict[str, float]) -> dict[str, str]:
    cells = {"": label}
    for name in estimate.PRICES:
        cells[notes.SYMBOLS[name]] = columns.with_error(numbers, name)
        cells[f"F, {notes.SYMBOLS[name]}"] = format_cell(numbers[f"{name}_conditional_f"], 1)
    return cells
