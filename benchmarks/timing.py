"""How short calls are timed. Other work on a machine only ever adds time, so the fastest counts."""

import timeit
from collections.abc import Callable

BATCHES, BATCH_SECONDS = 30, 0.05
_ROUNDS = 3


def seconds_a_call(call: Callable[[], object]) -> float:
    """In the fastest batch, after a first call that may compile."""
    call()
    timer = timeit.Timer(call)
    calls = 1 + int(BATCH_SECONDS / min(timer.repeat(3, 1)))
    return min(timer.repeat(BATCHES, calls)) / calls


def in_turns(*timings: Callable[[], float]) -> list[float]:
    """The least of each timing. They take turns, so that all meet the same spells of load."""
    rounds = [[timing() for timing in timings] for _ in range(_ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]
