"""Against closed forms, statsmodels, linearmodels, and coverage in simulated weak designs."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS
from scipy import optimize, stats

from cyclework.errors import EstimationError
from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.estimate.regression.iv import two_stage_least_squares
from cyclework.estimate.regression.sandwich import Clusters
from cyclework.estimate.regression.weak_instruments import InstrumentedEquation

TRUTH = {"x1": 1.0, "x2": -2.0}
INF = math.inf


def anderson_rubin_p(equation, coefficients):
    """Of the test that the confidence sets invert."""
    weights = np.array([1.0, *(-coefficients[name] for name in equation.regressors)])
    return float(equation._null_distribution.sf(equation._anderson_rubin(equation.Y)(weights)))


def simulated(seed, strength, n=200, leak=0.0, group_shocks=0.0):
    """y, X, Z, a control and 50 groups. `leak` puts an instrument into the equation itself."""
    rng = np.random.default_rng(seed)
    groups = pd.Series(np.arange(n) % 50, name="group")
    Z = rng.normal(size=(n, 3)) + group_shocks * rng.normal(size=(50, 3))[groups]
    u = rng.normal(size=n) + group_shocks * rng.normal(size=50)[groups]
    X = Z @ [[1, 0.3], [0.2, 1], [0.5, -0.5]] * strength + rng.normal(size=(n, 2)) + u[:, None]
    W = pd.DataFrame({"w": rng.normal(size=n) + Z[:, 0]})
    y = (W["w"] + X @ list(TRUTH.values()) + u + leak * Z[:, 2]).rename("y")
    return y, pd.DataFrame(X, columns=[*TRUTH]), pd.DataFrame(Z).add_prefix("z"), W, groups


def errors_of(kind, groups):
    return Clusters(groups) if kind == "clustered" else kind


def design(*blocks):
    return sm.add_constant(pd.concat(blocks, axis=1))


def projected_quadric(y, X, Z, W, level):
    """Dufour and Taamouti's (2005) closed form for the first coefficient, with plain errors."""
    Y = np.column_stack([y, X])
    short, long = (sm.OLS(Y, A).fit().resid.to_numpy() for A in (design(W), design(W, Z)))
    k, df = Z.shape[1], len(y) - 2 - Z.shape[1]
    A = short.T @ short - (1 + k / df * stats.f.ppf(level, k, df)) * long.T @ long
    if len(A) == 3:
        if A[2, 2] < 0:
            return [(-INF, INF)]
        A = A[:2, :2] - np.outer(A[:2, 2], A[:2, 2]) / A[2, 2]
    roots = np.sort(np.roots([A[1, 1], -2 * A[0, 1], A[0, 0]]))
    if np.iscomplexobj(roots):
        return [] if A[1, 1] > 0 else [(-INF, INF)]
    return [tuple(roots)] if A[1, 1] > 0 else [(-INF, roots[0]), (roots[1], INF)]


@pytest.mark.parametrize("regressors", [["x1"], ["x1", "x2"]])
def test_plain_sets_of_every_shape_match_the_closed_form(regressors):
    shapes = set()
    for seed in range(5):
        for strength, leak in [
            (0.0, 0),
            (0.08, 0.2),
            (0.15, 0),
            ([0.0, 1], 0.5),
            (30.0, 0),
            (1.0, 2),
        ]:
            y, X, Z, W, _ = simulated(seed, strength, leak=leak)
            y, X = y - X.drop(columns=regressors).sum(axis=1) * TRUTH["x2"], X[regressors]
            ours = InstrumentedEquation.of(y, X, Z, W).anderson_rubin_set("x1", 0.9)
            np.testing.assert_allclose(ours.intervals, projected_quadric(y, X, Z, W, 0.9), 1e-5)
            shapes.add((len(ours.intervals), math.isinf(ours.length)))
    assert shapes == {(0, False), (1, False), (1, True), (2, True)}


def test_the_plain_test_is_an_f_test_of_the_instruments():
    y, X, Z, W, _ = simulated(0, 0.3)
    full, short = (sm.OLS(y - X @ [0.5, -1], A).fit() for A in (design(W, Z), design(W)))
    ours = anderson_rubin_p(InstrumentedEquation.of(y, X, Z, W), {"x1": 0.5, "x2": -1})
    assert ours == pytest.approx(full.compare_f_test(short)[1])


def test_the_robust_test_is_wooldridges_score_test():
    y, X, Z, W, _ = simulated(0, 0.3)
    u, R = (np.asarray(sm.OLS(v, design(W)).fit().resid) for v in (y - X @ [0.5, -1], Z))
    score = len(y) - sm.OLS(np.ones(len(y)), R * u[:, None]).fit().ssr
    ours = anderson_rubin_p(InstrumentedEquation.of(y, X, Z, W, "robust"), {"x1": 0.5, "x2": -1})
    assert ours == pytest.approx(stats.chi2.sf(score, 3))


@pytest.mark.parametrize("kind", ["robust", "clustered"])
def test_at_the_ends_of_a_set_the_best_p_value_is_the_tests_size(kind):
    y, X, Z, W, groups = simulated(1, 1.0)
    equation = InstrumentedEquation.of(y, X, Z, W, errors_of(kind, groups))
    ((low, high),) = equation.anderson_rubin_set("x2", 0.9).intervals
    for end in (low, high):
        best = optimize.minimize_scalar(
            lambda b, end=end: -anderson_rubin_p(equation, {"x1": b, "x2": end}), bounds=(0.5, 1.5)
        )
        assert -best.fun == pytest.approx(0.1, abs=1e-5)


def test_only_the_clustered_test_keeps_its_size_with_useless_instruments_and_group_shocks():
    rejections = pd.DataFrame(
        {
            kind: anderson_rubin_p(InstrumentedEquation.of(*data, errors_of(kind, groups)), TRUTH)
            < 0.1
            for kind in ("plain", "clustered")
        }
        for *data, groups in (simulated(seed, 0, 500, group_shocks=1) for seed in range(150))
    ).mean()
    assert 0.04 < rejections["clustered"] < 0.16
    assert rejections["plain"] > 0.4


@pytest.mark.parametrize("kind", ["plain", "robust", "clustered"])
def test_conditional_f_follows_sanderson_and_windmeijers_recipe(kind):
    y, X, Z, W, groups = simulated(2, 0.4)
    residuals = IV2SLS(X["x1"], design(W), X["x2"], Z).fit().resids
    covariance = {
        "plain": {},
        "robust": {"cov_type": "HC1"},
        "clustered": {"cov_type": "cluster", "cov_kwds": {"groups": groups}},
    }
    test = sm.OLS(residuals, design(W, Z)).fit(**covariance[kind]).f_test(np.eye(5)[2:])
    ours = InstrumentedEquation.of(y, X, Z, W, errors_of(kind, groups)).conditional_f("x1")
    assert ours == pytest.approx(test.fvalue * 3 / 2)


def test_conditional_f_sees_two_regressors_that_the_instruments_move_alike():
    y, X, Z, W, _ = simulated(3, 0)
    X = X.add(Z.sum(axis=1), axis=0)
    assert two_stage_least_squares(y, X, Z, W).instrument_f("x1").statistic > 50
    assert InstrumentedEquation.of(y, X, Z, W).conditional_f("x1") < 3


@pytest.mark.parametrize("kind", ["plain", "robust", "clustered"])
def test_2sls_matches_linearmodels(kind):
    y, X, Z, W, groups = simulated(4, 0.5, group_shocks=1)
    options = {"clusters": groups} if kind == "clustered" else {}
    name = "unadjusted" if kind == "plain" else kind
    theirs = IV2SLS(y, design(W), X, Z).fit(cov_type=name, debiased=True, **options)
    ours = two_stage_least_squares(y, X, Z, W, errors_of(kind, groups))
    np.testing.assert_allclose(ours.coefficients, theirs.params)
    np.testing.assert_allclose(ours.covariance, theirs.cov)
    assert ours.instrument_f("x1").residual_df == (49 if kind == "clustered" else 195)


def test_a_set_follows_the_units_of_its_regressor():
    y, X, Z, W, _ = simulated(5, 0.5)
    usual, scaled = (
        InstrumentedEquation.of(y, X * units, Z, W, "robust").anderson_rubin_set("x1", 0.95)
        for units in ([1, 1], [1e4, 1e-3])
    )
    np.testing.assert_allclose(np.multiply(scaled.intervals, 1e4), usual.intervals, rtol=1e-6)


def test_unusable_clusters_and_instruments_are_refused():
    y, X, Z, W, groups = simulated(0, 1)
    for labels, message in [
        (groups % 3, "3 clusters by group"),
        (groups.shift(), "needs a cluster"),
    ]:
        with pytest.raises(EstimationError, match=message):
            InstrumentedEquation.of(y, X, Z, W, Clusters(labels))
    with pytest.raises(EstimationError, match="fewer instruments"):
        InstrumentedEquation.of(y, X, Z[["z0"]], W)


ENDS = st.lists(st.floats(allow_nan=False), max_size=6, unique=True).map(sorted)


@given(ENDS, st.floats(-5, 5), st.floats(-9, 9))
def test_sets_survive_json_and_cut_as_sets_do(ends, floor, value):
    whole = ConfidenceSet(level=0.9, method="", intervals=zip(ends[::2], ends[1::2], strict=False))
    assert ConfidenceSet.model_validate_json(whole.model_dump_json()) == whole
    assert (value in whole.within(floor)) == (value in whole and value >= floor)


@pytest.mark.parametrize(
    ("intervals", "text"),
    [
        ([], "empty"),
        ([(-INF, INF)], "(−∞, ∞)"),
        ([(-INF, -2), (-1.001, INF)], "(−∞, −1.00] ∪ [0.00, ∞)"),
    ],
)
def test_sets_are_printed_with_their_shape(intervals, text):
    assert ConfidenceSet(level=0.9, method="", intervals=intervals).shifted(1).describe() == text
