"""Time series as they stand in a file, not yet read, and which of them a user means."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, lru_cache
from typing import Any

from cyclework.userfiles.grids import Grid
from cyclework.userfiles.numbers import is_number, unflagged
from cyclework.userfiles.prices import stated_prices
from cyclework.userfiles.tables import header_key, label

# Headers, as `key` spells them.
_COUNTRY = re.compile(
    r"(country|countries|economy|geo|geography|iso[23]?c?|location|ref_area|reference_area|nation|entity)"
    r"_?(code|name|id|iso3?|label|\(labels\)|\(codes\))?|geopolitical_entity.*|geo/time"
    r"|pays|land|pa[ií]s|paese"
)
_UNIT = re.compile(r"(pre)?units?(_.*)?|scale|powercode.*|reference_period.*|base_per.*")
_SETTING = re.compile(r".*freq.*|structure.*|data(flow|set)|action")
_REMARK = re.compile(
    r".*(flag|status|note|comment|update|release|decimals|estimates_start).*"
    r"|.+_q|symbol|terminated"
)
_CODE_AND_LABEL = re.compile(
    r"([A-Z][A-Z0-9_.]*): ?(.+)|\[([A-Za-z0-9_.]+)\] (.+)|(.+) \[([A-Z][A-Z0-9_.-]*)\]"
    r"|([A-Z0-9]+)__(.+?)__(.+)"
)
_LONGEST_VALUE = 60  # characters

Words = tuple[str, ...]
Tag = tuple[Any, Any]  # a header, and a series' cell under or beside it

AND = "@"  # joins the codes of one series, as in B1GQ@CLV10_MEUR

_MOST_SERIES, _MOST_TAGS = 25, 4  # in a message
_LONGEST = 100  # characters of a label in a message


@dataclass(frozen=True, eq=False)
class RawSeries:
    """`names` are its own codes and labels. `context` is what it shares, such as a heading.

    `titles` speak of its table. `date_line` is the line of dates that run across.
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
    titles: Words = ()
    date_line: int | None = None
    file: str = ""

    @cached_property
    def has_values(self) -> bool:
        return any(map(is_value, reversed(self.cells)))

    @property
    def tags(self) -> Words:
        return (*self.names, *self.units, *self.context, *self.titles)

    @property
    def start(self) -> str:
        """Such as "row 7", which tells it from a series with the same tags further down."""
        return self.grid.place(self.lines[0])

    @cached_property
    def name_keys(self) -> frozenset[str]:
        return frozenset(map(key, self.names))

    @cached_property
    def all_keys(self) -> frozenset[str]:
        return frozenset(map(key, (*self.tags, self.start)))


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
    own: Iterable[Tag], shared: Iterable[Tag], country_header: str | None, over: Iterable[Tag] = ()
) -> tuple[Words, Words, Words, Words]:
    """A series' names, units, context and country, from its own tags and those that it shares.

    Headings that stand `over` its row never name it.
    """
    names, units, context, country = (dict[str, None]() for _ in range(4))
    for tags in (own, shared, over):
        # A row that is a country has its name above it.
        usual = context if names or tags is over else names
        for header, cell in tags:
            if cell == "" or is_remark(header) or str(cell).startswith("<?xml"):
                continue
            kind = units if _UNIT.fullmatch(key(header)) else usual
            kind = units if kind is context and len(stated_prices(str(cell))) == 1 else kind
            kind = context if _SETTING.fullmatch(key(header)) else kind
            kind = country if is_country(header, country_header) else kind
            kind.update(dict.fromkeys(_spellings(cell)))
    return tuple(names), tuple(units), tuple(context), tuple(country)


@lru_cache(maxsize=65536, typed=True)
def _spellings(cell: Any) -> Words:
    """ "GDP: Gross domestic product" is a code and a label."""
    found = _CODE_AND_LABEL.fullmatch(text := label(cell))
    return tuple(filter(None, found.groups())) if found else (text,)


def matching(series: Sequence[RawSeries], term: str, names_only: bool = False) -> list[RawSeries]:
    """The series that have `term` as a code or label, in any case. Empty ones count last."""
    found = [each for each in series if key(term) in each.name_keys]
    if not found and not names_only:
        for parts in ([term], term.split(AND)):
            keys = {key(each) for part in parts for each in _spellings(part)}
            found = found or [each for each in series if keys <= each.all_keys]
        if not found and " " in term:
            found = [each for each in series if _is_made_of(key(term), each.all_keys)]
    return [each for each in found if each.has_values] or found


def _is_made_of(text: str, keys: frozenset[str]) -> bool:
    """A label may be broken over the rows of a header."""
    rests = (text.removeprefix(f"{each}_") for each in keys if text.startswith(f"{each}_"))
    return text in keys or any(_is_made_of(rest, keys) for rest in rests)


def telling_term(series: Sequence[RawSeries], term: str) -> str | None:
    """`term` with as much more as singles out one of these: the first that can be."""
    for one in series:
        longer, left = term, list(series)
        for tag in (*one.tags, one.start):
            fewer = [each for each in left if key(tag) in each.all_keys]
            if len(fewer) < len(left) and AND not in tag:
                longer, left = f"{longer}{AND}{tag}", fewer
        if len(left) == 1:
            return longer
    return None


def series_list(series: Sequence[RawSeries], *like: str) -> str:
    """A line a series, with what tells it from the rest. Of many, those nearest to `like`."""
    series = [each for each in series if each.has_values]
    common = _in_all([each.tags for each in series])
    common |= _in_all([each.titles for each in series if each.titles])
    repeated = len({each.names for each in series}) < len(series)
    lines = []
    for each in series:
        shown = [tag for tag in each.tags if tag not in common][: None if repeated else _MOST_TAGS]
        spare = (each.names or each.tags) if like else [each.start]
        lines.append(" | ".join(map(_short, shown or spare)))
    lines, more = list(dict.fromkeys(lines)), ""
    if len(lines) > _MOST_SERIES:
        more = (
            f"\n  and {len(lines) - _MOST_SERIES:,} more. A word in place of a code lists its like."
        )
        lines.sort(key=lambda line: min((_distance(each, line) for each in like), default=(0, 0)))
    return "".join(f"\n  {line}" for line in lines[:_MOST_SERIES]) + more


def _in_all(tags: list[Words]) -> set[str]:
    return set(tags[0]).intersection(*tags) if tags else set()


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
