"""Time and peak memory of work done in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from cyclework.dynare.commands import exportable
from cyclework.errors import CycleworkError
from cyclework.project import ROOT
from cyclework.study import studies

RESULTS, PROCESSED = Path("results/pinned"), Path("data/processed/pinned")
RUN = (sys.executable, "-m", "cyclework", "run")
SIZES = {"sample_length": (340, 3400), "bootstrap": (50, 500), "industries": (40, 400)}
_IMPORTS = os.pathsep.join([str(ROOT), str(ROOT / "src")])  # for a child in another folder


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


class Growth(NamedTuple):
    case: str
    size: int
    seconds: float
    megabytes: float


def measured(
    command: Sequence[str],
    folder: Path = Path(),
    cores: int | None = None,
    console: Path | None = None,
    **environment: str,
) -> Run:
    """Its output is also kept in the file `console`, if one is named."""

    def confine() -> None:
        if sys.platform == "linux":
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    started = time.perf_counter()
    with (
        console.open("w+", errors="replace") if console else tempfile.TemporaryFile("w+") as output
    ):
        child = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {"PYTHONPATH": _IMPORTS} | environment,
            stdout=output,
            stderr=output,
            preexec_fn=confine,
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode, seconds = status, time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status:
        raise CycleworkError(f"A run that the benchmark needs has failed:\n{text[-2000:]}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), text)


def build_estimates() -> Path:
    """The points at which the models are timed. Returns the build's folder, which is this one."""
    print("Building the estimates that the benchmark needs ...", file=sys.stderr)
    targets = [
        f"{RESULTS}/{name}/estimates/{'' if study.export else 'modes/'}{study.main_case}.json"
        for name, study in studies().items()
        if name in exportable()
    ]
    measured([*RUN, *targets, "--config", "vintage=pinned"])
    return Path()


def growth(built: Path) -> Iterator[Growth]:
    """`built` is the folder of a build that has the estimates."""
    for case, sizes in SIZES.items():
        command = [sys.executable, "-m", "benchmarks.growth", case]
        measured([*command, str(sizes[0])], built)  # only to fill the cache of compiled code
        for size in sizes:
            run = measured([*command, str(size)], built)
            yield Growth(case, size, float(run.output.split()[-1]), run.megabytes)
