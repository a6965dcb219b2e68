"""Cost and investment shares from the input-output accounts (section 9.1)."""

from pathlib import Path

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, consolidate
from cyclework.measure.input_output import COMPENSATION, UseTable, investment_flows
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.use_tables import INTERMEDIATE_INPUTS

SECTORS = ["durables", "nondurables"]
_SURPLUS = "V003"


def read_sectors(path: Path) -> pd.Series:
    concordance = read_concordance(path)
    if not set(SECTORS) <= set(concordance) <= {*SECTORS, "excluded"}:
        raise DataError(
            f"{path} has the industries {', '.join(concordance.unique())}. Give each code one of "
            "durables, nondurables and excluded, and use both of the first two."
        )
    return concordance


def measure_shares(
    use: UseTable,
    capital_flows: pd.DataFrame,
    bridge: Path,
    concordance: Path,
    durables_services: float,
    durables_purchases: float,
) -> pd.DataFrame:
    """A row for each parameter, and a column for each model: `benchmark` and `one_sector`.

    Costs are shares of output net of taxes. Inputs that are not durables are nondurables.
    """
    if _SURPLUS not in use.industry_accounts.index:
        raise DataError(
            f"The {use.year} Use table does not split value added. Choose a year from 1997 on."
        )
    sectors = read_sectors(concordance)
    table = use.consolidated(sectors)
    costs = table.industry_accounts.loc[[_SURPLUS, COMPENSATION, INTERMEDIATE_INPUTS], SECTORS]
    costs.loc[_SURPLUS, "nondurables"] += durables_services
    shares = column_shares(costs)
    from_durables = table.intermediate.loc["durables", SECTORS] / costs.sum()

    flows = consolidate(investment_flows(capital_flows, read_bridge(bridge), use), sectors)
    flows.loc["durables", "nondurables"] += durables_purchases
    theta = column_shares(flows[SECTORS]).loc["durables"]

    values: dict[str, float] = {}
    for j, sector in enumerate(SECTORS, 1):
        values |= {
            f"alpha_{j}": shares.loc[_SURPLUS, sector],
            f"gamma_1{j}": from_durables[sector],
            f"gamma_2{j}": shares.loc[INTERMEDIATE_INPUTS, sector] - from_durables[sector],
            f"theta_1{j}": theta[sector],
            f"theta_2{j}": 1 - theta[sector],
        }
    capital, labour, _ = costs.sum(axis=1)
    one_sector = {"alpha_1": capital / (capital + labour)}
    return pd.DataFrame({"benchmark": values, "one_sector": one_sector}).sort_index()
