"""Each study's account of the recessions, in the kinds of cause that all share."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.exhibits.causes import KINDS
from cyclework.exhibits.recessions import LABELS
from cyclework.measure.attribution import INITIAL, TOTAL
from cyclework.measure.recessions import RECESSIONS, Recession, recessions_within
from cyclework.report.trust import Trust
from cyclework.study import Study

FIRST_YEAR = 1960
SHOWN = {each.label: each for each in RECESSIONS if each.peak.year >= FIRST_YEAR}
GDP = "measured_gdp"  # stands for a study in the CSV file
TIE = 0.1  # a part within this share of the largest is blamed with it


@dataclass(frozen=True)
class Account:
    study: Study
    trust: Trust
    parts: pd.DataFrame  # by recession, and by each kind of cause that the study has
    total: pd.Series

    @classmethod
    def of(cls, study: Study, trust: Trust, causes: pd.DataFrame) -> "Account":
        """`causes` is the data of the study's `cause_table`."""
        kinds = {**study.causes, LABELS[INITIAL]: INITIAL, LABELS[TOTAL]: TOTAL}
        rows = causes[causes["recession"].isin(SHOWN)]
        kind = rows["cause"].map(lambda cause: kinds.get(cause, "other"))
        sums = rows.groupby(["recession", kind])["contribution"].sum(skipna=False).unstack()
        sums = sums.dropna()
        total = sums.get(TOTAL, pd.Series(dtype=float))
        return cls(study, trust, sums[[each for each in KINDS if each in sums]], total)

    def blamed(self, recession: str) -> tuple[str, ...]:
        """The kinds that lower output most: several in a near tie, and none if none lowers it."""
        parts = self.parts.loc[recession]
        return tuple(parts.index[(parts < 0) & (parts <= (1 - TIE) * parts.min())])


def in_words(kinds: tuple[str, ...]) -> str:
    return " ≈ ".join(KINDS[kind].name for kind in kinds).capitalize() or "None"


def years(recession: Recession) -> str:
    """Those of the quarters after the peak, such as 1981–82."""
    first, last = (recession.peak + 1).year, recession.trough.year
    return str(first) if first == last else f"{first}–{last % 100:02}"


def measured_falls(gdp: pd.Series) -> pd.DataFrame:
    """100 times the change in the log of quarterly GDP: `actual`, and `less_trend`."""
    level = 100 * np.log(gdp[gdp.index.year >= FIRST_YEAR].dropna())
    growth = level.diff().mean()
    falls = {}
    for each in recessions_within(level.index):
        change = level[each.trough] - level[each.peak]
        falls[each.label] = change, change - growth * (each.trough - each.peak).n
    return pd.DataFrame(falls.values(), list(falls), ["actual", "less_trend"])
