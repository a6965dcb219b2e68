"""From what a user asks for to what is estimated: the episodes, and the sample around each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.inputs.dates import span_in
from cyclework.measure.spans import When
from cyclework.own_data.adjustments import DURABLES_SETTINGS
from cyclework.own_data.dating import (
    LEAST_FALL,
    Downturn,
    Ends,
    downturns,
    main_downturn,
    window,
)
from cyclework.own_data.diagnostics import about_file, about_trend
from cyclework.own_data.estimation import Choices, variant_for
from cyclework.own_data.sample import Span, as_printed, output_per_person, periods_in, span_within
from cyclework.own_data.user_data import UserData
from cyclework.settings import changed_from_shipped
from cyclework.userfiles.dates import read_period

ALL = "all"  # in place of a country or an episode


@dataclass(frozen=True)
class Plan:
    """One country and episode. `table` has those rows of `data` that are estimated on."""

    data: UserData
    table: pd.DataFrame
    episode: Ends
    choices: Choices
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Request:
    """What holds for every country and episode. Its dates are read against each one's data."""

    choices: Choices
    sample: Span | None
    anchor: When | None
    leave_out: tuple[When, ...] | None
    series_are_right: bool

    def plans(self, data: UserData, episode: Span | None) -> list[Plan]:
        """One, or for `ALL` one for each recession. None is the main recession."""
        if episode is not None and not is_all(episode):
            return [self._plan(data, _within(episode, data), ())]
        found = downturns(output_per_person(data.table))
        if not found:
            doubts = (*about_file(data), *about_trend(output_per_person(data.table)))
            end = data.table.index[-1].year - 1
            raise DataError(
                f"Output per person never falls by {LEAST_FALL:.0%} from a peak to a trough, so "
                "there is no recession to date. Give the span to account for in the option "
                f"`episode`, as in {end - 3}:{end}. {' '.join(doubts)}".strip()
            )
        chosen = found if episode else [main_downturn(found, data.table.index[-1])]
        return [self._plan(data, each.episode, (_on_dating(each, found),)) for each in chosen]

    def _plan(self, data: UserData, episode: Ends, notes: tuple[str, ...]) -> Plan:
        table = window(data.table, episode) if self.sample is None else data.table
        if len(table) < len(data.table):
            notes += (
                f"The data run from {data.table.index[0]} to {data.table.index[-1]}. The sample "
                "keeps to the years around the episode (option `sample`).",
            )
        choices, given = self.choices, self.leave_out
        pandemic = choices.settings.own_data.left_out
        choices = replace(
            choices,
            config_changes=_changes_that_count(data) | dict(choices.config_changes),
            anchor=None if self.anchor is None else _anchor(self.anchor, data),
            left_out=tuple(_pandemic(pandemic, data) if given is None else periods_in(given, data)),
        )
        return Plan(data, table, episode, choices, notes)


def is_all(value: object) -> bool:
    return isinstance(value, str) and value.casefold() == ALL


def _within(episode: Span, data: UserData) -> Ends:
    try:
        return span_within(as_printed(episode, data.fiscal), data.table.index, "episode")
    except ConfigError as error:  # a warning may say why the data end where they do
        raise ConfigError(" ".join([str(error), *data.warnings])) from None


def _on_dating(chosen: Downturn, found: list[Downturn]) -> str:
    longer = f", lengthened to {chosen.last}" * (chosen.last != chosen.trough)
    others = ", ".join(str(each) for each in found if each != chosen)
    return (
        f"The episode is the fall of actual output per person in {chosen}{longer}. "
        + (f"The other recessions are {others}" if others else "There is no other recession")
        + " (option `episode`)."
    )


def _changes_that_count(data: UserData) -> dict[str, str]:
    """The rest of the section is about the study's own samples."""
    variant = f"variants.{variant_for(data.table.index)}."
    read = ["calibration.", variant, "own_data.", "moments.smoothing", "bootstrap.coverage"]
    keys = [f"accounting.{key}" for key in read]
    keys += [f"{DURABLES_SETTINGS}.durables_"] * ("durables" in data.parts)
    return {k: x for k, x in changed_from_shipped("accounting").items() if k.startswith((*keys,))}


def _pandemic(periods: Iterable[str], data: UserData) -> Iterable[str]:
    """The config's are calendar periods, so on fiscal ones they stand for all that they touch."""
    if data.fiscal is None:
        return periods
    alike = (x for x in map(pd.Period, periods) if x.freq == data.table.index.freq)
    return dict.fromkeys(str(end) for x in alike for end in span_in(x, data.fiscal))


def _anchor(when: When, data: UserData) -> str:
    """A year stands for its first quarter, and in annual data a quarter for its year."""
    period = read_period(str(as_printed((when, when), data.fiscal)[0]))
    if period is None:
        raise ConfigError(f"The option `anchor` is {when!r}. Give a date, such as 2008Q1 or 2008.")
    return str(period.asfreq(data.table.index.freq, "start"))
