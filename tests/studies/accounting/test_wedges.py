import numpy as np
import pytest
from accounting_cases import GROWTH, PROCESS, SETTINGS, VARIANTS, economy, simulated
from hypothesis import given
from hypothesis import strategies as st

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import DataError, ModelError
from cyclework.studies.accounting.data import bundled_sample
from cyclework.studies.accounting.estimate.parameters import Process
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import Accounting, Decomposition
from cyclework.studies.accounting.settings import WEDGES, Episode


@given(st.sampled_from(list(VARIANTS.values())), st.integers(0, 1000))
def test_the_states_of_a_simulated_economy_are_recovered(options, seed):
    model = economy(**options)
    sample, states = simulated(model, periods=30, seed=seed)
    np.testing.assert_allclose(Accounting(sample, model, PROCESS).states, states, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("options", VARIANTS.values(), ids=VARIANTS)
def test_all_wedges_together_give_back_real_data(options):
    model, sample = economy(**options), bundled_sample(SETTINGS.samples.bundled)
    process = estimate(sample, model.calibration, model.variant, GROWTH, starts=1, seed=0).process
    accounts = Accounting(sample, model, process)
    np.testing.assert_allclose(accounts.paths("1979Q1")["all"], accounts.data, rtol=1e-7)
    # Also when the model is fed the wedges only, and accumulates its own capital.
    space = model.linear.solve(process.mean, process.P).space
    s = accounts.states[:, 1:]
    shocks = s - np.vstack([np.zeros(4), s[:-1]]) @ np.array(process.P).T
    logs = space.mean + simulate(space, shocks) @ space.design.T
    np.testing.assert_allclose(np.exp(logs), accounts.data, rtol=1e-7)


def test_wedges_too_far_from_their_means_are_refused():
    model = economy(**VARIANTS["gross return"])
    accounts = Accounting(bundled_sample(SETTINGS.samples.bundled), model, PROCESS)
    with pytest.raises(ModelError, match="Choose another base period"):
        accounts.paths("1959Q1")


@pytest.mark.parametrize("driver", range(4))
def test_only_the_wedge_that_moves_has_an_effect(driver):
    sizes = 1e-3 * np.eye(4)[driver]
    process = Process.of(np.array(PROCESS.mean), 0.9 * np.eye(4), np.diag(sizes))
    accounts = Accounting(simulated(economy(), process)[0], economy(), process)
    moves = np.log(accounts.wedges).std()
    assert moves.drop(WEDGES[driver]).max() < 0.02 * moves[WEDGES[driver]]
    paths = accounts.paths("1960Q1")
    for other in set(WEDGES) - {WEDGES[driver]}:
        assert np.log(paths[other]["hours"]).std() < 1e-9
        np.testing.assert_allclose(paths[f"no_{other}"], accounts.data, rtol=1e-9)


def test_an_episode_is_cut_where_the_sample_ends_but_needs_its_trough():
    accounts = Accounting(simulated(economy(), periods=40)[0], economy(), PROCESS)
    parts = Decomposition.of(accounts, Episode(first="1968Q1", trough="1969Q1", last="1975Q1"))
    assert list(map(str, parts.periods[[0, -1]])) == ["1968Q1", "1969Q4"]
    assert all(np.allclose(path.iloc[0], 100) for path in parts.paths.values())
    with pytest.raises(DataError, match="does not cover 1968Q1 to 1971Q1"):
        Decomposition.of(accounts, Episode(first="1968Q1", trough="1971Q1", last="1975Q1"))
