"""The target `changes`, on made-up statistics."""

import pandas as pd
import pytest
from builds import Build
from mishaps import messages

from cyclework.study import studies

KEY = "sectors.table1.ols.eps_m"


def pretend(folder, value):
    for study in ("data", *studies()):
        (folder / study).mkdir(parents=True)
        moved = f"{KEY},{value}\n" * (study == "sectors")
        (folder / study / "statistics.csv").write_text(f"key,value\n{study}.same,1\n{moved}")
    (folder / "statistics.tex").touch()


@pytest.mark.slow
def test_two_builds_are_set_side_by_side(tmp_path):
    build, results = Build(tmp_path, mirror=None).check_out(), tmp_path / "results"
    words = ("changes", "--allowed-rules", "changes")
    pretend(results / "latest", 0.75)
    (message,) = messages(build.run(*words, config=["vintage=latest"], check=False))
    assert "Run `./run --config vintage=pinned`" in message

    pretend(results / "pinned", 0.25)
    build.run(*words, config=["vintage=latest"])
    table = pd.read_csv(results / "latest/changes_from_pinned.csv", index_col="key")
    assert list(table.loc[KEY, ["before", "after", "change"]]) == [0.25, 0.75, 0.5]
    assert (table["change"].drop(KEY) == 0).all()
    shown = (results / "latest/changes_from_pinned.md").read_text()
    assert "ols.eps" in shown and ".same" not in shown
