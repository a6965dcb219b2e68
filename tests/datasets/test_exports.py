"""The schema's checks, the files as R reads them, and the command in an empty folder."""

import subprocess

import numpy as np
import pandas as pd
import pytest
from tools import program

import cyclework
from cyclework.cli import main
from cyclework.datasets import codebook
from cyclework.datasets.checks import published
from cyclework.datasets.formats import FORMATS
from cyclework.datasets.schema import DATA_SETS
from cyclework.errors import CycleworkError, DataError

READ_IN_R = """
file <- commandArgs(TRUE)[1]
table <- switch(tools::file_ext(file), dta = haven::read_dta(file),
    xlsx = readxl::read_excel(file), csv = read.csv(file, colClasses = c(date = "Date")))
cat(inherits(table$date, c("Date", "POSIXct")), format(table$date[3]), table$industry[1],
    sprintf("%.9f", table$output[3]), is.na(table$energy[1]), sep = "|")
cat("|", attr(table$output, "label"), sep = "")
"""


def simulated(name):
    """Three years of a set, with made-up values."""
    made = {"text": "Café, bar", "integer": 1, "positive": np.pi, "number": -1.0}
    table = pd.DataFrame(
        {x: made.get(c.kind) for x, c in DATA_SETS[name].columns.items()}, range(3)
    )
    freq = "YS" if "year" in table else "QS"
    return table.assign(date=pd.date_range("1947", periods=3, freq=freq))


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".dta", ".xlsx", ".csv"])
def test_r_finds_dates_text_gaps_and_labels(suffix, tmp_path):
    table = simulated("industries").assign(energy=[np.nan, 1, 1])
    FORMATS[suffix]("industries", published("industries", table, []), tmp_path / f"a{suffix}")
    command = [program("Rscript"), "-e", READ_IN_R, tmp_path / f"a{suffix}"]
    said = subprocess.check_output(command, env={"LANG": "C.UTF-8", "PATH": "/usr/bin:/bin"})
    label = "Gross output (Millions of dollars)" * (suffix == ".dta")
    assert said.decode() == f"TRUE|1949-01-01|Café, bar|3.141592654|TRUE|{label}"


@pytest.mark.parametrize("name", DATA_SETS)
def test_stata_takes_every_name_and_label(name, tmp_path):
    table = published(name, simulated(name), [], "2017")
    FORMATS[".dta"](name, table, tmp_path / "a.dta")
    with pd.io.stata.StataReader(tmp_path / "a.dta") as reader:
        labels = reader.variable_labels()
    assert list(labels) == list(table) and all(labels.values())


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x: x.drop(columns="hours"), "the column hours"),
        (lambda x: x.assign(more=1), "the column more"),
        (lambda x: x.iloc[[0, 0, 1]], "one row for each date"),
        (lambda x: x.iloc[[0, 2]], "dates have a gap"),
        (lambda x: x.assign(gdp=[np.nan, 1, 1]), "gdp lacks values"),
        (lambda x: x.assign(hours=[1, np.nan, 1]), "hours lacks values"),
        (lambda x: x.assign(gdp=[0, 1, 1]), "gdp has an impossible value"),
        (lambda x: x.assign(spread=[np.inf, 1, 1]), "spread has an impossible value"),
    ],
)
def test_a_set_that_breaks_its_schema_is_not_written(spoil, words):
    with pytest.raises(DataError, match=words):
        published("us_quarterly", spoil(simulated("us_quarterly")), [])


def test_the_manuals_codebook_is_the_schemas():
    assert codebook.PAGE.read_text() == codebook.manual_page(), codebook.__doc__


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("stocks", "Choose from us_quarterly, inventories,"),
        ("inventories --out a.sav", "one of .csv, .dta, .xlsx, .parquet"),
        ("inventories --out mine.csv", "which cyclework did not write"),
        ("inventories --concordance mine.csv", "These do: industries,"),
        ("industries --concordance absent.csv", "absent.csv"),
        ("wedges --vintage bundled", "Ask for pinned or latest"),
        ("wedges --vintage pined", "one of pinned, latest"),
    ],
)
def test_a_fault_lists_the_choices_and_leaves_nothing(words, said, tmp_path, monkeypatch, capsys):
    (folder := tmp_path / "paper").mkdir()
    (folder / "mine.csv").write_text("mine")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("CYCLEWORK_CACHE", str(tmp_path / "cache"))
    assert main(["data", *words.split(), "--config", "offline=true"]) == 1
    assert said in capsys.readouterr().err
    assert [(x.name, x.read_text()) for x in folder.iterdir()] == [("mine.csv", "mine")]


@pytest.mark.slow
def test_from_an_empty_folder_only_that_set_is_built(mirror, tmp_path, monkeypatch):
    (folder := tmp_path / "paper").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("CYCLEWORK_CACHE", str(cache := tmp_path / "cache"))
    with pytest.raises(
        CycleworkError, match=r"^Source nipa_section5: .* offline is true.*download\.$"
    ):
        cyclework.load_data("inventories", settings={"offline": True, "mirrors": []})

    words = ["inventories", "--out", "stocks.dta", "--config", "offline=true", f"mirrors={mirror}"]
    assert main(["data", *words]) == 0
    assert {x.name for x in folder.iterdir()} == {"stocks.dta", ".cyclework.json"}
    assert [x.stem for x in cache.glob("**/receipts/*")] == ["nipa_section5"]
    offline = {"offline": True, "mirrors": mirror}
    stocks = cyclework.load_data("inventories", settings=offline)
    pd.testing.assert_frame_equal(pd.read_stata("stocks.dta"), stocks, check_dtype=False)

    earlier = cyclework.load_data(
        "inventories", settings=offline | {"data.inventory_splice": "1996Q4"}
    )
    assert earlier["retail_real"].iloc[0] != stocks["retail_real"].iloc[0]
    assert pd.read_parquet(cache / "data/results/pinned/datasets/inventories.parquet").equals(
        stocks
    )

    codes = pd.read_csv(codebook.ROOT / "config/concordances/atalay67.csv", skiprows=1)["code"]
    mine = {code: "Farms" if code == "111CA" else "Other" for code in codes}
    flows = cyclework.load_data("investment_flows", concordance=mine, settings=offline)
    assert list(flows["buyer"]) == ["Farms", "Other", "Farms", "Other"]
