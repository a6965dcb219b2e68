import numpy as np
import pandas as pd
import pytest
from accounting_cases import GROWTH, PROCESS, SETTINGS, economy, simulated

from cyclework.errors import EstimationError
from cyclework.studies.accounting.estimate.parameters import ENTRIES, Process
from cyclework.studies.accounting.estimate.results import Bootstrap
from cyclework.studies.accounting.estimate.search import estimate, replicate, replicate_cases
from cyclework.studies.accounting.estimate.wedges import Accounting, Decomposition
from cyclework.studies.accounting.settings import Episode

pytestmark = pytest.mark.slow

EPISODE = Episode(first="1970Q1", trough="1971Q1", last="1972Q1")


@pytest.fixture(scope="module")
def sample():
    return simulated(economy(), periods=400)[0]


@pytest.fixture(scope="module")
def fit(sample):
    return estimate(sample, SETTINGS.calibration, economy().variant, GROWTH, starts=1, seed=0)


@pytest.fixture(scope="module")
def bootstrap(sample, fit):
    accounts = Accounting(sample, fit.economy, fit.process)
    return Bootstrap(accounts, replicate(sample, fit, range(40), seed=0), 0.9)


def test_the_spread_of_replications_is_the_textbook_standard_error(fit, bootstrap):
    assert bootstrap.replications["converged"].all()
    spread, sigma = bootstrap.draws.std(), fit.process.Q[0][0]
    assert spread["q.efficiency.efficiency"] == pytest.approx(sigma / np.sqrt(2 * 399), rel=0.3)
    rho = fit.process.P[3][3]
    assert spread["p.government.government"] == pytest.approx(np.sqrt((1 - rho**2) / 399), rel=0.5)


def test_most_bands_hold_the_true_process(bootstrap):
    bands = bootstrap.entry_bands
    assert pd.Series(PROCESS.entries).between(bands["low"], bands["high"]).mean() > 0.7


def test_replications_do_not_depend_on_the_split_into_jobs(sample, fit):
    def run(per_job, jobs):
        arguments = {"x": sample}, {"case": fit}, {"case": "x"}
        parts = [replicate_cases(*arguments, job, per_job, 3, seed=0) for job in range(jobs)]
        return pd.concat(parts, ignore_index=True)

    pd.testing.assert_frame_equal(run(2, 2), run(50, 1))


def test_a_band_is_made_of_each_replications_own_decomposition(sample, fit, bootstrap):
    bands = bootstrap.around(Decomposition.of(bootstrap.accounts, EPISODE)).bands
    each = [
        Decomposition.of(Accounting(sample, fit.economy, Process.of_entries(row)), EPISODE)
        for row in bootstrap.draws.to_numpy()
    ]
    hours = sorted(parts.at_trough.loc["no_labor", "hours"] for parts in each)
    shares = sorted(parts.phi.loc["investment", "efficiency"] for parts in each)
    assert bands.low.at_trough.loc["no_labor", "hours"] == pytest.approx(hours[1])
    assert bands.high.phi.loc["investment", "efficiency"] == pytest.approx(shares[37])


def test_failures_are_counted_and_too_many_are_refused(bootstrap):
    def with_failures(count):
        rows = bootstrap.replications.copy()
        rows.loc[: count - 1, ["converged", *ENTRIES]] = [False, *[np.nan] * len(ENTRIES)]
        return Bootstrap(bootstrap.accounts, rows, 0.9)

    parts = Decomposition.of(bootstrap.accounts, EPISODE)
    assert "the 38 usable of 40" in with_failures(2).around(parts).bands.note
    with pytest.raises(EstimationError, match="Only 30 of 40 bootstrap replications converged"):
        with_failures(10).around(parts)
