"""Made-up accounts, and the same numbers in the layouts of real publishers."""

import io

import numpy as np
import openpyxl
import pandas as pd

GOODS = ["output", "investment", "consumption"]


def economy(frequency="Y", periods=44, seed=0):
    """Totals that grow, with a slump in hours three quarters of the way through."""
    index = pd.period_range("1975", periods=periods, freq=frequency, name="date")
    years = np.arange(periods) / (4 if frequency == "Q" else 1)
    noise = np.random.default_rng(seed).normal(0, 0.004, (4, periods))
    late = np.arange(periods) - 3 * periods // 4
    slump = -0.09 * np.clip(late / 2, 0, 1) * 0.85 ** np.maximum(late - 2, 0)
    population = 10 * np.exp(0.01 * years)
    output = 1000 * population * np.exp(0.02 * years + 0.67 * slump + noise[0])
    table = {
        "output": output,
        "investment": 0.22 * output * np.exp(slump + 3 * noise[1]),
        "consumption": 0.58 * output * np.exp(-0.5 * slump + noise[2]),
        "hours": 900 * population * np.exp(slump + noise[3]),
        "population": population,
    }
    return pd.DataFrame(table, index).round(4)


def workbook(sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(stream)
    return stream.getvalue()


def text(rows, separator=","):
    width = max(map(len, rows))
    rows = [[*row, *[None] * (width - len(row))] for row in rows]
    return pd.DataFrame(rows, dtype=object).to_csv(index=False, header=False, sep=separator)


def each_series(countries):
    """Code, name, series' code, label, values."""
    for (code, name), table in countries.items():
        for column, values in table.items():
            yield code, name, column.upper()[:3] + "_V", f"Real {column}, total", values


def years_of(countries):
    return [str(period) for period in next(iter(countries.values())).index]


def world_bank(countries, decorate="{}"):
    header = ["Country Name", "Country Code", "Indicator Name", "Indicator Code"]
    rows = [[*header, *(decorate.format(year, year) for year in years_of(countries))]]
    rows += [[name, code, label, key, *v] for code, name, key, label, v in each_series(countries)]
    return '"Data Source","Indicators",\n\n"Last Updated Date","2020-07-01",\n\n' + text(rows)


def imf(countries):
    header = ["WEO Country Code", "ISO", "WEO Subject Code", "Country", "Subject Descriptor"]
    rows = [[*header, "Scale", *years_of(countries), "Estimates Start After"]]
    for code, name, key, label, values in each_series(countries):
        numbers = [f"{value:,.4f}" for value in values]
        rows.append([ord(code[0]), code, key, name, label, "", *numbers, values.index[-3].year])
    return (text(rows, "\t") + "\nSome Fund, Outlook Database, October 2023\n").encode("utf-16")


def eurostat_tsv(countries):
    rows = [["freq,unit,na_item,geo\\TIME_PERIOD", *years_of(countries)[::-1], "1974 "]]
    for code, _, key, _, values in each_series(countries):
        cells = [f"{value} {'p' * (at < 2)}" for at, value in enumerate(values[::-1])]
        rows.append([f"A,CLV,{key},{code}", *cells, ": c"])
    return text(rows, "\t")


def eurostat_browser(countries):
    """A table a series, one under another, with a column of flags after each year."""
    rows, found = [], list(each_series(countries))
    for key, label in dict.fromkeys((key, label) for _, _, key, label, _ in found):
        rows += [["Data extracted on 28/10/2025"], ["Dataset: ", "Accounts"], []]
        rows += [["Unit of measure", None, "Million euro"], ["Indicator", None, f"[{key}] {label}"]]
        rows += [[], ["TIME", *(cell for year in years_of(countries) for cell in (year, None))]]
        rows.append(["GEO (Codes)"])
        for code, _, _, _, values in (each for each in found if each[2] == key):
            rows.append([code, *(cell for value in values for cell in (value, None))])
            rows[-1][4] = "b"
        rows += [[], ["Special value"], [":", "not available"], ["b", "break in time series"]]
    return workbook({"Summary": [["Contents"], ["Sheet 1", "Annual"]], "Sheet 1": rows})


def sdmx(countries):
    header = "STRUCTURE,REF_AREA,Reference area,MEASURE,Measure,TIME_PERIOD,Time period,OBS_VALUE"
    rows = [
        ["DATAFLOW", code, name, key, label, date, "", value, "AE"[at % 7 == 0], 6]
        for code, name, key, label, values in each_series(countries)
        for at, (date, value) in enumerate(values.items())
    ]
    order = np.random.default_rng(0).permutation(len(rows))
    return f"{header},OBS_STATUS,UNIT_MULT\n" + text([rows[at] for at in order])


def panel(countries):
    """As the Penn World Table, with a grade that changes within a country."""
    parts = [
        table.rename(columns=lambda name: name.upper()[:3] + "_V")
        .assign(countrycode=code, country=name, year=table.index.year)
        .assign(grade=np.where(table.index.year % 5, "Interpolated", "Benchmark"))
        for (code, name), table in countries.items()
    ]
    pd.concat(parts).to_stata(stream := io.BytesIO(), write_index=False)
    return stream.getvalue()


def oecd_stat_sheets(countries, labels=None):
    sheets = {}
    for (code, name), table in countries.items():
        names = labels or [
            f"{key}: {label}" for _, _, key, label, _ in each_series({(0, 0): table})
        ]
        dates = table.index.strftime("Q%q-%Y" if table.index.freqstr[0] == "Q" else "%Y")
        sheets[code] = [
            ["Dataset: Outlook"],
            ["Country", None, name],
            ["Variable", None, *names],
            ["Unit", None, *["Hours"] * len(names), "check"],
            ["Time", None, *"i" * len(names)],
            *([date, None, *row, 0.0] for date, row in zip(dates, table.to_numpy(), strict=True)),
            ["Data extracted on 13 Nov 2015 from OECD.Stat"],
        ]
    return sheets


def xml_spreadsheet(sheets):
    def cell(at, value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell ss:Index="{at}"><Data ss:Type="{kind}">{value}</Data></Cell>'

    def row(cells):
        return (
            f"<Row>{''.join(cell(at, c) for at, c in enumerate(cells, 1) if c is not None)}</Row>"
        )

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    body = "".join(
        f'<Worksheet ss:Name="{name}"><Table>{"".join(map(row, rows))}</Table></Worksheet>'
        for name, rows in sheets.items()
    )
    return f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">{body}</Workbook>'


def ons(table):
    """Rows of metadata, then years, then quarters."""
    found = list(each_series({(0, 0): table}))
    years = table.groupby(table.index.year).sum()
    return text(
        [
            ["Title", *(label for *_, label, _ in found)],
            ["CDID", *(key for _, _, key, _, _ in found)],
            ["Unit", "m", "m", "m", "", ""],
            ["Release Date", *["22-12-2023"] * len(found)],
            *([year, *row] for year, row in years.iterrows()),
            *([date.strftime("%Y Q%q"), *row] for date, row in table.iterrows()),
        ]
    )
