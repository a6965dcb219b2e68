"""The code's names in a reader's words. Light, for the studies' declarations."""

import re
from collections.abc import Mapping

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
