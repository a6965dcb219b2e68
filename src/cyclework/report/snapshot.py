"""The results that the repository keeps, so that they can be read without running anything."""

import shutil
from pathlib import Path

import pandas as pd

from cyclework.exhibits.scorecard import merge_statistics, verdict_counts
from cyclework.exhibits.tables import Table
from cyclework.project import STUDY_ORDER
from cyclework.report.page import words_of


def snapshot(
    exhibits: list[Path], statistics: list[pd.DataFrame], scorecard: Path, folder: Path
) -> str:
    """Copy the scorecard and each study's headline exhibits to `folder`; return its index page."""
    results, values = scorecard.parent, merge_statistics(statistics)
    counts = verdict_counts(pd.read_csv(scorecard))
    parts = [
        "# Results",
        "The full build of the pinned vintage. `./run snapshot` writes this folder; do not edit "
        "it. [scorecard.csv](scorecard.csv) has every printed figure beside ours.",
        Table("Rows of the scorecard, by verdict", counts).to_markdown().strip(),
    ]
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(scorecard, folder / scorecard.name)
    for study in STUDY_ORDER:
        title, question, findings, headlines = words_of(study)
        shutil.rmtree(folder / study, ignore_errors=True)
        if headlines:
            parts += [f"## {title}", f"*{question}*", "\n".join(f"- {x}" for x in findings(values))]
        for name in headlines:
            for file in (
                each for each in exhibits if each.with_suffix("") == results / study / name
            ):
                parts.append(_copied(file, file.relative_to(results), folder))
    return "\n\n".join(parts) + "\n"


def _copied(file: Path, place: Path, folder: Path) -> str:
    """Copy a figure, or a table's CSV file, and return the Markdown that shows it."""
    (folder / place).parent.mkdir(parents=True, exist_ok=True)
    if file.suffix == ".png":
        shutil.copyfile(file, folder / place)
        return f"![{place.stem.replace('_', ' ')}]({place.as_posix()})"
    data = place.with_suffix(".csv")
    shutil.copyfile(file.with_suffix(".csv"), folder / data)
    return f"{file.read_text(encoding='utf-8').strip()}\n\n[As CSV]({data.as_posix()})"
