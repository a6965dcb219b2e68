"""Our network for the paper's 30 industries against Table A1 and the author's own files."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.sources.receipts import Source
from cyclework.studies.sectors.network.calibration import calibrate
from cyclework.studies.sectors.network.settings import NetworkSettings

COSTS = ["capital", "labor", "intermediate"]


def compare_with_author(
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    concordance: Path,
    bridge: Path,
    printed: pd.DataFrame,
    atalay: Source,
    settings: NetworkSettings,
) -> dict[str, float]:
    """Workflow step. It calibrates afresh, as the study may be set to another concordance."""
    ours = calibrate(use_tables, capital_flows, concordance, bridge, settings)
    printed = printed.set_index("industry")
    # The author's files have no labels: they follow the order of Table A1.
    order = printed.index
    shares = ours.shares.loc[order]

    def matches(columns: list[str], decimals: int) -> float:
        agree = np.isclose(shares[columns].round(decimals), printed[columns])
        return float(agree.all(axis=1).sum())

    def gap(table: pd.DataFrame, file: str, variable: str) -> float:
        return float(np.abs(table.to_numpy() - loadmat(atalay.path(file))[variable]).max())

    return {
        "data.io.table_a1_matches": matches(COSTS, 2),
        "data.io.consumption_matches": matches(["consumption"], 3),
        "data.io.cost_share_gap": max(
            gap(shares[["capital"]], "alpha_klems.mat", "alpha"),
            gap(shares[["intermediate"]], "mu_klems.mat", "mu_vector_data"),
        ),
        "data.io.materials_gap": gap(
            ours.materials.loc[order, order], "gamma_klems.mat", "gamma_M_data"
        ),
        "data.io.investment_gap": gap(
            ours.investment.loc[order, order], "theta_klems.mat", "gamma_K_data"
        ),
    }
