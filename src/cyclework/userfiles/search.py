"""Which of a file's series and countries a user means, and what to show when that is unclear."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from cyclework.errors import ConfigError
from cyclework.userfiles.series import RawSeries, key, spelt

AND = "@"  # joins the codes of one series, as in B1GQ@CLV10_MEUR
SAME = "="  # joins the spellings of one country, as in ES=ESP

_MOST_SERIES, _MOST_NAMED = 25, 60  # in a message
_LONGEST = 100  # characters of a label in a message


@dataclass(frozen=True)
class Country:
    """All the ways in which the files spell one country."""

    spellings: tuple[str, ...]

    @property
    def code(self) -> str:
        """The last of the longest: a sheet's name comes first, and may be only its owner's."""
        return max(reversed(self._codes), key=len, default=self.spellings[0])

    @property
    def name(self) -> str:
        return next((each for each in self.spellings if each not in self._codes), self.code)

    def is_called(self, *names: str) -> bool:
        return not set(map(key, self.spellings)).isdisjoint(map(key, names))

    def __str__(self) -> str:
        return self.code if self.name == self.code else f"{self.name} ({self.code})"

    @property
    def _codes(self) -> list[str]:
        return [each for each in self.spellings if re.fullmatch(r"[A-Z][A-Z0-9_]{1,9}", each)]


def countries_of(series: Iterable[RawSeries], also: tuple[str, ...] = ()) -> list[Country]:
    """Files mean the same country where they share a code or a name for it.

    `also` spells a country that the data describe without naming it.
    """
    groups: list[list[str]] = []
    homes: dict[str, list[str]] = {}
    for spellings in filter(None, dict.fromkeys([*(each.country for each in series), also])):
        known = [homes[key(name)] for name in spellings if key(name) in homes]
        if not known:
            groups.append([])
        home = known[0] if known else groups[-1]
        for other in known:
            if other is not home:
                home += other
                other.clear()
        home += spellings
        homes.update(dict.fromkeys(map(key, home), home))
    return [Country(tuple(dict.fromkeys(group))) for group in groups if group]


def named_country(countries: Sequence[Country], name: str) -> Country:
    if not countries:
        raise ConfigError(
            "The data name no countries. Leave out the option `country`, or give the header of "
            "their column in the option `columns`, as in country=REGION."
        )
    spellings: list[str] = []
    for part in name.split(SAME):
        found = [country for country in countries if country.is_called(part)] or [
            each for each in countries if key(each.name.partition(" (")[0]) == key(part)
        ]
        if len(found) != 1:
            near = [each for each in countries if key(part) in key(str(each))]
            hint = f" Did you mean {' or '.join(map(str, near))}?" if 0 < len(near) < 4 else ""
            raise ConfigError(
                f"The data have no country '{part}'.{hint} Set the option `country` to one of "
                f"{country_list(countries)}."
            )
        spellings += found[0].spellings
    return Country(tuple(dict.fromkeys(spellings)))


def country_list(countries: Sequence[Country]) -> str:
    names = [str(each) if len(countries) <= _MOST_NAMED else each.code for each in countries]
    return ("; " if any("," in name for name in names) else ", ").join(names)


def matching(series: Sequence[RawSeries], term: str, names_only: bool = False) -> list[RawSeries]:
    """The series that have `term` as a code or label, in any case. Empty ones count last."""
    found = [each for each in series if key(term) in each.name_keys]
    if not found and not names_only:
        for parts in ([term], term.split(AND)):
            keys = {each for part in parts for each in spelt(part)}
            found = found or [each for each in series if keys <= each.all_keys]
    return [each for each in found if each.has_values] or found


def series_list(series: Sequence[RawSeries], *like: str) -> str:
    """A line a series, with what tells it from the rest. Of many, those nearest to `like`."""
    series = [each for each in series if each.has_values]
    tags = [(*each.names, *each.units, *each.context) for each in series]
    common = set.intersection(*map(set, tags)) if tags else set()
    repeated = len({each.names for each in series}) < len(series)
    lines = []
    for each, own in zip(series, tags, strict=True):
        shown = [tag for tag in (own if repeated else each.names) if tag not in common]
        lines.append(" | ".join(map(_short, shown or each.names or own)))
    lines, more = list(dict.fromkeys(lines)), ""
    if len(lines) > _MOST_SERIES:
        more = (
            f"\n  and {len(lines) - _MOST_SERIES:,} more. A word in place of a code lists its like."
        )
        lines.sort(key=lambda line: min((_distance(each, line) for each in like), default=(0, 0)))
    return "".join(f"\n  {line}" for line in lines[:_MOST_SERIES]) + more


def _distance(like: str, line: str) -> tuple[float, int]:
    """By the share of its words that the line has, or else by spelling; then shortest first."""
    words, text = re.findall(r"[^\W_]+", like.casefold()), line.casefold()
    if shared := sum(word in text for word in words):
        return -1 - shared / len(words), len(line)
    tags = text.split(" | ")
    return -max(SequenceMatcher(None, like.casefold(), tag).ratio() for tag in tags), len(line)


def _short(text: str) -> str:
    text = "".join(each if each.isprintable() else " " for each in text)
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."
