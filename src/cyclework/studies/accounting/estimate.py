"""The wedges' process: estimated from many starts, or read from the authors' files."""

import logging
import math

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.errors import DataError, EstimationError
from cyclework.estimate.maximum_likelihood import Search, best, multi_start
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.authors_tables import finished_sample
from cyclework.studies.accounting.economy import Economy, Fit, Process, Start
from cyclework.studies.accounting.likelihood import ReducedForm, objective
from cyclework.studies.accounting.settings import Calibration, Growth, Variant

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
) -> Fit:
    """The maximum likelihood estimate: the best of the searches that converge."""
    if len(sample) < FEWEST_PERIODS:
        raise DataError(
            f"The sample has {len(sample)} periods, too few to estimate the wedges' process. "
            f"Give it at least {FEWEST_PERIODS}."
        )
    economy = Economy.of(sample, calibration, variant, growth)
    observed = economy.observed(sample)
    form = ReducedForm(economy, observed)
    searches = multi_start(form.problem, form.draw, starts, seed)
    for index, search in enumerate(searches):
        logger.info("start %d: %s", index, _record(search))
    chosen = best(searches)
    process = form.process(chosen.point)
    value = objective(economy, process, observed)
    if not abs(value - chosen.objective) < _ROUNDING:
        raise EstimationError(
            f"The search ended at {chosen.objective:.3f}, but the Kalman filter gives {value:.3f} "
            "there: the investment wedge is barely identified. Try another sample or variant."
        )
    records = tuple(map(_record, searches))
    return Fit(economy=economy, process=process, objective=value, searches=records)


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
    return Fit(economy=economy, process=process, objective=value, searches=())


def objective_on_saved_sample(fit: Fit, source: Source, key: str) -> dict[str, float]:
    """The objective on the authors' own file, whose rounding moves it in the fourth decimal."""
    observed = fit.economy.observed(finished_sample(source))
    return {key: objective(fit.economy, fit.process, observed)}


def _record(search: Search) -> Start:
    return Start(
        objective=search.objective if math.isfinite(search.objective) else None,
        optimality=search.optimality if math.isfinite(search.optimality) else None,
        converged=search.converged,
        iterations=search.iterations,
    )
