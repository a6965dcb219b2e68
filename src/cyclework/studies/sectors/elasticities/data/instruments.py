"""The three defense-spending instruments of equations 14-16."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from cyclework.measure.consolidation import consolidate_rows
from cyclework.measure.input_output import UseTable, total_exposure
from cyclework.measure.spans import between, require_positive
from cyclework.studies.sectors.elasticities.data.accounts import IndustryAccounts

# Equations 15, 16 and 14, in the order of Table 1.
SHOCKS = ("supplier_shock", "bundle_shock", "buyer_shock")

# The paper's "Federal National Defense industries" can be read in more than one way. Each of these
# gives every commodity's direct sales to the military.
DIRECT_SALES: dict[str, Callable[[UseTable], pd.Series]] = {
    "final_uses": lambda use: use.final_sales(["F06C", "F06S", "F06E", "F06N"]),
    "gfgd": lambda use: use.intermediate["GFGD"],
}
_GOVERNMENT = ["GFGD", "GFGN", "GFE", "GSLG", "GSLE"]
_GOVERNMENT_PURCHASES = [level + kind for level in ("F06", "F07", "F10") for kind in "CSEN"]


@dataclass(frozen=True)
class Reading:
    """What equations 14-16 leave open. The defaults are those of the recipe `text`."""

    sales: str = "final_uses"
    """A key of `DIRECT_SALES`."""
    network: Literal["merged", "detailed"] = "merged"
    """Exposure is found among the sample's industries, or among BEA's and then averaged."""
    output: Literal["commodity", "industry"] = "commodity"
    """The output of which sales are taken as shares."""
    weights: Literal["current", "previous", "first", "both"] = "current"
    """The year whose purchases weigh the suppliers in equation 16; `both` is as for prices."""


def shock_columns(sales: str) -> list[str]:
    """The names under which the panel holds the instruments for one kind of direct sales."""
    return [f"{shock}_{sales}" for shock in SHOCKS]


def defense_exposure(detail: UseTable, concordance: pd.Series, reading: Reading) -> pd.Series:
    """The share of each industry's output that reaches the military, directly or not (note 15)."""
    if reading.output == "industry":
        detail = replace(detail, commodity_output=detail.output)
    sales, merged = DIRECT_SALES[reading.sales](detail), detail.consolidated(concordance)
    if reading.network == "merged":
        return total_exposure(merged, _summed(sales, concordance))
    exposed_output = total_exposure(detail, sales) * detail.commodity_output
    return _summed(exposed_output, concordance) / merged.commodity_output


def government_exposure(detail: UseTable, concordance: pd.Series) -> pd.Series:
    """Note 15 with all government's final purchases among its inputs. These are not shares.

    Government then buys most of its own output, and passes its exposure on to all who sell to it.
    Its industries are merged for this: without the enterprises, it would buy all of that output.
    """
    parts = concordance[_GOVERNMENT]
    merged = concordance.mask(concordance.isin(parts), parts.iloc[0])
    intermediate = detail.intermediate.copy()
    intermediate[parts.index[0]] += detail.final_sales(_GOVERNMENT_PURCHASES)
    exposure = defense_exposure(replace(detail, intermediate=intermediate), merged, Reading())
    return merged.map(exposure).groupby(concordance, sort=False).first()


def spending_growth(spending: pd.Series, years: list[int]) -> pd.Series:
    """The change in the log of mean annual spending, from each of `years` to the next."""
    covered = between(spending, years[0], years[-1])
    require_positive(covered, "Defense spending must be positive: check its source.")
    return np.log(covered.groupby(covered.index.year).mean().loc[years]).diff().iloc[1:]


def defense_shocks(
    rows: pd.MultiIndex,
    accounts: IndustryAccounts,
    exposure: pd.Series,
    growth: pd.Series,
    weights: str = "current",
) -> pd.DataFrame:
    """The instruments for the (year, buyer, supplier) rows of a panel."""
    years, names = pd.Index(accounts.years), accounts.industries
    t = years.get_indexer(rows.get_level_values("year"))
    J, I = (names.get_indexer(rows.get_level_values(level)) for level in ("buyer", "supplier"))
    own = exposure[names].to_numpy()
    if weights == "both":
        of_suppliers = (own @ accounts.supplier_weights)[t - 1, J]
    else:
        year = {"current": t, "previous": t - 1, "first": 0}[weights]
        of_suppliers = (own @ accounts.shares)[year, J]
    shocks = np.column_stack([own[I], of_suppliers, own[J]]) * growth[years[t]].to_numpy()[:, None]
    return pd.DataFrame(shocks, rows, SHOCKS)


def _summed(by_code: pd.Series, concordance: pd.Series) -> pd.Series:
    return consolidate_rows(by_code.to_frame(), concordance).iloc[:, 0]
