"""Population and consumer durables from FRED's series, by today's recipe and the released one."""

import numpy as np
import pandas as pd
import pytest
from national_files import local_source, real_section
from publishers import LIVE, fred_series

from cyclework.errors import SourceError
from cyclework.measure.accounts import Accounts
from cyclework.sources.financial_accounts import parse_financial_accounts
from cyclework.sources.fred import financial_accounts, working_age
from cyclework.sources.receipts import FoundFile, Source, checksum
from cyclework.sources.tidy import credited


def dated(values, start):
    return pd.Series(values, pd.period_range(pd.Period(start), periods=len(values)), dtype=float)


@pytest.fixture
def saved(tmp_path):
    def saved(**series):
        files = []
        for code, values in series.items():
            path = tmp_path / f"{code}.csv"
            values.to_timestamp().rename(code).rename_axis("observation_date").to_csv(path)
            files.append(
                FoundFile(path=path.name, address="", sha256=checksum(path), location=path)
            )
        return Source(name="toy", credit="FRED", files=files)

    return saved


HOURS = credited(dated([236, 240, 244], "1999Q4").to_frame("hours"), "BLS")
PERSONS = dated([170e6, np.nan, 176e6, 179e6], "2000-01")


def earlier(*thousands):
    return credited(dated(thousands, "1999Q4").to_frame("civilian_population"), "CPU")


def test_population_is_the_mean_of_whole_quarters_by_either_recipe(saved):
    old = dated([30e3] * 4, "2000-01")
    for source in (saved(A=PERSONS), saved(CNP16OV=PERSONS / 1e3 + old, LNU00000097=old)):
        table = working_age(source, HOURS).to_dict("index")
        assert table == {pd.Period("2000Q1"): {"hours": 60e9, "population": 173e6}}


def test_population_is_carried_back_by_growth_and_credited(saved):
    table = working_age(saved(A=PERSONS), HOURS, earlier(0.99 * 172e3, 172e3, 1))
    assert list(table["population"]) == pytest.approx([0.99 * 173e6, 173e6])
    assert table.attrs["sources"][-1] == "population before 2000Q1: CPU"


@pytest.mark.parametrize(
    ("series", "before", "cause"),
    [
        (PERSONS / 1e3, None, "not the monthly population"),
        (dated([173e6] * 4, "2000Q1"), None, "not the monthly population"),
        (PERSONS, earlier(168e3, 169e3), "not within 1%"),
        (PERSONS, earlier(173e3), "not within 1%"),
    ],
    ids=["thousands", "quarterly", "other ages", "no overlap"],
)
def test_another_population_is_refused(saved, series, before, cause):
    with pytest.raises(SourceError, match=f"{cause}.*latest.yaml"):
        working_age(saved(A=series), HOURS, before)


PURCHASES = pd.DataFrame(
    {
        "table": "1.1.5",
        "code": "DDURRC",
        "frequency": "Q",
        "period": ["2000Q1", "2000Q2", "2000Q3", "2000Q4", "2001Q1"],
        "value": [90, 100, 100, 110, 120],
    }
)
STOCK, NET = dated([400] * 5, "2000Q1"), dated([10, 20, 20, 30, 30], "2000Q1")


def depreciation(source, section1=PURCHASES):
    return Accounts(financial_accounts(source, section1)).series("F.6", "FA156300103.Q")


@pytest.mark.parametrize("unit", [1, 1e-3], ids=["millions", "billions"])
def test_depreciation_has_the_annual_mean_and_keeps_the_last_share(saved, unit):
    source = saved(S=STOCK, N=NET, D=unit * dated([70, np.nan], "2000"))
    assert list(depreciation(source)) == pytest.approx([71, 70, 70, 69, 78])  # 0.9 is invested


def test_a_released_frozen_vintage_keeps_its_own_depreciation(saved):
    source = saved(BOGZ1LM155111005Q=STOCK, BOGZ1FA156300103Q=dated([80, 81], "2000Q1"))
    assert list(depreciation(source)) == [80, 81]


def test_durables_in_other_units_or_order_are_refused(saved):
    annual = dated([70, 80], "2000")
    for series, cause in [
        ({"S": STOCK / 1e3, "N": NET, "D": annual}, "S does not look like millions"),
        ({"S": STOCK, "N": NET / 1e3, "D": annual}, "N plus D is not near purchases"),
        ({"S": STOCK, "D": annual, "N": NET}, "annual depreciation"),
    ]:
        with pytest.raises(SourceError, match=cause):
            depreciation(saved(**series))


@pytest.mark.slow
def test_depreciation_is_near_the_federal_reserves_own_quarters(saved, mirror):
    codes = LIVE.sources["financial_accounts"].fred
    source = saved(**{code: fred_series(mirror)[code] for code in codes})
    books = Accounts(parse_financial_accounts(local_source("financial_accounts", mirror)))
    ours = depreciation(source, real_section(mirror, 1))
    gap = (ours / books.series("F.6", "FA156300103.Q") - 1)["1959":].abs()
    assert gap.count() == 232 and gap.mean() < 0.001 and gap.max() < 0.02
