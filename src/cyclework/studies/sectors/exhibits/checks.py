"""The robustness tables again, as we infer that the paper made them: the scorecard's checks."""

from collections.abc import Mapping
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cyclework.exhibits.scorecard import Published, read_published
from cyclework.exhibits.tables import Table
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.data.variants import in_text_order, with_labor_of
from cyclework.studies.sectors.estimate.importance import Solver
from cyclework.studies.sectors.estimate.sensitivity import cell
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.exhibits.robustness import (
    MEASURES,
    Design,
    Row,
    by_name,
    design_table,
    designs,
    statistic_key,
)
from cyclework.studies.sectors.model.as_in_paper import solve_as_in_paper
from cyclework.studies.sectors.model.filter import GrowthModel
from cyclework.studies.sectors.settings import COUNTRIES, Specification

Results = dict[str, Mapping[str, Any]]  # of each cell, by its place: table.column.row
MISALIGNED = "_misaligned"
LATER_LABOR = "_with_later_labor_shares"
_MISALIGNED = (
    "Not our result, and no economy: a check of why Table 6 of Atalay (2017) differs from ours. "
    "Output and cost shares are sorted by their codes as text, while flows and consumption keep "
    "the order of Table 10, and the steady state is that of the paper's appendix F. That the paper "
    "misaligns them is our inference from its printed numbers; we have not seen its programs."
)


class Reading(NamedTuple):
    """One way to make the tables. It covers the columns for which it has an economy."""

    label: str
    suffix: str  # of its statistics' keys
    solve: Solver
    economies: Mapping[str, Economy]


def check_tables(
    economy: Economy,
    variants: dict[str, Economy],
    ours: list[pd.DataFrame],
    published: list[Path],
    marks: pd.DataFrame,
    model: Specification,
    delta_c: float,
) -> dict[str, object]:
    """Workflow step. Nothing printed enters a cell: `published` and `marks` are only counted."""
    economies = by_name(economy, variants)
    abroad = {code: economies[code] for code in COUNTRIES if code in economies}
    misaligned = {code: in_text_order(each) for code, each in abroad.items()}
    early = {"early": with_labor_of(economies["early"], economies["jorgenson30"])}
    both = MISALIGNED + notes.AS_IN_PAPER
    readings = [
        Reading("Solved as in the paper", notes.AS_IN_PAPER, solve_as_in_paper, economies),
        Reading("Misaligned", MISALIGNED, GrowthModel.solve, misaligned),
        Reading("Misaligned, and solved as in the paper", both, solve_as_in_paper, misaligned),
        Reading("", LATER_LABOR + notes.AS_IN_PAPER, solve_as_in_paper, early),
    ]
    tables = designs(model.detrending, delta_c, abroad)
    tables = {name: design for name, design in tables.items() if name in set(marks["table"])}
    computed = cache(partial(cell, other_maxima=False))  # the tables share many cells
    counted = {"Ours": pd.concat(ours).dropna(subset="filter").set_index("place").to_dict("index")}
    statistics: dict[str, float] = {}
    for reading in readings:
        solved = partial(computed, solve=reading.solve)
        results: Results = {
            f"{name}.{column}.{row.key}": found.results
            for name, design in tables.items()
            for (column, row), found in design.cells(reading.economies, model, solved).items()
            if found.results
        }
        statistics |= {key + reading.suffix: value for key, value in _figures(results).items()}
        if reading.label:  # the other is a single column, which no count is of
            counted[reading.label] = results

    counts = _counts(counted, read_published(published), _printed_filters(marks, tables))
    totals = counts[counts["reading"] == "Ours"].sum(numeric_only=True)
    statistics["sectors.filter.marks_matched"] = totals["marks_matched"] / totals["marks"]
    table6 = tables["table6"]._replace(title="Table 6, with misaligned inputs", note=_MISALIGNED)
    cells = table6.cells(misaligned, model, partial(computed, solve=solve_as_in_paper))
    return {
        "agreement": _count_table(counts, notes.method(economy, model, Row._fields)),
        "table6": design_table(table6, cells, misaligned, model),
        "statistics": statistics,
    }


def _figures(results: Results) -> dict[str, float]:
    return {statistic_key(place, m): results[place][m] for place, m in product(results, MEASURES)}


def _printed_filters(marks: pd.DataFrame, tables: Mapping[str, Design]) -> dict[str, bool]:
    """Whether the paper marks each place "kf". `marks` numbers those rows, from one."""
    return {
        f"{table}.{column}.{row.key}": str(number) in kalman_rows.split()
        for table, column, kalman_rows in marks.fillna("").itertuples(index=False)
        for number, row in enumerate(tables[table].rows, start=1)
    }


def _counts(
    readings: Mapping[str, Results], published: list[Published], kalman: Mapping[str, bool]
) -> pd.DataFrame:
    printed = {row.key: row for row in published if row.published}
    records = []
    for reading, results in readings.items():
        for place in filter(results.__contains__, kalman):
            found = results[place]
            figures = _figures({place: found}).items()
            verdicts = [printed[key].verdict(value) for key, value in figures if key in printed]
            by_text = found["near_singular"] or found["largest_root"] >= 1
            records.append(
                {
                    "table": int(place.partition(".")[0].removeprefix("table")),
                    "reading": reading,
                    "figures": len(verdicts),
                    "figures_matched": len(verdicts) - verdicts.count("differs"),
                    "marks": 1,
                    "marks_matched": (found["filter"] == "kalman") == kalman[place],
                    "marks_matched_by_text": by_text == kalman[place],
                }
            )
    counts = pd.DataFrame(records).groupby(["table", "reading"], sort=False).sum().reset_index()
    return counts.sort_values("table", kind="stable", ignore_index=True)


def _count_table(counts: pd.DataFrame, about: str) -> Table:
    labels = ["Table", "Reading", "Printed figures", "Within tolerance", "Marks", "Matched"]
    note = (
        "Figures are the R² and mean correlations of Atalay (2017), at the scorecard's tolerances "
        "and the factor's textbook start. A mark says which filter the paper used for a cell. The "
        "last column applies only the two tests that its text gives, without that of output's "
        "loading on capital. Solved as in the paper, the data's shares are the CES weights at "
        "steady-state prices that are not one, and the stocks of durable goods are no states. "
        f"Misaligned, output and cost shares abroad are sorted by their codes as text. {about}"
    )
    display = counts.set_axis([*labels, "By the text's rule"], axis=1)
    return Table("How much of the printed tables each reading matches", counts, note, 0, display)
