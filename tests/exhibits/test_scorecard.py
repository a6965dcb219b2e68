import csv
from pathlib import Path

import pandas as pd
import pytest

from cyclework.exhibits.scorecard import NOT_BUILT, Published, read_published, scorecard
from cyclework.study import published_files


@pytest.mark.parametrize(
    ("published", "tolerance", "rule", "ours", "verdict"),
    [
        ("0.83", "0.05", "", 0.834, "exact"),
        ("0.830", "0.05", "", 0.834, "close"),
        ("0.83", "0.05", "", 0.88, "close"),
        ("0.83", "0.05", "", 0.881, "differs"),
        ("0", "0.02", "", 0.0138, "close"),
        ("0", "0.02", "", 0.4, "differs"),
        ("4800", "0", "", 4800, "exact"),
        ("-3025.314131", "0", "lower is better", -3029, "better"),
        ("-3025.314131", "0", "lower is better", -3020, "differs"),
        ("", "0.005", "", 6.9, "new"),
        ("0.5", "0.1", "no data", None, "no data"),
    ],
)
def test_verdicts(published, tolerance, rule, ours, verdict):
    row = Published(key="k", exhibit="", published=published, tolerance=tolerance, rule=rule)
    assert row.verdict(ours) == verdict


def test_a_miss_has_a_cause_and_a_gap_a_reason(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("key,exhibit,published,tolerance\na,T1,1.0,0.1\nb,T1,2.0,0.1\n")
    ours = [pd.DataFrame({"key": ["a"], "value": [5.0]})]
    card = scorecard(ours, [file], "bundled", quick=False)
    assert list(card["verdict"]) == ["differs", "no data"]
    assert card["note"][0].startswith("Cause unknown.")
    assert card["note"][1] == NOT_BUILT
    with pytest.raises(ValueError, match="twice"):
        scorecard(ours * 2, [file], "bundled", quick=False)


def test_tolerances_are_those_set_in_advance(mirror):
    targets = mirror.parent / "targets.csv"
    if not targets.exists():
        pytest.skip("needs targets.csv beside the mirror")
    ours = {row.key: row for row in read_published([Path(file) for file in published_files()])}
    rows = list(csv.DictReader(targets.read_text(encoding="utf-8").splitlines()))
    assert rows
    for row in rows:
        listed = ours[row["key"]]
        assert listed.published == row["published"], row["key"]
        assert float(listed.tolerance) == float(row["tolerance"]), row["key"]
