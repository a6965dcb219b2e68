import numpy as np
import pytest
from growth_model import GROWTH, PARAMETERS

from cyclework.estimate.bayes.aggregates import Aggregates, Dynamics
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.filtering.kalman import Noise


@pytest.fixture(scope="module")
def solved():
    solution = GROWTH.solve(PARAMETERS)
    return SolvedModel(solution, solution.space, Noise(np.array([[[4e-4]], [[1e-4]]])))


def test_a_series_given_by_its_growth_moves_as_its_level_does(solved):
    level, growth = solved.solution.loadings("y", "growth")
    dynamics = Dynamics.of(solved, 0, np.array([level, 0 * level]), np.array([0 * level, growth]))
    changes = np.diff(dynamics.history(50, np.random.default_rng(0)), axis=0)
    assert changes[:, 0] == pytest.approx(changes[:, 1])


def test_one_row_of_growth_is_a_trend_common_to_all_series(solved):
    loadings = solved.solution.loadings
    dynamics = Dynamics.of(solved, 0, loadings("y", "c", "k"), loadings("z"))
    assert dynamics.growth == 3 * loadings("z").tolist()


@pytest.mark.parametrize(("regime", "sd"), [(0, 0.02), (-1, 0.01)])
def test_a_history_starts_from_its_regimes_stationary_distribution(solved, regime, sd):
    dynamics = Dynamics.of(solved, regime, solved.solution.loadings("z", "y"))
    rng = np.random.default_rng(0)
    starts = [dynamics.history(1, rng)[0, 0] for _ in range(1000)]
    assert np.std(starts) == pytest.approx(sd / np.sqrt(1 - 0.9**2), rel=0.07)


def test_the_saved_form_loses_nothing(solved):
    dynamics = Dynamics.of(solved, 0, solved.solution.loadings("y", "c", "k"))
    saved = Aggregates(break_period="1984Q1", pre=[dynamics], post=[dynamics])
    assert Aggregates.model_validate_json(saved.model_dump_json()) == saved


def test_a_wrong_number_of_series_is_refused(solved):
    with pytest.raises(ValueError, match="2 or 3 rows"):
        Dynamics.of(solved, 0, solved.solution.loadings("y"))
