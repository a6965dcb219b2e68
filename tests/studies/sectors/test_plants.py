"""Appendix B on simulated plants whose elasticities are known."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS

from cyclework.errors import DataError, SourceError
from cyclework.project import PACKAGE
from cyclework.settings import load_section
from cyclework.studies.sectors.plants.data import (
    mean_of_neighbours,
    plant_variables,
    read_plants,
)
from cyclework.studies.sectors.plants.estimate import eps_q, estimate_plants, share_dispersion
from cyclework.studies.sectors.plants.exhibits import SAMPLES, check_printed_table, table9
from cyclework.studies.sectors.settings import PlantSettings

ETA_P, ETA_D = 0.6, 2.5
SETTINGS = load_section("sectors.elasticities.plants", PlantSettings, {"draws": 20})
PUBLISHED = pd.read_csv(PACKAGE / "studies/sectors/plants/published/table9.csv")


def simulated_plants(plants=400, lasting=0.0, passing=0.0, noise=0.01, seed=0, materials_price=1.0):
    """Cost-minimising plants (equations 19-20) in towns of ten, over three censuses.

    A plant that uses materials well pays more for them, which biases OLS. That efficiency has a
    `lasting` and a `passing` part. `noise` is in the part of it that no price reflects.
    """
    rng = np.random.default_rng(seed)
    plant, year = np.indices((plants, 3)).reshape(2, -1)
    town, n = plant // 10, len(plant)
    efficiency = lasting * rng.normal(size=plants)[plant] + passing * rng.normal(size=n)
    B = np.exp(efficiency + noise * rng.normal(size=n) + 0.2 * year)
    local = 0.4 * rng.normal(size=(plants, 3))[town, year]
    P_mat = materials_price * np.exp(local + efficiency + 0.1 * rng.normal(size=n))
    P_oth = np.exp(0.3 * rng.normal(size=n))  # per efficiency unit
    cost = (P_oth ** (1 - ETA_P) + (P_mat / B) ** (1 - ETA_P)) ** (1 / (1 - ETA_P))
    P = cost * ETA_D / (ETA_D - 1)
    income = np.exp(rng.normal(size=plants)[town])
    Q = income**0.5 * np.exp(0.1 * rng.normal(size=n) + year) * P**-ETA_D
    N, O = Q * (P_mat / B / cost) ** -ETA_P / B, Q * (P_oth / cost) ** -ETA_P
    records = pd.DataFrame({"industry": "Simulated", "plant": plant, "year": 1987 + 5 * year})
    records = records.assign(output=Q, revenue=P * Q, materials=N, materials_cost=P_mat * N)
    records = records.assign(other_cost=P_oth * O, income=income)
    return records.assign(latitude=2.0 * (town % 25), longitude=3.0 * (town // 25))


def estimated(records, draws=2):
    return estimate_plants(plant_variables(read_plants(records), 50), draws, 0.95, seed=1)


@pytest.mark.parametrize(
    ("flaw", "consistent"),
    [({}, {"ols", "fe", "iv"}), ({"lasting": 0.3}, {"fe", "iv"}), ({"passing": 0.3}, {"iv"})],
)
def test_each_estimator_recovers_the_truth_exactly_when_it_should(flaw, consistent):
    row = estimated(simulated_plants(2000, **flaw)).loc["Simulated"]
    assert row["eta_d"] == pytest.approx(ETA_D, abs=0.03)
    for method in ("ols", "fe", "iv"):
        gap = abs(row[f"eta_p_{method}"] - ETA_P)
        assert gap < 0.04 if method in consistent else gap > 0.1, method


def test_equation_23_is_the_industrys_response_to_the_price_of_materials():
    before, after = (
        simulated_plants(materials_price=np.exp(step)).query("year == 1987") for step in (0, 1e-6)
    )
    ratios = [r["materials_cost"].sum() / r["other_cost"].sum() for r in (before, after)]
    costs = before["materials_cost"] + before["other_cost"]
    chi = share_dispersion(before["materials_cost"] / costs, costs)
    assert chi > 0.005
    assert eps_q(ETA_P, ETA_D, chi) == pytest.approx(
        1 - np.diff(np.log(ratios))[0] / 1e-6, abs=1e-5
    )


@given(st.lists(st.tuples(st.floats(0.01, 0.99), st.floats(0.1, 1e6)), min_size=1, max_size=9))
def test_the_dispersion_of_shares_is_a_weight(plants):
    assert 0 <= share_dispersion(*np.transpose(plants)) < 1


def test_pooled_estimates_and_errors_match_regressions_with_dummies():
    parts = [
        simulated_plants(40, 0.2, 0.2, 0.1, seed).assign(industry=f"I{seed}") for seed in (1, 2)
    ]
    records = pd.concat(parts).sample(frac=0.75, random_state=0)
    records["revenue"] *= np.random.default_rng(0).lognormal(0, 0.1, len(records))
    v = plant_variables(read_plants(records), 50)
    v = v.assign(y=v["n"] - v["q"], x=v["p"] - v["p_mat"], minus_p=-v["p"])
    v = v.assign(cell=v["industry"] + v["year"].astype(str), unit=v["industry"] + v["plant"])
    ours = estimated(records).loc["Pooled"]
    for name, formula in {
        "eta_p_ols": "y ~ 0 + C(cell) + x",
        "eta_p_iv": "y ~ 0 + C(cell) + [x ~ nearby_p + nearby_p_mat]",
        "eta_d": "q ~ 0 + C(cell) + income:C(industry) + [minus_p ~ marginal_cost]",
    }.items():
        fit = IV2SLS.from_formula(formula, v).fit(cov_type="robust", debiased=True)
        assert ours[name] == pytest.approx(fit.params.iloc[-1])
        assert ours[f"{name}_se"] == pytest.approx(fit.std_errors.iloc[-1])
    repeated = v[v.duplicated("unit", keep=False)]
    repeated = repeated.assign(cell=repeated["cell"].where(repeated["year"] > 1987, "first"))
    fit = smf.ols("y ~ x + C(unit) + C(cell)", repeated).fit(cov_type="HC1")
    assert ours[["eta_p_fe", "eta_p_fe_se", "eta_p_fe_n"]].tolist() == pytest.approx(
        [fit.params["x"], fit.bse["x"], fit.nobs]
    )


@pytest.mark.slow
def test_bootstrap_intervals_are_as_wide_as_the_sampling_distribution():
    rows = [estimated(simulated_plants(100, noise=0.1, seed=s), 1).iloc[0] for s in range(40)]
    spread = pd.DataFrame(rows)["eps_q_fe"].std()
    row = estimated(simulated_plants(100, noise=0.1), draws=150).iloc[0]
    assert row["eps_q_fe_low"] < row["eps_q_fe"] < row["eps_q_fe_high"]
    assert row["eps_q_fe_high"] - row["eps_q_fe_low"] == pytest.approx(3.92 * spread, rel=0.35)


def test_neighbours_are_the_other_plants_within_the_radius():
    # A degree of latitude is 69.1 miles. The last two plants face each other across the date line.
    places = np.array([[40, -90], [40.7, -90], [41.45, -90], [0, 179.9], [0, -179.9]])
    means = mean_of_neighbours(np.arange(5.0)[:, None], places, 50)
    np.testing.assert_array_equal(means[:, 0], [1, 0, np.nan, 4, 3])


def test_an_industry_in_one_town_has_no_instrument():
    row = estimated(simulated_plants(10, passing=0.3)).loc["Simulated"]
    assert row["eta_p_iv_n"] == 0
    assert np.isnan(row["eps_q_iv"])


def test_what_a_file_cannot_identify_is_left_empty(tmp_path):
    records = simulated_plants(50).query("year == 1987").drop(columns=["latitude", "longitude"])
    lone = records.head(1).assign(industry="Lone plant")
    pd.concat([records, lone]).to_csv(tmp_path / "plants.csv", index=False)
    products = table9(tmp_path / "plants.csv", SETTINGS, seed=1)
    assert "plants.csv" not in products["table"].to_latex() + products["table"].to_markdown()
    numbers = products["table"].data
    assert numbers[["eps_q_fe", "eps_q_iv", "eps_q_iv_low"]].isna().all(axis=None)
    assert np.isnan(numbers.loc["Lone plant", "eps_q_ols"])
    assert products["statistics"]["sectors.plants.pooled.eta_p_ols"] == pytest.approx(
        ETA_P, abs=0.02
    )
    assert "nan" not in products["table"].to_markdown()


def test_a_file_of_the_papers_ten_industries_fills_the_scorecard(tmp_path):
    names = list(SAMPLES.values())[:-1]
    records = pd.concat(
        simulated_plants(30, seed=s).assign(industry=n) for s, n in enumerate(names)
    )
    records.to_parquet(tmp_path / "plants.parquet", index=False)
    statistics = table9(tmp_path / "plants.parquet", SETTINGS, seed=1)["statistics"]
    assert set(PUBLISHED.loc[PUBLISHED["rule"] == "no data", "key"]) <= set(statistics)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("materials", 0, "materials is not a positive number on line 3"),
        ("income", np.nan, "income is not a positive number on line 3"),
        ("year", 1987, "are repeated on line 3"),
        ("latitude", 91, "latitude is beyond"),
        ("longitude", np.nan, "only one coordinate"),
        ("industry", "", "industry is blank"),
        ("industry", "simulated", "both 'Simulated' and 'simulated'"),
        ("industry", "pooled", "take the name of the row"),
    ],
)
def test_faulty_records_are_named(tmp_path, column, value, message):
    records = simulated_plants(10)
    records.loc[1, column] = value
    records.to_csv(tmp_path / "plants.csv", index=False)
    with pytest.raises((DataError, SourceError), match=message):
        table9(tmp_path / "plants.csv", SETTINGS, seed=1)


def test_industry_wide_prices_identify_nothing(tmp_path):
    records = simulated_plants(20)
    records = records.assign(output=records["revenue"], materials=records["materials_cost"] / 3)
    records.to_csv(tmp_path / "plants.csv", index=False)
    with pytest.raises(DataError, match="prices do not vary"):
        table9(tmp_path / "plants.csv", SETTINGS, seed=1)


def test_equation_23_gives_table_9_from_its_own_components():
    products = check_printed_table(PUBLISHED)
    assert len(products["table"].data) == 27
    assert products["statistics"]["sectors.equation23.largest_gap"] < 0.003
