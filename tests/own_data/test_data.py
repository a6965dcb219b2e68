"""From files to one table: what is built from what, and what is said about it."""

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest

from cyclework import CycleworkError, account
from cyclework.own_data.recipes import ACCOUNTS
from cyclework.own_data.sample import read_data
from cyclework.project import ROOT

YEARS, QUARTERS = made.economy(), made.economy("Q", 80)
PRICES = pd.Series(1.04 ** np.arange(len(YEARS)), YEARS.index)
PER_WORKER = 1800 * (YEARS["hours"] / YEARS["population"] / 900) ** 0.2
GOVERNMENT = YEARS["output"] - YEARS["investment"] - YEARS["consumption"]
NOMINAL = YEARS.assign(**YEARS[made.GOODS].mul(PRICES, axis=0))
SHARED = ROOT.parent / "shared"
real = pytest.mark.skipif(not SHARED.exists(), reason="needs the real files")


def read(*data, country=None, **columns):
    return read_data(data, {"columns": columns}, country, None, False)


def assert_is(data, expected=YEARS, rtol=1e-9):
    government = expected["output"] - expected["investment"] - expected["consumption"]
    expected = expected.drop(columns="consumption").assign(government=government)
    pd.testing.assert_frame_equal(data.table, expected, check_like=True, rtol=rtol)


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (NOMINAL.assign(deflator=PRICES), "Output = 'output' / 'deflator'."),
        (
            YEARS.assign(employment=YEARS["hours"] / PER_WORKER, hours=PER_WORKER),
            "Hours = 'employment' × 'hours' (hours per worker).",
        ),
        (
            YEARS.assign(employment=YEARS["hours"] / PER_WORKER),
            "'employment' is not used, since hours move with it, and so are a total already.",
        ),
        (
            YEARS.drop(columns="consumption").assign(
                government=GOVERNMENT - 20, exports=PRICES * 90 + 20, imports=PRICES * 90
            ),
            "Government = 'government' + 'exports' − 'imports'.",
        ),
    ],
)
def test_series_are_built_from_their_parts(table, note):
    data = read(table)
    assert_is(data)
    assert note in data.notes and not data.warnings


def test_a_part_can_be_turned_off():
    assert_is(read(YEARS.assign(deflator=PRICES), deflator="none"))
    assert "real already" in read(YEARS.assign(deflator=PRICES)).warnings[0]


@pytest.mark.parametrize("frequency", ["Y", "M"])
def test_population_at_another_frequency_is_centred_on_its_periods(frequency):
    """A straight line in time is its own spline and its own mean."""

    def line(index):
        length = {"Y": 12, "Q": 3, "M": 1}[index.freqstr[0]]
        return 500 + index.asfreq("M", "start").asi8 + length / 2

    index = pd.period_range("1975", "1994-12", freq=frequency)
    people = pd.DataFrame({"population": line(index)}, index)
    people = people.drop(index[30]) if frequency == "M" else people
    data = read(QUARTERS.drop(columns="population"), people)
    assert_is(data, QUARTERS.assign(population=line(QUARTERS.index)))
    assert ("cubic spline" if frequency == "Y" else "1977-07 interpolated") in " ".join(data.notes)


def test_population_is_not_carried_beyond_its_years():
    people = YEARS.loc["1977":"1990", ["population"]]
    index = read(QUARTERS.drop(columns="population"), people).table.index
    assert (str(index[0]), str(index[-1])) == ("1977Q1", "1990Q4")


def penn(code="NNN", name="Northland"):
    return pd.DataFrame(
        {
            "countrycode": code,
            "country": name,
            "rgdpna": YEARS["output"],
            "csh_i": YEARS["investment"] / YEARS["output"],
            "csh_c": YEARS["consumption"] / YEARS["output"],
            "emp": YEARS["hours"] / PER_WORKER,
            "avh": PER_WORKER,
            "pop": YEARS["population"],
        }
    )


def test_the_penn_world_table_needs_no_columns():
    both = pd.concat([penn("SSS", "Southland").assign(rgdpna=1.0), penn()])
    assert_is(read(both, country="northland"))
    employed = read(both, country="NNN", hours="emp")
    assert_is(employed, YEARS.assign(hours=YEARS["hours"] / PER_WORKER))
    assert employed.remarks.endswith("For hours we use 'emp'.")


def test_the_oecd_workbook_takes_its_population_from_other_files(tmp_path):
    parts = {
        **NOMINAL[["output", "investment"]],
        "government": PRICES * (GOVERNMENT - 20),
        "exports": PRICES * 50,
        "imports": PRICES * 30,
        "deflator": PRICES,
        "employment": YEARS["hours"] / PER_WORKER,
        "hours_per_worker": PER_WORKER,
    }
    table, labels = pd.DataFrame(parts), [ACCOUNTS[1].series[part] for part in parts]
    sheets = made.oecd_stat_sheets({("NOR", "Northland"): table, ("SOU", "S"): table}, labels)
    (path := tmp_path / "outlook.xlsx").write_bytes(made.workbook(sheets))
    share = pd.DataFrame(
        {"LOCATION": "NNN", "INDICATOR": "WKGPOP", "MEASURE": "PC_POP", "Value": 60 + PRICES}
    )
    data = read(path, penn(), share, country="NNN")
    assert_is(data, YEARS.assign(population=YEARS["population"] * (60 + PRICES)))
    assert "no file gives a population" in read(path, country="NOR").warnings[0]
    with pytest.raises(CycleworkError, match=r"'pop' for Northland \(NNN\), but not for S \(SOU\)"):
        read(path, penn(), country="SOU")


def test_fred_qd_is_put_in_one_price_and_its_durables_in_investment():
    prices = np.linspace(1, 2, len(QUARTERS))
    durables = 0.3 * QUARTERS["investment"]
    table = pd.DataFrame(
        {
            "GDPC1": QUARTERS["output"],
            "GDPCTPI": prices,
            "GPDIC1": (QUARTERS["investment"] - durables) * prices / 3,
            "GPDICTPI": 3,
            "PCDGx": durables * prices / 5,
            "DDURRG3Q086SBEA": 5,
            "PCECC96": (QUARTERS["consumption"] + durables) * prices / 7,
            "PCECTPI": 7,
            "HOABS": QUARTERS["hours"],
        }
    )
    people = QUARTERS["population"].to_frame("CNP16OV")
    assert_is(read(table, people), QUARTERS)
    assert "no file gives a population" in read(table).warnings[0]
    assert (
        "Nothing was taken from the table 2" in read(penn().drop(columns="pop"), people).warnings[1]
    )


def test_a_spare_sheet_adds_nothing_unasked(tmp_path):
    rows = YEARS.rename(str).reset_index().T.reset_index().T.to_numpy()
    (path := tmp_path / "mine.xlsx").write_bytes(
        made.workbook({"data": rows[:, :-1], "workings": rows[:, [0, 4, 5]]})
    )
    assert_is(read(path), YEARS.drop(columns="population"))
    assert_is(read(path, population="population"))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([YEARS.rename(columns={"output": "GDP"})], {}, r"(?s)`output`.*`columns`.*\n  GDP"),
        ([YEARS], {"output": "GNP"}, r"(?s)'GNP'.*\n  investment"),
        ([YEARS], {"outptu": "GDP"}, "'outptu', which is not read"),
        ([YEARS, YEARS], {}, r"(?s)2 series are called 'output'.*the table 1.*the table 2"),
        ([pd.concat([penn(), penn("SSS", "S")])], {}, r"one of Northland \(NNN\), S \(SSS\)"),
        ([YEARS], {"country": "NNN"}, "name no countries"),
        ([QUARTERS.drop(columns="hours"), YEARS[["hours"]]], {}, "`hours` is annual"),
        ([YEARS.set_axis(pd.period_range("2000", periods=44, freq="M"))], {}, "is monthly"),
        ([YEARS.assign(deflator=PRICES - 2)], {}, "not a rate of inflation"),
        (
            [YEARS.rename(columns={"output": "GDP, volume"}).assign(deflator=PRICES)],
            {"output": "GDP, volume"},
            "real already",
        ),
        (
            [YEARS.rename(columns={"output": "GDP, current prices"})],
            {"output": "GDP, current prices"},
            "`output` is nominal, in current prices",
        ),
        ([YEARS.assign(government=GOVERNMENT, exports=900, imports=-900)], {}, "`imports`.*sign"),
        ([3], {}, "DataFrame or a file"),
    ],
)
def test_what_is_missing_or_ambiguous_is_named(data, options, message):
    with pytest.raises(CycleworkError, match=message):
        read(*data, **options)


def warnings_of(data, **options):
    return " ".join(
        account(data, episode="2008:2010", sample=":", checks=False, starts=1, **options).warnings
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "options", "warning"),
    [
        (NOMINAL, {}, "look nominal"),
        (YEARS.assign(hours=PER_WORKER), {}, "hours per worker. If they are, add a series `empl"),
        (YEARS.assign(hours=PER_WORKER), {"hours_per_person": True}, "look like hours per worker"),
        (
            YEARS.assign(consumption=YEARS["consumption"] + 0.95 * GOVERNMENT),
            {},
            "`consumption` includes government",
        ),
        (
            YEARS.assign(hours=YEARS["hours"].astype(str) + np.where(PRICES == 1.04, " b", "")),
            {},
            "a break in the series: `hours` in 1976",
        ),
    ],
)
def test_a_slip_gets_a_warning_that_sound_data_do_not(table, options, warning):
    assert warning in warnings_of(table, **options)
    assert warning not in warnings_of(YEARS)


@real
@pytest.mark.parametrize(
    ("file", "like"),
    [
        ("fredqd_layout.csv", "quarterly_ok.csv"),
        ("ons_layout.csv", "quarterly_ok.csv"),
        ("eurostat_flags.tsv", "annual_ok.csv"),
        ("long_layout.csv", "annual_ok.csv"),
        ("years_across.csv", "annual_ok.csv"),
        ("two_countries.csv", "annual_ok.csv"),
    ],
)
def test_the_reported_layouts(file, like):
    folder = SHARED / "cases/account"
    expected = pd.read_csv(folder / like, dtype={"date": str}, index_col="date")
    expected.index = pd.PeriodIndex(expected.index, freq=like[0].upper().replace("A", "Y"))
    assert_is(read(folder / file, country="AAA" if "two" in file else None), expected)


@real
@pytest.mark.slow
def test_three_real_sources_agree_on_the_united_states():
    countries, fred = SHARED / "data/countries", SHARED / "data/nipa/fred"
    table = countries / "pwt110.dta"
    sources = (
        [table],
        [countries / "oecd_eo98.xlsx", table, countries / "oecd_working_age_share.csv"],
        [fred / "2026-02-QD.csv", fred / "CNP16OV.csv"],
    )
    for files in sources:
        data = read(*files, country="USA")
        years = data.table.groupby(data.table.index.year).mean()
        change = years.loc[2009] / years.loc[2008] - 1
        assert change["output"] == pytest.approx(-0.026, abs=0.005)  # BEA's figure
        assert -0.1 < change["hours"] < -0.04 and 0.005 < change["population"] < 0.012
        assert not data.warnings
