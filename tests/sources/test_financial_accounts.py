import numpy as np
import pytest

from cyclework.errors import SourceError
from cyclework.measure.accounts import Accounts
from cyclework.sources.financial_accounts import read_financial_accounts

DICTIONARY = "".join(
    f"{code}\tA stock\tLine {line}\tTable B.1 Made up\tMillions of dollars\n"
    for line, code in enumerate(["FL1.Q", "FL2.Q", "FL1.Q"], start=1)
)
VALUES = "date,FL1.Q,FL2.Q,FL1.Q\n1951:Q4,1,2,1\n1952:Q1,ND,3,ND\n1952:Q2,4,5,4\n"


def read(tmp_path, values=VALUES, dictionary=DICTIONARY):
    (tmp_path / "b1.csv").write_text(values)
    (tmp_path / "b1.txt").write_text(dictionary)
    return read_financial_accounts([(tmp_path / "b1.csv", tmp_path / "b1.txt")])


def test_repeated_columns_and_missing_values(tmp_path):
    series = Accounts(read(tmp_path)).series("B.1", "FL1.Q")
    np.testing.assert_array_equal(series, [1, np.nan, 4])
    assert series.attrs == {"unit": "Millions of dollars", "label": "A stock"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"values": VALUES[:-5]}, "'1952:Q2' is cut off"),
        ({"values": "<html>404</html>"}, "not a table of the Financial Accounts"),
        ({"values": VALUES.replace("ND", "x")}, "'x' is not a number"),
        ({"dictionary": DICTIONARY.replace("FL2", "FL3")}, "do not both hold FL2.Q"),
    ],
)
def test_faulty_files_are_refused(tmp_path, change, message):
    with pytest.raises(SourceError, match=message):
        read(tmp_path, **change)


def test_consumer_durables_accumulate_across_three_tables(mirror):
    folder = mirror / "nipa/z1"
    pairs = [(folder / f"{name}.csv", folder / f"{name}.txt") for name in ("b101", "f6", "r101")]
    accounts = Accounts(read_financial_accounts(pairs))
    change = accounts.series("B.101", "FL155111005.Q").diff()
    net_investment = accounts.series("F.6", "FA155111005.Q") / 4
    revaluation = accounts.series("R.101", "FR155111005.Q")
    unexplained = (change - net_investment - revaluation)["1953":]
    assert unexplained.abs().median() < 2  # rounding to millions
