"""A study's part of the report: its answer, its label of trust and its exhibits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from markupsafe import Markup

from cyclework.exhibits.findings import Statistics, in_words, sentences
from cyclework.exhibits.pages import Picture, ShownTable
from cyclework.report.trust import Trust
from cyclework.study import Study


@dataclass(frozen=True)
class Exhibit:
    path: PurePosixPath  # within the build's folder
    title: str
    links: Mapping[str, str]  # by format
    note: str = ""
    table: Markup | None = None
    picture: Picture | None = None

    @property
    def name(self) -> str:
        """As its study knows it."""
        return "/".join(self.path.with_suffix("").parts[1:])

    @property
    def anchor(self) -> str:
        return "-".join(["figure" if self.picture else "table", *self.path.with_suffix("").parts])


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


def read_exhibit(file: Path, results: Path) -> Exhibit:
    """`file` is a table's Markdown or a figure's PNG."""
    path = PurePosixPath(file.relative_to(results).as_posix())
    csv, tex, pdf = (str(path.with_suffix(suffix)) for suffix in (".csv", ".tex", ".pdf"))
    if file.suffix == ".md":
        shown = ShownTable.of(file.read_text(encoding="utf-8"))
        return Exhibit(path, shown.title, {"CSV": csv, "LaTeX": tex}, shown.note, shown.body)
    picture = Picture.of(file)
    data = csv if (results / csv).is_file() else str(path.with_suffix(".points.csv"))
    links = {"CSV": data, "LaTeX": picture.latex(pdf), "PDF": pdf, "PNG": str(path)}
    return Exhibit(path, picture.title, links, picture=picture)
