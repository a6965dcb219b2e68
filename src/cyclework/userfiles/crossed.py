"""Tables with years one way and quarters the other, in which a series comes as four."""

from dataclasses import replace

from cyclework.userfiles.calendar_words import part_of_year
from cyclework.userfiles.dates import date_text, stated_frequency, year_and_month
from cyclework.userfiles.series import RawSeries, Words

QUARTERLY = "quarterly"  # tells such a series from the years' totals beside it


def with_quarters_joined(series: list[RawSeries]) -> list[RawSeries]:
    """Annual series that differ only in being called after the four quarters become one."""
    families: dict[tuple[Words, ...], list[tuple[int, RawSeries]]] = {}
    for each in series:
        quarters = set(map(_quarter, (*each.names, *each.context))) - {0}
        if len(quarters) == 1 and stated_frequency(each.dates[0]) == "Y":
            rest = (
                _others(each.names),
                each.units,
                _others(each.context),
                each.country,
                each.titles,
            )
            families.setdefault(rest, []).append((quarters.pop(), each))
    whole, spent = [], set[RawSeries]()
    for family in families.values():
        if sorted(quarter for quarter, _ in family) == [1, 2, 3, 4]:
            whole.append(_joined(family))
            spent.update(each for _, each in family)
    return [*whole, *(each for each in series if each not in spent)]


def _quarter(tag: str) -> int:
    return int((part_of_year(date_text(tag)) or {}).get("quarter", 0))


def _others(tags: Words) -> Words:
    return tuple(tag for tag in tags if not _quarter(tag))


def _joined(family: list[tuple[int, RawSeries]]) -> RawSeries:
    members = [each for _, each in family]
    first, context = members[0], _others(members[0].context)

    def guard(last: int) -> None:
        for each in members:
            each.guard(last)

    return replace(
        first,
        names=_others(first.names) or context or first.titles[:1],
        context=(*context, QUARTERLY),
        lines=[line for each in members for line in each.lines],
        dates=[
            f"{year}Q{quarter}" if (year := year_and_month(date)[0]) else date
            for quarter, each in family
            for date in each.dates
        ],
        cells=[cell for each in members for cell in each.cells],
        flags=[flag for each in members for flag in each.flags],
        guard=guard,
        column=max(each.column for each in members),
    )
