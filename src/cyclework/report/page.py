"""The HTML report: the answer, each study with its label of trust, the scorecard, the sources."""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.exhibits.pages import Exhibit, read_exhibit, render
from cyclework.exhibits.recessions import kinds_of
from cyclework.exhibits.scorecard import merge_statistics
from cyclework.measure.recessions import TOTAL
from cyclework.own_models.settings import ModelSettings
from cyclework.own_models.study import with_own_models
from cyclework.report.chapters import chapter
from cyclework.report.overview.accounts import GDP, SHOWN, years
from cyclework.report.scorecard import VERDICTS, verdict_counts
from cyclework.report.scores import Plot, scores
from cyclework.report.trust import trust_by_study
from cyclework.settings import Section
from cyclework.sources.receipts import Source
from cyclework.study import Study

_TEMPLATE = Path(__file__).with_name("templates") / "report.html"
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
    summary: Path,
    sources: list[Source],
    vintage: str,
    quick: bool,
    seed: int,
    changed: dict[str, str],
    models: dict[str, ModelSettings] | None = None,
    scenario: str | None = None,
    missing: dict[str, list[str]] | None = None,
) -> str:
    """`missing` gives each file that was not built, and the sources that it lacked."""
    results, values = scorecard.parent, merge_statistics(statistics)
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    studies = with_own_models(models or {})
    known = studies | {"data": _SHARED_DATA}
    by_folder: dict[str, list[Exhibit]] = defaultdict(list)
    for file in exhibits:
        by_folder[file.relative_to(results).parts[0]].append(read_exhibit(file, results))
    trusts = trust_by_study(studies, values, card, vintage, quick)
    every = (chapter(x, study, trusts.get(x), by_folder[x], values) for x, study in known.items())
    table, figure = sorted(by_folder["overview"], key=lambda each: bool(each.picture))
    rows = scores(card, known)
    return render(
        _TEMPLATE,
        vintage=vintage,
        quick=quick,
        seed=seed,
        missing=_missing_exhibits(missing or {}, results),
        changed=changed,
        command=_command(results, vintage, scenario, quick),
        headlines=json.loads(summary.read_text(encoding="utf-8"))["headlines"],
        overview={"figure": figure, "table": table},
        blames=_blames(pd.read_csv(results / table.links["CSV"])),
        chapters=[each for each in every if each.answer or by_folder[each.name]],
        titles={name: study.title for name, study in known.items()},
        uses={name: _uses(results, found) for name, found in by_folder.items()},
        scores=rows,
        plot=Plot.of(rows),
        verdicts=VERDICTS,
        counts=verdict_counts(card),
        sources=sources,
    )


def _uses(results: Path, exhibits: list[Exhibit]) -> list[Any]:
    """The rows of a study's table of checks that are of its first case, the main one."""
    for table in (pd.read_csv(results / x.links["CSV"]) for x in exhibits if x.name == "checks"):
        if "statement" in table:
            return list(table[table["case"] == table["case"].iloc[0]].itertuples())
    return []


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
    return f"./run {'quick ' * quick}results/{results.name}/{{}}{setting}"


def _blames(data: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """The opening figure for a narrow screen: by recession, latest first."""
    parts = data[data["part"] != TOTAL].groupby("study")["part"]
    found, kinds = {}, {study: kinds_of(set(names)) for study, names in parts}
    for recession, rows in data[::-1].groupby("recession", sort=False):
        changes = rows.set_index(["study", "part"])["change"]
        blamed = rows[rows["blamed"]][::-1].groupby("study")["part"].agg(tuple)
        verdicts = rows.groupby("study")["verdict"].first()
        accounts = {
            study: {
                "cause": verdicts[study],
                "colors": [kinds[study][kind].color for kind in blamed.get(study, ())],
                "total": changes[study, TOTAL],
            }
            for study in rows["study"]
            if study != GDP
        }
        found[years(SHOWN[recession])] = {"gdp": changes.get(GDP), "studies": accounts}
    return found
