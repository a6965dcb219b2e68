"""The 2016 paper's part, against its authors' saved results and its printed tables."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import SETTINGS
from scipy.io import loadmat

from cyclework.errors import DataError
from cyclework.project import PACKAGE
from cyclework.sources.countries import parse_annual, parse_outlook
from cyclework.studies.accounting.countries.data import by_quarter, country_samples, sample_of
from cyclework.studies.accounting.countries.estimate import country_accounts
from cyclework.studies.accounting.countries.exhibits import country_exhibits
from cyclework.studies.accounting.countries.settings import AT_PUBLISHED, AUTHORS

PUBLISHED = PACKAGE / "studies/accounting/countries/published/table1.csv"
MEMBERS = {code: SETTINGS.countries.members[code] for code in ("ESP", "FIN", "USA")}
THREE = SETTINGS.countries.model_copy(update={"members": MEMBERS, "starts": 3})
LETTERS = {"efficiency": "z", "labor": "l", "investment": "x", "government": "g"}


@pytest.fixture(scope="module")
def tables(source):
    annual = map(source, ("penn_world_table", "oecd_working_age", "oecd_goods_tax"))
    return parse_outlook(source("oecd_outlook")), parse_annual(*annual), source("bckm_us")


@pytest.fixture(scope="module")
def samples(tables):
    return country_samples(*tables, list(MEMBERS), THREE.sample)


@pytest.fixture(scope="module")
def found(samples, source):
    model = SETTINGS.calibration, SETTINGS.variants["benchmark"]
    return country_accounts(samples, source("bckm_us"), "main", THREE, *model, 1600, 0)


def test_the_spline_sets_a_year_at_its_middle():
    line = pd.Series(np.arange(2000, 2006) + 0.5, range(2000, 2006), name="population of AAA")
    quarters = pd.period_range("2001Q1", "2001Q4", freq="Q")
    assert list(by_quarter(line, quarters)) == pytest.approx(
        [2001.125, 2001.375, 2001.625, 2001.875]
    )
    with pytest.raises(DataError, match="population of AAA in 2001"):
        by_quarter(line.drop(2001), quarters)


@pytest.mark.slow
def test_our_us_hours_and_population_are_near_the_authors(samples):
    ours, theirs = sample_of(samples, "USA"), sample_of(samples, AUTHORS)
    for name in ("hours", "population"):
        np.testing.assert_allclose(ours[name], theirs[name], rtol=0.02)


@pytest.mark.slow
def test_sales_taxes_leave_output_alone(samples, tables):
    net, gross = (sample_of(samples, name).loc["2008"] for name in ("FIN", "FIN_with_taxes"))
    kept = (gross["investment"] / gross["output"]) / (net["investment"] / net["output"])
    taxes = tables[1].query("country == 'FIN' and period == 2008")["taxes"].item()
    assert 0.1 < taxes < 0.15 and kept.mean() == pytest.approx(1 - taxes, abs=1e-3)


@pytest.mark.slow
def test_a_country_without_hours_is_refused(tables):
    with pytest.raises(DataError, match=r"PRT.*choose from AUS"):
        country_samples(*tables, ["PRT"], THREE.sample)


@pytest.mark.slow
def test_at_the_authors_estimate_we_get_their_saved_results(found, source):
    saved = loadmat(source("bckm_us").path("worktemp.mat"), simplify_cells=True)["worktemp"]
    ours = found.set_index("country").loc[AT_PUBLISHED]
    for variable, letter in (("output", "y"), ("hours", "h"), ("investment", "x")):
        phi = [saved["w"][f"w1{letter}f{each}"] for each in LETTERS.values()]
        sd = saved["tableIIIA1" + letter.strip("y")]
        for name, theirs in (("phi", phi), ("relative_sd", sd)):
            keys = [f"{name}.{variable}.{wedge}" for wedge in LETTERS]
            np.testing.assert_allclose(ours[keys], theirs, atol=0.002)
    assert ours["adjustment_cost_quarterly"] == pytest.approx(12.551, abs=5e-4)
    assert found.set_index("country").loc[AUTHORS, "objective"] < ours["objective"]


@pytest.mark.slow
def test_the_exhibits_score_the_leaders_and_withhold_absurd_ones(found):
    absurd = found.assign(absurd=(found["country"] == "ESP").astype(float))
    made = country_exhibits({"main": found, "ckm2007": absurd}, pd.read_csv(PUBLISHED), THREE)
    s = {key.removeprefix("accounting.countries."): x for key, x in made["statistics"].items()}
    printed = {"efficiency": 0.16, "labor": 0.46, "investment": 0.32}
    for wedge, share in printed.items():
        assert s[f"{AUTHORS}.phi.output.{wedge}"] == pytest.approx(share, abs=0.04)
    assert (s["as_printed"], s["as_printed_ckm2007"], s["as_main_ckm2007"]) == (3, 2, 2)
    labor = [s[f"{code}.phi.output.labor"] for code in MEMBERS]
    assert s["average.phi.output.labor"] == pytest.approx(np.mean(labor))
    assert made["verdicts"].display.loc["Spain", "2007 method"] == ""
    verdicts = made["verdicts"].data["verdict"]
    assert verdicts["FIN"] == "efficiency" and s["verdict.efficiency"] == 1
    assert sum(x for key, x in s.items() if key.startswith("verdict.")) == len(MEMBERS)


@pytest.mark.slow
def test_a_country_whose_leader_changes_in_another_run_has_no_firm_one(found):
    other = found.assign(**{"phi.output.government": 2.0})
    made = country_exhibits({"main": found, "with_taxes": other}, pd.read_csv(PUBLISHED), THREE)
    finland = made["verdicts"].data.loc["FIN"]
    assert finland["verdict"] == "no firm leader"
    assert finland["reason"].endswith("government leads with sales taxes left in")
