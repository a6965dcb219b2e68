"""Which wedge accounts for an episode, and how firmly. Nothing else decides that.

The thresholds were chosen after seeing results: see docs/accounting.md.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from cyclework.exhibits.findings import listed
from cyclework.studies.accounting.settings import WEDGES

ByWedge = Mapping[str, float]

NO_LEADER = "no firm leader"
RULE = (
    "A wedge is named if its φ for output is at least twice the next. Otherwise the verdict is "
    "shared by the first two if their φ sum to 0.75 or more. What is named must also have the "
    "highest φ under each change tried, and the largest part of the fall or one within a tenth of "
    f"it. In any other case there is {NO_LEADER}."
)

_CLEAR_RATIO = 2
_SHARED_SUM = 0.75
_NEAR = 0.1  # of the largest part


@dataclass(frozen=True)
class Verdict:
    """`wedges` has one name, two that share, or none. `reason` is a clause with no full stop."""

    wedges: tuple[str, ...]
    reason: str

    @property
    def kind(self) -> Literal["wedge", "shared", "none"]:
        return "none" if not self.wedges else "shared" if self.wedges[1:] else "wedge"

    @property
    def label(self) -> str:
        shared = "shared by " if self.kind == "shared" else ""
        return shared + listed(self.wedges) or NO_LEADER


def leader(phi: ByWedge) -> str:
    """The wedge with the highest φ. That alone is no verdict."""
    return max(WEDGES, key=lambda wedge: phi[wedge])


def verdict(phi: ByWedge, parts: ByWedge, changes: Mapping[str, ByWedge | None]) -> Verdict:
    """The verdict of `RULE`.

    `phi` is output's. `parts` split output's change among the wedges and any other causes, and may
    hold its `total`; they are empty for a φ in print. `changes` has output's φ under each change,
    by a name that can follow "with", or None if it gave no answer.
    """
    first, second = sorted(WEDGES, key=lambda wedge: -phi[wedge])[:2]
    fit = f"φ is {phi[first]:.2f} for {first} and {phi[second]:.2f} for {second}"
    if phi[first] >= _CLEAR_RATIO * phi[second]:
        named: tuple[str, ...] = (first,)
    elif phi[first] + phi[second] >= _SHARED_SUM:
        named = (first, second)
    else:
        return Verdict((), f"no wedge stands out, since {fit}")
    leaders = {name: leader(other) for name, other in changes.items() if other is not None}
    if doubts := [*_other_leaders(named, leaders), *_larger_part(named, parts)]:
        return Verdict((), f"{fit}, but {'; '.join(doubts)}")
    return Verdict(named, f"{fit}, and {_support(named, len(leaders), len(changes))}")


def tally(verdicts: Iterable[Verdict]) -> dict[str, float]:
    """How many name each wedge alone, are `shared`, and name `none`."""
    counts = Counter(each.label if each.kind == "wedge" else each.kind for each in verdicts)
    return {name: counts[name] for name in (*WEDGES, "shared", "none")}


def _other_leaders(named: tuple[str, ...], leaders: Mapping[str, str]) -> list[str]:
    return [
        f"{wedge} leads with {listed([name for name in leaders if leaders[name] == wedge])}"
        for wedge in WEDGES
        if wedge in leaders.values() and wedge not in named
    ]


def _larger_part(named: tuple[str, ...], parts: ByWedge) -> list[str]:
    split = {cause: part for cause, part in parts.items() if cause != "total"}
    direction = 1 if sum(split.values()) > 0 else -1
    sizes = {cause: direction * part for cause, part in split.items()}
    if not sizes or max(sizes[wedge] for wedge in named) >= (1 - _NEAR) * max(sizes.values()):
        return []
    largest = max(sizes, key=lambda cause: sizes[cause])
    who = "conditions at the start have" if largest == "initial" else f"{largest} has"
    return [f"{who} the largest part of the {'rise' if direction > 0 else 'fall'}"]


def _support(named: tuple[str, ...], answered: int, tried: int) -> str:
    if not answered:
        return "no change of data or method " + ("gave an answer" if tried else "was tried")
    who = "one of the two" if named[1:] else named[0]
    which = {1: "the one change", 2: "both changes"}.get(answered, f"all {answered} changes")
    rest = "tried" if answered == tried else f"that gave an answer, of {tried} tried"
    return f"{who} leads under {which} {rest}"
