"""The HTML report: findings, recessions side by side, scorecard, exhibits, sources."""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import jinja2
import pandas as pd
from markdown_it import MarkdownIt
from markupsafe import Markup
from PIL import Image

from cyclework.exhibits.scorecard import VERDICTS, merge_statistics, verdict_counts
from cyclework.project import STUDY_ORDER
from cyclework.report.recessions import side_by_side
from cyclework.sources.receipts import read_receipts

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
    """A study's part of the page. Its words come from the study's `findings.py`."""

    name: str
    title: str
    question: str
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
) -> str:
    values = merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    card["study"] = card["key"].str.split(".").str[0]
    by_study: dict[str, dict[Path, Path]] = {}
    for file in exhibits:
        study, *rest = file.relative_to(scorecard.parent).parts
        by_study.setdefault(study, {})[Path(*rest)] = file
    names = sorted(by_study, key=lambda name: (*STUDY_ORDER, name).index(name))
    chapters = [_chapter(name, by_study[name], values) for name in names]
    causes = {
        chapter.title: pd.read_csv(table.with_suffix(".csv"))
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
        chapters=chapters,
        accounts=list(causes),
        recessions=side_by_side(causes),
        scorecard=card.to_dict("records"),
        verdicts=VERDICTS,
        counts=verdict_counts(card),
        sources=read_receipts(receipts),
    )


def _chapter(name: str, files: Mapping[Path, Path], values: Mapping[str, float]) -> Chapter:
    title, question, findings, headlines = words_of(name)
    exhibits = [
        (_figure if file.suffix == ".png" else _table)(place.with_suffix("").as_posix(), file)
        for place, file in files.items()
    ]
    main = [exhibit for each in headlines for exhibit in exhibits if exhibit.name == each]
    others = sorted((each for each in exhibits if each.name not in headlines), key=lambda e: e.name)
    return Chapter(name, title, question, findings(values), main, others)


def words_of(
    study: str,
) -> tuple[str, str, Callable[[Mapping[str, float]], list[str]], Sequence[str]]:
    """A study's title, question, writer of findings and headline exhibits."""
    module = f"cyclework.studies.{study}.findings"
    if study == "data" or find_spec(module) is None:
        return study.capitalize(), "", lambda _: [], ()
    words = import_module(module)
    return words.TITLE, words.QUESTION, words.findings, words.HEADLINES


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
