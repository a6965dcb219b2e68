"""Equation 13 by least squares and 2SLS, and inference that allows for weak instruments."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from itertools import product
from typing import Any, NamedTuple

import pandas as pd
import pydantic
from scipy import stats

from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.estimate.regression.iv import Regression, fixed_effects, ols, two_stage_least_squares
from cyclework.estimate.regression.sandwich import Clusters
from cyclework.estimate.regression.weak_instruments import InstrumentedEquation
from cyclework.studies.sectors.elasticities.data import instruments
from cyclework.studies.sectors.elasticities.data.accounts import (
    BUNDLE_PRICE,
    COST_SHARE,
    OUTPUT_PRICE,
)
from cyclework.studies.sectors.elasticities.data.samples import PanelData

# Each elasticity is one plus the coefficient of its relative price.
PRICES = {"eps_m": BUNDLE_PRICE, "eps_q": OUTPUT_PRICE}
FIRST_STAGES = {"first_m": BUNDLE_PRICE, "first_q": OUTPUT_PRICE}
SIGNIFICANCE = 0.05

# A shock to I should raise I's price, one to J's suppliers theirs, and one to J its own.
_SIGNS = {"first_m.supplier_shock": -1, "first_m.bundle_shock": 1, "first_q.buyer_shock": 1}
_CHOICES: list[Any] = [
    instruments.DIRECT_SALES,
    ("merged", "detailed"),
    ("commodity", "industry"),
    ("current", "previous", "first"),
]
# Every combination of the choices with nominal spending; the default ones with real spending.
READINGS = {
    "nominal": [instruments.Reading(*choices) for choices in product(*_CHOICES)],
    "real": [instruments.Reading(sales) for sales in instruments.DIRECT_SALES],
}


class Estimator(NamedTuple):
    """OLS, or 2SLS with the instruments for one kind of direct `sales` to the military."""

    year_effects: bool
    sales: str = ""


ESTIMATORS = {
    "ols": Estimator(year_effects=False),
    "ols_year": Estimator(year_effects=True),
    "iv": Estimator(year_effects=False, sales="final_uses"),
    "iv_year": Estimator(year_effects=True, sales="final_uses"),
}


class ElasticitySet(pydantic.BaseModel, frozen=True, extra="forbid"):
    """The 2SLS estimate of eps_M and its Anderson-Rubin set under one assumption on the errors."""

    label: str
    estimate: float
    confidence: ConfidenceSet


class SavedSets(pydantic.BaseModel, frozen=True, extra="forbid"):
    """How the regressions feed the model. Keyed as `iv_year.plain` is: estimator, then errors."""

    sets: dict[str, ElasticitySet]
    recipe: str
    """How the regressions' variables were built, for the notes of exhibits."""

    @property
    def level(self) -> float:
        return next(iter(self.sets.values())).confidence.level


def estimate(panel: pd.DataFrame, estimator: Estimator, errors: str) -> dict[str, float]:
    """The numbers of one table column. A key that ends in `_se` is a standard error."""
    variables = _variables(panel, estimator, errors)
    if not estimator.sales:
        line = ols(regressors=variables.pop("endogenous"), **variables)
        return _elasticity(line, "eps_m") | _elasticity(line, "eps_q") | {"n": line.observations}
    fit = two_stage_least_squares(**variables)
    numbers = _elasticity(fit, "eps_m") | _elasticity(fit, "eps_q")
    for stage, price in FIRST_STAGES.items():
        first = fit.first_stages[price]
        for shock, column in zip(instruments.SHOCKS, fit.instruments, strict=True):
            numbers[f"{stage}.{shock}"] = first.coefficients[column]
            numbers[f"{stage}.{shock}_se"] = first.standard_errors[column]
        numbers[f"{stage}.instrument_f"] = fit.instrument_f(price).statistic
        numbers[f"{stage}.regression_f"] = first.f_test().statistic
    tests = {"cragg_donald": fit.cragg_donald, "wu_hausman_p": fit.wu_hausman.p_value}
    return numbers | tests | {"n": fit.observations}


def weak_instrument_inference(
    panel: pd.DataFrame, estimator: Estimator, errors: str, level: float
) -> tuple[dict[str, float], dict[str, ConfidenceSet]]:
    """Each elasticity with its error and conditional F, and the Anderson-Rubin sets."""
    variables = _variables(panel, estimator, errors)
    fit, free = two_stage_least_squares(**variables), InstrumentedEquation.of(**variables)
    numbers: dict[str, float] = {}
    for name, price in PRICES.items():
        numbers |= _elasticity(fit, name) | {f"{name}_conditional_f": free.conditional_f(price)}
    slopes = {name: free.anderson_rubin_set(price, level) for name, price in PRICES.items()}
    variables["endogenous"] = variables["endogenous"].drop(columns=OUTPUT_PRICE)  # at eps_Q = 1
    fixed = InstrumentedEquation.of(**variables)
    slopes["eps_m_at_unit_eps_q"] = fixed.anderson_rubin_set(BUNDLE_PRICE, level)
    return numbers, {name: slope.shifted(1) for name, slope in slopes.items()}


def side_by_side(
    panel: pd.DataFrame, year_effects: bool, errors: str, level: float
) -> tuple[dict[str, float], dict[str, ConfidenceSet]]:
    """OLS and 2SLS under one assumption on the errors, with the Anderson-Rubin sets."""
    instrumented = Estimator(year_effects, "final_uses")
    line = estimate(panel, Estimator(year_effects), errors)
    variables = _variables(panel, instrumented, errors)
    fit, equation = two_stage_least_squares(**variables), InstrumentedEquation.of(**variables)
    numbers = {f"ols_{name}": value for name, value in line.items()}
    numbers |= _elasticity(fit, "eps_m") | _elasticity(fit, "eps_q")
    numbers |= {
        "n": fit.observations,
        "cragg_donald": fit.cragg_donald,
        "least_conditional_f": min(map(equation.conditional_f, PRICES.values())),
    }
    slopes = {name: equation.anderson_rubin_set(price, level) for name, price in PRICES.items()}
    return numbers, {name: slope.shifted(1) for name, slope in slopes.items()}


def across_readings(
    nominal: PanelData, panel: pd.DataFrame, deflator: pd.Series, errors: str
) -> pd.DataFrame:
    """A row of 2SLS estimates for each of the READINGS, without and with year effects."""
    spending = nominal.defense_spending
    real = replace(nominal, defense_spending=(spending / deflator).rename(f"real {spending.name}"))
    rows = []
    for kind, data in (("nominal", nominal), ("real", real)):
        for reading in READINGS[kind]:
            instrumented = data.instrumented(panel, reading)
            for year_effects in (False, True):
                numbers = estimate(instrumented, Estimator(year_effects, reading.sales), errors)
                signs = all(sign * numbers[key] > 0 for key, sign in _SIGNS.items())
                case = {"spending": kind, **asdict(reading), "year_effects": year_effects}
                rows.append({**case, "expected_signs": signs, **numbers})
    return pd.DataFrame(rows)


def line_through(points: pd.DataFrame) -> dict[str, float]:
    """The least-squares line of `y` on `x`, with plain errors."""
    return stats.linregress(points["x"], points["y"])._asdict()


def slope_statistics(
    by_buyer: dict[str, pd.DataFrame], significance: float = SIGNIFICANCE
) -> dict[str, float]:
    fits = pd.DataFrame(map(line_through, by_buyer.values()))
    significant = fits.loc[fits["pvalue"] < significance, "slope"]
    return {
        "mean_slope": fits["slope"].mean(),
        "significantly_positive": (significant > 0).sum(),
        "significantly_negative": (significant < 0).sum(),
    }


def _elasticity(fit: Regression, name: str) -> dict[str, float]:
    price = PRICES[name]
    return {name: 1 + fit.coefficients[price], f"{name}_se": fit.standard_errors[price]}


def _variables(panel: pd.DataFrame, estimator: Estimator, errors: str) -> dict[str, Any]:
    """A regression's arguments. `errors` is plain, robust, or the panel's level to cluster by."""
    used = panel[COST_SHARE].notna().to_numpy()
    if estimator.sales:
        used = used & panel["private"].to_numpy()  # as in the paper

    def column(name: str) -> pd.Series:
        return pd.Series(panel[name].to_numpy()[used], name=name)

    def columns(names: Iterable[str]) -> pd.DataFrame:
        return pd.DataFrame({name: column(name) for name in names})

    def level(name: str) -> pd.Series:
        return pd.Series(panel.index[used].get_level_values(name))

    variables = {
        "dependent": column(COST_SHARE),
        "endogenous": columns(PRICES.values()),
        "controls": fixed_effects(level("year")) if estimator.year_effects else None,
        "covariance": Clusters(level(errors)) if errors in panel.index.names else errors,
    }
    if estimator.sales:
        variables["instruments"] = columns(instruments.shock_columns(estimator.sales))
    return variables
