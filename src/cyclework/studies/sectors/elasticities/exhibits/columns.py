"""Regressions of equation 13 side by side, laid out as the paper prints them."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.left_out import left_out_note
from cyclework.studies.sectors.elasticities.data.accounts import COST_SHARE, RANK
from cyclework.studies.sectors.elasticities.data.samples import recipe_of
from cyclework.studies.sectors.elasticities.estimate import ESTIMATORS, estimate

# Stock and Yogo (2005), two endogenous regressors and three instruments: above this, a 5% Wald
# test has a true size of at most 10%.
STOCK_YOGO = 13.43

_STAGES = {
    "first_m": "First stage: price of J's inputs over I's price",
    "first_q": "First stage: J's price over the price of its inputs",
}
_SHOCKS = {
    "supplier_shock": "Shock to supplier I",
    "bundle_shock": "Shock to J's suppliers",
    "buyer_shock": "Shock to buyer J",
}
_ERRORS = {"plain": "Plain (homoskedastic)", "robust": "Heteroskedasticity-robust (HC1)"}
_F_NOTE = (
    "The F of the instruments tests the three shocks alone; the F of the regression also tests any "
    "year effects."
)
ERRORS = {
    "plain": "plain errors",
    "robust": "robust errors",
    "buyer": "clustered by buyer",
    "supplier": "clustered by supplier",
    "year": "clustered by year",
}
SETS_NOTE = (
    "The sets have at least {level:.0%} coverage however weak the instruments are. Each holds the "
    "values that the Anderson-Rubin test accepts at some value of the other elasticity, and an "
    "empty one rejects the equation or its instruments. With robust or clustered errors the test "
    "takes Stock and Wright's score form, which has little power when a few clusters carry the "
    "instruments."
)
STRENGTH_NOTE = (
    "The Cragg-Donald statistic assumes plain errors. † marks one below "
    f"{STOCK_YOGO}, Stock and Yogo's critical value for a size of 10%: the instruments are then "
    "weak and the standard errors unreliable."
)


# For each column a heading, a panel, and a key of ESTIMATORS.
ColumnsByKey = dict[str, tuple[str, pd.DataFrame, str]]


class Regressions(NamedTuple):
    """What a table shows. `note` describes the samples."""

    title: str
    columns: ColumnsByKey
    note: str


def regression_table(shown: Regressions, covariance: Covariance, source: str) -> Table:
    headings, _, names = zip(*shown.columns.values(), strict=True)
    estimators = [ESTIMATORS[name] for name in names]
    fits = {
        key: estimate(panel, ESTIMATORS[name], covariance)
        for key, (_, panel, name) in shown.columns.items()
    }
    fullest = max(fits.values(), key=len)
    numbers = pd.DataFrame(fits).loc[list(fullest)]
    choices = {
        "Sample": list(headings),
        "Estimator": ["2SLS" if each.sales else "OLS" for each in estimators],
        "Year effects": ["yes" if each.year_effects else "no" for each in estimators],
    }
    rows = [[label, *cells] for label, cells in choices.items() if any(cells)]
    rows += [*_estimate(numbers, "eps_m", "ε_M"), *_estimate(numbers, "eps_q", "ε_Q")]
    notes = [shown.note, error_note(covariance)]
    if any(each.sales for each in estimators):
        rows += _instrument_rows(numbers)
        notes += [_F_NOTE, STRENGTH_NOTE]
    rows.append(["Observations", *(f"{n:,.0f}" for n in numbers.loc["n"])])
    header = ["", *(f"({number})" for number in range(1, numbers.shape[1] + 1))]
    display = pd.DataFrame(rows, columns=header)
    data = numbers.rename_axis("statistic")
    return Table(shown.title, data, " ".join([*notes, source]), display=display)


def describe_panel(panel: pd.DataFrame) -> str:
    years, buyers = panel.index.unique("year"), panel.index.unique("buyer")
    return (
        f"Equation 13 on annual changes, {years.min()}-{years.max()}, for {len(buyers)} buying "
        f"industries J and the {panel[RANK].max()} largest suppliers I of each.{gaps_note(panel)}"
    )


def recipe_note(panel: pd.DataFrame, instruments: bool = True) -> str:
    """How a US panel was built, and where that departs from the paper's text."""
    recipe = recipe_of(panel)
    if not recipe.details:
        search = (
            " The reading of the instruments was chosen from 24 by its first-stage signs, and no "
            "error or set allows for that."
        )
        return "The variables are built from the paper's text alone." + search * instruments
    sentences = [
        "The recipe for the variables was inferred from the printed tables.",
        "Imports of the buyer's commodity count as its inputs and output, unlike in the text."
        if recipe.imports
        else "Its use of imports is undone here, so cost shares are those of the paper's text.",
    ]
    if instruments:
        sentences += [
            "Exposure to the military mostly measures sales to all of government, and is no share."
            if recipe.government
            else "Its exposure to the military is replaced by a true share of sales.",
            "No error or set allows for the search for the recipe.",
        ]
    return " ".join(sentences)


def gaps_note(*panels: pd.DataFrame) -> str:
    note = left_out_note(sorted({y for panel in panels for y in panel.attrs.get("left_out", ())}))
    if dropped := sum(panel[COST_SHARE].isna().sum() for panel in panels):
        note += f" {dropped:,} changes are left out because nothing was bought in one of the years."
    return note


def error_note(covariance: Covariance) -> str:
    return (
        f"{_ERRORS[covariance]} standard errors are in parentheses, with n − k degrees of "
        "freedom; k counts the constant and any year effects."
    )


def with_error(numbers: Mapping[str, float], name: str) -> str:
    return f"{format_cell(numbers[name], 2)} ({format_cell(numbers[f'{name}_se'], 2)})"


def strength(cragg_donald: float) -> str:
    return format_cell(cragg_donald, 2) + "†" * (cragg_donald < STOCK_YOGO)


def _instrument_rows(numbers: pd.DataFrame) -> list[list[str]]:
    rows = []
    for stage, heading in _STAGES.items():
        rows.append([heading, *[""] * numbers.shape[1]])
        for shock, label in _SHOCKS.items():
            rows += _estimate(numbers, f"{stage}.{shock}", label)
        rows.append(["F of the instruments", *_cells(numbers, f"{stage}.instrument_f")])
        rows.append(["F of the regression", *_cells(numbers, f"{stage}.regression_f")])
    return [
        *rows,
        ["Cragg-Donald statistic", *map(strength, numbers.loc["cragg_donald"])],
        ["Wu-Hausman p-value", *_cells(numbers, "wu_hausman_p")],
    ]


def _estimate(numbers: pd.DataFrame, key: str, label: str) -> list[list[str]]:
    errors = (f"({cell})" if cell else "" for cell in _cells(numbers, f"{key}_se"))
    return [[label, *_cells(numbers, key)], ["", *errors]]


def _cells(numbers: pd.DataFrame, key: str) -> list[str]:
    return [format_cell(value, 2) for value in numbers.loc[key]]
