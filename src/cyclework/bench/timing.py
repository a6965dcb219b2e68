"""How one short call is timed."""

import statistics
import timeit
from collections.abc import Callable


def seconds_a_call(call: Callable[[], object]) -> float:
    """The median of five batches of at least 0.2 s, after a first call that may compile."""
    call()
    timer = timeit.Timer(call)
    calls, _ = timer.autorange()
    return statistics.median(timer.repeat(5, calls)) / calls
