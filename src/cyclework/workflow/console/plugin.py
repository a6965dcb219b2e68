"""The logger plugin that shows a build's progress in place of Snakemake's log.

Snakemake finds plugins only among installed packages, and before it reads a Snakefile. A conda
environment or an unpacked archive has not installed this project, so the Snakefile attaches it.
"""

import contextlib
import logging
import os
import re
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

from snakemake.logging import logger
from snakemake.settings.enums import Quietness
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from cyclework.workflow.console import costs
from cyclework.workflow.console.forecast import START_SECONDS, Forecast, Job
from cyclework.workflow.console.lines import Lines

REDRAW_SECONDS = 0.5

_FAILURES = (LogEvent.ERROR, LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR)
_INTERRUPTED = re.compile("Terminating processes on user request")
_BARE_QUIET = {Quietness.RULES, Quietness.PROGRESS}
# Messages that have no event of their own, and that tell a user nothing new. Any other is shown.
_ROUTINE = re.compile(
    r"Building DAG|Using shell|Select jobs|Conda environments: ignored|Group jobs: inactive"
    r"|Complete log|Elapsed time|Exiting because a job|Shutting down"
    r"|Job \S+ has been submitted|host: "
    r"|RuleException:\nCalledProcessError.*returned non-zero exit status 1\.",
    re.DOTALL,
)


@contextlib.contextmanager
def console(workflow: Any, quick: bool, progress: bool) -> Iterator[None]:
    """Stand in for Snakemake's handler of the console, unless a flag asks for what that prints."""
    usual = next((each for each in logger.handlers if each.name == "DefaultStreamHandler"), None)
    if usual is None or _wants_the_log(workflow):
        yield
        return
    handler = LogHandler(workflow, usual, quick, progress and not workflow.output_settings.quiet)
    logger.removeHandler(usual)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.addHandler(usual)
        handler.close()
        handler.name_the_logs()


def _wants_the_log(workflow: Any) -> bool:
    flags = workflow.output_settings
    detail = flags.verbose or flags.printshellcmds or flags.show_failed_logs or flags.debug_dag
    in_part = flags.quiet and set(flags.quiet) != _BARE_QUIET
    return bool(detail or in_part or workflow.execution_settings.debug)


class LogHandler(LogHandlerBase):
    """Follows the jobs by their events, and hands warnings and errors on to Snakemake's handler."""

    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __init__(self, workflow: Any, usual: logging.Handler, quick: bool, progress: bool) -> None:
        super().__init__(workflow.output_settings, None)
        self._workflow, self._usual, self._quick, self._progress = workflow, usual, quick, progress
        self._jobs: dict[int, Job] = {}
        self._forecast = Forecast({}, None)
        self._failures: dict[int, str] = {}
        self._interrupted = False
        self._drawing: threading.Thread | None = None
        self._following, self._ended = threading.Lock(), threading.Event()

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        event = fields.get("event")
        with self._following:
            if event == LogEvent.RUN_INFO and not self._jobs:
                self._begin()
            elif event == LogEvent.JOB_INFO:
                self._forecast.start(fields["jobid"], time.monotonic())
                self._failures.pop(fields["jobid"], None)
            elif event == LogEvent.JOB_FINISHED:
                self._forecast.finish(fields["job_id"], time.monotonic())
            elif _INTERRUPTED.match(str(record.msg)):
                self._interrupted = True
                _print("Stopping ...")
            elif self._interrupted and event in _FAILURES:  # the jobs were interrupted too
                pass
            elif event == LogEvent.JOB_ERROR:
                self._fail(fields["jobid"], fields["rule_name"], fields["log"], fields["rule_msg"])
            elif event == LogEvent.GROUP_ERROR:  # each of its jobs gets an error of its own too
                logs = ", ".join(fields["aux_logs"])
                _print(f"The group {fields['groupid']} failed." + (f" See {logs}" if logs else ""))
            elif event in (None, LogEvent.ERROR) and not _ROUTINE.match(str(record.msg)):
                self._usual.handle(record)

    def close(self) -> None:
        self._ended.set()
        if self._drawing:
            self._drawing.join()
            self._drawing = None
            self._display.close()
        super().close()

    def name_the_logs(self) -> None:
        """The first message of a failure may have scrolled away long ago."""
        if self._interrupted:
            _print("Stopped. Run the same command again to go on from here.")
        elif self._failures:
            _print("\n".join(["", *self._failures.values()]))
        for handler in logger.handlers:
            if self._jobs and isinstance(handler, logging.FileHandler):
                _print(f"Snakemake's log is {os.path.relpath(handler.baseFilename)}")

    def _begin(self) -> None:
        """Call when the plan is made."""
        workflow = self._workflow
        self._jobs = planned_jobs(workflow.dag, self._quick)
        cores = workflow.resource_settings.cores if workflow.local_exec else None
        self._forecast = Forecast(self._jobs, cores)
        if self._progress and self._jobs:
            self._display = _display(colour=not self.common_settings.nocolor)
            self._drawing = threading.Thread(target=self._draw, daemon=True)
            self._drawing.start()

    def _draw(self) -> None:
        began = time.monotonic()
        while not self._ended.wait(REDRAW_SECONDS):
            with self._following:
                now = time.monotonic()
                status = self._forecast.status(now)
            with contextlib.suppress(OSError):  # the build goes on though its console is gone
                self._display.show(status, now - began)

    def _fail(self, number: int, rule: str, logs: list[str], remark: str | None) -> None:
        self._forecast.fail(number)
        if number not in self._failures:
            name = self._jobs[number].name if number in self._jobs else rule
            where = f"See {', '.join(logs)}" if logs else None
            self._failures[number] = " ".join(filter(None, [f"Step {name} failed.", remark, where]))
            _print(self._failures[number])


def planned_jobs(dag: Any, quick: bool) -> dict[int, Job]:
    """The jobs that the run will do, by Snakemake's numbers."""

    def planned(job: Any) -> Job:
        name = costs.job_name(job)
        work = 0 if job.is_norun else costs.seconds(job.rule.name, name, quick)
        needs = frozenset(map(dag.jobid, dag.dependencies[job]))
        return Job(name, START_SECONDS + work, needs, job.priority)

    return {dag.jobid(job): planned(job) for job in dag.needrun_jobs()}


def _display(colour: bool) -> Any:
    if not os.isatty(2) or os.environ.get("TERM", "") in ("dumb", "unknown") or _in_background():
        return Lines()
    from cyclework.workflow.console.terminal import Terminal  # rich takes a moment to import

    return Terminal(colour)


def _in_background() -> bool:
    try:
        return os.tcgetpgrp(2) != os.getpgrp()
    except OSError:  # the terminal controls no jobs
        return False


def _print(text: str) -> None:
    with contextlib.suppress(OSError):
        sys.stderr.write(text + "\n")
