"""Named parameter sets, for `cyclework irf stages --case NAME`."""

from cyclework.dsge.model import Model
from cyclework.settings import load_section
from cyclework.studies.stages.model import build_model
from cyclework.studies.stages.parameters import two_sector_model, two_sector_parameters
from cyclework.studies.stages.settings import Settings

# Test values, not estimates.
_REFERENCE = {
    **{"beta": 0.993, "g": 1.004, "kappa": 0.4, "delta": 0.025, "varrho": 2.0},
    **{"phi_1": 0.605, "phi_2": 0.148, "alpha_1": 0.121, "alpha_2": 0.296},
    **{"eta_1": 0.0, "eta_2": 1.0},
    **{"theta_11": 0.746, "theta_12": 0.896, "theta_21": 0.254, "theta_22": 0.104},
    **{"gamma_11": 0.35, "gamma_12": 0.04, "gamma_21": 0.22, "gamma_22": 0.33},
    **{"rho_u": 0.9, "rho_a2": 0.9, "rho_g": 0.3, "rho_labour": 0.95, "rho_zeta": 0.8},
}


def calibrated() -> tuple[Model, dict[str, float]]:
    settings = load_section("stages", Settings)
    parameters = two_sector_parameters(settings.calibration, settings.calibrated)
    return two_sector_model(settings.calibration), parameters


def reference() -> tuple[Model, dict[str, float]]:
    return build_model(2, 3), dict(_REFERENCE)
