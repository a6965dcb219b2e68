import numpy as np
import pandas as pd
import pytest
from accounting_cases import GROWTH, PROCESS, SETTINGS, VARIANTS, economy, simulated

from cyclework.errors import ConfigError, DataError
from cyclework.settings import load_section
from cyclework.studies.accounting.economy import Economy, Fit
from cyclework.studies.accounting.estimate import estimate
from cyclework.studies.accounting.exhibits import episode_exhibits, sample_exhibits
from cyclework.studies.accounting.likelihood import objective
from cyclework.studies.accounting.samples import bundled_sample
from cyclework.studies.accounting.settings import Growth, Settings

FITTED = Growth(population=None, technology=None)


def fitted(sample, model=None, growth=GROWTH, starts=2):
    variant = (model or economy()).variant
    return estimate(sample, SETTINGS.calibration, variant, growth, starts, seed=0)


@pytest.mark.parametrize("options", VARIANTS.values(), ids=VARIANTS)
def test_the_process_of_a_simulated_economy_is_recovered(options):
    model = economy(**options)
    sample, _ = simulated(model, periods=900)
    fit = fitted(sample, model)
    # Twice the gain over the truth is chi-squared with at most 30 degrees of freedom.
    assert 0 < objective(model, PROCESS, model.observed(sample)) - fit.objective < 35
    np.testing.assert_allclose(fit.process.mean, PROCESS.mean, atol=0.02)
    np.testing.assert_allclose(np.diag(fit.process.P), np.diag(PROCESS.P), atol=0.08)
    np.testing.assert_allclose(np.diag(fit.process.Q), np.diag(PROCESS.Q), rtol=0.3)
    assert Fit.model_validate_json(fit.model_dump_json()) == fit


@pytest.mark.parametrize("scale", [1e-4, 1e7])
def test_units_move_only_the_means_of_z_and_g(scale):
    sample, _ = simulated(economy())
    one, other = fitted(sample), fitted(sample * [scale, scale, 1, scale])
    assert other.objective == pytest.approx(one.objective, abs=1e-3)
    shift = np.log(scale) * np.array([1, 0, 0, 1])
    np.testing.assert_allclose(other.process.mean, one.process.mean + shift, atol=1e-3)


def test_growth_is_fitted_unless_given():
    sample, _ = simulated(economy(), periods=900)
    sample["population"] = 1.02 ** (np.arange(len(sample)) / 4)
    model = Economy.of(sample, SETTINGS.calibration, economy().variant, FITTED)
    assert model.population_growth == pytest.approx(0.02)
    assert model.technology_growth == pytest.approx(GROWTH.technology, abs=3e-4)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda sample: sample.iloc[:10], "at least 20"),
        (lambda sample: sample.drop(columns="hours"), "no column 'hours'"),
        (lambda sample: sample.drop(pd.Period("1970Q1")), "consecutive periods"),
        (lambda sample: sample.reset_index(drop=True), "by quarter or by year"),
        (lambda sample: sample * [1, 1, 400, 1], "share of a person's available time"),
        (lambda sample: sample * [1, 1000, 1, 1], "same units"),
        (lambda sample: sample * [1, 1, 1, -1], "government .* zero or negative in 1960Q1"),
    ],
)
def test_a_sample_that_cannot_be_used_is_refused(spoil, message):
    with pytest.raises(DataError, match=message):
        fitted(spoil(simulated(economy())[0]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cases": {"nipa": {"episodes": ["1929"]}}}, "episode `1929`; choose from 1982, 2008"),
        ({"cases": {"nipa": {"authors_estimate": "runmle.mat"}}}, "sample `authors`"),
        ({"episodes": {"1982": {"trough": "1978Q1"}}}, "must come after `first`"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(changes, message):
    with pytest.raises(ConfigError, match=message):
        load_section("accounting", Settings, changes)


def test_the_bundled_sample_goes_all_the_way_to_labelled_exhibits():
    sample = bundled_sample(SETTINGS.samples.bundled)
    fit = fitted(sample, growth=FITTED)
    whole = sample_exhibits(sample, fit, SETTINGS.moments, "x")
    assert list(whole["wedges"]) == ["date", "efficiency", "labor", "investment", "government"]
    assert whole["statistics"]["x.own_objective"] == fit.objective
    episode = episode_exhibits(sample, fit, SETTINGS.episodes["2008"], "x")
    assert episode["statistics"]["x.all"] == pytest.approx(episode["statistics"]["x.data"])
    assert episode["statistics"]["x.data"] < 95
    for exhibit in (whole["table2"], whole["figure"], episode["table"], episode["figure"]):
        assert "employment rate stands in for hours" in exhibit.note
