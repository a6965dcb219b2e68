"""A printed figure, and the fixed rules that give ours a verdict and a miss its cause."""

import csv
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Literal

import pandas as pd
import pydantic

NOT_BUILT = "This vintage and config do not compute it."

# Decimal fractions are inexact in binary; a gap equal to the tolerance is within it.
_SLACK = 1 + 1e-9
_ABOUT_ZERO = 1.5  # units of the last printed digit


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
    picked: Literal["", "yes"] = ""  # whether the cause was chosen with the printed figures in view

    def verdict(self, ours: float | None) -> str:
        if ours is None:
            return "no data"
        if not self.published:
            return "new"
        printed = Decimal(self.published)
        gap = ours - float(printed)
        # A whole number (a count, a gap of zero) says nothing about rounding.
        decimals = -int(printed.as_tuple().exponent)
        if abs(gap) <= (0.5 * 10.0**-decimals * _SLACK if decimals > 0 else 0.0):
            return "exact"
        about_zero = max(abs(ours), abs(float(printed))) < _ABOUT_ZERO * 10.0**-decimals
        wrong_sign = ours * float(printed) < 0 and not about_zero
        if abs(gap) <= float(self.tolerance) * _SLACK and not wrong_sign:
            return "close"
        return "better" if self.rule == "lower is better" and gap < 0 else "differs"

    def explanation(self, statistics: Mapping[str, float]) -> str:
        """Of a miss. A cause is stated as fact only if removing it removes the miss.

        One that was picked because it does so has passed no test, and stays suspected.
        """
        if not self.cause:
            return "Cause unknown."
        changed = statistics.get(self.check.format(key=self.key))
        if changed is None:
            return f"Suspected cause: {self.cause}"
        outcome = f"{self.cause} With that changed, ours is {changed:z.7g}."
        if self.verdict(changed) == "differs":
            return f"Cause unknown. Tried, and not enough: {outcome}"
        if self.picked:
            return f"Suspected cause: {outcome} It was picked with the print in view."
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


def study_statistics(parts: list[pd.DataFrame]) -> dict[str, object]:
    """Workflow step: the parts as one, and the Monte Carlo errors of those that rest on draws."""
    stated = [part[["key", "error"]] for part in parts if "error" in part]
    errors = pd.concat(stated or [pd.DataFrame(columns=["key", "error"])])
    errors = errors[errors["error"] != 0].sort_values("key")
    return {"statistics": merge_statistics(parts), "errors": errors}


def _refuse_repeats(keys: pd.Series) -> None:
    if keys.duplicated().any():
        raise ValueError(f"Keys given twice: {sorted(set(keys[keys.duplicated()]))}")
