"""Annual price and quantity indexes for the industries of a Use table or of a concordance."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import membership
from cyclework.measure.index_numbers import Component, fisher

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
