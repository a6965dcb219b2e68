"""From the data to the pipeline's calibration targets and its estimation problem."""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.problem import Problem
from cyclework.settings import checked
from cyclework.studies.pipeline.settings import Assumed, EstimationSettings, Targets

OBSERVED = ("sales", "vP", "vM")
_SHORTEST = 20


def measured_targets(series: pd.DataFrame, accounts: pd.DataFrame, land_rent: float) -> Targets:
    """In the model each stage sells all it makes to the next, so its output is worth its own
    value added and that of the stages before it. Measuring shares so preserves GDP."""
    output = accounts["value_added"].cumsum()
    labour = accounts["compensation"] / (accounts["compensation"] + accounts["surplus"])
    values = {
        "gamma": np.exp(growth(series)["sales_growth"].mean()),
        "theta": (1 - labour["primary"]) * (1 - land_rent),
        "eta": labour["primary"],
        "xi": 1 - labour["intermediate"],
        "alpha": 1 - labour["final"],
        "share_M": output["primary"] / output["intermediate"],
        "share_F": output["intermediate"] / output["final"],
        "stock_P": series["vP_ratio"].mean(),
        "stock_M": series["vM_ratio"].mean(),
    }
    return checked(Targets, values, within="pipeline's measured targets")


def growth(series: pd.DataFrame) -> pd.DataFrame:
    if len(series) <= _SHORTEST:
        raise DataError(
            f"The pipeline's sample has {len(series)} quarters, and needs more than {_SHORTEST}. "
            "Widen pipeline.data.first_quarter and last_quarter."
        )
    return series[list(OBSERVED)].apply(np.log).diff().iloc[1:].add_suffix("_growth")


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
    calibration = dict(assumed) | dict(measured_targets(series, accounts, land_rent))
    # Stocks have grown more slowly than sales, which a balanced growth path cannot match.
    rates = growth(series)
    return Problem.on(
        rates - rates.mean(),
        calibration=calibration | fixed,
        priors=priors,
        break_period=settings.break_quarter,
    )
