"""Exhibits of the model at the config's parameters, for a build with no data."""

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import impulse_responses
from cyclework.dsge.solution import Solution
from cyclework.exhibits.moments import calibrated_moment_table
from cyclework.exhibits.posteriors import response_figure
from cyclework.exhibits.tables import Table
from cyclework.studies.inventories.estimate.calibrated import configured
from cyclework.studies.inventories.estimate.implications import VARYING
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.exhibits.measurement import shopping_figure
from cyclework.studies.inventories.model.equations import SHOCKS
from cyclework.studies.inventories.model.steady_state import SHARES
from cyclework.studies.inventories.settings import Calibrated

NOTE = "Calibrated in config/config.yaml, not estimated."


def calibrated_exhibits(
    calibration: dict[str, float], calibrated: Calibrated, horizon: int
) -> dict[str, object]:
    """Workflow step."""
    model, parameters = configured(calibration, calibrated)
    solution, sizes = model.solve(parameters), pd.Series(dict(calibrated.shocks))[list(SHOCKS)]
    correlations = np.eye(len(SHOCKS))
    correlations[0, 1] = correlations[1, 0] = calibrated.correlation
    covariance = correlations * np.outer(sizes, sizes) / 100**2

    paths = impulse_responses(solution, labels.RESPONDING, horizon)
    paths["response"] *= paths["shock"].map(sizes)
    shares = 100 * solution.variance_decomposition(covariance, VARYING, horizon=4).rename_axis(
        columns=None
    )
    steady = solution.steady_state
    return {
        "parameters": _parameter_table(solution, parameters, sizes, calibrated.correlation),
        "responses": response_figure(
            {"Calibrated": paths},
            "Impulse responses of the calibrated model",
            labels.PANELS,
            f"{NOTE} One standard deviation of each innovation alone.",
        ),
        "variances": Table(
            "Percent of variance due to each shock in the calibrated model",
            shares,
            f"{NOTE} Errors of forecasts four quarters ahead. {labels.ORDER_NOTE}",
            1,
            shares.rename(index=labels.SERIES, columns=labels.SHOCKS).rename_axis("Series"),
        ),
        "moments": calibrated_moment_table(
            solution, covariance, VARYING, "Moments of the calibrated model", labels.SERIES, NOTE
        ),
        "shopping": shopping_figure(steady["C"] / steady["Yg"], calibrated.ratios.f, "calibrated"),
        "statistics": {f"inventories.calibrated.{x}": solution.parameters[x] for x in SHARES},
    }


def _parameter_table(
    solution: Solution, given: dict[str, float], sizes: pd.Series, correlation: float
) -> Table:
    chosen = given | sizes.add_prefix("sd_").to_dict() | {"corr_Ag_As": correlation}
    rows = {name: (value, "config") for name, value in chosen.items()}
    rows |= {name: (solution.parameters[name], "the five ratios") for name in SHARES}
    data = pd.DataFrame.from_dict(rows, "index", columns=["value", "set_by"])
    ratios = {name: f"{label} / goods output" for name, label in labels.RATIOS.items()}
    display = data.rename(labels.PARAMETERS | ratios).set_axis(["Value", "Set by"], axis=1)
    return Table(
        "Parameters of the calibrated model",
        data.rename_axis("parameter"),
        f"{NOTE} Rates and ratios are quarterly.",
        4,
        display.rename_axis("Parameter"),
    )
