"""Whether a job's files are current, judged by content: no date and no state of Snakemake's count.

A job that ends leaves a record beside its files, with their checksums and those of the settings,
code and inputs that made them. See docs/architecture.md.
"""

import contextlib
import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from cyclework.files import write_text

FOLDER = "provenance"


class Provenance:
    """The records of one run. Its jobs are Snakemake's."""

    def __init__(self) -> None:
        self._checksums: dict[str, str | None] = {}

    def outdated(self, jobs: Iterable[Any]) -> list[Any]:
        """Those whose record does not vouch for their files. Each must follow those it needs."""
        return [job for job in jobs if job.output and not self._is_current(job)]

    def needless(self, job: Any) -> bool:
        """Call before a job runs: those before it may have made their files just as they were."""
        found = {file: _checksum(file) for file in map(str, job.output)}
        self._checksums |= found
        return bool(found) and all(found.values()) and self._is_current(job)

    def record(self, job: Any) -> None:
        """Call when a job has succeeded."""
        if not job.output:
            return
        known = {file: self._checksums.get(file) for file in map(str, job.input)}
        self._checksums |= {file: _checksum(file) for file in map(str, (*job.input, *job.output))}
        # An input that was edited during the run may or may not have been read as it now is.
        if all(before in (None, self._checksums[file]) for file, before in known.items()):
            made = {"made_from": self._recipe(job), "files": self._of(job.output)}
            with contextlib.suppress(OSError):  # with no record, the job will only run again
                write_text(_record_file(job), json.dumps(made, indent=1) + "\n")

    def _is_current(self, job: Any) -> bool:
        recipe, found = self._recipe(job), self._of(job.output)
        try:
            record = json.loads(_record_file(job).read_bytes())
            same, files = record["made_from"] == recipe, dict(record["files"])
        except (OSError, ValueError, LookupError, TypeError):
            return False
        if not same or files.keys() != found.keys():
            return False
        # What was made from a file that has since been deleted is no less current for that.
        self._checksums |= files
        return all(found[file] in (None, files[file]) for file in files)

    def _recipe(self, job: Any) -> dict[str, Any]:
        rule, checksums = job.rule, self._of(job.input)
        names = [[*job.params.keys()], dict(job.output.items()), dict(job.wildcards.items())]
        settings = json.dumps([names, list(job.non_derived_params)], default=repr)
        script = self._of([rule.script])[str(rule.script)] if rule.script else None
        code = json.dumps([script, rule.shellcmd, rule.run_func_src])
        # By name and not by place, so that the project can be moved.
        inputs = {
            name: [f"{checksums[str(file)]} {Path(file).name}" for file in _listed(files)]
            for name, files in job.input.items()
        }
        return {
            "settings": _digest(settings),
            "script": _digest(code),
            "inputs": inputs,
            "all_inputs": _digest(json.dumps(list(checksums.values()))),
        }

    def _of(self, files: Iterable[object]) -> dict[str, str | None]:
        names = list(map(str, files))
        self._checksums |= {x: _checksum(x) for x in names if x not in self._checksums}
        return {name: self._checksums[name] for name in names}


def _record_file(job: Any) -> Path:
    parts = Path(job.output[0]).parts
    depth = {"data": 3, "results": 2}.get(parts[0], 0)
    build = parts[:depth] if 0 < depth < len(parts) else ("results",)
    name = "-".join([job.rule.name, *(quote(str(value), safe="") for value in job.wildcards)])
    return Path(*build, FOLDER, f"{name}.json")


def _checksum(file: str) -> str | None:
    try:
        with Path(file).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _listed(files: Any) -> list[str]:
    return [files] if isinstance(files, str) else list(files)
