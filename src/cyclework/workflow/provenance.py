"""Whether a job's files are current, judged by content.

A job that ends leaves a record beside its files, with their checksums and one of the settings,
code and inputs that made them. Snakemake goes by dates, so dates are made to say what the records
do. See docs/architecture.md.
"""

import hashlib
import json
import os
import re
import uuid
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from cyclework.files import sha256, write_text

STATE = Path(".snakemake")
STAMP = STATE / "out-of-date"
_COARSEST_CLOCK = 2_000_000_000  # nanoseconds between two dates that every file system tells apart

Checksum = Callable[[str], str | None]


@dataclass(frozen=True, eq=False)
class Job:
    """A rule at one set of wildcards. `step` is empty if the rule calls none."""

    rule: str
    wildcards: dict[str, str]
    params: dict[str, Any]
    inputs: dict[str, list[str]]
    outputs: dict[str, list[str]]
    step: str = ""
    optional: Collection[str] = ()

    @property
    def reads(self) -> list[str]:
        return [file for files in self.inputs.values() for file in files]

    @property
    def writes(self) -> list[str]:
        return [file for files in self.outputs.values() for file in files]

    @property
    def home(self) -> Path:
        """The folder of its build, such as results/pinned or data/processed/pinned."""
        parts = Path(self.writes[0]).parts
        depth = {"data": 3, "results": 2}.get(parts[0], 0)
        return Path(*parts[:depth]) if 0 < depth < len(parts) else Path("results")

    @property
    def log_name(self) -> str:
        return "_".join([self.rule, *(self.wildcards[name] for name in sorted(self.wildcards))])

    def recipe(self, checksum: Checksum, note: str) -> str:
        """One checksum of all that makes its files. No folder counts, so builds can share files."""
        inputs = {
            name: [(Path(file).name, checksum(file)) for file in files]
            for name, files in self.inputs.items()
        }
        outputs = {name: list(map(within_build, x)) for name, x in self.outputs.items()}
        parts = [self.step, self.wildcards, self.params, inputs, outputs, note]
        return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()

    def record(self) -> tuple[str | None, dict[str, str]]:
        """The recipe that last made its files, and their checksums."""
        return _read_record(self._record_file) if self.writes else (None, {})

    def write_record(self, recipe: str | None, files: Mapping[str, str | None]) -> None:
        """With no recipe, the files are known to be ours, but never current."""
        with suppress(OSError):  # with no record, the job will only run again
            record = {"made_from": recipe, "files": files}
            write_text(self._record_file, json.dumps(record, indent=1) + "\n")

    @property
    def _record_file(self) -> Path:
        name = "-".join([self.rule, *(quote(value, safe="") for value in self.wildcards.values())])
        return self.home / "provenance" / f"{name}.json"


def within_build(file: str) -> str:
    return re.sub(r"^(results|data/processed)/[^/]+/", "", file)


def files_written(home: Path) -> set[tuple[str, str]]:
    """Each file and checksum that any job, of this release or an earlier one, has recorded."""
    records = map(_read_record, home.glob("provenance/*.json"))
    return {each for _, files in records for each in files.items()}


def _read_record(file: Path) -> tuple[str | None, dict[str, str]]:
    try:
        record = json.loads(file.read_bytes())
        return record["made_from"], dict(record["files"])
    except (OSError, ValueError, LookupError, TypeError):
        return None, {}


class Plan:
    """The jobs of one run, and the state of their files as it starts."""

    def __init__(self, maker: Callable[[str], Job | None]) -> None:
        self.maker = maker
        self.note: Callable[[Job], str] = lambda _: ""  # what a job's exhibits must say
        self.is_current, self.settle_dates = cache(self._is_current), cache(self._settle_dates)
        self._found = cache(lambda file: sha256(Path(file)))
        self._began = self._script_date = 0

    def behind(self, files: Iterable[str], needed_only: bool = False) -> set[str]:
        """These files, and all that they are made from."""
        found, pending, seen = set(files), list(files), set()
        while pending:
            job = self.maker(pending.pop())
            if job and job not in seen:
                seen.add(job)
                for name, inputs in job.inputs.items():
                    if not (needed_only and name in job.optional):
                        pending += inputs
                        found.update(inputs)
        return found

    def begin(self, script: Path) -> None:
        write_text(STAMP, uuid.uuid4().hex)  # Snakemake ignores a new date on the same content
        self._began = STAMP.stat().st_mtime_ns
        # Snakemake wants each result to be strictly newer than its rule's script.
        before = _dated_within(str(script), 0, self._began - _COARSEST_CLOCK)
        self._script_date = before + _COARSEST_CLOCK

    def _is_current(self, job: Job) -> bool:
        recipe, files = job.record()
        return recipe == job.recipe(self._checksum, self.note(job)) and all(
            self._found(file) in (None, files.get(file)) for file in job.writes
        )

    def _checksum(self, file: str) -> str | None:
        """What was made from a file that has since been deleted is no less current for that."""
        if self._found(file) is None and (job := self.maker(file)) and self.is_current(job):
            return job.record()[1].get(file)
        return self._found(file)

    def _settle_dates(self, job: Job) -> int:
        """Date a current job's files after its inputs, and a stale job's before the stamp.

        A copy, an upload or a wrong clock leaves dates in any order. Returns the latest of them.
        """
        earliest = max([self._script_date, *map(self._date, job.reads)])
        latest = self._began - (0 if self.is_current(job) else _COARSEST_CLOCK)
        earliest = min(earliest, latest) if self.is_current(job) else 0
        return max([earliest, *(_dated_within(file, earliest, latest) for file in job.writes)])

    def _date(self, file: str) -> int:
        job = self.maker(file)
        # Snakemake fails a job whose input is dated in the future.
        return self.settle_dates(job) if job and job.step else _dated_within(file, 0, self._began)


def _dated_within(file: str, earliest: int, latest: int) -> int:
    try:
        status = Path(file).stat()
        if (date := min(max(status.st_mtime_ns, earliest), latest)) != status.st_mtime_ns:
            os.utime(file, ns=(status.st_atime_ns, date))
    except OSError:
        return 0
    return date
