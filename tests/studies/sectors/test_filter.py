"""Known shocks are recovered from simulated output, and so is their importance."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up_economies import MAIN, driven_by, random_economy
from statsmodels.tsa.filters.hp_filter import hpfilter

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.array_model import block_loadings
from cyclework.errors import ConfigError, DataError, ModelError
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.estimate.history import history, recession_parts
from cyclework.studies.sectors.estimate.importance import detrended_growth, importance
from cyclework.studies.sectors.model.equations import MODEL

RAW = MAIN.changed(
    eps_m=0.5, detrending={"method": "none"}, filter={"burn_in": 0, "capital_loading_below": 0}
)
ECONOMY = random_economy(6)
SHOCKS = np.random.default_rng(1).normal(0, 0.01, (120, 6))
NOT_INVERTIBLE = RAW.changed(eps_m=0.02, eps_d=0.02, eps_x=0.02, filter={"singular_below": 0})


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"eps_q": 0.6, "eps_x": 1.3, "eps_d": 1.2},
        {"shocks": "labor_augmenting", "eps_q": 0.8},
        {"shocks": "government_demand"},
        {"delta_c": 0.4},
    ],
)
def test_the_recursion_recovers_known_shocks(changes):
    model = RAW.changed(**changes)
    found = importance(driven_by(ECONOMY, model, SHOCKS), model)
    assert found.filter == "recursion"
    np.testing.assert_allclose(found.shocks, SHOCKS, rtol=0, atol=1e-8)


def test_output_growth_follows_the_varma_of_equation_10():
    economy = driven_by(ECONOMY, RAW, SHOCKS)
    model = importance(economy, RAW).model
    pi1, pi2, pi3 = model.varma()
    q = np.diff(np.log(economy.output), axis=0)
    fitted = q[:-1] @ pi1.T + SHOCKS[:-1] @ pi2.T + SHOCKS[1:] @ pi3.T
    np.testing.assert_allclose(q[1:], fitted, atol=1e-10)
    roots = np.linalg.eigvals(np.linalg.solve(pi3, pi2))
    assert model.largest_root == pytest.approx(abs(roots).max())
    with pytest.raises(ModelError, match="no VARMA"):
        importance(economy, RAW.changed(delta_c=0.4)).model.varma()


def test_where_both_work_the_kalman_filter_joins_the_recursion():
    flagged = RAW.changed(filter={"singular_below": 100})
    found = importance(driven_by(ECONOMY, RAW, SHOCKS), flagged)
    assert (found.filter, found.near_singular) == ("kalman", True)
    np.testing.assert_allclose(found.shocks[-20:], SHOCKS[-20:], atol=1e-7)


def test_a_nearly_singular_loading_on_capital_calls_the_kalman_filter():
    solution = MODEL.solve(calibration(ECONOMY, RAW))
    least = np.abs(np.linalg.eigvals(block_loadings(solution, "Q")[:, :6])).min()
    for factor, name in ((0.99, "recursion"), (1.01, "kalman")):
        found = importance(ECONOMY, RAW.changed(filter={"capital_loading_below": factor * least}))
        assert (found.filter, found.near_singular) == (name, False)


def test_a_model_that_is_not_invertible_goes_to_the_kalman_filter():
    found = importance(driven_by(ECONOMY, NOT_INVERTIBLE, SHOCKS), NOT_INVERTIBLE)
    assert found.model.largest_root > 1
    assert found.filter == "kalman"
    assert found.shocks.to_numpy().std() < SHOCKS.std()  # expectations, which do not explode
    assert np.corrcoef(found.shocks.to_numpy().ravel(), SHOCKS.ravel())[0, 1] > 0.5


def test_r2_is_the_variance_ratio_of_two_long_simulations():
    rng = np.random.default_rng(2)
    own = rng.normal(0, 0.002, (20_000, 6)) * [1, 2, 1, 1.5, 1, 1]
    both = own + rng.normal(0, 0.001, (20_000, 1)) * [1, 1, 2, 1, 0.5, 1]
    alone, found = (importance(driven_by(ECONOMY, RAW, shocks), RAW) for shocks in (own, both))
    assert found.r2 == pytest.approx(alone.gdp_growth.var() / found.gdp_growth.var(), abs=0.015)
    assert alone.mean_correlation == pytest.approx(1 / 6, abs=0.01)


def test_labor_augmenting_shocks_are_neutral_ones_under_cobb_douglas():
    neutral, labor = (
        importance(ECONOMY, NOT_INVERTIBLE.changed(shocks=kind))
        for kind in ("neutral", "labor_augmenting")
    )
    np.testing.assert_allclose(labor.shocks, neutral.shocks, atol=1e-8)


def test_the_order_of_industries_does_not_matter():
    order = ECONOMY.industries[::-1]
    turned = Economy(
        ECONOMY.shares.loc[order],
        ECONOMY.materials.loc[order, order],
        ECONOMY.investment.loc[order, order],
        ECONOMY.output[order],
    )
    assert importance(turned, RAW).r2 == pytest.approx(importance(ECONOMY, RAW).r2, abs=1e-5)


def test_history_adds_up_both_ways():
    found = importance(ECONOMY, RAW)
    parts = history(found, found.factor)
    np.testing.assert_allclose(parts.earlier, 0, atol=1e-10)
    for own in (parts.by_origin, parts.by_place):
        np.testing.assert_allclose(own.sum(axis=1) + parts.common, parts.total, atol=1e-10)


@pytest.mark.parametrize("burn_in", [0, 4, 13])
def test_a_recessions_parts_are_counterfactuals_of_the_model_in_levels(burn_in):
    model = RAW.changed(left_out=[], filter={"burn_in": burn_in})
    found = importance(driven_by(ECONOMY, model, SHOCKS), model)
    solution = MODEL.solve(calibration(ECONOMY, model))
    during = slice(1974 - 1961, 1976 - 1961)

    def fall(shocks):
        """From 1973 to 1975, with the true shocks up to the peak and these after it."""
        states = simulate(solution.space, np.vstack([SHOCKS[: during.start], shocks]))
        gdp = 100 * states @ block_loadings(solution, "gdp_terms").sum(axis=0)
        return gdp[-1] - gdp[-3]

    shared = np.outer(found.factor.loadings, found.factor.loadings)
    projection = np.linalg.solve(shared + np.diag(found.factor.own_variances), shared)
    common = (SHOCKS[during] - SHOCKS[burn_in:].mean(axis=0)) @ projection
    initial = fall(0 * common)
    assert abs(initial) > 0.01
    assert recession_parts(found).loc["1973Q4-1975Q1"].to_dict() == pytest.approx(
        {
            "own": fall(SHOCKS[during] - common) - initial,
            "common": fall(common) - initial,
            "initial": initial,
            "total": fall(SHOCKS[during]),
        }
    )


def test_only_the_kalman_filter_has_revisions_among_a_recessions_parts():
    economy = driven_by(ECONOMY, NOT_INVERTIBLE, SHOCKS)
    assert recession_parts(importance(economy, NOT_INVERTIBLE))["revisions"].abs().max() > 0.001
    # Where output reveals the state, the filter soon has nothing to revise.
    flagged = RAW.changed(filter={"singular_below": 100})
    filtered, exact = (
        recession_parts(importance(driven_by(ECONOMY, RAW, SHOCKS), model)).iloc[-1]
        for model in (flagged, RAW)
    )
    assert "revisions" not in exact
    assert filtered.to_dict() == pytest.approx({**exact, "revisions": 0}, abs=0.002)


def test_each_method_of_detrending():
    output = ECONOMY.output
    raw = np.log(output).diff().iloc[1:]

    def growth(method, years=1):
        settings = MAIN.changed(detrending={"method": method}).detrending
        return detrended_growth(output, years, settings)

    pd.testing.assert_frame_equal(growth("linear"), raw - raw.mean())
    early = raw.loc[:1983]
    pd.testing.assert_frame_equal(growth("break").loc[:1983], early - early.mean())
    cycle, _ = hpfilter(np.log(output.iloc[:, 0]), 100)
    np.testing.assert_allclose(growth("hp").iloc[:, 0], cycle.diff().iloc[1:])
    np.testing.assert_allclose(growth("none", 2).loc[1964], raw.loc[1963:1964].sum())
    assert np.ptp(growth("censored"), axis=0).max() < np.ptp(raw, axis=0).max()


def test_an_economy_survives_its_file(tmp_path):
    ECONOMY.save(tmp_path / "economy.parquet")
    again = Economy.load(tmp_path / "economy.parquet")
    assert (again.durables, again.government) == (ECONOMY.durables, ECONOMY.government)
    assert importance(again, RAW).r2 == pytest.approx(importance(ECONOMY, RAW).r2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"materials": ECONOMY.materials.T}, "materials shares of Industry 1"),
        ({"output": ECONOMY.output.iloc[:, ::-1]}, "one order"),
        ({"output": ECONOMY.output.drop(1970)}, "consecutive years"),
        ({"output": -ECONOMY.output}, "not positive"),
        ({"output": ECONOMY.output.iloc[:6]}, "leaves 5 periods"),
    ],
)
def test_unusable_economies(change, message):
    with pytest.raises(DataError, match=message):
        importance(replace(ECONOMY, **change), RAW)


def test_settings_that_would_do_nothing_are_refused():
    with pytest.raises(ConfigError, match="no industry is mostly durable"):
        importance(replace(ECONOMY, durables=()), RAW.changed(delta_c=0.5))
    with pytest.raises(ConfigError, match="eps_m"):
        RAW.changed(eps_m=-0.1)
