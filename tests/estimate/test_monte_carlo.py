"""Stated Monte Carlo errors, against the spread over many seeds."""

import numpy as np
import pytest

from cyclework import sample_posterior
from cyclework.estimate.monte_carlo import drawn_band
from cyclework.examples.autoregression import MODEL, simulated_problem
from cyclework.exhibits.posteriors import posterior_statistics


@pytest.mark.parametrize("coverage", [0.68, 0.9])
def test_a_bands_errors_are_its_spread_over_repetitions(coverage):
    draws = np.random.default_rng(0).normal(5, 3, size=(4000, 500))
    bands = np.quantile(draws, [0.5, (1 - coverage) / 2, (1 + coverage) / 2], axis=1).T
    stated = [[x.error for x in drawn_band(*band, 500, coverage)] for band in bands]
    assert np.mean(stated, axis=0) == pytest.approx(bands.std(axis=0), rel=0.05)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The chains have not converged")
def test_a_posterior_means_error_is_its_spread_over_seeds():
    problem = simulated_problem()
    estimates = (
        sample_posterior(MODEL, problem, chains=2, warmup=100, draws=200, seed=seed)
        for seed in range(12)
    )
    means = [posterior_statistics(each, "x")["x.mean.rho"] for each in estimates]
    assert 0.5 < np.std(means, ddof=1) / np.mean([each.error for each in means]) < 1.5
