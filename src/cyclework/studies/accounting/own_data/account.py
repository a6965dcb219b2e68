"""Business cycle accounting on the data of any country."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import NonNegativeInt

from cyclework.errors import ConfigError, DataError
from cyclework.measure.spans import When
from cyclework.settings import S, Section, checked, configured_values, load_section
from cyclework.sources.parsing.options import FileOptions
from cyclework.studies.accounting.economy import Economy, Fit
from cyclework.studies.accounting.estimate import estimate
from cyclework.studies.accounting.own_data import cautions
from cyclework.studies.accounting.own_data.drift import AtMeans, Point, decompose
from cyclework.studies.accounting.own_data.periods import (
    Span,
    deepest_fall,
    named_periods,
    span_within,
)
from cyclework.studies.accounting.own_data.result import Account
from cyclework.studies.accounting.own_data.sample import model_sample, read_series
from cyclework.studies.accounting.own_data.settings import LogGovernment, OwnDataSettings
from cyclework.studies.accounting.settings import Calibration, Episode, Growth, Settings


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
    fixed = checked(Calibration, settings.calibration.model_dump() | dict(calibration or {}))
    seed = checked(_Seed, {"seed": configured_values()["seed"] if seed is None else seed}).seed
    trends = _growth(growth, population_growth)

    series = read_series(data, checked(FileOptions, file_options), sample)
    observed = model_sample(series.table, own.mean_hours, hours_per_person)
    periods = observed.index
    variant = _changed(
        settings.variants["benchmark" if periods.freqstr.startswith("Q") else "annual"],
        adjustment_cost=adjustment_cost,
        government_wedge=government_wedge or _government_wedge(observed, own.log_government),
    )
    economy = Economy.of(observed, fixed, variant, trends)
    detrended = economy.detrended(observed)
    _require_movement(detrended)
    if episode is None:
        first, last = deepest_fall(detrended["output"], own.longest_fall)
    else:
        first, last = span_within(episode, periods, "episode")
    if isinstance(leave_out, str):
        leave_out = [leave_out]
    left_out = own.left_out if leave_out is None else named_periods(leave_out, periods)

    fit = estimate(observed, fixed, variant, trends, own.starts, seed, left_out)
    accounts = AtMeans(observed, fit.economy, fit.process)
    span = _episode(detrended["output"].loc[first:last])
    linearized = decompose(observed, fit, accounts, span, linearize_at)
    notes = [*_assumptions(series.table, fit, trends, own), *series.notes]
    if episode is None:
        notes.insert(
            0,
            f"The episode is output's deepest fall within {own.longest_fall} years. Choose another "
            "with the option `episode`.",
        )
    if linearized.at == "episode":
        why = "" if linearize_at else ", since the economy had drifted far from its steady state"
        notes.append(
            f"The episode is linearised at the data of {first} and not, as in the paper, at the "
            f"wedges' means{why} (option `linearize_at`)."
        )
    warnings = (
        *cautions.about_data(series.table, observed, economy, fit.left_out),
        *cautions.about_fit(fit, accounts, linearized),
    )
    return Account(fit, tuple(notes), warnings, accounts, linearized)


def _changed(section: S, **changes: Any) -> S:
    given = {key: value for key, value in changes.items() if value is not None}
    return checked(type(section), section.model_dump() | given)


def _growth(technology: float | None, population: float | None) -> Growth:
    for option, rate in (("growth", technology), ("population_growth", population)):
        if rate is not None and not abs(rate) < 0.2:
            raise ConfigError(
                f"The option `{option}` is {rate}. Give a fraction a year: 0.016 for 1.6%."
            )
    return Growth(population=population, technology=technology)


def _government_wedge(sample: pd.DataFrame, limits: LogGovernment) -> str:
    """Logs weigh spending by one share of output, which must then describe the whole sample."""
    share = sample["government"] / sample["output"]
    steady = limits.least_share <= share.min() and share.max() <= limits.widest_ratio * share.min()
    return "log" if steady else "level"


def _require_movement(detrended: pd.DataFrame) -> None:
    """Four wedges need four series that move, each in its own way."""
    goods = detrended[["investment", "government"]].div(detrended["output"], axis=0)
    moves = {name: detrended[name] for name in detrended}
    moves |= {f"{name} as a share of output": goods[name] for name in goods}
    for name, series in moves.items():
        if np.ptp(series) < 1e-6:
            raise DataError(
                f"Trend aside, {name} never moves, so the four wedges cannot be told apart. Give a "
                "measured series in its place."
            )


def _episode(output: pd.Series) -> Episode:
    """Paths are quoted where output is furthest from where it began, in a boom as in a slump."""
    furthest = np.log(output / output.iloc[0]).abs().iloc[1:].idxmax()
    return Episode(first=str(output.index[0]), trough=str(furthest), last=str(output.index[-1]))


def _assumptions(
    table: pd.DataFrame, fit: Fit, given: Growth, own: OwnDataSettings
) -> Iterator[str]:
    economy, periods = fit.economy, table.index

    def rate(value: float, asked: float | None) -> str:
        return f"{value:z.2%} ({'estimated' if asked is None else 'given'})"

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
