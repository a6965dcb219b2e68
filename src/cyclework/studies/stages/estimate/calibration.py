"""The parameters that are calibrated, and the sets of them that need no data."""

from collections.abc import Mapping

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.settings import load_section
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.settings import CalibrationSettings, Settings

# Test values, not estimates.
_REFERENCE = {
    **{"beta": 0.993, "g": 1.004, "kappa": 0.4, "delta": 0.025, "varrho": 2.0},
    **{"phi_1": 0.605, "phi_2": 0.148, "alpha_1": 0.121, "alpha_2": 0.296},
    **{"eta_1": 0.0, "eta_2": 1.0},
    **{"theta_11": 0.746, "theta_12": 0.896, "theta_21": 0.254, "theta_22": 0.104},
    **{"gamma_11": 0.35, "gamma_12": 0.04, "gamma_21": 0.22, "gamma_22": 0.33},
    **{"rho_u": 0.9, "rho_a2": 0.9, "rho_g": 0.3, "rho_labor": 0.95, "rho_zeta": 0.8},
}


def main_options(calibration: CalibrationSettings) -> dict[str, int]:
    return {"sectors": 2, "stages": calibration.stages, "targets": True}


def main_parameters(calibration: CalibrationSettings) -> dict[str, float]:
    """Households consume nondurables only, which include the services of durables."""
    return _common(calibration) | {"eta_1": 0.0, "eta_2": 1.0} | targets(calibration, "full")


def one_sector_parameters(calibration: CalibrationSettings, alpha: float) -> dict[str, float]:
    """Output is value added, so there are no materials."""
    return _common(calibration) | {"alpha_1": alpha, "eta_1": 1.0, "gamma_11": 0.0, "theta_11": 1.0}


def targets(calibration: CalibrationSettings, period: str) -> dict[str, float]:
    ratios = getattr(calibration.inventory_sales, period)
    return {f"inventory_sales_{j}": ratio for j, ratio in enumerate(ratios, 1)}


def matching_phi(calibration: CalibrationSettings, values: Mapping[str, float]) -> pd.DataFrame:
    """By period and sector: the target, and the phi that meets it at the given varrho and at 2."""
    model, rows = build_model(**main_options(calibration)), {}
    for period, _ in calibration.inventory_sales:
        given = {name: values[name] for name in model.parameters} | targets(calibration, period)
        solved, low = (model.solve(given | change).parameters for change in ({}, {"varrho": 2.0}))
        for j in (1, 2):
            rows[period, j] = given[f"inventory_sales_{j}"], solved[f"phi_{j}"], low[f"phi_{j}"]
    return pd.DataFrame(rows, ["target", "phi", "phi_at_varrho_2"]).T


def calibrated() -> tuple[Model, dict[str, float]]:
    settings = load_section("stages", Settings)
    model = build_model(**main_options(settings.calibration))
    return model, main_parameters(settings.calibration) | settings.calibrated


def reference() -> tuple[Model, dict[str, float]]:
    return build_model(2, 3), dict(_REFERENCE)


def _common(calibration: CalibrationSettings) -> dict[str, float]:
    return calibration.model_dump(include={"beta", "g", "kappa", "delta"})
