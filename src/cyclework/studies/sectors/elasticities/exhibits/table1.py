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
