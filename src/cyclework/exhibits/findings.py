"""Sentences that are computed from a study's statistics, and words for the statistics' keys."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from cyclework.estimate.bayes.verdicts import converged, convergence_caution, verdicts

_PARTS = re.compile(r"/|(?<!\d)\.|\.(?!\d)")  # a dot within a number divides nothing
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
    def of(cls, study: str, every: Mapping[str, float]) -> "Statistics":
        own = (key for key in every if key.startswith(f"{study}."))
        return cls({key.removeprefix(f"{study}."): every[key] for key in own})

    def __missing__(self, key: str) -> float:
        raise NotComputed(key)


# A finding returns an empty string if it has nothing to say.
Finding = Callable[[Statistics], str]


def sentences(findings: Iterable[Finding], statistics: Statistics) -> list[str]:
    """What the statistics allow to be said, after a warning if any chains have not converged."""
    said = []
    for finding in (_convergence, *findings):
        try:
            said.append(finding(statistics))
        except NotComputed:
            continue
    return list(filter(None, said))


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def checks_finding(subject: str, prefix: str = "") -> Finding:
    """Says which checks a case fails. `prefix` starts its keys, with the dot, as "extended."."""

    def finding(s: Statistics) -> str:
        found = verdicts(s, prefix)
        passed = [name for name, (passes, _) in found.items() if passes]
        failed = [f"{name} ({words})" for name, (passes, words) in found.items() if not passes]
        if not failed:
            return f"{subject} passes all {len(found)} checks: {listed(passed)}."
        rest = f" It passes on {listed(passed)}." if passed else ""
        return f"{subject} fails {len(failed)} of {len(found)} checks: {listed(failed)}.{rest}"

    return finding


def _convergence(s: Statistics) -> str:
    cases = [key.removesuffix("max_rhat") for key in s if key.endswith(".max_rhat")]
    checks = [(s[f"{case}max_rhat"], s[f"{case}min_ess"]) for case in cases]
    if not (failed := [each for each in checks if not converged(*each)]):
        return ""
    rhats, sizes = zip(*failed, strict=True)
    which = f"{len(failed)} of its {len(cases)} estimates" if len(cases) > 1 else "its estimate"
    return f"Do not cite {which}. {convergence_caution(max(rhats), min(sizes))}"
