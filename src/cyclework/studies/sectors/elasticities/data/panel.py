"""The variables of equation 13, for each year, buying industry J and supplying industry I."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import consolidate_columns, membership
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
        M, names = membership(self.industries, concordance).to_numpy(), output.columns
        merged = (pd.DataFrame(flows, names, names) for flows in M.T @ self._stacked() @ M)
        prices = consolidated_prices(self.output, self.prices, concordance)
        return IndustryAccounts(dict(zip(self.years, merged, strict=True)), output, prices)

    def every(self, step: int) -> "IndustryAccounts":
        """Only every `step`-th year from the first, so that changes span that many years."""
        years = self.years[::step]
        purchases = {year: self.purchases[year] for year in years}
        return IndustryAccounts(purchases, self.output.loc[years], self.prices.loc[years])

    @property
    def years(self) -> list[int]:
        return sorted(self.purchases)

    @property
    def industries(self) -> pd.Index:
        return self.output.columns

    @cached_property
    def flows(self) -> np.ndarray:
        """The purchases as one array: years by suppliers by buyers."""
        flows, order = self._stacked(), self.industries
        if len(idle := np.argwhere(~(flows.sum(axis=1) > 0))):
            raise DataError(
                f"No purchases are recorded for {order[idle[0, 1]]} in {self.years[idle[0, 0]]}. "
                "Merge it with another industry in the concordance."
            )
        return flows

    @property
    def shares(self) -> np.ndarray:
        """`flows` as shares of each buyer's purchases."""
        return self.flows / self.flows.sum(axis=1, keepdims=True)

    def _stacked(self) -> np.ndarray:
        tables = (self.purchases[year] for year in self.years)
        return np.stack(
            [table.reindex(index=self.industries, columns=self.industries) for table in tables]
        )


def input_panel(accounts: IndustryAccounts, suppliers: int) -> pd.DataFrame:
    """Equation 13 for each buyer's largest suppliers, indexed by year, buyer and supplier.

    Changes run from each year of `accounts.purchases` to the next. The cost share is missing where
    nothing was bought in either year.
    """
    years, names, flows = accounts.years, accounts.industries, accounts.flows
    inflation = _growth(accounts.prices.loc[years, names].to_numpy())
    output_growth = _growth(accounts.output.loc[years].to_numpy())
    # Appendix A: each supplier is weighted by its share of the two years' purchases together.
    both = flows[:-1] + flows[1:]
    bundle_inflation = np.einsum("ti,tij->tj", inflation, both) / both.sum(axis=1)

    t, J, rank = np.indices((len(years) - 1, len(names), suppliers)).reshape(3, -1)
    I = largest_suppliers(accounts, suppliers)[rank, J]
    columns = {
        COST_SHARE: _growth(flows)[t, I, J] - output_growth[t, J],
        BUNDLE_PRICE: bundle_inflation[t, J] - inflation[t, I],
        OUTPUT_PRICE: inflation[t, J] - bundle_inflation[t, J],
        BUNDLE_SHARE: _growth(flows.sum(axis=1))[t, J] - output_growth[t, J],
        RANK: rank + 1,
    }
    rows = pd.MultiIndex([years[1:], names, names], [t, J, I], names=["year", "buyer", "supplier"])
    return pd.DataFrame(columns, rows)


def largest_suppliers(accounts: IndustryAccounts, count: int) -> np.ndarray:
    """Ranks by buyers: the positions of the suppliers, by mean share. A buyer may supply itself."""
    if count > len(accounts.industries):
        raise DataError(
            f"{count} suppliers an industry were asked for, and there are "
            f"{len(accounts.industries)} industries. Lower sectors.elasticities.sample.suppliers."
        )
    return np.argsort(-accounts.shares.mean(axis=0), axis=0, kind="stable")[:count]


def _growth(levels: np.ndarray) -> np.ndarray:
    return np.diff(np.log(np.where(levels > 0, levels, np.nan)), axis=0)
