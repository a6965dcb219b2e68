"""A build's progress in words, as a pipe or a file gets it: a plain line now and then."""

import math
import sys

from cyclework.workflow.console.forecast import Status

_FEWEST_SECONDS, _FEWEST_POINTS = 10, 0.02
_NAMED = 2


class Lines:
    """A line for each 2% of the work. Without progress they come ever more seldom, so that a slow
    machine gets hardly more of them."""

    def __init__(self) -> None:
        self._share, self._seconds = -1.0, -math.inf

    def show(self, status: Status, seconds: float) -> None:
        silence = seconds - self._seconds
        advanced = status.share - self._share >= _FEWEST_POINTS and silence >= _FEWEST_SECONDS
        if advanced or silence >= max(60, seconds / 10):
            self._share, self._seconds = status.share, seconds
            # One write, or a step's warning could land within the line.
            sys.stderr.write(f"[{clock(seconds)}] {summary(status)}{_running(status)}\n")

    def close(self) -> None:
        pass


def summary(status: Status) -> str:
    parts = [f"{math.floor(100 * status.share)}%", f"{status.done} of {status.total} steps"]
    if status.seconds_left is not None:
        parts.append(f"about {roughly(status.seconds_left)} left")
    return ", ".join(parts)


def roughly(seconds: float) -> str:
    """No finer than the forecast deserves."""
    if seconds <= 85:
        return f"{max(5, 5 * math.ceil(seconds / 5))} s"
    minutes = max(2, round(seconds / 60))
    return f"{minutes} min" if minutes < 100 else f"{minutes / 60:.1f} h"


def clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"
    )


def _running(status: Status) -> str:
    names = [name for name, _ in status.running]
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return f"; running {', '.join(names[:_NAMED])}{more}" if names else ""
