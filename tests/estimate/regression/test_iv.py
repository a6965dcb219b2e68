"""Against statsmodels, textbook matrix formulas and Wooldridge's printed estimates."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from linearmodels.datasets import mroz
from statsmodels.multivariate.cancorr import CanCorr
from statsmodels.sandbox.regression.gmm import IV2SLS

from cyclework.errors import EstimationError
from cyclework.estimate.regression.iv import fixed_effects, ols, two_stage_least_squares

STATSMODELS = {"plain": "nonrobust", "robust": "HC1"}


@pytest.fixture(scope="module")
def data():
    """Simulated, and small enough that a wrong degree of freedom would show."""
    rng = np.random.default_rng(1)
    Z = pd.DataFrame(rng.normal(size=(60, 3)), columns=["z1", "z2", "z3"])
    error = rng.normal(size=60) * (1 + Z["z1"].abs())
    X = Z @ rng.normal(size=(3, 2)) + rng.normal(size=(60, 2)) + error.to_numpy()[:, None]
    X.columns = ["x1", "x2"]
    W = fixed_effects(pd.Series(np.arange(60) % 4, name="year"))
    return (X["x1"] - 2 * X["x2"] + error).rename("y"), X, Z, W


def design(*blocks):
    return sm.add_constant(pd.concat(blocks, axis=1))


@pytest.mark.parametrize("covariance", STATSMODELS)
def test_ols_matches_statsmodels(data, covariance):
    y, X, _, W = data
    ours, theirs = ols(y, X, W, covariance), sm.OLS(y, design(W, X))
    theirs = theirs.fit(cov_type=STATSMODELS[covariance])
    np.testing.assert_allclose(ours.coefficients, theirs.params)
    np.testing.assert_allclose(ours.covariance, theirs.cov_params())
    assert ours.f_test().statistic == pytest.approx(theirs.fvalue)
    assert ours.f_test().p_value == pytest.approx(theirs.f_pvalue)


def test_plain_2sls_matches_statsmodels(data):
    y, X, Z, W = data
    ours = two_stage_least_squares(y, X, Z, W)
    theirs = IV2SLS(y, design(W, X), design(W, Z)).fit()
    np.testing.assert_allclose(ours.coefficients, theirs.params)
    np.testing.assert_allclose(ours.standard_errors, theirs.bse)


def test_robust_2sls_is_the_sandwich_with_n_over_n_minus_k(data):
    y, X, Z, W = data
    ours = two_stage_least_squares(y, X, Z, W, "robust")
    A, B = design(W, X).to_numpy(), design(W, Z).to_numpy()
    weights = np.linalg.pinv(B @ np.linalg.pinv(B) @ A)
    scores = weights * (y - A @ weights @ y).to_numpy()
    np.testing.assert_allclose(ours.covariance, scores @ scores.T * 60 / (60 - 6))


def test_instrument_f_compares_nested_first_stages(data):
    y, X, Z, W = data
    ours = two_stage_least_squares(y, X, Z, W)
    for name in X:
        full, restricted = (sm.OLS(X[name], A).fit() for A in (design(W, Z), design(W)))
        F, p, _ = full.compare_f_test(restricted)
        assert ours.instrument_f(name).statistic == pytest.approx(F)
        assert ours.instrument_f(name).p_value == pytest.approx(p)


def test_cragg_donald_follows_from_the_least_canonical_correlation(data):
    y, X, Z, W = data
    A = design(W).to_numpy()
    annihilator = np.eye(60) - A @ np.linalg.pinv(A)
    r2 = CanCorr(annihilator @ X.to_numpy(), annihilator @ Z.to_numpy()).cancorr.min() ** 2
    expected = (60 - 7) / 3 * r2 / (1 - r2)
    assert two_stage_least_squares(y, X, Z, W).cragg_donald == pytest.approx(expected)


def test_wu_hausman_matches_its_projection_form(data):
    y, X, Z, W = data
    u_ols = sm.OLS(y, design(W, X)).fit().resid
    u_iv = IV2SLS(y, design(W, X), design(W, Z)).fit().resid
    explained = [
        sm.OLS(u, A).fit().fittedvalues for u, A in ((u_ols, design(W, Z, X)), (u_iv, design(W, Z)))
    ]
    gain = explained[0] @ explained[0] - explained[1] @ explained[1]
    test = two_stage_least_squares(y, X, Z, W).wu_hausman
    assert (test.restrictions, test.residual_df) == (2, 52)
    assert test.statistic == pytest.approx((gain / 2) / ((u_ols @ u_ols - gain) / 52))


def test_the_return_to_schooling_in_wooldridges_textbook():
    # Introductory Econometrics, examples 15.5 and 15.7, on Mroz's (1987) data.
    women = mroz.load().dropna(subset="lwage")
    fit = two_stage_least_squares(
        women["lwage"],
        women[["educ"]],
        women[["motheduc", "fatheduc"]],
        women[["exper", "expersq"]],
    )
    assert fit.observations == 428
    assert fit.coefficients["educ"] == pytest.approx(0.061, abs=5e-4)
    assert fit.standard_errors["educ"] == pytest.approx(0.031, abs=5e-4)
    assert fit.instrument_f("educ").statistic == pytest.approx(55.40, abs=5e-3)
    assert fit.cragg_donald == pytest.approx(55.40, abs=5e-3)
    assert np.sqrt(fit.wu_hausman.statistic) == pytest.approx(1.67, abs=5e-3)


def test_what_cannot_be_estimated_is_refused(data):
    y, X, Z, W = data
    with pytest.raises(EstimationError, match="at least as many instruments"):
        two_stage_least_squares(y, X, Z[["z1"]])
    with pytest.raises(EstimationError, match="z3 is a linear combination"):
        two_stage_least_squares(y, X, Z.assign(z3=W["year_1"]), W)
    with pytest.raises(EstimationError, match="y has missing"):
        ols(y.where(y > 0), X)
    with pytest.raises(EstimationError, match="share one index"):
        ols(y, X[::-1])
    with pytest.raises(EstimationError, match="too few"):
        ols(y[:3], X[:3])
    with pytest.raises(EstimationError, match="Unknown covariance"):
        ols(y, X, covariance="clustered")
