"""The measures behind the abstract's claims, where the answer is known."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import fitted_at
from made_up_inventories import QUARTERS, SETTINGS, TRUTH, made_up_series
from numpy.testing import assert_allclose

from cyclework.dsge.analysis.spectra import band, growth_over
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.studies.inventories.estimate import implications as claims
from cyclework.studies.inventories.estimate.problems import problems
from cyclework.studies.inventories.exhibits.claims import claim_exhibits
from cyclework.studies.inventories.exhibits.labels import FACTS
from cyclework.studies.inventories.model.equations import build_model

CYCLE = band(8, 32)


@pytest.fixture(scope="module")
def cases():
    return problems(made_up_series(), None, SETTINGS)


def calm(cases, **changes):
    pre = fitted_at(build_model, cases["pre"], TRUTH)
    post = fitted_at(build_model, cases["post"], TRUTH | changes)
    return claims.calm_by_cause(pre, post, CYCLE).iloc[0]


def test_facts_of_stocks_in_fixed_proportion_to_a_wave():
    wave = 0.01 * np.sin(2 * np.pi * np.arange(len(QUARTERS)) / 8)
    sizes = {"GDP": 1, "Yg": 2, "C": 1, "F": 3, "M": 1}
    sample = pd.DataFrame({name: size * wave for name, size in sizes.items()}, QUARTERS)
    facts = claims.stock_facts(sample, {"f": 0.5, "m": 2, "y_s": 1}, "quadratic")
    sd, gain = 1 / np.sqrt(2), 2 * np.sin(np.pi / 8)  # of the wave, and of its difference
    expected = {
        **{"gdp_sd": sd, "output_stocks_sd": 3 * sd, "input_stocks_sd": sd},
        **{"output_ratio_sd": 2 * sd, "output_ratio_correlation": 1},
        **{"input_ratio_sd": sd, "input_ratio_correlation": -1},
        **{"output_investment_sd": 0.75 * gain * sd, "input_investment_sd": gain * sd},
        **{f"{x}_investment_correlation": gain / 2 for x in ("output", "input")},
    }
    assert facts.to_dict() == pytest.approx(expected, rel=0.03)
    assert expected.keys() == FACTS.keys()


def test_a_trend_in_a_simulation_changes_no_fact():
    rng, t = np.random.default_rng(0), np.linspace(0, 1, len(QUARTERS))
    sample = pd.DataFrame(rng.normal(0, 0.01, (len(t), 5)), QUARTERS, claims.FACT_SERIES)
    ratios, bent = {"f": 0.3, "m": 1.4, "y_s": 0.8}, sample + np.outer(t**2, rng.normal(size=5))
    assert_allclose(*(claims.stock_facts(x, ratios, "quadratic") for x in (sample, bent)))


@pytest.mark.slow
def test_inventory_shocks_share_agrees_with_a_long_simulation(cases):
    long = pd.DataFrame({"GDP": 0.0}, pd.period_range("1700Q1", periods=10_000, freq="Q"))
    loud = TRUTH | {"sd_target": 20, "sd_eM": 40}
    alone = loud | {f"sd_{shock}": 1e-9 for shock in ("Ag", "As", "ebeta", "egamma")}
    both = fitted_at(build_model, cases["full"], loud, alone).observing(long).draws
    whole, part = (draw_sample(x, long, np.random.default_rng(0))["GDP"].diff().var() for x in both)
    share = claims.inventory_shocks_share(both[0], growth_over())
    assert 5 < share < 95 and share == pytest.approx(100 * part / whole, rel=0.05)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sd_eM": 1}, "inventory_shocks"),
        ({"rho_target": 0.2}, "inventory_shocks"),
        ({"psi_F": 1}, "inventory_parameters"),
        ({"corr_Ag_As": 0}, "other_shocks"),
        ({"zeta_Kg": 9}, "other_parameters"),
    ],
)
def test_a_lone_change_gets_the_whole_fall(cases, change, cause):
    found = calm(cases, **change)
    fall = found["pre"] - found["post"]
    assert abs(fall) > 1e-6
    expected = dict.fromkeys(claims.CAUSES, 0) | {cause: fall}
    assert found[list(claims.CAUSES)].to_dict() == pytest.approx(expected, abs=1e-9)


def test_halving_every_shock_halves_the_cycle_and_the_parts_add_up(cases):
    found = calm(cases, **{name: x / 2 for name, x in TRUTH.items() if name.startswith("sd_")})
    assert found["post"] == pytest.approx(found["pre"] / 2)
    assert found["inventory_shocks"] + found["other_shocks"] == pytest.approx(found["post"])


def test_the_table_gives_inventories_the_calm_that_they_alone_caused(cases):
    points = dict.fromkeys(cases, TRUTH) | {"post": TRUTH | {"sd_eM": 1}}
    estimates = {
        case: fitted_at(build_model, cases[case], point, rhat=1.3 if case == "pre" else 1).estimate
        for case, point in points.items()
    }
    products = claim_exhibits(estimates, SETTINGS.claims, 10)
    assert products["statistics"]["inventories.claims.calm.share"] == pytest.approx(100)
    assert products["statistics"]["inventories.break_year"] == 1984
    assert products["table"].note.startswith("Levels, 1960Q1-1983Q4: The chains have not")


def test_draws_that_cannot_be_mixed_are_left_out_and_counted(cases):
    """Goods output can keep up perishable stocks or much capital, but not both."""
    estimates = {
        case: fitted_at(build_model, problem, TRUTH).estimate for case, problem in cases.items()
    }
    ratios = cases["post"].calibration | {"k_s": 24}
    estimates["pre"] = fitted_at(build_model, cases["pre"], TRUTH | {"delta_M": 0.3}).estimate
    estimates["post"] = fitted_at(
        build_model, cases["post"].model_copy(update={"calibration": ratios}), TRUTH
    ).estimate
    products = claim_exhibits(estimates, SETTINGS.claims, 10)
    assert products["table"].note.startswith("1 of 1 pairs of draws are left out")
    assert "inventories.claims.calm.share" not in products["statistics"]
