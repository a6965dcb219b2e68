import numpy as np
import pandas as pd
import pytest
from growth_model import GROWTH, PARAMETERS

from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.filtering.kalman import Noise
from cyclework.exhibits.moments import calibrated_moment_table, compare_moments, moment_table

QUARTERS = pd.period_range("1900Q1", periods=800, freq="Q")
HALVES = (slice(None, "1999Q4"), slice("2000Q1", None))


@pytest.fixture(scope="module")
def solved():
    """Observes z, an AR(1), and z with an error. The shock's s.d. halves in 2000."""
    solution = GROWTH.solve(PARAMETERS | {"rho": 0.6})
    space = solution.space._replace(design=solution.loadings("z", "z"), mean=np.zeros(2))
    shocks = np.array([[[0.016**2]], [[0.008**2]]])
    return SolvedModel(
        solution, space, Noise(shocks, np.repeat([0, 1], 400), np.array([0, 0.02**2]))
    )


@pytest.fixture
def sample():
    values = np.random.default_rng(0).normal(0, 0.01, (800, 2))
    values[5, 1] = np.nan
    return pd.DataFrame(values, QUARTERS, ["z", "noisy"])


def test_simulated_moments_match_the_closed_forms_in_each_regime(solved, sample):
    compared = compare_moments(sample, [solved] * 60, seed=1, spans=HALVES)
    model = compared.set_index(["sample", "moment", "variable"])["model"]
    # sd z, sd noisy, their correlation, then the two autocorrelations
    assert list(model["1900Q1-1999Q4"]) == pytest.approx([2, 8**0.5, 0.5**0.5, 0.6, 0.3], abs=0.05)
    assert list(model["2000Q1-2099Q4"]) == pytest.approx([1, 5**0.5, 0.2**0.5, 0.6, 0.12], abs=0.05)


def test_the_data_column_is_what_pandas_gives(solved, sample):
    z, noisy = sample["z"], sample["noisy"]
    expected = [100 * z.std(), 100 * noisy.std(), z.corr(noisy), z.autocorr(), noisy.autocorr()]
    assert list(compare_moments(sample, [solved], seed=1)["data"]) == pytest.approx(expected)


def test_the_table_marks_data_outside_the_interval(solved, sample):
    table = moment_table(compare_moments(sample, [solved] * 30, 1, HALVES), "Title", {"z": "TFP"})
    first = table.display.iloc[0]
    assert first["Series"] == "TFP"
    assert "†" in first["Model, 1900Q1-1999Q4"]
    assert "†" not in first["Model, 2000Q1-2099Q4"]
    assert "†" in table.to_markdown()
    assert "dag" in table.to_latex()


def test_a_span_with_too_few_values_is_refused(solved, sample):
    with pytest.raises(DataError, match="too few for moments"):
        compare_moments(sample, [solved], seed=1, spans=[slice(None, "1900Q4")])


def test_population_moments_match_the_closed_form(solved):
    table = calibrated_moment_table(solved.solution, solved.covariance(), ["z", "y"], "Title")
    model = table.data.set_index(["moment", "variable"])["model"]
    assert model["sd", "z"] == pytest.approx(2)
    # y is an AR(2) with roots alpha and rho.
    assert model["autocorrelation", "y"] == pytest.approx((0.3 + 0.6) / (1 + 0.3 * 0.6))
