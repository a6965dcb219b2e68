"""The target `changes`."""

import pandas as pd
import pytest
from builds import Build
from mishaps import messages


def test_a_scenario_is_set_beside_the_main_build(quick_build, tmp_path):
    build, vintage = quick_build.copy(tmp_path / "project"), quick_build.vintage
    short = ["scenario=short", "comparison.smoothing=400", "pipeline.exhibits.horizon=4"]
    short = short[:2] if build.mirror else short[::2]
    build.run("quick", "changes", config=[*short, f"compare_with={vintage}"])
    stem = build.folder / f"results/{vintage}-short-quick/changes_from_{vintage}"
    table = pd.read_csv(stem.with_suffix(".csv"), index_col="key")
    moved = table[table["verdict"] != "same"]
    study = short[1].split(".")[0]
    assert len(moved) and moved.index.str.startswith(study).all()
    was = build.statistics(study)
    assert moved["before"].to_dict() == pytest.approx({key: was[key] for key in moved.index})
    assert "What moved" in stem.with_suffix(".md").read_text()
    assert short[1].split("=")[0] in stem.with_suffix(".html").read_text()


@pytest.mark.slow
def test_the_other_build_must_exist(tmp_path):
    build = Build(tmp_path, mirror=None).check_out()
    (tmp_path / "results/latest/sectors/statistics").mkdir(parents=True)
    (message,) = messages(build.run("changes", check=False))
    assert "results/pinned/ holds no build" in message and message.endswith("one of: latest.")
