"""A study's part of the report: its answer, its label of trust and its exhibits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cyclework.exhibits.findings import Statistics, in_words, sentences
from cyclework.exhibits.pages import Exhibit
from cyclework.report.trust import Trust
from cyclework.study import Study


@dataclass(frozen=True)
class Chapter:
    name: str
    study: Study
    trust: Trust | None
    answer: list[str]
    findings: list[str]  # the rest
    opening: Exhibit | None
    groups: dict[str, list[Exhibit]]  # the rest, by heading


def chapter(
    name: str,
    study: Study,
    trust: Trust | None,
    exhibits: Sequence[Exhibit],
    values: Mapping[str, float],
) -> Chapter:
    s = Statistics.of(name, values)
    findings, warning = sentences(study.findings, s), sentences((), s)
    answer = sentences(study.answer, s)
    if answer == warning:
        answer = findings[: len(warning) + 1]
    main = [exhibit for each in study.headlines for exhibit in exhibits if exhibit.name == each]
    figures = [each for each in (*main, *exhibits) if each.picture]
    declared = [each for each in figures if each.name == study.figure]
    opening = next(iter(declared or figures or main), None) if study.question else None
    groups = {"Main exhibits": [each for each in main if each is not opening]}
    for each in sorted(exhibits, key=lambda each: each.path.parent):
        if each is not opening and each.name not in study.headlines:
            folder = in_words(each.name.rpartition("/")[0], study.terms)
            heading = f"Exhibits: {folder}" if folder else "Other exhibits" if main else "Exhibits"
            groups.setdefault(heading, []).append(each)
    rest = [each for each in findings if each not in answer]
    return Chapter(
        name, study, trust, answer, rest, opening, {k: v for k, v in groups.items() if v}
    )
