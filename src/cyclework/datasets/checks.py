"""No data set is written unless it is as its schema says."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.datasets.schema import DATA_SETS, Column
from cyclework.errors import DataError

_TYPES = {"date": "datetime64[ms]", "text": "str", "integer": "int64"}


def published(
    name: str, table: pd.DataFrame, sources: Sequence[str], reference_year: str = ""
) -> pd.DataFrame:
    """The table in the schema's order and types, with its labels, units and sources in `attrs`."""
    key, columns = list(DATA_SETS[name].key), DATA_SETS[name].columns
    if "date" not in table:
        table = table.assign(date=pd.to_datetime(table["year"].astype(str), format="%Y"))
    if fault := next(_faults(table, key, columns), None):
        raise DataError(
            f"The data set {name} is not as its codebook says: {fault}. Check its sources."
        )
    table = table[list(columns)].astype({x: _TYPES.get(c.kind, float) for x, c in columns.items()})
    table = table.reset_index(drop=True).rename_axis(columns=None)
    table.attrs = {
        "title": DATA_SETS[name].title,
        "labels": {x: column.label for x, column in columns.items()},
        "units": {x: column.unit.format(year=reference_year) for x, column in columns.items()},
        "sources": list(dict.fromkeys(sources)),
    }
    return table


def _faults(table: pd.DataFrame, key: list[str], columns: Mapping[str, Column]) -> Iterator[str]:
    if other := sorted(columns.keys() ^ set(table)):
        yield f"only one of them has the column {other[0]}"
    if table.empty or table.duplicated(key).any():
        yield f"it does not have one row for each {' and '.join(key)}"
    ordered = table.sort_values(key)
    series = ordered.groupby(key[:-1] or np.zeros(len(table))).ngroup()
    months = 12 * ordered["date"].dt.year + ordered["date"].dt.month
    if (months.groupby(series).diff().dropna() != (12 if "year" in columns else 3)).any():
        yield "its dates have a gap"
    for name, column in columns.items():
        present = ordered[name].notna()
        spells = (present & ~present.groupby(series).shift(fill_value=False)).groupby(series).sum()
        if spells.max() > 1 or not (column.ragged or present.all()):
            yield f"{name} lacks values"
        if column.kind in ("number", "positive"):
            values = ordered.loc[present, name].astype(float)
            if not np.isfinite(values).all() or (column.kind == "positive" and (values <= 0).any()):
                yield f"{name} has an impossible value"
