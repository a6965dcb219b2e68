"""The shocks read in several ways, and what all those readings agree on.

A reading is one measure of the industries' output at one ε_M. If the model were true, gross output
and value added would give the same shocks.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import product
from typing import Self

import pandas as pd

from cyclework.errors import CycleworkError
from cyclework.measure.recessions import TOTAL
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.data.observed import observing
from cyclework.studies.sectors.estimate.importance import Importance, run_on
from cyclework.studies.sectors.settings import OBSERVED, Observed, Specification

OUTPUTS: tuple[Observed, ...] = ("gross_output", "value_added")
SIDES = ("own", "common")


@dataclass(frozen=True)
class Readings:
    """By what is observed and by ε_M. Each has its `shared_factor`, if there is one."""

    found: dict[tuple[Observed, float], Importance]
    faults: dict[tuple[Observed, float], str]
    """Why each of the other readings could not be made."""

    @classmethod
    def of(
        cls,
        economy: Economy,
        extended: Economy,
        measures: pd.DataFrame,
        model: Specification,
        eps_m: Iterable[float],
        observed: Collection[Observed] = OUTPUTS,
    ) -> Self:
        """At `eps_m` and the model's own, with trends and factors from the years of `economy`."""
        found, faults = {}, {}
        for measure, value in product(observed, sorted({*eps_m, model.parameters.eps_m})):
            try:
                reading = _read(economy, extended, measures, model.changed(eps_m=value), measure)
                found[measure, value] = reading.at_shared_factor()
            except CycleworkError as error:
                faults[measure, value] = str(error)
        return cls(found, faults)

    def ranges(self, split: Callable[[Importance], pd.DataFrame]) -> pd.DataFrame:
        """For each row that `split` gives: the ends of both `SIDES`, and any firm `leader`.

        A side leads a reading if it lowers output most. It is the leader only if it leads every
        reading, so one that is missing, or whose factor is one industry's shock, leaves none.
        """
        tables = [split(each) for each in self.found.values() if each.shared_factor]
        empty = pd.DataFrame(columns=SIDES, dtype=float)
        parts = pd.concat([empty, *tables]).drop(columns=TOTAL, errors="ignore")
        lowest = parts.min(axis=1)
        leads = parts[list(SIDES)].eq(lowest.where(lowest < 0), axis=0).groupby(level=0).sum()
        ends = {
            f"{side}_{end}": parts[side].groupby(level=0).agg(how)
            for side, (end, how) in product(SIDES, {"low": "min", "high": "max"}.items())
        }
        table = pd.DataFrame(ends).join(leads.add_suffix("_leads"))
        table = table.assign(readings=parts.groupby(level=0).size(), leader="")
        for side in SIDES:
            table.loc[leads[side] == len(self.found) + len(self.faults), "leader"] = side
        return table


def industry_shocks(
    economy: Economy, extended: Economy, measures: pd.DataFrame, model: Specification
) -> pd.DataFrame:
    """Workflow step: the main case's shocks by year and industry, from each measure."""
    shocks = {}
    for measure in OBSERVED:
        try:
            shocks[measure] = (
                100 * _read(economy, extended, measures, model, measure).shocks.stack()
            )
        except CycleworkError:
            if measure == "gross_output":
                raise
    table = pd.DataFrame(shocks).reindex(shocks["gross_output"].index, columns=list(OBSERVED))
    table = table.rename_axis(["year", "industry"]).reset_index()
    left_out = _read(economy, extended, measures, model, "gross_output").left_out
    table["in_sample"] = ~table["year"].isin(left_out)
    table.attrs = {
        "units": "100 times the change in the log of productivity, less its trend",
        "sources": list(dict.fromkeys([*extended.sources, *measures.attrs["sources"]])),
    }
    return table


def _read(
    economy: Economy,
    extended: Economy,
    measures: pd.DataFrame,
    model: Specification,
    observed: Observed,
) -> Importance:
    longer = observing(extended, measures, observed, model.years_per_period)
    return run_on(longer, model, economy.output.index[-1])
