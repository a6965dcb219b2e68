"""Time series as they stand in a file, not yet read, and which of them a user means."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, lru_cache
from typing import Any

from cyclework.errors import ConfigError
from cyclework.userfiles.grids import Grid
from cyclework.userfiles.numbers import is_number, unflagged
from cyclework.userfiles.tables import header_key, label

# Headers, as `key` spells them.
_COUNTRY = re.compile(
    r"(country|countries|economy|geo|iso[23]?c?|location|ref_area|reference_area|nation|entity)"
    r"_?(code|name|id|iso3?|label|\(labels\)|\(codes\))?|geopolitical_entity.*|pays|land|país"
)
_UNIT = re.compile(r"(pre)?units?(_.*)?|scale|powercode.*|reference_period.*|base_per.*")
_SETTING = re.compile(r".*freq.*|structure.*|data(flow|set)|action")
_REMARK = re.compile(r".*(flag|status|note|comment|update|release|decimals|estimates_start).*")
_CODE_AND_LABEL = re.compile(r"([A-Z][A-Z0-9_.]*): ?(.+)|\[([A-Za-z0-9_.]+)\] (.+)")
_LONGEST_VALUE = 60  # characters

Words = tuple[str, ...]
Tag = tuple[Any, Any]  # a header, and a series' cell under or beside it

AND = "@"  # joins the codes of one series, as in B1GQ@CLV10_MEUR
SAME = "="  # joins the spellings of one country, as in ES=ESP

_MOST_SERIES, _MOST_NAMED = 25, 60  # in a message
_LONGEST = 100  # characters of a label in a message


@dataclass(frozen=True, eq=False)
class RawSeries:
    """`names` are its own codes and labels. `context` is what it shares, such as a title.

    `guard` refuses rows whose cells may have slipped, given the last `column` that is read.
    """

    names: Words
    units: Words
    context: Words
    country: Words
    grid: Grid
    lines: Sequence[int]
    dates: Sequence[Any]
    cells: Sequence[Any]
    flags: Sequence[Any]
    guard: Callable[[int], None]
    column: int = 0
    file: str = ""

    @cached_property
    def has_values(self) -> bool:
        return any(map(is_value, reversed(self.cells)))

    @cached_property
    def name_keys(self) -> frozenset[str]:
        return frozenset(map(key, self.names))

    @cached_property
    def all_keys(self) -> frozenset[str]:
        return self.name_keys.union(map(key, (*self.units, *self.context)))


@lru_cache(maxsize=65536, typed=True)
def key(cell: Any) -> str:
    """A code or label without its case, spacing and final stop, which tell no two apart."""
    return header_key(label(cell)).rstrip("_")


def is_value(cell: Any) -> bool:
    if isinstance(cell, str) and not 0 < len(cell) <= _LONGEST_VALUE:
        return False
    return is_number(unflagged(cell)[0])


def is_country(header: Any, named: str | None) -> bool:
    """`named` is the header that the user gave for the countries."""
    return key(header) == key(named) if named else bool(_COUNTRY.fullmatch(key(header)))


def is_remark(header: Any) -> bool:
    """Whether cells so headed comment on values, and do not tell series apart."""
    return bool(_REMARK.fullmatch(key(header)))


def identity(
    own: Iterable[Tag], shared: Iterable[Tag], country_header: str | None
) -> tuple[Words, Words, Words, Words]:
    """A series' names, units, context and country, from its own tags and those that it shares."""
    names, units, context, country = (dict[str, None]() for _ in range(4))
    for tags in (own, shared):
        usual = context if names else names  # a row that is a country has its name above it
        for header, cell in tags:
            if cell == "" or is_remark(header) or str(cell).startswith("<?xml"):
                continue
            kind = units if _UNIT.fullmatch(key(header)) else usual
            kind = context if _SETTING.fullmatch(key(header)) else kind
            kind = country if is_country(header, country_header) else kind
            kind.update(dict.fromkeys(_spellings(cell)))
    return tuple(names), tuple(units), tuple(context), tuple(country)


@lru_cache(maxsize=65536, typed=True)
def _spellings(cell: Any) -> Words:
    """ "GDP: Gross domestic product" is a code and a label."""
    found = _CODE_AND_LABEL.fullmatch(text := label(cell))
    return tuple(filter(None, found.groups())) if found else (text,)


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
            keys = {key(each) for part in parts for each in _spellings(part)}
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
