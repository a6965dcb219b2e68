import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal
from statsmodels.multivariate.factor import Factor

from cyclework.errors import DataError
from cyclework.estimate.classical.factors import factor_maxima, fit_factor


def one_factor(seed, periods=300, loadings=(0.9, 0.7, 0.5, -0.6, 0.8)):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(periods, 1)) * loadings + rng.normal(size=(periods, len(loadings)))


def test_three_series_have_a_closed_form():
    data = one_factor(0)[:, :3]
    S = np.cov(data, rowvar=False, bias=True)
    squares = [S[i, j] * S[i, k] / S[j, k] for i, j, k in ((0, 1, 2), (1, 0, 2), (2, 0, 1))]
    np.testing.assert_allclose(fit_factor(data).loadings ** 2, squares, rtol=1e-4)


def test_against_statsmodels_and_the_normal_density():
    data = one_factor(1) * [1, 10, 0.1, 1, 2] + 3
    fit = fit_factor(data)
    theirs = Factor(data, 1, method="ml").fit()
    np.testing.assert_allclose(fit.uniquenesses, theirs.uniqueness, atol=1e-4)
    covariance = np.outer(fit.loadings, fit.loadings) + np.diag(fit.own_variances)
    density = multivariate_normal(fit.mean, covariance)
    assert fit.log_likelihood == pytest.approx(density.logpdf(data).sum())
    expected = (data - fit.mean) @ np.linalg.solve(covariance, fit.loadings)
    np.testing.assert_allclose(fit.scores(data), expected)
    assert not fit.at_bound


@given(st.integers(0, 10_000), st.integers(4, 60))
def test_every_variance_is_fitted_even_with_fewer_periods_than_series(seed, periods):
    data = one_factor(seed, periods, np.linspace(-1, 1, 12))
    fit = fit_factor(data)
    np.testing.assert_allclose(fit.loadings**2 + fit.own_variances, data.var(axis=0), rtol=0.006)


def test_two_unrelated_groups_give_two_maxima():
    weak, strong = one_factor(2, loadings=[1.5] * 4), one_factor(3, loadings=[2.0] * 4)
    maxima = sorted(factor_maxima(np.hstack([weak, strong])), key=lambda fit: fit.log_likelihood)
    assert [fit.uniquenesses.argmin() // 4 for fit in maxima] == [0, 1]


def test_a_series_that_is_the_factor_sits_at_the_bound():
    data = one_factor(4)
    assert fit_factor(np.column_stack([data, data[:, 0]])).at_bound


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (one_factor(0)[:, :2], "at least 3"),
        (one_factor(0) * [1, 0, 1, 1, 1], "Series 2"),
        (one_factor(0) * [1, 1, np.nan, 1, 1], "Series 3"),
    ],
)
def test_unusable_data(data, message):
    with pytest.raises(DataError, match=message):
        fit_factor(data)
