"""On the growth model with log utility and full depreciation, where c = (1 − βθ) z k^θ."""

import numpy as np
import pytest

from cyclework.errors import ModelError
from cyclework.studies.accounting.depression.model.finite_elements import (
    Margins,
    Mesh,
    Rule,
    residuals,
    solve_rule,
)

BETA, THETA = 0.95, 0.35
Z = np.array([[0.9], [1.0], [1.1]])
TRANSITION = np.array([[0.7, 0.2, 0.1], [0.3, 0.4, 0.3], [0.0, 0.5, 0.5]])


def guess(nodes, z=Z):
    def conditions(k, c):
        y = z * k**THETA
        return Margins(1 / c, BETA * THETA * y / (k * c), y - c)

    mesh = Mesh(0.1, 0.3, nodes)
    return Rule(conditions, mesh, 0.7 * z * mesh.nodes**THETA)


def error(rule, z=Z):
    k = np.linspace(0.1, 0.3, 201)
    return np.abs(rule.choice(k) / ((1 - BETA * THETA) * z * k**THETA) - 1).max()


def test_the_rule_nears_the_closed_form_with_the_square_of_the_elements_width():
    coarse, fine = (error(solve_rule(guess(nodes), TRANSITION)) for nodes in (21, 41))
    assert fine < 1e-4
    assert coarse / fine == pytest.approx(4, rel=0.1)


def test_the_galerkin_conditions_hold_when_summed_state_by_state():
    rule = solve_rule(guess(21), TRANSITION)
    k, weights = rule.mesh.quadrature
    now = rule.margins(k)
    expected = [
        row @ rule.margins(later).value
        for row, later in zip(TRANSITION, now.next_stock, strict=True)
    ]
    pointwise = now.cost - expected
    assert np.abs(pointwise).max() > 1e-4
    assert np.abs(pointwise @ (rule.mesh.basis(k) * weights).T).max() < 1e-6
    assert residuals(rule, TRANSITION, k) == pytest.approx(pointwise, abs=1e-6 * now.cost.max())


def test_a_state_that_is_left_for_good_may_be_solved_afterwards():
    extra, leaving = np.array([[0.95]]), np.array([[0.2, 0.3, 0.5]])
    after = solve_rule(guess(21, extra), leaving, then=solve_rule(guess(21), TRANSITION))
    whole = np.pad(np.vstack([TRANSITION, leaving]), ((0, 0), (0, 1)))
    together = solve_rule(guess(21, np.vstack([Z, extra])), whole)
    assert after.coefficients[0] == pytest.approx(together.coefficients[-1], abs=1e-9)


def test_an_infeasible_start_is_an_error_and_not_a_result():
    start = guess(5)
    with pytest.raises(ModelError, match="could not be solved"):
        solve_rule(Rule(start.conditions, start.mesh, np.nan * start.coefficients), TRANSITION)
