"""The wedges' process: estimated from many starts, or read from the authors' files."""

import logging
import math
from collections.abc import Collection

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.errors import DataError, EstimationError
from cyclework.estimate.classical.maximum_likelihood import Search, best, multi_start
from cyclework.measure.spans import between
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.economy import Economy, Fit, Process, Start, counted
from cyclework.studies.accounting.likelihood import ReducedForm, objective
from cyclework.studies.accounting.settings import Calibration, Growth, Specification, Variant

FEWEST_PERIODS = 20

# A triple root is known to about 1e-5 in double precision, and the penalty is steep.
_ROUNDING = 0.05

logger = logging.getLogger(__name__)


def estimate(
    sample: pd.DataFrame,
    calibration: Calibration,
    variant: Variant,
    growth: Growth,
    starts: int,
    seed: int,
    left_out: Collection[str] = (),
) -> Fit:
    """The maximum likelihood estimate: the best of the searches that converge.

    The forecast errors of the periods `left_out`, such as a pandemic's, are not counted.
    """
    left_out = tuple(period for period in map(str, sample.index[1:]) if period in left_out)
    if (periods := len(sample) - len(left_out)) < FEWEST_PERIODS:
        raise DataError(
            f"The sample has {periods} periods, too few to estimate the wedges' process. "
            f"Give it at least {FEWEST_PERIODS}."
        )
    economy = Economy.of(sample, calibration, variant, growth)
    form = ReducedForm(economy, economy.observed(sample), counted(sample, left_out))
    searches = multi_start(form.problem, form.draw, starts, seed)
    for index, search in enumerate(searches):
        logger.info("start %d: %s", index, _record(search))
    process, value = checked_process(form, best(searches))
    return Fit(
        economy=economy,
        process=process,
        objective=value,
        searches=tuple(map(_record, searches)),
        last=str(sample.index[-1]),
        left_out=left_out,
    )


def checked_process(form: ReducedForm, search: Search) -> tuple[Process, float]:
    """The process at which a search ended, and its objective, which the filter must confirm."""
    process = form.process(search.point)
    value = form.filtered_objective(process)
    if not abs(value - search.objective) < _ROUNDING:
        raise EstimationError(
            f"The search ended at {search.objective:.3f}, but the Kalman filter gives {value:.3f} "
            "there: the investment wedge is barely identified. Try another sample or variant."
        )
    return process, value


def authors_estimate(
    sample: pd.DataFrame,
    calibration: Calibration,
    variant: Variant,
    growth: Growth,
    source: Source,
    file: str,
) -> Fit:
    """The authors' parameters, with the objective that we compute for them."""
    economy = Economy.of(sample, calibration, variant, growth)
    saved = loadmat(source.path(file), variable_names=["param"])
    if "param" not in saved:
        raise DataError(f"{file} holds no estimate. Set `authors_estimate` to a runmle file.")
    mean, P, lower = np.split(saved["param"].real.ravel(), [4, 20])  # matrices go by columns
    Q = np.zeros((4, 4))
    Q.T[np.triu_indices(4)] = lower
    process = Process.of(mean, P.reshape(4, 4).T, Q)
    value = objective(economy, process, economy.observed(sample))
    return Fit(
        economy=economy, process=process, objective=value, searches=(), last=str(sample.index[-1])
    )


def estimate_cases(
    sample: pd.DataFrame,
    calibration: Calibration,
    cases: dict[str, Specification],
    starts: int,
    seed: int,
    left_out: list[str],
    source: Source | None = None,
) -> dict[str, Fit]:
    """The cases that share a sample: our estimates, and the authors' as `<case>_published`."""
    fits = {}
    for name, case in cases.items():
        logger.info("case %s", name)
        model = until(sample, case.last), calibration, case.variant, case.growth
        fits[name] = estimate(*model, starts, seed, left_out)
        if case.authors_estimate and source:
            fits[f"{name}_published"] = authors_estimate(*model, source, case.authors_estimate)
    return fits


def until(sample: pd.DataFrame, last: str | None) -> pd.DataFrame:
    """The sample up to `last`, which it must reach."""
    return sample.loc[between(sample["output"], None, last).index]


def _record(search: Search) -> Start:
    return Start(
        objective=search.objective if math.isfinite(search.objective) else None,
        optimality=search.optimality if math.isfinite(search.optimality) else None,
        converged=search.converged,
        iterations=search.iterations,
    )
