"""The pipeline's Bayesian problem."""

import pandas as pd

from cyclework.estimate.bayes.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.studies.pipeline.data import growth, measured_targets
from cyclework.studies.pipeline.settings import Assumed, EstimationSettings


def build_problem(
    series: pd.DataFrame,
    accounts: pd.DataFrame,
    land_rent: float,
    assumed: Assumed,
    fixed: dict[str, float],
    settings: EstimationSettings,
) -> Problem:
    """Workflow step. `fixed` holds the values of the parameters whose prior is null."""
    priors = {name: prior for name, prior in settings.priors.items() if prior is not None}
    targets = measured_targets(series, accounts, land_rent, settings.left_out)
    calibration = dict(assumed) | dict(targets)
    # Stocks have grown more slowly than sales, which a balanced growth path cannot match.
    rates = blanked(growth(series), settings.left_out)
    return Problem.on(
        rates - rates.mean(),
        calibration=calibration | fixed,
        priors=priors,
        break_period=settings.break_period,
    )
