"""What the studies say about the same recessions."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from cyclework.exhibits.tables import format_cell

SHOWN = 3


class Account(NamedTuple):
    """One study's account of one recession, in percent of output."""

    total: str
    causes: list[tuple[str, str]]  # the largest in size, the most harmful first


def side_by_side(tables: Mapping[str, pd.DataFrame]) -> dict[str, dict[str, Account]]:
    """By recession, latest first, and by study. Each table is a study's `recession_causes`."""
    accounts: dict[str, dict[str, Account]] = {}
    for study, table in tables.items():
        for recession, rows in table.groupby("recession"):
            parts = rows.set_index("cause")["contribution"]
            total = parts.pop("Total")
            parts = parts[parts.abs() >= 0.05]  # others would print as 0.0
            largest = parts[parts.abs().nlargest(SHOWN).index].sort_values()
            causes = [(cause, format_cell(value, 1)) for cause, value in largest.items()]
            accounts.setdefault(recession, {})[study] = Account(format_cell(total, 1), causes)
    return dict(sorted(accounts.items(), reverse=True))
