"""The pipeline's functional forms, and its steady state."""

from typing import Any, NamedTuple

from cyclework.dsge.declaring.notation import Values, exp, log

STAGES = ("P", "M", "F")  # primary, intermediate, final


class Income(NamedTuple):
    """A factor's marginal product times its quantity, in utility."""

    capital: Any
    labor: Any


def ces(value_added: Any, stock: Any, omega: Any, tau: Any, curvature: Any) -> tuple[Any, Any]:
    """Output, and its elasticity in the stock. The paper has omega = 1."""
    total = omega * value_added**-curvature + tau * stock**-curvature
    return total ** (-1 / curvature), tau * stock**-curvature / total


def installed(x: Any, steady: Any, kappa: Any) -> tuple[Any, Any, Any]:
    """What is left of x after a quadratic adjustment cost: f(x), f'(x) and f(x) - x f'(x)."""
    value, slope = x - kappa / 2 * (x - steady) ** 2, 1 - kappa * (x - steady)
    return value, slope, value - x * slope


def factor_incomes(x: Any, p: Any) -> dict[str, Income]:
    """By stage, at the date of `x`."""
    primary = x.GammaP * x.vP
    intermediate = (1 - x.sM) * x.GammaM * x.vM
    final = (1 - x.sF) * x.p * x.Y
    return {
        "P": Income(p.theta * primary, p.eta * primary),
        "M": Income(p.xi * intermediate, (1 - p.xi) * intermediate),
        "F": Income(p.alpha * final, (1 - p.alpha) * final),
    }


def from_targets(s: Any, p: Any) -> None:
    """In closed form, with Y = 1. The weights are set anew for each curvature, so that the
    elasticities of substitution move no steady-state ratio."""
    ratios = _ratios(p, p.share_M, p.share_F, p.stock_P, p.stock_M)
    p.leisure_weight = _earnings_over_consumption(ratios, p) * (1 - p.hours) / p.hours
    p.chi, p.land = (1 - p.sigma) * p.leisure_weight, 1
    _set_levels(s, p, ratios, Y=1, N=p.hours)
    p.omega_M = (1 - s.sM) * (_value_added(s.kM, s.NM, p.xi) / s.vM) ** p.psi
    p.omega_F = (1 - s.sF) * _value_added(s.kF, s.NF, p.alpha) ** p.epsilon
    p.tau_M, p.tau_F = s.sM * (s.vP / s.vM) ** p.psi, s.sF * s.vM**p.epsilon
    s.aP, s.aM, s.aF = s.vP / (s.kP**p.theta * s.NP**p.eta), 1, 1


def from_structure(s: Any, p: Any) -> list[Any]:
    """With unit productivities. Newton's method finds the two stocks' elasticities."""
    s.aP = s.aM = s.aF = p.omega_M = p.omega_F = 1
    p.tau_M, p.tau_F = p.tau, p.tau * p.tau_ratio
    p.leisure_weight = p.chi / (1 - p.sigma)
    s.sM, s.sF = _unknown_share(s, p.tau_M, p.psi), _unknown_share(s, p.tau_F, p.epsilon)
    stock_M = (p.tau_F / s.sF) ** (1 / p.epsilon)
    ratios = _ratios(p, s.sM, s.sF, stock_M * (p.tau_M / s.sM) ** (1 / p.psi), stock_M)
    s.N = 1 / (1 + p.leisure_weight / _earnings_over_consumption(ratios, p))
    incomes = factor_incomes(ratios, p)
    NF = s.N * incomes["F"].labor / _earnings(incomes)
    vaF_over_Y, kF_over_Y = (1 - s.sF) ** (-1 / p.epsilon), incomes["F"].capital / p.rental
    s.Y = NF * (kF_over_Y**p.alpha / vaF_over_Y) ** (1 / (1 - p.alpha))
    _set_levels(s, p, ratios, s.Y, s.N)
    return [
        log(_value_added(s.kM, s.NM, p.xi) / s.vM) + log(1 - s.sM) / p.psi,
        log(s.kP**p.theta * s.NP**p.eta * p.land ** (1 - p.theta - p.eta) / s.vP),
    ]


def _unknown_share(s: Any, tau: Any, curvature: Any) -> Any:
    """Sought as log odds, from near where the stock's marginal product is one."""
    start = (tau / (1 + tau**2) ** 0.5) ** (1 / (1 + curvature))
    return 1 / (1 + exp(-s.unknown(log(start / (1 - start)))))


def _ratios(p: Any, sM: Any, sF: Any, vP: Any, vM: Any) -> Values:
    """Stocks over Y, and their shadow prices in final goods, from A.21 and A.22."""
    p.replacement, p.rental = p.gamma - 1 + p.delta, p.gamma / p.beta - 1 + p.delta
    GammaM = p.beta * sF / vM - (1 - p.beta)
    GammaP = p.beta * sM * GammaM * vM / vP - (1 - p.beta)
    return Values(
        {"Y": 1, "p": 1, "sM": sM, "sF": sF, "vP": vP, "vM": vM, "GammaP": GammaP, "GammaM": GammaM}
    )


def _set_levels(s: Any, p: Any, ratios: Values, Y: Any, N: Any) -> None:
    incomes = factor_incomes(ratios, p)
    s.Y, s.sales, s.N, s.sM, s.sF = Y, Y, N, ratios.sM, ratios.sF
    s.vP, s.vM, s.i = Y * ratios.vP, Y * ratios.vM, Y * _investment(incomes, p)
    s.c = s.Y - s.i
    s.p = s.c**-p.sigma * (1 - s.N) ** p.chi
    s.w = s.p * s.Y * _earnings(incomes) / s.N
    s.GammaP, s.GammaM = s.p * ratios.GammaP, s.p * ratios.GammaM
    for j in STAGES:
        s[f"k{j}"] = s.Y * incomes[j].capital / p.rental
        s[f"i{j}"] = p.replacement * s[f"k{j}"]
        s[f"N{j}"] = s[f"NS{j}"] = s.N * incomes[j].labor / _earnings(incomes)
        s[f"q{j}"], s[f"Theta{j}"] = s.p, s.w


def _value_added(k: Any, N: Any, capital_share: Any) -> Any:
    return k**capital_share * N ** (1 - capital_share)


def _earnings(incomes: dict[str, Income]) -> Any:
    return sum(income.labor for income in incomes.values())


def _investment(incomes: dict[str, Income], p: Any) -> Any:
    return p.replacement / p.rental * sum(income.capital for income in incomes.values())


def _earnings_over_consumption(ratios: Values, p: Any) -> Any:
    incomes = factor_incomes(ratios, p)
    return _earnings(incomes) / (1 - _investment(incomes, p))
