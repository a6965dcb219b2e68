"""A run in words: what it finds, how firm that is, and what it assumed."""

from collections.abc import Iterator

import pandas as pd

from cyclework.exhibits.findings import capitalized, listed
from cyclework.own_data.estimation import Run
from cyclework.own_data.robustness import Checks
from cyclework.studies.accounting.estimate.methods import METHODS

_DEEPER = 1.0  # points by which actual output's low must lie below its quoted value to be named


def headline(run: Run, checks: Checks | None, verdict: str | None, grounds: str) -> str:
    """Two lines: the verdict with its grounds, then the actual move beside the detrended one."""
    episode, change, actual = run.episode, run.change, run.contributions["actual"]
    moved = (
        f"Episode {episode.first} to {episode.last}. By {episode.trough}, actual output per person "
        f"is {_moved(change['raw'])}, and relative to trend it is {_moved(change['detrended'])}."
    )
    if change["detrended"] < 0 and actual.min() < min(change["raw"], 0) - _DEEPER:
        moved += f" At its low, in {actual.idxmin()}, it is {_moved(actual.min())} in actual terms."
    if verdict is None:
        return f"No verdict: {grounds}.\n{moved}"
    band = ""
    if checks and checks.bands:
        best = run.parts.phi.loc["output"].idxmax()
        low, high = (end.phi.loc["output", best] for end in (checks.bands.low, checks.bands.high))
        band = f" The {100 * checks.coverage:g}% band of {best}'s φ is {low:.2f} to {high:.2f}."
    opening = grounds if grounds.startswith("φ") else capitalized(grounds)
    untried = "" if checks or "tried" in grounds else " Other methods and samples were not tried."
    return f"Verdict: {verdict}. {opening}.{band}{untried}\n{moved}"


def assumptions(table: pd.DataFrame, run: Run) -> Iterator[str]:
    choices, economy, periods = run.choices, run.fit.economy, table.index
    own = f", with your own {listed(choices.overrides)}" if choices.overrides else ""
    fixed, cost = economy.calibration, economy.variant.adjustment_cost
    yield (
        f"Method {choices.method}, after {METHODS[choices.method].paper}{own}. At "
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


def _moved(percent: float) -> str:
    if round(percent, 1) == 0:
        return "unchanged"
    return f"{abs(percent):.1f}% {'lower' if percent < 0 else 'higher'}"
