"""Snakemake's logger plugin `cyclework`: one line of progress in place of the log.

Snakemake imports it before it reads any Snakefile. So it imports nothing of cyclework, or a
checkout could run the code of another that is installed. See docs/commands.md.
"""

import logging
import math
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import PurePath
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

# Rough seconds of one core. In a quick build, all steps but a fetch are alike.
_SECONDS = {"posterior_chain": 20.0, "posterior_modes": 12.0, "posterior_forecasts": 8.0}
_USUAL, _QUICK, _FETCH = 5.0, 1.5, 0.2
_TRUST = 60.0  # seconds of a run after which its own pace counts as much as those guesses
_LINE_EVERY = 20  # seconds, in a pipe or a file


class Progress:
    """How far a run has come, from the jobs that it planned and its pace so far."""

    def __init__(self, counts: dict[str, int], cores: int | None) -> None:
        """`cores` is None on a cluster, whose queue sets the time."""
        self._counts, self._cores, self._quick = counts, cores, False
        self._running: dict[int, tuple[str, str, float]] = {}
        self._done: list[str] = []

    def start(self, number: int, rule: str, logs: list[str], now: float) -> None:
        self._running[number] = rule, PurePath(logs[0]).stem if logs else rule, now
        self._quick |= any(PurePath(log).parent.name.endswith("-quick") for log in logs)

    def finish(self, number: int) -> None:
        if number in self._running:
            self._done.append(self._running.pop(number)[0])

    def status(self, now: float, elapsed: float) -> tuple[float, str]:
        """The share of the work that is done, and the words for it."""
        cores = self._cores or 1
        busy = min(cores, os.cpu_count() or 1)  # more jobs than processors share them
        whole = sum(self._seconds(rule) * count for rule, count in self._counts.items())
        done = sum(map(self._seconds, self._done)) + sum(
            min((now - started) * busy / cores, 0.9 * self._seconds(rule))
            for rule, _, started in self._running.values()
        )
        words = f"{done / whole:.0%}, {len(self._done)} of {sum(self._counts.values())} steps"
        if self._cores:
            pace = (elapsed + _TRUST) / (done + _TRUST * busy)
            words += f", about {roughly((whole - done) * pace)} left"
        names = [name for _, name, _ in self._running.values()]
        more = f" and {len(names) - 2} more" * (len(names) > 2)
        return done / whole, words + f"; running {', '.join(names[:2])}{more}" * bool(names)

    def _seconds(self, rule: str) -> float:
        return _FETCH if rule == "fetch" else _QUICK if self._quick else _SECONDS.get(rule, _USUAL)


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
            self._progress.finish(fields["job_id"])
        elif self._progress and event == LogEvent.JOB_ERROR:  # the step has given its own message
            self._progress.finish(fields["jobid"])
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
                share, words = progress.status(began + seconds, seconds)
                clock = f"{seconds // 60:.0f}:{int(seconds % 60):02}"
                if self._in_terminal and not self._ended.is_set():
                    line = f"{clock:>5} [{'#' * round(20 * share):.<20}] {words}"
                    width = os.get_terminal_size(self._stream.fileno()).columns or 80
                    self._print(line[: width - 1], end="\r")
                elif seconds >= due and share < 0.999:
                    due = seconds + max(_LINE_EVERY, seconds / 20)
                    self._print(f"[{clock}] {words}")

    def _print(self, text: str, end: str = "\n") -> None:
        with suppress(OSError, ValueError):  # the build goes on though its console is gone
            self._stream.write("\r\x1b[K" * self._in_terminal + text + end * bool(text))
            self._stream.flush()
