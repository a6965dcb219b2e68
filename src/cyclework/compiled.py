"""Kernels: functions that numba compiles on first use, and keeps on disk.

numba's own cache misses an edit to a callee in another file, and two processes that save at once
can take the same number in its index. So each kernel is filed under a digest of all the code behind
it, and processes take turns.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Self

import numba
from filelock import BaseFileLock, FileLock, Timeout
from numba.core import event
from numba.extending import intrinsic, register_jitable

from cyclework.project import cache_folder, source_files

_FOLDER = cache_folder()
_PATIENCE = 300  # seconds; a process that compiles for longer may have been suspended

_kernels: set[Any] = set()


def compiled(function: Callable[..., Any], nogil: bool = False) -> Any:
    """Make a function a kernel. Division by zero gives inf or NaN, as in numpy."""
    # numba reads this setting as it decorates, so a user's functions never meet ours.
    users = numba.config.CACHE_LOCATOR_CLASSES  # type: ignore[attr-defined]
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.KernelLocator"  # type: ignore[attr-defined]
    try:
        kernel = numba.njit(cache=_can_keep(), error_model="numpy", nogil=nogil)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = users  # type: ignore[attr-defined]
    _kernels.add(kernel)
    return kernel


def compiled_for_threads(function: Callable[..., Any]) -> Any:
    """A kernel during which other threads run. A short one would only lose its turn."""
    return compiled(function, nogil=True)


def compiled_inside(function: Callable[..., Any]) -> Any:
    """Compile a function into the kernels that call it."""
    return register_jitable(forceinline=True, error_model="numpy")(function)


def instruction(typing: Callable[..., Any]) -> Any:
    """numba's `intrinsic`, whose stubs would have kernels pass the typing context."""
    return intrinsic(typing)


@cache
def code_digest(module: str) -> str:
    """A digest of a module of this package, and of all the code that it stands on."""
    parts = [module, sys.version, numba.__version__, *map(_file_digest, source_files(module))]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:20]


@cache
def _file_digest(file: Path) -> str:
    """Taken once, as the first kernel that needs it is imported: an edit after that is not run."""
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def _can_keep() -> bool:
    with suppress(OSError):
        _FOLDER.mkdir(parents=True, exist_ok=True)
    return os.access(_FOLDER, os.W_OK)


class KernelLocator:
    """Tells numba where a kernel is kept. Copies of the same code share a place."""

    def __init__(self, module: str) -> None:
        self._digest = code_digest(module)

    @classmethod
    def from_function(cls, function: Callable[..., Any], _file: str) -> Self:
        return cls(function.__module__)

    def get_cache_path(self) -> str:
        return str(_FOLDER / "kernels" / self._digest)

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return "kernel"


@cache
def _lock(name: str, _process: int) -> BaseFileLock:
    """One for each process, since a user's program may fork, and a child cannot inherit one."""
    return FileLock(_FOLDER / f"{name}.lock")


class _Compilation(event.Listener):
    """A process that finds another compiling waits, and then loads the callees that it made."""

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] not in _kernels:
            return
        if _can_keep():
            turn = _lock("compiling", os.getpid())
            try:
                turn.acquire(blocking=False)
            except Timeout:
                with suppress(Timeout), turn.acquire(_PATIENCE):
                    return
        _announce()

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] in _kernels and _can_keep():
            _lock("compiling", os.getpid()).release()
            _lock("saving", os.getpid()).acquire()


class _Saved(event.Listener):
    """numba saves a kernel after compiling it, and before it leaves its compiler's lock."""

    def on_start(self, _: Any) -> None:
        pass

    def on_end(self, _: Any) -> None:
        _lock("saving", os.getpid()).release()


event.register("numba:compile", _Compilation())
event.register("numba:compiler_lock", _Saved())


@cache
def _announce() -> None:
    kept = (
        "It is kept for later runs."
        if _can_keep()
        else f"{_FOLDER} cannot be written to: set CYCLEWORK_CACHE to keep it for later runs."
    )
    start = "\r\x1b[K" if sys.stderr.isatty() else ""  # in place of any line of progress
    print(f"{start}cyclework is compiling its code, for about a minute. {kept}", file=sys.stderr)
