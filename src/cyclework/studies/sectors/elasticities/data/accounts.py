"""Industries' purchases, output and prices over a sample, and equation 13's variables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import consolidate_columns, membership
from cyclework.measure.input_output import UseTable, consolidated_prices, indexes_by_code
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS

# A part's weight in a change: its share of the two years together, or the mean of its two shares.
Weighting = Literal["pooled", "mean"]

_IMPORTS = "F050"  # a negative final use

# The columns of equation 13, all changes in logs.
COST_SHARE = "cost_share"  # P_I M_IJ / (P_J Q_J)
BUNDLE_PRICE = "bundle_over_supplier_price"  # P_J^in / P_I, with coefficient eps_M - 1
OUTPUT_PRICE = "output_over_bundle_price"  # P_J / P_J^in, with coefficient eps_Q - 1
BUNDLE_SHARE = "bundle_cost_share"  # P_J^in M_J / (P_J Q_J), for Figures 1 and 2

RANK = "supplier_rank"  # 1 for the buyer's largest supplier


@dataclass(frozen=True)
class IndustryAccounts:
    """Purchases (suppliers by buyers) for each year. The other tables are years by industries."""

    purchases: dict[int, pd.DataFrame]
    output: pd.DataFrame
    prices: pd.DataFrame
    inputs: pd.DataFrame | None = None
    """All intermediate inputs, if there are more than `purchases`."""
    imports: pd.DataFrame | None = None
    """Of each industry's own commodity, if they are to count as its inputs and its output."""
    weighting: Weighting = "pooled"
    """Of suppliers, in the price of a buyer's inputs."""

    @classmethod
    def from_bea(
        cls, use_tables: pd.DataFrame, indexes: pd.DataFrame, years: Sequence[int]
    ) -> Self:
        """BEA's accounts for consecutive years, by summary code."""
        tables = [UseTable.of_year(use_tables, year) for year in years]
        return cls(
            {table.year: table.intermediate for table in tables},
            pd.DataFrame([table.output for table in tables], years),
            indexes_by_code(indexes, "price", use_tables, years),
            pd.DataFrame([t.industry_accounts.loc[INTERMEDIATE_INPUTS] for t in tables], years),
            pd.DataFrame([-table.final_sales([_IMPORTS]) for table in tables], years),
        )

    def consolidated(self, concordance: pd.Series, parts: Weighting | None = None) -> Self:
        """The accounts of a concordance's industries.

        Prices are chained from their `parts`' changes so weighted, or else are Fisher indexes.
        """
        output = consolidate_columns(self.output, concordance)
        if empty := list(output.columns[(output <= 0).any()]):
            raise DataError(
                f"The concordance leaves {', '.join(empty)} with no output. Check the spelling of "
                "its codes, or merge it with another industry."
            )
        M, names = membership(self.industries, concordance).to_numpy(), output.columns
        if parts:
            weights = _weights(self.output.to_numpy(), output.to_numpy() @ M.T, parts)
            changes = (weights * self.inflation) @ M
            logs = np.cumulative_sum(changes, axis=0, include_initial=True)
            prices = pd.DataFrame(np.exp(logs), self.years, names)
        else:
            prices = consolidated_prices(self.output, self.prices, concordance)
        merged = (pd.DataFrame(flows, names, names) for flows in M.T @ self._stacked() @ M)
        inputs, imports = (
            None if table is None else consolidate_columns(table, concordance)
            for table in (self.inputs, self.imports)
        )
        purchases = dict(zip(self.years, merged, strict=True))
        return type(self)(purchases, output, prices, inputs, imports, self.weighting)

    def only(self, years: Sequence[int]) -> Self:
        """The accounts of some years, so that changes run from each of those to the next."""
        purchases = {year: self.purchases[year] for year in years}
        return replace(self, purchases=purchases, output=self.output.loc[list(years)])

    @property
    def years(self) -> list[int]:
        return sorted(self.purchases)

    @property
    def industries(self) -> pd.Index:
        return self.output.columns

    def values(self, table: pd.DataFrame) -> np.ndarray:
        """One of the tables, in the order of `years` and `industries`."""
        return table.loc[self.years, self.industries].to_numpy()

    @property
    def inflation(self) -> np.ndarray:
        return log_changes(self.values(self.prices))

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
    def total_inputs(self) -> np.ndarray:
        return self.flows.sum(axis=1) if self.inputs is None else self.values(self.inputs)

    @property
    def shares(self) -> np.ndarray:
        """`flows` as shares of each buyer's inputs."""
        return self.flows / self.total_inputs[:, None]

    @property
    def supplier_weights(self) -> np.ndarray:
        """Changes by suppliers by buyers: the weights in the price of inputs (appendix A)."""
        return _weights(self.flows, self.total_inputs[:, None], self.weighting)

    def _stacked(self) -> np.ndarray:
        tables = (self.purchases[year] for year in self.years)
        return np.stack(
            [table.reindex(index=self.industries, columns=self.industries) for table in tables]
        )


def log_changes(levels: np.ndarray) -> np.ndarray:
    """From each year to the next; missing where a level is not positive."""
    return np.diff(np.log(np.where(levels > 0, levels, np.nan)), axis=0)


def _weights(parts: np.ndarray, totals: np.ndarray, weighting: Weighting) -> np.ndarray:
    if weighting == "pooled":
        return (parts[:-1] + parts[1:]) / (totals[:-1] + totals[1:])
    shares = parts / totals
    return (shares[:-1] + shares[1:]) / 2


def input_panel(
    accounts: IndustryAccounts, suppliers: int, ranked_by: IndustryAccounts | None = None
) -> pd.DataFrame:
    """Equation 13 for each buyer's largest suppliers, indexed by year, buyer and supplier.

    Changes run from each year of `accounts` to the next. The cost share is missing where nothing
    was bought in either year. `ranked_by` holds other years of the same industries.
    """
    years, names, inflation = accounts.years, accounts.industries, accounts.inflation
    bundle_inflation = np.einsum("ti,tij->tj", inflation, accounts.supplier_weights)
    imports = 0 if accounts.imports is None else accounts.values(accounts.imports)
    output = accounts.values(accounts.output)
    bundle_share = log_changes((accounts.total_inputs + imports) / (output + imports))

    t, J, rank = np.indices((len(years) - 1, len(names), suppliers)).reshape(3, -1)
    I = largest_suppliers(ranked_by or accounts, suppliers)[rank, J]
    columns = {
        COST_SHARE: log_changes(accounts.shares)[t, I, J] + bundle_share[t, J],
        BUNDLE_PRICE: bundle_inflation[t, J] - inflation[t, I],
        OUTPUT_PRICE: inflation[t, J] - bundle_inflation[t, J],
        BUNDLE_SHARE: bundle_share[t, J],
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
