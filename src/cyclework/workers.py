"""Other threads and processes, which end with the one that started them, however that ends."""

import multiprocessing
import os
import signal
import subprocess
import threading
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import IO

import loky
from tqdm import tqdm

_ENVIRONMENT = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    # Or glibc would hand each large array back to the system, and fault in the next one afresh.
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
}


@contextmanager
def pool(count: int) -> Iterator[Executor]:
    """Workers of one core each. Leaving the block kills them, so take the results within it.

    A task whose worker dies raises `concurrent.futures.BrokenExecutor`.
    """
    if multiprocessing.current_process().daemon:  # a worker of the caller's may have no children
        with ThreadPoolExecutor(1) as thread:
            yield thread
        return
    theirs, ours = multiprocessing.Pipe(duplex=False)
    workers = loky.ProcessPoolExecutor(
        count, initializer=_follow_parent, initargs=(theirs,), env=_ENVIRONMENT
    )
    with theirs, ours:
        try:
            yield workers
        finally:
            workers.shutdown(kill_workers=True)


def in_turns(threads: Executor, works: Sequence[Iterator[bool]]) -> Iterator[None]:
    """Take all the works to their ends, a step of each at a time. Yields after each step.

    Steps are short, so an interrupt does not have long to wait. Each gives True.
    """
    pending = {threads.submit(next, work, False): work for work in works}
    while pending:
        for step in wait(pending, return_when=FIRST_COMPLETED).done:
            work = pending.pop(step)
            if step.result():
                pending[threads.submit(next, work, False)] = work
                yield


def run_tied(
    command: Sequence[str],
    folder: Path,
    environment: Mapping[str, str],
    output: IO[str] | None = None,
) -> int:
    """Run a command and give its exit status. All that it starts is killed when our pipe closes."""
    guard = 'exec 3<&0; (read _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-'
    tied = ["sh", "-c", guard, "sh", *command]
    with subprocess.Popen(
        tied,
        cwd=folder,
        env=environment,
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=output,
        start_new_session=True,
    ) as process:
        return process.wait()


def _follow_parent(pipe: Connection) -> None:
    def leave_when_closed() -> None:
        with suppress(EOFError, OSError):
            pipe.recv()
        os._exit(1)

    tqdm.set_lock(threading.RLock())  # its default holds a semaphore, which a killed worker leaks
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent says when to stop
    threading.Thread(target=leave_when_closed, daemon=True).start()
