"""The prototype economy of Chari, Kehoe and McGrattan (2007), per person and detrended.

Equation numbers are those of their appendix. Three parameters hold the variants: `a` the
adjustment cost (A.2.3), `on_return` the wedge on the gross return to capital (A.2.4), and `nu`,
which is one with variable utilization (A.5) and 1 − theta without. The variable g is
government spending plus a constant `shift`, which is zero unless spending may turn negative.
"""

from typing import Any

from cyclework.dsge.declaring.notation import exp, log
from cyclework.dsge.model import Model

RATES = ("gn", "gz", "beta", "delta", "psi", "sigma", "theta", "a", "nu", "on_return", "shift")
EXOGENOUS = ("z", "tl", "tx", "g")
MEANS = ("mean_log_z", "mean_tl", "mean_tx", "mean_log_g")
P_ENTRIES = [[f"P_{row}_{column}" for column in EXOGENOUS] for row in EXOGENOUS]


def production(k: Any, z: Any, l: Any, p: Any) -> Any:
    return k**p.theta * (z * l) ** p.nu


def labor_wedge(y: Any, c: Any, l: Any, p: Any) -> Any:
    """1 − tl: the marginal rate of substitution over the marginal product of labor."""
    return (p.psi * c / (1 - l)) / (p.nu * y / l)


def next_capital(k: Any, x: Any, p: Any) -> Any:
    return ((1 - p.delta - _cost(x / k, p)) * k + x) / p.G


def taxes(wedge: Any, p: Any) -> tuple[Any, Any]:
    """The third state, as a tax on investment (tau_x) and on the gross return (tau_k)."""
    return (1 - p.on_return) * wedge, p.on_return * wedge


def _cost(rate: Any, p: Any) -> Any:
    return p.a / 2 * (rate - p.b) ** 2


def _marginal_cost(rate: Any, p: Any) -> Any:
    return p.a * (rate - p.b)


def price_of_capital(rate: Any, p: Any) -> Any:
    """q, at the investment rate x / k."""
    return 1 / (1 - _marginal_cost(rate, p))


def marginal_utility(at: Any, p: Any) -> Any:
    return at.c**-p.sigma * (1 - at.l) ** (p.psi * (1 - p.sigma))


def investment_cost(k: Any, at: Any, p: Any) -> Any:
    """The utility that one more unit of capital costs, in a period that opens with k."""
    tx, _ = taxes(at.tx, p)
    return (1 + tx) * price_of_capital(at.x / k, p) * marginal_utility(at, p)


def investment_return(k: Any, at: Any, p: Any) -> Any:
    """The utility that it yields, in a period that opens with k."""
    (tx, tk), rate = taxes(at.tx, p), at.x / k
    left_over = 1 - p.delta - _cost(rate, p) + _marginal_cost(rate, p) * rate
    resale = (1 + tx) * price_of_capital(rate, p) * left_over
    return marginal_utility(at, p) * (1 - tk) * (p.theta * at.y / k + resale)


def equations(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    return {
        "production": now.y - production(lag.k, now.z, now.l, p),  # A.2.1
        "resources": now.c + now.x + (now.g - p.shift) - now.y,  # A.2.1
        "labor": 1 - now.tl - labor_wedge(now.y, now.c, now.l, p),  # A.2.2
        "capital": now.k - next_capital(lag.k, now.x, p),  # A.2.12
        "euler": investment_cost(lag.k, now, p)  # A.2.16
        - p.beta_hat * investment_return(now.k, lead, p),
    }


def derived(p: Any) -> None:
    """Set the parameters that follow from `RATES`."""
    p.G = (1 + p.gn) * (1 + p.gz)
    p.b = p.G - 1 + p.delta
    p.beta_hat = p.beta * (1 + p.gz) ** -p.sigma


def steady_state(s: Any, p: Any) -> list[Any]:
    derived(p)
    s.z, s.tl, s.tx, s.g = exp(p.mean_log_z), p.mean_tl, p.mean_tx, exp(p.mean_log_g)
    tx, tk = taxes(s.tx, p)
    output_per_capital = (1 + tx) * (1 / (p.beta_hat * (1 - tk)) - 1 + p.delta) / p.theta
    s.l = s.unknown(0.3)
    s.k = (production(1, s.z, s.l, p) / output_per_capital) ** (1 / (1 - p.theta))
    s.y = output_per_capital * s.k
    s.x = p.b * s.k
    s.c = s.y - s.x - (s.g - p.shift)
    # The factor makes this linear in hours unless utilization varies.
    return [(1 - s.l) * (1 - s.tl - labor_wedge(s.y, s.c, s.l, p))]


MODEL = Model(
    name="business cycle accounting",
    variables=("y", "c", "x", "l", "k"),
    exogenous=EXOGENOUS,
    parameters=(*RATES, *MEANS, *(name for row in P_ENTRIES for name in row)),
    equations=equations,
    steady_state=steady_state,
    persistence=lambda p: [[p[name] for name in row] for row in P_ENTRIES],
    observables=lambda lag, now, p: {
        "output": log(now.y),
        "investment": log(now.x),
        "hours": log(now.l),
        "government": log(now.g),
    },
    levels=("tl", "tx"),
)
