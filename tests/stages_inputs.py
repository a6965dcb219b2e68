"""The study's problems on made-up samples, and parameters to simulate them with."""

import pandas as pd

from cyclework.settings import load_section
from cyclework.studies.stages.estimate.problems import state_problems
from cyclework.studies.stages.settings import MAIN_CASE, ONE_SECTOR, Settings

SETTINGS = load_section("stages", Settings)
TRUTH = {"varrho": 12, "rho_u": 0.5, "rho_a2": 0.9, "rho_g": 0.3, "rho_labor": 0.9}
TRUTH |= {"rho_zeta": 0.8, "growth_rho_labor": 0.3, "T_u_a2_pre": -1, "T_labor_zeta_post": 1}
TRUTH |= {f"error_{name}": 0.002 for name in ("durables", "inventories", "relative_price")}
TRUTH |= {f"psi_{on}_{j}": 0.5 for on in "KX" for j in (1, 2)}


def stated(sample):
    shares = {k: v for k, v in SETTINGS.calibrated.items() if k[:5] in ("alpha", "gamma", "theta")}
    shares = pd.DataFrame({MAIN_CASE: shares, ONE_SECTOR: 0.4})
    return state_problems(sample, sample, shares, SETTINGS.calibration, SETTINGS.estimation)


def true_values(problem):
    """Variances fall by half at the break."""
    sizes = {name: 0.4 if "pre" in name else 0.2 for name in problem.priors if name[0] == "D"}
    sizes |= {name: 0.5 if "decay" in name else 4 for name in problem.priors if "scale" in name}
    return dict.fromkeys(problem.priors, 0) | sizes | TRUTH


def nearby(values):
    return [{name: x + step for name, x in values.items()} for step in (0, 1e-4, 2e-4)]
