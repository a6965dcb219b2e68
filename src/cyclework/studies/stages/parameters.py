"""The parameters that are calibrated, by model, and those that the config holds."""

from collections.abc import Mapping
from typing import Literal

from cyclework.dsge.model import Model
from cyclework.studies.stages.model import build_model
from cyclework.studies.stages.settings import Calibration

Period = Literal["full", "pre", "post"]
PERIODS: tuple[Period, ...] = ("full", "pre", "post")


def two_sector_options(calibration: Calibration) -> dict[str, int]:
    return {"sectors": 2, "stages": calibration.stages, "targets": True}


def two_sector_model(calibration: Calibration) -> Model:
    return build_model(**two_sector_options(calibration))


def two_sector_parameters(
    calibration: Calibration, others: Mapping[str, float], period: Period = "full"
) -> dict[str, float]:
    """Households consume nondurables only, which include the services of durables."""
    return {
        **_common(calibration),
        **{"eta_1": 0.0, "eta_2": 1.0},
        **targets(calibration, period),
        **others,
    }


def one_sector_parameters(calibration: Calibration, alpha: float) -> dict[str, float]:
    """Output is value added, so there are no materials."""
    return _common(calibration) | {"alpha_1": alpha, "eta_1": 1.0, "gamma_11": 0.0, "theta_11": 1.0}


def targets(calibration: Calibration, period: Period) -> dict[str, float]:
    ratios = getattr(calibration.inventory_sales, period)
    return {f"inventory_sales_{j}": ratio for j, ratio in enumerate(ratios, 1)}


def _common(calibration: Calibration) -> dict[str, float]:
    return calibration.model_dump(include={"beta", "g", "kappa", "delta"})
