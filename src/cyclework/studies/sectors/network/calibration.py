"""Cost shares, consumption shares and the two flow matrices, as in Atalay's appendix A."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cyclework.measure.consolidation import column_shares, consolidate
from cyclework.measure.input_output import (
    UseTable,
    cost_shares,
    investment_flows,
    with_maintenance,
)
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.studies.sectors.network.settings import NetworkSettings


@dataclass(frozen=True)
class Network:
    """In both matrices a row is a supplier, a column is a buyer, and each column sums to one."""

    shares: pd.DataFrame
    """By industry: `capital`, `labor` and `intermediate` in gross output, and `consumption`."""
    materials: pd.DataFrame
    investment: pd.DataFrame


def calibrate(
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    concordance: Path,
    bridge: Path,
    settings: NetworkSettings,
) -> Network:
    """The network of the industries in a concordance file."""
    industries = read_concordance(concordance)
    detail = UseTable.of_year(use_tables, settings.year)
    use = detail.consolidated(industries)

    costs = cost_shares(detail.consolidated(read_concordance(concordance, "cost_share_industry")))
    consumption = use.final_sales(settings.consumption_uses).to_frame("consumption")
    shares = costs.loc[use.output.index].join(column_shares(consumption))
    investment = consolidate(
        investment_flows(capital_flows, read_bridge(bridge), detail), industries
    )
    return Network(
        shares.rename_axis("industry"),
        column_shares(use.intermediate).rename_axis("supplier"),
        with_maintenance(investment, settings.maintenance_share).rename_axis("supplier"),
    )
