"""The elasticities on the years after the paper's sample."""

from pathlib import Path

import pandas as pd

from cyclework.measure.accounts import Accounts
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.elasticities.data.later import TwoReleases
from cyclework.studies.sectors.elasticities.data.recipes import RECIPES
from cyclework.studies.sectors.elasticities.exhibits.comparison import Comparison
from cyclework.studies.sectors.elasticities.settings import (
    LaterSettings,
    RecipeName,
    SampleSettings,
)
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import Axis, Specification

_RECIPES: dict[RecipeName, str] = {"inferred": "Inferred", "both_undone": "Both undone"}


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
    for recipe, words in _RECIPES.items():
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
