"""Each study's account of the recessions, by the kinds of cause that all share and in words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.exhibits.recessions import KINDS, LABELS, NOT_JUDGED, Kind, Named, kinds_of
from cyclework.exhibits.tables import format_cell
from cyclework.measure.recessions import INITIAL, RECESSIONS, TOTAL, Recession, recessions_within
from cyclework.report.trust import WITHHELD, Trust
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
        return cls(study, trust, sums[list(kinds)], total, verdicts, ranges, kinds, others)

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


def headlines(accounts: Sequence[Account], gdp: pd.DataFrame) -> list[str]:
    """What the first two studies blame, and whether the rest agree with the first.

    Measured GDP stands in for a second study that the build lacks.
    """
    accounts = [each for each in accounts if each.trust.score != WITHHELD]
    first, second, rest = accounts[:1], accounts[1:2], accounts[2:]
    return [
        _blame(*first) if first else "No study in this build accounts for a recession.",
        _blame(*second) if second else _deepest(gdp),
        _agreement(first[0], rest) if rest else "No other study in this build can confirm that.",
    ]


def demonstration(gdp: pd.DataFrame) -> list[str]:
    """In place of `headlines`, for the bundled data."""
    return [
        "This build is a demonstration, and names no cause of any recession: its data take the "
        "employment rate for hours, which distorts every account.",
        _deepest(gdp),
        "For results to cite, build the pinned vintage.",
    ]


def _blame(account: Account) -> str:
    said = Counter(_causes(account, recession) for recession in account.parts.index)
    count = said.total()
    on = "" if account.verdicts else "on "
    clauses = [f"{on}{words} in {times}" for words, times in said.most_common()]
    clauses[0] += f" of {count} US recession{'s' * (count > 1)}"
    joined = ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
    output = re.sub(r"^[A-Z](?=[a-z])", lambda x: x[0].lower(), account.study.output_name)
    if account.verdicts:
        return f"For the fall in {output}, the verdict of {_named(account)} is {joined}."
    return f"{_named(account)} puts the largest part of the fall in {output} {joined}."


def _named(account: Account) -> str:
    trust = account.trust
    standing = trust.label if trust.checks else trust.kind
    return f"“{account.study.title}” ({standing.lower()})"


def _causes(account: Account, recession: str) -> str:
    kinds = account.blamed(recession)
    words = listed([account.kinds[kind].words for kind in kinds]) or account.instead(recession)
    if len(kinds) < 2:
        return words
    return f"shared by {words}" if account.verdicts else f"{words} about equally"


def _deepest(gdp: pd.DataFrame) -> str:
    if gdp.empty:
        return "This build's GDP covers no recession."
    worst = gdp["actual"].idxmin()
    change = format_cell(gdp.loc[worst, "actual"], 1)
    return f"Measured GDP did worst in {years(SHOWN[worst])}, when it moved by {change} log points."


def _agreement(first: Account, others: Sequence[Account]) -> str:
    pairs = [
        (recession, not {*other.blamed(recession)}.isdisjoint(first.blamed(recession)))
        for other in others
        for recession in other.parts.index.intersection(first.parts.index)
        if first.blamed(recession) and not other.is_withheld(recession)
    ]
    covered = {recession for recession, _ in pairs}
    disputed = {recession for recession, agrees in pairs if not agrees}
    if not covered:
        return "No other study covers a recession for which the first names a cause."
    who = f"at least one of the {len(others)}" if others[1:] else "it"
    sentence = (
        f"{'Other models cover' if others[1:] else 'Another model covers'} {len(covered)} of the "
        f"recessions for which “{first.study.title}” names a cause, and {who} disagrees on "
        f"{len(disputed)}"
    )
    limits = []
    if failing := sum(any(x.adverse for x in other.trust.checks.values()) for other in others):
        verb = "is" if failing == 1 else "are"
        limits.append(f"{_some(failing, len(others))} {verb} fit for some uses only")
    # A model cannot blame what it lacks, so that disagreement is no evidence.
    usual = Counter(kind for recession in sorted(disputed) for kind in first.blamed(recession))
    for kind, _ in usual.most_common(1):
        if lacking := sum(kind not in other.parts for other in others):
            verb = "leaves" if lacking == 1 else "leave"
            limits.append(f"{_some(lacking, len(others))} {verb} out {KINDS[kind].words}")
    return f"{sentence}; {', and '.join(limits)}." if limits else f"{sentence}."


def _some(count: int, among: int) -> str:
    return "it" if among == 1 else f"all {count}" if count == among else f"{count} of them"
