"""Every printed figure beside ours, with its verdict and what is known of a miss."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import pandas as pd

from cyclework.exhibits.findings import Statistics
from cyclework.exhibits.scorecard import NOT_BUILT, Published, merge_statistics, read_published
from cyclework.report.replication import conclusions
from cyclework.study import studies

COLUMNS = (
    "key",
    "exhibit",
    "published",
    "ours",
    "tolerance",
    "verdict",
    "note",
    "changed_settings",
)
VERDICTS = ("exact", "close", "better", "differs", "new", "no data")


def scorecard(
    statistics: list[pd.DataFrame],
    published: list[Path],
    vintage: str,
    quick: bool,
    changed: dict[str, str] | None = None,
    missing: dict[str, list[str]] | None = None,
) -> pd.DataFrame:
    """`changed` names, by study, the settings behind it that differ from the shipped ones.

    `missing` gives each file that was not built, and the sources that it lacked.
    """
    ours = merge_statistics(statistics)
    rows, changed = read_published(published), changed or {}
    lacked = defaultdict(set)
    for file, sources in (missing or {}).items():
        lacked[Path(file).parts[2]].update(sources)  # results/<build>/<study>/...
    printed = {row.key: float(row.published) for row in rows if row.published}
    both = cache(lambda study: (Statistics.of(study, ours), Statistics.of(study, printed)))
    scored = []
    for row in rows:
        study = row.key.split(".")[0]
        absent = f"Not built: {', '.join(sorted(lacked[study]))} could not be had."
        why_not = absent if lacked[study] else NOT_BUILT
        concluded = ""
        if study in studies() and row.verdict(ours.get(row.key)) == "differs":
            concluded = conclusions(studies()[study], row.exhibit, row.key, *both(study))
        scored.append(
            _scored(row, ours, vintage, quick, changed.get(study, ""), why_not, concluded)
        )
    return pd.DataFrame(scored, columns=COLUMNS)


def verdict_counts(card: pd.DataFrame) -> pd.DataFrame:
    """A scorecard's rows, counted by study and verdict."""
    studies = card["key"].str.split(".").str[0].rename("study")
    return pd.crosstab(studies, card["verdict"]).reindex(columns=VERDICTS, fill_value=0)


def _scored(
    row: Published,
    ours: Mapping[str, float],
    vintage: str,
    quick: bool,
    changes: str,
    why_not: str,
    concluded: str,
) -> tuple:
    value = ours.get(row.key)
    verdict = row.verdict(value)
    notes = [row.note]
    if verdict == "differs":
        # The recorded causes are those of the misses under the shipped settings.
        notes.append(
            f"Settings differ from the shipped ones: {changes}."
            if changes
            else row.explanation(ours)
        )
        notes.append(concluded)
        if vintage != "pinned":
            notes.append(f"The {vintage} vintage is not the paper's data.")
        if quick:
            notes.append("Quick build with few draws.")
    elif verdict == "no data" and row.rule != "no data":
        notes.append(why_not)
    note = " ".join(filter(None, notes))
    return row.key, row.exhibit, row.published, value, row.tolerance, verdict, note, changes
