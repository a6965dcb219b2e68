"""Publishers' layouts: made-up files of each structure, and real downloads if at hand."""

import gzip
import io
import zipfile

import made_up_downloads as made
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclework.errors import ConfigError, CycleworkError, SourceError
from cyclework.project import ROOT
from cyclework.userfiles.countries import countries_of, named_country
from cyclework.userfiles.options import FileOptions
from cyclework.userfiles.series import matching, series_list
from cyclework.userfiles.time_series import find_series, read_values

NORTH, SOUTH = made.economy(periods=12), made.economy(periods=12, seed=1)
BOTH = {("NNN", "Northland"): NORTH, ("SSS", "Southland"): SOUTH}
QUARTERS = made.economy("Q", 12)
DOWNLOADS = ROOT.parent / "shared/data/downloads"


def values(path, term, country=None, **options):
    options = FileOptions(**options)
    series = find_series([path], options, 5).series
    if country:
        spellings = set(named_country(countries_of(series), country).spellings)
        series = [each for each in series if spellings.intersection(each.country)]
    (found,) = matching(series, term)
    return read_values({"it": found}, options)["it"]


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / "download.xls"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(f"{name}.csv", content)
    return stream.getvalue()


LAYOUTS = {
    "World Bank": made.world_bank,
    "DataBank": lambda both: made.world_bank(both, "{} [YR{}]"),
    "zip": lambda both: zipped(about="Code,Region\nNNN,North\n", data=made.world_bank(both)),
    "IMF": made.imf,
    "Eurostat TSV": made.eurostat_tsv,
    "gzip": lambda both: gzip.compress(made.eurostat_tsv(both).encode()),
    "Eurostat browser": made.eurostat_browser,
    "SDMX": made.sdmx,
    "panel": made.panel,
    "OECD.Stat": lambda both: made.workbook(made.oecd_stat_sheets(both)),
    "OECD.Stat XML": lambda both: made.xml_spreadsheet(made.oecd_stat_sheets(both)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_numbers(saved, layout):
    path = saved(LAYOUTS[layout](BOTH))
    for term, country, expected in (("OUT_V", "NNN", NORTH.output), ("hou_v", "sss", SOUTH.hours)):
        assert values(path, term, country).numbers.dropna().to_dict() == expected.to_dict()


@pytest.mark.parametrize("layout", ["World Bank", "IMF", "SDMX", "OECD.Stat"])
def test_labels_serve_as_well_as_codes(saved, layout):
    found = values(saved(LAYOUTS[layout](BOTH)), "real investment, total", "southland")
    assert found.numbers.to_dict() == SOUTH["investment"].to_dict()


@pytest.mark.parametrize(
    ("layout", "flags"),
    [
        ("Eurostat TSV", {"1985": "p", "1986": "p"}),
        ("Eurostat browser", {"1976": "b"}),
        ("SDMX", {"1975": "e", "1982": "e"}),
        ("IMF", {"1985": "f", "1986": "f"}),
    ],
)
def test_flags_are_kept_with_their_dates(saved, layout, flags):
    assert values(saved(LAYOUTS[layout](BOTH)), "OUT_V", "NNN").flags.rename(str).to_dict() == flags


def test_quarters_are_taken_from_under_years_and_metadata(saved):
    for term in ("INV_V", "Real investment, total"):
        found = values(saved(made.ons(QUARTERS)), term)
        assert found.numbers.to_dict() == QUARTERS["investment"].to_dict()
        assert found.set_aside == ("Y",)


def test_a_series_with_years_only_keeps_them(saved):
    path = saved("Title,a,b\n2001,5,1\n2002,6,2\n2001 Q1,,3\n2001 Q2,,4\n")
    assert values(path, "a").numbers.rename(str).to_dict() == {"2001": 5, "2002": 6}


def test_countries_across_the_top(saved):
    rows = [["Indicator", None, "GDP"], ["GEO (Labels)", "Northland", "Southland"], ["TIME"]]
    rows += [[str(year), NORTH.output[year], SOUTH.output[year]] for year in NORTH.index]
    found = values(saved(made.workbook({"Data": rows})), "GDP", "Southland")
    assert found.numbers.to_dict() == SOUTH.output.to_dict()


@pytest.mark.parametrize("years", ["2007,,2008,,", "2007,2007,2008,2008,2008"])
def test_a_row_of_years_over_a_row_of_quarters(saved, years):
    path = saved(f"Reference area: Northland\nLine,{years}\n,Q3,Q4,Q1,Q2,Q3\nGDP,1,2,3,4,5\n")
    found = values(path, "GDP", "Northland").numbers
    assert (str(found.index[0]), list(found)) == ("2007Q3", [1, 2, 3, 4, 5])


def test_units_are_never_spliced_and_can_be_chosen(saved):
    rows = [[2000 + at, "GDP", "OLD" if at < 3 else "NEW", at] for at in range(6)]
    path = saved("TIME,ITEM,UNIT,Value\n" + made.text(rows))
    both = matching(find_series([path], FileOptions(), 5).series, "GDP")
    assert series_list(both).split() == ["OLD", "NEW"]
    assert list(values(path, "GDP@NEW").numbers) == [3, 4, 5]


def test_a_country_spelt_in_two_ways_is_one(saved):
    path = saved(made.sdmx(BOTH).replace("NNN,Northland", "nnn.,NORTHLAND", 9))
    assert values(path, "OUT_V", "NNN").numbers.to_dict() == NORTH.output.to_dict()


def test_files_share_a_country_through_a_third():
    frames = [
        pd.DataFrame({"year": [2000, 2001], "x": [1, 2], **names})
        for names in (
            {"country": "Northland"},
            {"iso": "NNN"},
            {"iso": "SSS"},
            {"iso": "NNN", "country": "Northland"},
        )
    ]
    countries = countries_of(find_series(frames, FileOptions(), 5).series)
    assert list(map(str, countries)) == ["Northland (NNN)", "SSS"]
    with pytest.raises(ConfigError, match=r"Did you mean Northland.*one of Northland \(NNN\), SSS"):
        named_country(countries, "North")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("a,b\n1,2\n3,4\n", "no header with dates.*limit of 200 rows"),
        ("date,x\n2008Q1z,1\n2008Q2,2\n2008Q3,3\n", "line 2.*2008Q1z.*not a date"),
        ("date,x\n2008Q1,1\n2008Q2,2\n2008Q3z,3\n", "line 4.*2008Q3z.*not a date"),
        ("date,x\n2008,1\n2009,2 bn\n2010,3\n", "line 3.*'2 bn', which is not a number"),
        ("date,x\n2008,1\n2009,2,5\n2010,3\n", "line 3.*more cells"),
        ("date,x,y\n2008,1,4\n2009,5\n2010,3,6\n", "line 3, '2009,5', has fewer cells"),
        (
            "name,2008,2009,2010,2011\nx,1,3,4\n",
            "line 2, 'x,1,3,4', does not have one cell for each date",
        ),
        (
            "name,2008,,2009,,2010,\nx,1,2,3,4,5,6\n",
            "line 2 has '2' in a column that has no date",
        ),
        ("date,x\n2008,1\n2009,2\n2009,3\n2010,4\n", "2009 stands in both line 3 and line 4"),
        (gzip.compress(b"0" * 26_000_000, 1), "unpacks to more than the limit of 25 MB"),
        (gzip.compress(b"date,x\n" * 99)[:-9], "cut off"),
        (made.xml_spreadsheet(made.oecd_stat_sheets(BOTH))[:-30], "cut off"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 60 else "",
)
def test_a_fault_is_named(saved, content, message):
    with pytest.raises(SourceError, match=message):
        values(saved(content), "x")


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.integers(1990, 2010), min_size=12, max_size=12), st.booleans())
def test_values_that_look_like_years_are_not_taken_for_dates(numbers, across):
    years = [str(year) for year in range(2000, 2004)]
    table = pd.DataFrame([numbers[:4], numbers[4:8], numbers[8:]], list("xyz"), years)
    frame = table.rename_axis("series") if across else table.T.rename_axis("year")
    assert list(values(frame.reset_index(), "y").numbers) == numbers[4:8]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sampled_from([made.world_bank, made.eurostat_tsv, made.sdmx]), st.data())
def test_a_damaged_file_never_ends_in_a_traceback(tmp_path_factory, layout, data):
    content = layout({("NNN", "Northland"): NORTH[:4]})
    at = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.text(',;\t\n"x1', max_size=3))
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(content[:at] + patch + content[at + data.draw(st.integers(0, 40)) :])
    try:
        for series in find_series([path], FileOptions(), 5).series:
            assert read_values({"it": series}, FileOptions())["it"].numbers.index.is_unique
    except CycleworkError as error:
        assert "damaged.csv" in str(error)


# Each value was looked up in the file's own text.
REAL = [
    ("fred_quarterly.csv", "GDPC1", None, "1947Q2", 2027.639),
    ("ons_qna.csv", "A24M", None, "2023Q3", -0.4),
    ("wdi_argentina.csv", "TM.VAL.MRCH.CD.WT", "ARG", "1961", 1460000000),
    ("eurostat_nama_10_gdp_long.csv", "Value added, gross", "Belgium", "2008", 317008.8),
    ("eurostat_namq_10_gdp_sdmx.csv", "D1", "Spain", "1995Q2", 55602.4),
    ("eurostat_nama_10_gdp.xlsx", "Current prices, million euro", "Serbia", "2024", 83257.9),
    ("eurostat_sdg_08_10.tsv", "B1GQ@CLV10_EUR_HAB", "BE", "2001", 30110),
    ("oecd_qna_gdp_long.csv", "B1_GE", "Australia", "1960Q2", 159920.62821215),
    ("oecd_sdmx_cci.csv", "CCICP", "HUN", "2005-02", -17.8),
    ("oecd_population.xls", "Population (hist5) 05-09", "Mexico", "2012", 11255410),
    ("imf_weo.xls", "Inflation, average consumer prices", "Japan", "1981", 4.936),
]


@pytest.mark.slow
@pytest.mark.skipif(not DOWNLOADS.exists(), reason="needs the real downloads")
@pytest.mark.parametrize(("file", "term", "country", "date", "value"), REAL)
def test_real_downloads(file, term, country, date, value):
    assert values(DOWNLOADS / file, term, country).numbers[date] == value
