"""What the elasticities are with the recipe's departures from the paper's text undone."""

from pathlib import Path

import pandas as pd

from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.elasticities.data.recipes import RECIPES
from cyclework.studies.sectors.elasticities.data.samples import BeaData
from cyclework.studies.sectors.elasticities.exhibits.columns import describe_panel
from cyclework.studies.sectors.elasticities.exhibits.comparison import Comparison
from cyclework.studies.sectors.elasticities.settings import SampleSettings
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import Axis, Specification

_RECIPES = (
    "The recipe inferred from the printed tables departs from the paper's text in two ways: "
    "imports enter the dependent variable, and exposure to the military mostly measures sales to "
    "all of government. The next three blocks undo the first, the second and both. The last also "
    "drops the recipe's smaller choices of industries and weights. No error or set allows for the "
    "searches that led to the recipes."
)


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
        f"{describe_panel(panels['inferred'][1])} {_RECIPES}",
        panels,
        notes.source(use_tables, indexes, defense),
    )
