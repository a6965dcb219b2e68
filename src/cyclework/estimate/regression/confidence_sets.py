"""Confidence sets that need not be one bounded interval, as those from inverting a test."""

import math
from itertools import pairwise
from typing import Self

import pydantic


class ConfidenceSet(pydantic.BaseModel):
    """Disjoint closed intervals in rising order: none, one or several, and maybe unbounded.

    In JSON an open end is the string "Infinity" or "-Infinity".

    >>> rays = ConfidenceSet(level=0.9, method="", intervals=[(-math.inf, -1), (2, math.inf)])
    >>> 0 in rays, rays.within(0, 5).intervals
    (False, ((2.0, 5.0),))
    """

    model_config = pydantic.ConfigDict(frozen=True, extra="forbid", ser_json_inf_nan="strings")

    level: float = pydantic.Field(gt=0, lt=1)
    method: str
    intervals: tuple[tuple[float, float], ...]

    @pydantic.model_validator(mode="after")
    def _in_order(self) -> Self:
        ends = [end for interval in self.intervals for end in interval]
        if not all(low <= high for low, high in pairwise(ends)):
            raise ValueError("the intervals must be disjoint and in rising order")
        return self

    def __contains__(self, value: float) -> bool:
        return any(low <= value <= high for low, high in self.intervals)

    @property
    def length(self) -> float:
        """The total length: zero if the set is empty, infinite if it is unbounded."""
        return sum((high - low for low, high in self.intervals), 0.0)

    def within(self, low: float, high: float = math.inf) -> Self:
        """The part that lies between two bounds."""
        cut = [(float(max(a, low)), float(min(b, high))) for a, b in self.intervals]
        return self.model_copy(update={"intervals": tuple((a, b) for a, b in cut if a <= b)})

    def shifted(self, by: float) -> Self:
        """The set for the parameter plus a constant."""
        moved = tuple((low + by, high + by) for low, high in self.intervals)
        return self.model_copy(update={"intervals": moved})

    def describe(self, digits: int = 2) -> str:
        """The set as it is printed: "[0.10, 0.25]", "(−∞, −1.00] ∪ [2.00, ∞)" or "empty"."""
        pieces = (
            ("(−∞" if math.isinf(low) else f"[{low:z.{digits}f}")
            + (", ∞)" if math.isinf(high) else f", {high:z.{digits}f}]")
            for low, high in self.intervals
        )
        return " ∪ ".join(pieces).replace("-", "−") or "empty"
