"""Each study's account of the recessions, by the kinds of cause that all share and in words."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.exhibits.recessions import LABELS, NOT_JUDGED, Kind, Named, kinds_of
from cyclework.measure.recessions import INITIAL, RECESSIONS, TOTAL, Recession, recessions_within
from cyclework.report.trust import Trust
from cyclework.study import Study

FIRST_YEAR = 1960
SHOWN = {each.label: each for each in RECESSIONS if each.peak.year >= FIRST_YEAR}
GDP = "measured_gdp"  # stands for a study in the CSV file
TIE = 0.1  # a part within this share of the largest is named with it


@dataclass(frozen=True)
class Account:
    study: Study
    trust: Trust
    parts: pd.DataFrame  # by recession, and by each kind of cause that the study has
    total: pd.Series
    verdicts: dict[str, Named]  # the study's own, by kind of cause; empty if it gives none
    ranges: pd.DataFrame  # `low` and `high` by recession and kind, where the study gives them
    leads: pd.DataFrame  # as `parts`: under how many choices of data and method each leads
    kinds: dict[str, Kind]  # those of `parts`
    other_cases: dict[str, str]  # in words, for the recessions that the main case does not reach

    @classmethod
    def of(cls, study: Study, trust: Trust, causes: pd.DataFrame) -> "Account":
        """`causes` is the data of the study's `cause_table`."""
        named = {**study.causes, LABELS[INITIAL]: INITIAL, LABELS[TOTAL]: TOTAL}
        rows = causes[causes["recession"].isin(SHOWN)]
        rest = rows["cause"] if study.names_own_causes else "other"
        rows = rows.assign(kind=rows["cause"].map(named).fillna(rest))
        sums = rows.groupby(["recession", "kind"])["contribution"].sum(skipna=False).unstack()
        sums = sums.dropna()
        total = sums.get(TOTAL, pd.Series(dtype=float))
        verdicts = {
            recession: Named(tuple(each["kind"][each["named"]]), each["verdict"].iloc[0])
            for recession, each in (rows.groupby("recession") if "verdict" in rows else ())
        }
        ranges = rows.set_index(["recession", "kind"]).reindex(columns=["low", "high"]).dropna()
        kinds = kinds_of(sums.columns.drop(TOTAL, errors="ignore"))
        cases = dict(zip(rows["recession"], rows.get("case", ()), strict=False))
        others = {x: study.terms.get(y, y) for x, y in cases.items() if y != study.main_case}
        parts, counted = sums[list(kinds)], rows.assign(leads=rows.get("leads", 0))
        leads = counted.groupby(["recession", "kind"])["leads"].sum().unstack().reindex_like(parts)
        return cls(study, trust, parts, total, verdicts, ranges, leads.astype(int), kinds, others)

    def is_withheld(self, recession: str) -> bool:
        """Whether it comes from another case, whose chains fail a gate."""
        return self.other_cases.get(recession) in self.trust.failed

    def unjudged(self, instead: str = NOT_JUDGED) -> "Account":
        return replace(self, verdicts=dict.fromkeys(self.parts.index, Named((), instead)))

    def blamed(self, recession: str) -> tuple[str, ...]:
        """The kinds that the study names. One with no verdicts is described by its largest part."""
        if self.is_withheld(recession):
            return ()
        if self.verdicts:
            return tuple(self.verdicts[recession].causes)
        parts = self.parts.loc[recession]
        return tuple(parts.index[(parts < 0) & (parts <= (1 - TIE) * parts.min())])

    def in_words(self, recession: str) -> str:
        names = [self.kinds[kind].name for kind in self.blamed(recession)]
        words = f"shared by {listed(names)}" if self.is_shared(recession) else " ≈ ".join(names)
        if self.study.names_own_causes and words:
            return words
        return (words or self.instead(recession)).capitalize()

    def is_shared(self, recession: str) -> bool:
        return bool(self.verdicts) and len(self.blamed(recession)) > 1

    def instead(self, recession: str) -> str:
        """What is said where nothing is named."""
        if self.is_withheld(recession):
            return "withheld"
        return self.verdicts[recession].label.lower() if self.verdicts else "no cause"

    def range_of(self, recession: str) -> pd.DataFrame:
        """A row a kind; none if the study gives no range."""
        within = self.ranges.index.get_level_values("recession") == recession
        return self.ranges[within].droplevel("recession")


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
