"""The publishers of the `latest` vintage, on loopback.

BEA's, BLS's and Census's files are the mirror's real ones. The FRED series and table 3.7ESI, which
the mirror lacks, are assembled from other files of it, and stand in for the real ones.
"""

import io
import zipfile
from contextlib import contextmanager
from functools import cache
from urllib.parse import unquote, urlsplit

import pandas as pd
from loopback import Reply, serve, web_page
from national_files import local_source, nipa_sheet, real_section, write_workbook

from cyclework.measure.accounts import Accounts
from cyclework.sources.financial_accounts import parse_financial_accounts
from cyclework.sources.fixed_assets import _INVESTORS, read_investment
from cyclework.sources.fred import read_fred_csv
from cyclework.sources.hours import read_cpu_hours
from cyclework.sources.live.catalog import load_live_catalog

LIVE = load_live_catalog()
KEY = "0123456789abcdef" * 2  # made up
EMAIL = "made.up@example.org"
SECTIONS = (1, 2, 3, 5, 6, 7)


def path_of(source):
    return unquote(urlsplit(LIVE.sources[source].address).path)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member)
    return content.getvalue()


def workbook(sheets):
    return write_workbook(io.BytesIO(), sheets).getvalue()


def fred_routes(releases, page=100_000):
    """FRED's CSV and API. `releases[series][day]` is the series as it was published on that day."""

    def current(query, day="9999"):
        days = releases.get(query.get("id") or query.get("series_id"), {})
        known = [each for each in days if each <= day]
        return days[max(known)] if known else None

    def rows(series):
        texts = ("." if pd.isna(value) else repr(float(value)) for value in series)
        return list(zip(series.index.start_time.strftime("%Y-%m-%d"), texts, strict=True))

    def graph(query):
        if (series := current(query)) is None:
            return web_page(404)
        lines = [("observation_date", query["id"]), *rows(series)]
        return "".join(f"{date},{value}\n" for date, value in lines).encode()

    def api(answer):
        def guarded(query):
            series = current(query, query.get("realtime_end", "9999"))
            if query.get("api_key") != KEY:
                return fred_error(400, "Bad Request.  The value for api_key is not registered.")
            if series is None:
                return fred_error(400, "Bad Request.  The series does not exist.")
            return answer(query, series).encode()

        return guarded

    def observations(query, series):
        if query.get("realtime_start") != query.get("realtime_end"):
            raise NotImplementedError("a wider window has several rows for a date")
        part = rows(series)[int(query.get("offset", 0)) :][:page]
        body = "".join(f'<observation date="{date}" value="{value}"/>' for date, value in part)
        return f'<observations count="{len(series)}">{body}</observations>'

    def about(query, _):
        day = max(releases[query["series_id"]])
        return f'<seriess><series last_updated="{day} 07:52:03-05"/></seriess>'

    return {
        "/graph/fredgraph.csv": graph,
        "/fred/series/observations": api(observations),
        "/fred/series": api(about),
    }


def agent_gates():
    """The BLS refuses an agent with no email address, and FRED one that is not requests' own."""

    def bls(headers):
        return None if "@" in headers["User-Agent"] else web_page(403)

    def fred(headers):
        return None if headers["User-Agent"].startswith("python-requests") else web_page(400)

    return {path_of("hours_bls"): bls} | {"/graph/fredgraph.csv": fred}


def fred_error(status, message):
    return Reply(
        f'<?xml version="1.0"?><error code="{status}" message="{message}"/>'.encode(), status
    )


@cache
def fred_series(mirror):
    books = Accounts(parse_financial_accounts(local_source("financial_accounts", mirror)))
    civilians = read_cpu_hours(mirror / "nipa/hours/CPU_Data_construction.xlsx")
    working_age = civilians["civilian_population"].dropna().resample("M").ffill()
    depreciation = books.series("F.6", "FA156300103.Q")
    return {
        "FDEFX": read_fred_csv(mirror / "io/defense/FDEFX.csv", "FDEFX"),
        "LFWA64TTUSM647N": 1e3 * working_age["1977":],
        "BOGZ1LM155111005Q": books.series("B.101", "FL155111005.Q"),
        "BOGZ1FA155111005Q": books.series("F.6", "FA155111005.Q"),
        "M1CTOTL1CD000": depreciation.groupby(depreciation.index.asfreq("Y")).mean(),
    }


def investment_table(mirror, last="2018"):
    """In table 3.7ESI's layout. Agriculture, and the years after 2018, are synthetic."""
    sectors = read_investment(mirror / "klems/vomlehn_winberry/beadat_37sec.mat") / 1000
    sectors["agriculture"] = 0.03 * sectors.sum(axis=1)
    sectors["total"] = sectors.sum(axis=1)
    sectors = carried_on(sectors, last, growth=0.04)
    lines = [
        [number, label, "", *sectors[name]]
        for number, (name, label) in enumerate(_INVESTORS.items(), start=1)
    ]
    years = list(sectors.index.astype(str))
    return workbook({"FAAt307ESI-A": nipa_sheet("[Billions of dollars]", years, *lines)})


@contextmanager
def publishers(mirror):
    io_files = mirror / "io/bea_2021"
    routes = {
        **{f"nipa_section{n}": mirror / f"nipa/bea_2019/Section{n}.xlsx" for n in SECTIONS},
        "use_tables": zipped(
            {file.name: file.read_bytes() for file in sorted(io_files.glob("IO*"))}
        ),
        "industry_indexes": zipped(
            {n: (io_files / n).read_bytes() for n in ("GrossOutput.xlsx", "ValueAdded.xlsx")}
        ),
        "industry_investment": investment_table(mirror),
        "hours_bls": mirror / "nipa/hours/total-economy-hours-employment.xlsx",
        "census_m3": mirror / "nipa/census_m3/naicsinvp.xlsx",
    }
    releases = {name: {"2018-03-01": series} for name, series in fred_series(mirror).items()}
    files = {path_of(source): content for source, content in routes.items()}
    with serve(files | fred_routes(releases)) as server:
        server.gates = agent_gates()
        yield server


def carried_on(table, last, growth):
    """With SYNTHETIC periods up to `last`, in which every series grows steadily."""
    added = pd.period_range(table.index[-1], last, freq=table.index.freq)[1:]
    steps = pd.Series(range(1, len(added) + 1), added, dtype=float)
    repeated = table.iloc[[-1] * len(added)].set_axis(added)
    return pd.concat([table, repeated.mul((1 + growth) ** steps, axis=0)])


def extended_routes(mirror):
    """A release that runs to 2021Q4. All after the real files' ends is SYNTHETIC."""
    rates = {"Q-DEC": 0.005, "M": 0.0005, "Y-DEC": 0.02}
    releases = {
        name: {"2022-03-01": carried_on(series, "2021-12", rates[series.index.freqstr])}
        for name, series in fred_series(mirror).items()
    }
    sections = {path_of(f"nipa_section{n}"): extended_section(mirror, n) for n in (1, 2, 3, 5, 7)}
    investment = {path_of("industry_investment"): investment_table(mirror, "2020")}
    return sections | investment | fred_routes(releases)


# What the studies read, and no more: workbooks are slow to write.
_TABLES = r"1\.[12]\.[356]|1\.5\.5|1\.10|2\.3\.[35]|3\.[123]|3\.9\.[35]|5\.8\.[56][AB]|7\.1"
PANDEMIC_FALL = 0.8


def extended_section(mirror, number):
    """Every series grows by 0.5% a quarter, and all but population are a fifth lower in 2020Q2."""
    tidy, sheets = real_section(mirror, number), {}
    tidy = tidy[tidy["table"].str.fullmatch(_TABLES) & (tidy["frequency"] != "M")]
    for (table, frequency), rows in tidy.groupby(["table", "frequency"], observed=True):
        wide = rows.astype({"period": str}).pivot(index="period", columns="line", values="value")
        wide.index = pd.PeriodIndex(wide.index, freq={"A": "Y", "Q": "Q"}[frequency])
        if wide.index[-1].year >= 2018:
            wide = carried_on(wide, "2021-12", growth={"A": 0.02, "Q": 0.005}[frequency])
            if frequency == "Q" and table != "7.1":
                wide.loc["2020Q2"] *= PANDEMIC_FALL
        about = rows.drop_duplicates("line").set_index("line")
        lines = [
            [line, *about.loc[line, ["label", "code"]], *wide[line].astype(object).fillna(".....")]
            for line in wide
        ]
        unit, _, rate = about["unit"].iloc[0].partition("; ")
        sheet = nipa_sheet(f"[{unit}] {rate}", list(wide.index.astype(str)), *lines)
        sheet[0] = [f"Table {table}, with synthetic values from 2019Q3"]
        first, second, third, *_ = [*table.rstrip("AB").split("."), "0"]
        letter = table.lstrip("0123456789.")
        sheets[f"T{first}{second:0>2}{third:0>2}{letter}-{frequency}"] = sheet
    return workbook(sheets)
