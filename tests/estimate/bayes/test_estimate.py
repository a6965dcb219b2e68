"""What a user does with an estimate. All data are simulated."""

import warnings

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from small_models import PAIR, linear

import cyclework as cw
from cyclework.estimate.bayes import sampling
from cyclework.examples.autoregression import MODEL, simulated_problem, simulated_sample
from cyclework.project import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:The chains have not converged")]
SAMPLE = simulated_sample()
RHO = cw.Prior(distribution="beta", mean=0.5, sd=0.2)
QUICK = {"starts": 1, "chains": 2, "warmup": 40, "draws": 60}


def estimated(sample=SAMPLE, unit=1.0):
    size = cw.Prior(distribution="gamma", mean=unit, sd=unit / 2)
    problem = cw.Problem.on(sample, calibration={}, priors={"rho": RHO, "sd_e": size})
    return cw.sample_posterior(MODEL, problem, **QUICK)


@pytest.fixture(scope="module")
def estimate():
    return estimated()


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_the_mode_follows_the_units(estimate, unit):
    scaled = estimated(SAMPLE * unit, unit)
    assert_allclose(scaled.mode / [1, unit], estimate.mode, rtol=1e-4)
    assert not any("scale" in caution for caution in scaled.cautions())


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_a_mean_in_any_units_is_found(unit):
    model = linear(
        ["x"],
        ["e"],
        ["mu"],
        lambda lag, now, lead, p: {"noise": now.x - now.e},
        observables=lambda lag, now, p: {"simulated": p.mu + now.x},
    )
    priors = {"mu": cw.Prior(distribution="normal", mean=0, sd=unit)}
    problem = cw.Problem.on((SAMPLE + 1) * unit, calibration={"sd_e": unit}, priors=priors)
    found = cw.sample_posterior(model, problem, **QUICK)
    assert found.mode / unit == pytest.approx((SAMPLE + 1).to_numpy().sum() / 161, rel=1e-4)
    assert found.draws["mu"].std() / unit == pytest.approx(161**-0.5, rel=0.3)


def test_data_out_of_scale_with_a_prior():
    with pytest.warns(match="out of scale with the prior of sd_e"):
        found = estimated(SAMPLE * 100)
    assert "Check the units" in found.cautions()[0]


@pytest.mark.parametrize("sample", [SAMPLE / 100, SAMPLE * 100, SAMPLE + 500])
def test_data_out_of_scale_with_a_calibration(sample, tmp_path):
    problem = cw.Problem.on(sample, calibration={"sd_e": 1}, priors={"rho": RHO})
    with pytest.warns(match="simulated are far out of scale"):
        cw.sample_posterior(MODEL, problem, **QUICK).save(str(tmp_path / "new" / "estimate.nc"))
    assert "out of scale" in repr(cw.Estimate.load(str(tmp_path / "new" / "estimate.nc")))


def test_bands_are_those_of_the_draws(estimate):
    rho, sd = estimate.draws["rho"], estimate.draws["sd_e"]
    bands = estimate.responses(MODEL, ["x"], horizon=2).iloc[-1]
    expected = (sd * rho**2).quantile([0.5, 0.05, 0.95])
    assert_allclose(bands[["response", "low", "high"]].astype(float), expected)
    ahead, each = estimate.forecast(MODEL, 1).iloc[0], stats.norm(rho * SAMPLE.iloc[-1, 0], sd)
    assert ahead["forecast"] == pytest.approx(each.mean().mean())
    assert_allclose([each.cdf(ahead[end]).mean() for end in ("low", "high")], [0.05, 0.95])


def test_responses_take_each_shocks_size_on_the_chosen_side_of_a_break():
    fixed = {"kappa": 0.2, "unit_y": 1, "unit_pi": 1}
    sizes = {"sd_demand": 1, "sd_supply_pre": 2, "sd_supply_post": 3}
    sample = SAMPLE.set_axis(["output"], axis=1)
    problem = cw.Problem.on(
        sample, calibration=fixed | sizes, priors={"rho": RHO}, break_period="2000Q1"
    )
    found = cw.sample_posterior(PAIR, problem, **QUICK)
    solution = PAIR.solve(fixed | {"rho": found.thinned(1).item()})
    for regime, supply in (("pre", 2), ("post", 3)):
        table = found.responses(PAIR, ["pi", "y"], 2, regime=regime, draws=1)
        expected = cw.impulse_responses(solution, ["pi", "y"], 2, {"demand": 1, "supply": supply})
        pd.testing.assert_frame_equal(table[expected.columns], expected)


def test_another_model_is_refused(estimate):
    other = cw.Model(
        **{name: getattr(MODEL, name) for name in MODEL.__dataclass_fields__}
        | {"persistence": lambda p: [0.5]}
    )
    with pytest.raises(cw.CycleworkError, match="not the model that was estimated"):
        estimate.at_mode(other)


def test_an_estimate_prints_briefly_with_its_cautions(estimate):
    assert estimate.summary().loc["rho", "mean"] == estimate.draws["rho"].mean()
    for shown in (repr(estimate), estimate._repr_html_()):
        assert "1980Q1 to 2019Q4" in shown and "beta(0.5, 0.2)" in shown
        assert "have not converged" in shown
    assert len(repr(estimate)) < 900 and len(repr(estimate.problem)) < 300


def test_each_plot_shows_its_table(estimate):
    def drawn(figure, label):
        (line,) = (each for each in figure.axes[0].lines if each.get_label() == label)
        return line.get_ydata()

    figure = estimate.plot_forecast(MODEL, 4)
    assert_allclose(drawn(figure, "forecast"), estimate.forecast(MODEL, 4)["forecast"])
    assert "have not converged" in figure.legends[0].get_title().get_text()
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert_allclose(drawn(estimate.plot_decomposition(MODEL, "x"), "total"), SAMPLE["simulated"])
    line = estimate.plot_responses(MODEL, ["x"], 3).axes[0].lines[0]
    assert_allclose(line.get_ydata(), estimate.responses(MODEL, ["x"], 3)["response"])
    line = MODEL.solve([0.5]).plot_responses(["x"], 1, {"e": 2}).axes[0].lines[0]
    assert_allclose(line.get_ydata(), [2, 1])
    prior = estimate.plot_posterior().axes[0].lines[0]
    assert_allclose(prior.get_ydata(), stats.beta(2.625, 2.625).pdf(prior.get_xdata()))


def test_chains_go_on_until_they_converge_with_the_draws_of_one_long_run(monkeypatch):
    monkeypatch.setattr(sampling, "CHAIN_LENGTHS", (20, 40, 900, 5000))
    problem, options = simulated_problem(), {"starts": 1, "chains": 2, "warmup": 60}
    with warnings.catch_warnings(action="error", category=UserWarning):
        found = cw.sample_posterior(MODEL, problem, **options)
    assert found.diagnostics.converged
    assert found.draws.equals(cw.sample_posterior(MODEL, problem, **options, draws=900).draws)


@pytest.mark.parametrize(("draws", "kept"), [(None, 40), (25, 25)])
def test_chains_that_stop_short_at_the_cap_or_at_fixed_draws_warn(monkeypatch, draws, kept):
    monkeypatch.setattr(sampling, "CHAIN_LENGTHS", (20, 40))
    with pytest.warns(UserWarning, match="have not converged") as said:
        found = cw.sample_posterior(MODEL, simulated_problem(), **QUICK | {"draws": draws})
    assert found.draws.index.levshape == (2, kept) and said[0].filename == __file__


@pytest.mark.filterwarnings("ignore:The chains have not converged")
def test_chains_on_threads_give_the_draws_of_one_core(monkeypatch):
    monkeypatch.setattr(sampling, "_WORTH_A_THREAD", 0)
    one, three = (
        cw.sample_posterior(MODEL, simulated_problem(), warmup=40, draws=30, cores=cores).draws
        for cores in (1, 3)
    )
    pd.testing.assert_frame_equal(one, three, check_exact=True)


def test_bare_tables_of_unconverged_chains_warn(estimate):
    with pytest.warns(UserWarning, match="have not converged"):
        estimate.responses(MODEL, ["x"], draws=2)
    with pytest.warns(UserWarning, match="have not converged"):
        estimate.forecast(MODEL, 1, draws=2)


def test_a_mode_on_a_bound_is_among_the_cautions(estimate):
    cut = cw.Prior(distribution="normal", mean=0.5, sd=1, truncated=(None, 0.4))
    found = cw.sample_posterior(
        MODEL, estimate.problem.seeing(SAMPLE, priors={"rho": cut, "sd_e": RHO}), **QUICK
    )
    assert "bound of the prior (rho = 0.4)" in " ".join(found.cautions())
    assert "bound" not in " ".join(estimate.cautions())


def test_a_named_file_is_replaced_whole_or_not_at_all(estimate, tmp_path, monkeypatch):
    def full_disk(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (file := tmp_path / "private-folder" / "estimate.nc").parent.mkdir()
    file.write_text("old")
    with monkeypatch.context() as patch, pytest.raises(cw.CycleworkError, match="No space"):
        patch.setattr(type(file), "write_bytes", full_disk)
        estimate.save(file)
    assert [each.read_text() for each in file.parent.iterdir()] == ["old"]
    estimate.save(file)
    assert cw.Estimate.load(file).draws.equals(estimate.draws)
    assert b"private-folder" not in file.read_bytes() and bytes(ROOT) not in file.read_bytes()


def test_a_file_that_cannot_be_written(estimate, tmp_path):
    with pytest.raises(cw.CycleworkError, match="Cannot write"):
        estimate.save(tmp_path)
