"""A run in words: what it finds, how firm that is, and what it assumed."""

from collections.abc import Iterator

import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.own_data.estimate.doubts import AS_RUN, Doubts, method_case
from cyclework.own_data.estimate.run import Run
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.estimate.parameters import yearly_growth

_SLOWDOWN = 0.015  # a year, between the growth of the sample's halves


def raw_change(run: Run) -> float:
    """Of output per person by the trough, in percent and with the trend left in."""
    output = run.sample["output"]
    return float(100 * (output[run.episode.trough] / output[run.episode.first] - 1))


def headline(run: Run, doubts: Doubts | None) -> str:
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
    if doubts and doubts.bands:
        low, high = (end.phi.loc["output", best] for end in (doubts.bands.low, doubts.bands.high))
        band = f", {100 * doubts.coverage:g}% band {low:.2f} to {high:.2f}"
    found = f"The {best} wedge tracks it best (phi = {value}{band})."
    if value == f"{shares.iloc[1]:.2f}":
        found = f"The {best} and {second} wedges track it equally well (phi = {value})."
    if not doubts:
        return f"{moved} {found} Other methods and samples were not tried."
    if dissent := disagreement(doubts.robustness):
        return f"{dissent}\n{moved} {found}"
    return f"{moved} {found} {_agreement(doubts.robustness)}"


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


def about_verdict(run: Run, doubts: Doubts | None) -> Iterator[str]:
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
    if doubts and not doubts.bands:
        yield (
            f"Too many of the {doubts.replications} bootstrap replications failed for a band, so "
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
