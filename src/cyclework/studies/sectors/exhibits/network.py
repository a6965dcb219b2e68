"""Table A1 and the two flow matrices, and how they compare with the author's."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.exhibits.tables import Table
from cyclework.sources.receipts import Source
from cyclework.studies.sectors.data.economy import COSTS
from cyclework.studies.sectors.data.united_states import calibrate
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import NetworkSettings

_MATRIX = "Rows are suppliers and columns are buyers, numbered alike; each column sums to one."


def network_tables(
    shares: pd.DataFrame,
    materials: pd.DataFrame,
    investment: pd.DataFrame,
    settings: NetworkSettings,
) -> dict[str, Table]:
    """Workflow step: the calibrated network as three tables."""
    return {
        "shares": Table(
            f"Factor shares and consumption shares by industry, {settings.year}",
            shares,
            "After Atalay (2017), Table A1. Labor (employees' compensation) and intermediate "
            "inputs are shares of gross output, and capital is the remainder. Consumption is the "
            f"industry's share of sales to the final uses {', '.join(settings.consumption_uses)}. "
            + notes.source(shares),
            digits={"Capital": 2, "Labor": 2, "Intermediate": 2, "Consumption": 3},
            display=_numbered(shares).rename(columns=str.capitalize),
        ),
        "materials": _matrix(
            f"Suppliers' shares of intermediate purchases, {settings.year}",
            materials,
            "Scrap and noncomparable imports are left out.",
        ),
        "investment": _matrix(
            "Suppliers' shares of investment",
            investment,
            "Private investment is from the 1997 capital flow table and government investment "
            f"from the {settings.year} Use table. A share of {settings.maintenance_share:g} is "
            "maintenance, which each industry supplies to itself.",
        ),
    }


def _matrix(title: str, shares: pd.DataFrame, method: str) -> Table:
    percent = 100 * shares.set_axis(range(1, len(shares) + 1), axis=1)
    note = f"Percent (fractions in the CSV file). {_MATRIX} {method} {notes.source(shares)}"
    return Table(title, shares, note, digits=0, display=_numbered(percent))


def _numbered(table: pd.DataFrame) -> pd.DataFrame:
    shown = table.rename_axis(str(table.index.name).capitalize()).reset_index()
    return shown.set_axis(pd.RangeIndex(1, len(table) + 1, name="No."))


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
    shares, *matrices = calibrate(use_tables, capital_flows, concordance, bridge, settings)
    printed = printed.set_index("industry")
    # The author's files have no labels: they follow the order of Table A1.
    order = printed.index
    shares = shares.loc[order]
    gamma_m, gamma_x = (matrix.loc[order, order] for matrix in matrices)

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
        "data.io.materials_gap": gap(gamma_m, "gamma_klems.mat", "gamma_M_data"),
        "data.io.investment_gap": gap(gamma_x, "theta_klems.mat", "gamma_K_data"),
    }
