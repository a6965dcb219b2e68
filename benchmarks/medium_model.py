"""A medium New Keynesian model in its nonlinear form.

It has habits, costs of adjusting investment and of using capital, and Calvo prices and wages with
indexation: 31 variables, of which 7 are shocks, and 27 estimated parameters. The shocks move
productivity (a), the premium on bonds (b), spending (g), the efficiency of investment (mu), policy
(v), the costs that enter prices (tau) and the disutility of work (chi).
"""

from typing import Any

from benchmarks.simulated import SimulatedCase, log_deviations
from cyclework.dsge.model import Model

_VARIABLES = [
    *("lam", "c", "i", "k", "q", "u", "r"),  # lam is marginal utility, u the use of capital
    *("y", "gdp", "ks", "n", "rk", "mc"),  # ks is capital's services, rk their rental rate
    *("pi", "p_star", "x1", "x2", "s", "R"),  # a star marks a reset price; s is dispersion
    *("w", "w_star", "f1", "f2", "pi_w"),
]
_OBSERVED = ("gdp", "c", "i", "n", "w", "pi", "R")
# Each shock's persistence, and the standard deviation of its innovation.
_SHOCKS = {
    "a": (0.9, 0.005),
    "b": (0.7, 0.003),
    "g": (0.9, 0.02),
    "mu": (0.7, 0.04),
    "v": (0.3, 0.002),
    "tau": (0.8, 0.015),
    "chi": (0.8, 0.15),
}
_CALIBRATION = {
    "beta": 0.99,
    "delta": 0.025,
    "eps_p": 6.0,
    "eps_w": 6.0,
    "pi_bar": 1.005,
    "g_share": 0.18,
}
_ESTIMATED = {
    "sigma": ("gamma", 1.4, 0.3),  # risk aversion
    "h": ("beta", 0.7, 0.1),  # habit
    "varphi": ("gamma", 2.0, 0.5),  # inverse of the Frisch elasticity
    "alpha": ("beta", 0.3, 0.05),
    "kappa": ("gamma", 4.0, 1.0),  # cost of adjusting investment
    "psi": ("gamma", 1.0, 0.3),  # curvature of the cost of using capital
    "theta_p": ("beta", 0.66, 0.1),  # shares of prices and wages that are only indexed
    "theta_w": ("beta", 0.7, 0.1),
    "iota_p": ("beta", 0.3, 0.1),  # weights of last quarter's inflation in the indexation
    "iota_w": ("beta", 0.5, 0.15),
    "phi_pi": ("gamma", 1.8, 0.2),
    "phi_y": ("gamma", 0.1, 0.04),
    "rho_R": ("beta", 0.8, 0.1),
} | {f"rho_{name}": ("beta", rho, 0.05) for name, (rho, _) in _SHOCKS.items()}


def equations(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    blocks = (_households, _production, _prices, _wages)
    return {name: x for block in blocks for name, x in block(lag, now, lead, p).items()}


def _households(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    discount = p.beta * lead.lam / now.lam
    growth, next_growth = now.i / lag.i, lead.i / now.i
    installed = now.mu * (1 - p.kappa / 2 * (growth - 1) ** 2)
    gain = now.q * (installed - now.mu * p.kappa * (growth - 1) * growth)
    later_gain = lead.q * lead.mu * p.kappa * (next_growth - 1) * next_growth**2
    payoff = lead.rk * lead.u - _cost_of_use(lead.u, p) + (1 - p.delta) * lead.q
    return {
        "marginal utility": (now.c - p.h * lag.c) ** -p.sigma - now.lam,
        "Euler": discount * now.b * now.R / lead.pi - 1,
        "real rate": now.R / lead.pi - now.r,
        "investment": gain + discount * later_gain - 1,
        "value of capital": discount * payoff - now.q,
        "utilisation": p.rk_bar * (1 + p.psi * (now.u - 1)) - now.rk,
        "capital": (1 - p.delta) * lag.k + installed * now.i - now.k,
    }


def _cost_of_use(u: Any, p: Any) -> Any:
    return p.rk_bar * (u - 1 + p.psi / 2 * (u - 1) ** 2)


def _production(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    product = now.a * now.ks**p.alpha * now.n ** (1 - p.alpha)
    return {
        "production": product - now.s * now.y,
        "capital services": now.u * lag.k - now.ks,
        "demand for capital": p.alpha * now.mc * product - now.rk * now.ks,
        "demand for labour": (1 - p.alpha) * now.mc * product - now.w * now.n,
        "expenditure": now.c + now.i + p.g_share * p.gdp_bar * now.g - now.gdp,
        "resources": now.gdp + _cost_of_use(now.u, p) * lag.k - now.y,
    }


def _erosion(before: Any, after: Any, iota: Any, p: Any) -> Any:
    """Inflation over the indexation of a price that is not reset."""
    return after.pi / (before.pi**iota * p.pi_bar ** (1 - iota))


def _prices(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    eps, theta = p.eps_p, p.theta_p
    past, coming = _erosion(lag, now, p.iota_p, p), _erosion(now, lead, p.iota_p, p)
    sales = now.lam * now.y
    costs = now.tau * now.mc * sales
    target = p.R_bar * (now.pi / p.pi_bar) ** p.phi_pi * (now.gdp / p.gdp_bar) ** p.phi_y
    return {
        "expected costs": costs + p.beta * theta * coming**eps * lead.x1 - now.x1,
        "expected sales": sales + p.beta * theta * coming ** (eps - 1) * lead.x2 - now.x2,
        "reset price": eps / (eps - 1) * now.x1 / now.x2 - now.p_star,
        "price index": theta * past ** (eps - 1) + (1 - theta) * now.p_star ** (1 - eps) - 1,
        "price dispersion": theta * past**eps * lag.s + (1 - theta) * now.p_star**-eps - now.s,
        "policy rule": lag.R**p.rho_R * target ** (1 - p.rho_R) * now.v - now.R,
    }


def _wages(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    """f1 and f2 are the expected disutility and earnings of those who reset their wage."""
    eps, theta = p.eps_w, p.theta_w
    kept = lag.w / _erosion(lag, now, p.iota_w, p)
    behind = _erosion(now, lead, p.iota_w, p) * lead.w_star / now.w_star
    hours = (now.w / now.w_star) ** eps * now.n
    disutility = p.chi_bar * now.chi * hours ** (1 + p.varphi)
    later_disutility = p.beta * theta * behind ** (eps * (1 + p.varphi)) * lead.f1
    later_earnings = p.beta * theta * behind ** (eps - 1) * lead.f2
    index = theta * (kept / now.w) ** (1 - eps) + (1 - theta) * (now.w_star / now.w) ** (1 - eps)
    return {
        "expected disutility": disutility + later_disutility - now.f1,
        "expected earnings": now.lam * now.w_star * hours + later_earnings - now.f2,
        "reset wage": eps / (eps - 1) * now.f1 - now.f2,
        "wage index": index - 1,
        "wage inflation": now.pi * now.w / lag.w - now.pi_w,
    }


def steady_state(s: Any, p: Any) -> None:
    """The weight of work in utility is set so that hours are one."""
    for name in (*_SHOCKS, "q", "u", "n", "p_star", "s"):
        s[name] = 1
    s.pi = s.pi_w = p.pi_bar
    s.r = 1 / p.beta
    s.R = p.R_bar = p.pi_bar / p.beta
    s.rk = p.rk_bar = 1 / p.beta - 1 + p.delta
    s.mc = (p.eps_p - 1) / p.eps_p
    s.k = s.ks = (p.alpha * s.mc / s.rk) ** (1 / (1 - p.alpha))
    s.y = s.gdp = p.gdp_bar = s.k**p.alpha
    s.w = s.w_star = p.w_bar = (1 - p.alpha) * s.mc * s.y
    s.i = p.i_bar = p.delta * s.k
    s.c = p.c_bar = (1 - p.g_share) * s.y - s.i
    s.lam = ((1 - p.h) * s.c) ** -p.sigma
    s.x2 = s.lam * s.y / (1 - p.beta * p.theta_p)
    s.x1 = s.mc * s.x2
    p.n_bar, p.chi_bar = 1, (p.eps_w - 1) / p.eps_w * s.lam * s.w
    s.f1 = p.chi_bar / (1 - p.beta * p.theta_w)
    s.f2 = s.lam * s.w / (1 - p.beta * p.theta_w)


MODEL = Model(
    name="medium New Keynesian",
    variables=_VARIABLES,
    exogenous=list(_SHOCKS),
    parameters=[*_CALIBRATION, *_ESTIMATED],
    equations=equations,
    steady_state=steady_state,
    persistence=lambda p: [p[f"rho_{shock}"] for shock in _SHOCKS],
    observables=lambda lag, now, p: log_deviations(now, p, *_OBSERVED),
)
MEDIUM = SimulatedCase(
    MODEL,
    _CALIBRATION,
    _ESTIMATED | {f"sd_{name}": ("inverse_gamma", x, x) for name, (_, x) in _SHOCKS.items()},
)
