"""docs/new-study.md, followed word for word."""

import html
import re
import subprocess
import sys

import numpy as np
import pytest
from builds import ROOT
from statsmodels.datasets import macrodata

from cyclework.archive.verify import OpenArchive

PAGE = (ROOT / "docs/new-study.md").read_text(encoding="utf-8")
FILES = re.findall(r"(Write|Add this section to) `(\S+)`:\n\n```\w+\n(.*?)```", PAGE, re.S)


def test_a_sixth_study_reaches_the_targets_the_scorecard_and_the_report(quick_build, tmp_path):
    build = quick_build.copy(tmp_path / "copy")
    assert len(FILES) == PAGE.count("```") / 2
    for verb, name, text in FILES:
        assert re.match(r"src/cyclework/studies/okun/|config/config.yaml|workflow/rules/okun", name)
        (build.folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (build.folder / name).open("x" if verb == "Write" else "a", encoding="utf-8") as file:
            file.write(text)
    lint = [sys.executable, "-m", "ruff", "check", "src/cyclework/studies/okun"]
    subprocess.run(lint, cwd=build.folder, check=True)

    build.run("quick", "okun")
    raw = macrodata.load_pandas().data
    changes = (100 * np.log(raw["realgdp"])).diff(4)[4:], raw["unemp"].diff(4)[4:]
    slope = np.polyfit(*changes, 1)[0]
    assert build.statistics("okun") == pytest.approx({"okun.slope": slope})

    build.run("quick")
    assert build.scorecard().loc["okun.slope", "verdict"] == "close"
    page = html.unescape((build.results / "report.html").read_text(encoding="utf-8"))
    assert f"goes with {-slope:.2f} points less unemployment" in page
    assert "Okun's law" in page and "Table: The change in unemployment" in page

    # The statistics stay as they are, so only the finding's code can make the report stale.
    words = build.folder / "src/cyclework/studies/okun/exhibits.py"
    words.write_text(words.read_text(encoding="utf-8").replace("goes with", "comes with"), "utf-8")
    build.run("quick", "okun")
    build.run("quick")
    assert "output comes with" in (build.results / "report.html").read_text(encoding="utf-8")

    build.run("quick", "archive", config=["archive.allow_quick=true"])
    archive = OpenArchive(next(build.results.glob("*.zip")))
    assert {name for _, name, _ in FILES} <= archive.manifest.files.keys()
    assert b"okun:" in archive.read("config/config.yaml")
