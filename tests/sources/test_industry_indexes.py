import pytest

from cyclework.errors import SourceError
from cyclework.sources.industry_indexes import read_industry_indexes

TEXT = """"Chain-Type Price Indexes for Gross Output by Industry"
"[2009=100]"
"Line","","2008","2009"
"    1","  Farms",90.5,100(u)
"    2","  Federal",1,100
"    3","    General government",...,100
"    4","  State and local",2,100
"    5","    General government",97,100
"    6","Addenda:"
"1. A footnote."
"""


def read(tmp_path, *texts):
    paths = [tmp_path / f"index{number}.csv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return read_industry_indexes(paths)


def test_names_are_unique_and_dots_are_missing_not_zero(tmp_path):
    table = read(tmp_path, TEXT)
    values = table.set_index(["name", "year"])["value"]
    assert values["Farms"].to_dict() == {2008: 90.5, 2009: 100}
    assert values["Federal general government"].to_dict() == {2009: 100}
    assert values["State and local general government", 2008] == 97
    assert set(table["measure"]) == {"price"}
    assert table.attrs["units"] == "index, 2009=100"


def test_an_overlap_that_agrees_is_kept_once(tmp_path):
    assert read(tmp_path, TEXT, TEXT).equals(read(tmp_path, TEXT))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2009=100", "2012=100", "one base year"),
        ("90.5", "91.5", "different price indexes for Farms in 2008"),
        ("Gross Output", "Value Added", "not a table of chain-type indexes"),
        (",97,100", ",97", "cut short"),
    ],
)
def test_files_that_do_not_belong_together_are_refused(tmp_path, old, new, message):
    with pytest.raises(SourceError, match=message):
        read(tmp_path, TEXT, TEXT.replace(old, new))


def test_bea_downloads_and_workbook_name_industries_alike(mirror):
    downloads = read_industry_indexes(sorted((mirror / "io/bea_2017").glob("*.csv")))
    workbook = read_industry_indexes([mirror / "io/bea_2021/GrossOutput.xlsx"])
    values = downloads.set_index(["measure", "name", "year"])["value"]
    assert values["price", "Farms", 1947] == 36.514
    assert values["quantity", "Farms", 1998] == 88.516
    assert set(workbook["name"]) == set(downloads["name"])
    assert workbook.attrs["units"] == "index, 2012=100"
