"""The regression samples, for the United States and for other countries."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.input_output import GOVERNMENT_INVESTMENT, UseTable
from cyclework.sources.concordances import read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.elasticities.data import instruments
from cyclework.studies.sectors.elasticities.data.panel import IndustryAccounts, input_panel
from cyclework.studies.sectors.elasticities.settings import AbroadSettings, SampleSettings

# Private households buy no inputs, and in some countries have neither output nor a price.
_HOUSEHOLDS = "P"


@dataclass(frozen=True)
class PanelData:
    """All that a sample is made of, on one classification of industries."""

    accounts: IndustryAccounts
    concordance: pd.Series
    exposure_table: UseTable
    """By summary code, whatever the classification."""
    defense_spending: pd.Series
    left_out: tuple[int, ...] = ()

    def panel(self, suppliers: int) -> pd.DataFrame:
        """Equation 13's variables, with the instruments for each kind of direct sales.

        `private` marks the pairs in which neither industry holds any of general government.
        """
        panel = input_panel(self.accounts, suppliers)
        skipped = [
            end
            for start, end in pairwise(self.accounts.years)
            if any(start < year <= end for year in self.left_out)
        ]
        panel = panel[~panel.index.isin(skipped, "year")]
        for sales in instruments.DIRECT_SALES:
            panel = self.instrumented(panel, instruments.Reading(sales))
        government = self.concordance[list(GOVERNMENT_INVESTMENT)]
        buys, sells = (panel.index.isin(government, level) for level in ("buyer", "supplier"))
        panel["private"] = ~(buys | sells)
        panel.attrs["left_out"] = skipped
        return panel

    def instrumented(self, panel: pd.DataFrame, reading: instruments.Reading) -> pd.DataFrame:
        """A copy of a panel with one reading's instruments, in the columns of its direct sales."""
        exposure = instruments.defense_exposure(self.exposure_table, self.concordance, reading)
        growth = instruments.spending_growth(self.defense_spending, self.accounts.years)
        panel = panel.copy()
        panel[instruments.shock_columns(reading.sales)] = instruments.defense_shocks(
            panel.index, self.accounts, exposure, growth, reading.weights
        )
        return panel


def us_data(
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    defense: pd.DataFrame,
    concordances: list[Path],
    settings: SampleSettings,
) -> list[PanelData]:
    """BEA's accounts over the sample's years, on each of several classifications."""
    spending = defense["FDEFX"]
    years = _years(use_tables, indexes, spending, settings)
    detail = IndustryAccounts.from_bea(use_tables, indexes, years)
    exposure_table = UseTable.of_year(use_tables, settings.exposure_year)
    return [
        PanelData(detail.consolidated(codes), codes, exposure_table, spending, settings.left_out)
        for codes in map(read_concordance, concordances)
    ]


def _years(
    use_tables: pd.DataFrame, indexes: pd.DataFrame, spending: pd.Series, settings: SampleSettings
) -> range:
    last_whole_year = (spending.last_valid_index() + 1).year - 1
    start = int(use_tables["year"].min())
    end = int(min(use_tables["year"].max(), indexes["year"].max(), last_whole_year))
    years = range(settings.first_year, (settings.last_year or end) + 1)
    if len({*years[1:]} - {*settings.left_out}) < 2 or years[0] < start or years[-1] > end:
        raise DataError(
            f"The regressions' data run from {start} to {end}. Set `first_year`, `last_year` and "
            "`left_out` of `sectors.elasticities.sample` to leave two changes or more in that span."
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
    (data,) = us_data(use_tables, indexes, defense, [concordance], settings)
    panel = data.panel(settings.suppliers)
    panel.attrs |= {
        "units": "annual changes in natural logs; shocks are those times a share of output",
        "sources": credits_of(use_tables, indexes, defense),
    }
    return panel


def country_accounts(
    flows: pd.DataFrame, accounts: pd.DataFrame, country: str, settings: AbroadSettings
) -> IndustryAccounts:
    """A country's accounts by ISIC code, over those years of the sample that have prices.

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
    return IndustryAccounts(purchases, output.loc[prices.index, codes], prices)
