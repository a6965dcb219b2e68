"""Publishers' tables, against a separate solver and the ONS's own multipliers."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cyclework as cw
from cyclework.networks.cases import CASES

pytestmark = pytest.mark.slow


@pytest.fixture
def cases(mirror):
    if not (folder := mirror.parent / "cases/network").is_dir():
        pytest.skip("needs the check values in ../shared/cases/network")
    return folder


def test_the_cases_of_a_separate_solver(cases):
    for case in json.loads((cases / "cases.json").read_text())["cases"]:
        given = cases / "table.csv", case["shocks_percent"]
        options = {key: case[key] for key in ("labor", "elasticities")}
        if not case["equilibrium"]:
            with pytest.raises(cw.CycleworkError, match="There is no equilibrium"):
                cw.industry_shock(*given, **options)
            continue
        found = cw.industry_shock(*given, **options)
        assert found.log_gdp == pytest.approx(case["log_gdp"], abs=1e-8)
        assert found.first_order == pytest.approx(case["first_order"], abs=1e-8)
        for name in ("log_output", "log_real_price"):
            assert found.industries[name].to_dict() == pytest.approx(case[name], abs=1e-7)


def test_the_us_table(mirror, cases, tmp_path, monkeypatch):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(f"mirrors: ['{mirror}']\noffline: true\n")
    monkeypatch.chdir(tmp_path)
    expected = pd.read_csv(cases / "bea_2023.csv", dtype={"industry": str})
    for size, rows in expected.query("imports == 'split'").groupby("shock_percent"):
        ours = cw.industry_shock(rank=size, year=2023).ranking.loc[rows["industry"]]
        keys = ["domar_weight", "first_order", *(case.key for case in CASES)]
        theirs = ["domar", "first_order", "bf_fixed", "bf_mobile", "atalay_fixed", "atalay_mobile"]
        assert_allclose(ours[keys], rows[theirs], atol=1e-8, rtol=0)
    oil = cw.industry_shock(shocks={"oil and gas": -30}, year=2023).industries
    assert oil.loc["324", "name"] == "Petroleum and coal products"
    assert_allclose(oil.loc["324"].iloc[-2:].astype(float), [-0.144714, 0.296582], atol=1e-6)
    with pytest.raises(cw.CycleworkError, match=r"end at about -98\.23%"):
        cw.industry_shock(shocks={211: -99}, year=2023)
    assert "United States, 2024" in str(cw.industry_shock(rank=-30))
    with pytest.raises(cw.CycleworkError, match="from 1963 to 2024"):
        cw.industry_shock(rank=-30, year=2100)
    for year in (1963, 1996, 1997, 2011, 2012, 2024):  # the ends of each release
        found = cw.industry_shock(rank=-50, year=year, labor="fixed", elasticities="baqaee_farhi")
        assert f"United States, {year}" in str(found)
        assert len(found.ranking) == found.ranking["ratio"].count() == (65 if year < 1997 else 71)
    assert [each.name for each in tmp_path.iterdir()] == ["config"]


@pytest.mark.parametrize(
    ("file", "code", "count", "expected"),
    [
        ("BEL2020ttl.csv", "D20", 47, [-0.023397, -0.028048, -0.026616]),
        ("nasu1719in.xlsx", "D351", 105, [-0.016534, -0.056442, -0.024946]),
        ("USA_NIOT_nov16.xlsx", "B", 55, [-0.013704, -0.017571, -0.015445]),
    ],
)
def test_a_publishers_table_as_delivered(mirror, file, code, count, expected):
    found = cw.industry_shock(mirror / "io/national" / file, {code: -30})
    assert len(found.industries) == count
    assert_allclose([found.first_order, *found.cases["log_gdp"][:2]], expected, atol=1e-6)


def test_the_onss_own_multipliers(mirror):
    file = mirror / "io/national/nasu1719in.xlsx"
    calibration = cw.industry_shock(file, rank=-30)._calibration
    network = calibration.network
    ours = np.linalg.inv(np.eye(105) - (1 - network.alpha)[:, None] * network.Omega).sum(axis=1)
    sheet = pd.read_excel(file, "Multipliers", header=None, index_col=0, engine="calamine")
    assert_allclose(ours, sheet.loc["A01":"T97", 9].astype(float), rtol=1e-10)
