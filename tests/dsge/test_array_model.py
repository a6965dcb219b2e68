from dataclasses import replace

import numpy as np
import pytest

from cyclework.dsge.array_model import ArrayModel, block_loadings
from cyclework.errors import ModelError

BETA, RHO = 0.95, np.array([0.9, 1.0, 0.0])
ALPHA = np.array([0.2, 0.3, 0.4])


def islands(lag, now, lead, alpha):
    """Brock and Mirman's economy on each of several islands."""
    return {
        "resources": now.c + now.k - now.z * lag.k**alpha,
        "euler": 1 / now.c - BETA * alpha * lead.z * now.k ** (alpha - 1) / lead.c,
        "surplus": now.gap - (now.c - now.k).sum(axis=-1, keepdims=True) + 5,
    }


def rest(alpha):
    k = (alpha * BETA) ** (1 / (1 - alpha))
    c = k**alpha - k
    return {"z": np.ones(3), "c": c, "k": k, "gap": (c - k).sum() - 5}


MODEL = ArrayModel(
    "islands",
    islands,
    rest,
    exogenous=["z"],
    persistence=lambda alpha: RHO,
    observables=lambda lag, now, alpha: {"growth": np.log(now.c / lag.c)},
    levels=["gap"],
)


def test_the_closed_form_is_found_with_a_unit_root_among_the_shocks():
    solution = MODEL.solve(ALPHA)
    assert solution.structure.states[::3] == ("k[0](-1)", "c[0](-1)", "z[0]")
    rule = np.hstack([np.diag(ALPHA), np.zeros((3, 3)), np.eye(3)])
    for block in "ck":
        np.testing.assert_allclose(block_loadings(solution, block), rule, atol=1e-12)
    growth = rule - np.eye(3, 9, 3)
    np.testing.assert_allclose(block_loadings(solution, "growth"), growth, atol=1e-12)
    steady = rest(ALPHA)
    in_levels = (steady["c"] - steady["k"]) @ rule
    np.testing.assert_allclose(solution.loadings("gap[0]")[0], in_levels, atol=1e-12)
    np.testing.assert_array_equal(np.diag(solution.space.transition)[-3:], RHO)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"steady_state": lambda a: rest(a) | {"c": rest(a)["c"] * [1, 1.01, 1]}},
            r"does not satisfy",
        ),
        ({"levels": []}, r"gap\[0\] would be -"),
        ({"exogenous": ["y"]}, "no steady state for y"),
        ({"persistence": lambda a: [0.5]}, "persistence of shape"),
        ({"equations": lambda *x: {"one": islands(*x)["euler"]}}, "3 equations for 7 variables"),
        ({"observables": lambda lag, now, a: {"old": lag.z}}, "lags the exogenous z"),
        ({"observables": lambda lag, now, a: {"sum": now.c.sum()}}, "Keep the batch axis"),
        ({"observables": lambda lag, now, a: {"y": now.y}}, "`y` is used before"),
    ],
)
def test_faults_are_named(change, message):
    with pytest.raises(ModelError, match=message):
        replace(MODEL, **change).solve(ALPHA)
