"""Business cycle accounting on the data of any country."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from pydantic import NonNegativeInt

from cyclework.errors import ConfigError
from cyclework.measure.spans import When
from cyclework.settings import S, Section, checked, configured_values, load_section
from cyclework.sources.parsing.options import FileOptions
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.own_data.data import Span, model_sample, periods_in, read_series
from cyclework.studies.accounting.own_data.estimate import (
    AtMeans,
    Point,
    chosen_episode,
    decompose,
    government_form,
    require_movement,
)
from cyclework.studies.accounting.own_data.exhibits.cautions import about_data, about_fit
from cyclework.studies.accounting.own_data.exhibits.result import Account
from cyclework.studies.accounting.own_data.settings import OwnDataSettings
from cyclework.studies.accounting.settings import (
    MAIN_VARIANT,
    AnnualCalibration,
    Settings,
    TrendGrowth,
)


class _Seed(Section):
    seed: NonNegativeInt


def account(
    data: pd.DataFrame | Path | str,
    *,
    episode: Span | None = None,
    sample: Span | None = None,
    growth: float | None = None,
    population_growth: float | None = None,
    calibration: Mapping[str, float] | None = None,
    adjustment_cost: float | None = None,
    government_wedge: Literal["log", "level"] | None = None,
    linearize_at: Point | None = None,
    mean_hours: float | None = None,
    hours_per_person: bool = False,
    leave_out: Iterable[When] | None = None,
    starts: int | None = None,
    seed: int | None = None,
    **file_options: Any,
) -> Account:
    """Measure the four wedges, and find which of them accounts for an episode.

    `data` is a frame or a file, quarterly or annual, with `date` (or the index), real `output`
    and `investment`, `hours`, and `consumption` or `government` (plus net exports). With
    `population` the series are totals; without it, per person. The goods share one unit, which
    may be any.

    episode, sample   "2007Q4:2011Q3" or a pair; by default output's deepest fall, and all rows
    growth            of output per person, a year (0.016); by default the sample's trend
    population_growth likewise; zero by default if there is no `population`
    calibration       changes to beta, delta, psi, sigma and theta, at annual rates
    adjustment_cost   a, for annual rates; Bernanke, Gertler and Gilchrist's is 3.22
    government_wedge  in logs or in levels; by default logs if its share is large and steady
    linearize_at      the wedges' "means", as in the paper, or the start of the "episode"; by
                      default the means, unless the economy has drifted far from them
    mean_hours        the mean share of time at work, to which hours are scaled
    hours_per_person  true if `hours` is not to be divided by `population`
    leave_out         periods whose forecast errors are not counted; by default the pandemic's
    starts, seed      of the likelihood search
    file_options      columns, sheet, decimal, date_order, encoding: see `FileOptions`
    """
    settings = load_section("accounting", Settings)
    own = _changed(settings.own_data, mean_hours=mean_hours, starts=starts)
    fixed = checked(AnnualCalibration, settings.calibration.model_dump() | dict(calibration or {}))
    seed = checked(_Seed, {"seed": configured_values()["seed"] if seed is None else seed}).seed
    trends = _growth(growth, population_growth)

    table, on_reading = read_series(data, checked(FileOptions, file_options), sample)
    observed = model_sample(table, own.mean_hours, hours_per_person)
    periods = observed.index
    variant = _changed(
        settings.variants[MAIN_VARIANT if periods.freqstr.startswith("Q") else "annual"],
        adjustment_cost=adjustment_cost,
        government_wedge=government_wedge or government_form(observed, own.log_government),
    )
    economy = Prototype.of(observed, fixed, variant, trends)
    detrended = economy.detrended(observed)
    require_movement(detrended)
    span = chosen_episode(detrended["output"], episode, own.longest_fall)
    if isinstance(leave_out, str):
        leave_out = [leave_out]
    left_out = own.left_out if leave_out is None else periods_in(leave_out, periods)

    fit = estimate(observed, fixed, variant, trends, own.starts, seed, left_out)
    accounts = AtMeans(observed, fit.economy, fit.process)
    linearized = decompose(observed, fit, accounts, span, linearize_at)
    notes = [*_assumptions(table, fit, trends, own, episode), *on_reading]
    if linearized.at == "episode":
        why = "" if linearize_at else ", since the economy had drifted far from its steady state"
        notes.append(
            f"The episode is linearised at the data of {span.first} and not, as in the paper, at "
            f"the wedges' means{why} (option `linearize_at`)."
        )
    warnings = (
        *about_data(table, observed, economy, fit.left_out),
        *about_fit(fit, accounts, linearized),
    )
    return Account(fit, tuple(notes), warnings, accounts, linearized.decomposition, linearized.at)


def _changed(section: S, **changes: Any) -> S:
    given = {key: value for key, value in changes.items() if value is not None}
    return checked(type(section), section.model_dump() | given)


def _growth(technology: float | None, population: float | None) -> TrendGrowth:
    for option, rate in (("growth", technology), ("population_growth", population)):
        if rate is not None and not abs(rate) < 0.2:
            raise ConfigError(
                f"The option `{option}` is {rate}. Give a fraction a year: 0.016 for 1.6%."
            )
    return TrendGrowth(population=population, technology=technology)


def _assumptions(
    table: pd.DataFrame, fit: WedgeFit, given: TrendGrowth, own: OwnDataSettings, span: Span | None
) -> Iterator[str]:
    economy, periods = fit.economy, table.index

    def rate(value: float, asked: float | None) -> str:
        return f"{value:z.2%} ({'estimated' if asked is None else 'given'})"

    if span is None:
        yield (
            f"The episode is output's deepest fall within {own.longest_fall} years. Choose another "
            "with the option `episode`."
        )
    unit = "quarters" if economy.periods_a_year == 4 else "years"
    yield f"Estimated on {len(periods)} {unit}, {periods[0]} to {periods[-1]}."
    people = rate(economy.population_growth, given.population)
    if "population" not in table:
        yield "There is no column `population`, so the series are taken to be per person."
        people = "0% (assumed)" if given.population is None else people
    output = rate(economy.technology_growth, given.technology)
    yield (
        f"Trend growth a year: output per person {output}, population {people}. "
        f"Hours are scaled to a mean of {own.mean_hours:.1%} of time."
    )
    if economy.variant.government_wedge == "level":
        share = table["government"] / table["output"]
        yield (
            f"Government plus net exports runs from {share.min():z.0%} to {share.max():z.0%} of "
            "output, and that wedge is taken in levels, not logs."
        )
    if fit.left_out:
        yield (
            f"The forecast errors of {', '.join(fit.left_out)} do not enter the estimates (option "
            "`leave_out`). The wedges of those periods are measured as any others."
        )
