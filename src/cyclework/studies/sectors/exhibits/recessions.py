"""The study's table of the causes of recessions, with each industry's part and measured GDP."""

from dataclasses import replace

import pandas as pd

from cyclework.exhibits.recessions import LABELS, cause_table
from cyclework.exhibits.tables import Table
from cyclework.measure.attribution import TOTAL
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.detrending import measured_growth
from cyclework.studies.sectors.estimate.history import own_effects, recession_parts, recession_spans
from cyclework.studies.sectors.estimate.importance import run_on
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import Specification

MEASURED = "Measured GDP"
CAUSES = {
    "own": "Shocks to single industries",
    "common": "Shocks common to all industries",
    "revisions": "The Kalman filter's revisions of the stocks",
}
_YEARS = (
    "Output is annual and relative to trend. A recession's shocks are those up to the trough's "
    "year from the peak's year, or from the next if the peak came after June. The CSV file splits "
    "the shocks to single industries by the industry that had them."
)


def recession_table(
    economy: Economy, extended: Economy, gdp: pd.DataFrame, model: Specification
) -> Table:
    """Every recession up to the end of `extended`, by the estimates of `economy`'s years."""
    found = run_on(extended, model, economy.output.index[-1])
    spans = recession_spans(found)
    note = [
        _YEARS,
        notes.FACTOR,
        notes.OUTPUT_AND_GDP,
        notes.method(economy, model),
        notes.later(economy, extended),
        notes.credit(extended, gdp),
    ]
    title = "Common and sectoral shocks in each recession"
    table = cause_table(recession_parts(found), CAUSES, title, " ".join(filter(None, note)))
    if not spans:
        return table

    growth = measured_growth(gdp, extended.output.index, model, found.left_out)
    measured = pd.DataFrame({r: growth.loc[a:b].sum(skipna=False) for r, (a, b) in spans.items()}).T
    origins = pd.DataFrame({(r, CAUSES["own"]): own_effects(found, *s) for r, s in spans.items()}).T
    names = {"less_trend": "measured_gdp", "actual": "measured_gdp_with_trend"}
    data = (
        table.data.assign(measure=notes.OUTPUT)
        .join(measured[list(names)].rename(columns=names), on="recession")
        .join(origins.add_prefix("from "), on=["recession", "cause"])
    )
    assert table.display is not None
    display = table.display.rename(columns={LABELS[TOTAL]: f"Total: {notes.OUTPUT.lower()}"})
    display[[MEASURED, "The same, trend left in"]] = measured[list(names)]
    return replace(table, data=data, display=display)
