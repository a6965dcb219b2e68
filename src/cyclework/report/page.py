"""The HTML report: findings, recessions side by side, scorecard, exhibits, sources."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import jinja2
import pandas as pd
from markdown_it import MarkdownIt
from markupsafe import Markup
from PIL import Image

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.recessions import side_by_side
from cyclework.exhibits.scorecard import VERDICTS, merge_statistics, verdict_counts
from cyclework.measure.attribution import METHOD
from cyclework.settings import Section
from cyclework.sources.receipts import read_receipts
from cyclework.study import Study, studies

_SHARED_DATA = Study(title="Data", question="", settings=Section)
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["link", "image"])


@dataclass(frozen=True)
class Exhibit:
    name: str
    title: str
    note: str = ""
    table: Markup | None = None
    image: str | None = None  # base64


@dataclass(frozen=True)
class Chapter:
    """A study's part of the page."""

    name: str
    study: Study
    findings: list[str]
    headlines: list[Exhibit]
    others: list[Exhibit]


def report(
    exhibits: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    template: Path,
    receipts: Path,
    vintage: str,
    quick: bool,
    seed: int,
    notice: str | None,
    changed: dict[str, str],
) -> str:
    values = merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    card["study"] = card["key"].str.split(".").str[0]
    by_study: dict[str, dict[Path, Path]] = {}
    for file in exhibits:
        study, *rest = file.relative_to(scorecard.parent).parts
        by_study.setdefault(study, {})[Path(*rest)] = file
    chapters = [
        _chapter(name, study, by_study.setdefault(name, {}), values)
        for name, study in (studies() | {"data": _SHARED_DATA}).items()
    ]
    chapters = [each for each in chapters if each.findings or by_study[each.name]]
    causes = {
        chapter.name: pd.read_csv(table.with_suffix(".csv"))
        for chapter in chapters
        if (table := by_study[chapter.name].get(Path("recession_causes.md")))
    }
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["number"] = _number
    return environment.from_string(template.read_text(encoding="utf-8")).render(
        vintage=vintage,
        quick=quick,
        seed=seed,
        notice=notice,
        changed=changed,
        chapters=chapters,
        accounts=[chapter for chapter in chapters if chapter.name in causes],
        attribution=METHOD,
        recessions=side_by_side(causes),
        scorecard=card.to_dict("records"),
        verdicts=VERDICTS,
        counts=verdict_counts(card),
        sources=read_receipts(receipts),
    )


def _chapter(
    name: str, study: Study, files: Mapping[Path, Path], values: Mapping[str, float]
) -> Chapter:
    headlines, findings = study.headlines, sentences(study.findings, Statistics.of(name, values))
    exhibits = [
        (_figure if file.suffix == ".png" else _table)(place.with_suffix("").as_posix(), file)
        for place, file in files.items()
    ]
    main = [exhibit for each in headlines for exhibit in exhibits if exhibit.name == each]
    others = sorted((each for each in exhibits if each.name not in headlines), key=lambda e: e.name)
    return Chapter(name, study, findings, main, others)


def _table(name: str, file: Path) -> Exhibit:
    title, body, *note = file.read_text(encoding="utf-8").split("\n\n", 2)
    return Exhibit(name, _plain(title), _plain("".join(note)), Markup(_MARKDOWN.render(body)))


def _plain(markdown: str) -> str:
    return Markup(_MARKDOWN.renderInline(markdown)).striptags()


def _figure(name: str, file: Path) -> Exhibit:
    with Image.open(file) as image:
        small = io.BytesIO()  # a palette makes a line drawing a third of the size
        image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(small, "PNG")
        encoded = base64.b64encode(small.getvalue()).decode()
        return Exhibit(name, image.info["Title"], image.info["Description"], image=encoded)


def _number(text: str) -> str:
    return f"{float(text):z.{10 if abs(float(text)) > 100 else 4}g}" if text else ""
