"""How firm a verdict is: under other methods, samples, trends and ends, and its bands."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd

from cyclework.errors import CycleworkError, EstimationError
from cyclework.measure.left_out import hp_cycle_around
from cyclework.measure.trends import without_growth
from cyclework.own_data.estimation import Run, ending, run
from cyclework.own_data.planning import Plan
from cyclework.own_data.sample import output_per_person
from cyclework.studies.accounting.estimate.methods import BGG_ELASTICITY, METHODS
from cyclework.studies.accounting.estimate.results import Bootstrap
from cyclework.studies.accounting.estimate.search import replicate
from cyclework.studies.accounting.estimate.wedges import PathBands
from cyclework.studies.accounting.settings import FEWEST_PERIODS, WEDGES
from cyclework.studies.accounting.verdict import RULE, Verdict, leader, verdict

AS_RUN, SLOW_TREND = "as run", "slowly changing trend"
FULL_RULE = f"{RULE} Nor is there one if the actual fall is under a third of the detrended one."

_TAIL = 10  # replications beyond each end of a band
_PER_JOB = 10
_LATER_STARTS = (1 / 4, 1 / 2)  # shares of the sample that are cut
_LEAST_CUT = 0.05  # likewise: less would only repeat the run
_SMOOTHING = 1600  # of the slowly changing trend, for annual data
_LEAST_ACTUAL = 1 / 3  # of the detrended move; with less, the trend makes the episode
_TREND_MADE = "the trend makes the episode"
_SETTINGS = ["method", "adjustment_cost", "first", "last", "episode_last", "growth"]

Row = dict[str, Any]


@dataclass(frozen=True)
class Checks:
    """`robustness` has output's φ, a row a case. A case with no answer says why in `remark`.

    `bands` is None if there were no `replications`, or too many of them failed.
    """

    robustness: pd.DataFrame
    bands: PathBands | None
    replications: int
    coverage: float

    @classmethod
    def of(cls, main: Run, done: Sequence[Row | pd.DataFrame]) -> Self:
        """From the results of `check_jobs`."""
        rows = [_row(AS_RUN, main), *(each for each in done if isinstance(each, dict))]
        table = pd.DataFrame(rows, columns=["case", *_SETTINGS, *WEDGES, "leader", "remark"])
        draws = [each for each in done if isinstance(each, pd.DataFrame)]
        coverage = main.choices.settings.bootstrap.coverage
        bands = _bands(main, pd.concat(draws, ignore_index=True), coverage) if draws else None
        return cls(table.set_index("case"), bands, sum(map(len, draws)), coverage)

    @property
    def changes(self) -> pd.DataFrame:
        """The cases that do not merely repeat the run."""
        settings = self.robustness[_SETTINGS]
        return self.robustness[(settings != settings.loc[AS_RUN]).any(axis=1)]


def check_jobs(plan: Plan, main: Run, bands: bool) -> list[Callable[[], Any]]:
    """Independent jobs: each case of the robustness table, then parts of the bootstrap."""
    jobs: list[Callable[[], Any]] = [partial(_tried, *case) for case in _cases(plan, main)]
    if bands:
        count = math.ceil(round(2 * _TAIL / (1 - main.choices.settings.bootstrap.coverage), 9))
        parts = (range(count)[start : start + _PER_JOB] for start in range(0, count, _PER_JOB))
        jobs += [partial(replicate, main.sample, main.fit, x, main.choices.seed) for x in parts]
    return jobs


def judged(main: Run, checks: Checks | None) -> Verdict:
    """The verdict, with the robustness table as the changes and the parts that are drawn."""
    change = main.change
    if change["raw"] * np.sign(change["detrended"]) < _LEAST_ACTUAL * abs(change["detrended"]):
        move = "fall" if change["detrended"] < 0 else "rise"
        why = f"the actual {move} is under a third of the detrended one"
        return Verdict((), f"{_TREND_MADE}, since {why}")
    changes = {
        str(case if case.startswith(tuple(METHODS)) else f"the {case}"): (
            None if pd.isna(row["leader"]) else row
        )
        for case, row in (checks.changes.to_dict("index") if checks else {}).items()
    }
    parts = main.contributions.loc[main.parts.trough].drop("actual")
    return verdict(main.parts.phi.loc["output"], parts, changes)


def captioned(label: str, grounds: str) -> str:
    """A verdict for a table or a chart, which must say so if there was little actual fall."""
    return f"{label} ({_TREND_MADE})" if grounds.startswith(_TREND_MADE) else label


def _cases(plan: Plan, main: Run) -> Iterator[tuple[str, Callable[[], Run]]]:
    """The user's other choices hold throughout."""
    choices, episode, periods = plan.choices, plan.episode, plan.table.index
    for method in METHODS:
        for cost, word in ((0.0, "without"), (None, "with")):
            other = replace(choices, method=method, adjustment_cost=cost, elasticity=BGG_ELASTICITY)
            repeats = other.overridden(episode) == choices.overridden(episode)
            repeats &= cost in (None, main.fit.economy.variant.adjustment_cost)
            again = partial(replace, main) if repeats else partial(run, plan.table, other, episode)
            yield f"{method} {word} adjustment cost", again
    first, last = map(periods.get_loc, episode)
    starts = sorted({min(int(share * len(periods)), first) for share in _LATER_STARTS})
    end = max(last + 1, len(periods) // 2)
    shorter = {f"sample from {periods[start]}": plan.table.iloc[start:] for start in starts}
    shorter[f"sample to {periods[end - 1]}"] = plan.table.iloc[:end]
    for case, part in shorter.items():
        if FEWEST_PERIODS <= len(part) <= (1 - _LEAST_CUT) * len(periods):
            yield case, partial(run, part, choices, episode)
    yield SLOW_TREND, partial(_on_slow_trend, plan, main)
    year = main.fit.economy.periods_a_year
    for moved in (episode[1] - year, min(episode[1] + year, plan.data.table.index[-1])):
        if episode[0] < moved != episode[1]:
            table = plan.data.table.loc[periods[0] : max(moved, periods[-1])]
            yield f"episode to {moved}", partial(ending, main, table, moved)


def _on_slow_trend(plan: Plan, main: Run) -> Run:
    """The goods, with the run's steady trend in place of a Hodrick-Prescott trend of output.

    That is fitted to all of the data, since it bends towards a slump at its end.
    """
    output, economy = output_per_person(plan.data.table), main.fit.economy
    smoothing = _SMOOTHING * economy.periods_a_year**4  # by Ravn and Uhlig's (2002) rule
    cycle = hp_cycle_around(np.log(output), smoothing, plan.choices.left_out)
    factor = (np.exp(cycle) / without_growth(output, economy.rates["gz"]))[plan.table.index]
    goods = plan.table[["output", "investment", "government"]].mul(factor, axis=0)
    growth = plan.choices.growth.model_copy(update={"technology": main.trend.growth})
    return run(plan.table.assign(**goods), replace(plan.choices, growth=growth), plan.episode)


def _tried(case: str, job: Callable[[], Run]) -> Row:
    try:
        return _row(case, job())
    except (CycleworkError, np.linalg.LinAlgError) as error:
        return {"case": case, "remark": f"Failed. {error}"}


def _row(case: str, done: Run) -> Row:
    """An absurd decomposition's φ is left out, so that it cannot be quoted by mistake."""
    parts, phi = done.parts, done.parts.phi.loc["output"]
    remarks = [
        parts.absurdity and f"No answer: {parts.absurdity}.",
        done.trend.refused and f"Least-squares trend: {done.trend.refused}.",
        done.linearized.at == "episode" and "Linearised at the episode.",
    ]
    return {
        "case": case,
        "method": done.choices.method,
        "adjustment_cost": done.fit.economy.variant.adjustment_cost,
        "first": str(done.sample.index[0]),
        "last": done.fit.last,
        "episode_last": done.episode.last,
        "growth": np.nan if case == SLOW_TREND else done.trend.growth,
        **({} if parts.absurdity else {**phi, "leader": leader(phi)}),
        "remark": " ".join(remark for remark in remarks if remark),
    }


def _bands(main: Run, draws: pd.DataFrame, coverage: float) -> PathBands | None:
    try:
        return Bootstrap(main.linearized.accounts, draws, coverage).around(main.parts).bands
    except EstimationError:
        return None
