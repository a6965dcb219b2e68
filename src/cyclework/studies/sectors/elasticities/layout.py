"""Regressions of equation 13 side by side, laid out as the paper prints them."""

from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.iv import Covariance
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.elasticities.instruments import SHOCKS
from cyclework.studies.sectors.elasticities.regressions import Specification

# Stock and Yogo (2005), two endogenous regressors and three instruments: above this, a 5% Wald
# test has a true size of at most 10%.
STOCK_YOGO = 13.43

_STAGES = {
    "first_m": "First stage: price of J's inputs over I's price",
    "first_q": "First stage: J's price over the price of its inputs",
}
_SHOCKS = dict(
    zip(SHOCKS, ("Shock to supplier I", "Shock to J's suppliers", "Shock to buyer J"), strict=True)
)
_READINGS = {None: "", "final_uses": "final uses", "gfgd": "GFGD"}
_ERRORS = {"plain": "Plain (homoskedastic)", "robust": "Heteroskedasticity-robust (HC1)"}


def regression_table(
    title: str,
    numbers: pd.DataFrame,
    columns: Mapping[str, Specification],
    covariance: Covariance,
    note: str,
) -> Table:
    """`numbers` has a column of `summarize` for each specification; `note` describes the sample."""
    specifications = [columns[name] for name in numbers]
    rows = [
        ["Estimator", *("2SLS" if each.reading else "OLS" for each in specifications)],
        ["Defense exposure from", *(_READINGS[each.reading] for each in specifications)],
        ["Year effects", *("yes" if each.year_effects else "no" for each in specifications)],
        *_estimate(numbers, "eps_m", "ε_M"),
        *_estimate(numbers, "eps_q", "ε_Q"),
    ]
    note += (
        f" {_ERRORS[covariance]} standard errors are in parentheses, with n − k degrees of "
        "freedom; k counts the constant and any year effects."
    )
    if any(each.reading for each in specifications):
        rows += _instrument_rows(numbers)
        note += (
            " The F of the instruments tests the three shocks alone; the F of the regression also "
            "tests any year effects. The Cragg-Donald statistic assumes plain errors. † marks one "
            f"below {STOCK_YOGO}, Stock and Yogo's critical value for a size of 10%: the "
            "instruments are then weak and the standard errors unreliable."
        )
    rows.append(["Observations", *(f"{n:,.0f}" for n in numbers.loc["n"])])
    header = ["", *(f"({number})" for number in range(1, numbers.shape[1] + 1))]
    display = pd.DataFrame(rows, columns=header)
    return Table(title, numbers.rename_axis("statistic"), note, display=display)


def _instrument_rows(numbers: pd.DataFrame) -> list[list[str]]:
    rows = []
    for stage, heading in _STAGES.items():
        rows.append([heading, *[""] * numbers.shape[1]])
        for shock, label in _SHOCKS.items():
            rows += _estimate(numbers, f"{stage}.{shock}", label)
        rows.append(["F of the instruments", *_cells(numbers, f"{stage}.instrument_f")])
        rows.append(["F of the regression", *_cells(numbers, f"{stage}.regression_f")])
    strengths = (format_cell(F, 2) + "†" * (F < STOCK_YOGO) for F in numbers.loc["cragg_donald"])
    return [
        *rows,
        ["Cragg-Donald statistic", *strengths],
        ["Wu-Hausman p-value", *_cells(numbers, "wu_hausman_p")],
    ]


def _estimate(numbers: pd.DataFrame, key: str, label: str) -> list[list[str]]:
    errors = (f"({cell})" if cell else "" for cell in _cells(numbers, f"{key}_se"))
    return [[label, *_cells(numbers, key)], ["", *errors]]


def _cells(numbers: pd.DataFrame, key: str) -> list[str]:
    return [format_cell(value, 2) for value in numbers.loc[key]]
