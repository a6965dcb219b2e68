"""Dynare on the export of a user's model. All data are simulated."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_models import SUMMED, linear
from tools import program

import cyclework as cw
from cyclework.dynare.octave import OBJECTIVE, run_dynare
from cyclework.estimate.bayes.families import kept_mass
from cyclework.examples.autoregression import MODEL, simulated_problem, simulated_sample

SWITCHED = linear(
    ["x"],
    ["e"],
    ["rho", "a"],
    lambda lag, now, lead, p: {
        "ar": now.x - np.minimum(p.rho, 0.9) * lag.x - np.where(p.a < 0, np.exp(1), 0) * now.e
    },
    lambda p: [abs(p.a) * ((p.a < 0) & (p.rho > 0))],
)
LIKELIHOOD = f"""
{OBJECTIVE.replace("1 - 1e-6", "1 + 1e-6")}
answer.log_prior = priordens(x, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, ...
                             bayestopt_.p3, bayestopt_.p4, 1);
answer.log_likelihood = -objective(x) - answer.log_prior;
answer.bounds = estim_params_.param_vals(1, 3:4);
"""


def asked(files, commands):
    program("dynare-preprocessor"), program("octave")
    return run_dynare(files[0].stem, files[0].parent, commands)


@pytest.mark.slow
def test_a_model_without_data(tmp_path):
    files = cw.export_dynare(SWITCHED, {"rho": 0.95, "a": -0.5, "sd_e": 2}, str(tmp_path))
    theirs = asked(files, "answer = oo_.irfs;")["level_x_e_e"]
    assert_allclose(theirs[:2], 2 * np.e * np.array([1, 0.9 + 0.5]))


@pytest.mark.slow
def test_a_diffuse_start_a_presample_and_bounded_priors(tmp_path):
    priors = {
        "rho": cw.Prior(distribution="normal", mean=0.5, sd=0.5, truncated=(0, 0.99)),
        "sd_e": cw.Prior(distribution="inverse_gamma_1", mean=0.5, sd=np.inf),
        "sd_u": cw.Prior(distribution="inverse_gamma_1", mean=0.5, sd=0.3),
        "error_total": cw.Prior(distribution="inverse_gamma", mean=0.5, sd=np.inf),
    }
    values = {"rho": 0.6, "sd_e": 1.1, "sd_u": 0.7, "error_total": 0.3}
    x = simulated_sample()["simulated"]
    sample = x.cumsum().to_frame("total").assign(mixed=x + x[::-1].to_numpy())
    problem = cw.Problem.on(sample, calibration={}, priors=priors, diffuse=True, presample=2)
    files = cw.export_dynare(SUMMED, values, tmp_path, problem)
    answer = asked(files, f"options_.riccati_tol = 1e-14; {LIKELIHOOD}")
    point = problem.at(SUMMED, values)
    assert point.log_likelihood == pytest.approx(answer["log_likelihood"], abs=1e-6)
    # Dynare does not rescale a prior that it cuts off.
    unscaled = point.log_prior + np.log(kept_mass(priors["rho"]))
    assert unscaled == pytest.approx(answer["log_prior"], abs=1e-6)
    assert answer["bounds"] == [0, 0.99]


def test_what_dynare_cannot_take_is_named(tmp_path):
    problem = simulated_problem()
    broken = problem.seeing(problem.sample, break_period="1990Q1")
    greek = linear(["π"], ["e"], [], lambda lag, now, lead, p: {"one": now.π - now.e})
    (tmp_path / "file").touch()
    for arguments, message in (
        ((MODEL, {"rho": 0.5}, tmp_path), "sd_e needs"),
        ((MODEL, {"rho": 2, "sd_e": 1}, tmp_path), "unstable"),
        ((MODEL, {"rho": 0.5}, tmp_path, broken), "break"),
        ((greek, {"sd_e": 1}, tmp_path), "Rename π"),
        ((MODEL, {"rho": 0.5}, tmp_path / "file", problem), "Cannot write"),
    ):
        with pytest.raises(cw.CycleworkError, match=message):
            cw.export_dynare(*arguments)


def test_a_prior_that_dynare_reads_otherwise(tmp_path):
    shifted = cw.Prior(distribution="inverse_gamma_1", mean=0.5, sd=0.3, lower=0.1)
    problem = cw.Problem.on(simulated_sample(), calibration={"rho": 0.5}, priors={"sd_e": shifted})
    with pytest.warns(match="shifted inverse gamma"):
        cw.export_dynare(MODEL, {"sd_e": 1}, tmp_path, problem)
