"""Every printed figure beside ours, with a verdict that follows from fixed rules."""

import csv
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Literal

import pandas as pd
import pydantic

COLUMNS = (
    "key",
    "exhibit",
    "published",
    "ours",
    "tolerance",
    "verdict",
    "note",
    "changed_settings",
)
VERDICTS = ("exact", "close", "better", "differs", "new", "no data")
NOT_BUILT = "This vintage and config do not compute it."

# Decimal fractions are inexact in binary; a gap equal to the tolerance is within it.
_SLACK = 1 + 1e-9


class Published(pydantic.BaseModel, frozen=True, extra="forbid"):
    """One row of a `published/*.csv` file. `published` keeps the digits as printed."""

    key: str
    exhibit: str
    published: str
    tolerance: str
    rule: Literal["", "lower is better", "no data"] = ""
    note: str = ""
    cause: str = ""
    check: str = ""  # the statistic that is ours with the cause removed; {key} stands for `key`

    def verdict(self, ours: float | None) -> str:
        if ours is None:
            return "no data"
        if not self.published:
            return "new"
        printed = Decimal(self.published)
        gap = ours - float(printed)
        within = abs(gap) <= float(self.tolerance) * _SLACK
        # A whole number (a count, a gap of zero) says nothing about rounding.
        decimals = -int(printed.as_tuple().exponent)
        if abs(gap) <= (0.5 * 10.0**-decimals * _SLACK if decimals > 0 else 0.0):
            return "exact"
        if within:
            return "close"
        return "better" if self.rule == "lower is better" and gap < 0 else "differs"

    def explanation(self, statistics: Mapping[str, float]) -> str:
        """Of a miss. A cause is stated as fact only if removing it removes the miss."""
        if not self.cause:
            return "Cause unknown."
        changed = statistics.get(self.check.format(key=self.key))
        if changed is None:
            return f"Suspected cause: {self.cause}"
        outcome = f"{self.cause} With that changed, ours is {changed:z.7g}."
        if self.verdict(changed) == "differs":
            return f"Cause unknown. Tried, and not enough: {outcome}"
        return f"Cause, checked: {outcome}"


def read_published(files: list[Path]) -> list[Published]:
    rows: list[Published] = []
    for file in files:
        with file.open(encoding="utf-8", newline="") as lines:
            rows.extend(map(Published.model_validate, csv.DictReader(lines, restval="")))
    _refuse_repeats(pd.Series([row.key for row in rows]))
    return rows


def merge_statistics(parts: list[pd.DataFrame]) -> dict[str, float]:
    """The statistics of several rules as one mapping, sorted by key."""
    if not parts:
        return {}
    table = pd.concat(parts).sort_values("key")
    _refuse_repeats(table["key"])
    return dict(zip(table["key"], table["value"].astype(float), strict=True))


def scorecard(
    statistics: list[pd.DataFrame],
    published: list[Path],
    vintage: str,
    quick: bool,
    changed: dict[str, str] | None = None,
    missing: dict[str, list[str]] | None = None,
) -> pd.DataFrame:
    """`changed` names, by study, the settings behind it that differ from the shipped ones.

    `missing` gives each file that was not built, and the sources that it lacked.
    """
    ours = merge_statistics(statistics)
    rows, changed = read_published(published), changed or {}
    lacked = defaultdict(set)
    for file, sources in (missing or {}).items():
        lacked[Path(file).parts[2]].update(sources)  # results/<build>/<study>/...
    scored = []
    for row in rows:
        study = row.key.split(".")[0]
        absent = f"Not built: {', '.join(sorted(lacked[study]))} could not be had."
        why_not = absent if lacked[study] else NOT_BUILT
        scored.append(_scored(row, ours, vintage, quick, changed.get(study, ""), why_not))
    return pd.DataFrame(scored, columns=COLUMNS)


def verdict_counts(card: pd.DataFrame) -> pd.DataFrame:
    """A scorecard's rows, counted by study and verdict."""
    studies = card["key"].str.split(".").str[0].rename("study")
    return pd.crosstab(studies, card["verdict"]).reindex(columns=VERDICTS, fill_value=0)


def _scored(
    row: Published, ours: Mapping[str, float], vintage: str, quick: bool, changes: str, why_not: str
) -> tuple:
    value = ours.get(row.key)
    verdict = row.verdict(value)
    notes = [row.note]
    if verdict == "differs":
        # The recorded causes are those of the misses under the shipped settings.
        notes.append(
            f"Settings differ from the shipped ones: {changes}."
            if changes
            else row.explanation(ours)
        )
        if vintage != "pinned":
            notes.append(f"The {vintage} vintage is not the paper's data.")
        if quick:
            notes.append("Quick build with few draws.")
    elif verdict == "no data" and row.rule != "no data":
        notes.append(why_not)
    note = " ".join(filter(None, notes))
    return row.key, row.exhibit, row.published, value, row.tolerance, verdict, note, changes


def _refuse_repeats(keys: pd.Series) -> None:
    if keys.duplicated().any():
        raise ValueError(f"Keys given twice: {sorted(set(keys[keys.duplicated()]))}")
