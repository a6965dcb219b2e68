"""`account` on economies simulated from the model, and on altered US data."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from accounting_cases import PROCESS, economy

import cyclework
from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import CycleworkError
from cyclework.own_data.example import example
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

GOODS = ["output", "investment", "government"]
US = example()
# The simulated economies are the 2007 paper's, and stationary over all their periods.
account = partial(cyclework.account, checks=False, method="ckm2007", sample=":")


def slump(wedge, periods_a_year=4, periods=160, seed=0):
    """Simulated totals. From row 100, one wedge alone is hit for four periods."""
    model = economy(periods_a_year)
    space = model.linear.solve(PROCESS.mean, PROCESS.P).space
    shocks = np.random.default_rng(seed).normal(size=(periods, 4)) @ np.array(PROCESS.Q).T
    shocks[0] = shocks[85:108] = 0
    at = WEDGES.index(wedge)
    shocks[101:105, at] = [-0.02, 0.016, 0.008, -0.05][at]
    logs = space.mean + simulate(space, shocks) @ space.design.T
    logs += np.outer(np.arange(periods) * np.log1p(model.rates["gz"]), [1, 1, 0, 1])
    index = pd.period_range("1850", periods=periods, freq="Q" if periods_a_year == 4 else "Y")
    population = pd.Series((1 + model.rates["gn"]) ** np.arange(periods), index)
    totals = pd.DataFrame(np.exp(logs), index, OBSERVED).mul(population, axis=0)
    return totals.assign(population=population), (index[100], index[106])


@pytest.mark.slow
@pytest.mark.parametrize("periods_a_year", [4, 1])
@pytest.mark.parametrize("wedge", WEDGES)
def test_it_finds_the_wedge_that_drove_the_episode(wedge, periods_a_year):
    data, episode = slump(wedge, periods_a_year)
    data[GOODS] *= 3e9
    data["hours"] *= 100 / data["hours"].iloc[0]
    result = account(data, episode=episode, growth=0.016, starts=1)
    assert result.phi.loc["output", wedge] > 0.5
    np.testing.assert_allclose(result.phi.sum(axis=1), 1)


@pytest.mark.parametrize("wedge", WEDGES)
def test_with_an_estimated_trend_it_finds_the_wedge_or_warns_of_a_mild_episode(wedge):
    data, episode = slump(wedge)
    result = account(data, episode=episode, starts=1)
    assert result.estimates.economy.technology_growth == pytest.approx(0.016, abs=0.002)
    if wedge == "government":  # output falls by under 1%, and the trend's error outweighs that
        assert "`growth`" in " ".join(result.warnings)
    else:
        assert result.phi.loc["output"].idxmax() == wedge


def test_units_row_order_and_the_choice_of_column_change_nothing():
    data, episode = slump("labor")
    other = data * [1e-4, 1e-4, 2080, 1e-4, 5e7]
    other["consumption"] = other["output"] - other["investment"] - other.pop("government")
    one, two = (account(each, episode=episode, starts=1) for each in (data, other[::-1]))
    pd.testing.assert_frame_equal(one.wedges, two.wedges, rtol=1e-4)
    pd.testing.assert_frame_equal(one.decomposition, two.decomposition, rtol=1e-4)


@pytest.mark.parametrize("point", ["means", "episode"])
def test_all_wedges_give_back_the_data_though_government_turns_negative(point):
    data = US.assign(consumption=US["consumption"] + 0.2 * US["output"])
    result = account(data, episode="2007Q4:2009Q3", growth=0.02, linearize_at=point, starts=1)
    assert result.wedges["government"].min() < 0 < result.wedges["government"].max()
    paths = result.decomposition
    pd.testing.assert_frame_equal(paths.loc["all"], paths.loc["data"], rtol=1e-9)
    output = (US["output"] / US["population"])["2007Q4":] / 1.02 ** (np.arange(8) / 4)
    np.testing.assert_allclose(paths.loc["all", "output"], 100 * output / output.iloc[0])


@pytest.mark.slow
def test_the_two_linearisations_agree_where_nothing_drifts():
    data, episode = slump("efficiency")
    one, two = (
        account(data, episode=episode, linearize_at=at, starts=1).decomposition["output"]
        for at in ("means", "episode")
    )
    np.testing.assert_allclose(one, two, atol=0.5)


def test_an_economy_that_triples_its_investment_share_is_linearised_at_the_episode():
    more = np.linspace(0, 2, len(US)) * US["investment"]
    data = US.assign(investment=US["investment"] + more, consumption=US["consumption"] - more)
    result = account(data, episode="2007Q4:2009Q3", starts=2)
    assert "linearised at the data of 2007Q4" in " ".join(result.notes)
    assert "strays so far" in " ".join(result.warnings)
    assert (result.wedges["investment"] > 0).all()


@pytest.mark.slow
def test_a_pandemic_is_reported_and_does_not_swamp_the_estimates():
    calm, _ = slump("labor")
    calm.index = pd.period_range(end="2023Q4", periods=len(calm), freq="Q")
    struck = calm.copy()
    struck.loc["2020Q2", list(OBSERVED)] *= [0.8, 0.8, 0.7, 1]
    result, counted = account(struck, starts=1), account(struck, leave_out=[], starts=1)
    assert result.estimates.process.Q[1][1] == pytest.approx(PROCESS.Q[1][1], rel=0.2)
    assert counted.estimates.process.Q[1][1] > 1.2 * result.estimates.process.Q[1][1]
    assert "2020Q1, 2020Q2, 2020Q3" in " ".join(result.notes)
    assert "`leave_out`" in " ".join(counted.warnings)
    assert result.wedges["labor"].idxmin() == pd.Period("2020Q2")


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (US.drop(columns="population"), "add a column `population`"),
        (US.assign(hours=US["hours"] / US["population"]), "`hours_per_person`"),
        (US.assign(hours=US["hours"] * (1 + 0.02 * (US.index.quarter == 4))), "seasonal"),
    ],
)
def test_likely_slips_in_the_data_get_a_warning(data, warning):
    assert warning in " ".join(account(data, starts=1).warnings)


@pytest.mark.slow
def test_hours_per_person_are_left_undivided():
    data = US.assign(hours=US["hours"] / US["population"])
    given, usual = account(data, hours_per_person=True, starts=1), account(US, starts=1)
    pd.testing.assert_frame_equal(given.wedges, usual.wedges, rtol=1e-4)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (US[:12], {}, "12 complete rows.*at least 20"),
        (US.drop(pd.Period("1980Q2")), {}, "no row for 1980Q2.*`sample`"),
        (US.assign(hours=US["hours"].mask(US.index == "1980Q2")), {}, "`hours`.*1980Q2"),
        (pd.concat([US, US]), {}, "1959Q1 stands in both row 1 and row 204"),
        (US.drop(columns="hours"), {}, "need a series for `hours`"),
        (US.drop(columns="consumption"), {}, "`government`.*or `consumption`"),
        (US.assign(investment=US["investment"] / 1000), {}, "one unit"),
        (US.assign(investment=US["investment"] * 1000), {}, "one unit"),
        (US.assign(hours=US["population"]), {}, "hours never moves"),
        (US.assign(consumption=US["output"] - US["investment"]), {}, "government never moves"),
        (US, {"episode": "2007Q4:2011Q3"}, "1959Q1 to 2009Q3"),
        (US, {"episode": "2009:2:2007:4"}, "2009Q2:2007Q4 must end after"),
        (US, {"episode": "2008"}, "not two dates"),
        (US, {"episode": ["2008", "2009:2010"]}, "'2008' is not two dates"),
        (US, {"episode": 2008}, "Give one value, or a list"),
        (US, {"country": []}, "Give one value, or a list"),
        (US, {"cores": 0}, "at least 1"),
        (None, {}, "Give a file, or name a country"),
        (US, {"growth": 1.6}, "0.016 for 1.6%"),
        (US, {"calibration": {"thta": 0.3}}, "Did you mean `theta`"),
    ],
)
def test_bad_input_gets_a_message_that_says_what_to_do(data, options, message):
    with pytest.raises(CycleworkError, match=message):
        account(data, **options)


@pytest.mark.slow
def test_on_fiscal_quarters_a_written_date_is_its_row_and_a_day_falls_in_one():
    fiscal = US[-60:].set_axis(pd.period_range(end="2023Q4", periods=60, freq="Q-MAR"))
    days = pd.Timestamp("2014-04-01"), pd.Period("2016Q1")  # in fiscal 2015Q1, and fiscal 2016Q4
    for episode in ("2015Q1:2016Q4", "2014-04-01:2016-03-31", days):
        result = account(fiscal, episode=episode, sample=("2010Q2", None), starts=1)
        assert tuple(map(str, result.episode)) == ("2015Q1", "2016Q4")
    assert str(result.wedges.index[0]) == "2010Q2"
    assert result.estimates.left_out == ("2020Q4", "2021Q1", "2021Q2")  # January to September 2020


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_capital_that_is_used_up_gets_a_warning_and_no_efficiency_wedge(mirror):
    file = mirror / "countries/pwt110.dta"
    result = cyclework.account(file, country="Bulgaria", checks=False, starts=2)
    efficiency = result.wedges["efficiency"]
    lost = efficiency.isna().idxmax()
    assert efficiency[lost:].isna().all() and f"all capital by {lost}" in " ".join(result.warnings)
