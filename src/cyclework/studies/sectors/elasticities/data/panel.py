"""The variables of equation 13, for each year, buying industry J and supplying industry I."""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.studies.sectors.elasticities.data.accounts import IndustryAccounts, log_changes

# The columns of equation 13, all changes in logs.
COST_SHARE = "cost_share"  # P_I M_IJ / (P_J Q_J)
BUNDLE_PRICE = "bundle_over_supplier_price"  # P_J^in / P_I, with coefficient eps_M - 1
OUTPUT_PRICE = "output_over_bundle_price"  # P_J / P_J^in, with coefficient eps_Q - 1
BUNDLE_SHARE = "bundle_cost_share"  # P_J^in M_J / (P_J Q_J), for Figures 1 and 2

RANK = "supplier_rank"  # 1 for the buyer's largest supplier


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
