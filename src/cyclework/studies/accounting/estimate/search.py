"""The wedges' process: estimated, bootstrapped, or read from the authors' files."""

import logging
import math
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import DataError, EstimationError, ModelError
from cyclework.estimate.classical.bootstrap import replication_stream, resampled
from cyclework.estimate.classical.maximum_likelihood import Search, best, local_search, multi_start
from cyclework.measure.spans import between
from cyclework.sources.receipts import Source
from cyclework.studies.accounting import settings
from cyclework.studies.accounting.estimate.likelihood import ReducedForm, filtered_wedges, objective
from cyclework.studies.accounting.estimate.methods import METHODS, Setup
from cyclework.studies.accounting.estimate.parameters import (
    ENTRIES,
    Process,
    Prototype,
    Start,
    WedgeFit,
    counted,
)
from cyclework.studies.accounting.settings import FEWEST_PERIODS, PUBLISHED

# A triple root is known to about 1e-5 in double precision, and the penalty is steep.
_ROUNDING = 0.05
_RECORD = ("replication", "converged", "searches", "optimality")
_RESTARTS = 5  # random starts, tried in turn when a replication's search from the estimate fails

logger = logging.getLogger(__name__)


def estimate(
    sample: pd.DataFrame,
    calibration: settings.AnnualCalibration,
    variant: settings.ModelVariant,
    growth: settings.TrendGrowth,
    starts: int,
    seed: int,
    left_out: Collection[str] = (),
) -> WedgeFit:
    """The maximum likelihood estimate: the best of the searches that converge.

    The forecast errors of the periods `left_out`, such as a pandemic's, are not counted.
    """
    left_out = tuple(period for period in map(str, sample.index[1:]) if period in left_out)
    if (periods := len(sample) - len(left_out)) < FEWEST_PERIODS:
        raise DataError(
            f"The sample has {periods} periods, too few to estimate the wedges' process. "
            f"Give it at least {FEWEST_PERIODS}."
        )
    economy = Prototype.of(sample, calibration, variant, growth)
    form = ReducedForm(economy, economy.observed(sample), counted(sample, left_out))
    searches = multi_start(form.problem, form.draw, starts, seed)
    records = tuple(map(_record, searches))
    logger.info("searches: %s", records)
    process, value = _checked_process(form, best(searches))
    return WedgeFit(
        economy=economy,
        process=process,
        objective=value,
        searches=records,
        last=str(sample.index[-1]),
        left_out=left_out,
    )


def _checked_process(form: ReducedForm, search: Search) -> tuple[Process, float]:
    """The process at which a search ended, and its objective, which the filter must confirm."""
    process = form.process(search.point)
    value = form.filtered_objective(process)
    if not abs(value - search.objective) < _ROUNDING:
        raise EstimationError(
            f"The search ended at {search.objective:.3f}, but the Kalman filter gives {value:.3f} "
            "there: the investment wedge is barely identified. Try another sample or variant."
        )
    return process, value


def authors_fit(sample: pd.DataFrame, economy: Prototype, source: Source, file: str) -> WedgeFit:
    """The authors' parameters, with the objective that we compute for them."""
    saved = loadmat(source.path(file), variable_names=["param"])
    if "param" not in saved:
        raise DataError(f"{file} holds no estimate. Set `authors_estimate` to a runmle file.")
    process = Process.of_authors(saved["param"])
    value = objective(economy, process, economy.observed(sample))
    return WedgeFit(
        economy=economy, process=process, objective=value, searches=(), last=str(sample.index[-1])
    )


def estimate_case(
    sample: pd.DataFrame,
    calibration: settings.AnnualCalibration,
    case: settings.ResolvedCase,
    starts: int,
    seed: int,
    left_out: Collection[str],
) -> WedgeFit:
    """Under the case's method. A variant that has an adjustment cost keeps it."""
    method = METHODS[case.method]
    if case.variant.adjustment_cost:
        method = replace(method, elasticity=0.0)
    setup = Setup.of(method, sample, calibration, case.variant, case.growth, left_out)
    return estimate(sample, setup.calibration, setup.variant, setup.growth, starts, seed, left_out)


def estimate_cases(
    sample: pd.DataFrame,
    calibration: settings.AnnualCalibration,
    cases: dict[str, settings.ResolvedCase],
    starts: int,
    seed: int,
    left_out: list[str],
    source: Source | None = None,
) -> dict[str, WedgeFit]:
    """The cases that share a sample: our estimates, and the authors' as `<case>_published`."""
    fits = {}
    for name, case in cases.items():
        logger.info("case %s", name)
        part = sample.loc[between(sample["output"], None, case.last).index]
        ours = estimate_case(part, calibration, case, starts, seed, left_out)
        fits[name] = ours
        if case.authors_estimate and source:
            fits[name + PUBLISHED] = authors_fit(part, ours.economy, source, case.authors_estimate)
    return fits


def replicate(
    sample: pd.DataFrame, fit: WedgeFit, replications: Iterable[int], seed: int, name: str = ""
) -> pd.DataFrame:
    """A row for each replication: how its search ended and, if it converged, its `ENTRIES`.

    A replication starts at the steady state, draws the estimate's innovations with replacement,
    and is as long as the sample. Its search starts at the estimate. Trend growth is held fixed.
    """
    sample, process = sample.loc[: fit.last], fit.process
    space = fit.economy.linear.solve(process.mean, process.P).space
    used = counted(sample, fit.left_out)
    s = filtered_wedges(space, fit.economy.observed(sample))
    innovations = (s[1:] - s[:-1] @ np.array(process.P).T)[used]
    rows = []
    for replication in replications:
        random = replication_stream(seed, name, replication)
        shocks = np.vstack([np.zeros(4), resampled(innovations, len(used), random)])
        observed = space.mean + simulate(space, shocks) @ space.design.T
        form = ReducedForm(fit.economy, observed, used)
        rows.append({"replication": replication} | refit(form, process, random))
    return pd.DataFrame(rows, columns=[*_RECORD, *ENTRIES])


def replicate_cases(
    samples: dict[str, pd.DataFrame],
    fits: dict[str, WedgeFit],
    sample_of: dict[str, str],
    job: int,
    per_job: int,
    replications: int,
    seed: int,
) -> pd.DataFrame:
    """One job's share of the replications of every case."""
    numbers = range(replications)[job * per_job : (job + 1) * per_job]
    parts = {
        case: replicate(samples[sample_of[case]], fit, numbers, seed, case)
        for case, fit in fits.items()
    }
    return pd.concat(parts, names=["case", None]).reset_index("case").reset_index(drop=True)


def refit(form: ReducedForm, process: Process, random: np.random.Generator) -> dict[str, float]:
    """How a search from `process` ended and, if it or a restart converged, its `ENTRIES`."""
    for searches in range(1, _RESTARTS + 2):
        start = form.point(process) if searches == 1 else form.draw(random)
        search = local_search(form.problem, start)
        record = {"searches": searches, "optimality": search.optimality}
        if search.converged:
            try:
                return record | {"converged": True} | _checked_process(form, search)[0].entries
            except (EstimationError, ModelError, np.linalg.LinAlgError):
                continue
    return record | {"converged": False}


def _record(search: Search) -> Start:
    return Start(
        objective=search.objective if math.isfinite(search.objective) else None,
        optimality=search.optimality if math.isfinite(search.optimality) else None,
        converged=search.converged,
        iterations=search.iterations,
    )
