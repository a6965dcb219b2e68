"""Merging the rows and columns of flow tables into fewer industries, with nothing lost.

A concordance is a Series that gives the industry of each code, as
`cyclework.sources.concordances.read_concordance` returns it.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.numbers import as_frame


def membership(codes: Iterable[str], concordance: pd.Series) -> pd.DataFrame:
    """Codes by industries, with a one where the code belongs to the industry.

    Each code must be in the concordance exactly once. The concordance may hold further codes, so
    that one file serves tables from several years. Industries come in order of first mention.
    """
    index = pd.Index(codes)
    for labels, owner in ((concordance.index, "concordance"), (index, "table")):
        if labels.has_duplicates:
            repeated = _listed(labels[labels.duplicated()])
            raise DataError(f"The {owner} lists {repeated} more than once. Keep one entry a code.")
    industry = concordance.reindex(index)
    if industry.isna().any():
        lacking = index[industry.isna()]
        alike = set(map(str, lacking)) & set(map(str, concordance.dropna().index))
        raise DataError(
            f"The concordance gives no industry for {_listed(lacking)}. "
            + (
                "Give the codes of both as text, not as numbers."
                if alike
                else "Add a row for each."
            )
        )
    industries = pd.Index(concordance.dropna().unique())
    belongs = industry.to_numpy()[:, None] == industries.to_numpy()
    return pd.DataFrame(belongs.astype(float), index, industries)


def consolidate_rows(table: pd.DataFrame, concordance: pd.Series) -> pd.DataFrame:
    """Sums the rows of each industry. Every column keeps its total."""
    return membership(table.index, concordance).T @ _complete(table)


def consolidate_columns(table: pd.DataFrame, concordance: pd.Series) -> pd.DataFrame:
    """Sums the columns of each industry. Every row keeps its total."""
    return _complete(table) @ membership(table.columns, concordance)


def consolidate(flows: pd.DataFrame, concordance: pd.Series | Mapping[Any, Any]) -> pd.DataFrame:
    """Sums a table of suppliers (rows) by buyers (columns) to a square one of industries.

    Args:
        flows: A number in every cell, with codes as the labels of the rows and the columns.
        concordance: The industry of each code. It may hold codes that the table lacks.

    Returns:
        Industries by industries, in the order of their first mention, with the same grand total.

    Raises:
        DataError: A code is repeated or has no industry, or a cell has no number.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> codes = ["211", "213", "22"]
        >>> flows = pd.DataFrame([[1, 2, 0], [3, 4, 1], [5, 0, 2]], codes, codes)
        >>> cw.consolidate(flows, {"211": "Oil", "213": "Oil", "22": "Power"})
                Oil  Power
        Oil    10.0    1.0
        Power   5.0    2.0
    """
    if isinstance(concordance, Mapping):
        concordance = pd.Series(concordance)
    if not isinstance(flows, pd.DataFrame) or flows.empty or not isinstance(concordance, pd.Series):
        raise DataError(
            "Give the flows as a DataFrame labelled by codes, and the concordance as a Series or "
            "a dict from codes to industries."
        )
    flows = as_frame(flows, "the table", missing=True, infinite=True)  # `_complete` names a gap
    return consolidate_columns(consolidate_rows(flows, concordance), concordance)


def reclassify(flows: pd.DataFrame, bridge: pd.Series, sizes: pd.Series) -> pd.DataFrame:
    """Moves flows between detailed codes to the summary codes that index `sizes`.

    `bridge` gives summary codes by prefix, and the longest prefix that fits a detailed code wins.
    Where it names several summary codes, they share the flow in proportion to `sizes`.
    """
    if unknown := [code for code in bridge if code not in sizes.index]:
        raise DataError(
            f"The bridge leads to {_listed(unknown)}, which the Use table does not have. "
            "Use a bridge made for that table's classification."
        )
    rows, columns = (_bridge_weights(codes, bridge, sizes) for codes in flows.axes)
    return rows.T @ _complete(flows) @ columns


def column_shares(flows: pd.DataFrame) -> pd.DataFrame:
    """Each supplier's share of each buyer's purchases: every column sums to one."""
    totals = _complete(flows).sum()
    if (totals <= 0).any():
        raise DataError(
            f"No purchases are recorded for {_listed(totals.index[totals <= 0])}, so shares are "
            "undefined. Merge it with another industry in the concordance."
        )
    return flows / totals


def _bridge_weights(codes: pd.Index, bridge: pd.Series, sizes: pd.Series) -> pd.DataFrame:
    places: dict[str, set[int]] = {}
    for prefix, place in zip(bridge.index, sizes.index.get_indexer(bridge), strict=True):
        places.setdefault(prefix, set()).add(place)
    weights = np.zeros((len(codes), len(sizes)))
    for row, code in zip(weights, codes, strict=True):
        prefixes = [prefix for prefix in places if code.startswith(prefix)]
        if not prefixes:
            raise DataError(f"No prefix in the bridge fits the code {code}. Add a row for it.")
        targets = sorted(places[max(prefixes, key=len)])
        alone = len(targets) == 1
        row[targets] = 1.0 if alone else column_shares(sizes.iloc[targets].to_frame(code))[code]
    return pd.DataFrame(weights, codes, sizes.index)


def _complete(table: pd.DataFrame) -> pd.DataFrame:
    gaps = np.argwhere(~np.isfinite(table.to_numpy(dtype=float)))
    if len(gaps):
        row, column = table.index[gaps[0][0]], table.columns[gaps[0][1]]
        raise DataError(f"The table has no number in row {row}, column {column}. Fill the gap.")
    return table


def _listed(labels: Iterable[object]) -> str:
    return ", ".join(dict.fromkeys(map(str, labels)))
