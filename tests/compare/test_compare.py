"""`cyclework compare`, on made-up builds."""

import math
from pathlib import Path

import pandas as pd
import pytest
from pages import words_of

from cyclework.cli import main
from cyclework.compare.moves import LONE, MOVED, NOISE, SAME, UNCLEAR, Moves
from cyclework.compare.recorded_settings import record_settings
from cyclework.compare.results import Results
from cyclework.compare.tables import changed_tables
from cyclework.estimate.monte_carlo import Drawn
from cyclework.exhibits.scorecard import study_statistics
from cyclework.exhibits.tables import Table
from cyclework.settings import merged, nested
from cyclework.storage import write_products

CONFIG = nested({"vintage": "pinned", "seed": 1, "stages.T": 1, "pipeline.eta": 1})


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def made(build, study, statistics, changes=None, part="all", merge=True, table=None):
    """As a run leaves it. With `changes` False, no settings are recorded."""
    folder = Path("results", build)
    files = {"statistics": [f"{folder}/{study}/statistics/{part}.csv"]}
    products = {"statistics": {f"{study}.{key}": x for key, x in statistics.items()}}
    if table is not None:
        files["table"] = [f"{folder}/{study}/one.{suffix}" for suffix in ("csv", "md")]
        products["table"] = Table("A | B", pd.DataFrame(table), "Simulated.", 1)
    write_products(products, files, "")
    if merge:
        names = {"statistics": "statistics", "errors": "monte_carlo_errors"}
        both = {name: [f"{folder}/{study}/{stem}.csv"] for name, stem in names.items()}
        write_products(study_statistics([pd.read_csv(*files["statistics"])]), both, "")
        files["merged"] = [*both["statistics"], *both["errors"]]
    if changes is not False:
        written = [file for each in files.values() for file in each]
        record_settings(folder, written, merged(CONFIG, nested(changes or {})))


def moves(first="a", second="b"):
    return Moves(Results.open(first), Results.open(second))


def verdicts():
    return {key.split(".", 1)[1]: x for key, x in moves().statistics["verdict"].items()}


BEFORE = {"exact": 1, "still": 2, "near": Drawn(1, 0.1), "far": Drawn(1, 0.1), "count": Drawn(3)}
AFTER = {"exact": 1.01, "still": 2, "near": Drawn(1.4, 0.1), "far": Drawn(1.5, 0.1)}
AFTER["count"] = Drawn(4)


@pytest.mark.parametrize("merge", [True, False])
def test_a_move_is_told_from_monte_carlo_error(merge):
    made("a", "stages", BEFORE | {"old": 1})
    made("b", "stages", AFTER, {"stages.T": 2}, merge=merge)
    expected = {"exact": MOVED, "still": SAME, "near": NOISE, "far": MOVED, "count": UNCLEAR}
    assert verdicts() == expected | {"old": LONE}
    error = moves().statistics.loc["stages.far", "monte_carlo_error"]
    assert error == pytest.approx(0.1 * math.sqrt(2))


def test_where_only_the_draws_differ_nothing_is_left_unclear():
    made("a", "stages", BEFORE)
    made("b", "stages", AFTER, {"seed": 2, "pipeline.eta": 2})
    assert [verdicts()[key] for key in ("exact", "count", "far")] == [NOISE, NOISE, MOVED]
    made("b", "stages", AFTER, {"seed": 2, "vintage": "latest"})
    assert [verdicts()[key] for key in ("exact", "count")] == [MOVED, UNCLEAR]


def test_a_build_with_no_record_borrows_the_errors_and_says_that_its_settings_are_unknown(capsys):
    made("a", "stages", {key: float(x) for key, x in BEFORE.items()}, changes=False)
    made("b", "stages", AFTER, {"seed": 2})
    assert [verdicts()[key] for key in ("exact", "near", "far")] == [MOVED, NOISE, MOVED]
    assert main(["compare", "a", "b"]) == 0
    assert "behind 1 files of a are not known" in capsys.readouterr().out


def test_a_folder_that_mixes_runs_shows_both_values_and_its_newest_statistics():
    for build in "ab":
        made(build, "stages", {"x": 1, "y": 1})
        made(build, "pipeline", {"x": 1})
    made("b", "stages", {"x": 2}, {"stages.T": 2, "pipeline.eta": 2}, part="one", merge=False)
    assert [each[:3] for each in moves().settings] == [("stages.T", "1", "1 and 2")]
    assert list(moves().with_verdict(MOVED).index) == ["stages.x"]
    made("b", "stages", {"x": 1, "y": 1})
    assert not moves().settings and moves().with_verdict(MOVED).empty


@pytest.mark.parametrize(("error", "is_noise"), [(math.nan, False), (1.0, True)])
def test_a_finding_that_changes_says_whether_chance_changed_it(error, is_noise):
    def chains(rhat):
        return {"posterior.max_rhat": Drawn(rhat, error), "posterior.min_ess": 5000}

    made("a", "stages", chains(1.0))
    made("b", "stages", chains(1.5), {"stages.T": 2})
    (finding,) = moves().findings
    assert finding.before == "" and "Do not cite" in finding.after
    assert finding.is_noise == is_noise


def test_a_study_that_one_build_lacks_has_no_findings_that_differ():
    made("a", "stages", {"posterior.max_rhat": 1.5, "posterior.min_ess": 5000})
    made("b", "pipeline", {"x": 1})
    assert moves().findings == []
    made("b", "stages", {"x": 1}, merge=False)
    assert moves().findings == []


def test_only_the_cells_that_differ_are_marked():
    made("a", "stages", {}, table={"name": ["x|y", "z"], "value": [1.0, 2.0]})
    made("b", "stages", {}, table={"name": ["x|y", "z"], "value": [1.01, 2.0]})
    assert changed_tables(Results.open("a"), Results.open("b")) == []
    made("b", "stages", {}, table={"name": ["new", "x|y", "z"], "value": [0.0, 1.0, -30.0]})
    (table,) = changed_tables(Results.open("a"), Results.open("b"))
    assert table.before.body.count("<strong>") == 1 and "<strong>2.0<" in table.before.body
    assert table.after.body.count("<strong>") == 3 and "<strong>−30.0<" in table.after.body
    assert table.after.title == "A | B" and "<td" in table.after.body.split("x|y")[0]


def test_the_command_prints_in_order_and_overwrites_nothing_of_the_users(capsys):
    made("a", "stages", BEFORE, table={"value": [1.0]})
    made("b", "stages", AFTER, {"stages.T": 2}, table={"value": [7.5]})
    assert main(["compare", "a", "results/b/"]) == 0
    said = capsys.readouterr().out
    assert said.index("stages.T: 1 -> 2") < said.index("stages.far: 1 -> 1.5 (moved)")
    assert "stages.near: 1 -> 1.4 (Monte Carlo error)" in said and "still" not in said
    page = Path("results/b/compared_with_a.html")
    assert "7.5" in words_of(page.read_text()) and main(["compare", "a", "b"]) == 0
    page.write_text("mine")
    assert main(["compare", "a", "b"]) == 1 and page.read_text() == "mine"
    assert main(["compare", "a", "b", "--out", "out"]) == 0 and Path("out", page.name).exists()


def test_an_unknown_build_lists_those_there_are(capsys):
    made("a", "stages", {"x": 1})
    assert main(["compare", "a", "c"]) == 1
    assert "no build `c`. results/ has: a." in capsys.readouterr().err
