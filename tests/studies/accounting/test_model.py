import numpy as np
import pytest
from accounting_cases import PROCESS, VARIANTS, economy, simulated
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from cyclework.studies.accounting.estimate.likelihood import ReducedForm, objective
from cyclework.studies.accounting.estimate.parameters import Prototype
from cyclework.studies.accounting.settings import AnnualCalibration

each_variant = pytest.mark.parametrize("options", VARIANTS.values(), ids=VARIANTS)


@given(st.floats(0.8, 0.99), st.floats(0.2, 0.6), st.floats(0, 0.95), st.floats(-0.5, 0.5))
def test_the_closed_form_of_appendix_a221(beta, theta, rho, log_z):
    """Leisure and government spending all but vanish here, since the model takes their logs."""
    special = Prototype(
        calibration=AnnualCalibration(beta=beta, delta=1, psi=1e-6, sigma=1, theta=theta),
        variant=economy().variant,
        periods_a_year=1,
        population_growth=0,
        technology_growth=0,
    )
    solution = special.linear.solve([log_z, 0, 0, -30], np.diag([rho, 0, 0, 0]))
    capital = (beta * theta) ** (1 / (1 - theta)) * np.exp(log_z)
    assert solution.steady_state["k"] == pytest.approx(capital, rel=1e-4)
    rule = [theta, 1 - theta, 0, beta * theta - 1, 0]
    assert solution.loadings("k")[0] == pytest.approx(rule, abs=1e-4)


@each_variant
def test_the_likelihood_is_that_of_statsmodels(options):
    model = economy(**options)
    observed = model.observed(simulated(model)[0])
    space = model.linear.solve(PROCESS.mean, PROCESS.P).space
    impact = space.impact @ PROCESS.Q
    theirs = KalmanFilter(4, 5, 4, tolerance=0)
    theirs.bind(observed[1:] - space.mean)
    theirs["design"], theirs["transition"] = space.design, space.transition
    theirs["selection"], theirs["state_cov"] = impact, np.eye(4)
    theirs.initialize_known(np.zeros(5), impact @ impact.T)
    expected = -theirs.loglike() - observed[1:].size / 2 * np.log(2 * np.pi)
    assert objective(model, PROCESS, observed) == pytest.approx(expected, abs=1e-6)


def test_a_large_root_is_penalised():
    strict = economy(max_root=0.89, root_penalty=1000.0)
    observed = strict.observed(simulated(strict)[0])
    extra = objective(strict, PROCESS, observed) - objective(economy(), PROCESS, observed)
    assert extra == pytest.approx(500 * (max(abs(np.linalg.eigvals(PROCESS.P))) - 0.89) ** 2)


@each_variant
def test_the_reduced_form_is_the_same_likelihood(options):
    model = economy(**options)
    observed = model.observed(simulated(model)[0])
    form = ReducedForm(model, observed)
    point = form.point(PROCESS)
    recovered = form.process(point)
    np.testing.assert_allclose(recovered.P, PROCESS.P, atol=1e-8)
    value = objective(model, recovered, observed)
    assert form.problem.objective(point[None])[0] == pytest.approx(value, abs=1e-6)
    assert value < objective(model, PROCESS, observed)  # Q is now the best one


def test_a_tax_on_the_gross_return_acts_like_impatience():
    taxed = economy(investment_wedge="gross_return")
    beta = taxed.calibration.beta * (1 - 0.004) ** 4
    impatient = economy().model_copy(
        update={"calibration": taxed.calibration.model_copy(update={"beta": beta})}
    )
    one = taxed.linear.solve([0.1, 0.3, 0.004, -1.8], PROCESS.P)
    other = impatient.linear.solve([0.1, 0.3, 0, -1.8], PROCESS.P)
    assert one.space.mean == pytest.approx(other.space.mean)
    assert one.space.design[:, 0] == pytest.approx(other.space.design[:, 0])
