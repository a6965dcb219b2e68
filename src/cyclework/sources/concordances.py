"""Concordances and bridges: CSV files that relate one classification to another."""

from pathlib import Path

import pandas as pd

from cyclework.sources.text_tables import fault, read_rows

_REMEDY = "See config/concordances/ for examples."


def read_concordance(path: Path | str, exceptions: str | None = None) -> pd.Series:
    """The `industry` to which each `code` belongs.

    `exceptions` names an optional column whose filled cells move a code to another industry.
    """
    table = _read_table(path, "code", "industry")
    if repeated := list(table.index[table.index.duplicated()].unique()):
        raise fault(path, f"it lists {', '.join(repeated)} more than once", "Keep one row a code.")
    usual = table["industry"]
    if exceptions not in table:
        return usual
    concordance = usual.mask(table[exceptions] != "", table[exceptions])
    if changed := sorted(set(concordance) ^ set(usual)):
        cause = f"its column '{exceptions}' adds or empties the industry {', '.join(changed)}"
        raise fault(path, cause, "Use it only to move codes between industries that remain.")
    return concordance


def read_bridge(path: Path | str) -> pd.Series:
    """The summary `code` of the detailed codes that start with each `prefix`.

    A prefix has several rows where the summary classification is the finer one.
    """
    return _read_table(path, "prefix", "code")["code"]


def _read_table(path: Path | str, key: str, value: str) -> pd.DataFrame:
    """Text columns by name, with `key` and `value` filled. Lines that start with # are comments."""
    rows = [row for row in read_rows(path, _REMEDY) if not row[0].startswith("#")]
    if len(rows) < 2 or rows[0].count(key) != 1 or rows[0].count(value) != 1:
        raise fault(path, f"it needs a header with '{key}' and '{value}', and rows", _REMEDY)
    header, records = rows[0], []
    for row in rows[1:]:
        if len(row) > len(header):
            cause = f"the row '{','.join(row)}' has more cells than the header"
            raise fault(path, cause, "Put a name that holds a comma in double quotes.")
        cells = dict.fromkeys(header, "") | dict(zip(header, row, strict=False))
        if not (cells[key] and cells[value]):
            raise fault(path, f"the row '{','.join(row)}' lacks its {key} or {value}", _REMEDY)
        records.append(cells)
    return pd.DataFrame(records).set_index(key)
