"""A study's part of the report: its answer and a few exhibits, with the rest for its appendix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.exhibits.findings import Statistics, in_words, sentences
from cyclework.exhibits.pages import Exhibit, read_exhibit
from cyclework.report.trust import Trust
from cyclework.study import Study

SHOWN = 3  # exhibits, and sentences of an answer


@dataclass(frozen=True)
class Chapter:
    name: str
    study: Study
    trust: Trust | None
    answer: list[str]
    shown: list[Exhibit]
    findings: list[str]
    uses: list[Any]  # the rows of its table of checks that judge the main case's model
    groups: dict[str, list[Exhibit]]  # all its exhibits by heading, as the appendix links to them


def chapter(
    name: str,
    study: Study,
    trust: Trust | None,
    files: Sequence[Path],
    results: Path,
    values: Mapping[str, float],
) -> Chapter:
    s = Statistics.of(name, values)
    findings, warning = sentences(study.findings, s), sentences((), s)
    answer = sentences(study.answer, s)
    if answer == warning:
        answer = findings[: len(warning) + 1]
    exhibits = [read_exhibit(file, results, root="../") for file in files]
    main = [exhibit for each in study.headlines for exhibit in exhibits if exhibit.name == each]
    groups = {"Main exhibits": main} if main else {}
    for each in sorted(exhibits, key=lambda each: each.path.parent):
        if each.name not in study.headlines:
            folder = in_words(each.name.rpartition("/")[0], study.terms)
            heading = f"Exhibits: {folder}" if folder else "Other exhibits" if main else "Exhibits"
            groups.setdefault(heading, []).append(each)
    shown = [read_exhibit(results / each.path, results) for each in _chosen(study, exhibits)]
    uses = _uses(results, exhibits)
    return Chapter(name, study, trust, answer[:SHOWN], shown, findings, uses, groups)


def _chosen(study: Study, exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    """Of a table and a figure with one name, the figure. With none declared, the first."""
    by_name = {each.name: each for each in sorted(exhibits, key=lambda x: bool(x.picture))}
    names = dict.fromkeys(x for x in (study.figure, *study.headlines) if x in by_name)
    return [by_name[x] for x in names or by_name][:SHOWN]


def _uses(results: Path, exhibits: Sequence[Exhibit]) -> list[Any]:
    files = (results / x.path.with_suffix(".csv") for x in exhibits if x.name == "checks")
    for table in map(pd.read_csv, files):
        if "statement" in table:
            main = table[table["case"] == table["case"].iloc[0]]
            return [row for row in main.itertuples() if row.verdict not in ("passes", "withheld")]
    return []
