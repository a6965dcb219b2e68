"""The parameter sets that need no data."""

from cyclework.dsge.model import Model
from cyclework.settings import load_section
from cyclework.studies.inventories.model.equations import SHOCKS, USAGE_PARAMETERS, build_model
from cyclework.studies.inventories.settings import Calibrated, Settings

Parameterized = tuple[Model, dict[str, float]]
_ESTIMATION_ONLY = ("sd_", "corr_", "error_", "rho_target")

# Test values, not estimates.
REFERENCE = {
    **{"beta": 0.99, "tau": 1.0, "nu": 2.0, "mu": 0.3, "phi": 0.1, "zeta_Kg": 0.9, "zeta_Ks": 0.9},
    **{"alpha": 0.9668, "sigma": 0.99, "theta_g": 0.25, "theta_s": 0.33, "gamma": 0.45},
    **{"delta_Kg": 0.02, "delta_Ks": 0.02, "delta_F": 0.08, "delta_M": 0.02},
    **{"psi_Kg": 0.4, "psi_Ks": 0.3, "psi_F": 0.05, "psi_M": 0.5},
    **{f"rho_{shock}": 0.9 for shock in SHOCKS},
}


def calibrated(usage: bool = False) -> Parameterized:
    settings = load_section("inventories", Settings)
    return configured(settings.calibration, settings.calibrated, usage)


def configured(
    calibration: dict[str, float], values: Calibrated, usage: bool = False
) -> Parameterized:
    """The model that needs no data. Its five shares follow from the configured ratios."""
    given = values.ratios.model_dump() | values.parameters | calibration
    return build_model(usage), {
        name: value
        for name, value in given.items()
        if not name.startswith(_ESTIMATION_ONLY) and (usage or name not in USAGE_PARAMETERS)
    }


def reference() -> Parameterized:
    return build_model(matched=False), dict(REFERENCE)


def usage_only() -> Parameterized:
    return calibrated(usage=True)
