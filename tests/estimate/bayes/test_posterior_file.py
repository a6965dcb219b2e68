"""Posterior files in ArviZ, and those of format 1. All data are simulated."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from made_up_estimates import fitted_at
from numpy.testing import assert_allclose
from scipy import stats
from small_models import linear
from stages_inputs import stated, true_values

import cyclework as cw
from cyclework.studies.stages.exhibits.labels import SERIES
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.settings import MAIN_CASE

with warnings.catch_warnings(action="ignore"):
    import arviz

pytestmark = pytest.mark.slow
QUARTERS = pd.period_range("1970Q1", periods=80, freq="Q")
Y = pd.Series(np.random.default_rng(0).normal(1, 1, 80), QUARTERS, name="y")


def normal_mean(name):
    """Independent normal data around a parameter of this name."""
    model = linear(
        ["x"],
        ["e"],
        [name],
        lambda lag, now, lead, p: {"noise": now.x - now.e},
        observables=lambda lag, now, p: {"y": p[name] + now.x},
    )
    priors = {name: cw.Prior(distribution="normal", mean=0, sd=10)}
    return model, cw.Problem.on(Y, calibration={"sd_e": 1}, priors=priors)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    estimate = cw.sample_posterior(*normal_mean("energy"), starts=1)
    estimate.save(path := tmp_path_factory.mktemp("saved") / "estimate.nc")
    return estimate, path


def test_the_energy_is_that_of_a_normal_target_and_gives_a_bfmi(saved):
    estimate, path = saved
    # With one parameter, twice the kinetic energy is a chi-squared of one degree.
    kinetic = estimate.draws["sampler_energy"] + estimate.draws["lp"]
    assert stats.kstest(2 * kinetic[::4], stats.chi2(1).cdf).pvalue > 0.001
    found = arviz.bfmi(arviz.from_netcdf(path))
    values = np.asarray(found if isinstance(found, np.ndarray) else found["energy"])
    assert values.shape == (4,) and (values > 0.7).all()


def test_leave_one_out_is_the_closed_form(saved):
    precision = len(Y) - 1 + 1 / 100
    exact = stats.norm.logpdf(Y, (Y.sum() - Y) / precision, np.sqrt(1 + 1 / precision))
    found = arviz.loo(arviz.from_netcdf(saved[1]), pointwise=True)
    assert_allclose(found.elpd_i if hasattr(found, "elpd_i") else found.loo_i, exact, atol=0.05)


def test_a_file_loses_nothing(saved):
    estimate, read = saved[0], cw.Estimate.load(saved[1])
    pd.testing.assert_frame_equal(read.draws, estimate.draws)
    pd.testing.assert_frame_equal(read.log_likelihood, estimate.log_likelihood, check_names=False)


def test_periods_outside_the_likelihood_have_no_term():
    model, problem = normal_mean("mu")
    problem = problem.seeing(Y.mask(Y.index == "1980Q1"), presample=2)
    terms = fitted_at(lambda: model, problem, {"mu": 1}).estimate.with_log_likelihood(model)
    counted = Y[2:].drop(pd.Period("1980Q1"))
    assert list(terms.log_likelihood) == list(counted.index.astype(str))
    assert_allclose(terms.log_likelihood.iloc[0], stats.norm.logpdf(counted, 1))


def in_format_1(estimate, path, spelling="labor"):
    """No energy, no fields that are unset, and the given name for the labor shock."""
    estimate.save(path)
    tree = xr.load_datatree(path, engine="h5netcdf")
    posterior = tree["posterior"].to_dataset()
    attributes = {"cyclework_format": 1}
    for key in ("problem", "modes", "diagnostics"):
        fields = json.loads(posterior.attrs[key].replace("labor", spelling))
        unset = ("presample", "diffuse", "frequency", "out_of_scale")
        attributes[key] = json.dumps({k: x for k, x in fields.items() if k not in unset})
    posterior = posterior.rename({x: x.replace("labor", spelling) for x in posterior})
    groups = {
        "posterior": posterior.assign_attrs(attributes),
        "sample_stats": tree["sample_stats"].to_dataset().drop_vars("energy"),
    }
    xr.DataTree.from_dict(groups).to_netcdf(path, engine="h5netcdf")
    return cw.Estimate.load(path)


def test_a_stages_posterior_of_format_1_works_with_todays_model(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.01, (len(QUARTERS), len(SERIES)))
    problem = stated(pd.DataFrame(noise, QUARTERS, list(SERIES)))[MAIN_CASE]
    fit = fitted_at(build_model, problem, true_values(problem))
    read = in_format_1(fit.estimate, tmp_path / "old.nc", "labour")
    assert b"rho_labour" in (tmp_path / "old.nc").read_bytes()
    assert (read.problem, read.modes) == (fit.problem, fit.estimate.modes)
    assert read.diagnostics == fit.estimate.diagnostics
    assert read.draws.equals(fit.estimate.draws.drop(columns="sampler_energy"))
    assert read.at_draws(fit.likelihood.model).responses(["GDP"]).equals(fit.responses(["GDP"]))
    read.save(tmp_path / "again.nc")
    assert cw.Estimate.load(tmp_path / "again.nc").draws.equals(read.draws)


def test_a_users_own_spelling_stays(tmp_path):
    model, problem = normal_mean("labour")
    read = in_format_1(fitted_at(lambda: model, problem, {"labour": 1}).estimate, tmp_path / "a.nc")
    assert list(read.at_mode(model).values.index) == ["labour"]
