"""The basic New Keynesian model, with Calvo prices and trend inflation, in its nonlinear form.

It has 10 variables, of which 3 are shocks, and 12 estimated parameters. Output y is all consumed,
n is hours, and pi and R are gross inflation and interest. The best reset price is x1 / x2, and s
is the dispersion of prices. The shocks move productivity (a), demand (d) and policy (v).
"""

from typing import Any

from benchmarks.simulated import SimulatedCase, log_deviations
from cyclework.dsge.model import Model

_SHOCKS = ("a", "d", "v")
_CALIBRATION = {"beta": 0.99, "epsilon": 6.0, "pi_bar": 1.005}
_ESTIMATED = {
    "sigma": ("gamma", 1.5, 0.3),  # risk aversion
    "varphi": ("gamma", 2.0, 0.5),  # inverse of the Frisch elasticity
    "theta": ("beta", 0.7, 0.05),  # share of prices that stay
    "phi_pi": ("gamma", 1.7, 0.2),
    "phi_y": ("gamma", 0.125, 0.05),
    "rho_R": ("beta", 0.7, 0.1),
    "rho_a": ("beta", 0.9, 0.05),
    "rho_d": ("beta", 0.8, 0.1),
    "rho_v": ("beta", 0.3, 0.1),
}
_SIZES = {"a": 0.007, "d": 0.015, "v": 0.002}


def equations(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    marginal_utility, next_marginal_utility = (t.d * t.y**-p.sigma for t in (now, lead))
    marginal_cost = now.n**p.varphi * now.y**p.sigma / now.a
    sales, survival = marginal_utility * now.y, p.beta * p.theta
    costs = p.epsilon / (p.epsilon - 1) * marginal_cost * sales
    reset = now.x1 / now.x2
    kept, changed = p.theta * now.pi ** (p.epsilon - 1), (1 - p.theta) * reset ** (1 - p.epsilon)
    dispersion = p.theta * now.pi**p.epsilon * lag.s + (1 - p.theta) * reset**-p.epsilon
    target = p.R_bar * (now.pi / p.pi_bar) ** p.phi_pi * (now.y / p.y_bar) ** p.phi_y
    return {
        "Euler": p.beta * next_marginal_utility * now.R / lead.pi - marginal_utility,
        "production": now.a * now.n - now.s * now.y,
        "expected costs": costs + survival * lead.pi**p.epsilon * lead.x1 - now.x1,
        "expected sales": sales + survival * lead.pi ** (p.epsilon - 1) * lead.x2 - now.x2,
        "price index": kept + changed - 1,
        "price dispersion": dispersion - now.s,
        "policy rule": lag.R**p.rho_R * target ** (1 - p.rho_R) * now.v - now.R,
    }


def steady_state(s: Any, p: Any) -> None:
    s.a = s.d = s.v = 1
    s.pi = p.pi_bar
    s.R = p.R_bar = p.pi_bar / p.beta
    kept = p.theta * p.pi_bar ** (p.epsilon - 1)
    reset = ((1 - kept) / (1 - p.theta)) ** (1 / (1 - p.epsilon))
    s.s = (1 - p.theta) * reset**-p.epsilon / (1 - kept * p.pi_bar)
    horizons = (1 - p.beta * kept * p.pi_bar) / (1 - p.beta * kept)
    marginal_cost = reset * horizons * (p.epsilon - 1) / p.epsilon
    s.y = p.y_bar = (marginal_cost / s.s**p.varphi) ** (1 / (p.sigma + p.varphi))
    s.n = s.s * s.y
    s.x2 = s.y ** (1 - p.sigma) / (1 - p.beta * kept)
    s.x1 = reset * s.x2


MODEL = Model(
    name="small New Keynesian",
    variables=["y", "n", "pi", "R", "x1", "x2", "s"],
    exogenous=_SHOCKS,
    parameters=[*_CALIBRATION, *_ESTIMATED],
    equations=equations,
    steady_state=steady_state,
    persistence=lambda p: [p[f"rho_{shock}"] for shock in _SHOCKS],
    observables=lambda lag, now, p: log_deviations(now, p, "y", "pi", "R"),
)
SMALL = SimulatedCase(
    MODEL,
    _CALIBRATION,
    _ESTIMATED | {f"sd_{name}": ("inverse_gamma", x, x) for name, x in _SIZES.items()},
)
