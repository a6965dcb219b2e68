import numpy as np
import pandas as pd
import pytest
from accounting_cases import GROWTH, PROCESS, SETTINGS, VARIANTS, economy, simulated

from cyclework.errors import ConfigError, DataError
from cyclework.settings import load_section
from cyclework.studies.accounting.estimate.likelihood import objective
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import Accounting
from cyclework.studies.accounting.settings import WEDGES, Settings, TrendGrowth

FITTED = TrendGrowth(population=None, technology=None)


def fitted(sample, model=None, growth=GROWTH, starts=2):
    variant = (model or economy()).variant
    return estimate(sample, SETTINGS.calibration, variant, growth, starts, seed=0)


@pytest.mark.slow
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
    assert WedgeFit.model_validate_json(fit.model_dump_json()) == fit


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
    model = Prototype.of(sample, SETTINGS.calibration, economy().variant, FITTED)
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
        ({"headline": "annual"}, "a case with a folder: quarterly, nipa"),
        ({"episodes": {"1982": {"trough": "1978Q1"}}}, "must come after `first`"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(changes, message):
    with pytest.raises(ConfigError, match=message):
        load_section("accounting", Settings, changes)


def test_a_period_that_is_left_out_does_not_move_the_estimate():
    sample, _ = simulated(economy())
    shocked = sample.copy()
    shocked.iloc[-1] *= [0.85, 0.8, 0.8, 1.1]
    variant, last = economy().variant, str(sample.index[-1])
    fit = estimate(shocked, SETTINGS.calibration, variant, GROWTH, 2, 0, [last, "2020Q2"])
    shorter = fitted(sample.iloc[:-1])
    assert fit.left_out == (last,)
    assert fit.objective == pytest.approx(shorter.objective, abs=1e-3)
    np.testing.assert_allclose(fit.process.Q, shorter.process.Q, atol=1e-4)
    assert fitted(shocked).process.Q[1][1] > 1.3 * fit.process.Q[1][1]


def test_spending_in_levels_may_turn_negative_and_otherwise_tells_the_same_story():
    sample, _ = simulated(economy())
    in_levels = economy(government_wedge="level")

    def accounts(data, model):
        fit = fitted(data, model)
        return Accounting(data, fit.economy, fit.process)

    logs, levels = (accounts(sample, model).paths("1960Q1") for model in (economy(), in_levels))
    for wedge in WEDGES:
        gap = np.log(levels[wedge]["output"] / logs[wedge]["output"])
        assert gap.std() < 0.1 * np.log(logs["data"]["output"]).std()
    sample["government"] -= sample["government"].mean()
    negative = accounts(sample, in_levels)
    np.testing.assert_allclose(negative.paths("1960Q1")["all"], negative.data, atol=1e-9)
    assert negative.wedges["government"].min() < 0 < negative.wedge_indexes("1960Q1").min().min()


def test_the_two_investment_wedges_fit_alike():
    """Each is a linear function of the other's states, so the data cannot tell them apart."""
    on_return = economy(**VARIANTS["gross return"])
    sample, _ = simulated(on_return)
    on_investment = economy(adjustment_cost=on_return.variant.adjustment_cost)
    assert fitted(sample, on_investment).objective == pytest.approx(
        fitted(sample, on_return).objective, abs=0.01
    )
