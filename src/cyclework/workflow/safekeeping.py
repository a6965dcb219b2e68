"""Snakemake deletes a job's files before it starts. This sees that none is lost by that."""

import os
import shutil
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from cyclework.files import set_aside, sha256
from cyclework.workflow.provenance import STATE, Job, files_written

KEPT = STATE / "kept"
_NOT_BUILT = b"cyclework could not build this file, for want of the sources: "


def keep(jobs: Collection[Job]) -> Iterator[str]:
    """Link each file that the run will replace, and move the user's edits aside, saying where."""
    present = defaultdict(list)
    for job in jobs:
        for file in map(Path, job.writes):
            for scratch in file.parent.glob(f".partial-*-{file.name}*"):  # of a killed run
                scratch.unlink(missing_ok=True)
            if file.is_file() and not wanting(file):
                (KEPT / file).unlink(missing_ok=True)
                _link(file, KEPT / file)
                if job.step and job.home.parent != Path("data/raw"):  # receipts are nobody's work
                    present[job.home].append(file)
    for home, files in present.items():
        ours = files_written(home)
        edited = [x for x in files if x.is_relative_to(home) and (str(x), sha256(x)) not in ours]
        if edited:
            aside = set_aside(home, [str(file.relative_to(home)) for file in edited])
            lines = (f"  {file} is now {aside / file.relative_to(home)}" for file in edited)
            yield "\n".join(
                ["These files are not as cyclework left them, so it kept them:", *lines]
            )


def put_back(job: Job, recipe: str) -> bool:
    """Restore the job's files if this very recipe made them, so that it need not run."""
    made_from, files = job.record()
    if made_from != recipe or any(sha256(KEPT / file) != files.get(file) for file in job.writes):
        return False
    for file in map(Path, job.writes):
        file.unlink(missing_ok=True)
        _link(KEPT / file, file)
    return True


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


def settle(jobs: Iterable[Job]) -> list[Path]:
    """Restore the files that were not made anew. Their records still say what made them."""
    restored = []
    for file in (Path(file) for job in jobs for file in job.writes):
        with suppress(OSError):  # on a full disk it stays in safekeeping
            if wanting(file):
                file.unlink()
            if not file.exists():
                _link(KEPT / file, file)
                restored.append(file)
            (KEPT / file).unlink()
    return restored


def _link(file: Path, name: Path) -> None:
    if file.is_file():
        name.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, name)
    except OSError:
        shutil.copy2(file, name)
