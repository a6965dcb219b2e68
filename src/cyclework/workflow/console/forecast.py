"""How far a build has come and how long it has left, from its jobs' costs and the pace so far."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

START_SECONDS = 0.5  # what Snakemake takes to start a job and to check its files
_PRIOR_SECONDS = 30.0  # of work at the table's pace, against which the first jobs are weighed
_OVERRUN = 0.15  # a job that is overdue is given this share of its time again


class Job(NamedTuple):
    name: str
    cost: float  # seconds on the machine that made the table
    needs: frozenset[int] = frozenset()
    priority: float = 0


class Status(NamedTuple):
    share: float  # of the cost
    done: int
    total: int
    seconds_left: float | None
    running: list[tuple[str, float]]  # names and seconds so far, the oldest first


class Forecast:
    """Jobs are known by their numbers. `cores` is None on a cluster, whose queue sets the time."""

    def __init__(self, jobs: Mapping[int, Job], cores: int | None) -> None:
        self._jobs, self._cores = dict(jobs), cores
        self._followers = defaultdict(list)
        for number, job in jobs.items():
            for needed in job.needs:
                self._followers[needed].append(number)
        self._open = set(jobs)
        self._started: dict[int, float] = {}
        self._failed: set[int] = set()
        self._taken = self._expected = _PRIOR_SECONDS
        self._share = 0.0

    def start(self, number: int, now: float) -> None:
        if number in self._open:
            self._started[number] = now
            self._failed.discard(number)

    def finish(self, number: int, now: float) -> None:
        """A job that never started was found needless, and says nothing of the pace."""
        self._open.discard(number)
        if number in self._started:
            self._taken += now - self._started.pop(number)
            self._expected += self._jobs[number].cost

    def fail(self, number: int) -> None:
        self._started.pop(number, None)
        self._failed.add(number)

    def status(self, now: float) -> Status:
        spent = {number: now - start for number, start in self._started.items()}
        pace = self._taken / self._expected
        left = {number: pace * self._jobs[number].cost for number in self._open}
        undone = {number: self._jobs[number].cost for number in self._open}
        for number, seconds in spent.items():
            left[number] = max(left[number] - seconds, _OVERRUN * seconds)
            if self._cores:  # on a cluster it may only have been waiting in the queue
                undone[number] *= left[number] / (left[number] + seconds)
        whole = sum(job.cost for job in self._jobs.values())
        self._share = max(self._share, 1 - sum(undone.values()) / whole)
        return Status(
            share=self._share,
            done=len(self._jobs) - len(self._open),
            total=len(self._jobs),
            seconds_left=self._played_out(left, self._cores) if self._cores else None,
            running=[(self._jobs[number].name, seconds) for number, seconds in spent.items()],
        )

    def _played_out(self, left: dict[int, float], cores: int) -> float:
        """When the last job would end, if each free core took the ready job of highest priority."""
        awaited = {number: len(self._jobs[number].needs & self._open) for number in self._open}
        idle = self._open - self._started.keys() - self._failed
        ready = [(-self._jobs[n].priority, n) for n in idle if not awaited[n]]
        ends = [(left[number], number) for number in self._started]
        heapq.heapify(ready)
        heapq.heapify(ends)
        clock = 0.0
        while ready or ends:
            while ready and len(ends) < cores:
                _, number = heapq.heappop(ready)
                heapq.heappush(ends, (clock + left[number], number))
            clock, ended = heapq.heappop(ends)
            for number in (each for each in self._followers[ended] if each in idle):
                awaited[number] -= 1
                if not awaited[number]:
                    heapq.heappush(ready, (-self._jobs[number].priority, number))
        return clock
