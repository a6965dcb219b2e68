"""How a study divides a paper's printed figures, so that each part can be said to replicate."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cyclework.exhibits.findings import Statistics

# Both take our statistics and then the printed ones. If either lacks a key, nothing is said.
Remark = Callable[[Statistics, Statistics], str]
Conclusion = Callable[[str, Statistics, Statistics], dict[str, bool]]
"""For a figure's key: each claim that the paper draws from it, and whether ours bears that out."""


@dataclass(frozen=True)
class Part:
    """The rows of the scorecard whose exhibit matches `exhibits`, and whose key holds `keys`."""

    words: str
    exhibits: str  # a regular expression, as is `keys`
    keys: str = ""
    conclusion: Conclusion | None = None
    remark: Remark | None = None
    plain: str = ""  # what its figures are, in everyday words, if the summary is to count them

    def holds(self, exhibit: str, key: str) -> bool:
        return bool(re.fullmatch(self.exhibits, whole(exhibit)) and re.search(self.keys, key))


@dataclass(frozen=True)
class Paper:
    name: str
    main: Sequence[Part] = ()
    appendices: Sequence[Part] = ()
    topic: str = ""  # for the summary, if it has not introduced the paper

    @property
    def parts(self) -> tuple[Part, ...]:
        return (*self.main, *self.appendices)


def whole(exhibit: str) -> str:
    """The table of which this may name a column."""
    return re.sub(r" column \d+$", "", exhibit)
