"""The functional forms that the pipeline's conditions and its steady state share."""

from typing import Any, NamedTuple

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
