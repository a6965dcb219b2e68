"""Functional forms that the equilibrium conditions and the steady state share."""

from typing import Any

from cyclework.dsge.notation import Values


def ces(weight_a: Any, a: Any, weight_b: Any, b: Any, curvature: Any) -> Any:
    """The elasticity of substitution is 1 / (1 + curvature)."""
    return (weight_a * a**-curvature + weight_b * b**-curvature) ** (-1 / curvature)


def user_cost(p: Values, stock: str) -> Any:
    """Interest and depreciation in the steady state: the paper's b_K and R_M."""
    return 1 / p.beta - 1 + p[f"delta_{stock}"]


def wear(z: Any, zeta: Any) -> Any:
    """Extra depreciation at utilization z, in user costs: zero at z = 1, with slope one."""
    return zeta * z**2 / 2 + (1 - zeta) * z + zeta / 2 - 1


def marginal_wear(z: Any, zeta: Any) -> Any:
    return zeta * z + 1 - zeta
