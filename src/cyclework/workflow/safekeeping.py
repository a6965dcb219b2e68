"""Snakemake deletes a job's files before it starts. This sees that none is lost by that."""

import os
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from cyclework.files import folder_aside, sha256, whole_file
from cyclework.workflow.layout import Layout
from cyclework.workflow.provenance import STATE, Job, files_written

_KEPT, _RAW = STATE / "kept", Path("data/raw")
_NOT_BUILT = b"cyclework could not build this file, for want of the sources: "


class Safekeeping:
    """The files that one run will replace. Each has a second name until the run ends."""

    def __init__(self, jobs: Collection[Job]) -> None:
        # An absolute path would be its own second name.
        files = {Path(file): job for job in jobs for file in job.writes}
        self._files = {file: job for file, job in files.items() if not file.is_absolute()}
        self._checksums: dict[Path, str | None] = {}
        self._aside = cache(folder_aside)

    def keep(self) -> dict[Path, Path]:
        """Call before any job starts. Gives the files that are not ours, and where they went."""
        ours, moved = cache(files_written), {}
        for file, job in self._files.items():
            for scratch in file.parent.glob(f".partial-*-{file.name}*"):  # of a killed run
                scratch.unlink(missing_ok=True)
            if file.is_file() and not wanting(file):
                _link(file, _KEPT / file)
                # Receipts are nobody's work, and only a step has a record.
                if job.step and file.is_relative_to(job.home) and job.home.parent != _RAW:
                    self._checksums[file] = checksum = sha256(file)
                    if (str(file), checksum) not in ours(job.home):
                        moved[file] = self._set_aside(file)
        return moved

    def settle(self) -> tuple[list[Path], dict[Path, Path]]:
        """Restore the files that were not made anew. Their records still say what made them.

        Gives those, and any that were edited during the run, with where they went.
        """
        restored, moved = [], {}
        for file in self._files:
            with suppress(OSError):  # on a full disk it stays in safekeeping
                if wanting(file):
                    file.unlink()
                if not file.exists():
                    _link(_KEPT / file, file)
                    restored.append(file)
                elif file in self._checksums and sha256(_KEPT / file) != self._checksums[file]:
                    moved[file] = self._set_aside(file)
                (_KEPT / file).unlink()
        return restored, moved

    def _set_aside(self, file: Path) -> Path:
        home = self._files[file].home
        place = self._aside(home) / file.relative_to(home)
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(_KEPT / file, place)
        return place


def put_back(job: Job, recipe: str) -> bool:
    """Restore the job's files if this very recipe made them, so that it need not run."""
    made_from, files = job.record()
    if made_from != recipe or any(sha256(_KEPT / x) != files.get(x) for x in job.writes):
        return False
    for file in map(Path, job.writes):
        _link(_KEPT / file, file)
    return True


def copy_from(other: Layout, job: Job, recipe: str) -> bool:
    """Copy the job's files from another build, if this very recipe made them there."""
    twin = replace(job, outputs={k: list(map(other.same_file, x)) for k, x in job.outputs.items()})
    made_from, files = twin.record()
    if made_from != recipe or twin.writes == job.writes:
        return False
    with suppress(OSError):
        for theirs, ours in zip(twin.writes, job.writes, strict=True):
            with whole_file(Path(ours)) as scratch:  # no link, which would share dates and edits
                if sha256(shutil.copyfile(theirs, scratch)) != files.get(theirs):
                    raise FileNotFoundError(theirs)
        job.write_record(recipe, dict(zip(job.writes, map(files.get, twin.writes), strict=True)))
        return True
    return False


def stand_in(job: Job, sources: Iterable[str]) -> None:
    """Snakemake goes on only if a job's files exist. These stand for them until the run ends."""
    for file in job.writes:
        Path(file).write_bytes(_NOT_BUILT + " ".join(sorted(sources)).encode())


def wanting(file: Path | str) -> list[str]:
    """If the file is a stand-in, the sources that could not be had for it."""
    with suppress(OSError), Path(file).open("rb") as stream:
        if stream.read(len(_NOT_BUILT)) == _NOT_BUILT:
            return stream.read().decode().split()
    return []


def _link(file: Path, name: Path) -> None:
    if file.is_file():
        name.parent.mkdir(parents=True, exist_ok=True)
        name.unlink(missing_ok=True)
    try:
        os.link(file, name)
    except OSError:
        shutil.copy2(file, name)
