"""How firm a verdict is: under other methods and samples, and under the estimate's own error."""

import math
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import loky
import pandas as pd

from cyclework.errors import CycleworkError, EstimationError
from cyclework.own_data.estimation import Choices, Run, run
from cyclework.progress import collected, progress
from cyclework.studies.accounting.estimate.methods import BGG_ELASTICITY, METHODS
from cyclework.studies.accounting.estimate.results import Bootstrap
from cyclework.studies.accounting.estimate.search import replicate
from cyclework.studies.accounting.estimate.wedges import PathBands
from cyclework.studies.accounting.settings import FEWEST_PERIODS, WEDGES
from cyclework.workers import pool

AS_RUN = "as run"

_TAIL = 10  # replications beyond each end of a band
_PER_JOB = 10
_MOST_WORKERS = 4  # each takes seconds to start
_LATER_STARTS = (1 / 4, 1 / 2)  # shares of the sample that are cut
_LEAST_CUT = 0.05  # likewise: less would only repeat the run
_COLUMNS = ["method", "adjustment_cost", "first", "last", "growth", *WEDGES, "verdict", "remark"]


@dataclass(frozen=True)
class Checks:
    """`bands` is None if too many of the `replications` failed."""

    robustness: pd.DataFrame
    bands: PathBands | None
    replications: int
    coverage: float

    @classmethod
    def of(cls, table: pd.DataFrame, main: Run) -> Self:
        coverage = main.choices.settings.bootstrap.coverage
        count = math.ceil(round(2 * _TAIL / (1 - coverage), 9))
        jobs = [range(count)[start : start + _PER_JOB] for start in range(0, count, _PER_JOB)]
        draw = partial(replicate, main.sample, main.fit, seed=main.choices.seed)
        # A caller that is itself a worker has spread its work over the cores already.
        spare = 0 if multiprocessing.parent_process() else min(loky.cpu_count() - 1, _MOST_WORKERS)
        with workers(max(spare, 1)) as executor:
            parts = executor.map(draw, jobs) if spare else map(draw, jobs)
            cases = robustness(table, main)
            draws = pd.concat(collected(parts, "Bootstrap", len(jobs)), ignore_index=True)
        return cls(cases, _bands(main, draws, coverage), count, coverage)


def robustness(table: pd.DataFrame, main: Run) -> pd.DataFrame:
    """Output's φ over the same episode, a row a case. A case that fails has only a `remark`."""
    rows = {AS_RUN: _row(main)}
    cases = list(_cases(table, main))
    with progress("Other methods and samples", len(cases)) as advance:
        for case, part, choices in cases:
            repeats = part is table and choices.overridden == main.choices.overridden
            repeats &= choices.adjustment_cost in (None, main.fit.economy.variant.adjustment_cost)
            try:
                rows[case] = _row(main if repeats else run(part, choices, main.episode))
            except CycleworkError as error:
                rows[case] = _span(part, choices) | {"remark": f"Failed. {error}"}
            advance()
    return pd.DataFrame(rows.values(), pd.Index(rows, name="case"), _COLUMNS)


def other_verdicts(robustness: pd.DataFrame) -> pd.Series:
    """Those of the cases that do not merely repeat the run."""
    settings = robustness[["method", "adjustment_cost", "first", "last"]]
    return robustness.loc[(settings != settings.loc[AS_RUN]).any(axis=1), "verdict"]


@contextmanager
def workers(count: int) -> Iterator[Executor]:
    try:
        with pool(count) as executor:
            yield executor
    except BrokenExecutor:
        raise EstimationError(
            "A worker process was ended before it was done, perhaps for want of memory. Free some, "
            "or lower the option `cores` if there are several countries."
        ) from None


def method_case(method: str, cost: bool) -> str:
    return f"{method} {'with' if cost else 'without'} adjustment cost"


def _cases(table: pd.DataFrame, main: Run) -> Iterator[tuple[str, pd.DataFrame, Choices]]:
    """The user's other choices hold throughout."""
    for method in METHODS:
        for cost in (False, True):
            other = replace(
                main.choices,
                method=method,
                adjustment_cost=None if cost else 0.0,
                elasticity=BGG_ELASTICITY,
            )
            yield method_case(method, cost), table, other
    periods = table.index
    first, last = (periods.get_loc(end) for end in (main.episode.first, main.episode.last))
    starts = sorted({min(int(share * len(periods)), first) for share in _LATER_STARTS})
    end = max(last + 1, len(periods) // 2)
    shorter = {f"sample from {periods[start]}": table.iloc[start:] for start in starts}
    shorter[f"sample to {periods[end - 1]}"] = table.iloc[:end]
    for case, part in shorter.items():
        if FEWEST_PERIODS <= len(part) <= (1 - _LEAST_CUT) * len(table):
            yield case, part, main.choices


def _row(done: Run) -> dict[str, object]:
    parts = done.parts
    remarks = [
        parts.absurdity and f"No verdict: {parts.absurdity}.",
        done.trend.refused and f"Least-squares trend: {done.trend.refused}.",
        done.linearized.at == "episode" and "Linearised at the episode.",
    ]
    return {
        **_span(done.sample, done.choices),
        "adjustment_cost": done.fit.economy.variant.adjustment_cost,
        "growth": done.trend.growth,
        **parts.phi.loc["output"],
        "verdict": parts.verdict,
        "remark": " ".join(remark for remark in remarks if remark),
    }


def _span(sample: pd.DataFrame, choices: Choices) -> dict[str, object]:
    return {"method": choices.method, "first": str(sample.index[0]), "last": str(sample.index[-1])}


def _bands(main: Run, draws: pd.DataFrame, coverage: float) -> PathBands | None:
    try:
        return Bootstrap(main.linearized.accounts, draws, coverage).around(main.parts).bands
    except EstimationError:
        return None
