"""What moved between two vintages."""

from pathlib import Path

import pandas as pd

from cyclework.exhibits.scorecard import merge_statistics, read_published
from cyclework.exhibits.tables import Table

SHOWN = 40


def changes(
    before: list[pd.DataFrame], after: list[pd.DataFrame], published: list[Path], old: str, new: str
) -> Table:
    """Every statistic of both builds. The printed forms show the scorecard's largest moves."""
    table = pd.DataFrame({"before": merge_statistics(before), "after": merge_statistics(after)})
    rows = {row.key: row for row in read_published(published)}
    table["change"] = table["after"] - table["before"]
    tolerances = pd.Series({key: float(row.tolerance or 0) for key, row in rows.items()})
    table["tolerance"] = tolerances[tolerances > 0]
    table["tolerances_moved"] = table["change"].abs() / table["tolerance"]
    table = table.rename_axis("key").sort_values(
        ["tolerances_moved", "key"], ascending=[False, True]
    )
    moved = table[table["tolerances_moved"] > 1e-6]
    shown = moved.head(SHOWN).assign(exhibit=lambda part: [rows[key].exhibit for key in part.index])
    columns = {"exhibit": "Exhibit", "before": old, "after": new, "change": "Change"}
    display = shown[[*columns, "tolerance"]].rename(columns=columns | {"tolerance": "Tolerance"})
    both = table.dropna(subset="change")
    note = (
        f"{(both['change'].abs() > 1e-9).sum()} of the {len(both)} statistics that both builds "
        f"have moved. Shown are the {len(shown)} scorecard rows that moved most, as a multiple of "
        "their tolerance; the CSV file has every statistic. A move may come from revised data, "
        "from a longer sample, or from any setting in which the builds differ."
    )
    return Table(f"What moved from {old} to {new}", table, note, display=display.rename_axis("Key"))
