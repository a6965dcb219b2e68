"""Equation 13 by least squares and by two-stage least squares."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from cyclework.estimate.regression.iv import (
    IVRegression,
    Regression,
    fixed_effects,
    ols,
    two_stage_least_squares,
)
from cyclework.estimate.regression.sandwich import Clusters
from cyclework.estimate.regression.weak_instruments import InstrumentedEquation
from cyclework.studies.sectors.elasticities.instruments import SHOCKS, instrument_columns
from cyclework.studies.sectors.elasticities.panel import BUNDLE_PRICE, COST_SHARE, OUTPUT_PRICE

# Each elasticity is one plus the coefficient of its relative price.
PRICES = {"eps_m": BUNDLE_PRICE, "eps_q": OUTPUT_PRICE}
FIRST_STAGES = {"first_m": BUNDLE_PRICE, "first_q": OUTPUT_PRICE}


@dataclass(frozen=True)
class Specification:
    """One column of a regression table. With no `reading` of the instrument it is OLS."""

    year_effects: bool
    reading: str | None = None


def estimate(panel: pd.DataFrame, specification: Specification, errors: str) -> Regression:
    """Fits equation 13. `errors` is plain, robust, or the level of the panel to cluster by."""
    variables = _variables(panel, specification, errors)
    if specification.reading is None:
        return ols(regressors=variables.pop("endogenous"), **variables)
    return two_stage_least_squares(**variables)


def instrumented_equation(
    panel: pd.DataFrame, specification: Specification, errors: str, unit_eps_q: bool = False
) -> InstrumentedEquation:
    """Equation 13 made ready for weak-instrument inference. At eps_Q = 1 one price drops out."""
    variables = _variables(panel, specification, errors)
    if unit_eps_q:
        variables["endogenous"] = variables["endogenous"].drop(columns=OUTPUT_PRICE)
    return InstrumentedEquation.of(**variables)


def _variables(panel: pd.DataFrame, specification: Specification, errors: str) -> dict[str, Any]:
    """An estimator's arguments. As in the paper, 2SLS leaves out the pairs with government."""
    sample = panel.dropna(subset=COST_SHARE).reset_index()
    variables = {}
    if specification.reading is not None:
        sample = sample[sample["private"]]
        variables["instruments"] = sample[instrument_columns(specification.reading)]
    return variables | {
        "dependent": sample[COST_SHARE],
        "endogenous": sample[list(PRICES.values())],
        "controls": fixed_effects(sample["year"]) if specification.year_effects else None,
        "covariance": Clusters(sample[errors]) if errors in panel.index.names else errors,
    }


def summarize(fit: Regression) -> dict[str, float]:
    """The numbers of one table column. A key that ends in `_se` is a standard error."""
    numbers: dict[str, float] = {}
    for elasticity, price in PRICES.items():
        numbers[elasticity] = 1 + fit.coefficients[price]
        numbers[f"{elasticity}_se"] = fit.standard_errors[price]
    if isinstance(fit, IVRegression):
        for stage, price in FIRST_STAGES.items():
            first = fit.first_stages[price]
            for shock, column in zip(SHOCKS, fit.instruments, strict=True):
                numbers[f"{stage}.{shock}"] = first.coefficients[column]
                numbers[f"{stage}.{shock}_se"] = first.standard_errors[column]
            numbers[f"{stage}.instrument_f"] = fit.instrument_f(price).statistic
            numbers[f"{stage}.regression_f"] = first.f_test().statistic
        numbers["cragg_donald"] = fit.cragg_donald
        numbers["wu_hausman_p"] = fit.wu_hausman.p_value
    return numbers | {"n": fit.observations}
