"""The ways to build equation 13's variables and instruments from BEA's tables."""

from dataclasses import dataclass

from cyclework.studies.sectors.elasticities.settings import RecipeName


@dataclass(frozen=True)
class Recipe:
    """Which of the choices that were inferred from the printed tables are made."""

    label: str
    imports: bool
    """Imports of the buyer's own commodity enter the dependent variable, unlike equation 13."""
    government: bool
    """All government's final purchases count as its inputs, so exposure is no share of sales."""
    details: bool = True
    """The concordance's `regression_industry`, Törnqvist prices, scrap and noncomparable imports
    among a buyer's inputs, and two years' weights in equation 16."""
    swapped_weights: bool = False
    """Output prices take pooled weights and input prices mean shares, not the reverse."""


RECIPES: dict[RecipeName, Recipe] = {
    "inferred": Recipe("Inferred from the printed tables", imports=True, government=True),
    "without_imports": Recipe("Equation 13 as printed", imports=False, government=True),
    "true_shares": Recipe("Exposure as a true share", imports=True, government=False),
    "both_undone": Recipe("Both departures undone", imports=False, government=False),
    "text": Recipe("From the text alone", imports=False, government=False, details=False),
}
