"""The variables of equation 13, for each year, buying industry J and supplying industry I."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, consolidate, consolidate_columns
from cyclework.measure.industry_series import consolidated_prices, indexes_by_code
from cyclework.measure.input_output import UseTable

# The columns of equation 13, all changes in logs.
COST_SHARE = "cost_share"  # P_I M_IJ / (P_J Q_J)
BUNDLE_PRICE = "bundle_over_supplier_price"  # P_J^in / P_I, with coefficient eps_M - 1
OUTPUT_PRICE = "output_over_bundle_price"  # P_J / P_J^in, with coefficient eps_Q - 1
BUNDLE_SHARE = "bundle_cost_share"  # P_J^in M_J / (P_J Q_J), for Figures 1 and 2

RANK = "supplier_rank"  # 1 for the buyer's largest supplier


@dataclass(frozen=True)
class IndustryAccounts:
    """Purchases (suppliers by buyers) for each year; output and prices as years by industries."""

    purchases: dict[int, pd.DataFrame]
    output: pd.DataFrame
    prices: pd.DataFrame

    @classmethod
    def from_bea(
        cls, use_tables: pd.DataFrame, indexes: pd.DataFrame, years: Sequence[int]
    ) -> "IndustryAccounts":
        """BEA's accounts for consecutive years, by summary code."""
        tables = {year: UseTable.of_year(use_tables, year) for year in years}
        return cls(
            {year: table.intermediate for year, table in tables.items()},
            pd.DataFrame({year: table.output for year, table in tables.items()}).T,
            indexes_by_code(indexes, "price", use_tables, years),
        )

    def consolidated(self, concordance: pd.Series) -> "IndustryAccounts":
        """The accounts of a concordance's industries. Prices are chained Fisher indexes."""
        output = consolidate_columns(self.output, concordance)
        if empty := list(output.columns[(output <= 0).any()]):
            raise DataError(
                f"The concordance leaves {', '.join(empty)} with no output. Check the spelling of "
                "its codes, or merge it with another industry."
            )
        return IndustryAccounts(
            {year: consolidate(flows, concordance) for year, flows in self.purchases.items()},
            output,
            consolidated_prices(self.output, self.prices, concordance),
        )

    def every(self, step: int) -> "IndustryAccounts":
        """Only every `step`-th year from the first, so that changes span that many years."""
        years = sorted(self.purchases)[::step]
        purchases = {year: self.purchases[year] for year in years}
        return IndustryAccounts(purchases, self.output.loc[years], self.prices.loc[years])


def input_panel(accounts: IndustryAccounts, suppliers: int) -> pd.DataFrame:
    """Equation 13 for each buyer's largest suppliers, indexed by year, buyer and supplier.

    Changes run from each year of `accounts.purchases` to the next. The cost share is missing where
    nothing was bought in either year.
    """
    years = sorted(accounts.purchases)
    pairs = largest_suppliers(accounts, suppliers)
    changes = {
        year: _changes(accounts, before, year).loc[pairs] for before, year in pairwise(years)
    }
    panel = pd.concat(changes, names=["year"])
    panel[RANK] = 1 + panel.groupby(["year", "buyer"]).cumcount()
    return panel


def largest_suppliers(accounts: IndustryAccounts, count: int) -> pd.MultiIndex:
    """(buyer, supplier) pairs by mean share of the buyer's purchases. A buyer may supply itself."""
    industries = accounts.output.columns
    if count > len(industries):
        raise DataError(
            f"{count} suppliers an industry were asked for, and there are {len(industries)} "
            "industries. Lower sectors.elasticities.sample.suppliers."
        )
    shares = pd.concat(map(column_shares, accounts.purchases.values())).groupby(level=0).mean()
    pairs = [(J, I) for J in industries for I in shares[J].nlargest(count).index]
    return pd.MultiIndex.from_tuples(pairs, names=["buyer", "supplier"])


def _changes(accounts: IndustryAccounts, before: int, year: int) -> pd.DataFrame:
    old, new = (accounts.purchases[t] for t in (before, year))
    inflation = np.log(accounts.prices.loc[year] / accounts.prices.loc[before])
    # Appendix A: each supplier is weighted by its share of the two years' purchases together.
    bundle_inflation = inflation @ column_shares(old + new)
    output_growth = np.log(accounts.output.loc[year] / accounts.output.loc[before])
    growth = np.log(new.where(new > 0) / old.where(old > 0)) - output_growth

    changes = growth.T.stack().rename_axis(["buyer", "supplier"]).to_frame(COST_SHARE)
    J, I = (changes.index.get_level_values(level) for level in ("buyer", "supplier"))
    changes[BUNDLE_PRICE] = bundle_inflation[J].to_numpy() - inflation[I].to_numpy()
    changes[OUTPUT_PRICE] = (inflation - bundle_inflation)[J].to_numpy()
    changes[BUNDLE_SHARE] = (np.log(new.sum() / old.sum()) - output_growth)[J].to_numpy()
    return changes
