"""The elasticities, and the share of volatility that they imply, by recipe and in later years."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.accounts import Accounts
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.elasticities.data.samples import RECIPES, BeaData, TwoReleases
from cyclework.studies.sectors.elasticities.estimate import PRICES, side_by_side
from cyclework.studies.sectors.elasticities.exhibits import columns
from cyclework.studies.sectors.estimate import sensitivity
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import (
    Axis,
    LaterSettings,
    RecipeName,
    SampleSettings,
    Specification,
)

_SPECIFICATIONS = {"iv_year": "with year effects", "iv": "without year effects"}

_RECIPES = (
    "The recipe inferred from the printed tables departs from the paper's text in two ways: "
    "imports enter the dependent variable, and exposure to the military mostly measures sales to "
    "all of government. The next three blocks undo the first, the second and both. The last also "
    "drops the recipe's smaller choices of industries and weights. No error or set allows for the "
    "searches that led to the recipes."
)

_LATER_RECIPES: dict[RecipeName, str] = {"inferred": "Inferred", "both_undone": "Both undone"}


@dataclass(frozen=True)
class Comparison:
    """The model that takes up the estimates, and the `span` of elasticities that it is given."""

    economy: Economy
    model: Specification
    span: Axis
    level: float

    def products(
        self,
        name: str,
        title: str,
        note: str,
        panels: dict[str, tuple[str, pd.DataFrame]],
        source: str,
    ) -> dict[str, Any]:
        """Tables with and without year effects, and their statistics. Each panel has a label."""
        rows = self._rows({key: panel for key, (_, panel) in panels.items()})
        labels = {key: label for key, (label, _) in panels.items()}
        products: dict[str, Any] = {}
        for specification, words in _SPECIFICATIONS.items():
            own = rows.loc[specification]
            sets = {f"{of}_set": [each.describe(4) for each in own[f"{of}_set"]] for of in PRICES}
            shown = [self._shown(labels[key], errors, row) for (key, errors), row in own.iterrows()]
            products[specification] = Table(
                f"{title}, {words}",
                own.assign(**sets),
                f"{note} {self._method(source)}",
                display=pd.DataFrame(shown),
            )
        numbers = rows.select_dtypes(["number", "bool"]).astype(float)
        return products | {
            "statistics": notes.keyed(name, numbers.set_axis(rows.index.map(".".join)))
        }

    def _rows(self, panels: dict[str, pd.DataFrame]) -> pd.DataFrame:
        fits = {
            (specification, key, errors): side_by_side(
                panels[key], specification == "iv_year", errors, self.level
            )
            for specification, key, errors in product(_SPECIFICATIONS, panels, columns.ERRORS)
        }
        for_eps_m = [sets["eps_m"] for _, sets in fits.values()]
        values = sensitivity.points_to_trace(for_eps_m, self.span, self.model.parameters.eps_m)
        changes = ({"eps_m": x} for x in values)
        traced = sensitivity.trace(self.economy, self.model, changes, shared=True)
        at_estimates = {
            (specification, key): self._at_estimates(numbers)
            for (specification, key, errors), (numbers, _) in fits.items()
            if errors == "plain"
        }
        rows = {
            case: numbers
            | {"weak": numbers["cragg_donald"] < columns.STOCK_YOGO}
            | {f"{of}_set": each for of, each in sets.items()}
            | at_estimates[case[:2]]
            | self._over_set(sets["eps_m"], traced)
            for case, (numbers, sets) in fits.items()
        }
        table = pd.DataFrame.from_dict(rows, orient="index")
        return table.rename_axis(["specification", "case", "errors"])

    def _at_estimates(self, numbers: dict[str, float]) -> dict[str, Any]:
        """R² at the 2SLS estimates, or at the nearest elasticities that the span allows."""
        used = {of: float(np.clip(numbers[of], self.span.first, self.span.last)) for of in PRICES}
        found = sensitivity.trace(self.economy, self.model, [used], shared=True).iloc[0]
        return {
            "r2": found["r2"],
            "r2_near_singular": bool(found["near_singular"]),
            "r2_at_bound": any(used[of] != numbers[of] for of in PRICES),
        }

    def _over_set(self, confidence: ConfidenceSet, traced: pd.DataFrame) -> dict[str, float]:
        found = sensitivity.r2_range(confidence, traced, self.span)
        accepts = {"accepts_main_eps_m": self.model.parameters.eps_m in confidence}
        return {key: found[key] for key in ("r2_low", "r2_high", "points")} | accepts

    @staticmethod
    def _shown(label: str, errors: str, row: pd.Series) -> dict[str, str]:
        first = errors == "plain"  # what no assumption on the errors moves is shown once
        marks = "*" * row["r2_at_bound"] + "‡" * row["r2_near_singular"]
        over_set = (
            f"{row['r2_low']:.2f} to {row['r2_high']:.2f}" if pd.notna(row["r2_low"]) else "none"
        )
        return {
            "": label * first,
            "Errors": errors if errors in ("plain", "robust") else f"by {errors}",
            **{f"OLS {notes.SYMBOLS[of]}": columns.with_error(row, f"ols_{of}") for of in PRICES},
            **{f"2SLS {notes.SYMBOLS[of]}": columns.with_error(row, of) for of in PRICES},
            "Cragg-Donald": columns.strength(row["cragg_donald"]) * first,
            "Least F": format_cell(row["least_conditional_f"], 1),
            **{f"Set for {notes.SYMBOLS[of]}": row[f"{of}_set"].describe() for of in PRICES},
            "R² at 2SLS": (format_cell(row["r2"], 2) + marks) * first,
            "R² over set": over_set,
        }

    def _method(self, source: str) -> str:
        """Of the regressions, which `source` credits, and then of the model."""
        span = f"{self.span.first:g} to {self.span.last:g}"
        sentences = [
            "Standard errors are in parentheses: plain, robust (HC1), or clustered by buyer, "
            "supplier or year. 2SLS leaves out government.",
            columns.STRENGTH_NOTE,
            "Least F is the smaller of Sanderson and Windmeijer's two conditional first-stage F "
            "under the row's errors; below about 10 it signals weak instruments.",
            columns.SETS_NOTE.format(level=self.level),
            source,
            notes.R2,
            "If that factor is one industry's shock, R² is at the highest maximum where it is not, "
            "and is left out if there is none.",
            f"The model is given elasticities from {span}: * marks an estimate that was moved to "
            "the nearer end. R² over the set follows the part of the set for ε_M in that span, if "
            "any, with ε_Q as in the main case.",
            f"‡ {notes.singular(self.model)}",
            notes.method(self.economy, self.model, varied=["eps_m"]),
            self.economy.credit,
        ]
        return " ".join(sentences)


def departure_tables(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    concordance: Path,
    economy: Economy,
    sample: SampleSettings,
    level: float,
    model: Specification,
    span: Axis,
) -> dict[str, object]:
    """Workflow step."""
    bea = BeaData.of(use_tables, indexes, defense, sample)
    panels: dict[str, tuple[str, pd.DataFrame]] = {
        name: (recipe.label, bea.prepared(concordance, recipe).panel(sample.suppliers))
        for name, recipe in RECIPES.items()
    }
    return Comparison(economy, model, span, level).products(
        "departures",
        "The elasticities and R² with the recipe's departures undone",
        f"{columns.describe_panel(panels['inferred'][1])} {_RECIPES}",
        panels,
        notes.source(use_tables, indexes, defense),
    )


def later_tables(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    later_use_tables: pd.DataFrame,
    later_indexes: pd.DataFrame,
    later_nipa: pd.DataFrame,
    concordance: Path,
    economy: Economy,
    sample: SampleSettings,
    later: LaterSettings,
    level: float,
    model: Specification,
    span: Axis,
) -> dict[str, object]:
    """Workflow step."""
    releases = TwoReleases.of(
        (use_tables, indexes, defense["FDEFX"]),
        (later_use_tables, later_indexes, Accounts(later_nipa).series("1.1.5", "A824RC")),
        later,
        sample.exposure_year,
    )
    panels = {}
    for recipe, words in _LATER_RECIPES.items():
        samples = releases.panels(concordance, RECIPES[recipe], sample.suppliers, later.left_out)
        for name, panel in samples.items():
            panels[f"{recipe}.{name}"] = f"{words}, {_years(panel)}", panel
    years = releases.after.detail.years
    note = (
        f"Equation 13 on annual changes into the years shown, for the {sample.suppliers} largest "
        "suppliers of each industry, by the recipe inferred from the printed tables and with both "
        "its departures from the paper's text undone. "
        f"Changes after {later.split_year} come from the later release, and had no part in the "
        f"choice of recipe. Suppliers are those of {later.first_year}-{later.split_year} and "
        f"exposure is that of {sample.exposure_year} throughout. Only the elasticities change in "
        "R²: the model keeps its own sample."
    )
    sources = use_tables, indexes, defense, later_use_tables, later_nipa
    products = Comparison(economy, model, span, level).products(
        "later",
        "The elasticities and R² after the paper's sample",
        note,
        panels,
        notes.source(*sources),
    )
    about = {"first_year": years[1], "last_year": years[-1], "main_eps_m": model.parameters.eps_m}
    sampled = {*releases.before.detail.years[1:], *years[1:]}
    about |= {f"left_out.{year}": year for year in sorted(sampled & {*later.left_out})}
    products["statistics"] |= {f"sectors.later.{key}": value for key, value in about.items()}
    return products


def _years(panel: pd.DataFrame) -> str:
    years = panel.index.unique("year")
    span = range(years.min(), years.max() + 1)
    gaps = ", ".join(str(year) for year in span if year not in years)
    return f"{span[0]}-{span[-1]}" + f" without {gaps}" * bool(gaps)
