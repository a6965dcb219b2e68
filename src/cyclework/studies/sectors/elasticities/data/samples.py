"""The regression samples by each recipe: the paper's years, later ones, and other countries."""

from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from pathlib import Path

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.input_output import GOVERNMENT_INVESTMENT, UseTable
from cyclework.sources.concordances import read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.elasticities.data import instruments
from cyclework.studies.sectors.elasticities.data.accounts import (
    IndustryAccounts,
    Weighting,
    input_panel,
)
from cyclework.studies.sectors.elasticities.data.instruments import SHOCKS
from cyclework.studies.sectors.settings import (
    AbroadSettings,
    LaterSettings,
    RecipeName,
    SampleSettings,
)

# Private households buy no inputs, and in some countries have neither output nor a price.
_HOUSEHOLDS = "P"

FEWEST_YEARS = len(SHOCKS) + 1

# A release's Use tables, price indexes and defense spending.
Release = tuple[pd.DataFrame, pd.DataFrame, pd.Series]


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


@dataclass(frozen=True)
class PanelData:
    """All that a sample is made of, by one recipe and on one classification of industries."""

    accounts: IndustryAccounts
    concordance: pd.Series
    exposure_table: UseTable
    """By summary code, whatever the classification."""
    defense_spending: pd.Series
    recipe: Recipe
    left_out: tuple[int, ...] = ()
    ranked_by: IndustryAccounts | None = None
    """The years that choose the suppliers, if not the sample's own."""

    def panel(self, suppliers: int) -> pd.DataFrame:
        """Equation 13's variables, with the instruments.

        `private` marks the pairs in which neither industry holds any of general government.
        """
        panel = input_panel(self.accounts, suppliers, self.ranked_by)
        skipped = [
            end
            for start, end in pairwise(self.accounts.years)
            if any(start < year <= end for year in self.left_out)
        ]
        panel = panel[~panel.index.isin(skipped, "year")]
        reading = instruments.Reading(weights="both" if self.recipe.details else "current")
        panel = self.instrumented(panel, reading)
        government = self.concordance[list(GOVERNMENT_INVESTMENT)]
        buys, sells = (panel.index.isin(government, level) for level in ("buyer", "supplier"))
        panel["private"] = ~(buys | sells)
        panel.attrs = {"left_out": skipped, "recipe": asdict(self.recipe)}
        return panel

    def instrumented(self, panel: pd.DataFrame, reading: instruments.Reading) -> pd.DataFrame:
        """A copy of a panel with one reading's instruments, in the columns of its direct sales."""
        if self.recipe.government:
            exposure = instruments.government_exposure(self.exposure_table, self.concordance)
        else:
            exposure = instruments.defense_exposure(self.exposure_table, self.concordance, reading)
        growth = instruments.spending_growth(self.defense_spending, self.accounts.years)
        panel = panel.copy()
        panel[instruments.shock_columns(reading.sales)] = instruments.defense_shocks(
            panel.index, self.accounts, exposure, growth, reading.weights
        )
        return panel


@dataclass(frozen=True)
class BeaData:
    """BEA's accounts over a sample's years, by summary code and before any recipe."""

    detail: IndustryAccounts
    exposure_table: UseTable
    defense_spending: pd.Series
    left_out: tuple[int, ...]

    @classmethod
    def of(
        cls,
        use_tables: pd.DataFrame,
        indexes: pd.DataFrame,
        defense: pd.DataFrame,
        settings: SampleSettings,
    ) -> "BeaData":
        spending = defense["FDEFX"]
        years = sample_years(use_tables, indexes, spending, settings.first_year, settings.last_year)
        if len({*years[1:]} - {*settings.left_out}) < 2:
            raise DataError(
                "The regressions need two annual changes or more. Shorten "
                "`sectors.elasticities.sample.left_out`, or lengthen the sample."
            )
        detail = IndustryAccounts.from_bea(use_tables, indexes, years)
        exposure_table = UseTable.of_year(use_tables, settings.exposure_year)
        return cls(detail, exposure_table, spending, settings.left_out)

    def prepared(self, concordance: Path, recipe: Recipe) -> PanelData:
        """The data on a concordance's industries, as a recipe measures them."""
        codes = industries_of(concordance, recipe)
        parts: Weighting = "pooled" if recipe.swapped_weights else "mean"
        detail = replace(
            self.detail,
            inputs=self.detail.inputs if recipe.details else None,
            imports=self.detail.imports if recipe.imports else None,
            weighting="mean" if recipe.swapped_weights else "pooled",
        )
        accounts = detail.consolidated(codes, parts if recipe.details else None)
        return PanelData(
            accounts, codes, self.exposure_table, self.defense_spending, recipe, self.left_out
        )


def recipe_of(panel: pd.DataFrame) -> Recipe:
    return Recipe(**panel.attrs["recipe"])


def industries_of(concordance: Path, recipe: Recipe) -> pd.Series:
    return read_concordance(concordance, "regression_industry" if recipe.details else None)


def sample_years(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    spending: pd.Series,
    first: int,
    last: int | None,
    section: str = "sample",
) -> range:
    """From `first` to `last`, or as far as the data go. `section` is where those were set."""
    last_whole_year = (spending.last_valid_index() + 1).year - 1
    start = int(use_tables["year"].min())
    end = int(min(use_tables["year"].max(), indexes["year"].max(), last_whole_year))
    years = range(first, (last or end) + 1)
    if len(years) < 3 or years[0] < start or years[-1] > end:
        raise DataError(
            f"The regressions' data run from {start} to {end}. Set the years of "
            f"`sectors.elasticities.{section}` to leave two changes or more in that span."
        )
    return years


def regression_sample(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    concordance: Path,
    settings: SampleSettings,
) -> pd.DataFrame:
    """Workflow step: the sample of Table 1."""
    bea = BeaData.of(use_tables, indexes, defense, settings)
    panel = bea.prepared(concordance, RECIPES[settings.recipe]).panel(settings.suppliers)
    panel.attrs |= {
        "units": "annual changes in natural logs; shocks are those times an exposure",
        "sources": credits_of(use_tables, indexes, defense),
    }
    return panel


def country_panel(
    flows: pd.DataFrame,
    accounts: pd.DataFrame,
    country: str,
    concordance: pd.Series,
    settings: AbroadSettings,
    suppliers: int,
) -> pd.DataFrame:
    """A country's sample, over those of its years that have prices.

    Purchases and output are both in dollars, so the exchange rate cancels from cost shares and
    from the weights of a year's prices.
    """
    own = accounts[(accounts["country"] == country) & (accounts["industry"] != _HOUSEHOLDS)]
    prices = own.pivot(index="year", columns="industry", values="output_price")
    prices = prices.loc[settings.first_year : settings.last_year]
    prices = prices[prices.notna().all(axis=1).cummin()]
    if len(prices) < 3:
        raise DataError(
            f"WIOD has fewer than three years of prices for every industry of {country} from "
            f"{settings.first_year}. Change the years or countries in sectors.elasticities.abroad."
        )
    sales = flows[flows["country"] == country]
    domestic = sales[sales["origin"] == "domestic"]
    output = domestic.groupby(["year", "supplier"])["value"].sum().unstack()
    bought = sales if settings.imports else domestic
    cells = bought.groupby(["year", "supplier", "user"])["value"].sum().unstack()
    codes = prices.columns
    purchases = {year: cells.loc[year].loc[codes, codes] for year in prices.index}
    detail = IndustryAccounts(purchases, output.loc[prices.index, codes], prices)
    return input_panel(detail.consolidated(concordance), suppliers)


@dataclass(frozen=True)
class TwoReleases:
    """The years to the split and from it. BEA revises levels, so no change spans two releases."""

    before: BeaData
    after: BeaData

    @classmethod
    def of(
        cls, earlier: Release, later: Release, settings: LaterSettings, exposure_year: int
    ) -> "TwoReleases":
        exposure_table = UseTable.of_year(earlier[0], exposure_year)

        def part(release: Release, first: int, last: int | None) -> BeaData:
            use_tables, indexes, spending = release
            years = sample_years(*release, first, last, section="later")
            detail = IndustryAccounts.from_bea(use_tables, indexes, years)
            return BeaData(detail, exposure_table, spending, left_out=())

        return cls(
            part(earlier, settings.first_year, settings.split_year),
            part(later, settings.split_year, settings.last_year),
        )

    def panels(
        self, concordance: Path, recipe: Recipe, suppliers: int, left_out: tuple[int, ...]
    ) -> dict[str, pd.DataFrame]:
        """All years and the later ones alone, each with and without the years `left_out`.

        Exposure and the choice of suppliers are those of the earlier years throughout.
        """
        before = self.before.prepared(concordance, recipe)
        after = replace(self.after.prepared(concordance, recipe), ranked_by=before.accounts)
        later = after.panel(suppliers)
        if (count := len({*after.accounts.years[1:]} - {*left_out})) < FEWEST_YEARS:
            raise DataError(
                f"Only {count} annual changes are left after the split, and clustering by year "
                f"needs {FEWEST_YEARS}. Change the years of `sectors.elasticities.later`."
            )
        samples = {"all": pd.concat([before.panel(suppliers), later]), "after": later}
        panels = {}
        for name, panel in samples.items():
            panels[name] = panel
            if (skipped := panel.index.isin(left_out, "year")).any():
                panels[f"{name}_without"] = panel[~skipped]
        return panels
