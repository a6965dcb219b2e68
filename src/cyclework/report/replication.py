"""What replicates: a statement for each paper, and whether its conclusions survive our misses."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from cyclework.exhibits.findings import NotComputed, Statistics, listed
from cyclework.exhibits.papers import Paper, Part, whole
from cyclework.study import Study

Row = Mapping[str, str]  # of the scorecard, as text


class Statement(NamedTuple):
    paper: str
    sections: dict[str, list[str]]  # a sentence for each part, main results first
    brief: str  # for the summary


def statements(study: Study, ours: Statistics, card: pd.DataFrame) -> list[Statement]:
    """`card` holds the study's rows. Those in no declared part are given by their exhibit."""
    rows = card[card["published"] != ""].to_dict("records")
    printed = Statistics({_own(row["key"]): float(row["published"]) for row in rows})
    papers = study.papers or [Paper(study.title)]
    declared = [part for paper in papers for part in paper.parts]
    others = [row for row in rows if not any(_holds(part, row) for part in declared)]
    rest = {whole(row["exhibit"]) for row in others}
    found = []
    for paper in papers:
        sections = {"Main results": paper.main, "Appendices": paper.appendices}
        said = {name: _sentences(parts, rows, ours, printed) for name, parts in sections.items()}
        if paper is papers[0]:
            parts = [Part(exhibit, re.escape(exhibit)) for exhibit in sorted(rest)]
            heading = "Other figures" if declared else "Printed figures"
            said[heading] = _sentences(parts, others, ours, printed)
        if said := {name: lines for name, lines in said.items() if lines}:
            found.append(Statement(paper.name, said, _brief(paper, rows, ours, printed)))
    return found


def conclusions(study: Study, exhibit: str, key: str, ours: Statistics, printed: Statistics) -> str:
    """For a figure that differs: whether what the paper concludes from it holds for ours."""
    parts = (part for paper in study.papers for part in paper.parts if part.holds(exhibit, key))
    claims = {k: x for part in parts for k, x in _claims(part, key, ours, printed).items()}
    return " ".join(
        f"The paper's conclusion {'holds' if holds else 'does not hold'}: that {claim}."
        for claim, holds in claims.items()
    )


def _sentences(
    parts: Sequence[Part], rows: Sequence[Row], ours: Statistics, printed: Statistics
) -> list[str]:
    lines = []
    for part in parts:
        if chosen := [row for row in rows if _holds(part, row)]:
            line = f"{part.words}: {_counts(chosen)}{_borne_out([part], chosen, ours, printed)}."
            with suppress(NotComputed):
                line += f" {part.remark(ours, printed)}" if part.remark else ""
            lines.append(line)
    return lines


def _brief(paper: Paper, rows: Sequence[Row], ours: Statistics, printed: Statistics) -> str:
    """The parts that have plain words. A paper that declares no parts has one count."""
    parts = [x for x in paper.parts or [Part("", ".*", plain="figures")] if x.plain]
    counts = []
    for part in parts:
        if chosen := [x["verdict"] for x in rows if _holds(part, x) and x["verdict"] != "no data"]:
            matches = chosen.count("exact") + chosen.count("close")
            better = f" (our fit is better in {n} more)" if (n := chosen.count("better")) else ""
            counts.append(f"{matches} of {len(chosen)} {part.plain}{better}")
    held = _borne_out(parts, rows, ours, printed)
    name = paper.name + f", on {paper.topic}" * bool(paper.topic)
    return f"{name}: we match {listed(counts)}{held}." if counts else ""


def _counts(rows: Sequence[Row]) -> str:
    verdicts = Counter(row["verdict"] for row in rows)
    if verdicts["no data"] == len(rows):
        return f"none of {len(rows)} could be computed"
    computed, better, absent = (
        len(rows) - verdicts["no data"],
        verdicts["better"],
        verdicts["no data"],
    )
    clauses = [f"{better} with a higher likelihood than theirs"] * bool(better)
    clauses += [f"{absent} more could not be computed"] * bool(absent)
    matches = f"{verdicts['exact'] + verdicts['close']} of {computed} match"
    return f"{matches} ({listed(clauses)})" if clauses else matches


def _borne_out(
    parts: Sequence[Part], rows: Sequence[Row], ours: Statistics, printed: Statistics
) -> str:
    misses = [
        (x, row) for x in parts for row in rows if row["verdict"] == "differs" and _holds(x, row)
    ]
    tested = [claims for x, row in misses if (claims := _claims(x, row["key"], ours, printed))]
    if not tested:
        return ""
    held = sum(all(claims.values()) for claims in tested)
    which = " tested" if len(tested) < len(misses) else ""
    if len(tested) == 1:
        return f"; the paper's conclusion {'holds' if held else 'fails'} at the miss{which}"
    count = f"{held} of the" if held < len(tested) else "each of the"
    return f"; the paper's conclusion holds at {count} {len(tested)} misses{which}"


def _claims(part: Part, key: str, ours: Statistics, printed: Statistics) -> dict[str, bool]:
    with suppress(NotComputed):
        return part.conclusion(_own(key), ours, printed) if part.conclusion else {}
    return {}


def _holds(part: Part, row: Row) -> bool:
    return part.holds(row["exhibit"], row["key"])


def _own(key: str) -> str:
    return key.partition(".")[2]
