import pandas as pd
import pytest

from cyclework.exhibits.scorecard import NOT_BUILT, Published, read_published
from cyclework.report.scorecard import scorecard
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
        ("-0.06", "0.38", "", 0.01, "differs"),
        ("0.4", "1.5", "", -0.3, "differs"),
        ("0.01", "0.15", "", -0.1, "differs"),
        ("0.01", "0.15", "", -0.012, "close"),
        ("0.00", "0.02", "", -0.015, "close"),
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


def test_a_miss_without_a_cause_and_a_gap_are_named_as_such(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("key,exhibit,published,tolerance\na,T1,1.0,0.1\nb,T1,2.0,0.1\n")
    ours = [pd.DataFrame({"key": ["a"], "value": [5.0]})]
    card = scorecard(ours, [file], "bundled", quick=False)
    assert list(card["verdict"]) == ["differs", "no data"]
    assert card["note"][0].startswith("Cause unknown.")
    assert card["note"][1] == NOT_BUILT
    with pytest.raises(ValueError, match="twice"):
        scorecard(ours * 2, [file], "bundled", quick=False)


@pytest.mark.parametrize(
    ("check", "changed", "note"),
    [
        ("", 1.0, "Suspected cause: the trend."),
        ("{key}.detrended", 1.05, "Cause, checked: the trend. With that changed, ours is 1.05."),
        ("{key}.detrended", 3.0, "Cause unknown. Tried, and not enough: the trend. With that"),
        ("{key}.not_in_this_build", 1.0, "Suspected cause: the trend."),
    ],
)
def test_a_cause_is_a_fact_only_if_removing_it_removes_the_miss(tmp_path, check, changed, note):
    file = tmp_path / "table.csv"
    file.write_text(f"key,exhibit,published,tolerance,cause,check\na,T1,1.0,0.1,the trend.,{check}")

    def note_at(ours):
        statistics = pd.DataFrame({"key": ["a", "a.detrended"], "value": [ours, changed]})
        return scorecard([statistics], [file], "pinned", quick=False)["note"][0]

    assert note_at(5.0).startswith(note)
    assert note_at(1.0) == ""


def test_a_cause_that_was_picked_with_the_print_in_view_stays_suspected():
    fields = {"published": "1.0", "tolerance": "0.1", "cause": "a mode.", "check": "b"}
    row = Published(key="a", exhibit="", picked="yes", **fields)
    assert row.explanation({"b": 1.0}).startswith("Suspected cause: a mode. With that changed")
    assert row.explanation({"b": 3.0}).startswith("Cause unknown.")
    nearest = [row for row in read_published(published_files()) if "nearest" in row.check]
    assert nearest and all(row.picked for row in nearest)


def test_an_estimates_tolerance_is_half_its_printed_standard_error():
    rows = {row.key: row for row in read_published(published_files())}
    errors = {key: float(rows[f"{key}_se"].published) for key in rows if f"{key}_se" in rows}
    assert len(errors) > 100
    assert {key: 2 * float(rows[key].tolerance) for key in errors} == pytest.approx(errors)


def test_a_miss_under_changed_settings_names_them_and_no_other_cause(tmp_path):
    file = tmp_path / "published.csv"
    file.write_text("key,exhibit,published,tolerance\na.x,Table 1,1.0,0.1\nb.x,Table 1,1.0,0.1\n")
    ours = pd.DataFrame({"key": ["a.x", "b.x"], "value": 2.0})
    card = scorecard([ours], [file], "pinned", False, {"a": "a.k = 2 (shipped: 1)", "b": ""})
    assert list(card["note"]) == [
        "Settings differ from the shipped ones: a.k = 2 (shipped: 1).",
        "Cause unknown.",
    ]


def test_a_figure_that_a_lost_source_cost_says_so_in_its_own_study_alone(tmp_path):
    file = tmp_path / "published.csv"
    file.write_text("key,exhibit,published,tolerance\na.x,Table 1,1.0,0.1\nb.x,Table 1,1.0,0.1\n")
    missing = {
        "results/pinned/a/table1.md": ["wiod"],
        "data/raw/pinned/receipts/wiod.json": ["wiod"],
    }
    card = scorecard([], [file], "pinned", False, missing=missing)
    assert list(card["note"]) == ["Not built: wiod could not be had.", NOT_BUILT]
