import pandas as pd
import pytest
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.hours import read_bls_hours, read_cpu_hours

TOTAL = "Total U.S. economy"


def bls_file(tmp_path, quarters):
    rows = [["A title"], ["Value", "Qtr", "Year", "Units", "Measure", "Component"]]
    for quarter, value in quarters:
        rows.append([value, quarter, 2000, "Billions of hours", "Hours worked", TOTAL])
        rows.append([99, quarter, 2000, "Billions of hours", "Hours worked", "Farm"])
        rows.append([value, quarter, 2000, "Millions of jobs", "Employment", TOTAL])
    return write_workbook(tmp_path / "bls.xlsx", {"MachineReadable": rows})


def test_bls_columns_and_rows_may_come_in_any_order(tmp_path):
    hours = read_bls_hours(bls_file(tmp_path, [(3, 7), (2, 6), (1, "N.A.")]))
    assert hours["hours"].to_dict() == {pd.Period("2000Q2"): 6, pd.Period("2000Q3"): 7}
    assert hours.attrs["units"]["hours"] == "Billions of hours at an annual rate"


@pytest.mark.parametrize(
    ("quarters", "message"),
    [
        ([(1, 5), (3, 7)], "lacks or repeats 2000Q2"),
        ([(1, 5), (1, 6)], "lacks or repeats 2000Q1"),
        ([(5, 5)], "no quarter"),
        ([], "no values"),
    ],
)
def test_broken_series_are_refused(tmp_path, quarters, message):
    with pytest.raises(SourceError, match=message):
        read_bls_hours(bls_file(tmp_path, quarters))


def test_one_publishers_file_is_not_taken_for_the_others(tmp_path):
    with pytest.raises(SourceError, match="no sheet 'BLS-CPS'"):
        read_cpu_hours(bls_file(tmp_path, [(1, 5)]))


def test_cpu_hours_obey_the_authors_definitions(mirror):
    cpu = read_cpu_hours(mirror / "nipa/hours/CPU_Data_construction.xlsx")
    assert cpu.index.equals(pd.period_range("1947Q3", "2017Q4", freq="Q"))
    people = 1000 * cpu["civilian_population"] + cpu["military"]
    hours = cpu["civilian_hours"] + 40 * 13 * cpu["military"]
    assert cpu["population"].to_numpy() == pytest.approx(people.to_numpy())
    assert cpu["hours"].to_numpy() == pytest.approx(hours.to_numpy())


def test_the_two_publishers_agree_in_their_stated_units(mirror):
    cpu = read_cpu_hours(mirror / "nipa/hours/CPU_Data_construction.xlsx")
    bls = read_bls_hours(mirror / "nipa/hours/total-economy-hours-employment.xlsx")
    assert bls.index.equals(pd.period_range("1948Q1", "2025Q4", freq="Q"))
    # They measure differently (households against payrolls), but a wrong rate is a factor of 4.
    assert (4 * cpu["hours"] / (1e9 * bls["hours"])).dropna().between(0.8, 1.25).all()
