"""Send a local run's steps to the fork server, and start no Python for each.

Starting takes most steps longer than their work. Without a server, as on a cluster, a step runs
in the process that Snakemake starts for its script. Like `adapt`, this replaces private methods.
"""

import atexit
import os
import pickle
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.executors.local import Executor
from snakemake.script import PythonScript, Snakemake

from cyclework.project import ROOT
from cyclework.workflow.rules import SCRIPT
from cyclework.workflow.step import report_killed, step_name

WORTHWHILE_JOBS = 4

_STDOUT, _STDERR = 1, 2
# As in the script of every rule, a checkout runs its own code.
_PROGRAM = """import sys; sys.path.insert(0, sys.argv[1])
from cyclework.workflow.fork_server import serve; serve()"""
_ENVIRONMENT = {
    # Threads do not survive a fork, and each job has one core.
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "JE_ARROW_MALLOC_CONF": "background_thread:false",
    # Or glibc would hand each large array back to the system, and fault in the next one afresh.
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
}


def start_server(jobs: int) -> None:
    """Serve the jobs that this process will start, until it ends."""
    if jobs < WORTHWHILE_JOBS or sys.platform != "linux":  # macOS's libraries crash in a fork
        return
    try:
        server = _Server()
    except OSError:
        return
    atexit.register(server.close)
    scripts: Any = PythonScript
    executor: Any = Executor
    evaluate, cancel = scripts.evaluate, executor.cancel

    def evaluate_in_fork(script: Any, edit: bool = False) -> None:
        if not (_is_plain_step(script) and server.run(_job_of(script))):
            evaluate(script, edit)

    def stop_and_cancel(self: Any) -> None:
        server.stop_steps()
        cancel(self)

    scripts.evaluate, executor.cancel = evaluate_in_fork, stop_and_cancel


class _Server:
    """Snakemake's end of `fork_server`. Each of its threads may run a step."""

    def __init__(self) -> None:
        self._running: set[socket.socket] = set()
        self._requests, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, ROOT / "src"],
                stdin=theirs.fileno(),
                stderr=subprocess.DEVNULL,  # the libraries' notices on import
                env=os.environ | _ENVIRONMENT,
            )

    def run(self, job: Any) -> bool:
        """Wait for the step to end. It is left to the caller if the server has died."""
        (module, function), started, status = step_name(job), b"", b""
        ours, theirs = socket.socketpair()
        self._running.add(ours)
        with ours, theirs:
            try:
                files = [theirs.fileno(), _STDOUT, _STDERR]
                socket.send_fds(self._requests, [module.encode()], files)
                theirs.close()
                with suppress(ConnectionError):
                    ours.sendall(pickle.dumps(job))
                    started = ours.recv(1)
                    status = ours.recv(1)
            except OSError:
                return False
            finally:
                self._running.remove(ours)
        if not started:  # the server died with the request unread
            return False
        if not status:
            with suppress(SystemExit):
                report_killed(job)
        if status != b"\0":
            raise subprocess.CalledProcessError(1, f"{module}.{function}")
        return True

    def stop_steps(self) -> None:
        for channel in list(self._running):
            with suppress(OSError):
                channel.shutdown(socket.SHUT_WR)

    def close(self) -> None:
        self._requests.close()
        self._process.wait()


def _is_plain_step(script: Any) -> bool:
    """One of ours that needs neither threads nor a process for Snakemake to measure."""
    ours = script.is_local and Path(script.local_path) == SCRIPT
    return ours and script.threads == 1 and script.bench_record is None


def _job_of(script: Any) -> Any:
    """The `snakemake` object that the script would have been given."""
    parts = "input output params wildcards threads resources log config rulename bench_iteration"
    return Snakemake(*(getattr(script, name) for name in parts.split()))
