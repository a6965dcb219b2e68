"""Each study's account of the recessions, by the kinds of cause that all share and in words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.exhibits.recessions import KINDS, LABELS
from cyclework.exhibits.tables import format_cell
from cyclework.measure.recessions import INITIAL, RECESSIONS, TOTAL, Recession, recessions_within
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


def headlines(accounts: Sequence[Account], gdp: pd.DataFrame) -> list[str]:
    """What the first two studies blame, and whether the rest agree with the first.

    Measured GDP stands in for a second study that the build lacks.
    """
    first, second, rest = accounts[:1], accounts[1:2], accounts[2:]
    return [
        _blame(*first) if first else "No study in this build accounts for a recession.",
        _blame(*second) if second else _deepest(gdp),
        _agreement(first[0], rest) if rest else "No other study in this build can confirm that.",
    ]


def _blame(account: Account) -> str:
    blamed = Counter(map(account.blamed, account.parts.index))
    count = blamed.total()
    clauses = [f"on {_causes(kinds)} in {times}" for kinds, times in blamed.most_common()]
    clauses[0] += f" of {count} US recession{'s' * (count > 1)}"
    joined = ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
    output = re.sub(r"^[A-Z](?=[a-z])", lambda x: x[0].lower(), account.study.output_name)
    return f"{_named(account)} puts the largest part of the fall in {output} {joined}."


def _named(account: Account) -> str:
    trust = account.trust
    standing = trust.label if trust.cases else trust.kind
    return f"“{account.study.title}” ({standing.lower()})"


def _causes(kinds: tuple[str, ...]) -> str:
    words = listed([KINDS[kind].words for kind in kinds]) or "no cause"
    return f"{words} about equally" if len(kinds) > 1 else words


def _deepest(gdp: pd.DataFrame) -> str:
    if gdp.empty:
        return "This build's GDP covers no recession."
    worst = gdp["actual"].idxmin()
    change = format_cell(gdp.loc[worst, "actual"], 1)
    return f"Measured GDP did worst in {years(SHOWN[worst])}, when it moved by {change} log points."


def _agreement(first: Account, others: Sequence[Account]) -> str:
    pairs = [
        (recession, _agree(other.blamed(recession), first.blamed(recession)))
        for other in others
        for recession in other.parts.index.intersection(first.parts.index)
    ]
    shared = {recession for recession, _ in pairs}
    disputed = {recession for recession, agrees in pairs if not agrees}
    if not shared:
        return "No other study covers the same recessions as the first."
    who = f"at least one of the {len(others)} other models" if others[1:] else "the other model"
    sentence = (
        f"In {len(disputed)} of {len(shared)} shared recession{'s' * (len(shared) > 1)}, {who} "
        f"disagrees with “{first.study.title}”"
    )
    limits = []
    if failing := sum(other.trust.grade == "poor" for other in others):
        limits.append(f"{_some(failing, len(others))} fail{'s' * (failing == 1)} checks")
    # A model cannot blame what it lacks, so that disagreement is no evidence.
    usual = Counter(kind for recession in sorted(disputed) for kind in first.blamed(recession))
    for kind, _ in usual.most_common(1):
        if lacking := sum(kind not in other.parts for other in others):
            verb = "leaves" if lacking == 1 else "leave"
            limits.append(f"{_some(lacking, len(others))} {verb} out {KINDS[kind].words}")
    return f"{sentence}; {', and '.join(limits)}." if limits else f"{sentence}."


def _agree(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return one == other or not {*one}.isdisjoint(other)


def _some(count: int, among: int) -> str:
    return "it" if among == 1 else f"all {count}" if count == among else f"{count} of them"
