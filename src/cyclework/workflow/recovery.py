"""What lets a run be killed or fail without cost: no stale lock, and no result lost."""

import contextlib
import fcntl
import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

STATE = Path(".snakemake")
KEPT = STATE / "kept"


def clear_stale_locks() -> IO[str] | None:
    """Remove Snakemake's locks if no run is alive here. Hold the result until the process ends.

    Every run holds a shared lock of the operating system's, which dies with it.
    """
    try:
        STATE.mkdir(exist_ok=True)
        alive = (STATE / "alive").open("a+")
        with contextlib.suppress(BlockingIOError):
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for lock in STATE.glob("locks/*.lock"):
                lock.unlink()
        fcntl.flock(alive, fcntl.LOCK_SH)
    except OSError:  # a file system without locks: `--unlock` is then the remedy
        return None
    return alive


class Safekeeping:
    """Snakemake deletes a job's outputs before it starts. This brings them back if it fails."""

    def __init__(self) -> None:
        self._jobs: list[Any] = []

    def keep(self, jobs: Iterable[Any]) -> None:
        """Link each output that the run will replace, and sweep up after a killed run."""
        self._jobs = list(jobs)
        for output in (Path(file) for job in self._jobs for file in job.output):
            for scratch in output.parent.glob(f".partial-*-{output.name}*"):
                scratch.unlink(missing_ok=True)
            if output.is_file():
                (KEPT / output).parent.mkdir(parents=True, exist_ok=True)
                (KEPT / output).unlink(missing_ok=True)
                try:
                    os.link(output, KEPT / output)
                except OSError:
                    shutil.copy2(output, KEPT / output)

    def settle(self) -> list[Path]:
        """Restore the outputs that are gone. Their records still say what made them."""
        restored = []
        for job in self._jobs:
            outputs = [Path(file) for file in job.output if (KEPT / file).is_file()]
            gone = [output for output in outputs if not output.exists()]
            try:
                for output in gone:
                    output.parent.mkdir(parents=True, exist_ok=True)
                    shutil.move(KEPT / output, output)
                    restored.append(output)
            except OSError:  # a full disk: they stay in safekeeping
                continue
            for output in outputs:
                (KEPT / output).unlink(missing_ok=True)
        return restored


def restoration_notice(restored: list[Path]) -> str | None:
    if not restored:
        return None
    more = f" and {len(restored) - 1} more files are" if len(restored) > 1 else " is"
    return f"{restored[0]}{more} still from the last good run. The next run will rebuild them."
