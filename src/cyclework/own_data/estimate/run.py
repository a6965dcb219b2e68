"""From a user's table and choices to one decomposition."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import pandas as pd

from cyclework.compiled import use_machine_code
from cyclework.own_data.data.spans import Span
from cyclework.own_data.data.table import model_sample
from cyclework.own_data.estimate.episode import (
    AtMeans,
    Linearized,
    Point,
    chosen_episode,
    decompose,
    government_form,
    require_movement,
)
from cyclework.settings import S, checked
from cyclework.studies.accounting.estimate.methods import METHODS, Method, Setup, Trend
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import Decomposition
from cyclework.studies.accounting.settings import (
    MAIN_VARIANT,
    Episode,
    MethodName,
    Settings,
    TrendGrowth,
)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """A method, and what overrides it. None leaves a choice to the method."""

    settings: Settings
    method: MethodName
    calibration: Mapping[str, float]
    growth: TrendGrowth
    anchor: str | None
    adjustment_cost: float | None
    elasticity: float | None = None  # sets the cost, if that is not given
    government_wedge: Literal["log", "level"] | None
    linearize_at: Point | None
    mean_hours: float | None
    hours_per_person: bool
    left_out: tuple[str, ...]
    starts: int
    seed: int

    @property
    def overridden(self) -> Method:
        method = METHODS[self.method]
        elasticity = self.elasticity or method.elasticity
        return replace(
            method,
            calibration={**method.calibration, **self.calibration},
            elasticity=elasticity if self.adjustment_cost is None else 0.0,
            anchor=self.anchor or method.anchor,
            mean_hours=self.mean_hours or method.mean_hours,
        )


@dataclass(frozen=True)
class Run:
    """`sample` is per person. `accounts` are linearised at the means, whatever `linearized` is."""

    choices: Choices
    sample: pd.DataFrame
    trend: Trend
    episode: Episode
    fit: WedgeFit
    accounts: AtMeans
    linearized: Linearized

    @property
    def parts(self) -> Decomposition:
        return self.linearized.decomposition


def run(table: pd.DataFrame, choices: Choices, episode: Episode | Span | None) -> Run:
    use_machine_code()
    settings, method = choices.settings, choices.overridden
    own = settings.own_data
    hours = method.mean_hours or own.mean_hours
    sample = model_sample(table, hours, choices.hours_per_person)
    form = choices.government_wedge or government_form(sample, own.log_government, method.strict)
    variant = changed(
        settings.variants[MAIN_VARIANT if sample.index.freqstr.startswith("Q") else "annual"],
        adjustment_cost=choices.adjustment_cost,
        government_wedge=form,
    )
    # The 2007 method fits its trend to all periods.
    off_trend = choices.left_out if method.anchor else ()
    calibration, variant, growth, trend = Setup.of(
        method, sample, settings.calibration, variant, choices.growth, off_trend
    )
    detrended = Prototype.of(sample, calibration, variant, growth).detrended(sample)
    require_movement(detrended)
    if not isinstance(episode, Episode):
        episode = chosen_episode(detrended["output"], episode, own.longest_fall)
    fit = estimate(
        sample, calibration, variant, growth, choices.starts, choices.seed, choices.left_out
    )
    accounts = AtMeans(sample, fit.economy, fit.process)
    linearized = decompose(sample, fit, accounts, episode, choices.linearize_at, method.strict)
    return Run(choices, sample, trend, episode, fit, accounts, linearized)


def changed(section: S, **changes: Any) -> S:
    """The section with those of the changes that are not None."""
    given = {key: value for key, value in changes.items() if value is not None}
    return checked(type(section), section.model_dump() | given)
