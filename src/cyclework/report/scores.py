"""The scorecard as a reader sees it: in words, rounded, and plotted."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import pandas as pd

from cyclework.exhibits.findings import in_words
from cyclework.exhibits.tables import format_cell
from cyclework.study import Study

SIGNIFICANT = 3
_FINE = 4  # decimals, after which one more tells a reader nothing
_LINEAR = 0.1  # the plot's scale is linear below about this, and logarithmic above
_EXHIBIT = re.compile(r"^(table|figure)[\d_]\w*\.")  # which has a column of its own
_CHECKED_VALUE = re.compile(r"(?<=With that changed, ours is )\S+(?=\.( |$))")
_PATH = re.compile(r"(?<=see )\w+(/\w+)+")


class Score(NamedTuple):
    key: str
    study: str
    exhibit: str
    figure: str
    verdict: str
    published: str
    ours: str
    tolerance: str
    note: str
    point: tuple[float, float] | None  # published and ours, on the plot's scale


class Plot(NamedTuple):
    """A square that holds every point. Places on both axes run from 0 to 1."""

    low: float
    high: float

    @classmethod
    def of(cls, scores: list[Score]) -> "Plot":
        values = [x for score in scores if score.point for x in score.point]
        return cls(min([-1, *values]) - 0.4, max([1, *values]) + 0.4)

    def place(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    @property
    def ticks(self) -> dict[str, float]:
        values = [0, *(sign * 10**power for sign in (-1, 1) for power in (0, 1, 2, 4))]
        places = {format_cell(value, 0): self.place(_scaled(value)) for value in values}
        return {words: place for words, place in places.items() if 0 <= place <= 1}


def scores(card: pd.DataFrame, studies: Mapping[str, Study]) -> list[Score]:
    """`card` is the scorecard, as text."""

    @cache
    def words(study: str, key: str) -> str:
        return in_words(_EXHIBIT.sub("", key), studies[study].terms)

    found = []
    for row in card.to_dict("records"):
        (study, key), published, ours = row["key"].split(".", 1), row["published"], row["ours"]
        plotted = published and ours and math.isfinite(float(ours))
        found.append(
            Score(
                key=row["key"],
                study=study,
                exhibit=row["exhibit"],
                figure=words(study, key),
                verdict=row["verdict"],
                published=re.sub("^-", "−", published),
                ours=rounded(ours, published),
                tolerance=row["tolerance"] if published else "",
                note=_note(row["note"], published),
                point=(_scaled(float(published)), _scaled(float(ours))) if plotted else None,
            )
        )
    return found


def rounded(ours: str, published: str = "") -> str:
    """To the printed decimals, and one more if they are few. With none, `SIGNIFICANT` digits."""
    if not ours:
        return ""
    value = float(ours)
    printed = -int(Decimal(published).as_tuple().exponent) if published else 0
    if printed > 0:
        return format_cell(value, printed + (printed < _FINE))
    if value.is_integer() or not math.isfinite(value):
        return format_cell(value, 0)
    if abs(value) < 1e-3:
        return f"{value:.1e}".replace("-", "−")
    return format_cell(value, max(1, SIGNIFICANT - 1 - math.floor(math.log10(abs(value)))))


def _note(note: str, published: str) -> str:
    return _PATH.sub(r"`\g<0>`", _CHECKED_VALUE.sub(lambda x: rounded(x[0], published), note))


def _scaled(value: float) -> float:
    return math.asinh(value / _LINEAR)
