"""The model's functional forms, and its steady state.

Q is the goods sector's gross output and Yg what is left after materials are used up. They differ
only in the usage-only model, which alone has `z_M`.
"""

from typing import Any

from cyclework.dsge.declaring.notation import Values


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


SHARES = ("alpha", "sigma", "theta_g", "theta_s", "gamma")
# Over quarterly goods output Yg: F, M, Kg, Ks and the value of services.
RATIOS = ("f", "m", "k_g", "k_s", "y_s")


def set_shares(p: Any, usage: bool) -> None:
    """From the ratios (equations 29-33)."""
    serving, used, r_M = _input_stocks(p, usage)
    r_g, gross, c = user_cost(p, "Kg"), 1 + used * p.m, _consumption(p)
    odds = (p.k_g / (serving * p.m)) ** p.nu * r_g * p.k_g / (r_M * p.m)
    # 1 - sigma has a name of its own because it can be too small to get by subtraction.
    p.sigma, p.sigma_M = odds / (1 + odds), 1 / (1 + odds)  # 29
    p.alpha = 1 / (1 + user_cost(p, "F") * (p.f / c) ** (1 + p.mu))  # 30
    p.theta_g = (r_g * p.k_g + r_M * p.m) / gross  # 31
    p.theta_s = user_cost(p, "Ks") * p.k_s / p.y_s  # 32
    price = _relative_price(p, ces(p.sigma, p.k_g, p.sigma_M, serving * p.m, p.nu) / gross)
    weight = _weight_of_consumption(p, p.f / c)
    p.gamma = 1 / (1 + weight * (price * p.y_s / c) ** (1 + p.phi) / price)  # 33


def set_ratios(p: Any, usage: bool) -> None:
    """From the shares (equations 23-28)."""
    serving, used, r_M = _input_stocks(p, usage)
    r_g, p.sigma_M = user_cost(p, "Kg"), 1 - p.sigma
    m_per_k = (p.sigma_M / p.sigma * r_g / r_M * serving**-p.nu) ** (1 / (1 + p.nu))
    p.k_g = p.theta_g / (r_g + (r_M - p.theta_g * used) * m_per_k)  # 23
    p.m = m_per_k * p.k_g  # 24
    f_per_c = ((1 - p.alpha) / (p.alpha * user_cost(p, "F"))) ** (1 / (1 + p.mu))  # 25
    h = ces(p.sigma, p.k_g, p.sigma_M, serving * p.m, p.nu) / (1 + used * p.m)
    price = _relative_price(p, h)
    odds = (1 - p.gamma) / (p.gamma * _weight_of_consumption(p, f_per_c))
    y_s_per_c = (price * odds) ** (1 / (1 + p.phi)) / price
    k_s_per_c = p.theta_s * y_s_per_c / user_cost(p, "Ks")  # 26
    left = 1 - p.delta_Kg * p.k_g - p.delta_M * p.m
    c = left / (1 + p.delta_F * f_per_c + p.delta_Ks * k_s_per_c)  # 28
    p.f, p.k_s, p.y_s = c * f_per_c, c * k_s_per_c, c * y_s_per_c


def set_levels(s: Any, p: Any, usage: bool) -> None:
    """Every variable, from the shares and the ratios (equations 34-39)."""
    serving, used, _ = _input_stocks(p, usage)
    gross, c = 1 + used * p.m, _consumption(p)
    h = ces(p.sigma, p.k_g, p.sigma_M, serving * p.m, p.nu) / gross
    # With log utility, spending on goods, stocks and services is worth one unit of utility.
    lam_Yg = 1 / (c + user_cost(p, "F") * p.f + p.y_s)  # 36
    s.Lg = (1 - p.theta_g) * lam_Yg * gross / p.tau  # 34
    s.Ls = (1 - p.theta_s) * lam_Yg * p.y_s / p.tau  # 35
    s.Q = s.Lg * h ** (p.theta_g / (1 - p.theta_g))  # 38
    s.Yg, s.H, s.price = s.Q / gross, h * s.Q, _relative_price(p, h)
    s.C, s.F, s.M, s.Kg, s.Ks = (ratio * s.Yg for ratio in (c, p.f, p.m, p.k_g, p.k_s))
    s.Ys, s.lam = s.price * p.y_s * s.Yg, lam_Yg / s.Yg
    s.Ig, s.Is = p.delta_Kg * s.Kg, p.delta_Ks * s.Ks
    s.X = ces(p.alpha, s.C, 1 - p.alpha, s.F, p.mu)
    s.zg = s.zs = s.Ag = s.As = s.ebeta = s.egamma = s.eF = s.target = s.eM = 1
    if usage:
        s.zM = p.z_M


def _consumption(p: Any) -> Any:
    return 1 - p.delta_F * p.f - p.delta_M * p.m - p.delta_Kg * p.k_g - p.delta_Ks * p.k_s  # 28


def _input_stocks(p: Any, usage: bool) -> tuple[Any, Any, Any]:
    """Per unit of M: what enters production, what is used up, and the cost of holding it."""
    if usage:
        return p.z_M, p.z_M, user_cost(p, "M") + p.z_M
    return 1, 0, user_cost(p, "M")


def _relative_price(p: Any, h: Any) -> Any:
    """Of goods in services, given H / Q (equation 27)."""
    goods_wage = (1 - p.theta_g) * h ** (p.theta_g / (1 - p.theta_g))
    capital = (p.theta_s / user_cost(p, "Ks")) ** p.theta_s
    return capital * ((1 - p.theta_s) / goods_wage) ** (1 - p.theta_s)


def _weight_of_consumption(p: Any, f_per_c: Any) -> Any:
    """alpha (X / C)^(mu - phi), by which stocks shift the choice between goods and services."""
    return p.alpha * ces(p.alpha, 1, 1 - p.alpha, f_per_c, p.mu) ** (p.mu - p.phi)
