"""The chain of jobs that bounds a build on any number of cores, from its records and its logs."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from cyclework.errors import DataError

_FINISHED = re.compile(r"^done in ([\d.]+) s", re.MULTILINE)


class Job(NamedTuple):
    step: str  # the name of its log
    seconds: float


def longest_path(build: Path) -> Iterator[Job]:
    """In the order in which they run. `build` is a folder that holds one finished build."""
    logged = _logged_jobs(build)
    jobs, reads, makers = {}, {}, defaultdict(set)
    for file in sorted(build.glob("[!.]*/**/provenance/*.json")):
        record, name = json.loads(file.read_bytes()), unquote(file.stem)
        if _words(name) not in logged:
            raise DataError(f"{build} has no log of a finished job {name}. Build it afresh.")
        jobs[file] = logged[_words(name)]
        # A record knows an input by its checksum and its name.
        reads[file] = {x for inputs in record["made_from"]["inputs"].values() for x in inputs}
        for output, checksum in record["files"].items():
            makers[f"{checksum} {Path(output).name}"].add(file)
    if not jobs:
        raise DataError(f"{build} holds no finished build. Name the folder above results/.")

    needs = {job: {x for read in reads[job] for x in makers[read]} - {job} for job in jobs}
    paths: dict[Path, list[Job]] = {}
    for job in TopologicalSorter(needs).static_order():
        before = max((paths[x] for x in sorted(needs[job])), key=seconds_of, default=[])
        paths[job] = [*before, jobs[job]]
    yield from max(paths.values(), key=seconds_of)


def seconds_of(path: Iterable[Job]) -> float:
    return sum(job.seconds for job in path)


def _logged_jobs(build: Path) -> dict[tuple[str, ...], Job]:
    texts = {log.stem: log.read_text("utf-8", "replace") for log in build.glob("logs/**/*.log")}
    finished = ((name, _FINISHED.search(text)) for name, text in texts.items())
    return {_words(name): Job(name, float(found[1])) for name, found in finished if found}


def _words(name: str) -> tuple[str, ...]:
    """A job's log and its record are both named by its rule and wildcards, in different orders."""
    return tuple(sorted(re.split(r"[-_]", name)))
