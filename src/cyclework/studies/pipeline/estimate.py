"""From the data to the pipeline's calibration targets and its estimation problem."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.settings import checked
from cyclework.studies.pipeline.settings import Assumed, EstimationSettings, Targets

OBSERVED = ("sales", "vP", "vM")
_SHORTEST = 20


def measured_targets(
    series: pd.DataFrame, accounts: pd.DataFrame, land_rent: float, left_out: Collection[str] = ()
) -> Targets:
    """In the model each stage sells all it makes to the next, so its output is worth its own
    value added and that of the stages before it. Measuring shares so preserves GDP."""
    output = accounts["value_added"].cumsum()
    labour = accounts["compensation"] / (accounts["compensation"] + accounts["surplus"])
    kept = blanked(series, left_out)
    values = {
        "gamma": np.exp(blanked(growth(series), left_out)["sales_growth"].mean()),
        "theta": (1 - labour["primary"]) * (1 - land_rent),
        "eta": labour["primary"],
        "xi": 1 - labour["intermediate"],
        "alpha": 1 - labour["final"],
        "share_M": output["primary"] / output["intermediate"],
        "share_F": output["intermediate"] / output["final"],
        "stock_P": kept["vP_ratio"].mean(),
        "stock_M": kept["vM_ratio"].mean(),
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
    targets = measured_targets(series, accounts, land_rent, settings.left_out)
    calibration = dict(assumed) | dict(targets)
    # Stocks have grown more slowly than sales, which a balanced growth path cannot match.
    rates = blanked(growth(series), settings.left_out)
    return Problem.on(
        rates - rates.mean(),
        calibration=calibration | fixed,
        priors=priors,
        break_period=settings.break_quarter,
    )
