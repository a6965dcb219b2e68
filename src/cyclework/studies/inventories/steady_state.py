"""The steady state in closed form, and the shares that make it match five ratios.

Q is the goods sector's gross output and Yg what is left after materials are used up. They differ
only in the usage-only model, which alone has `z_M`.
"""

from typing import Any

from cyclework.studies.inventories.technology import ces, user_cost

SHARES = ("alpha", "sigma", "theta_g", "theta_s", "gamma")
# Over quarterly goods output: F, M, Kg, Ks and the value of services.
RATIOS = ("f", "m", "k_g", "k_s", "y_s")


def match_ratios(p: Any, usage: bool) -> None:
    """Set SHARES from RATIOS (equations 29-33)."""
    serving, used, r_M = _input_stocks(p, usage)
    r_g, gross = user_cost(p, "Kg"), 1 + used * p.m
    odds = (p.k_g / (serving * p.m)) ** p.nu * r_g * p.k_g / (r_M * p.m)
    p.sigma, p.sigma_M = odds / (1 + odds), 1 / (1 + odds)  # 29
    c = 1 - p.delta_F * p.f - p.delta_M * p.m - p.delta_Kg * p.k_g - p.delta_Ks * p.k_s  # 28
    p.alpha = 1 / (1 + user_cost(p, "F") * (p.f / c) ** (1 + p.mu))  # 30
    p.theta_g = (r_g * p.k_g + r_M * p.m) / gross  # 31
    p.theta_s = user_cost(p, "Ks") * p.k_s / p.y_s  # 32
    price = _relative_price(p, ces(p.sigma, p.k_g, p.sigma_M, serving * p.m, p.nu) / gross)
    weight = _weight_of_consumption(p, p.f / c)
    p.gamma = 1 / (1 + weight * (price * p.y_s / c) ** (1 + p.phi) / price)  # 33


def solve_levels(s: Any, p: Any, usage: bool) -> None:
    """Set every variable from SHARES (equations 23-28 and 34-39). Small letters are over Q."""
    serving, used, r_M = _input_stocks(p, usage)
    r_g, r_s, r_F = (user_cost(p, stock) for stock in ("Kg", "Ks", "F"))
    m_per_k = (p.sigma_M / p.sigma * r_g / r_M * serving**-p.nu) ** (1 / (1 + p.nu))
    k_g = p.theta_g / (r_g + r_M * m_per_k)  # 23
    m = m_per_k * k_g  # 24
    h = ces(p.sigma, k_g, p.sigma_M, serving * m, p.nu)
    s.price = _relative_price(p, h)
    f_per_c = ((1 - p.alpha) / (p.alpha * r_F)) ** (1 / (1 + p.mu))  # 25
    odds = (1 - p.gamma) / (p.gamma * _weight_of_consumption(p, f_per_c))
    services_per_c = (s.price * odds) ** (1 / (1 + p.phi)) / s.price
    k_s_per_c = p.theta_s * services_per_c / r_s  # 26
    left = 1 - p.delta_Kg * k_g - (p.delta_M + used) * m
    c = left / (1 + p.delta_F * f_per_c + p.delta_Ks * k_s_per_c)  # 28
    # With log utility, spending on goods, stocks and services is worth one unit of utility.
    lam_Q = 1 / (c * (1 + r_F * f_per_c + services_per_c))  # 36
    s.Lg = (1 - p.theta_g) * lam_Q / p.tau  # 34
    s.Ls = (1 - p.theta_s) * lam_Q * c * services_per_c / p.tau  # 35
    s.Q = s.Lg * h ** (p.theta_g / (1 - p.theta_g))  # 38

    s.C, s.Kg, s.M, s.H = c * s.Q, k_g * s.Q, m * s.Q, h * s.Q
    s.F, s.Ks, s.Ys = f_per_c * s.C, k_s_per_c * s.C, s.price * services_per_c * s.C
    s.Yg = s.Q - used * s.M
    s.Ig, s.Is = p.delta_Kg * s.Kg, p.delta_Ks * s.Ks
    s.X = ces(p.alpha, s.C, 1 - p.alpha, s.F, p.mu)
    s.lam = lam_Q / s.Q
    s.zg = s.zs = s.Ag = s.As = s.ebeta = s.egamma = s.eF = s.eM = 1
    if usage:
        s.zM = p.z_M


def _input_stocks(p: Any, usage: bool) -> tuple[Any, Any, Any]:
    """Per unit of M: what enters production, what is used up, and the cost of holding it."""
    if usage:
        return p.z_M, p.z_M, user_cost(p, "M") + p.z_M
    return 1, 0, user_cost(p, "M")


def _relative_price(p: Any, h: Any) -> Any:
    """Of goods in services, given H / Q (equation 27)."""
    goods_wage = (1 - p.theta_g) * h ** (p.theta_g / (1 - p.theta_g))
    return ((1 - p.theta_s) / goods_wage) ** (1 - p.theta_s) * (
        p.theta_s / user_cost(p, "Ks")
    ) ** p.theta_s


def _weight_of_consumption(p: Any, f_per_c: Any) -> Any:
    """alpha (X / C)^(mu - phi), by which stocks shift the choice between goods and services."""
    return p.alpha * ces(p.alpha, 1, 1 - p.alpha, f_per_c, p.mu) ** (p.mu - p.phi)
