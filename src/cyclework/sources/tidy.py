"""The long layout in which the national and financial accounts are stored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

_DESCRIPTION = ["table", "frequency", "line", "code", "label", "unit"]


@dataclass(frozen=True)
class Line:
    """One line of a published table. Periods read 1947, 1947Q1 or 1959-01."""

    table: str
    frequency: str
    line: int
    code: str
    label: str
    unit: str
    periods: Sequence[str]
    values: Sequence[float]


def stack_lines(lines: Sequence[Line]) -> pd.DataFrame:
    """One row per published value: table, frequency, line, code, label, unit, period, value."""
    described = pd.DataFrame({key: [getattr(line, key) for line in lines] for key in _DESCRIPTION})
    described = described.astype({key: "category" for key in _DESCRIPTION if key != "line"})
    tidy = described.loc[described.index.repeat([len(line.values) for line in lines])]
    tidy["period"] = pd.Categorical([period for line in lines for period in line.periods])
    tidy["value"] = np.concatenate([line.values for line in lines])
    tidy = tidy[tidy["value"].notna()].reset_index(drop=True)
    tidy.attrs["units"] = {"value": "as given in the column 'unit'"}
    return tidy


def credits_of(*tables: pd.DataFrame) -> list[str]:
    """The tables' credits, each once."""
    return list(dict.fromkeys(credit for table in tables for credit in table.attrs["sources"]))


def credited(table: pd.DataFrame, *credits: str) -> pd.DataFrame:
    """The table with the credits of its sources in its metadata, as processed data must have."""
    table = table.copy(deep=False)
    table.attrs["sources"] = list(dict.fromkeys(credits))
    return table
