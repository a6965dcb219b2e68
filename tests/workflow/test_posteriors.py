"""What the workflow does with chains that fail a gate. The data are simulated."""

import pandas as pd
import pytest

from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.examples.autoregression import MODEL, simulated_problem
from cyclework.workflow import posteriors

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def the_model(monkeypatch):
    monkeypatch.setattr(posteriors, "_model", lambda *_: MODEL)


def built(draws, quick=False, diverging=0):
    """The first chains, and the estimate that the workflow makes of them."""
    settings = SamplerSettings(starts=2, chains=4, warmup=100, draws=draws, acceptance=0.8)
    given = {"model": "", "files": [], "problem": simulated_problem(), "seed": 1}
    given["modes"] = posteriors.search(starts=2, **given)
    chains = [posteriors.sample(i, settings=settings, checkpoint=None, **given) for i in range(4)]
    chains[0].loc[: diverging - 1, "diverging"] = 1
    estimate = posteriors.combine("a", "b", chains=chains, settings=settings, quick=quick, **given)
    return chains, estimate


def test_chains_that_pass_are_kept():
    chains, estimate = built(1500)
    assert estimate.diagnostics.converged and estimate.draws.loc[3].equals(chains[3])


def test_short_chains_go_on_until_they_converge_except_in_a_quick_build(caplog):
    assert not built(200, quick=True)[1].diagnostics.converged and "again" not in caplog.text
    chains, estimate = built(200)
    longer = estimate.draws.loc[3]
    assert estimate.diagnostics.converged and len(longer) in (400, 800) and "again" in caplog.text
    pd.testing.assert_frame_equal(longer.head(200), chains[3], check_names=False)


def test_chains_that_cannot_converge_stop_at_four_times_their_length():
    _, estimate = built(20)
    assert len(estimate.draws.loc[0]) == 80 and not estimate.diagnostics.converged


def test_chains_that_diverge_are_run_again_with_shorter_steps():
    chains, estimate = built(400, diverging=17)  # just over 1% of 1,600
    assert not estimate.draws["diverging"].any()
    assert estimate.draws["step_size"].max() < pd.concat(chains)["step_size"].min()
