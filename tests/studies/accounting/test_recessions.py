"""Our own US sample: its values, what it must not depend on, and the verdicts on it."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import SETTINGS, economy, simulated
from national_files import real_section

from cyclework.errors import EstimationError
from cyclework.measure.labor import hours_and_population
from cyclework.sources.hours import parse_hours
from cyclework.sources.nipa import read_nipa
from cyclework.sources.tidy import credited
from cyclework.studies.accounting.data import (
    authors_sample,
    bundled_sample,
    nipa_samples,
    stock_of,
)
from cyclework.studies.accounting.estimate.changes import changed_accounts
from cyclework.studies.accounting.estimate.results import Result, judged_episodes
from cyclework.studies.accounting.estimate.search import estimate_case
from cyclework.studies.accounting.exhibits.recessions import recession_exhibits
from cyclework.studies.accounting.settings import OBSERVED, WEDGES, ResolvedCase

NIPA = SETTINGS.cases["nipa"]
CASE = ResolvedCase(
    last=None,
    method=NIPA.method,
    growth=NIPA.growth,
    variant=SETTINGS.variants[NIPA.variant],
    authors_estimate=None,
)
# From a separate calculation: output's φ, and the verdict that the rule then gives.
EXPECTED = {
    "1960Q2-1961Q1": ((0.45, 0.09, 0.40, 0.06), "shared by efficiency and investment"),
    "1969Q4-1970Q4": ((0.12, 0.53, 0.19, 0.16), "labor"),
    "1973Q4-1975Q1": ((0.61, 0.11, 0.17, 0.11), "efficiency"),
    "1980Q1-1980Q3": ((0.72, 0.06, 0.19, 0.03), "efficiency"),
    "1981Q3-1982Q4": ((0.62, 0.08, 0.21, 0.10), "efficiency"),
    "1990Q3-1991Q1": ((0.80, 0.03, 0.14, 0.03), "efficiency"),
    "2001Q1-2001Q4": ((0.12, 0.55, 0.25, 0.08), "labor"),
    "2007Q4-2009Q2": ((0.21, 0.23, 0.51, 0.05), "no firm leader"),
    "2008Q1-2011Q3": ((0.07, 0.73, 0.16, 0.04), "labor"),
    "2019Q4-2020Q2": ((0.05, 0.88, 0.04, 0.04), "labor"),
}


def fitted(sample, case=CASE):
    return estimate_case(sample, SETTINGS.calibration, case, 2, 0, SETTINGS.left_out)


def output_phi(sample, fit):
    result = Result.of("nipa", sample, fit, [], 0)
    return [result.decompose(x).phi.loc["output"] for x in judged_episodes(sample.index).values()]


@pytest.fixture(scope="module")
def hours(source):
    return parse_hours(source("hours_bls"), "bls"), parse_hours(source("hours_cpu"), "cpu")


@pytest.fixture(scope="module")
def tables(source, mirror, hours):
    section1 = credited(read_nipa(source("nipa_section1_2024").path(), 1), "BEA")
    labor = hours_and_population(*hours, hours[1], source("adult_population"))
    return section1, credited(real_section(mirror, 3).copy(), "BEA"), labor


@pytest.fixture(scope="module")
def us(tables):
    samples = nipa_samples(*tables, SETTINGS.samples.nipa)
    return samples["sample"], samples["changed"], fitted(samples["sample"])


@pytest.mark.parametrize(
    ("frequency", "stocks"),
    [("Q", [32, 32, 32, 33, 33 * (1 - 0.25 / 4) + 2]), ("Y", [32, 32, 32, 36, 35])],
)
def test_the_stock_of_durables_follows_its_law_of_motion(frequency, stocks):
    periods = pd.period_range("2000", periods=5, freq=frequency)
    stock = stock_of(pd.Series([8.0, 8.0, 12.0, 8.0, 8.0], periods), 0.25)
    assert list(stock) == pytest.approx(stocks)


@pytest.mark.slow
def test_the_sample_and_its_estimate_are_those_of_a_separate_calculation(us):
    sample, _, fit = us
    assert (str(sample.index[0]), str(sample.index[-1])) == ("1959Q1", "2024Q2")
    expected = {
        "1959Q1": (1, 0.29980, 0.25188, 0.15310),
        "2007Q4": (2.62562, 0.74439, 0.26150, 0.25998),
        "2024Q2": (3.35420, 0.92874, 0.27081, 0.33837),
    }
    for quarter, values in expected.items():
        np.testing.assert_allclose(sample.loc[quarter, list(OBSERVED)], values, rtol=2e-4)
    assert fit.economy.technology_growth == pytest.approx(0.01945, abs=1e-5)
    assert fit.objective == pytest.approx(-4338.96, abs=0.05)
    assert "extrapolated after 2017Q4" in sample.attrs["description"]


@pytest.mark.slow
def test_the_sample_moves_with_the_authors(us, source):
    theirs = authors_sample(source("ckm_quarterly"), SETTINGS.samples.corrected)
    series = ["output", "investment", "hours"]
    ours, theirs = (np.log(each.loc[:"2004Q3", series]).diff(4) for each in (us[0], theirs))
    assert ours.corrwith(theirs).min() > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("year", ["1959", "1982"])
def test_no_series_moves_with_the_base_year_or_the_unit_of_money(tables, us, year):
    section1, section3, labor = tables
    rebased = section1.astype({"unit": str})
    rows = rebased[rebased["unit"].str.contains("2017=100")]
    base = rows["value"].where(rows["period"].astype(str).str.startswith(year))
    lines = [rows["table"], rows["frequency"], rows["line"]]
    rebased.loc[rows.index, "value"] *= 100 / base.groupby(lines, observed=True).transform("mean")
    rebased["unit"] = rebased["unit"].str.replace("2017=100", f"{year}=100")
    rebased.loc[rebased["unit"].str.contains("dollars"), "value"] /= 1000
    assert len(rows) and not rebased["value"].equals(section1["value"])
    sample = nipa_samples(rebased, section3, labor, SETTINGS.samples.nipa)["sample"]
    np.testing.assert_allclose(sample, us[0], rtol=1e-10)


@pytest.mark.slow
def test_no_phi_moves_with_the_units_of_goods_or_of_people(us):
    sample, _, fit = us
    scaled = sample * [1e4, 1e4, 1, 1e4, 1e-3]
    np.testing.assert_allclose(
        output_phi(scaled, fitted(scaled)), output_phi(sample, fit), atol=2e-3
    )


@pytest.mark.slow
def test_every_exhibit_shows_the_one_verdict_that_the_seven_changes_allow(us):
    sample, changed, fit = us
    given = CASE, SETTINGS.calibration, 2, 0, SETTINGS.left_out
    changes = changed_accounts("nipa", sample, fit, *given, changed)
    made = recession_exhibits("nipa", sample, fit, [], 0.9, changes)
    verdicts = made["verdicts"].data
    shares, labels = zip(*EXPECTED.values(), strict=True)
    np.testing.assert_allclose(verdicts[[f"phi_{x}" for x in WEDGES]], shares, atol=0.03)
    assert verdicts["verdict"].to_dict() == dict(zip(EXPECTED, labels, strict=True))
    for name in ("recessions", "causes", "changes"):
        rows = made[name].data.reset_index()
        assert list(rows["verdict"]) == list(verdicts.loc[rows["recession"], "verdict"]), name
    leaders = made["changes"].data["leader"].xs("2007Q4-2009Q2").droplevel("method")
    assert len(leaders) == 1 + 7
    assert list(leaders[["unchanged", "ckm2007", "no_durables"]]) == [
        "investment",
        "efficiency",
        "labor",
    ]
    names = ("efficiency", "labor", "shared", "none")
    counts = [made["statistics"][f"accounting.recessions.verdict.{name}"] for name in names]
    assert counts == [4, 3, 1, 1]


@pytest.mark.slow
def test_a_vintage_without_the_other_series_makes_the_changes_that_it_can(tables, hours):
    made = nipa_samples(*tables[:2], hours_and_population(*hours), SETTINGS.samples.nipa)
    assert str(made["sample"].index[-1]) == "2017Q4"
    assert "extrapolated" not in made["sample"].attrs["description"]
    assert set(made["changed"]["change"]) == {"with_taxes", "no_durables"}


@pytest.mark.slow
def test_chained_dollars_that_the_model_misreads_stop_only_our_own_sample():
    chained = bundled_sample(SETTINGS.samples.bundled)
    fit, fall = fitted(chained), judged_episodes(chained.index)["2007Q4-2009Q2"]
    result = Result.of("theirs", chained, fit, [], 0)
    assert result.accounts.linear_miss(result.decompose(fall).periods).rough
    chained.attrs["must_be_linear"] = True
    with pytest.raises(EstimationError, match=r"`ours`.*misses the labor wedge's move.*2007Q4"):
        Result.of("ours", chained, fit, [], 0).decompose(fall)


@pytest.mark.slow
def test_our_own_sample_and_its_changes_are_held_to_that_check(us):
    sample, changed, _ = us
    parts = [sample.loc["1980Q1":], *(rows for _, rows in changed.groupby("change"))]
    assert all(part.attrs["must_be_linear"] for part in parts)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["ckm2007", "bckm2016"])
def test_a_period_left_out_has_no_part_in_either_methods_trend(method):
    calm = simulated(economy())[0].assign(population=1.0)
    calm = calm.set_axis(pd.period_range("1994Q1", periods=120, freq="Q"))
    struck, case = calm.copy(), CASE.model_copy(update={"method": method})
    struck.loc["2020Q2", ["output", "investment", "government"]] *= 0.8
    assert fitted(struck, case).economy == fitted(calm, case).economy
