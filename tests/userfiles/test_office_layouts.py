"""Made-up accounts in the layouts of statistical offices. Each must read as the plain table."""

import io
import re
import zipfile

import made_up_downloads as made
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclework.errors import CycleworkError
from cyclework.own_data.selection import Files
from cyclework.own_data.user_data import build
from cyclework.userfiles.dates import read_period
from cyclework.userfiles.options import FileOptions

TABLE = made.economy("Q", 23).iloc[1:, :4].round(2)  # from a second quarter to a third
NAMES = list(TABLE)
ROMAN = ["I", "II", "III", "IV"]
QUARTERS = [
    ["Q1", "Q2", "Q3", "Q4"],
    [1, 2, 3, 4],
    ROMAN,
    [f"T {n}" for n in ROMAN],
    [f"{n} квартал" for n in ROMAN],
    [f"{n}. Quartal" for n in "1234"],
    [f"{n}e kwartaal" for n in "1234"],
    [f"{n}º trimestre" for n in "1234"],
    [f"{n}/4" for n in "1234"],
    ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"],
    [f"{n}º" for n in "1234"],
    ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"],
    ["janv.–mars", "avr.–juin", "juil.–sept.", "oct.–déc."],
    ["1- 3.", "4- 6.", "7- 9.", "10-12."],
    ["Mar", "Jun", "Sep", "Dec"],
]


def read(*sources, country=None, **options):
    return build(Files.of(sources, FileOptions(**options)), country)


def assert_plain(data):
    pd.testing.assert_frame_equal(data.table.dropna(how="all"), TABLE, check_like=True)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("offices")

    def saved(content, name="download"):
        content = made.text(content, ";") if isinstance(content, list) else content
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return saved


def records(table=TABLE):
    return [(date, list(row)) for date, row in table.iterrows()]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


def plain(table=TABLE):
    return [["date", *table], *([str(date), *row] for date, row in records(table))]


def in_pieces(words, years, totals, backwards):
    """Rows of a year, a quarter and the values."""
    rows = []
    for year, table in TABLE.groupby(TABLE.index.year):
        block = [[year, words[date.quarter - 1], *row] for date, row in records(table)]
        block += [[year, "Total", *table.sum().round(2)]] * totals
        rows.append(block[::-1] if backwards else block)
    for block in rows if years != "repeated" else ():
        year = block[0][0]
        for row in block:
            row[0] = ""
        if years == "alone":
            block.insert(0, [year, *[""] * 5])
        else:
            block[0][0] = year
    return [row for block in (rows[::-1] if backwards else rows) for row in block]


@settings(derandomize=True, max_examples=50, deadline=None)
@given(
    words=st.sampled_from(QUARTERS),
    years=st.sampled_from(["repeated", "first", "alone"]),
    header=st.sampled_from([["", ""], ["Year", "Quarter"], ["Jahr", "Quartal"], ["Period", ""]]),
    choices=st.lists(st.booleans(), min_size=6, max_size=6),
)
def test_a_date_in_pieces_is_read_in_either_direction(saved, words, years, header, choices):
    totals, backwards, one_cell, across, titled, workbook = choices
    rows = [[*header, *NAMES], *in_pieces(words, years, totals and not one_cell, backwards)]
    if one_cell and words[0] != 1:
        rows = [[f"{year} {quarter}".strip(), *rest] for year, quarter, *rest in rows]
    rows = turned(rows) if across else rows
    if titled:
        rows = [["Table 3: Accounts, 1975-1980"], ["Unit", "Millions"], [], *rows, ["Source: none"]]
    assert_plain(read(saved(made.workbook({"Data": rows}) if workbook else rows)))


def blocks_across(corner):
    """Current prices beside chained ones, each over all the dates."""
    dates = [f"{date.year}T{date.quarter}" for date in TABLE.index]
    blank = [""] * (len(dates) - 1)
    rows = [[name, *(2 * TABLE[name]), *TABLE[name]] for name in NAMES]
    return [[corner, "Current prices", *blank, "Chained", *blank], ["", *dates, *dates], *rows]


def words_in_the_dates(form):
    kinds = ("Current prices", "Chained")
    header = [form.format(kind, f"{d.year}K{d.quarter}") for kind in kinds for d in TABLE.index]
    return [["Accounts by item and quarter"], [], ["item", *header], *blocks_across("")[2:]]


def headings_under_the_dates():
    dates = [cell for d in TABLE.index for cell in (f"{d.quarter}º trimestre {d.year}", "")]
    rows = [[name, *(cell for x in TABLE[name] for cell in (2 * x, x))] for name in NAMES]
    return [["", *dates], ["", *["Current prices", "Chained"] * len(TABLE)], *rows]


def sections():
    header, *rows = turned(plain())
    return [header, ["Current prices"], *turned(plain(2 * TABLE))[1:], ["Chained"], *rows]


def names_over_prices(lower):
    rows = [[str(date), *(cell for x in row for cell in (2 * x, x))] for date, row in records()]
    upper = ["", *(cell for name in NAMES for cell in (name, ""))]
    return [upper, [lower, *["Current prices", "Chained"] * 4], *rows]


def prices_over_names():
    rows = [[str(date), *(2 * x for x in row), *row] for date, row in records()]
    return [["", "Current prices", "", "", "", "Chained", "", "", ""], ["", *NAMES * 2], *rows]


def long_with_two_prices():
    header = ["REF_DATE", "GEO", "Prices", "Estimates", "VECTOR", "VALUE", "STATUS", "SYMBOL"]
    rows = [
        [f"{date.start_time:%Y-%m}", "Northland", kind, name, f"v{times}{name}", times * x, "", ""]
        for times, kind in ((2, "Current prices"), (1, "Chained"))
        for name in NAMES
        for date, x in TABLE[name].items()
    ]
    rows[-1][-1] = "p"
    return [header, *rows]


def stacked(repeat_header):
    header, *rows = plain()
    first = [["Current prices"], header] if repeat_header else [header, ["", "", "Current prices"]]
    second = [["Source: none"], [], ["Chained"], header] if repeat_header else [["", "", "Chained"]]
    return [*first, *plain(2 * TABLE)[1:], *second, *rows]


def dates_written_once():
    rows = [
        [str(date) * (name == NAMES[0]), name, 2 * x, x]
        for date, row in records()
        for name, x in zip(NAMES, row, strict=True)
    ]
    return [["Accounts"], [], ["", "", "Current prices", "Chained"], *rows]


TWO_PRICES = {
    "stacked tables": stacked(True),
    "stacked under one header": stacked(False),
    "blocks across": blocks_across(""),
    "centred headings": [
        ["", *[""] * 9, "Current prices", *[""] * 21, "Chained"],
        *blocks_across("")[1:],
    ],
    "named blocks across": blocks_across("Prices"),
    "words before the dates": words_in_the_dates("{0} {1}"),
    "words after the dates": words_in_the_dates("{1} {0}"),
    "headings under the dates": headings_under_the_dates(),
    "sections": sections(),
    "names over prices": names_over_prices(""),
    "names over a row of prices": names_over_prices("Prices"),
    "prices over names": prices_over_names(),
    "long": long_with_two_prices(),
}


@pytest.mark.parametrize("layout", TWO_PRICES)
def test_headings_tell_series_apart_and_state_their_prices(saved, layout):
    path = saved(TWO_PRICES[layout])
    with pytest.raises(CycleworkError, match="2 series are called 'output'") as refusal:
        read(path)
    advised = re.search(r"as in 'output=(.+?)'", str(refusal.value))[1]
    chained = {name: f"{name}@Chained" for name in NAMES}
    assert_plain(read(path, columns=chained))
    assert read(path, columns=chained | {"output": advised}).nominal == ("output",)


def test_dates_may_be_written_once_beside_labels_that_have_no_header(saved):
    columns = {name: f"{name}@Chained" for name in NAMES}
    assert_plain(read(saved(dates_written_once()), columns=columns))


@pytest.mark.parametrize("across", [False, True])
def test_a_table_without_a_title_is_told_from_the_next_by_its_line(saved, across):
    first, second = plain(), plain(2 * TABLE)
    rows = [*turned(first), *turned(second)[1:]] if across else [*first, ["Twice"], *second[1:]]
    with pytest.raises(CycleworkError, match="as in 'output=output@line 2'"):
        read(saved(rows))
    columns = {name: f"{name}@line {2 + at * across}" for at, name in enumerate(NAMES)}
    assert_plain(read(saved(rows), columns=columns))


def test_a_title_may_name_a_series(saved):
    tables = ([[name], ["date", "Level"], *plain(TABLE[[name]])[1:]] for name in NAMES)
    path = saved([row for table in tables for row in table])
    assert_plain(read(path, columns={name: name for name in NAMES}))


def side_by_side(header):
    """The second table starts a quarter later."""
    left, right = plain(TABLE[NAMES[:2]]), plain(TABLE[NAMES[2:]])
    right = [[header, *NAMES[2:]], *right[2:], right[1]]
    return [[*one, "", *other] for one, other in zip(left, right, strict=True)]


def years_after_quarters():
    rows = [["", *NAMES]]
    for year, table in TABLE.groupby(TABLE.index.year):
        rows += [[f"Q{date.quarter}", *row] for date, row in records(table)]
        rows.append([year, *table.sum().round(2)])
    return rows


def quarter_as_a_dimension():
    header = ["time_code", "time", "1_attribute_code", "1_attribute_label", "item", "value"]
    rows = [
        ["JAHR", d.year, f"QUART{d.quarter}", f"{d.quarter}. Quartal", name, x, "ep"[d.year > 1978]]
        for name in NAMES
        for d, x in TABLE[name].items()
    ]
    return [[*header, "value_q"], *sorted(rows, key=lambda row: row[2])]


def crossed(years_across):
    table = TABLE.stack().rename_axis(["date", "item"]).reset_index(name="value")
    table = table.assign(year=table["date"].dt.year, quarter=table["date"].dt.strftime("Q%q"))
    across, down = ("year", "quarter") if years_across else ("quarter", "year")
    return table.pivot(index=["item", down], columns=across, values="value").to_csv()


def dates_twice():
    rows = [
        [name, date.strftime("%Y-Q%q"), date.strftime("T%q-%Y"), date.year, x]
        for name in NAMES
        for date, x in TABLE[name].items()
    ]
    return [["Aggregato", "TIME", "Seleziona periodo", "Anno", "Value"], *rows]


def labels_written_once():
    rows = [
        [name * (date == TABLE.index[0]), f"{date.year}KW0{date.quarter}", x]
        for name in NAMES
        for date, x in TABLE[name].items()
    ]
    return [["Onderwerp", "Perioden", "Waarde"], *rows]


def months(header, month):
    return [["year", header, *NAMES], *([d.year, month(d), *row] for d, row in records())]


BODY = plain()[1:]
LAYOUTS = {
    "tables side by side": side_by_side("date"),
    "tables side by side, under two words": side_by_side("Period"),
    "years after their quarters": years_after_quarters(),
    "years after their quarters, across": turned(years_after_quarters()),
    "a date among the notes": [*plain(), ["Last updated:"], ["21 March 2024 10:45am"]],
    "a quarter as a dimension": quarter_as_a_dimension(),
    "years across and quarters down": crossed(True),
    "years down and quarters across": crossed(False),
    "the dates twice": dates_twice(),
    "labels written once": labels_written_once(),
    "pieces with points, and a total": [
        ["year", "quarter", *NAMES],
        *([f"{d.year}.0", f"{d.quarter}.0", *row] for d, row in records()),
        ["Total", 55, *TABLE.sum()],
    ],
    "months by number": months("month", lambda date: 3 * date.quarter),
    "quarters over years": [
        ["", *(f"Q{date.quarter}" for date in TABLE.index)],
        ["", *TABLE.index.year],
        *turned(plain())[1:],
    ],
    "totals named in the upper row": [
        ["Period", "output", "investment", "Spending", "", "", "hours"],
        ["", "", "", "consumption", "Goods", "Services", ""],
        *([date, y, x, c, 1.5, 2.5, h] for date, y, x, c, h in BODY),
    ],
    "parts named in the lower row": [
        ["Period", "output", "", "investment", "hours"],
        ["", "", "consumption", "", ""],
        *([date, y, c, x, h] for date, y, x, c, h in BODY),
    ],
    "years before the quarters": [
        ["", "", *NAMES],
        *([year, "", 1, 2, 3, 4] for year in range(1950, 1980)),
        ["Quarterly"],
        *in_pieces(ROMAN, "first", False, False),
    ],
    "flags beside the values": [
        ["TIME", *(cell for name in NAMES for cell in (name, ""))],
        *([date, *(cell for x in row for cell in (x, "p"))] for date, *row in BODY),
    ],
    "months as decimals": [
        plain()[0],
        *([f"{d.year}.{3 * d.quarter:02}", *row] for d, row in records()),
    ],
    "numbered columns": [plain()[0], ["", 1, 2, 3, 4], *BODY],
    "provisional dates": [
        *plain()[:-2],
        ["1980 Q2 (p)", *BODY[-2][1:]],
        ["1980Q3*", *BODY[-1][1:]],
    ],
    "rolling quarters": [*plain(), ["Feb-Apr 1980", 1, 2, 3, 4], ["Mar-May 1980", 1, 2, 3, 4]],
    "a workbook in a zip": zipped(a_xlsx=made.workbook({"Data": plain()}), readme_txt="Made up."),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_reads_as_the_plain_table(saved, layout):
    assert_plain(read(saved(LAYOUTS[layout])))


@pytest.mark.parametrize(
    "text",
    [
        *("2008 3e kwartaal*", "2008KW03", "2008K3", "2008.3/4 p)", "2008/ 7- 9.", "2008.III"),
        *(
            "Jul-Sep 2008",
            "2008年第三季度",
            "2008年7-9月期",
            "2008년 3분기",
            "3er trimestre de 2008",
        ),
        *("2008 Ⅲ", "2008Q3¹", "September quarter 2008", "2008Q3 (prel.)", "2008Q3 . . ."),
    ],
)
def test_a_quarter_as_an_office_writes_it(text):
    assert read_period(text) == pd.Period("2008Q3")


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("above", "nominal"),
    [
        ([["Prices", "Current prices"]], True),
        ([["Prices: Current prices"], []], True),
        ([["Unit", "", "Mrd. EUR in jeweiligen Preisen"], []], True),
        ([["# Prices: current prices"]], True),
        ([["Accounts at current prices"], ["Millions"]], True),
        ([["Accounts (nominal and real)"], ["Prices", "Chained (2017) dollars"]], False),
        ([["Accounts (nominal and real)"]], False),
    ],
)
def test_what_stands_above_a_table_states_its_prices(saved, above, nominal, across):
    data = read(saved([*above, *(turned(plain()) if across else plain())]))
    assert_plain(data)
    assert data.nominal == (tuple(made.GOODS) if nominal else ())


def test_a_label_broken_over_rows_is_named_whole(saved):
    rows = [["", "Gross", "", "", ""], ["", "domestic", *NAMES[1:]], ["", "product"], *BODY]
    assert_plain(read(saved(rows), columns={"output": "Gross domestic product"}))


def test_bare_numbers_that_count_something_else_are_no_quarters():
    years = made.economy(periods=8)
    regions = pd.concat([years.assign(country=n) for n in (1, 2, 3, 4)]).sort_index(kind="stable")
    assert read(regions, country="3").table.equals(read(years).table)


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("header", "one", "other"),
    [("country", "AAA", "BBB"), ("Region", "North", "South"), ("Maa", "Spain", "France")],
)
def test_countries_whose_dates_do_not_overlap_stay_apart(saved, across, header, one, other):
    rows = plain(TABLE.assign(**{header: [one] * 9 + [other] * 13})[[header, *NAMES]])
    path = saved(turned(rows) if across else rows)
    with pytest.raises(CycleworkError, match="2 countries"):
        read(path)
    assert read(path, country=other).table.index.equals(TABLE.index[9:])


GROWTH = plain(TABLE.pct_change().dropna())
HOURS = made.workbook({"Labor": plain(TABLE[["hours"]])})


def two_sheets(*names):
    levels = plain(TABLE[made.GOODS])
    return made.workbook(dict(zip(names, (levels, [row[:4] for row in GROWTH]), strict=True)))


@pytest.mark.parametrize(
    ("content", "countries"),
    [
        (two_sheets("Levels", "Growth"), 0),
        (two_sheets("Sheet1", "Sheet2"), 0),
        (two_sheets("10106 Qtr", "10101 Qtr"), 0),
        (two_sheets("Tasot", "Muutokset"), 2),
        (zipped(a_xlsx=two_sheets("Levels", "Growth"), b_xlsx=two_sheets("Levels", "Growth")), 0),
    ],
    ids=["named", "numbered", "coded", "unknown words", "zipped"],
)
def test_the_advice_to_pick_a_sheet_works_beside_another_workbook(saved, content, countries):
    paths = saved(content), saved(HOURS, "hours")
    assert len(Files.of(paths, FileOptions()).countries) == countries
    with pytest.raises(CycleworkError, match="option `sheet`") as refusal:
        read(*paths)
    assert_plain(
        read(*paths, sheet=re.search(r"(?:such as|sheets) '(.+?)'", str(refusal.value))[1])
    )


def test_a_sheet_that_no_file_has_is_refused(saved):
    with pytest.raises(CycleworkError, match=r"no sheet 'Level'.*one of 'Levels', 'Growth'"):
        read(saved(two_sheets("Levels", "Growth")), saved(HOURS, "hours"), sheet="Level")


def test_the_advice_on_countries_works(saved):
    accounts, hours = TABLE[made.GOODS], TABLE[["hours"]]
    with pytest.raises(CycleworkError, match="as in country=REGION"):
        read(TABLE.assign(region="N"), country="N")
    assert_plain(read(TABLE.assign(region="N"), country="N", columns={"country": "region"}))
    spelt = accounts.assign(country="North"), hours.assign(country="NNN")
    with pytest.raises(CycleworkError, match="give both in the option `country`, as in ES=ESP"):
        read(*spelt)
    assert_plain(read(*spelt, country="North=NNN"))
    sheets = saved(two_sheets("Tasot", "Muutokset")), hours.assign(country="Finland")
    with pytest.raises(CycleworkError, match=r"'Tasot', 'Muutokset'.*option `sheet`"):
        read(*sheets, country="FI")
    assert_plain(read(*sheets, country="FI", sheet="Tasot"))


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("UK", "United Kingdom"),
        ("Korea", "Republic of Korea"),
        ("Iran", "Iran (Islamic Republic of)"),
        ("Turkey", "Türkiye"),
        ("Hong Kong", "China, Hong Kong SAR"),
        ("Niger", "Niger"),
    ],
)
def test_a_country_is_found_by_its_usual_name(typed, name):
    others = ("Nigeria", "China", "Ukraine", "D.P.R. of Korea")
    table = pd.concat(TABLE.assign(country=each) for each in (*others, name))
    assert read(table, country=typed).country.name == name


def changed(rows, row, column, cell):
    rows = [list(each) for each in rows]
    rows[row][column] = cell
    return rows


PIECES = [["", "", *NAMES], *in_pieces(QUARTERS[0], "first", False, False)]
FISCAL = [PIECES[0], *([(d - 1).year, QUARTERS[11][d.quarter - 1], *row] for d, row in records())]
SHORT_YEARS = [plain()[0], *([d.strftime("%b-%y"), *row] for d, row in records())]
BROKEN = [*plain()[:9], ["Break in series"], *plain()[9:]]
TOTALS = years_after_quarters()
ORDINALS = ["Erstes", "Zweites", "Drittes", "Viertes"]


# A file, what its refusal must say, and the file or the options once that advice is followed.
REFUSALS = {
    "no date": (changed(plain(), 5, 0, "1976Q5"), "line 6 holds '1976Q5'.*as 2008Q1", plain()),
    "no date across": (
        turned(changed(plain(), 5, 0, "1976Q5")),
        "line 1 holds '1976Q5'.*as 2008Q1",
        turned(plain()),
    ),
    "no quarter": (
        changed(PIECES, 5, 1, "Q5"),
        "line 6 holds 'Q5'.*as 2008Q1",
        changed(PIECES, 5, 1, "1976Q2"),
    ),
    "no year": (
        changed(PIECES, 4, 0, ""),
        "line 5 holds 'Q1', whose year.*in that cell",
        changed(changed(PIECES, 4, 0, ""), 4, 1, "1976Q1"),
    ),
    "fiscal years": (
        FISCAL,
        "line 5 has '1975Q1' after '1975Q4'.*calendar year",
        [FISCAL[0], *([d.year, *row[1:]] for d, row in zip(TABLE.index, FISCAL[1:], strict=True))],
    ),
    "short years": (SHORT_YEARS, "line 2 holds 'Jun-75'.*four digits", plain()),
    "short years across": (turned(SHORT_YEARS), "line 1 has 'Jun-75'.*four", turned(plain())),
    "a note among the dates": (BROKEN, "line 10 holds 'Break in series'.*Remove any", plain()),
    "years as headings or as totals": (
        turned([TOTALS[0], *([year, 1, 2, 3, 4] for year in (1973, 1974)), *TOTALS[1:]]),
        "line 1 holds 'Q2', whose year.*as in 2008Q1",
        turned(plain()),
    ),
    "words in the last date across": (
        turned(changed(plain(), -1, 0, "1980Q3 (flash)")),
        r"line 1 holds '1980Q3 \(flash\)'.*as 2008Q1",
        turned(plain()),
    ),
    "quarters in unknown words": (
        [PIECES[0], *([d.year, ORDINALS[d.quarter - 1], *row] for d, row in records())],
        r"(?s)write Q1 to Q4.*Erstes",
        PIECES,
    ),
    "a date twice": ([*plain(), BODY[-1]], "line 23 and line 24, as '1980Q3'.*one value", plain()),
    "no number": (changed(plain(), 3, 2, "2 bn"), "line 4.*'2 bn'.*plain number", plain()),
    "the same header twice": (
        [["date", *NAMES, "output"], *([*row, 1] for row in BODY)],
        "called 'output'. Keep only one. They",
        plain(),
    ),
    "other names": (
        changed(plain(), 0, 1, "GDP"),
        r"(?s)`columns`, as in output=CODE.*\n  GDP",
        {"columns": {"output": "GDP"}},
    ),
    "a quarter under another word": (
        [["", "Negyed", *NAMES], *in_pieces(QUARTERS[1], "repeated", False, False)],
        "line 2 and line 3, as '1975'.*head it `country` or `quarter`",
        [["", "quarter", *NAMES], *in_pieces(QUARTERS[1], "repeated", False, False)],
    ),
    "rolling months alone": (
        [plain()[0], *([f"Feb-Apr {year}", 1, 2, 3, 4] for year in (1975, 1976, 1977))],
        "line 2 holds 'Feb-Apr 1975'.*as 2008Q1",
        plain(),
    ),
    "two decimal marks": (
        changed(plain(), 3, 1, str(BODY[2][1]).replace(".", ",")),
        r"line 4.*'\d+,\d+', but the decimal mark is a point.*in one way",
        plain(),
    ),
    "a separator in a value": (
        made.text(plain()).replace("1975Q3,10", "1975Q3,10,"),
        "line 3, '1975Q3,10,.*double quotes",
        re.sub(r"1975Q3,10([^,]+)", r'1975Q3,"10,\1"', made.text(plain())),
    ),
    "a value under no date": (
        turned(changed(plain(), 5, 0, "")),
        f"line 2 has '{BODY[4][1]}' in a column that has no date",
        turned(plain()),
    ),
    "an open quote": (
        made.text(plain()).replace("1975Q3", '"1975Q3'),
        "line 3.*'\"1975Q3.*Close the quote",
        made.text(plain()).replace("1975Q3", '"1975Q3"'),
    ),
    "an empty series": (
        plain(TABLE.assign(population="")),
        "'population' has no values.*remove it",
        plain(),
    ),
    "a deflator beside real series": (
        [["Prices: Chained"], *plain(TABLE.assign(deflator=2))],
        "'Chained', `output` is real already.*deflator=none",
        {"columns": {"deflator": "none"}},
    ),
    "no names": (
        [row[1:] for row in turned(plain())],
        "line 1 has dates.*starts with its name",
        turned(plain()),
    ),
    "a zip in a zip": (
        zipped(inner_zip=zipped(a_csv=made.text(plain()))),
        "'inner.zip'. Unpack it",
        zipped(a_csv=made.text(plain())),
    ),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_refusal_quotes_the_cell_and_its_advice_works(saved, fault):
    content, message, followed = REFUSALS[fault]
    with pytest.raises(CycleworkError, match=message):
        read(saved(content))
    is_options = isinstance(followed, dict)
    assert_plain(read(saved(content), **followed) if is_options else read(saved(followed)))
