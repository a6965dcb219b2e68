"""The planner's conditions of the three-stage pipeline. Numbers are the technical appendix's.

Stocks are dated at the end of the quarter, so the paper's v(t+1) is `now.v` and its v(t) `lag.v`.
The multipliers `q` (its lambda) and `Theta` have their signs reversed, to be positive. Its other
multipliers and its lagged copies are substituted out; `sM` and `sF` are the output elasticities of
the stock that the intermediate and the final stage use up.
"""

from functools import cache, partial
from typing import Any

from cyclework.dsge.declaring.notation import Values, log
from cyclework.dsge.model import Model
from cyclework.studies.pipeline.model.steady_state import (
    STAGES,
    ces,
    factor_incomes,
    from_structure,
    from_targets,
    installed,
)

SHOCKS = ("aP", "aM", "aF")
WEDGE = "aN"
COMMON = (
    *("beta", "sigma", "gamma", "delta", "theta", "eta", "xi", "alpha"),
    *("psi", "epsilon", "kappa_k", "kappa_n"),
)
PERSISTENCE = ("rho_aP", "rho_aM", "rho_aF")
GROWTH_PERSISTENCE = ("growth_rho_aP", "growth_rho_aM", "growth_rho_aF")
WEDGE_ROOTS = ("rho_aN", "growth_rho_aN")
LEVELS = {"aP": "zP", "aM": "zM", "aF": "zF"}
_ALMOST_ONE = 0.9999  # a unit root, in a model that keeps its steady state
STRUCTURE = ("chi", "tau", "tau_ratio", "land")
TARGETS = ("hours", "share_M", "share_F", "stock_P", "stock_M")
VARIABLES = (
    *("Y", "sales", "c", "i", "N", "vP", "vM", "p", "w", "GammaP", "GammaM", "sM", "sF"),
    *(f"{name}{j}" for name in ("N", "NS", "i", "k", "q", "Theta") for j in STAGES),
)


def equations(lag: Any, now: Any, lead: Any, p: Any, wedge: Any = 1) -> dict[str, Any]:
    L = 1 - now.N
    vaM = lag.kM**p.xi * now.NSM ** (1 - p.xi)  # A.32
    vaF = lag.kF**p.alpha * now.NSF ** (1 - p.alpha)  # A.33
    primary = lag.kP**p.theta * now.NSP**p.eta * p.land ** (1 - p.theta - p.eta)
    intermediate, sM = ces(vaM, lag.vP, p.omega_M, p.tau_M, p.psi)
    final, sF = ces(vaF, lag.vM, p.omega_F, p.tau_F, p.epsilon)
    # A unit of stock costs its production and one final good, which comes back a quarter later.
    returnP = lead.sM * lead.GammaM * lead.vM / now.vP + lead.p
    returnM = lead.sF * lead.p * lead.Y / now.vM + lead.p
    conditions = {
        "A.1": now.c**-p.sigma * L**p.chi - now.p,
        "A.2": wedge * p.leisure_weight * now.p * now.c / L - now.w,
        "A.6": now.NP + now.NM + now.NF - now.N,
        "A.19": sM - now.sM,
        "A.20": sF - now.sF,
        "A.21": p.beta * returnP - now.p - now.GammaP,
        "A.22": p.beta * returnM - now.p - now.GammaM,
        "A.27": now.sales + (now.vP - lag.vP) + (now.vM - lag.vM) - now.Y,
        "A.30": now.aP * primary - now.vP,
        "A.31, for psi other than 0": now.aM * intermediate - now.vM,
        "final output, for epsilon other than 0": now.aF * final - now.Y,
        "final sales": now.c + now.i - now.sales,
        "investment": now.iP + now.iM + now.iF - now.i,
    }
    for j in STAGES:
        conditions |= _capital(j, lag, now, lead, p) | _labor(j, lag, now, lead, p)
    return conditions


def with_persistent_growth(lag: Any, now: Any, lead: Any, p: Any, wedge: Any = 1) -> dict[str, Any]:
    """Ours, not the appendix's. Productivity is z, and each exogenous a is its gross growth."""
    in_levels = Values({name: now[LEVELS.get(name, name)] for name in (*VARIABLES, *SHOCKS)})
    return equations(lag, in_levels, lead, p, wedge) | {
        f"productivity {a}": now[a] * (lag[z] / p[f"mean_{z}"]) ** _ALMOST_ONE
        - now[z] / p[f"mean_{z}"]
        for a, z in LEVELS.items()
    }


def with_labor_wedge(lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    """Ours too. The wedge zN is an AR(2), with the roots `rho_aN` and `growth_rho_aN`."""
    law = {"labor wedge": now.aN * lag.zN**p.rho_aN - now.zN}
    return with_persistent_growth(lag, now, lead, p, now.zN) | law


def _with_steady_growth(s: Any, p: Any) -> None:
    from_targets(s, p)
    for a, z in LEVELS.items():
        s[z] = p[f"mean_{z}"] = s[a]
        s[a] = 1
    s.aN = s.zN = 1


def _capital(j: str, lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    k, q, i = f"k{j}", f"q{j}", f"i{j}"
    phi, slope, _ = installed(now[i] / lag[k], p.replacement, p.kappa_k)
    _, _, saving = installed(lead[i] / now[k], p.replacement, p.kappa_k)
    payoff = lead[q] * (1 - p.delta + saving) + factor_incomes(lead, p)[j].capital / now[k]
    return {
        f"A.13-15 {j}": now[q] * slope - now.p,
        f"A.16-18 {j}": p.beta * payoff - p.gamma * now[q],
        f"A.29 {j}": (1 - p.delta + phi) * lag[k] - p.gamma * now[k],
    }


def _labor(j: str, lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
    N, NS, Theta = f"N{j}", f"NS{j}", f"Theta{j}"
    vartheta, slope, _ = installed(now[N] / lag[NS], 1, p.kappa_n)
    _, _, saving = installed(lead[N] / now[NS], 1, p.kappa_n)
    Phi = factor_incomes(now, p)[j].labor / now[NS]  # A.7-9
    return {
        f"A.3-5 {j}": now[Theta] * slope - now.w,
        f"A.10-12 {j}": Phi + p.beta * lead[Theta] * saving - now[Theta],
        f"A.25 {j}": vartheta * lag[NS] - now[NS],
    }


def observables(lag: Any, now: Any, p: Any, hours: bool = False) -> dict[str, Any]:
    """Growth around its mean."""
    names = ("sales", "vP", "vM", *["N"] * hours)
    return {f"{name}_growth": log(now[name] / lag[name]) for name in names}


@cache
def build_model(
    targets: bool = True, persistent_growth: bool = False, labor_wedge: bool = False
) -> Model:
    """The model in terms of measured TARGETS, or of the paper's own STRUCTURE.

    With `persistent_growth`, a `labor_wedge` may be added, which makes hours observable.
    """
    if persistent_growth:
        shocks = (*SHOCKS, *[WEDGE] * labor_wedge)
        return Model(
            name="pipeline",
            variables=(*VARIABLES, *LEVELS.values(), *["zN"] * labor_wedge),
            exogenous=shocks,
            parameters=(*COMMON, *GROWTH_PERSISTENCE, *WEDGE_ROOTS * labor_wedge, *TARGETS),
            equations=with_labor_wedge if labor_wedge else with_persistent_growth,
            steady_state=_with_steady_growth,
            persistence=lambda p: [p[f"growth_rho_{shock}"] for shock in shocks],
            observables=partial(observables, hours=labor_wedge),
        )
    return Model(
        name="pipeline",
        variables=VARIABLES,
        exogenous=SHOCKS,
        parameters=(*COMMON, *PERSISTENCE, *(TARGETS if targets else STRUCTURE)),
        equations=equations,
        steady_state=from_targets if targets else from_structure,
        persistence=lambda p: [p[name] for name in PERSISTENCE],
        observables=observables,
    )
