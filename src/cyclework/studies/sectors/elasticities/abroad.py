"""Table 14: equation 13 by least squares in other countries, from WIOD."""

import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.regression.sandwich import Covariance
from cyclework.exhibits.tables import Table
from cyclework.studies.sectors.elasticities.layout import (
    Column,
    gaps_note,
    regression_table,
    source_note,
)
from cyclework.studies.sectors.elasticities.panel import IndustryAccounts, input_panel
from cyclework.studies.sectors.elasticities.regressions import Specification
from cyclework.studies.sectors.elasticities.settings import AbroadSettings

# Private households buy no inputs, and in some countries have neither output nor a price.
_HOUSEHOLDS = "P"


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


def table14(
    flows: pd.DataFrame,
    accounts: pd.DataFrame,
    concordance: pd.Series,
    settings: AbroadSettings,
    suppliers: int,
    covariance: Covariance,
) -> Table:
    panels = {
        country: input_panel(
            country_accounts(flows, accounts, country, settings).consolidated(concordance),
            suppliers,
        )
        for country in settings.countries
    }
    columns = {
        country.lower(): Column(panel, Specification(year_effects=True), country)
        for country, panel in panels.items()
    }
    note = (
        f"After Atalay (2017), Table 14. Equation 13 on annual changes for {concordance.nunique()} "
        f"buying industries J and the {suppliers} largest suppliers I of each. {_spans(panels)} "
        "The paper's changes run from 1998 to 2011; the WIOD prices at hand end in 2009. "
        f"Purchases {'include' if settings.imports else 'leave out'} imports, are rounded to "
        f"millions of dollars, and are priced at domestic output prices."
        f"{gaps_note(*panels.values())} Without instruments the slopes need not be elasticities."
    )
    title = "Elasticities of substitution in other countries"
    return regression_table(title, columns, covariance, note, source_note(flows))


def _spans(panels: dict[str, pd.DataFrame]) -> str:
    countries: dict[str, list[str]] = {}
    for country, panel in panels.items():
        years = panel.index.unique("year")
        countries.setdefault(f"{years.min()}-{years.max()}", []).append(country)
    if len(countries) == 1:
        return f"The changes cover {next(iter(countries))}."
    spans = (f"{span} for {', '.join(names)}" for span, names in countries.items())
    return f"The changes cover {'; '.join(spans)}."
