"""Dynare on the export of a user's model. All data are simulated."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_models import PAIR, SUMMED, linear
from tools import program

import cyclework as cw
from benchmarks.octave import OBJECTIVE, run_dynare
from cyclework.estimate.bayes.problems.priors import kept_mass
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
    with pytest.warns(match="diffuse|does not rescale the truncated prior of rho") as said:
        files = cw.export_dynare(SUMMED, values, tmp_path, problem)
    assert len(said) == 2 and all(str(x.message) in files[0].read_text() for x in said)
    answer = asked(files, f"options_.riccati_tol = 1e-14; {LIKELIHOOD}")
    point = problem.at(SUMMED, values)
    assert point.log_likelihood == pytest.approx(answer["log_likelihood"], abs=1e-6)
    # Dynare does not rescale a prior that it cuts off.
    unscaled = point.log_prior + np.log(kept_mass(priors["rho"]))
    assert unscaled == pytest.approx(answer["log_prior"], abs=1e-6)
    assert answer["bounds"] == [0, 0.99]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Dynare")
@pytest.mark.parametrize(
    ("own", "cross", "fields"),
    [
        ("sd", "corr", {"shock_scales": {"supply": 0.5}}),
        ("D", "T", {"covariance": "triangular", "presample": 3}),
        ("sd", "corr", {"diffuse": True}),
    ],
)
def test_sizes_and_correlations_break(tmp_path, own, cross, fields):
    values = {f"{own}_demand_pre": 1.5, f"{own}_demand_post": 0.6, f"{own}_supply": 0.9}
    values |= {f"{cross}_demand_supply_pre": 0.5, f"{cross}_demand_supply_post": -0.3}
    priors = dict.fromkeys(values, cw.Prior(distribution="normal", mean=0.5, sd=1))
    x = simulated_sample()["simulated"]
    sample = x.to_frame("output").assign(inflation=2 + x[::-1].to_numpy())
    sample.index = sample.index.asfreq("Q-SEP")
    sample.iloc[50, 0] = np.nan
    calibration = {"rho": 0.6, "kappa": 0.1, "unit_y": 1, "unit_pi": 1, "error_output": 0.2}
    problem = cw.Problem.on(
        sample, calibration=calibration, priors=priors, break_period="1990Q1", **fields
    )
    answer = asked(cw.export_dynare(PAIR, values, tmp_path, problem), LIKELIHOOD)
    point = problem.at(PAIR, values)
    assert point.log_likelihood == pytest.approx(answer["log_likelihood"], abs=1e-6)
    assert point.log_prior == pytest.approx(answer["log_prior"], abs=1e-6)


@pytest.mark.slow
def test_a_users_text_stays_text(tmp_path):
    texts = ["Euler's\nvar x;", "a @{b} /* c", "d\r\n@#define e = 1", '5% of "f" // g\\', "7", "é"]

    def equations(lag, now, lead, p):
        return {x: now[f"x{i}"] - p.error_weight * now.e for i, x in enumerate(texts)}

    model = linear(
        [f"x{i}" for i in range(len(texts))], ["e"], ["error_weight"], equations, lambda p: [0.5]
    )
    model = dataclasses.replace(model, name=" ".join(texts))
    files = cw.export_dynare(model, {"error_weight": 0.5, "sd_e": 4}, tmp_path)
    assert not set('@"%\\\r') & set(files[0].read_bytes().decode())
    assert asked(files, "answer = oo_.irfs;")["level_x5_e_e"][0] == pytest.approx(2)


def test_an_export_replaces_only_its_own_files(tmp_path):
    values = {"rho": 0.5}
    model, data = cw.export_dynare(MODEL, values, tmp_path, simulated_problem())
    assert str(tmp_path) not in model.read_text() + data.read_text()
    assert cw.export_dynare(MODEL, values | {"sd_e": 1}, tmp_path) == [model]
    assert not data.exists()
    model.write_text(edited := model.read_text() + "// mine\n")
    with pytest.raises(cw.CycleworkError, match=model.name):
        cw.export_dynare(MODEL, values, tmp_path, simulated_problem())
    assert model.read_text() == edited


def test_an_export_without_a_record_is_set_aside(tmp_path):
    old = "// The AR(1) model, written by cyclework from its declaration.\n// mine\n"
    (tmp_path / "model_AR_1.mod").write_text(old)
    cw.export_dynare(MODEL, {"rho": 0.5, "sd_e": 1}, tmp_path)
    assert [file.read_text() for file in tmp_path.glob("set-aside/*/*")] == [old]


def test_what_dynare_cannot_take_is_named(tmp_path):
    problem = simulated_problem()
    greek = linear(["π"], ["e"], [], lambda lag, now, lead, p: {"one": now.π - now.e})
    (tmp_path / "file").touch()
    for arguments, message in (
        ((MODEL, {"rho": 0.5}, tmp_path), "sd_e needs"),
        ((MODEL, {"rho": 2, "sd_e": 1}, tmp_path), "unstable"),
        ((greek, {"sd_e": 1}, tmp_path), "Rename π"),
        ((MODEL, {"rho": 0.5}, tmp_path / "file", problem), "not a folder"),
    ):
        with pytest.raises(cw.CycleworkError, match=message):
            cw.export_dynare(*arguments)


def test_a_prior_that_dynare_reads_otherwise(tmp_path):
    shifted = cw.Prior(distribution="inverse_gamma_1", mean=0.5, sd=0.3, lower=0.1)
    problem = cw.Problem.on(simulated_sample(), calibration={"rho": 0.5}, priors={"sd_e": shifted})
    with pytest.warns(match="shifted inverse gamma"):
        cw.export_dynare(MODEL, {"sd_e": 1}, tmp_path, problem)
