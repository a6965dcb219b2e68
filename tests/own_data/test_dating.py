"""Recessions dated on actual output per person, and the sample around an episode."""

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework import CycleworkError, account
from cyclework.measure.recessions import recessions_within
from cyclework.own_data.dating import downturns, main_downturn, window
from cyclework.own_data.sample import output_per_person, read_data


def series(falls, first="1950", periods=74, frequency="Y"):
    """Growth of 2% a period, but for these falls in percent."""
    growth = pd.Series(2.0, pd.period_range(first, periods=periods, freq=frequency))
    for date, fall in falls.items():
        growth[date] = -fall
    return (1 + growth / 100).cumprod()


def spans(found):
    return [f"{each.peak}:{each.trough}" for each in found]


def test_on_us_quarters_it_finds_the_nbers_recessions_and_no_others(mirror):
    files = [mirror / "nipa/fred" / name for name in ("2026-02-QD.csv", "CNP16OV.csv")]
    output = output_per_person(read_data(files, {}, None, None, False).table)
    pairs = list(zip(downturns(output), recessions_within(output.index), strict=True))
    # Output per person stalls before the economy peaks, so our peaks come early.
    assert [(nber.peak - ours.peak).n for ours, nber in pairs] == [1, 1, 2, 5, 2, 1, 1, 0, 0]
    assert [(nber.trough - ours.trough).n for ours, nber in pairs] == [1] + [0] * 8


def test_small_falls_and_the_first_row_do_not_count():
    assert spans(downturns(series({"1951": 5, "1960": 0.9, "1970": 1.1}))) == ["1969:1970"]
    falls = {"1952Q1": 2.9, "1955Q1": 3.1, "1958Q1": 0.6, "1958Q2": 0.6}
    assert spans(downturns(series(falls, frequency="Q"))) == ["1954Q4:1955Q1", "1957Q4:1958Q2"]


def test_a_pause_within_a_recession_does_not_split_it():
    falls = {"1955Q1": 3, "1955Q2": 3, "1955Q4": 3, "1956Q1": 3}
    assert spans(downturns(series(falls, frequency="Q"))) == ["1954Q4:1956Q1"]


def test_a_short_recession_is_lengthened_as_far_as_the_data_go():
    one, other = downturns(series({"1990": 4, "2023": 4}))
    assert [str(one.last), str(other.last)] == ["1991", "2023"]
    assert one.fall == pytest.approx(0.04)
    assert str(downturns(series({"1955Q1": 4}, frequency="Q"))[0].last) == "1955Q4"


@pytest.mark.parametrize(
    ("falls", "peak"),
    [
        ({"1960": 20, "2001": 4, "2009": 5, "2020": 9}, 2008),
        ({"1960": 20, "1975": 4, "2009": 2, "2020": 9}, 1959),
        ({"1960": 2.5, "2009": 2, "2020": 9}, 2008),
        ({"2020": 9}, 2019),
    ],
)
def test_the_default_avoids_the_pandemic_then_mild_falls_then_old_ones(falls, peak):
    output = series(falls)
    assert main_downturn(downturns(output), output.index[-1]).peak.year == peak


@given(st.integers(0, 2**32 - 1), st.sampled_from("YQ"), st.floats(1e-6, 1e9))
def test_recessions_are_falls_in_order_whatever_the_unit(seed, frequency, unit):
    steps = np.random.default_rng(seed).normal(0.005, 0.02, 80)
    output = pd.Series(np.exp(steps.cumsum()), pd.period_range("1940", periods=80, freq=frequency))
    found = downturns(output)
    assert spans(found) == spans(downturns(unit * output))
    dates = [date for each in found for date in (each.peak, each.trough)]
    assert dates == sorted(set(dates))
    assert all(output[each.trough] <= 0.99 * output[each.peak] for each in found)


@pytest.mark.parametrize(
    ("episode", "sample"),
    [
        (("2007", "2009"), ("1979", "2013")),
        (("2019", "2020"), ("1989", "2023")),
        (("1957", "1959"), ("1950", "1984")),
        (("2007", "2016"), ("1982", "2016")),
        (("1960", "2010"), ("1960", "2010")),
        (("2008Q1", "2011Q3"), ("1980Q1", "2014Q4")),  # the 2016 paper's
    ],
)
def test_the_sample_is_35_years_that_fit_the_data_and_hold_the_episode(episode, sample):
    ends = tuple(map(pd.Period, episode))
    table = pd.DataFrame(index=pd.period_range("1950", "2023-12", freq=ends[0].freq))
    assert tuple(window(table, ends).index[[0, -1]].astype(str)) == sample


def test_with_no_recession_it_asks_for_an_episode_and_names_a_slowdown():
    table, years = made.economy(), np.arange(44)
    table[made.GOODS] = table[made.GOODS].mul(1.02**years * 1.03 ** np.minimum(years, 22), axis=0)
    with pytest.raises(CycleworkError, match=r"no recession.*`episode`.*One trend does not fit"):
        account(table)


def test_a_gap_far_from_the_sample_is_passed_over_with_a_warning():
    table = made.economy().drop(pd.Period("1980"))
    data = read_data(table, {}, None, None, False)
    assert str(data.table.index[0]) == "1981" and "a gap in 1980" in data.warnings[0]
    with pytest.raises(CycleworkError, match=r"not within the data.*a gap in 1980"):
        account(table, episode="1976:1978")
    with pytest.raises(CycleworkError, match="no row for 1980"):
        account(table, sample="1977:")


@pytest.mark.slow
def test_the_defaults_on_the_penn_world_table(mirror):
    """The values are those of a separate calculation."""
    expected = {
        "FRA": ("2007-2009", "1979", 1.81, [0.92, 0.01, 0.04, 0.03], [-6.9, -3.5]),
        "DEU": ("2008-2010", "1980", 1.86, [0.81, 0.04, 0.09, 0.06], [-7.1, -5.3]),
        "ESP": ("2007-2013", "1979", 2.58, [0.44, 0.48, 0.05, 0.04], [-23.0, -10.3]),
        "USA": ("2007-2009", "1979", 2.23, [0.22, 0.57, 0.16, 0.05], [-8.5, -4.4]),
        "BRA": ("2013-2016", "1985", 2.18, [0.86, 0.03, 0.09, 0.03], [-14.2, -8.4]),
    }
    file = mirror / "countries/pwt110.dta"
    found = account(file, country=list(expected), starts=5, checks=False, cores=1)
    for ((_, episode), result), values in zip(
        found.accounts.items(), expected.values(), strict=True
    ):
        assert (episode, str(result.wedges.index[0])) == values[:2]
        assert round(100 * result.estimates.economy.technology_growth, 2) == values[2]
        assert list(result.phi.loc["output"]) == pytest.approx(values[3], abs=0.006)
        assert list(result.change.round(1)) == values[4]
    assert "1952:1953" in found.table.loc["ESP", "notes"]
    assert found.table.loc["ESP", "verdict"] == "shared by labor and efficiency"
