"""Concordances and bridges: tables that relate one classification to another."""

from pathlib import Path

import pandas as pd

from cyclework.sources.workbooks import unreadable
from cyclework.userfiles.tables import read_table

_REMEDY = "See config/concordances/ for examples."


def read_concordance(path: Path | str, exceptions: str | None = None) -> pd.Series:
    """The `industry` to which each `code` belongs.

    `exceptions` names an optional column whose filled cells move a code to another industry.
    """
    table = _read_table(path, "code", "industry", *([exceptions] if exceptions else []))
    if repeated := list(table.index[table.index.duplicated()].unique()):
        raise unreadable(
            path, f"it lists {', '.join(repeated)} more than once", "Keep one row a code."
        )
    usual = table["industry"]
    if exceptions not in table:
        return usual
    concordance = usual.mask(table[exceptions] != "", table[exceptions])
    if changed := sorted(set(concordance) ^ set(usual)):
        cause = f"its column '{exceptions}' adds or empties the industry {', '.join(changed)}"
        raise unreadable(path, cause, "Use it only to move codes between industries that remain.")
    return concordance


def read_bridge(path: Path | str) -> pd.Series:
    """The summary `code` of the detailed codes that start with each `prefix`.

    A prefix has several rows where the summary classification is the finer one.
    """
    return _read_table(path, "prefix", "code")["code"]


def _read_table(path: Path | str, key: str, value: str, *optional: str) -> pd.DataFrame:
    """Text columns, indexed by `key`. That and `value` are filled in every row."""
    table = read_table(
        path, text=[key, value, *optional], groups=[value], optional=optional, max_megabytes=20
    )
    for name in (key, value):
        if len(blank := table.index[table[name] == ""]):
            raise unreadable(path, f"line {blank[0]} lacks its {key} or {value}", _REMEDY)
    return table.set_index(key)
