"""Use tables as labelled matrices, the shares that calibrate a network, and industries' indexes.

Rows are suppliers and columns are buyers. Each commodity is taken to be made by the industry with
its code, so there is no Make-table step.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import (
    column_shares,
    consolidate,
    consolidate_columns,
    consolidate_rows,
    membership,
    reclassify,
)
from cyclework.measure.index_numbers import Component, fisher
from cyclework.sources import use_tables as codes

COMPENSATION = "V001"

# Final uses that are investment, under the industry of the Use table that holds the capital.
GOVERNMENT_INVESTMENT = {
    "GFGD": ("F06S", "F06E", "F06N"),
    "GFGN": ("F07S", "F07E", "F07N"),
    "GSLG": ("F10S", "F10E", "F10N"),
}


@dataclass(frozen=True)
class UseTable:
    """Sales of commodities to industries and to final users, in the units of the source."""

    year: int
    intermediate: pd.DataFrame
    """Commodities by industries, in the same order."""
    final_uses: pd.DataFrame
    """Commodities by BEA's final-use codes."""
    industry_accounts: pd.DataFrame
    """Scrap, noncomparable imports, value added and totals (rows, by code) of each industry."""
    commodity_output: pd.Series

    @classmethod
    def of_year(cls, use_tables: pd.DataFrame, year: int) -> "UseTable":
        """Picks a year from the long table that `read_use_tables` returns."""
        rows = np.flatnonzero(use_tables["year"] == year)
        if not len(rows):
            span = f"{use_tables['year'].min()}-{use_tables['year'].max()}"
            raise DataError(f"The Use tables cover {span}, not {year}. Choose a year among those.")
        # A slice first, since picking rows of text takes a pass over all that there are.
        cells = use_tables.iloc[rows[0] : rows[-1] + 1].iloc[rows - rows[0]]
        table = cells.pivot(index="row", columns="column", values="value")
        table = table.rename_axis(index=None, columns=None)
        industries = cells.loc[cells["column_kind"] == "industry", "column"].unique()
        final_uses = cells.loc[cells["column_kind"] == "final_use", "column"].unique()
        accounts = cells.loc[cells["row_kind"] != "commodity", "row"].unique()
        return cls(
            year,
            intermediate=table.loc[industries, industries],
            final_uses=table.loc[industries, final_uses],
            industry_accounts=table.loc[accounts, industries],
            commodity_output=table.loc[industries, codes.COMMODITY_OUTPUT],
        )

    @property
    def output(self) -> pd.Series:
        """Gross output of each industry."""
        return self.industry_accounts.loc[codes.INDUSTRY_OUTPUT]

    def consolidated(self, concordance: pd.Series) -> "UseTable":
        """The same table for the industries of a concordance. All totals are conserved."""
        table = UseTable(
            self.year,
            consolidate(self.intermediate, concordance),
            consolidate_rows(self.final_uses, concordance),
            consolidate_columns(self.industry_accounts, concordance),
            consolidate_rows(self.commodity_output.to_frame(), concordance).iloc[:, 0],
        )
        if empty := list(table.output.index[table.output <= 0]):
            raise DataError(
                f"The concordance leaves {', '.join(empty)} with no output in the {self.year} Use "
                "table. Check the spelling of its codes, or merge it with another industry."
            )
        return table

    def final_sales(self, uses: Sequence[str]) -> pd.Series:
        """Each commodity's sales to these final uses together."""
        if absent := [use for use in uses if use not in self.final_uses]:
            raise DataError(
                f"The {self.year} Use table has no final use {', '.join(absent)}. "
                f"Choose among {', '.join(self.final_uses)}."
            )
        return self.final_uses[list(dict.fromkeys(uses))].sum(axis=1)


def cost_shares(table: UseTable) -> pd.DataFrame:
    """Shares of gross output paid to `capital`, `labor` and `intermediate` inputs, by industry.

    Labor is employees' compensation. Capital is the remainder, so it takes in production taxes
    and proprietors' income. Intermediate inputs include scrap and noncomparable imports.
    """
    if COMPENSATION not in table.industry_accounts.index:
        raise DataError(
            f"The {table.year} Use table does not split value added, so it gives no labor share. "
            "Choose a year from 1997 on."
        )
    shares = table.industry_accounts / table.output
    labor, intermediate = shares.loc[COMPENSATION], shares.loc[codes.INTERMEDIATE_INPUTS]
    return pd.DataFrame(
        {"capital": 1 - labor - intermediate, "labor": labor, "intermediate": intermediate}
    )


def investment_flows(capital_flows: pd.DataFrame, bridge: pd.Series, use: UseTable) -> pd.DataFrame:
    """Private and government investment by supplier and buyer, on the codes of a Use table.

    Private flows come from the capital flow table. Government's, which that table lacks, are final
    uses in `use`, which must not be consolidated yet. Noncomparable imports are left out.
    """
    industries = use.output.index
    sizes = use.output.reindex([*industries, *codes.UNPRODUCED], fill_value=0.0)
    flows = reclassify(capital_flows, bridge, sizes).loc[industries, industries]
    for government, uses in GOVERNMENT_INVESTMENT.items():
        flows[government] += use.final_sales(uses)
    return flows


def with_maintenance(flows: pd.DataFrame, share: float) -> pd.DataFrame:
    """Suppliers' shares of investment, when an industry supplies `share` itself as upkeep."""
    return (1 - share) * column_shares(flows) + share * np.eye(len(flows))


def total_exposure(table: UseTable, sales: pd.Series) -> pd.Series:
    """The share of each commodity that ends in `sales`, directly or inside other commodities.

    This is (I - S)^-1 s, where S holds the share of each commodity's output that each industry
    buys, and s the share that goes to `sales`.
    """
    output = table.commodity_output
    if (output <= 0).any():
        raise DataError(
            f"{output.idxmin()} has no commodity output in {table.year}, so its sales shares are "
            "undefined. Merge it with another industry in the concordance."
        )
    S = table.intermediate.div(output, axis=0)
    return pd.Series(np.linalg.solve(np.eye(len(S)) - S, sales[S.index] / output), S.index)


# Where the Use tables name an industry otherwise than the index files do.
_INDEX_NAMES = {
    "HS": "Housing",
    "ORE": "Other real estate",
    "GFGD": "National defense",
    "GFGN": "Nondefense",
}


def indexes_by_code(
    indexes: pd.DataFrame,
    measure: Literal["price", "quantity", "nominal"],
    use_tables: pd.DataFrame,
    years: Sequence[int],
) -> pd.DataFrame:
    """Years by industry codes. Where the indexes have no codes, industries are matched by name."""
    industries = use_tables[use_tables["column_kind"] == "industry"].drop_duplicates("column")
    names = {
        code: _INDEX_NAMES.get(code, name)
        for code, name in zip(industries["column"], industries["column_name"], strict=True)
    }
    if "code" in indexes:
        names |= {
            code: name
            for code, name in zip(indexes["code"], indexes["name"], strict=True)
            if code in names
        }
    table = indexes[indexes["measure"] == measure].pivot(
        index="year", columns="name", values="value"
    )
    table = table.reindex(index=years, columns=list(names.values()))
    if len(gaps := table.isna().stack().loc[lambda missing: missing]):
        year, name = gaps.index[0]
        raise DataError(
            f"BEA's {measure} indexes have no value for '{name}' in {year}. "
            "Choose years that they cover."
        )
    return table.set_axis(list(names), axis=1)


def consolidated_prices(
    output: pd.DataFrame, prices: pd.DataFrame, concordance: pd.Series
) -> pd.DataFrame:
    """Chained Fisher price indexes, one in the first year, of the industries of a concordance.

    `output` (current dollars) and `prices` have a row for each year and a column for each code.
    """
    periods = pd.PeriodIndex(output.index.astype(str), freq="Y")
    values, prices = output.set_axis(periods), prices.loc[output.index].set_axis(periods)
    totals = {
        industry: fisher([Component(values[code], prices[code]) for code in codes.index[codes > 0]])
        for industry, codes in membership(output.columns, concordance).items()
    }
    table = pd.DataFrame({industry: total.price for industry, total in totals.items()})
    return table.set_axis(output.index)
