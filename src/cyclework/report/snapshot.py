"""The results that the repository keeps, so that they can be read without running anything."""

import shutil
from pathlib import Path

import pandas as pd

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.scorecard import merge_statistics
from cyclework.files import ResultsFolder, write_text
from cyclework.report.summary import TITLE, Summary
from cyclework.report.trust import trust_by_study
from cyclework.study import studies


def snapshot(
    exhibits: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    summary: Summary,
    folder: Path,
) -> dict[str, object]:
    """Copy the scorecard, every table and the headline figures to `folder`, with an index."""
    copies: set[Path] = {scorecard, *(file for file in exhibits if file.suffix == ".md")}
    page = _index(exhibits, statistics, scorecard, summary, copies)
    places = {file.relative_to(scorecard.parent).as_posix(): file for file in copies}
    names = {"README.md", *places, *ResultsFolder(folder, ()).record()}
    with ResultsFolder(folder, names).writing() as scratch:
        write_text(scratch / "README.md", page)
        for place, file in places.items():
            (scratch / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, scratch / place)
    return {}


def _index(
    exhibits: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    summary: Summary,
    copies: set[Path],
) -> str:
    """Adds the files that it shows to `copies`."""
    results, values = scorecard.parent, merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    trusts = trust_by_study(studies(), values, card, "pinned", quick=False)
    parts = [
        "# Results",
        "The full build of the pinned vintage. `./run snapshot` writes this folder; do not edit "
        "it. [scorecard.csv](scorecard.csv) has every printed figure beside ours.",
        f"## {TITLE}",
    ]
    overview = [
        results / "overview" / x for x in ("recessions.png", "studies.png", "recessions.md")
    ]
    opening, *others = (_shown(file, file.relative_to(results), copies) for file in overview)
    for kind, lines in summary.blocks():
        mark, gap = {"heading": ("### ", ""), "list": ("- ", "\n")}.get(kind, ("", "\n\n"))
        parts.append(opening if kind == "figure" else gap.join(mark + line for line in lines))
    parts += ["## The studies side by side", *others, "## What replicates, paper by paper"]
    for statement in (each for found in trusts.values() for each in found.papers):
        parts.append(f"### {statement.paper}")
        for heading, lines in statement.sections.items():
            parts += [f"{heading}:", "\n".join(f"- {line}" for line in lines)]
    for name, study in studies().items():
        findings = sentences(study.findings, Statistics.of(name, values))
        parts += [f"## {study.title}", f"*{study.question}*"]
        parts.append(f"**{trusts[name].label}.** {trusts[name].advice} {study.caveat}".strip())
        parts.append("\n".join(f"- {finding}" for finding in findings))
        for headline in study.headlines:
            files = (each for each in exhibits if each.with_suffix("") == results / name / headline)
            parts += [_shown(file, file.relative_to(results), copies) for file in files]
        parts.append(f"[All the tables of this study]({name}/)")
    return "\n\n".join(parts) + "\n"


def _shown(file: Path, place: Path, copies: set[Path]) -> str:
    """The Markdown that shows a figure, or a table with a link to its CSV file."""
    if file.suffix == ".png":
        copies.add(file)
        return f"![{place.stem.replace('_', ' ')}]({place.as_posix()})"
    data = place.with_suffix(".csv")
    copies.add(file.with_suffix(".csv"))
    return f"{file.read_text(encoding='utf-8').strip()}\n\n[As CSV]({data.as_posix()})"
