"""A run in words: what it finds, how firm that is, what it assumed, and what to check."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from cyclework.exhibits.findings import listed
from cyclework.own_data.estimation import Run
from cyclework.own_data.robustness import AS_RUN, Checks, method_case
from cyclework.own_data.user_data import UserData
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.estimate.parameters import Prototype, yearly_growth
from cyclework.studies.accounting.settings import WEDGES

_SLOWDOWN = 0.015  # a year, between the growth of the sample's halves

_SERIES = ["output", "investment", "hours"]
_FEW_PERIODS = 40  # periods: the authors' annual sample
_FAST_GROWTH, _FAST_REAL_GROWTH = 0.04, 0.08  # a year, per person; the second if known to be real
_LITTLE_GOVERNMENT = 0.05  # of output, on average
_WORKERS_HOURS = ((28, 56), (330, 730), (1320, 2920))  # in a week, a quarter and a year
_DOUBTFUL_FLAGS = {"b": "a break in the series", "f": "a forecast or a staff estimate"}
_HOURS_DRIFT = 0.004  # a year
_SEASONAL_P_VALUE = 1e-5
_OUTLIER, _LEAST_OUTLIER = 8, 0.04  # in robust standard deviations, and in logs
_MILD = 0.03  # in log output
_OFFSET = 0.2  # in log investment
_LONG_RUN = 10  # years


def raw_change(run: Run) -> float:
    """Of output per person by the trough, in percent and with the trend left in."""
    output = run.sample["output"]
    return float(100 * (output[run.episode.trough] / output[run.episode.first] - 1))


def headline(run: Run, checks: Checks | None) -> str:
    parts, episode = run.parts, run.episode
    change = parts.at_trough.loc["data", "output"] - 100
    moved = (
        f"Episode {episode.first} to {episode.last}. By {episode.trough}, output per person is "
        f"{_moved(change)}, relative to trend, and {_moved(raw_change(run))} with the trend "
        "left in."
    )
    if parts.absurdity:
        return f"No verdict: the decomposition is absurd, since {parts.absurdity}. {moved}"
    shares = parts.phi.loc["output"].sort_values(ascending=False, kind="stable")
    (best, second), value = shares.index[:2], f"{shares.iloc[0]:.2f}"
    band = ""
    if checks and checks.bands:
        low, high = (end.phi.loc["output", best] for end in (checks.bands.low, checks.bands.high))
        band = f", {100 * checks.coverage:g}% band {low:.2f} to {high:.2f}"
    found = f"The {best} wedge tracks it best (phi = {value}{band})."
    if value == f"{shares.iloc[1]:.2f}":
        found = f"The {best} and {second} wedges track it equally well (phi = {value})."
    if not checks:
        return f"{moved} {found} Other methods and samples were not tried."
    if dissent := disagreement(checks.robustness):
        return f"{dissent}\n{moved} {found}"
    return f"{moved} {found} {_agreement(checks.robustness)}"


def disagreement(robustness: pd.DataFrame) -> str:
    """Which cases have another leading wedge than the run's; nothing if none has."""
    judged = robustness["verdict"].dropna()
    if AS_RUN not in judged or judged.nunique() == 1:
        return ""
    others = judged[judged != judged[AS_RUN]]
    leads = "; ".join(
        f"the {wedge} wedge in {listed(list(cases.index))}"
        for wedge, cases in others.groupby(others, sort=False)
    )
    methods = {method_case(method, cost) for method in METHODS for cost in (False, True)}
    who = "methods" if methods & set(others.index) else "samples"
    return (
        f"The {who} disagree on the leading wedge. It is the {judged[AS_RUN]} wedge as run "
        f"({robustness.loc[AS_RUN, 'method']}), but {leads}."
    )


def assumptions(table: pd.DataFrame, run: Run, episode_given: bool) -> Iterator[str]:
    choices, economy, periods = run.choices, run.fit.economy, table.index
    if not episode_given:
        yield (
            f"The episode is output's deepest fall within {choices.settings.own_data.longest_fall} "
            "years. Choose another with the option `episode`."
        )
    fixed, cost = economy.calibration, economy.variant.adjustment_cost
    yield (
        f"Method {choices.method}, after {METHODS[choices.method].paper}{_overrides(run)}. At "
        f"annual rates, beta is {fixed.beta:.4g}, delta {fixed.delta:.4g}, psi {fixed.psi:.4g}, "
        f"sigma {fixed.sigma:.4g}, theta {fixed.theta:.4g} and the adjustment cost {cost:.4g}."
    )
    if choices.config_note:
        yield choices.config_note
    unit = "quarters" if economy.periods_a_year == 4 else "years"
    yield f"Estimated on {len(periods)} {unit}, {periods[0]} to {periods[-1]}."
    given, trend = choices.growth, run.trend
    people = "estimated" if given.population is None else "given"
    if "population" not in table:
        yield "There is no column `population`, so the series are taken to be per person."
        people = "assumed" if given.population is None else people
    output = "estimated" if given.technology is None else "given"
    output = output if trend.anchor is None else f"anchored at {trend.anchor}"
    yield (
        f"Trend growth a year: output per person {trend.growth:z.2%} ({output}), population "
        f"{economy.population_growth:z.2%} ({people}). "
        f"Hours are scaled to a mean of {run.sample['hours'].mean():.1%} of time."
    )
    if trend.refused:
        yield (
            f"The trend is fitted by least squares and not anchored, since {trend.refused} (option "
            "`anchor`)."
        )
    if economy.variant.government_wedge == "level":
        share = table["government"] / table["output"]
        yield (
            f"Government plus net exports runs from {share.min():z.0%} to {share.max():z.0%} of "
            "output, and that wedge is taken in levels, not logs."
        )
    if run.fit.left_out:
        also = ", nor do those periods enter the trend" if trend.anchor or trend.refused else ""
        yield (
            f"The forecast errors of {', '.join(run.fit.left_out)} do not enter the estimates"
            f"{also} (option `leave_out`). The wedges of those periods are measured as any others."
        )
    if run.linearized.at == "episode":
        why = ", since the economy had drifted far from its steady state"
        yield (
            f"The episode is linearised at the data of {run.episode.first} and not, as in the "
            f"paper, at the wedges' means{'' if choices.linearize_at else why} (option "
            "`linearize_at`)."
        )


def about_verdict(run: Run, checks: Checks | None) -> Iterator[str]:
    if run.parts.absurdity:
        yield (
            "The paths are beyond what the log-linear model can describe, so do not quote phi. "
            "Check the series, or try a shorter `sample` or another `method`."
        )
    output = run.sample["output"]
    middle = len(output) // 2
    early, late = yearly_growth(output.iloc[:middle]), yearly_growth(output.iloc[middle:])
    if abs(early - late) > _SLOWDOWN:
        yield (
            f"One trend does not fit this sample: output per person grows by {early:z.1%} a year "
            f"before {output.index[middle]} and by {late:z.1%} from then on. The gap from a trend "
            f"of {run.trend.growth:z.1%} is counted as part of the episode. Keep to years of like "
            "growth with the option `sample`."
        )
    if checks and not checks.bands:
        yield (
            f"Too many of the {checks.replications} bootstrap replications failed for a band, so "
            "phi has none. The wedges' process is poorly determined on this sample."
        )


def _agreement(robustness: pd.DataFrame) -> str:
    others = robustness["verdict"].drop(AS_RUN)
    if others.notna().all():
        shorter = (~robustness["first"].add(robustness["last"]).duplicated()).sum() > 1
        samples = ", and on shorter samples" if shorter else ""
        return f"It leads under both methods, with and without the adjustment cost{samples}."
    return (
        f"Of {len(others)} cases with other methods and samples, it leads in {others.count()}; "
        "the rest give no verdict."
    )


def _overrides(run: Run) -> str:
    choices = run.choices
    options = {
        "calibration": choices.calibration or None,
        "growth": choices.growth.technology,
        "population_growth": choices.growth.population,
        "anchor": choices.anchor,
        "adjustment_cost": choices.adjustment_cost,
        "government_wedge": choices.government_wedge,
        "linearize_at": choices.linearize_at,
        "mean_hours": choices.mean_hours,
    }
    given = [name.replace("_", " ") for name, value in options.items() if value is not None]
    return f", with your own {listed(given)}" if given else ""


def _moved(percent: float) -> str:
    if round(percent, 1) == 0:
        return "unchanged"
    return f"{abs(percent):.1f}% {'lower' if percent < 0 else 'higher'}"


def about_data(data: UserData, run: Run) -> Iterator[str]:
    sample, economy = run.sample, run.fit.economy
    yield from data.warnings
    yield from _flagged(data)
    if len(sample) < _FEW_PERIODS:
        yield (
            f"{len(sample)} periods are few for the wedges' process. The investment wedge, and "
            "what each wedge does alone, rest on it and are imprecise."
        )
    growth = yearly_growth(sample["output"])
    if growth > (_FAST_REAL_GROWTH if data.real else _FAST_GROWTH):
        yield (
            f"Output per person grows by {growth:.1%} a year, so the series look nominal. Unless "
            "this economy was catching up fast, give real series or add a `deflator`."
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
    spread = stats.median_abs_deviation(changes, scale="normal")
    jumps = (changes - changes.median()).abs()
    scores = (jumps.where(jumps > _LEAST_OUTLIER, 0) / np.maximum(spread, 1e-9)).stack()
    if scores.max() > _OUTLIER:
        date, name = scores.idxmax()
        yield (
            f"The series `{name}` moves by {np.expm1(changes.loc[date, name]):+.1%} in {date}, far "
            "more than is usual. If that is a break in the data, mend it; if it is real, the "
            "option `leave_out` keeps it from swaying the estimates."
        )


def about_fit(run: Run) -> Iterator[str]:
    fit, episode = run.fit, run.linearized
    if len(fit.searches) > 1 and fit.times_found == 1:
        yield (
            f"Only one of {len(fit.searches)} searches reached this optimum, so there may be a "
            "better one. Raise the option `starts`."
        )
    if run.accounts.far:
        yield (
            "The investment wedge strays so far from its mean that only its short-run moves can "
            "be trusted. A shorter span (option `sample`) would measure it better."
        )
    if episode.rough:
        yield (
            "The log-linear model is a rough guide to this episode: it misses the labor wedge's "
            f"move of {episode.move:.1%} by up to {episode.error:.1%}. Trust only large "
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
    """The series whose mean growth differs by quarter."""
    moving = changes.loc[:, changes.std() > 1e-9]
    quarters = [group.to_numpy() for _, group in moving.groupby(moving.index.quarter)]
    return list(moving.columns[stats.f_oneway(*quarters).pvalue < _SEASONAL_P_VALUE])
