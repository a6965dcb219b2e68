"""The pipeline's parameter sets that need no data."""

from cyclework.dsge.model import Model
from cyclework.settings import load_section
from cyclework.studies.pipeline.model.equations import build_model
from cyclework.studies.pipeline.settings import Assumed, Calibrated, Settings

# Test values, not estimates, at which a separate derivation gives the solution.
REFERENCE = {
    **{"beta": 0.99, "sigma": 2.0, "chi": -2.0, "gamma": 1.004, "delta": 0.025},
    **{"theta": 0.3, "eta": 0.5, "xi": 0.35, "alpha": 0.3, "land": 1.0},
    **{"tau": 0.4, "tau_ratio": 1.0, "psi": 1.0, "epsilon": 0.5, "kappa_k": 10.0, "kappa_n": 1.0},
    **{"rho_aP": 0.95, "rho_aM": 0.95, "rho_aF": 0.95},
}


def configured_parameters(assumed: Assumed, calibrated: Calibrated) -> dict[str, float]:
    return dict(assumed) | dict(calibrated.targets) | dict(calibrated.dynamics)


def calibrated() -> tuple[Model, dict[str, float]]:
    settings = load_section("pipeline", Settings)
    return build_model(), configured_parameters(settings.assumed, settings.calibrated)


def reference() -> tuple[Model, dict[str, float]]:
    return build_model(targets=False), dict(REFERENCE)
