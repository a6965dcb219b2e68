"""Spans of time as a user writes them."""

import re
from collections.abc import Iterable
from typing import TypeAlias

import pandas as pd

from cyclework.errors import ConfigError
from cyclework.measure.spans import When
from cyclework.userfiles.dates import read_period

# "2007Q4:2011Q3" or a pair. An end that is left out is the sample's own.
Span: TypeAlias = str | tuple[When | None, When | None]


def span_within(
    span: Span, periods: pd.PeriodIndex, option: str, single: bool = False
) -> tuple[pd.Period, pd.Period]:
    """The first and last period of a span. A year stands for all its quarters.

    `single` allows a span of one period.
    """
    start, end = _ends(span, option)
    first = periods[0] if start is None else start.asfreq(periods.freq, "start")
    last = periods[-1] if end is None else end.asfreq(periods.freq, "end")
    if not (periods[0] <= first <= periods[-1] and periods[0] <= last <= periods[-1]):
        raise ConfigError(
            f"The {option} {first}:{last} is not within the data, which run from {periods[0]} to "
            f"{periods[-1]}. Choose dates between those."
        )
    if first > last or (first == last and not single):
        raise ConfigError(f"The {option} {first}:{last} must end after it starts.")
    return first, last


def periods_in(names: Iterable[When], periods: pd.PeriodIndex) -> list[str]:
    """The periods that dates or spans name, for the option `leave_out`."""
    chosen: set[pd.Period] = set()
    for name in map(str, names):
        span = (name, name) if read_period(name) is not None else name
        first, last = span_within(span, periods, "span to leave out", single=True)
        chosen.update(pd.period_range(first, last))
    return [str(period) for period in sorted(chosen)]


def _ends(span: Span, option: str) -> list[pd.Period | None]:
    if isinstance(span, str):  # a date may hold a colon too, as in 2008:1
        pairs: list[tuple] = [
            (span[: colon.start()], span[colon.end() :]) for colon in re.finditer(":", span)
        ]
    else:
        pairs = [span] if len(span) == 2 else []
    for pair in pairs:
        texts = ["" if end is None else str(end).strip() for end in pair]
        ends = [read_period(text) for text in texts]
        if all(end is not None or not text for end, text in zip(ends, texts, strict=True)):
            return ends
    raise ConfigError(
        f"The {option} {span!r} is not two dates. Write it as 2007Q4:2011Q3, or as 2007:2011."
    )
