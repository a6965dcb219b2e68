"""The pipeline's exhibits when there are no data: the model at the config's parameters."""

import numpy as np

from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.exhibits.moments import calibrated_moment_table
from cyclework.studies.pipeline.estimate.calibrated import configured_parameters
from cyclework.studies.pipeline.estimate.implications import shock_shares
from cyclework.studies.pipeline.exhibits.calibration import parameter_table
from cyclework.studies.pipeline.exhibits.labels import SERIES
from cyclework.studies.pipeline.exhibits.propagation import response_exhibits, share_table
from cyclework.studies.pipeline.model.equations import build_model
from cyclework.studies.pipeline.settings import Assumed, Calibrated, Shocks

_WHICH = "calibrated model"
_NOTE = "The parameters are those of config/config.yaml. Nothing is measured or estimated here."


def calibrated_exhibits(
    assumed: Assumed, calibrated: Calibrated, horizon: int
) -> dict[str, object]:
    """Workflow step."""
    parameters = configured_parameters(assumed, calibrated)
    solution, covariance = build_model().solve(parameters), _covariance(calibrated.shocks)
    economy = SolvedModel.calibrated(solution, covariance)
    exhibits, statistics = response_exhibits([economy], horizon, _WHICH)
    groups = {
        "Config": parameters | dict(calibrated.shocks),
        "Implied": {"chi": solution.parameters["chi"]},
    }
    observed = solution.structure.observables
    return exhibits | {
        "calibration": parameter_table(groups, f"Parameters: {_WHICH}", _NOTE),
        "moments": calibrated_moment_table(
            solution, covariance, observed, f"Moments: {_WHICH}", SERIES, _NOTE
        ),
        "shares": share_table(shock_shares([economy], {"calibrated": 0}), _WHICH),
        "statistics": {f"pipeline.calibrated.{key}": value for key, value in statistics.items()},
    }


def _covariance(shocks: Shocks) -> np.ndarray:
    sd = np.array([shocks.sd_aP, shocks.sd_aM, shocks.sd_aF])
    PM, PF, MF = shocks.corr_aP_aM, shocks.corr_aP_aF, shocks.corr_aM_aF
    return np.outer(sd, sd) * np.array([[1, PM, PF], [PM, 1, MF], [PF, MF, 1]])
