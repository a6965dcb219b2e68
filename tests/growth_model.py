"""The stochastic growth model, whose solution with full depreciation is known in closed form."""

from cyclework.dsge.declaring.notation import log
from cyclework.dsge.model import Model

PARAMETERS = {"alpha": 0.3, "beta": 0.96, "delta": 1.0, "rho": 0.9}


def equations(lag, now, lead, p):
    return {
        "production": now.y - now.z * lag.k**p.alpha,
        "resources": now.c + now.k - (1 - p.delta) * lag.k - now.y,
        "euler": 1 / now.c - p.beta / lead.c * (p.alpha * lead.y / now.k + 1 - p.delta),
    }


def steady_state(s, p):
    s.z = 1
    s.k = s.unknown(1.0)
    s.y = s.k**p.alpha
    s.c = s.y - p.delta * s.k
    p.saving = 1 - s.c / s.y
    return [log(p.beta * (p.alpha * s.y / s.k + 1 - p.delta))]


DECLARATION = {
    "name": "growth",
    "variables": ("y", "c", "k"),
    "exogenous": ("z",),
    "parameters": tuple(PARAMETERS),
    "equations": equations,
    "steady_state": steady_state,
    "persistence": lambda p: [p.rho],
    "observables": lambda lag, now, p: {"growth": log(now.y / lag.y) + 0.01},
}
GROWTH = Model(**DECLARATION)
