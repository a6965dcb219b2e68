"""The ONS's and Eurostat's downloads, made up with their real codes, need no `columns`."""

import itertools

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest

from cyclework import CycleworkError
from cyclework.own_data.selection import Files
from cyclework.own_data.user_data import build
from cyclework.project import ROOT
from cyclework.userfiles.options import FileOptions

QUARTERS, YEARS = made.economy("Q", 12), made.economy(periods=12)
DOWNLOADS = ROOT.parent / "shared/data/downloads"
LABELS = {
    "A": "Annual",
    "Q": "Quarterly",
    "B1GQ": "Gross domestic product at market prices",
    "P5G": "Gross capital formation",
    "P51G": "Gross fixed capital formation",
    "P31_S14_S15": "Household and NPISH final consumption expenditure",
    "EMP_DC": "Total employment domestic concept",
    "SAL_DC": "Employees domestic concept",
    "POP_NC": "Total population national concept",
    "CP_MNAC": "Current prices, million units of national currency",
    "CP_MEUR": "Current prices, million euro",
    "CLV15_MEUR": "Chain linked volumes (2015), million euro",
    "PD15_EUR": "Price index (implicit deflator), 2015=100, euro",
    "THS_HW": "Thousand hours worked",
    "THS_PER": "Thousand persons",
    "SCA": "Seasonally and calendar adjusted data",
    "SA": "Seasonally adjusted data, not calendar adjusted data",
    "NSA": "Unadjusted data (i.e. neither seasonally adjusted nor calendar adjusted data)",
    "TOTAL": "Total - all NACE activities",
    "C": "Manufacturing",
    "SE": "Sweden",
    "DE": "Germany (until 1990 former territory of the FRG)",
    "freq": "Time frequency",
    "unit": "Unit of measure",
    "s_adj": "Seasonal adjustment",
    "na_item": "National accounts indicator (ESA 2010)",
    "nace_r2": "Statistical classification of economic activities (NACE Rev. 2)",
    "geo": "Geopolitical entity (reporting)",
}


def read(*sources, country=None, shared=True, **columns):
    return build(Files.of(sources, FileOptions(columns=columns)), country, shared=shared)


def assert_is(data, expected):
    pd.testing.assert_frame_equal(data.table, expected, check_like=True)


def downloads(table):
    """Accounts, hours and population, each as its series' dimensions and values.

    Sweden has only SA, and is `table`. Germany has SCA too, and is twice that.
    """
    prices, wobble = np.linspace(1, 2, len(table)), 1 + np.arange(len(table)) % 4 / 50
    goods = {
        "B1GQ": table["output"],
        "P5G": table["investment"],
        "P51G": table["investment"] - 9,
        "P31_S14_S15": table["consumption"],
    }
    gdp = [
        ({"unit": unit, "na_item": item}, values * factor)
        for item, values in goods.items()
        for unit, factor in (("CP_MEUR", prices / wobble), ("CP_MNAC", 9 * prices))
    ]
    gdp += [
        ({"unit": "CLV15_MEUR", "na_item": item}, values * (1 if item == "B1GQ" else 1.1))
        for item, values in goods.items()
    ]
    gdp.append(({"unit": "PD15_EUR", "na_item": "B1GQ"}, 0 * table["output"] + prices / wobble))
    kinds = itertools.product(("THS_PER", "THS_HW"), ("C", "TOTAL"), ("SAL_DC", "EMP_DC"))
    hours = [
        ({"unit": unit, "nace_r2": activity, "na_item": item}, table["hours"] * n / 8)
        for n, (unit, activity, item) in enumerate(kinds, 1)
    ]
    people = [
        ({"unit": "THS_PER", "na_item": item}, table["population"] / n)
        for n, item in enumerate(("POP_NC", "EMP_DC"), 1)
    ]
    versions = [({"freq": "A", "geo": "SE"}, 1), ({"freq": "A", "geo": "DE"}, 2)]
    if table is QUARTERS:
        factors = {"SE NSA": wobble, "SE SA": 1, "SE SCA": np.nan, "DE SA": 3, "DE SCA": 2}
        versions = [({"freq": "Q", "s_adj": k[3:], "geo": k[:2]}, x) for k, x in factors.items()]
    return [
        [
            (own | version, values * (1 if own["unit"] == "PD15_EUR" else factor))
            for own, values in each
            for version, factor in versions
        ]
        for each in (gdp, hours, people)
    ]


def cells(values):
    return values.astype(object).where(values.notna(), ":")


def long_with_labels(series):
    names = [name for name in series[0][0] if name != "freq"]
    rows = [
        [date, *(LABELS[codes[name]] for name in names), value, ""]
        for codes, values in series
        for date, value in cells(values).items()
    ]
    return made.text([["TIME", *map(str.upper, names), "Value", "Flag and Footnotes"], *rows])


def sdmx(series):
    rows = [
        ["ESTAT:TABLE(1.0)", "27/10/25 23:00:00", *codes.values(), date, value, ""]
        for codes, values in series
        for date, value in values.rename(lambda date: str(date).replace("Q", "-Q")).items()
    ]
    header = ["DATAFLOW", "LAST UPDATE", *series[0][0], "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"]
    return made.text([header, *rows])


def tsv(series):
    header = [",".join(series[0][0]) + "\\TIME_PERIOD", *series[0][1].index]
    rows = [[",".join(codes.values()), *(f"{x} " for x in cells(v))] for codes, v in series]
    return made.text([header, *rows], "\t")


def browser(series):
    sheets = {}
    for codes, values in series:
        above = tuple((LABELS[name], None, LABELS[c]) for name, c in codes.items() if name != "geo")
        header = ["TIME", *(cell for date in values.index for cell in (str(date), None))]
        start = [["Dataset: ", "GDP and main components"], [], *above, [], header, ["GEO (Labels)"]]
        row = [LABELS[codes["geo"]], *(cell for value in cells(values) for cell in (value, None))]
        sheets.setdefault(above, start).append(row)
    return made.workbook({f"Sheet {n}": rows for n, rows in enumerate(sheets.values(), 1)})


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / f"download_{len(list(tmp_path.iterdir()))}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.mark.parametrize("table", [YEARS, QUARTERS], ids=["annual", "quarterly"])
@pytest.mark.parametrize("layout", [long_with_labels, sdmx, tsv, browser])
def test_eurostat_in_each_layout(saved, layout, table):
    files = Files.of([saved(layout(each)) for each in downloads(table)[::-1]], FileOptions())
    assert [each.name for each in files.countries if each.is_called("SWE")] == ["Sweden"]
    assert_is(build(files, "Sweden", shared=False), table)
    germany = build(files, "DE")
    assert_is(germany, 2 * table)
    assert f"'P5G@CP_MNAC@{'annual' if table is YEARS else 'SCA'}'" in germany.origins["investment"]
    assert not germany.warnings


def only(series, *codes):
    """Those that have one of these codes in each dimension that has any of them."""
    names = {name for own, _ in series for name, code in own.items() if code in codes}
    return [each for each in series if all(each[0][name] in codes for name in names)]


def test_downloads_by_code_and_by_label_go_together(saved):
    gdp, hours, people = downloads(QUARTERS)
    files = saved(tsv(gdp)), saved(long_with_labels(hours)), saved(sdmx(people))
    assert_is(read(*files, country="Germany"), 2 * QUARTERS)


@pytest.mark.parametrize(
    ("codes", "expected", "remark"),
    [
        (("CP_MEUR", "PD15_EUR"), YEARS, ""),
        (("CP_MEUR", "CLV15_MEUR"), YEARS, ""),
        (
            ("CLV15_MEUR",),
            YEARS.assign(**1.1 * YEARS[["investment", "consumption"]]),
            "chained volumes",
        ),
        (
            ("B1GQ", "P51G", "P31_S14_S15"),
            YEARS.assign(investment=YEARS["investment"] - 9),
            "fixed investment alone",
        ),
    ],
)
def test_a_smaller_download_is_used_and_said_to_be(saved, codes, expected, remark):
    gdp, *others = downloads(YEARS)
    data = read(*(saved(tsv(each)) for each in (only(gdp, *codes), *others)), country="SE")
    assert_is(data, expected)
    assert remark in data.remarks and bool(remark) == bool(data.remarks)


def test_what_eurostat_lacks_is_named_with_the_download_that_has_it(saved):
    gdp, hours, people = (only(each, "SE") for each in downloads(QUARTERS))
    files = [saved(tsv(only(gdp, "CP_MEUR")))]
    with pytest.raises(CycleworkError, match=r"(?s)namq_10_a10_e.*THS_HW.*CLV.*namq_10_pe.*POP_NC"):
        read(*files)
    files += [saved(tsv(only(gdp, "CLV15_MEUR", "B1GQ"))), saved(tsv(hours))]
    with pytest.raises(CycleworkError, match=r"`output`: .*namq_10_gdp.*B1GQ"):
        read(files[-1])
    assert "namq_10_pe" in read(*files).warnings[0]
    assert_is(read(*files, saved(tsv(people))), QUARTERS)


@pytest.mark.parametrize("unadjusted", [0, 1], ids=["accounts", "hours"])
def test_unadjusted_quarters_are_never_taken(saved, unadjusted):
    series = downloads(QUARTERS)
    series[unadjusted] = only(series[unadjusted], "NSA")
    with pytest.raises(CycleworkError, match="s_adj SCA or SA"):
        read(*(saved(tsv(each)) for each in series), country="SE")


def test_annual_hours_go_with_annual_accounts(saved):
    series = (downloads(QUARTERS)[0], *downloads(YEARS))
    assert_is(read(*(saved(tsv(each)) for each in series), country="SE"), YEARS)


def ons(table):
    rows = [["Title", *(f"Series {n}" for n in range(table.shape[1]))], ["CDID", *table]]
    rows += [[year, *row] for year, row in table.groupby(table.index.year).sum().iterrows()]
    return made.text(rows + [[d.strftime("%Y Q%q"), *row] for d, row in table.iterrows()])


def test_the_ons_accounts_take_their_hours_from_another_download(saved):
    nominal = QUARTERS.mul(np.linspace(1, 2, len(QUARTERS)), axis=0)
    accounts = pd.DataFrame(
        {
            "YBHA": nominal["output"],
            "ABMI": QUARTERS["output"],
            "NPQS": nominal["investment"] - 7,
            "CAEX": 9,
            "NPJQ": -2,
            "ABJQ": nominal["consumption"] - 50,
            "HAYE": 50,
            "EBAQ": QUARTERS["population"],
        }
    )
    whole, hours = saved(ons(accounts)), saved(ons(QUARTERS["hours"].to_frame("YBUS")))
    with pytest.raises(CycleworkError, match=r"`hours`.*\(LMS\) have it as YBUS"):
        read(whole)
    with pytest.raises(CycleworkError, match=r"`output`: .*\(QNA\) have it as YBHA"):
        read(hours)
    assert_is(read(hours, whole, country="Britain", shared=False), QUARTERS)
    assert "as EBAQ" in read(saved(ons(accounts.drop(columns="EBAQ"))), hours).warnings[0]


def test_the_ons_series_may_come_a_file_each(saved):
    table = QUARTERS.set_axis(["ABMI", "NPQT", "ABJR", "YBUS", "EBAQ"], axis=1)
    data = read(*(saved(ons(table[[code]])) for code in table))
    assert_is(data, QUARTERS)
    assert "chained volumes" in data.remarks and "fixed investment" in data.remarks


@pytest.mark.slow
@pytest.mark.skipif(not DOWNLOADS.exists(), reason="needs the real downloads")
def test_the_real_downloads():
    hours = pd.DataFrame({"YBUS": 900.0}, pd.period_range("1971", "2023", freq="Q"))
    last = read(DOWNLOADS / "ons_qna.csv", hours).table.loc["2023Q3"]
    assert last["output"] == pytest.approx(568953) and last["population"] == 68200
    # Total national expenditure (YBIL) less government's (NMRP), over GDP (YBHA).
    share = (last["investment"] + last["consumption"]) / last["output"]
    assert share == pytest.approx((684615 - 140138) / 685204)
    with pytest.raises(CycleworkError, match=r"(?s)`hours`.*nama_10_a10_e.*`deflator`.*nama_10_pe"):
        read(DOWNLOADS / "eurostat_nama_10_gdp_long.csv", country="Germany")
