"""Models of a line or two, whose answers are known in closed form."""

from cyclework.dsge.model import Model


def linear(variables, exogenous, parameters, equations, persistence=None, observables=None):
    """A model already in deviations: all in levels, with a steady state of zero."""

    def at_rest(s, p):
        for name in [*variables, *exogenous]:
            s[name] = 0

    persistence = persistence or (lambda p: [0] * len(exogenous))
    names = variables, exogenous, parameters
    levels = [*variables, *exogenous]
    return Model("trial", *names, equations, at_rest, persistence, observables, levels)


# An AR(1) and its running sum, with a second shock that only the third observable shows.
SUMMED = linear(
    ["x", "level"],
    ["e", "u"],
    ["rho"],
    lambda lag, now, lead, p: {
        "ar": now.x - p.rho * lag.x - now.e,
        "sum": now.level - lag.level - now.x,
    },
    observables=lambda lag, now, p: {"growth": now.x, "total": now.level, "mixed": now.x + now.u},
)

# Two series and two shocks, each series in units that are a parameter.
PAIR = linear(
    ["y", "pi"],
    ["demand", "supply"],
    ["rho", "kappa", "unit_y", "unit_pi"],
    lambda lag, now, lead, p: {
        "output": (now.y - p.rho * lag.y) / p.unit_y - now.demand + 0.5 * now.supply,
        "prices": (now.pi - 0.9 * lead.pi) / p.unit_pi - p.kappa * now.y / p.unit_y - now.supply,
    },
    lambda p: {"supply": 0.3, "demand": 0},
    lambda lag, now, p: {"output": now.y, "inflation": now.pi + 2 * p.unit_pi},
)
