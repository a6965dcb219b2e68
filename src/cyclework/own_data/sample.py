"""A user's series over the span that was asked for, checked and put in the model's units."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, TypeAlias

import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.inputs.dates import span_in
from cyclework.measure.spans import When, require_positive
from cyclework.own_data.consistency import mismatch
from cyclework.own_data.dating import WINDOW_YEARS
from cyclework.own_data.selection import Files, Sources
from cyclework.own_data.user_data import UserData, build
from cyclework.settings import checked
from cyclework.studies.accounting.data import per_person
from cyclework.studies.accounting.estimate.parameters import periods_a_year
from cyclework.studies.accounting.settings import FEWEST_PERIODS
from cyclework.userfiles.dates import first_break, read_period
from cyclework.userfiles.options import FileOptions

# "2007Q4:2011Q3" or a pair. An end that is left out is the sample's own.
Span: TypeAlias = str | tuple[When | None, When | None]

MOST_PERIODS = 2000

_LEAST_INVESTMENT, _LEAST_CONSUMPTION = 0.02, 0.1  # mean shares of output; less is a slip of units
_LEAST_GOVERNMENT = 0.005  # likewise, for the largest share of either sign
_DAY = r"\d{4}-\d\d-\d\d"
_ROUNDING = 0.005  # of the national identity, as a share of output


def as_printed(span: Span, fiscal: pd.offsets.BaseOffset | None) -> Span:
    """On fiscal periods, a day or a `Period` stands for the rows that it falls in."""
    if fiscal is None:
        return span
    days = isinstance(span, str) and re.fullmatch(rf"({_DAY})?:({_DAY})?", span)
    ends = days.groups() if days else span
    if isinstance(ends, str) or len(ends) != 2:
        return span
    first, last = (
        str(span_in(end, fiscal)[at])
        if isinstance(end, pd.Period | date) or re.fullmatch(_DAY, str(end))
        else end
        for at, end in enumerate(ends)
    )
    return first, last


def span_within(
    span: Span, periods: pd.PeriodIndex, option: str, single: bool = False
) -> tuple[pd.Period, pd.Period]:
    """The first and last period of a span. A year stands for all its quarters.

    `single` allows a span of one period.
    """
    start, end = span_ends(span, option)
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


def periods_in(names: Iterable[When], data: UserData) -> list[str]:
    """The periods that dates or spans name, for the option `leave_out`."""
    chosen: set[pd.Period] = set()
    for name in names:
        span = as_printed((name, name) if read_period(str(name)) else str(name), data.fiscal)
        first, last = span_within(span, data.table.index, "span to leave out", single=True)
        chosen.update(pd.period_range(first, last))
    return [str(period) for period in sorted(chosen)]


def is_one_span(value: Any) -> bool:
    """A pair of dates is one span, and a pair of spans is two."""
    if not isinstance(value, Sequence) or isinstance(value, str):
        return isinstance(value, str | None)
    return len(value) == 2 and not any(
        isinstance(end, tuple | list) or (":" in str(end) and read_period(str(end)) is None)
        for end in value
        if not isinstance(end, date)
    )


def span_ends(span: Span, option: str) -> list[pd.Period | None]:
    if isinstance(span, str):  # a date may hold a colon too, as in 2008:1
        pairs: list[tuple] = [
            (span[: colon.start()], span[colon.end() :]) for colon in re.finditer(":", span)
        ]
    else:
        pairs = [tuple(span)] if isinstance(span, Sequence) and len(span) == 2 else []
    for pair in pairs:
        texts = ["" if end is None else str(end).strip() for end in pair]
        ends = [read_period(text) for text in texts]
        if all(end is not None or not text for end, text in zip(ends, texts, strict=True)):
            return ends
    raise ConfigError(
        f"The {option} {span!r} is not two dates. Write it as 2007Q4:2011Q3, or as 2007:2011."
    )


def read_data(
    data: Sources,
    options: Mapping[str, Any],
    country: str | None,
    span: Span | None,
    hours_per_person: bool,
    series_are_right: bool = False,
) -> UserData:
    files = Files.of(data, checked(FileOptions, options))
    return usable(build(files, country, hours_per_person), span, series_are_right)


def usable(data: UserData, span: Span | None, series_are_right: bool) -> UserData:
    """Output, investment, hours, government and perhaps population, over unbroken periods."""
    table, notes, warnings = data.table.copy(), list(data.notes), list(data.warnings)
    if span is not None:
        first, last = span_within(as_printed(span, data.fiscal), table.index, "sample")
        table = table.loc[first:last]
    given = table.pop("government") if {"government", "consumption"} <= set(table) else None
    table = _complete(table if span else _clear_of_gaps(table, warnings), notes)
    for name in table.columns.drop("government", errors="ignore"):
        require_positive(
            table[name], "Give levels, not logs or growth rates, or avoid it with `sample`."
        )
    if "consumption" in table:
        table["government"] = table["output"] - table["investment"] - table.pop("consumption")
        gap = 0 if given is None else ((given - table["government"]) / table["output"]).abs().max()
        if gap > _ROUNDING:
            notes.append(
                "The columns do not add up to output, so `government` was replaced by output less "
                "consumption and investment, which includes net exports."
            )
    elif 0 < (share := (table["government"].abs() / table["output"]).max()) < _LEAST_GOVERNMENT:
        raise DataError(
            f"Government is at most {100 * share:.2g}% of output. Give it in the units of "
            "output, or give `consumption` in its place."
        )
    _require_one_unit(table)
    doubt = mismatch(data, series_are_right)
    return replace(data, table=table, notes=(*notes,), warnings=(*warnings,), mismatch=doubt)


def output_per_person(table: pd.DataFrame) -> pd.Series:
    return table["output"] / table.get("population", 1)


def model_sample(table: pd.DataFrame, mean_hours: float, hours_per_person: bool) -> pd.DataFrame:
    """Series per person, free of the user's units: output starts at one."""
    totals = table if "population" in table else table.assign(population=1.0)
    sample = per_person(totals, "the user's own data", [])
    hours = totals["hours"] if hours_per_person else sample["hours"]
    sample["hours"] = mean_hours * hours / hours.mean()
    if sample["hours"].max() >= 1:
        raise DataError(
            f"Hours in {sample['hours'].idxmax()} are {hours.max() / hours.mean():.1f} times their "
            "mean, more than all of a person's time. Look for a change of units in `hours` or "
            "`population`, or lower `mean_hours`."
        )
    return sample


def _clear_of_gaps(table: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """Where there are gaps, the latest stretch that could hold a whole sample, if there is one."""
    filled = table.dropna()
    stretches = [rows for _, rows in filled.groupby(filled.index.asi8 - range(len(filled)))]
    long = [rows for rows in stretches if len(rows) >= WINDOW_YEARS * periods_a_year(table)]
    if len(stretches) == 1 or not long:
        return table
    gaps = ", ".join(str(rows.index[-1] + 1) for rows in stretches[:-1])
    warnings.append(
        f"A series has a gap in {gaps}, so only the data from {long[-1].index[0]} to "
        f"{long[-1].index[-1]} are used. Fill it, or choose other rows with the option `sample`."
    )
    return long[-1]


def _complete(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Series may start and end at different dates. Between those, nothing may be missing."""
    if len(empty := table.columns[table.isna().all()]):
        raise DataError(f"The series `{empty[0]}` has no values. Fill it, or choose another.")
    filled = table.dropna().index
    if len(filled) == 0:
        raise DataError("No period has a value in every series. Give series that overlap.")
    within = table.loc[filled[0] : filled[-1]].copy()
    remedy = "Fill the gap, or keep to one side of it with the option `sample`."
    if absent := first_break(within.index):
        raise DataError(f"The dates have a gap: there is no row for {absent}. {remedy}")
    for name in within:
        if len(blank := within.index[within[name].isna()]):
            raise DataError(f"The series `{name}` has no value in {blank[0]}. {remedy}")
    if not FEWEST_PERIODS <= len(within) <= MOST_PERIODS:
        few = len(within) < FEWEST_PERIODS
        raise DataError(
            f"The table has {len(within)} complete rows ({filled[0]} to {filled[-1]}), too "
            + (
                f"few to estimate the wedges' process. Give it at least {FEWEST_PERIODS}."
                if few
                else f"many: the limit is {MOST_PERIODS}. Choose some with the option `sample`."
            )
        )
    if dropped := len(table) - len(within):
        notes.append(f"Rows dropped at the ends, where a series has no value: {dropped}.")
    return within


def _require_one_unit(table: pd.DataFrame) -> None:
    investment, government = (
        table[name] / table["output"] for name in ("investment", "government")
    )
    consumption = 1 - investment - government
    if (
        investment.mean() < _LEAST_INVESTMENT
        or consumption.mean() < _LEAST_CONSUMPTION
        or consumption.min() <= 0
        or government.min() <= -0.9
    ):
        at = (consumption - 0.6).abs().idxmax()
        raise DataError(
            f"In {at}, investment is {100 * investment[at]:.3g}% of output, consumption "
            f"{100 * consumption[at]:.3g}% and government {100 * government[at]:.3g}%. Give output "
            "and its parts in one unit, all real or all nominal, and not as indexes or percentages."
        )
