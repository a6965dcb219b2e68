"""Progress bars for long calls, in a terminal or a notebook. See docs/commands.md."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

SWITCH = "CYCLEWORK_PROGRESS"
DELAY_SECONDS = 2.0

_Item = TypeVar("_Item")
_Advance = Callable[[], object]
_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt}, {remaining} left"
_outermost: ContextVar[tuple[str, _Advance] | None] = ContextVar("outermost", default=None)


def silenced() -> bool:
    return os.environ.get(SWITCH, "").strip().lower() in ("0", "false", "no", "off")


@contextmanager
def progress(label: str, total: int, done: int = 0, shown: bool = True) -> Iterator[_Advance]:
    """Gives a function to call after each unit of work.

    Only the outermost bar shows. Work within it counts towards it if it has the same label.
    """
    if outer := _outermost.get():
        outer_label, advance = outer
        yield advance if label == outer_label else _nothing
        return
    with ExitStack() as stack:
        drawn = shown and done < total and not silenced() and _watched()
        advance = stack.enter_context(_bar(label, total, done)).update if drawn else _nothing
        stack.callback(_outermost.reset, _outermost.set((label, advance)))
        yield advance


def collected(work: Iterable[_Item], label: str, total: int, shown: bool = True) -> list[_Item]:
    """The results of a lazy iterable, with a bar while they are computed."""
    results = []
    with progress(label, total, shown=shown) as advance:
        for result in work:
            results.append(result)
            advance()
    return results


def _watched() -> bool:
    if sys.stderr is None or multiprocessing.parent_process():  # workers share one terminal
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or sys.stderr.isatty()


def _bar(label: str, total: int, done: int) -> Any:
    from tqdm import tqdm

    pace = {"delay": DELAY_SECONDS, "miniters": 1, "smoothing": 0}
    return tqdm(desc=label, total=total, initial=done, bar_format=_FORMAT, leave=False, **pace)


def _nothing() -> None:
    pass
