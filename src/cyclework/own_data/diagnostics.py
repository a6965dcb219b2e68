"""Warnings: what a user should check in the data, the trend and the fit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from cyclework.own_data.estimation import Run
from cyclework.own_data.sample import output_per_person
from cyclework.own_data.user_data import UserData
from cyclework.studies.accounting.estimate.parameters import Prototype, yearly_growth
from cyclework.studies.accounting.settings import WEDGES

_SLOWDOWN = 0.015  # a year, between the growth of the sample's halves

_SERIES = ["output", "investment", "hours"]
_FEW_PERIODS = 35  # the default sample of annual data
_FAST_GROWTH, _FAST_REAL_GROWTH = 0.04, 0.08  # a year, per person; the second if known to be real
_LITTLE_GOVERNMENT = 0.05  # of output, on average
_WORKERS_HOURS = ((28, 56), (330, 730), (1320, 2920))  # in a week, a quarter and a year
_DOUBTFUL_FLAGS = {"b": "a break in the series", "f": "a forecast or a staff estimate"}
_HOURS_DRIFT = 0.004  # a year
_SEASONAL_P_VALUE = 1e-5
_OUTLIER, _LEAST_OUTLIER = 8, 0.04  # in robust standard deviations, and in logs
_NORMAL_MAD = 0.6745  # the median absolute deviation of a standard normal
_MILD = 0.03  # in log output
_OFFSET = 0.2  # in log investment
_LONG_RUN = 10  # years


def about_file(data: UserData) -> Iterator[str]:
    """Of all the rows that were read, whichever are estimated on."""
    yield from filter(None, [data.mismatch, *data.warnings])
    growth = yearly_growth(output_per_person(data.table))
    if growth > (_FAST_REAL_GROWTH if data.real else _FAST_GROWTH):
        yield (
            f"Output per person grows by {growth:.1%} a year, so the series look nominal. Unless "
            "this economy was catching up fast, give real series or add a `deflator`."
        )


def about_trend(output: pd.Series) -> Iterator[str]:
    middle = len(output) // 2
    early, late = yearly_growth(output.iloc[:middle]), yearly_growth(output.iloc[middle:])
    if abs(early - late) > _SLOWDOWN:
        yield (
            f"One trend does not fit this sample: output per person grows by {early:z.1%} a year "
            f"before {output.index[middle]} and by {late:z.1%} from then on. A gap from one trend "
            "counts as part of an episode. Keep to years of like growth with the option `sample`."
        )


def about_sample(data: UserData, run: Run) -> Iterator[str]:
    sample, economy = run.sample, run.fit.economy
    data = replace(data, table=data.table.loc[sample.index])
    yield from _flagged(data)
    if len(sample) < _FEW_PERIODS:
        yield (
            f"{len(sample)} periods are few for the wedges' process. The investment wedge, and "
            "what each wedge does alone, rest on it and are imprecise."
        )
    share = data.table["government"] / data.table["output"]
    if "consumption" in data.origins and not data.recipe and share.mean() < _LITTLE_GOVERNMENT:
        yield (
            f"Consumption and investment leave {share.mean():z.1%} of output on average for "
            "government and net exports. It looks as if `consumption` includes government "
            "consumption, as total final consumption does. Give that of households alone."
        )
    if not data.from_employment:
        yield from _doubtful_hours(data.table, sample, economy)
    changes = np.log(sample[_SERIES]).diff().iloc[1:]
    changes = changes[~changes.index.astype(str).isin(run.fit.left_out)]
    if economy.periods_a_year == 4 and (seasonal := _seasonal(changes)):
        yield (
            f"There is a seasonal pattern in {' and '.join(seasonal)}, which the model takes for "
            "shocks. Use seasonally adjusted data."
        )
    jumps = (changes - changes.median()).abs()
    spread = jumps.median() / _NORMAL_MAD
    scores = (jumps.where(jumps > _LEAST_OUTLIER, 0) / np.maximum(spread, 1e-9)).stack()
    if scores.max() > _OUTLIER:
        date, name = scores.idxmax()
        yield (
            f"The series `{name}` moves by {np.expm1(changes.loc[date, name]):+.1%} in {date}, far "
            "more than is usual. If that is a break in the data, mend it; if it is real, the "
            "option `leave_out` keeps it from swaying the estimates."
        )


def about_fit(run: Run) -> Iterator[str]:
    fit, miss = run.fit, run.linearized.miss
    if run.parts.absurdity:
        yield (
            "The paths are beyond what the log-linear model can describe, so do not quote phi. "
            "Check the series, or try a shorter `sample` or another `method`."
        )
    yield from about_trend(run.sample["output"])
    if len(fit.searches) > 1 and fit.times_found == 1:
        yield (
            f"Only one of {len(fit.searches)} searches reached this optimum, so there may be a "
            "better one. Raise the option `starts`."
        )
    if (unknown := run.accounts.wedges["efficiency"].isna()).any():
        yield (
            "Investment swings so far that adjustment costs use up all capital by "
            f"{unknown.idxmax()}, and the efficiency wedge cannot be measured from then on. Try "
            "another `sample`, or a lower `adjustment_cost`."
        )
    if run.accounts.far:
        yield (
            "The investment wedge strays so far from its mean that only its short-run moves can "
            "be trusted. A shorter span (option `sample`) would measure it better."
        )
    if miss.rough:
        yield (
            "The log-linear model is a rough guide to this episode: it misses the labor wedge's "
            f"move of {miss.move:.1%} by up to {miss.error:.1%}. Trust only large "
            "differences between the wedges."
        )
    if abs(np.log(run.parts.at_trough.loc["data", "output"] / 100)) < _MILD:
        yield (
            f"Output moves by less than {_MILD:.0%} in this episode. So small a move can change "
            "hands with a slightly different trend: try other values of the option `growth`."
        )
    moves = np.log(run.parts.at_trough["investment"] / 100)
    against = -np.sign(moves["data"]) * moves[list(WEDGES)]
    if against.max() > max(abs(moves["data"]), _OFFSET):
        wedge = against.idxmax()
        yield (
            f"The wedges offset each other: the {wedge} wedge alone moves investment by "
            f"{np.expm1(moves[wedge]):+.0%}, against {np.expm1(moves['data']):+.0%} in the data. "
            "Such a split rests on the estimated expectations. See whether it holds with another "
            "`sample` or `adjustment_cost`."
        )


def _flagged(data: UserData) -> Iterator[str]:
    """Other flags, such as "provisional", mark nothing that the model would take for a shock."""
    first, last = data.table.index[0].start_time, data.table.index[-1].end_time
    for letter, meaning in _DOUBTFUL_FLAGS.items():
        marked = []
        for name, flags in data.flags.items():
            within = flags[(flags.index.start_time >= first) & (flags.index.start_time <= last)]
            if len(dates := within.index[within.str.fullmatch(rf"[a-z]?{letter}[a-z]{{0,2}}")]):
                more = f" and {len(dates) - 1} more" if len(dates) > 1 else ""
                marked.append(f"`{name}` in {dates[0]}{more}")
        if marked:
            yield (
                f"The publisher flags {meaning}: {', '.join(marked)}. The option `sample` or "
                "`leave_out` keeps such values from the estimates."
            )


def _doubtful_hours(table: pd.DataFrame, sample: pd.DataFrame, economy: Prototype) -> Iterator[str]:
    drift, as_given = yearly_growth(sample["hours"]), yearly_growth(table["hours"])
    long = len(sample) >= _LONG_RUN * economy.periods_a_year
    a_workers = any(table["hours"].between(*usual).all() for usual in _WORKERS_HOURS)
    # One slump tilts a fitted trend too, but not the change of a usual year.
    steady = abs(np.log(sample["hours"]).diff(economy.periods_a_year).median()) > _HOURS_DRIFT
    remedy = "add a series `employment`, without which the labor wedge misses every lost job"
    if a_workers and as_given < _HOURS_DRIFT / 2:
        yield (
            f"Hours average {table['hours'].mean():,.0f} and do not grow, so they look like hours "
            f"per worker. If they are, {remedy}."
        )
    elif long and "population" not in table and drift > _HOURS_DRIFT:
        yield (
            f"Hours grow by {drift:.1%} a year, which the model takes for a trend in the labor "
            "wedge. If the series are totals, add a column `population`."
        )
    elif long and abs(drift) > max(_HOURS_DRIFT, 2 * abs(as_given)) and steady:
        yield (
            f"Hours were divided by population, and then change by {drift:+.1%} a year. If they "
            f"are hours per worker, {remedy}. If they were per person already, set the option "
            "`hours_per_person`."
        )


def _seasonal(changes: pd.DataFrame) -> list[str]:
    """The series whose mean growth differs by quarter, by an F test."""
    moving, freedom = changes.loc[:, changes.std() > 1e-9], len(changes) - 4
    means = moving.groupby(moving.index.quarter).transform("mean")
    statistic = (means.var() / 3) / ((moving - means).var() / freedom)
    return list(moving.columns[fdtrc(3, freedom, statistic) < _SEASONAL_P_VALUE])
