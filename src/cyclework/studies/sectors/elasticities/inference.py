"""What the instruments say about the elasticities when they are not assumed to be strong."""

import math

import pandas as pd

from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.elasticities.layout import describe_panel, source_note
from cyclework.studies.sectors.elasticities.regressions import (
    PRICES,
    Specification,
    estimate,
    instrumented_equation,
)
from cyclework.studies.sectors.elasticities.sets import ElasticitySet, ElasticitySets
from cyclework.studies.sectors.elasticities.table1 import COLUMNS, table1

# Equation 13 has year effects, and the paper's errors are the plain ones, so that case leads.
SPECIFICATIONS = {"iv_year": "Year effects", "iv": "No year effects"}
ERRORS = {
    "plain": "plain errors",
    "robust": "robust errors",
    "buyer": "clustered by buyer",
    "supplier": "clustered by supplier",
    "year": "clustered by year",
}
_SYMBOLS = {"eps_m": "ε_M", "eps_q": "ε_Q"}
_SETS = {"eps_m": "Set for ε_M", "eps_q": "Set for ε_Q", "eps_m_at_unit_eps_q": "ε_M if ε_Q = 1"}

_NOTE = (
    "The 2SLS regressions of Table 1, columns 3-4, with standard errors in parentheses. F is "
    "Sanderson and Windmeijer's conditional first-stage F of the price whose coefficient gives the "
    "elasticity; values below about 10 signal weak instruments. The sets have at least {level:.0%} "
    "coverage however weak the instruments are. Each holds the values that the Anderson-Rubin test "
    "accepts at some value of the other elasticity; the last fixes ε_Q at the model's benchmark. "
    "With robust or clustered errors the test takes Stock and Wright's score form, which has "
    "little power when a few clusters carry the instruments. There are {buyer} buyers, {supplier} "
    "suppliers and {year} years. Nothing here allows for the reading of the instrument having "
    "been chosen from 24 by its first-stage signs."
)


def main_estimates(panel: pd.DataFrame, covariance: Covariance, level: float) -> dict[str, object]:
    """Workflow step: Table 1 and the inference on its 2SLS columns, which share one job."""
    return table1(panel, covariance) | weak_instrument_inference(panel, level)


def weak_instrument_inference(panel: pd.DataFrame, level: float) -> dict[str, object]:
    """The table, its numbers as statistics, and the sets for eps_M that the model takes up."""
    rows, shown, saved, statistics = {}, [], {}, {}
    for name, heading in SPECIFICATIONS.items():
        for errors, assumption in ERRORS.items():
            key, label = f"{name}.{errors}", f"{heading}, {assumption}"
            numbers = _numbers(panel, COLUMNS[name], errors)
            sets = _sets(panel, COLUMNS[name], errors, level)
            rows[name, errors] = numbers | {f"{of}_set": sets[of].describe(4) for of in sets}
            shown.append(_shown(label, numbers, sets))
            saved[key] = ElasticitySet(
                label=label, estimate=numbers["eps_m"], confidence=sets["eps_m"]
            )
            for statistic, value in (numbers | _finite_bounds(sets)).items():
                statistics[f"sectors.inference.{key}.{statistic}"] = value
    clusters = panel[panel["private"]].index.to_frame().nunique()
    table = Table(
        "Inference on the elasticities that allows for weak instruments",
        pd.DataFrame.from_dict(rows, orient="index").rename_axis(["specification", "errors"]),
        f"{describe_panel(panel)} {_NOTE.format(level=level, **clusters)} {source_note(panel)}",
        display=pd.DataFrame(shown),
    )
    return {
        "inference": table,
        "sets": ElasticitySets(sets=saved),
        "inference_statistics": statistics,
    }


def _numbers(panel: pd.DataFrame, specification: Specification, errors: str) -> dict[str, float]:
    fit = estimate(panel, specification, errors)
    equation = instrumented_equation(panel, specification, errors)
    numbers = {}
    for elasticity, price in PRICES.items():
        numbers[elasticity] = 1 + fit.coefficients[price]
        numbers[f"{elasticity}_se"] = fit.standard_errors[price]
        numbers[f"{elasticity}_conditional_f"] = equation.conditional_f(price)
    return numbers


def _sets(
    panel: pd.DataFrame, specification: Specification, errors: str, level: float
) -> dict[str, ConfidenceSet]:
    free = instrumented_equation(panel, specification, errors)
    fixed = instrumented_equation(panel, specification, errors, unit_eps_q=True)
    slopes = {name: free.anderson_rubin_set(price, level) for name, price in PRICES.items()}
    slopes["eps_m_at_unit_eps_q"] = fixed.anderson_rubin_set(PRICES["eps_m"], level)
    return {name: slope.shifted(1) for name, slope in slopes.items()}


def _finite_bounds(sets: dict[str, ConfidenceSet]) -> dict[str, float]:
    """Only a set that is one bounded interval can be quoted by its two ends."""
    bounds = {}
    for name, confidence in sets.items():
        if len(confidence.intervals) == 1 and math.isfinite(confidence.length):
            bounds[f"{name}_low"], bounds[f"{name}_high"] = confidence.intervals[0]
    return bounds


def _shown(label: str, numbers: dict[str, float], sets: dict[str, ConfidenceSet]) -> dict[str, str]:
    cells = {"": label}
    for name, symbol in _SYMBOLS.items():
        value, error = (format_cell(numbers[key], 2) for key in (name, f"{name}_se"))
        cells[symbol] = f"{value} ({error})"
        cells[f"F, {symbol}"] = format_cell(numbers[f"{name}_conditional_f"], 1)
    return cells | {_SETS[name]: confidence.describe() for name, confidence in sets.items()}
