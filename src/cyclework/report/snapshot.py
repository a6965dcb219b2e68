"""The results that the repository keeps, so that they can be read without running anything."""

import json
import shutil
from pathlib import Path

import pandas as pd

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.scorecard import merge_statistics, verdict_counts
from cyclework.exhibits.tables import Table
from cyclework.report.trust import trust_by_study
from cyclework.study import studies


def snapshot(
    exhibits: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    summary: Path,
    folder: Path,
) -> str:
    """Copy the scorecard, every table and the headline figures to `folder`; return its index."""
    results, values = scorecard.parent, merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    trusts = trust_by_study(studies(), values, card, "pinned", quick=False)
    headlines = json.loads(summary.read_text(encoding="utf-8"))["headlines"]
    parts = [
        "# Results",
        "The full build of the pinned vintage. `./run snapshot` writes this folder; do not edit "
        "it. [scorecard.csv](scorecard.csv) has every printed figure beside ours.",
        Table("Rows of the scorecard, by verdict", verdict_counts(card)).to_markdown().strip(),
        "## What drives US recessions?",
        "\n".join(f"- {sentence}" for sentence in headlines),
    ]
    _copy(scorecard, folder / scorecard.name)
    for name in {file.relative_to(results).parts[0] for file in exhibits}:
        shutil.rmtree(folder / name, ignore_errors=True)
    for table in (file for file in exhibits if file.suffix == ".md"):
        _copy(table, folder / table.relative_to(results))
    for file in (each for each in exhibits if each.parent == results / "overview"):
        parts.append(_shown(file, file.relative_to(results), folder))
    for name, study in studies().items():
        findings = sentences(study.findings, Statistics.of(name, values))
        parts += [f"## {study.title}", f"*{study.question}*"]
        parts.append(f"**{trusts[name].label}.** {trusts[name].advice} {study.caveat}".strip())
        parts.append("\n".join(f"- {finding}" for finding in findings))
        for headline in study.headlines:
            files = (each for each in exhibits if each.with_suffix("") == results / name / headline)
            parts += [_shown(file, file.relative_to(results), folder) for file in files]
        parts.append(f"[All the tables of this study]({name}/)")
    return "\n\n".join(parts) + "\n"


def _copy(file: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, to)


def _shown(file: Path, place: Path, folder: Path) -> str:
    """Copy a figure, or a table's CSV file, and return the Markdown that shows it."""
    if file.suffix == ".png":
        _copy(file, folder / place)
        return f"![{place.stem.replace('_', ' ')}]({place.as_posix()})"
    data = place.with_suffix(".csv")
    _copy(file.with_suffix(".csv"), folder / data)
    return f"{file.read_text(encoding='utf-8').strip()}\n\n[As CSV]({data.as_posix()})"
