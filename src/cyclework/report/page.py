"""The HTML report, which opens with the summary, and the pages of its appendix."""

from collections import defaultdict
from pathlib import Path

import pandas as pd

from cyclework.exhibits.pages import read_exhibit, render
from cyclework.exhibits.scorecard import merge_statistics
from cyclework.own_models.settings import ModelSettings
from cyclework.own_models.study import with_own_models
from cyclework.project import RUN
from cyclework.report.chapters import chapter
from cyclework.report.scorecard import VERDICTS, verdict_counts
from cyclework.report.scores import Plot, scores
from cyclework.report.summary import TITLE, Summary
from cyclework.report.trust import trust_by_study
from cyclework.settings import Section
from cyclework.sources.receipts import Source
from cyclework.study import Study

_TEMPLATES = Path(__file__).with_name("templates")
_OVERVIEW = Study(title="The studies side by side", question="", settings=Section)
_SHARED_DATA = Study(
    title="Data",
    question="",
    settings=Section,
    terms={
        "tornqvist": "Törnqvist index",
        "pce": "consumption",
        "ckm": "CKM's sample",
        "io": "input-output tables",
        "table_a1": "Table A1",
    },
)


def report(
    exhibits: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    summary: Summary,
    sources: list[Source],
    vintage: str,
    quick: bool,
    seed: int,
    changed: dict[str, str],
    models: dict[str, ModelSettings] | None = None,
    scenario: str | None = None,
    missing: dict[str, list[str]] | None = None,
) -> dict[str, object]:
    """`missing` gives each file that was not built, and the sources that it lacked."""
    results, values = scorecard.parent, merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    studies = with_own_models(models or {})
    known = studies | {"overview": _OVERVIEW, "data": _SHARED_DATA}
    files: dict[str, list[Path]] = defaultdict(list)
    for file in exhibits:
        files[file.relative_to(results).parts[0]].append(file)
    trusts = trust_by_study(studies, values, card, vintage, quick)
    chapters = [chapter(x, known[x], trusts.get(x), files[x], results, values) for x in known]
    built = [each for each in chapters if each.answer or each.groups]
    shared = {
        "build": vintage + ", quick" * quick,
        "vintage": vintage,
        "quick": quick,
        "missing": _missing_exhibits(missing or {}, results),
        "changed": changed,
        "command": _command(results, vintage, scenario, quick),
    }
    appendix = {x.name: render(_TEMPLATES / "appendix.html", chapter=x, **shared) for x in chapters}
    rows = scores(card, known)
    appendix["scorecard"] = render(
        _TEMPLATES / "scorecard.html",
        statements=[paper for found in trusts.values() for paper in found.papers],
        titles={name: study.title for name, study in known.items()},
        scores=rows,
        plot=Plot.of(rows),
        verdicts=VERDICTS,
        counts=verdict_counts(card),
        **shared,
    )
    figures = (file for file in files["overview"] if file.suffix == ".png")
    page = render(
        _TEMPLATES / "report.html",
        title=TITLE,
        blocks=summary.blocks(),
        overview={file.stem: read_exhibit(file, results) for file in figures},
        chapters=[each for each in built if each.trust],
        appendices=built,
        seed=seed,
        sources=sources,
        **shared,
    )
    return {"page": page, **{f"appendix_{name}": text for name, text in appendix.items()}}


def _missing_exhibits(missing: dict[str, list[str]], results: Path) -> dict[str, list[str]]:
    """By source, the exhibits that it cost."""
    lost: dict[str, list[str]] = {source: [] for each in missing.values() for source in each}
    for file in sorted(x for x in missing if x.endswith((".md", ".png"))):
        for source in missing[file]:
            lost[source].append(Path(file).relative_to(results).with_suffix("").as_posix())
    return dict(sorted(lost.items()))


def _command(results: Path, vintage: str, scenario: str | None, quick: bool) -> str:
    """Rebuilds the file whose place in `results` is put for the braces."""
    named = f" vintage={vintage}" * (vintage != "pinned") + f" scenario={scenario}" * bool(scenario)
    setting = named and f" --config{named}"
    return f"{RUN} {'quick ' * quick}results/{results.name}/{{}}{setting}"
