"""A comparison as text, as a table and as a page."""

from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.compare.moves import ERRORS, LONE, MOVED, NOISE, SAME, UNCLEAR, Moves
from cyclework.compare.results import Results
from cyclework.compare.tables import changed_tables
from cyclework.exhibits.pages import ShownTable, render
from cyclework.exhibits.tables import Table

_TEMPLATE = Path(__file__).with_name("templates") / "comparison.html"
_PRINTED, _SHOWN = 15, 40  # statistics, on the console and in a table
_COUNTED = {
    MOVED: "moved",
    NOISE: "differ by Monte Carlo error only",
    UNCLEAR: "differ, but rest on random draws whose error is not known",
    SAME: "are the same",
}


def changes(before: list[Path], after: list[Path], config: dict[str, Any]) -> dict[str, object]:
    """Workflow step. `config` made the files `after`."""
    old, new = (Path(*files[0].parts[:2]) for files in (before, after))
    moves = Moves(Results.of_folder(old, before), Results.of_folder(new, after, config))
    return {"table": statistics_table(moves), "page": page(moves)}


def statistics_table(moves: Moves, verdict: str = MOVED) -> Table:
    """The CSV file has every statistic. The printed forms show the first with this verdict."""
    names = {"before": moves.before.name, "after": moves.after.name}
    names |= {"change": "Change", "monte_carlo_error": "Monte Carlo error"}
    found = moves.with_verdict(verdict)[list(names)]
    shown = found.head(_SHOWN).replace({"monte_carlo_error": {0: None}})
    display = shown.map(lambda x: "" if pd.isna(x) else f"{x:z.4g}".replace("-", "−"))
    note = (
        f"{_counts(moves)} Shown are {len(shown)} of the {len(found)}: first those in findings, "
        "then the scorecard's by their move against their tolerance, then the rest by their "
        f"relative move. One that rests on draws has moved if it is over {ERRORS} standard "
        "errors off."
    )
    title = f"What moved from {moves.before.name} to {moves.after.name}"
    return Table(title, moves.statistics, note, display=display.rename(columns=names))


def text(moves: Moves) -> str:
    lines = [f"{moves.before.name} -> {moves.after.name}", "", "Settings that differ:"]
    lines += [f"  {x.subject}: {x.before} -> {x.after}" for x in moves.settings] or ["  none known"]
    lines += [f"  {each}" for each in _cautions(moves)]
    lines += ["", "Findings that differ:"]
    for each in moves.findings:
        lines.append(f"  {each.subject}{f', by {NOISE} only' * each.is_noise}")
        lines += [f"    was: {each.before or '(nothing)'}", f"    now: {each.after or '(nothing)'}"]
    lines += ["  none"] * (not moves.findings)
    lines += ["", f"Statistics: {_counts(moves)}"]
    for verdict in (MOVED, UNCLEAR, NOISE):
        found = moves.with_verdict(verdict)
        limit = _PRINTED if verdict == MOVED else _PRINTED // 3
        lines += [
            f"  {key}: {row['before']:z.4g} -> {row['after']:z.4g} ({verdict})"
            for key, row in found.head(limit).iterrows()
        ]
        lines += [f"  and {len(found) - limit:,} more ({verdict})"] * (len(found) > limit)
    return "\n".join(lines)


def page(moves: Moves) -> str:
    before, after = moves.before, moves.after
    return render(
        _TEMPLATE,
        moves=moves,
        cautions=_cautions(moves),
        counts=_counts(moves),
        statistics={
            verdict: ShownTable.of(statistics_table(moves, verdict).to_markdown())
            for verdict in (MOVED, UNCLEAR, NOISE)
            if len(moves.with_verdict(verdict))
        },
        tables=changed_tables(before, after),
        shared=len({*before.tables} & {*after.tables}),
        lone=len({*before.tables} ^ {*after.tables}),
    )


def _counts(moves: Moves) -> str:
    counts = moves.statistics["verdict"].value_counts()
    parts = [f"{counts[x]:,} {words}" for x, words in _COUNTED.items() if x in counts]
    shared = f"Of those that both builds have, {'; '.join(parts)}."
    lone = f" {counts[LONE]:,} are {LONE}." if LONE in counts else ""
    return (shared if parts else "The builds have none in common.") + lone


def _cautions(moves: Moves) -> list[str]:
    said = [
        f"The settings behind {len(side.unrecorded)} files of {side.name} are not known: they "
        "were edited, or come from an earlier release or from a run that did not finish."
        for side in (moves.before, moves.after)
        if side.unrecorded
    ]
    if not (moves.settings or said) and len(moves.with_verdict(MOVED)):
        said.append("So what moved comes from the data, the code or the processor.")
    return said
