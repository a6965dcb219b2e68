"""Table A1 and the two flow matrices."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.sectors.network.settings import NetworkSettings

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
            + _credit(shares),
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
    note = f"Percent (fractions in the CSV file). {_MATRIX} {method} {_credit(shares)}"
    return Table(title, shares, note, digits=0, display=_numbered(percent))


def _numbered(table: pd.DataFrame) -> pd.DataFrame:
    shown = table.rename_axis(str(table.index.name).capitalize()).reset_index()
    return shown.set_axis(pd.RangeIndex(1, len(table) + 1, name="No."))


def _credit(table: pd.DataFrame) -> str:
    return f"Source: {'; '.join(table.attrs['sources'])}."
