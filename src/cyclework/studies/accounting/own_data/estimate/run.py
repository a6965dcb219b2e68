"""From a user's table and choices to one decomposition."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from cyclework.settings import S, checked
from cyclework.studies.accounting.estimate.methods import (
    METHODS,
    Trend,
    cost_with_elasticity,
    fitted_trend,
    given_growth,
    growth_between_ends,
)
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import Decomposition
from cyclework.studies.accounting.own_data.data import Span, model_sample
from cyclework.studies.accounting.own_data.estimate.episode import (
    AtMeans,
    Linearized,
    Point,
    chosen_episode,
    decompose,
    government_form,
    require_movement,
)
from cyclework.studies.accounting.settings import (
    MAIN_VARIANT,
    AnnualCalibration,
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
    anchor: pd.Period | None
    adjustment_cost: float | None
    elasticity: float | None = None  # sets the cost, if that is not given
    government_wedge: Literal["log", "level"] | None
    linearize_at: Point | None
    mean_hours: float | None
    hours_per_person: bool
    left_out: tuple[str, ...]
    starts: int
    seed: int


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
    settings, method = choices.settings, METHODS[choices.method]
    own = settings.own_data
    hours = choices.mean_hours or method.mean_hours or own.mean_hours
    sample = model_sample(table, hours, choices.hours_per_person)
    calibration = checked(
        AnnualCalibration,
        {**settings.calibration.model_dump(), **method.calibration, **choices.calibration},
    )
    form = choices.government_wedge or government_form(sample, own.log_government, method.strict)
    variant = changed(
        settings.variants[MAIN_VARIANT if sample.index.freqstr.startswith("Q") else "annual"],
        adjustment_cost=choices.adjustment_cost,
        government_wedge=form,
    )
    growth, trend = _trends(sample, choices)
    economy = Prototype.of(sample, calibration, variant, growth)
    elasticity = (method.elasticity or None) if choices.elasticity is None else choices.elasticity
    if choices.adjustment_cost is None and elasticity is not None:
        variant = changed(variant, adjustment_cost=cost_with_elasticity(economy, elasticity))

    detrended = economy.detrended(sample)
    require_movement(detrended)
    if not isinstance(episode, Episode):
        episode = chosen_episode(detrended["output"], episode, own.longest_fall)
    fit = estimate(
        sample, calibration, variant, growth, choices.starts, choices.seed, choices.left_out
    )
    accounts = AtMeans(sample, fit.economy, fit.process)
    linearized = decompose(sample, fit, accounts, episode, choices.linearize_at, method.strict)
    trend = trend or Trend(economy.technology_growth)
    return Run(choices, sample, trend, episode, fit, accounts, linearized)


def changed(section: S, **changes: Any) -> S:
    """The section with those of the changes that are not None."""
    given = {key: value for key, value in changes.items() if value is not None}
    return checked(type(section), section.model_dump() | given)


def _trends(sample: pd.DataFrame, choices: Choices) -> tuple[TrendGrowth, Trend | None]:
    """The rates that are given or that the method measures. The rest are left to least squares."""
    method, trend = METHODS[choices.method], None
    population, technology = choices.growth.population, choices.growth.technology
    if population is None and method.population_from_ends:
        population = growth_between_ends(sample["population"])
    anchor = choices.anchor
    if anchor is None and method.anchor:
        anchor = pd.Period(method.anchor).asfreq(sample.index.freq)
    if technology is None and anchor is not None:
        trend = fitted_trend(sample["output"], anchor, choices.left_out)
        technology = trend.growth
    return given_growth(population, technology), trend
