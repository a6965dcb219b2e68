"""Snakemake's logger plugin `cyclework`: one line of progress in place of the log.

Snakemake imports it before it reads any Snakefile. So it imports nothing of cyclework, or a
checkout could run the code of another that is installed. See docs/console.md.
"""

import logging
import math
import os
import sys
import threading
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import PurePath
from statistics import fmean
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

# Rough seconds a job, until one of its rule has been timed. Only a full build's samplers are slow.
_USUAL_SECONDS, _FETCH_SECONDS = 3.0, 0.2
_SAMPLING_SECONDS = {"posterior_chain": 25.0, "posterior_modes": 12.0, "posterior_forecasts": 8.0}
_LINE_EVERY = 20  # seconds, in a pipe or a file


class Progress:
    """How far a run has come, from the jobs that it planned and the time that each has taken."""

    def __init__(self, counts: dict[str, int], cores: int | None) -> None:
        """`cores` is None on a cluster, whose queue sets the time."""
        self._counts, self._cores, self._quick = counts, cores, False
        self._running: dict[int, tuple[str, str, float]] = {}
        self._taken: dict[str, list[float]] = defaultdict(list)
        self._share = 0.0

    def start(self, number: int, rule: str, logs: list[str], now: float) -> None:
        self._running[number] = rule, PurePath(logs[0]).stem if logs else rule, now
        self._quick |= any(PurePath(log).parent.name.endswith("-quick") for log in logs)

    def finish(self, number: int, now: float) -> None:
        if number in self._running:
            rule, _, started = self._running.pop(number)
            self._taken[rule].append(now - started)

    def status(self, now: float) -> tuple[float, str]:
        """The share of the work that is done, and the words for it."""
        spent = sum(map(sum, self._taken.values()))
        left = sum(
            self._seconds(rule) * (n - len(self._taken[rule])) for rule, n in self._counts.items()
        )
        for rule, _, started in self._running.values():
            part = min(now - started, 0.9 * self._seconds(rule))
            spent, left = spent + part, left - part
        self._share = max(self._share, spent / (spent + left or 1))
        done, total = sum(map(len, self._taken.values())), sum(self._counts.values())
        words = f"{math.floor(100 * self._share)}%, {done} of {total} steps"
        if self._cores:
            words += f", about {roughly(left / min(self._cores, total - done or 1))} left"
        names = [name for _, name, _ in self._running.values()]
        more = f" and {len(names) - 2} more" * (len(names) > 2)
        return self._share, words + f"; running {', '.join(names[:2])}{more}" * bool(names)

    def _seconds(self, rule: str) -> float:
        slow = {} if self._quick else _SAMPLING_SECONDS
        guess = _FETCH_SECONDS if rule == "fetch" else slow.get(rule, _USUAL_SECONDS)
        return fmean([guess, *self._taken[rule]])


def roughly(seconds: float) -> str:
    """No finer than the forecast deserves."""
    return (
        f"{max(5, 5 * math.ceil(seconds / 5))} s"
        if seconds <= 85
        else f"{max(2, round(seconds / 60))} min"
    )


class LogHandler(LogHandlerBase):
    """Follows the jobs by their events, and prints warnings and errors as Snakemake words them."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        flags: Any = self.common_settings
        detail = flags.verbose or flags.printshellcmds or flags.show_failed_logs or flags.debug_dag
        self._whole_log = bool(flags.dryrun or detail)
        self._stream = sys.stdout if flags.stdout else sys.stderr
        self._shown = os.environ.get("CYCLEWORK_PROGRESS", "").lower() not in (
            "0",
            "false",
            "no",
            "off",
        )
        self._in_terminal = self._stream.isatty() and os.environ.get("TERM") != "dumb"
        self._cores: int | None = None
        self._progress: Progress | None = None
        self._ended = threading.Event()

    def emit(self, record: logging.LogRecord) -> None:
        fields, now = vars(record), time.monotonic()
        event = fields.get("event")
        if self._whole_log:
            self._print(self.format(record))
        elif event == LogEvent.RESOURCES_INFO:
            self._cores = fields.get("cores", self._cores)
        elif event == LogEvent.RUN_INFO and not self._progress:
            counts = {rule: n for rule, n in fields["stats"].items() if rule != "total"}
            self._progress = Progress(counts, self._cores)
            if self._shown:
                threading.Thread(target=self._draw, args=[self._progress], daemon=True).start()
        elif self._progress and event == LogEvent.JOB_INFO:
            self._progress.start(fields["jobid"], fields["rule_name"], fields["log"], now)
        elif self._progress and event == LogEvent.JOB_FINISHED:
            self._progress.finish(fields["job_id"], now)
        elif self._progress and event == LogEvent.JOB_ERROR:  # the step has given its own message
            self._progress.finish(fields["jobid"], now)
        elif record.levelno >= logging.WARNING or not (event or self._progress):
            self._print(self.format(record))

    def close(self) -> None:
        self._ended.set()
        self._print("")
        super().close()

    def _draw(self, progress: Progress) -> None:
        began, due = time.monotonic(), 0.0
        while not self._ended.wait(0.5):
            with self.lock:  # type: ignore[union-attr]
                seconds = time.monotonic() - began
                share, words = progress.status(began + seconds)
                clock = f"{seconds // 60:.0f}:{int(seconds % 60):02}"
                if self._in_terminal and not self._ended.is_set():
                    line = f"{clock:>5} [{'#' * round(20 * share):.<20}] {words}"
                    width = os.get_terminal_size(self._stream.fileno()).columns or 80
                    self._print(line[: width - 1], end="\r")
                elif seconds >= due and share < 1:
                    due = seconds + max(_LINE_EVERY, seconds / 20)
                    self._print(f"[{clock}] {words}")

    def _print(self, text: str, end: str = "\n") -> None:
        with suppress(OSError, ValueError):  # the build goes on though its console is gone
            self._stream.write("\r\x1b[K" * self._in_terminal + text + end * bool(text))
            self._stream.flush()
