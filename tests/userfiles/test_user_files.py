import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclework.errors import CycleworkError, SourceError
from cyclework.userfiles import options
from cyclework.userfiles.grids import decode
from cyclework.userfiles.options import FileOptions
from cyclework.userfiles.series import matching
from cyclework.userfiles.tables import read_table
from cyclework.userfiles.time_series import find_series, read_values

QUARTERS = pd.period_range("2007Q3", periods=6, freq="Q")
TABLE = pd.DataFrame(
    {
        "date": QUARTERS,
        "output": [14569.7, 14685.3, 1234567.25, 14813.0, 999.5, 14549.9],
        "net": [-0.125, 2.5, -1234.5, 0.0, 3.0, 1.234],
        "place": ["Évry", "007", "NA", "Oil, gas", "a;b", "x"],
    }
)
CLEAN = TABLE.to_csv(index=False)


@pytest.fixture
def read(tmp_path):
    def read(content, kinds=None, **options):
        path = tmp_path / "mine.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        kinds = kinds or {"dates": ["date"], "numbers": ["output", "net"], "text": ["place"]}
        table = read_table(path, **kinds, options=FileOptions(**options))
        if "dates" in kinds:  # what is read by its headers must be found by its structure too
            assert_found(path, table, kinds["numbers"], FileOptions(**options))
        return table

    return read


def assert_found(path, table, names, options):
    series = find_series([path], options, 5).series
    chosen = {name: each for name in names for each in matching(series, name)}
    expected = table.set_index("date").sort_index()
    for name in names:
        found = read_values(chosen, options)[name].numbers
        pd.testing.assert_series_equal(found, expected[name], check_names=False)


def assert_clean(table):
    assert table[list(TABLE)].to_dict("list") == TABLE.to_dict("list")


def grouped(thousands, decimal, sep):
    marks = str.maketrans({",": thousands, ".": decimal})
    return TABLE.to_csv(index=False, sep=sep, float_format=lambda x: f"{x:,}".translate(marks))


TEXTS = {
    "clean": CLEAN,
    "tabs": TABLE.to_csv(index=False, sep="\t"),
    "semicolons": TABLE.to_csv(index=False, sep=";", decimal=","),
    "declared": "sep=;\n" + TABLE.to_csv(index=False, sep=";"),
    "English": grouped(",", ".", ","),
    "German": grouped(".", ",", ";"),
    "French": grouped("\u202f", ",", ";"),
    "Swiss": grouped("’", ".", ";"),
    "minus signs": CLEAN.replace("-0.125", "−0.125").replace("-1234.5", "(1234.5)"),
    "Windows": CLEAN.replace("\n", "\r\n"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "title": f'Table 1: "output", net; by date\n\n{CLEAN}',
    "dated title": f"2024-01-05\n2024-01-06\nBase years,2010,2011,2012\n{CLEAN}",
    "long title": f"a,b,c,d,e,f,g,h,i,j,k\n{CLEAN}",
    "notes": f"{CLEAN}\nTotal,9,9,\nSource: BEA, 2020\n* revised\n",
    "units": CLEAN.replace("place\n", "place\n,bn euro,bn euro,\n"),
    "headers": CLEAN.replace("date,output,net", " DATE ,Output, Net"),
    "pandas index": TABLE.set_index("date").rename_axis(None).to_csv(),
    "header again": CLEAN.replace("2008Q2", "date,output,net,place\n2008Q2"),
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_as_people_save_it(read, form):
    assert_clean(read(TEXTS[form]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding, caplog):
    assert_clean(read(CLEAN.encode(encoding)))
    assert ("read as cp125" in caplog.text) == (encoding == "cp1252")


def test_a_code_page_matters_only_in_labels_that_are_kept(read, caplog):
    assert read(f"Россия\n{CLEAN}".replace("É", "E").encode("cp1251"))["output"].iloc[0] == 14569.7
    assert not caplog.text


LABELS = {
    "cp1252": "España|Österreich|Côte d'Ivoire|São Tomé|México|Curaçao|Perú|België|Mio. €",
    "cp1251": "Россия|Москва|Україна",
    "cp1250": "Česká republika|Magyarország",
    "cp1253": "Ελλάδα",
    "cp949": "대한민국",
}


@pytest.mark.parametrize(
    ("encoding", "label"), [(each, x) for each, labels in LABELS.items() for x in labels.split("|")]
)
def test_one_label_among_numbers_is_read_and_its_encoding_named(read, caplog, encoding, label):
    assert read(CLEAN.replace("Évry", label).encode(encoding))["place"].iloc[0] == label
    assert "was read as cp" in caplog.text and "`encoding`" in caplog.text


def test_the_option_names_a_rare_encoding_and_yields_to_a_byte_order_mark(read, caplog):
    assert_clean(read(CLEAN.encode("mac_roman"), encoding="mac_roman"))
    assert_clean(read(CLEAN.encode("utf-8-sig"), encoding="mac_roman"))
    assert not caplog.text


def test_thousands_that_a_windows_space_sets_apart(read):
    assert_clean(read(grouped("\xa0", ",", ";").encode("cp1252")))


@given(st.text(st.characters(categories=["L"]), min_size=1, max_size=4))
def test_utf_8_is_never_taken_for_a_code_page(label):
    assert decode(f"x,y\n1,{label}\n".encode()) == (f"x,y\n1,{label}\n", None)


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_excel(read):
    rows = [[None, q.end_time.date(), *rest] for q, *rest in TABLE.itertuples(index=False)]
    rows = [["A title"], [], [None, *TABLE], *rows, [], ["Source: made up"]]
    assert_clean(read(workbook(about=[["Nothing here"]], data=rows)))
    with pytest.raises(SourceError, match=r"'one', 'two'.*`sheet`"):
        read(workbook(one=rows, two=rows))
    assert_clean(read(workbook(one=rows[:5], two=rows), sheet="Two"))


def test_parquet_and_frames(read):
    assert_clean(read(TABLE.set_index("date").to_parquet()))
    frame = TABLE.set_index(QUARTERS.to_timestamp()).drop(columns="date")
    assert_clean(read_table(frame, dates=["date"], numbers=["output", "net"], text=["place"]))


@pytest.mark.parametrize("version", [114, 118])
def test_stata(read, version):
    stream = io.BytesIO()
    frame = TABLE.assign(date=QUARTERS.to_timestamp()).astype({"net": "float32"})
    frame.to_stata(stream, convert_dates={"date": "tq"}, write_index=False, version=version)
    assert_clean(read(stream.getvalue()))


DAYS = "%Y-%m-%d|%d/%m/%Y|%m/%d/%Y|%d.%m.%Y|%d%b%Y|%Y%m%d|%Y-%m|%B %d, %Y|%b %Y|%YM%m|%F %T"
DATES = {
    **{form: QUARTERS.strftime(form) for form in ("%Y-Q%q", "%Y:%q", "%Y:0%q", "Q%q %Y", "%Yq%q")},
    **{form: QUARTERS.strftime(form) for form in ("%qQ%Y", "%Y.%q", "%Y-%q", "%Y%q", "%Y T%q")},
    **{
        f"{how} {form}": QUARTERS.to_timestamp(how=how).strftime(form)
        for form in DAYS.split("|")
        for how in ("start", "end")
    },
    "fraction": [2007.5, 2007.75, 2008, 2008.25, 2008.5, 2008.75],
    "middle": 2007.625 + np.arange(6) / 4,
    "serial": [39264, 39356, 39448, 39539, 39630, 39722],
}


def dates(read, cells, **options):
    text = pd.DataFrame({"date": cells, "x": 1}).to_csv(index=False)
    return list(read(text, {"dates": ["date"], "numbers": ["x"]}, **options)["date"])


@pytest.mark.parametrize("form", DATES)
def test_quarters_in_either_order(read, form):
    assert dates(read, DATES[form]) == list(QUARTERS)
    assert dates(read, DATES[form][::-1]) == list(QUARTERS[::-1])


@pytest.mark.parametrize("form", ["{}", "{}.0", "{}-12-31", "01/07/{}"])
def test_years(read, form):
    years = pd.period_range("1998", periods=3, freq="Y")
    assert dates(read, [form.format(year) for year in years]) == list(years)


def test_year_and_quarter_in_two_columns(read):
    table = read("year,quarter,x\n2007,4,1\n2008,Q1,2\n", {"dates": ["date"], "numbers": ["x"]})
    assert list(table["date"]) == list(QUARTERS[1:3])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["2008-01-01", "2008-02-01"], "line 3.*2008-02-01.*monthly"),
        (["2008", "2008Q2"], "line 2.*a year among quarters"),
        (["2008Q4", "2008Q5"], "line 3.*2008Q5.*not a date"),
        (["1/1/08", "4/1/08"], "line 2.*four digits"),
        (["2008.25", "2008.75", "2008.33"], "line 4.*2008.33"),
        (["2008-02-30", "2008-05-30"], "line 2.*not a day"),
        (["2007-12-31T23:00:00Z", "2008-03-31T22:00:00Z"], "time zone"),
        (["01/04/2008", "04/07/2008"], "could be in 2008Q2 or in 2008Q1.*`date_order`"),
    ],
)
def test_doubtful_dates_are_refused(read, cells, message):
    with pytest.raises(SourceError, match=message):
        dates(read, cells)


def test_options_settle_what_is_ambiguous(read):
    assert dates(read, ["01/04/2008", "04/07/2008"], date_order="dmy") == list(QUARTERS[3:5])
    text, kinds = "GDP;y\n987;1\n1.234;2\n", {"numbers": ["x"]}
    with pytest.raises(SourceError, match=r"line 3.*'1\.234'.*1\.234 or 1234.*`decimal`"):
        read(text, kinds, columns={"x": "gdp"})
    assert list(read(text, kinds, columns={"x": "gdp"}, decimal="comma")["x"]) == [987, 1234]
    assert list(read(text, kinds, columns={"x": "gdp"}, decimal="point")["x"]) == [987, 1.234]


@pytest.mark.parametrize("mark", ["", "NA", "#N/A", ".", "..", "-", ":", "NaN"])
def test_a_missing_value_is_never_zero(read, mark):
    assert np.isnan(read(CLEAN.replace("999.5", mark)).loc[6, "output"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("999.5", "999,5", "line 6.*more cells than the header"),
        ("999.5", '"999,5"', "line 6.*'999,5'.*decimal mark is a point"),
        ("999.5", "5%", "line 6.*'5%', which is not a number"),
        ("999.5", "1e999", "line 6.*not a number"),
        ("999.5", "99²", "line 6.*not a number"),
        ("2008Q4", "2008Q4z", "line 7.*not a date"),
        ("2008Q2", "date,net,output,place\n2008Q2", "line 5.*not a date"),
        ('"Oil, gas"', '"Oil, gas', "line 5 opens a quote"),
        ("output", "GDP", "needs a header with 'output'.*'GDP'.*`columns`"),
        ("place\n", "place,NET\n", "'net' more than once"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, message):
    with pytest.raises(SourceError, match=f"mine.dat.*{message}"):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    "content",
    [b"", TABLE.to_parquet()[:-9], workbook()[:99], b"\x89PNG\0\1"],
    ids=["empty", "cut Parquet", "cut workbook", "image"],
)
def test_a_broken_file_gets_a_message(read, content):
    with pytest.raises(SourceError, match=r"Cannot read .*mine\.dat"):
        read(content)


def test_a_lost_cell_does_not_shift_another_column_in(read):
    with pytest.raises(SourceError, match="line 3, '5,6', has fewer cells"):
        read("x,y,unread\n1,2,3\n5,6\n", {"numbers": ["x", "y"]})


def test_limits(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(201_000_000)
    with pytest.raises(SourceError, match="limit of 200 MB"):
        read_table(tmp_path / "large.csv", numbers=["x"])


def with_strays(content, cells):
    """A workbook with these cells filled on its sheet `data`, and on eight spare ones."""
    book, stream = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    for sheet in [book["data"], *(book.create_sheet() for _ in range(8))]:
        for cell in cells:
            sheet[cell] = "a stray note"
    book.save(stream)
    return stream.getvalue()


def test_stray_cells_cost_nothing_and_rows_keep_their_numbers(read, monkeypatch):
    monkeypatch.setattr(options, "MAX_CELLS", 200)
    rows = [[], [], list(TABLE), *([str(q), *rest] for q, *rest in TABLE.itertuples(index=False))]
    table = read(with_strays(workbook(data=rows), ["A1", "S1000000", "XFD1048576"]))
    assert_clean(table)
    assert list(table.index) == list(range(4, 10))


def test_the_limit_on_cells_counts_for_the_whole_workbook(read, monkeypatch):
    monkeypatch.setattr(options, "MAX_CELLS", 50)
    block = [list(range(5))] * 6
    with pytest.raises(SourceError, match="limit of 50 cells"):
        read(workbook(one=block, two=block))
    with pytest.raises(SourceError, match="needs a header"):
        read(workbook(one=block, two=block), sheet="two")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=4),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'."]),
)
def test_a_number_is_read_right_or_refused(values, digits, marks):
    cells = [f"{value:,.{digits}f}".translate(str.maketrans(",.", marks)) for value in values]
    try:
        table = read_table(pd.DataFrame({"x": cells}), numbers=["x"])
    except CycleworkError as error:
        assert "`decimal`" in str(error) and digits in (0, 3)
    else:
        assert list(table["x"]) == [float(f"{value:.{digits}f}") for value in values]
