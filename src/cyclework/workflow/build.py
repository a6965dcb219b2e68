"""One run of the workflow: how it starts, how each job is done, and its last lines."""

import json
import signal
import time
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError

from cyclework.errors import ERROR_MARK, ConfigError
from cyclework.files import sha256
from cyclework.workers import pool
from cyclework.workflow import safekeeping
from cyclework.workflow.code_lists import edited_code
from cyclework.workflow.layout import Layout
from cyclework.workflow.provenance import STATE, Job, Plan
from cyclework.workflow.step import Call, Fault, run_step

QUICK_NOTE = "Quick build with few draws: not for citation."

# loky renews a worker that has grown, as ours do when they first import the libraries.
warnings.filterwarnings("ignore", "A worker (stopped|was restarted)", module="loky")


class Build:
    def __init__(
        self, plan: Plan, layout: Layout, say: Callable[[str], None], others: Sequence[Layout] = ()
    ) -> None:
        """Files that one of the `others` has made in the same way are copied from there."""
        self._plan, self._layout, self._say, self._others = plan, layout, say, others
        self._copied: list[Layout] = []
        self._jobs: Mapping[Job, bool] = {}
        self._kept = safekeeping.Safekeeping(())
        self._began = time.time()
        self._lock = FileLock(STATE / "running.lock", blocking=False)
        self._pools = ExitStack()
        self._idle: list[Executor] = []
        self._interrupted = False

    def start(self, jobs: Mapping[Job, bool]) -> None:
        """`jobs` are those that will start, and whether each was forced."""
        try:
            self._lock.acquire()  # the system lets it go when this process ends, however it ends
        except Timeout:
            raise ConfigError(
                "Another run is building in this folder. Wait for it to end, or stop it, and run "
                "again."
            ) from None
        self._jobs, self._kept = jobs, safekeeping.Safekeeping(jobs)
        self._name_edits(self._kept.keep())
        for job in (job for job, forced in jobs.items() if forced and job.record()[1]):
            job.write_record(None, job.record()[1])
        signal.signal(signal.SIGINT, self._interrupt)

    def run(self, job: Job, call: Call, do: Callable[[Call], Fault | None] | None) -> None:
        """Make a job's files, in a worker unless `do` is given. Runs in many threads."""
        note = self._plan.note(job)
        recipe = job.recipe(_checksum, note)
        missing = {x: s for x in self._plan.behind(job.reads) if (s := safekeeping.wanting(x))}
        sources = {source for each in missing.values() for source in each}
        inputs = {
            name: [x for x in files if x not in missing] for name, files in call.inputs.items()
        }
        if any(inputs[x] != call.inputs[x] for x in inputs.keys() - set(job.optional)):
            return safekeeping.stand_in(job, sources)
        if not sources and safekeeping.put_back(job, recipe):
            return None
        for other in () if sources or self._jobs.get(job) else self._others:
            if safekeeping.copy_from(other, job, recipe):
                return self._copied.append(other)

        lack = f"Built without {', '.join(sorted(sources))}, which could not be had."
        notes = " ".join(
            filter(None, [QUICK_NOTE * self._layout.quick, note, lack * bool(sources)])
        )
        call = replace(
            call, inputs=inputs, note=notes, offered={**call.offered, "missing": missing}
        )
        fault = _edited(job) or (do or self._in_worker)(call)
        if fault := _edited(job) or fault:
            return self._fail(job, call.log, fault)
        if job.writes:
            # An input that was edited meanwhile may or may not have been read as it now is.
            whole = not sources and recipe == job.recipe(_checksum, note)
            job.write_record(recipe if whole else None, {x: _checksum(x) for x in job.writes})
        return None

    def end(self, succeeded: bool) -> bool:
        """Say how the run went. Returns whether it built all that was asked."""
        self._pools.close()
        absent = [x for job in self._jobs for x in job.writes if safekeeping.wanting(x)]
        report = self._layout.result("report.html")
        reported = (
            succeeded and report not in absent and any(report in x.writes for x in self._jobs)
        )
        restored, edited = self._kept.settle()
        self._name_edits(edited)
        if restored:
            more = f" and {len(restored) - 1} more files are" if restored[1:] else " is"
            self._say(f"{restored[0]}{more} still from an earlier run. The next will rebuild them.")
        if self._interrupted:
            self._say("Stopped. Run the same command again to go on from here.")
            return False
        if reported:
            self._say(_findings(Path(self._layout.result("summary.json"))))
        if succeeded:
            copied = Counter(other.result() for other in self._copied)
            places = [
                *(f"Steps copied from {folder}/: {n}" for folder, n in copied.items()),
                f"Results are in {self._layout.result()}/",
                f"Read {self._layout.result('summary.html')} first." * reported,
                f"The report is {report}" * reported,
            ]
            self._say("\n".join(filter(None, [*places, QUICK_NOTE * self._layout.quick])))
        if exhibits := [file for file in absent if file.endswith((".md", ".png", ".html", ".zip"))]:
            self._say("\n  ".join(["Not built, for want of a source:", *sorted(exhibits)]))
        for message in _errors_since(self._began):
            self._say(message)
        return succeeded and not absent

    def _name_edits(self, moved: Mapping[Path, Path]) -> None:
        if lines := [f"{file} is now {place}" for file, place in moved.items()]:
            self._say("\n  ".join(["These files are not as cyclework left them:", *lines]))

    def _in_worker(self, call: Call) -> Fault | None:
        """A worker serves many steps, so that each need not import the libraries.

        Each has a pool to itself, since a pool fails all its tasks if one worker is killed.
        """
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = self._pools.enter_context(pool(1))
        try:
            fault = worker.submit(run_step, call).result()
        except BrokenExecutor:
            return Fault(
                f"The process of {call.log.stem} was killed, perhaps for lack of memory. Run "
                "again, with fewer --cores if it recurs."
            )
        except RuntimeError:
            if not self._interrupted:
                raise
            return Fault("Stopped.")
        self._idle.append(worker)
        return fault

    def _fail(self, job: Job, log: Path, fault: Fault) -> None:
        """Stop the job, unless it is a fetch that the report can do without."""
        if self._interrupted:
            raise WorkflowError(f"Step {log.stem} was stopped.")
        with suppress(OSError), log.open("a", encoding="utf-8") as file:
            file.write(f"{ERROR_MARK}{fault.message}\n")
        self._say(ERROR_MARK + fault.message)
        source = job.wildcards.get("source", "")
        if fault.of_a_source and (receipt := self._layout.source(source)) in job.writes:
            needed = self._plan.behind([self._layout.result("report.html")], needed_only=True)
            if receipt not in needed:
                return safekeeping.stand_in(job, [source])
        raise WorkflowError(f"Step {log.stem} failed. See {log}")

    def _interrupt(self, *_: object) -> NoReturn:
        """Snakemake would wait for the steps that are running."""
        self._interrupted = True
        self._pools.close()
        raise KeyboardInterrupt


def _checksum(file: str) -> str | None:
    return sha256(Path(file))


def _edited(job: Job) -> Fault | None:
    """A worker may have imported either version, so no record could say what made the files."""
    edited = edited_code(job.reads)
    return Fault(f"{edited[0]} was edited during this run. Run again.") if edited else None


def _findings(summary: Path) -> str:
    found = json.loads(summary.read_text(encoding="utf-8"))
    lists = {
        "Findings:": found["headlines"],
        "What replicates:": found["replication"],
        "Estimates whose findings are withheld:": found["failed_checks"],
        "What not to use:": found["limits"],
    }
    return "\n\n".join("\n- ".join([title, *lines]) for title, lines in lists.items() if lines)


def _errors_since(moment: float) -> list[str]:
    """The distinct messages of the steps that have stopped, here or on a cluster's nodes."""
    texts = (
        log.read_text(encoding="utf-8", errors="replace")
        for log in sorted(Path("logs").rglob("*.log"))
        if log.stat().st_mtime >= moment
    )
    messages = (text[text.index(ERROR_MARK) :].strip() for text in texts if ERROR_MARK in text)
    return list(dict.fromkeys(messages))
