"""The benchmark's bookkeeping. Nothing here is timed."""

import sys
from pathlib import Path

import pytest

from benchmarks import builds, geconpy, processes
from benchmarks.__main__ import main
from cyclework.errors import CycleworkError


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
