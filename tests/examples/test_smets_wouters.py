"""The example against Dynare, which gets the model from a file of its own. Data are simulated."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from tools import program

import cyclework as cw
from benchmarks.octave import OBJECTIVE, run_dynare
from benchmarks.smets_wouters import NAME, write_file
from cyclework.examples import smets_wouters as sw

pytestmark = pytest.mark.slow
QUESTIONS = f"""
options_.riccati_tol = 1e-14; options_.kalman_tol = 1e-14;
{OBJECTIVE}
prior = @(x) priordens(x, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, ...
                       bayestopt_.p3, bayestopt_.p4, 1);
answer.log_prior = [prior(x), prior(0.9 * x)];
answer.log_likelihood = -[objective(x), objective(0.9 * x)] - answer.log_prior;
answer.roots = abs(oo_.dr.eigval(abs(oo_.dr.eigval) < 50));
answer.sd = sqrt(diag(oo_.var));
answer.autocorrelation = diag(oo_.autocorr{{1}});
answer.shares = oo_.variance_decomposition / 100;
"""


def test_likelihood_priors_roots_and_moments_are_dynares(tmp_path):
    program("dynare-preprocessor"), program("octave")
    sample = sw.simulated_sample()
    write_file(tmp_path, sample, f"stoch_simul(order=1, irf=0, nograph) {' '.join(sample)};")
    answer = run_dynare(NAME, tmp_path, QUESTIONS)

    problem = cw.Problem.on(sample, calibration=sw.CALIBRATION, priors=sw.PRIORS, presample=4)
    points = [problem.at(sw.MODEL, factor * problem.vector(sw.VALUES)) for factor in (1, 0.9)]
    ours = [point.log_likelihood for point in points]
    assert_allclose(ours, answer["log_likelihood"], rtol=0, atol=1e-6)
    assert_allclose([point.log_prior for point in points], answer["log_prior"], rtol=0, atol=1e-6)

    solution, names = points[0].solution, list(sample)
    moments = solution.moments(sw.SHOCK_SIZES, names)
    assert_allclose(moments["sd"], answer["sd"], rtol=1e-6)
    assert_allclose(moments["autocorrelation_1"], answer["autocorrelation"], rtol=1e-6)
    shares = solution.variance_decomposition(sw.SHOCK_SIZES, names)
    assert_allclose(shares, answer["shares"], atol=1e-6)
    # The two forms differ in their roots at zero and infinity alone.
    both = sw.MODEL.eigenvalues(sw.PARAMETERS)["modulus"], np.array(answer["roots"])
    assert_allclose(*(np.sort(each[(each > 0.01) & (each < 50)]) for each in both), rtol=1e-6)


def test_the_gradient_against_differences():
    problem = cw.Problem.on(
        sw.simulated_sample(), calibration=sw.CALIBRATION, priors=sw.PRIORS, presample=4
    )
    x = problem.vector(sw.VALUES)
    gradient = problem.at(sw.MODEL, x).gradient
    for step in 1e-6 * np.random.default_rng(0).normal(size=(4, len(x))):
        up, down = (problem.at(sw.MODEL, x + sign * step).log_likelihood for sign in (1, -1))
        assert gradient @ step == pytest.approx((up - down) / 2, rel=1e-4)
