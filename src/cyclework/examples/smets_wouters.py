"""Smets and Wouters (2007), "Shocks and Frictions in US Business Cycles", AER 97(3).

The log-linear model of their code, with the paper's symbols and equation numbers. Variables are
percent deviations from the balanced growth path. Those ending in `_p` belong to the economy with
flexible prices and wages, whose output is potential output.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.model import Model
from cyclework.estimate.bayes.settings import Prior
from cyclework.sources.fetch import pinned_source

# Each disturbance's letter in the paper, and the name of its innovation.
SHOCKS = {
    "a": "productivity",
    "b": "risk",
    "g": "spending",
    "i": "investment",
    "r": "policy",
    "p": "price_markup",
    "w": "wage_markup",
}
_REAL = ["y", "c", "i", "q", "ks", "k", "z", "rk", "l", "w"]
_VARIABLES = [*_REAL, "pi", "r", *(f"{name}_p" for name in (*_REAL, "r"))]
_VARIABLES += [*(f"eps_{letter}" for letter in SHOCKS), "eta_p", "eta_w"]

CALIBRATION = {"delta": 0.025, "g_y": 0.18, "phi_w": 1.5, "kimball_p": 10.0, "kimball_w": 10.0}

# Each prior's family, mean, standard deviation and bounds, and the posterior mode, rounded.
_ESTIMATED: dict[str, tuple[Any, float, float, tuple[float, float], float]] = {
    "varphi": ("normal", 4.0, 1.5, (2, 15), 5.48),  # cost of adjusting investment
    "sigma_c": ("normal", 1.5, 0.375, (0.25, 3), 1.39),
    "h": ("beta", 0.7, 0.1, (0.001, 0.99), 0.71),  # habit, λ in the paper's equations
    "xi_w": ("beta", 0.5, 0.1, (0.3, 0.95), 0.73),
    "sigma_l": ("normal", 2.0, 0.75, (0.25, 10), 1.92),
    "xi_p": ("beta", 0.5, 0.1, (0.5, 0.95), 0.65),
    "iota_w": ("beta", 0.5, 0.15, (0.01, 0.99), 0.59),
    "iota_p": ("beta", 0.5, 0.15, (0.01, 0.99), 0.22),
    "psi": ("beta", 0.5, 0.15, (0.01, 1), 0.54),  # cost of utilisation
    "phi_p": ("normal", 1.25, 0.125, (1, 3), 1.61),  # one plus the share of fixed costs
    "r_pi": ("normal", 1.5, 0.25, (1, 3), 2.03),
    "rho": ("beta", 0.75, 0.1, (0.5, 0.975), 0.81),
    "r_y": ("normal", 0.125, 0.05, (0.001, 0.5), 0.08),
    "r_dy": ("normal", 0.125, 0.05, (0.001, 0.5), 0.22),
    "pi_bar": ("gamma", 0.625, 0.1, (0.1, 2), 0.81),
    "discount": ("gamma", 0.25, 0.1, (0.01, 2), 0.16),  # 100 (1/β - 1)
    "l_bar": ("normal", 0.0, 2.0, (-10, 10), -0.1),
    "gamma_bar": ("normal", 0.4, 0.1, (0.1, 0.8), 0.43),
    "alpha": ("normal", 0.3, 0.05, (0.01, 1), 0.19),
    "rho_a": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.95),
    "rho_b": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.18),
    "rho_g": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.97),
    "rho_i": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.71),
    "rho_r": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.12),
    "rho_p": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.90),
    "rho_w": ("beta", 0.5, 0.2, (0.001, 0.9999), 0.97),
    "mu_p": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.74),
    "mu_w": ("beta", 0.5, 0.2, (0.01, 0.9999), 0.88),
    "rho_ga": ("normal", 0.5, 0.25, (0.01, 2), 0.52),
}
PARAMETERS = CALIBRATION | {name: row[-1] for name, row in _ESTIMATED.items()}
SHOCK_SIZES = dict(zip(SHOCKS.values(), (0.45, 0.24, 0.52, 0.45, 0.24, 0.14, 0.24), strict=True))
_SIZES = {f"sd_{name}": (0.025, 5) if name == "risk" else (0.01, 3) for name in SHOCK_SIZES}
PRIORS = {
    name: Prior(distribution=family, mean=mean, sd=sd, truncated=bounds, rescaled=False)
    for name, (family, mean, sd, bounds, _) in _ESTIMATED.items()
} | {
    name: Prior(distribution="inverse_gamma_1", mean=0.1, sd=2, truncated=bounds, rescaled=False)
    for name, bounds in _SIZES.items()
}
VALUES = {name: row[-1] for name, row in _ESTIMATED.items()}
VALUES |= {f"sd_{name}": size for name, size in SHOCK_SIZES.items()}


def steady_state(s: Any, p: Any) -> None:
    """Deviations are zero. The great ratios follow from the parameters."""
    for name in (*_VARIABLES, *SHOCKS.values()):
        s[name] = 0
    p.gamma = 1 + p.gamma_bar / 100
    p.beta_bar = p.gamma**-p.sigma_c / (1 + p.discount / 100)  # β γ^-σc
    p.r_bar = 100 * ((1 + p.pi_bar / 100) / p.beta_bar - 1)
    p.Rk = 1 / p.beta_bar - (1 - p.delta)
    p.W = (1 - p.alpha) * (p.phi_p * (p.Rk / p.alpha) ** p.alpha) ** (1 / (p.alpha - 1))
    p.l_k = (1 - p.alpha) / p.alpha * p.Rk / p.W
    p.k_y = p.phi_p * p.l_k ** (p.alpha - 1)
    p.i_y = (p.gamma - 1 + p.delta) * p.k_y
    p.c_y = 1 - p.g_y - p.i_y
    p.wl_c = p.W / p.phi_w * p.l_k * p.k_y / p.c_y  # households' wages over their consumption


def equations(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    sticky, mu_p, mu_w = _real_side(lag, now, lead, p, "", real_rate=now.r - lead.pi)
    flexible, *markups = _real_side(lag, now, lead, p, "_p", real_rate=now.r_p)
    flexible |= dict(zip(("constant price markup", "constant wage markup"), markups, strict=True))
    nominal = _nominal_side(lag, now, lead, p, mu_p, mu_w)
    return sticky | nominal | flexible | _disturbances(lag, now, p)


def _real_side(
    lag: Any, now: Any, lead: Any, p: Any, economy: str, real_rate: Any
) -> tuple[dict[str, Any], Any, Any]:
    """The conditions that both economies share, and the markups on prices and wages."""
    y, c, i, q, ks, k, z, rk, l, w = (now[name + economy] for name in _REAL)
    c_lag, i_lag, k_lag = (lag[name + economy] for name in ("c", "i", "k"))
    Ec, Ei, Eq, Erk, El = (lead[name + economy] for name in ("c", "i", "q", "rk", "l"))
    habit = p.h / p.gamma
    c1 = habit / (1 + habit)
    c2 = (p.sigma_c - 1) * p.wl_c / (p.sigma_c * (1 + habit))
    c3 = (1 - habit) / (p.sigma_c * (1 + habit))
    i1 = 1 / (1 + p.beta_bar * p.gamma)
    i2 = i1 / (p.gamma**2 * p.varphi)
    q1 = p.beta_bar * (1 - p.delta)
    k1 = (1 - p.delta) / p.gamma
    required = real_rate - now.eps_b / c3  # eps_b is in units of its effect on consumption
    conditions = {
        "(1) resources": p.c_y * c + p.i_y * i + p.Rk * p.k_y * z + now.eps_g - y,
        "(2) consumption": c1 * c_lag + (1 - c1) * Ec + c2 * (l - El) - c3 * required - c,
        "(3) investment": i1 * i_lag + (1 - i1) * Ei + i2 * q + now.eps_i - i,
        "(4) value of capital": q1 * Eq + (1 - q1) * Erk - required - q,
        "(5) production": p.phi_p * (p.alpha * ks + (1 - p.alpha) * l + now.eps_a) - y,
        "(6) capital services": k_lag + z - ks,
        "(7) utilisation": (1 - p.psi) / p.psi * rk - z,
        "(8) capital": k1 * k_lag + (1 - k1) * (i + p.gamma**2 * p.varphi * now.eps_i) - k,
        "(11) rental rate": w - (ks - l) - rk,
    }
    mu_p = p.alpha * (ks - l) + now.eps_a - w  # (9)
    mu_w = w - p.sigma_l * l - (c - habit * c_lag) / (1 - habit)  # (12)
    label = ", flexible" if economy else ""
    return {name + label: residual for name, residual in conditions.items()}, mu_p, mu_w


def _nominal_side(lag: Any, now: Any, lead: Any, p: Any, mu_p: Any, mu_w: Any) -> dict[str, Any]:
    b = p.beta_bar * p.gamma  # β γ^(1-σc)
    slope_p = (1 - b * p.xi_p) * (1 - p.xi_p) / (p.xi_p * ((p.phi_p - 1) * p.kimball_p + 1))
    slope_w = (1 - b * p.xi_w) * (1 - p.xi_w) / (p.xi_w * ((p.phi_w - 1) * p.kimball_w + 1))
    inflation = (p.iota_p * lag.pi + b * lead.pi - slope_p * mu_p) / (1 + b * p.iota_p)
    indexation = p.iota_w * lag.pi - (1 + b * p.iota_w) * now.pi
    wage = (lag.w + b * (lead.w + lead.pi) + indexation - slope_w * mu_w) / (1 + b)
    gap, last_gap = now.y - now.y_p, lag.y - lag.y_p
    rule = p.rho * lag.r + (1 - p.rho) * (p.r_pi * now.pi + p.r_y * gap) + p.r_dy * (gap - last_gap)
    return {
        "(10) prices": inflation + now.eps_p - now.pi,
        "(13) wages": wage + now.eps_w - now.w,
        "(14) policy rule": rule + now.eps_r - now.r,
    }


def _disturbances(lag: Any, now: Any, p: Any) -> dict[str, Any]:
    """AR(1)s, but spending also follows productivity, and the markups are ARMA(1, 1)."""
    extra = {"g": p.rho_ga * now.productivity, "p": -p.mu_p * lag.eta_p, "w": -p.mu_w * lag.eta_w}
    laws = {
        shock: p[f"rho_{x}"] * lag[f"eps_{x}"] + now[shock] + extra.get(x, 0) - now[f"eps_{x}"]
        for x, shock in SHOCKS.items()
    }
    # An exogenous variable has no lag, so a variable that equals it carries one.
    return laws | {f"eta_{x}": now[SHOCKS[x]] - now[f"eta_{x}"] for x in "pw"}


def observables(lag: Any, now: Any, p: Any) -> dict[str, Any]:
    """Equation (15), in percent a quarter."""
    growing = {"output": "y", "consumption": "c", "investment": "i", "wage": "w"}
    growth = {f"{name}_growth": p.gamma_bar + now[x] - lag[x] for name, x in growing.items()}
    return growth | {
        "hours": p.l_bar + now.l,
        "inflation": p.pi_bar + now.pi,
        "interest_rate": p.r_bar + now.r,
    }


MODEL = Model(
    name="Smets-Wouters",
    variables=_VARIABLES,
    exogenous=list(SHOCKS.values()),
    parameters=list(PARAMETERS),
    equations=equations,
    steady_state=steady_state,
    persistence=lambda p: [0] * len(SHOCKS),
    observables=observables,
    levels=[*_VARIABLES, *SHOCKS.values()],
)


def authors_sample() -> pd.DataFrame:
    """Their seven US series, from 1965Q1 to 2004Q4. The first call fetches them."""
    saved = loadmat(pinned_source("smets_wouters").path("usmodel_data.mat"), squeeze_me=True)
    theirs = ("dy", "dc", "dinve", "dw", "labobs", "pinfobs", "robs")
    sample = pd.DataFrame(
        dict(zip(MODEL.structure.observables, map(saved.get, theirs), strict=True))
    )
    return sample.set_axis(pd.period_range(end="2004Q4", periods=len(sample), freq="Q"))["1965Q1":]


def authors_mode() -> dict[str, float]:
    """The posterior mode that comes with their code, in full. The file has no names."""
    saved = loadmat(pinned_source("smets_wouters").path("usmodel_mode.mat"), squeeze_me=True)
    structural = list(_ESTIMATED)[: list(_ESTIMATED).index("alpha")]
    order = [*_SIZES, *(f"rho_{x}" for x in SHOCKS), "mu_p", "mu_w", *structural, "rho_ga", "alpha"]
    return dict(zip(order, saved["xparam1"].tolist(), strict=True))


def simulated_sample(seed: int = 0) -> pd.DataFrame:
    """160 simulated quarters of the seven observables, at `PARAMETERS` and `SHOCK_SIZES`."""
    quarters = pd.period_range("1865Q1", "2004Q4", freq="Q")  # a century to forget the start
    normal = np.random.default_rng(seed).normal(size=(len(quarters), len(SHOCKS)))
    shocks = pd.DataFrame(normal, quarters, list(SHOCK_SIZES)) * pd.Series(SHOCK_SIZES)
    solution = MODEL.solve(PARAMETERS)
    states = simulate(solution.space, shocks).loc["1965Q1":]
    names = solution.structure.observables
    return states @ solution.decision_rules(names).T + solution.means(*names)
