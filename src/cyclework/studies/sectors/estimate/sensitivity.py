"""How R² moves with the parameters, the sample and the maximum of the factor likelihood."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cyclework.errors import CycleworkError
from cyclework.estimate.classical.factors import fit_factor
from cyclework.estimate.monte_carlo import drawn_band
from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.importance import (
    Importance,
    Solver,
    importance,
    is_one_industry,
)
from cyclework.studies.sectors.model.filter import GrowthModel
from cyclework.studies.sectors.settings import Axis, Specification, Uncertainty


class Cell(NamedTuple):
    """One cell of a robustness table: its results, or why there are none."""

    results: dict[str, Any]
    r2_at_maxima: Sequence[float] = ()
    fault: str = ""


def cell(
    economy: Economy,
    model: Specification,
    years: tuple,
    other_maxima: bool,
    solve: Solver = GrowthModel.solve,
) -> Cell:
    try:
        output = economy.output.loc[slice(*years)]
        sample = economy if len(output) == len(economy.output) else replace(economy, output=output)
        found = importance(sample, model, solve)
        results = found.summary() | {"short_sample": found.is_short}
        if not other_maxima:
            return Cell(results)
        results["r2_at_highest_maximum"] = found.r2_at(found.highest)
        results["higher_maximum"] = found.highest is not found.maxima[0]
        return Cell(results, [found.r2_at(fit) for fit in found.maxima])
    except CycleworkError as error:
        return Cell({}, fault=str(error))


def trace(
    economy: Economy,
    model: Specification,
    changes: Iterable[Mapping[str, float]],
    shared: bool = False,
) -> pd.DataFrame:
    """A row of results for each change of the parameters.

    With `shared`, a factor that is one industry's shock gives way to the `shared_factor`, and
    there is no R² without one.
    """
    rows = []
    for case in (model.changed(**change) for change in changes):
        found = importance(economy, case)
        if shared and is_one_industry(found.factor):
            found = found.at_shared_factor()
        row = case.parameters.model_dump(include={"eps_m", "eps_d", "eps_q"}) | found.summary()
        rows.append(row | {"r2": math.nan} if shared and row["factor_is_one_industry"] else row)
    return pd.DataFrame(rows)


def bootstrap_band(found: Importance, settings: Uncertainty, seed: int) -> tuple[float, float]:
    """R²'s band, with the periods' shocks drawn with replacement and the model held fixed.

    A resample repeats periods, which spoils the textbook start, so each fit starts at the sample's.
    """
    shocks, start = found.counted.to_numpy(), found.factor.uniquenesses
    generators = (np.random.default_rng([seed, i]) for i in range(settings.draws))
    r2 = [found.r2_at(fit_factor(each.choice(shocks, len(shocks)), start)) for each in generators]
    low, high = np.quantile(r2, [(1 - settings.level) / 2, (1 + settings.level) / 2])
    return drawn_band(found.r2, low, high, settings.draws, settings.level)[1:]


def r2_range(confidence: ConfidenceSet, points: pd.DataFrame, span: Axis) -> dict[str, float]:
    """R² over the points that lie in a set. All is NaN but the counts if there are none."""
    traced = confidence.within(span.first, span.last)
    inside = points[[value in traced for value in points["eps_m"]]]
    regular = inside.loc[~inside["near_singular"], "r2"]
    cut, whole = confidence.within(-math.inf, 0).length, confidence.length
    return {
        "share_cut": cut / whole if 0 < whole < math.inf else math.nan,
        "length_cut": cut,
        "eps_m_low": inside["eps_m"].min(),
        "eps_m_high": inside["eps_m"].max(),
        "r2_low": inside["r2"].min(),
        "r2_high": inside["r2"].max(),
        "regular_r2_low": regular.min(),
        "regular_r2_high": regular.max(),
        "points": len(inside),
        "near_singular_points": len(inside) - len(regular),
        "one_industry_points": inside["factor_is_one_industry"].sum(),
    }


def points_to_trace(sets: Iterable[ConfidenceSet], span: Axis, main: float) -> list[float]:
    """Even in logs, as R² moves fastest near zero, and with the ends of every set."""
    traced = (each.within(span.first, span.last) for each in sets)
    ends = [end for each in traced for interval in each.intervals for end in interval]
    return sorted({*np.geomspace(span.first, span.last, span.points).tolist(), *ends, main})
