"""The benchmark's bookkeeping. Nothing here is timed."""

import json
import sys
from pathlib import Path

import pytest

from benchmarks import builds, geconpy, processes
from benchmarks.__main__ import main
from benchmarks.longest_path import longest_path
from cyclework.errors import CycleworkError


def finish(build, record, log, seconds, reads, makes):
    """Leave what a job does. A file is given as "checksum name"."""
    files = {f"results/pinned/{name}": checksum for checksum, name in map(str.split, makes)}
    texts = {
        f"results/pinned/provenance/{record}.json": json.dumps(
            {"made_from": {"inputs": {"all": reads}}, "files": files}
        ),
        f"logs/pinned/{log}.log": f"rule: step\ndone in {seconds} s (0.1 s CPU)\n",
    }
    for name, text in texts.items():
        (build / name).parent.mkdir(parents=True, exist_ok=True)
        (build / name).write_text(text)


@pytest.fixture
def build(tmp_path):
    """The longest job, the most jobs and a file of the same name all lie off the longest path."""
    finish(tmp_path, "data", "data", 1.0, ["0 raw.csv"], ["1 sample.csv"])
    finish(tmp_path, "other", "other", 8.0, [], ["2 sample.csv"])
    finish(tmp_path, "chain-stages-0", "chain_0_stages", 5.0, ["1 sample.csv"], ["3 draws.csv"])
    finish(tmp_path, "a", "a", 1.0, ["1 sample.csv"], ["4 a.csv"])
    finish(tmp_path, "b", "b", 1.0, ["4 a.csv"], ["5 b.csv"])
    finish(tmp_path, "report", "report", 3.0, ["3 draws.csv", "5 b.csv"], ["6 report.html"])
    return tmp_path


def test_the_longest_path_is_that_of_the_most_seconds(build):
    assert list(longest_path(build)) == [("data", 1), ("chain_0_stages", 5), ("report", 3)]


def test_a_job_without_a_time_is_not_taken_for_a_quick_one(build):
    (build / "logs/pinned/a.log").write_text("rule: step\n")
    with pytest.raises(CycleworkError, match="no log of a finished job a"):
        list(longest_path(build))
    with pytest.raises(CycleworkError, match="no finished build"):
        list(longest_path(build / "logs"))


def test_a_failed_build_keeps_its_console_and_spares_the_rest(tmp_path, monkeypatch, capsys):
    def growth(built):
        yield processes.Growth(built.name, 1, 2.0, 3.0)
        raise CycleworkError("Too large.")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", dict(processes.os.environ))
    monkeypatch.setattr(builds, "RUN", (sys.executable, "-c", "raise SystemExit('No space.')"))
    monkeypatch.setattr(processes, "growth", growth)
    assert main(["--parts", "budgets", "growth", "--scratch", "kept"]) == 1
    assert Path("kept/full.txt").read_text() == "No space.\n"
    assert Path("results/bench_growth.csv").read_text().splitlines()[1:] == ["full,1,2,3"]
    assert "results/bench_growth.csv is incomplete. Too large." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        (["--parts", "budgets", "--scratch", "."], "is not empty"),
        (["--built", "."], "Name a finished build"),
        (["--geconpy", "."], "Name a new folder"),
        (["--geconpy", sys.prefix], "cyclework's own environment"),
    ],
)
def test_a_wrong_folder_is_refused_before_any_work(tmp_path, monkeypatch, capsys, words, fault):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", dict(processes.os.environ))
    Path("paper.tex").touch()
    assert main(words) == 1
    assert fault in capsys.readouterr().err
    assert [file.name for file in tmp_path.iterdir()] == ["paper.tex"]


def test_a_peer_that_dies_is_quoted(tmp_path):
    python = tmp_path / "bin" / "python"
    python.parent.mkdir()
    python.write_text("#!/bin/sh\necho No module named pymc >&2\n")
    python.chmod(0o755)
    with (
        pytest.raises(CycleworkError, match="No module named pymc"),
        geconpy.running(tmp_path) as ask,
    ):
        ask("likelihood")
