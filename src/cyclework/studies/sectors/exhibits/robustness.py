"""Tables 2, 4, 5, 6, 10, 15 and 16: the model solved and filtered once for each cell."""

import logging
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.importance import importance
from cyclework.studies.sectors.estimate.sensitivity import Cell, cell
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import (
    COUNTRIES,
    MAIN_CASE,
    Detrending,
    Robustness,
    Specification,
)

logger = logging.getLogger(__name__)

MEASURES = {"r2": "R²", "mean_correlation": "Mean correlation"}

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


class Row(NamedTuple):
    eps_m: float
    eps_d: float
    eps_q: float

    @property
    def label(self) -> str:
        return ", ".join(_number(value) for value in self)

    @property
    def key(self) -> str:
        return "m{}_d{}_q{}".format(*(_number(value).replace("/", "over") for value in self))


class Column(NamedTuple):
    """How it departs from the main case."""

    key: str
    label: str
    changes: Mapping[str, Any] = {}
    economy: str = MAIN_CASE
    years: tuple[int | None, int | None] = (None, None)


class Design(NamedTuple):
    title: str
    rows: Sequence[Row]
    columns: Sequence[Column]
    note: str

    def cells(
        self, economies: Mapping[str, Economy], model: Specification, computed: Callable[..., Cell]
    ) -> dict[tuple[str, Row], Cell]:
        """By column and row, for the columns that have one of the `economies`."""
        return {
            (each.key, row): computed(
                economies[each.economy], model.changed(**row._asdict(), **each.changes), each.years
            )
            for each, row in product(self.columns, self.rows)
            if each.economy in economies
        }


MAIN = Column(MAIN_CASE, "Main case")
UNIT, LOW = Row(1, 1, 1), Row(0.1, 1, 1)
SIX_ROWS = [UNIT, Row(1, 1, 0.8), Row(0.1, 1, 0.8), Row(0.1, 2 / 3, 1), LOW, Row(0.1, 4 / 3, 1)]


def designs(trend: Detrending, delta_c: float, abroad: Mapping[str, Economy]) -> dict[str, Design]:
    pairs = [(1, 2), (1, 0.5), (1, 1), (1, 4), (0.6, 2), (0.8, 2), (1.2, 2)]
    plain = {"shocks": "neutral", "delta_c": 1}  # no government or durables are marked abroad
    samples = ", ".join(
        f"{COUNTRIES[code]} {e.output.index[0]}-{e.output.index[-1]} ({len(e.industries)})"
        for code, e in abroad.items()
    )
    spans = [(1960, 1983), (1984, 2012), (1960, 2007)]
    methods = {
        "none": "None",
        "hp": "Hodrick-Prescott",
        "break": f"Break in {trend.break_year}",
        "censored": "Outliers censored",
    }
    trends = [Column(key, name, {"detrending": {"method": key}}) for key, name in methods.items()]
    return {
        "table2": Design(
            "The importance of sectoral shocks",
            [*SIX_ROWS[:2], *(Row(0.1, eps_d, 1) for eps_d in (0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8))],
            [MAIN],
            "After Atalay (2017), Table 2.",
        ),
        "table4": Design(
            "Sectoral shocks: kinds of shock, industries and shares",
            SIX_ROWS,
            [
                MAIN,
                Column("labor_augmenting", "Labor-augmenting", {"shocks": "labor_augmenting"}),
                Column("nine_industries", "9 industries", economy="nine"),
                Column("io_1972", "1972 table", economy="early"),
                Column("government_demand", "Government demand", {"shocks": "government_demand"}),
            ],
            "After Atalay (2017), Table 4. The 1972 column has the paper's 30 industries. It takes "
            "labor's part of value added, the self-employed included, from the BEA-BLS account. "
            "Its consumption counts the part of private structures that housing has in the main "
            "case's Use table. In the last column government's productivity shock gives way to a "
            "demand shock.",
        ),
        "table5": Design(
            "Sectoral shocks: elasticities of investment and labor supply",
            [UNIT, *SIX_ROWS[3:]],
            [Column(f"x{x}_ls{ls}", f"{x}, {ls}", {"eps_x": x, "eps_ls": ls}) for x, ls in pairs],
            "After Atalay (2017), Table 5. Columns give ε_X and ε_LS.",
        ),
        "table6": Design(
            "Sectoral shocks in other countries",
            [UNIT, *(Row(1 / 3, eps_d, 1) for eps_d in (2 / 3, 1, 4 / 3))],
            [Column(code.lower(), COUNTRIES[code], plain, code) for code in abroad],
            f"After Atalay (2017), Table 6. Years (and industries): {samples or 'none'}. "
            "Every input has its industries in one order, which the paper's appear not to have. "
            "Investment flows are imputed from the US. The fewer the periods for each industry, "
            "the less well the factor is determined.",
        ),
        "table15": Design(
            "Sectoral shocks: samples, period length and durability",
            SIX_ROWS,
            [
                MAIN,
                *(Column(f"{a}_{b}", f"{a}-{b}", years=(a, b)) for a, b in spans),
                Column("two_years", "Two-year periods", {"years_per_period": 2}),
                Column("durables", "Durable goods", {"delta_c": delta_c}),
            ],
            "After Atalay (2017), Table 15. Each subsample is detrended and filtered by itself, as "
            "far as the configured sample covers it. Two-year periods compound the rates of "
            f"discount and depreciation. Durable goods depreciate by {delta_c:g} a year, and their "
            "stocks are states of the model.",
        ),
        "table16": Design(
            "Sectoral shocks: methods of detrending",
            SIX_ROWS,
            [MAIN, *trends],
            "After Atalay (2017), Table 16. The Hodrick-Prescott trend is that of log output, with "
            f"a smoothing parameter of {trend.hp_smoothing:g}. Censoring pulls in the highest and "
            f"lowest {100 * trend.censored_share:g}% of all growth rates.",
        ),
        "klems": Design(
            "Sectoral shocks with each KLEMS account",
            SIX_ROWS,
            [
                Column("jorgenson30", "Jorgenson, 30 sums", economy="jorgenson30"),
                Column("jorgenson88", "Jorgenson, 88 sectors", economy="jorgenson88"),
                Column("bea_bls", "BEA-BLS", economy="bea_bls"),
            ],
            "Not in the paper. Each account is merged to the paper's 30 industries, and gives "
            "output up to the splice with BEA's indexes.",
        ),
    }


def _number(value: float) -> str:
    return f"{value:g}" if round(value, 2) == value else str(Fraction(value).limit_denominator(99))


def robustness_tables(
    economy: Economy,
    variants: dict[str, Economy],
    published: list[pd.DataFrame],
    tables: list[str],
    model: Specification,
    settings: Robustness,
) -> dict[str, object]:
    """Workflow step: the `tables`. A cell that cannot be computed is empty, and a note says why.

    The `published` tables serve only the scorecard's check of a cause.
    """
    economies = by_name(economy, variants)
    importance(economy, model)  # a fault in the main case itself stops the step
    abroad = {code: economies[code] for code in COUNTRIES if code in economies}
    printed = pd.concat(published).set_index("key")["published"].dropna()
    products: dict[str, object] = {}
    statistics: dict[str, float] = {}
    if "table10" in tables:
        shares = pd.DataFrame({code: each.shares["consumption"] for code, each in abroad.items()})
        products["table10"] = _table10(shares, abroad, model)
        statistics = notes.keyed(
            "table10", shares.rename(index=notes.key_part, columns=str.lower).T
        )
    computed = cache(partial(cell, other_maxima=settings.other_maxima))  # tables share many cells
    records = []
    for name, design in designs(model.detrending, settings.delta_c, abroad).items():
        if name not in tables:
            continue
        cells = design.cells(economies, model, computed)
        for column, row in product(design.columns, design.rows):
            found = cells[column.key, row]
            if found.fault:
                logger.warning("No result for '%s' at %s: %s", column.label, row.label, found.fault)
            place = f"{name}.{column.key}.{row.key}"
            statistics |= _statistics(place, found, printed)
            records.append({"place": place, **found.results})
        products[name] = design_table(design, cells, economies, model)
    return {**products, "cells": pd.DataFrame(records), "statistics": statistics}


def by_name(economy: Economy, variants: Mapping[str, Economy]) -> dict[str, Economy]:
    """Every economy, under the name by which a `Column` asks for it."""
    named = {name.removeprefix("sectors_economy_"): each for name, each in variants.items()}
    return named | {MAIN_CASE: economy}


def statistic_key(place: str, measure: str) -> str:
    return "sectors." + SHORT_KEYS.get(f"{place}.{measure}", f"{place}.{measure}")


def _statistics(place: str, found: Cell, printed: pd.Series) -> dict[str, float]:
    keys = {m: statistic_key(place, m) for m in MEASURES}
    statistics = {keys[m]: found.results[m] for m in MEASURES if m in found.results}
    if found.r2_at_maxima and (key := keys["r2"]) in printed:
        nearest = min(found.r2_at_maxima, key=lambda r2: abs(r2 - printed[key]))
        statistics[key + notes.AT_NEAREST_MAXIMUM] = nearest
    return statistics


def design_table(
    design: Design,
    cells: Mapping[tuple[str, Row], Cell],
    economies: Mapping[str, Economy],
    model: Specification,
) -> Table:
    records = [{"column": key, **row._asdict(), **c.results} for (key, row), c in cells.items()]
    display = pd.DataFrame(
        {"Measure": label if row == design.rows[0] else "", "ε_M, ε_D, ε_Q": row.label}
        | {c.label: _shown(cells[c.key, row].results, measure) for c in design.columns}
        for measure, label in MEASURES.items()
        for row in design.rows
    )
    marks = {
        "†": notes.kalman(model),
        "‡": f"Kalman filter. {notes.singular(model)}",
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
        notes.method(economies[MAIN_CASE], model, varied) if MAIN_CASE in used else "",
        *(f"{mark} {meaning}" for mark, meaning in marks.items() if mark in text),
        *dict.fromkeys(f"Empty cells: {c.fault}" for c in cells.values() if c.fault),
        f"Source: {'; '.join(credits)}." if credits else "",
    ]
    return Table(design.title, pd.DataFrame(records), " ".join(filter(None, note)), display=display)


def _shown(result: dict, measure: str) -> str:
    if measure not in result:
        return ""
    marks = "‡" if result["near_singular"] else "†" if result["filter"] == "kalman" else ""
    if measure == "r2":
        marks += "*" * result.get("higher_maximum", False) + "§" * result["short_sample"]
    return format_cell(result[measure], 2) + marks


def _table10(shares: pd.DataFrame, abroad: Mapping[str, Economy], model: Specification) -> Table:
    note = (
        "After Atalay (2017), Table 10. Purchases of households, non-profits and government, at "
        "home and from abroad, plus exports. Private households as employers are left out. The "
        f"model raises each share to {model.parameters.consumption_floor:g} or more. "
    )
    credit = next((economy.credit for economy in abroad.values()), "")
    data = shares.rename(columns=COUNTRIES).rename_axis("industry")
    return Table("Consumption shares in other countries", data, note + credit)
