"""A time series as it stands in a file: what it is called, and its cells, not yet read."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from cyclework.userfiles.grids import Grid
from cyclework.userfiles.layout import header_key, label
from cyclework.userfiles.numbers import is_number, unflagged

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


def spelt(term: str) -> list[str]:
    """The keys that a series must have to be the one that `term` names."""
    return [key(each) for each in _spellings(term)]
