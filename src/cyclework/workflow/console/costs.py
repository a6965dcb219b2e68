"""The CPU seconds that each step is known to take, which weigh the build's progress.

To rewrite the table from the logs of a full and a quick build:

    python -m cyclework.workflow.console.costs logs/pinned logs/pinned-quick
"""

import argparse
import csv
import re
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Any

from cyclework.errors import CycleworkError, DataError
from cyclework.files import write_text

TABLE = Path(__file__).with_name("costs.csv")
UNKNOWN_SECONDS = 2.0

_FINISHED_LOG = re.compile(r"(\w+): .*\(([\d.]+) s CPU\)", re.DOTALL)


def job_name(job: Any) -> str:
    """That of its log, which holds its rule's and its wildcards."""
    return Path(job.log[0]).stem if job.log else job.rule.name


def seconds(rule: str, name: str, quick: bool) -> float:
    """A job's cost: that of its case in the table, else the mean of its rule's, else a default."""
    cases = _table(TABLE, "quick" if quick else "full").get(rule, {})
    return cases.get(_case(rule, name), fmean(cases.values()) if cases else UNKNOWN_SECONDS)


def rewrite(full_logs: Path, quick_logs: Path) -> None:
    """A step that both builds share has run in only one, and gets that cost in both."""
    full, quick = _measured(full_logs), _measured(quick_logs)
    full, quick = quick | full, full | quick
    rows = (f"{','.join(key)},{full[key]:.1f},{quick[key]:.1f}\n" for key in sorted(full))
    write_text(TABLE, "rule,case,full,quick\n" + "".join(rows))
    _table.cache_clear()


def _case(rule: str, name: str) -> str:
    """The job's wildcards, without the numbers: a posterior's chains are one case."""
    return re.sub(r"_\d+(?=_|$)", "", name.removeprefix(rule)).removeprefix("_")


@cache
def _table(file: Path, build: str) -> dict[str, dict[str, float]]:
    rules: dict[str, dict[str, float]] = defaultdict(dict)
    for row in csv.DictReader(file.read_text(encoding="utf-8").splitlines()):
        rules[row["rule"]][row["case"]] = float(row[build])
    return rules


def _measured(logs: Path) -> dict[tuple[str, str], float]:
    times = defaultdict(list)
    for log in logs.rglob("*.log"):
        if found := _FINISHED_LOG.match(log.read_text(encoding="utf-8", errors="replace")):
            times[found[1], _case(found[1], log.stem)].append(float(found[2]))
    if not times:
        raise DataError(f"{logs} holds no log of a finished step. Name a folder in logs/.")
    return {step: fmean(each) for step, each in times.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=f"Rewrite {TABLE.name} from two builds' logs.")
    parser.add_argument("full_logs", type=Path)
    parser.add_argument("quick_logs", type=Path)
    try:
        rewrite(**vars(parser.parse_args()))
    except CycleworkError as error:
        sys.exit(f"cyclework: error: {error}")
