"""Tables 2, 4, 5, 6, 10, 15 and 16: the model solved and filtered once for each cell."""

import logging
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from cyclework.errors import CycleworkError
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.exhibits.cases import COUNTRIES, MAIN, Column, Design, Row, designs
from cyclework.studies.sectors.model.importance import importance
from cyclework.studies.sectors.model.settings import Robustness, Specification
from cyclework.studies.sectors.network.economy import Economy

logger = logging.getLogger(__name__)

MEASURES = {"r2": "R²", "mean_correlation": "Mean correlation"}
VARIANT_PREFIX = "sectors_economy_"

# The cells that are quoted most have short keys.
SHORT_KEYS = {
    "table2.benchmark.m1_d1_q1.r2": "r2.unit",
    "table2.benchmark.m0.1_d1_q1.r2": "r2.benchmark",
    "table2.benchmark.m0.1_d1.8_q1.r2": "r2.eps_d_1.8",
    "table4.benchmark.m0.1_d1_q0.8.r2": "r2.eps_q_0.8",
    "table4.benchmark.m0.1_d2over3_q1.r2": "r2.eps_d_2_3",
    "table4.benchmark.m0.1_d4over3_q1.r2": "r2.eps_d_4_3",
    "table5.x1_ls0.5.m1_d1_q1.r2": "r2.unit_eps_ls_0.5",
    "table15.1960_2007.m1_d1_q1.r2": "r2.unit_to_2007",
    "table2.benchmark.m1_d1_q1.mean_correlation": "correlation.unit",
    "table2.benchmark.m0.1_d1_q1.mean_correlation": "correlation.benchmark",
}


def robustness_tables(
    economy: Economy, variants: dict[str, Economy], model: Specification, settings: Robustness
) -> dict[str, object]:
    """Workflow step. A cell that cannot be computed is left empty, and its table says why."""
    economies = {MAIN: economy} | {k.removeprefix(VARIANT_PREFIX): v for k, v in variants.items()}
    importance(economy, model)  # a fault in the benchmark itself stops the step
    abroad = {code: economies[code] for code in COUNTRIES if code in economies}
    cells = _Cells(economies, model, settings.other_maxima)
    products: dict[str, object] = {"table10": _table10(abroad, model)}
    statistics = {
        f"sectors.table10.{code.lower()}.{notes.key_part(industry)}": share
        for code, country in abroad.items()
        for industry, share in country.shares["consumption"].items()
    }
    for name, design in designs(model, settings.delta_c, list(abroad)).items():
        results = {(c.key, r): cells.result(c, r) for c in design.columns for r in design.rows}
        products[name] = _table(design, results, economies, model)
        statistics |= {
            statistic_key(name, column, row, measure): result[measure]
            for (column, row), result in results.items()
            for measure in MEASURES
            if measure in result
        }
    return products | {"statistics": statistics}


def statistic_key(table: str, column: str, row: Row, measure: str) -> str:
    key = f"{table}.{column}.{row.key}.{measure}"
    return f"sectors.{SHORT_KEYS.get(key, key)}"


class _Cells:
    """Results by cell. Those that several tables share are computed once."""

    def __init__(
        self, economies: Mapping[str, Economy], model: Specification, other_maxima: bool
    ) -> None:
        self._economies, self._model, self._other_maxima = economies, model, other_maxima
        self._known: dict[tuple, dict] = {}

    def result(self, column: Column, row: Row) -> dict:
        model = self._model.changed(**row._asdict(), **column.changes)
        case = column.economy, column.years, model
        if case not in self._known:
            try:
                self._known[case] = self._computed(column, model)
            except CycleworkError as error:
                logger.warning("No result for '%s' at %s: %s", column.label, row.label, error)
                self._known[case] = {"fault": str(error)}
        return self._known[case]

    def _computed(self, column: Column, model: Specification) -> dict:
        economy = self._economies[column.economy]
        found = importance(replace(economy, output=economy.output.loc[slice(*column.years)]), model)
        result = found.summary() | {"short_sample": found.is_short}
        if self._other_maxima:
            result["r2_at_highest_maximum"] = found.r2_at(found.highest)
            result["higher_maximum"] = found.highest is not found.maxima[0]
        return result


def _table(
    design: Design,
    results: Mapping[tuple[str, Row], dict],
    economies: Mapping[str, Economy],
    model: Specification,
) -> Table:
    records = [
        {"column": column, **row._asdict(), **{k: v for k, v in result.items() if k != "fault"}}
        for (column, row), result in results.items()
    ]
    display = pd.DataFrame(
        {"Measure": label if row == design.rows[0] else "", "ε_M, ε_D, ε_Q": row.label}
        | {column.label: _cell(results[column.key, row], measure) for column in design.columns}
        for measure, label in MEASURES.items()
        for row in design.rows
    )
    marks = {
        "†": "The recursion is not invertible, so shocks are the Kalman filter's.",
        "‡": f"Kalman filter, and nearly singular: {notes.singular(model)}.",
        "*": "The factor likelihood has a higher maximum; the CSV file gives its R².",
        "§": "No more periods than industries: the factor is poorly determined.",
    }
    text = "".join(display.iloc[:, 2:].to_numpy().ravel())
    used = dict.fromkeys(column.economy for column in design.columns)
    credits = dict.fromkeys(credit for name in used for credit in economies[name].sources)
    varied = {*Row._fields, *(name for column in design.columns for name in column.changes)}
    note = [
        design.note,
        notes.R2,
        notes.CORRELATION,
        notes.method(economies[MAIN], model, varied) if MAIN in used else "",
        *(f"{mark} {meaning}" for mark, meaning in marks.items() if mark in text),
        *dict.fromkeys(f"Empty cells: {r['fault']}" for r in results.values() if "fault" in r),
        f"Source: {'; '.join(credits)}." if credits else "",
    ]
    return Table(design.title, pd.DataFrame(records), " ".join(filter(None, note)), display=display)


def _cell(result: dict, measure: str) -> str:
    if measure not in result:
        return ""
    marks = "‡" if result["near_singular"] else "†" if result["filter"] == "kalman" else ""
    if measure == "r2":
        marks += "*" * result.get("higher_maximum", False) + "§" * result["short_sample"]
    return format_cell(result[measure], 2) + marks


def _table10(abroad: Mapping[str, Economy], model: Specification) -> Table:
    shares = pd.DataFrame({COUNTRIES[code]: e.shares["consumption"] for code, e in abroad.items()})
    note = (
        "After Atalay (2017), Table 10. Purchases of households, non-profits and government, at "
        "home and from abroad, plus exports. Private households as employers are left out. The "
        f"model raises each share to {model.parameters.consumption_floor:g} or more. "
    )
    credit = next((economy.credit for economy in abroad.values()), "")
    return Table(
        "Consumption shares in other countries", shares.rename_axis("industry"), note + credit
    )
