"""Sentences that are computed from a study's statistics, and words for the statistics' keys."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Self

from cyclework.estimate.bayes.verdicts import chains_by_case, faults, gate_caution

_PARTS = re.compile(r"/|(?<!\d)\.|\.(?!\d)")  # a dot within a number divides nothing
# The words for a share that is below each limit.
_SHARES = {-0.05: "none", 0.05: "almost none", 0.25: "a small part", 0.45: "less than half"}
_SHARES |= {0.55: "about half", 0.9: "most", 1.1: "nearly all"}
_SYMBOLS = dict(
    zip(
        "alpha chi epsilon eta kappa mu phi psi theta varrho zeta".split(),
        "αχεηκμφψθϱζ",
        strict=True,
    )
)


def in_words(name: str, terms: Mapping[str, str]) -> str:
    """A statistic's key, a case or a folder. `terms` maps regular expressions to their words.

    Each part between dots takes the first term that matches all of it. Failing that, so does each
    of its pieces between underscores.
    """
    return "; ".join(filter(None, (_part(part, terms) for part in _PARTS.split(name))))


def _part(part: str, terms: Mapping[str, str]) -> str:
    for pattern, words in terms.items():
        if match := re.fullmatch(pattern, part):
            return match.expand(words)
    if "_" not in part:
        return _SYMBOLS.get(part, part)
    first, rest = part.split("_", 1)
    if first in _SYMBOLS and len(rest) <= 2:
        return f"{_SYMBOLS[first]}_{rest}"
    stem, last = part.rsplit("_", 1)
    return f"{_part(stem, terms)} {_part(last, terms)}"


class NotComputed(KeyError):
    """The build lacks a statistic, so the finding that asked for it is left out."""


class Statistics(dict[str, float]):
    """One study's statistics, without its name in front of the keys."""

    @classmethod
    def of(cls, study: str, every: Mapping[str, float]) -> Self:
        own = (key for key in every if key.startswith(f"{study}."))
        return cls({key.removeprefix(f"{study}."): every[key] for key in own})

    def __missing__(self, key: str) -> float:
        raise NotComputed(key)


# A finding returns an empty string if it has nothing to say.
Finding = Callable[[Statistics], str]


class Watched(Statistics):
    """Statistics that record which of them are read."""

    def __init__(self, statistics: Mapping[str, float]) -> None:
        super().__init__(statistics)
        self.read: list[str] = []

    def __getitem__(self, key: str) -> float:
        self.read.append(key)
        return super().__getitem__(key)

    def get(self, key: str, default: Any = None) -> Any:
        self.read.append(key)
        return super().get(key, default)


def sentences(findings: Iterable[Finding], statistics: Statistics) -> list[str]:
    """What the statistics allow to be said. If an estimate fails a gate, a warning comes first."""
    return list(filter(None, [_warning(statistics), *(said(x, statistics) for x in findings)]))


def said(finding: Finding, statistics: Statistics) -> str | None:
    """None if it lacks a statistic, or reads one of an estimate that fails a gate.

    A key is a case's if it has that case as a part, and otherwise the main estimate's.
    """
    watched, cases = Watched(statistics), chains_by_case(statistics)
    try:
        sentence = finding(watched)
    except NotComputed:
        return None
    owners = set[str]()
    for key in watched.read:
        owners |= cases.keys() & key.split(".") or cases.keys() & {""}
    return None if any(gate_caution(*cases[case]) for case in owners) else sentence


def listed(items: Sequence[str], last: str = "and") -> str:
    """a, b and c."""
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalized(words: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone."""
    return words[:1].upper() + words[1:]


def how_much(share: float) -> str:
    """A share of one in words that can stand before "of"."""
    return next((words for limit, words in _SHARES.items() if share < limit), "more than all")


def how_many(count: float, total: float) -> str:
    """None of the 8, 3 of the 8, or all 8."""
    if count == total > 1:
        return f"all {total:.0f}"
    return f"{f'{count:.0f}' if count else 'none'} of the {total:.0f}"


def moved(percent: float) -> str:
    """Fell 2.0%, rose 2.0% or did not move, by the figure as it is printed."""
    size = round(abs(percent), 1)
    return f"{'fell' if percent < 0 else 'rose'} {size:.1f}%" if size else "did not move"


def signed(value: float, digits: int = 2) -> str:
    """With a true minus sign."""
    return f"{value:z.{digits}f}".replace("-", "−")


def after_break(s: Statistics) -> str:
    """The later sample of a study that splits its years in two."""
    return f"after {s['break_year']:.0f}" if "break_year" in s else "in the later years"


def checks_finding(subject: str, prefix: str = "") -> Finding:
    """One sentence on the checks that a case fails. `prefix` starts its keys, like "extended."."""

    def finding(s: Statistics) -> str:
        if found := faults(s, prefix):
            return f"Use {subject} with care: it {listed(found)}."
        return f"No check tells clearly against {subject}."

    return finding


def _warning(s: Statistics) -> str:
    cases = chains_by_case(s)
    if not (failed := [chains for chains in cases.values() if gate_caution(*chains)]):
        return ""
    rhats, sizes, shares = zip(*failed, strict=True)
    which = f"{len(failed)} of its {len(cases)} estimates" if len(cases) > 1 else "its estimate"
    why = gate_caution(max(rhats), min(sizes), max(shares))
    return f"Do not cite {which}, whose findings are withheld. {why}"
