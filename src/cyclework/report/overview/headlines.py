"""The three sentences that answer the question."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from cyclework.exhibits.causes import KINDS
from cyclework.exhibits.findings import listed
from cyclework.exhibits.tables import format_cell
from cyclework.report.overview.accounts import SHOWN, Account, years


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
