"""Jobs shared between this process and workers, so that each core has one at a time."""

import multiprocessing
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import loky

from cyclework.errors import EstimationError
from cyclework.progress import progress
from cyclework.workers import pool

T = TypeVar("T")


@dataclass(frozen=True)
class Cores:
    """Each of the `spare` threads keeps one worker busy. A worker starts with its first job."""

    workers: Executor
    threads: Executor
    spare: int
    shown: bool

    def map(self, jobs: Sequence[Callable[[], T]], label: str) -> list[T]:
        """The jobs' results, in order."""
        waiting, results = deque(enumerate(jobs)), dict[int, T]()

        def work(do: Callable[[Callable[[], T]], T]) -> None:
            for at, job in _taken(waiting):
                results[at] = do(job)
                advance()

        with progress(label, len(jobs), shown=self.shown) as advance:
            others = range(min(self.spare, len(jobs) - 1))
            lent = [self.threads.submit(work, self._in_worker) for _ in others]
            work(lambda job: job())
            for each in lent:
                each.result()
        return [results[at] for at in range(len(jobs))]

    def _in_worker(self, job: Callable[[], T]) -> T:
        return self.workers.submit(job).result()


@contextmanager
def on_cores(count: int | None, shown: bool = True) -> Iterator[Cores]:
    """None is all of them. A caller that is itself a worker has spread its work already."""
    spare = 0 if multiprocessing.parent_process() else (count or loky.cpu_count()) - 1
    try:
        with ThreadPoolExecutor(max(spare, 1)) as threads, pool(max(spare, 1)) as workers:
            yield Cores(workers, threads, spare, shown)
    except BrokenExecutor:
        raise EstimationError(
            "A worker process was ended before it was done, perhaps for want of memory. Free some, "
            "or lower the option `cores`."
        ) from None


def _taken(waiting: deque[Any]) -> Iterator[Any]:
    """Several threads may take from one queue."""
    with suppress(IndexError):
        while True:
            yield waiting.popleft()
