"""A case estimated again with one change at a time, to see which of its answers hold."""

import logging
from collections.abc import Iterator

import pandas as pd

from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import Result, judged_episodes
from cyclework.studies.accounting.estimate.search import estimate_case
from cyclework.studies.accounting.settings import FEWEST_PERIODS, AnnualCalibration, ResolvedCase

UNCHANGED = "unchanged"

_SPANS = {"end_2019": slice(None, "2019Q4"), "start_1980": slice("1980Q1", None)}

logger = logging.getLogger(__name__)


def changed_accounts(
    name: str,
    sample: pd.DataFrame,
    fit: WedgeFit,
    case: ResolvedCase,
    calibration: AnnualCalibration,
    starts: int,
    seed: int,
    left_out: list[str],
    changed: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Workflow step: a row for each `recession` and each change (`case`) whose sample covers it.

    `changed` has the sample under other definitions, as `nipa_samples` gives them.
    """
    sample = sample.loc[: fit.last]
    rows = list(_rows(Result.of(name, sample, fit, [], 0), UNCHANGED, case))
    for change, part, other in _changes(sample, changed, case):
        if len(part) >= FEWEST_PERIODS + len(left_out) and judged_episodes(part.index):
            logger.info("change %s", change)
            refitted = estimate_case(part, calibration, other, starts, seed, left_out)
            rows += _rows(Result.of(f"{name}, {change}", part, refitted, [], 0), change, other)
    return pd.DataFrame(rows).sort_values("recession", kind="stable", ignore_index=True)


def _changes(
    sample: pd.DataFrame, changed: pd.DataFrame | None, case: ResolvedCase
) -> Iterator[tuple[str, pd.DataFrame, ResolvedCase]]:
    if changed is not None:
        for change, rows in changed.groupby("change", sort=False):
            yield change, rows.drop(columns="change").loc[: sample.index[-1]], case
    for change, span in _SPANS.items():
        if len(part := sample.loc[span]) < len(sample):
            yield change, part, case
    for method in METHODS:
        if method != case.method:
            yield method, sample, case.model_copy(update={"method": method})


def _rows(result: Result, change: str, case: ResolvedCase) -> Iterator[dict[str, object]]:
    for label, episode in judged_episodes(result.accounts.data.index).items():
        parts = result.decompose(episode)
        yield {
            "recession": label,
            "case": change,
            "method": case.method,
            "data": parts.at_trough.loc["data", "output"],
            **parts.phi.loc["output"].add_prefix("phi_"),
            "linear_error": 100 * result.accounts.linear_miss(parts.periods).error,
            "absurd": bool(parts.absurdity),
        }
