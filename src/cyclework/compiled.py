"""Compilation by numba, with a disk cache that cannot go stale."""

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import UserProvidedCacheLocator
from numba.extending import register_jitable

from cyclework.files import whole_file
from cyclework.project import module_file, source_files


class DigestLocator(UserProvidedCacheLocator):
    """Files a function's machine code under a digest of all the code that its module imports.

    numba's own cache misses edits to functions called from other files, and is lost on a move.
    """

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = _folder_of(function)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "DigestLocator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(self._folder)


class _EntryFiles:
    """One file for each signature and processor, in place of numba's index of numbered files.

    Two jobs that compile at once can take the same number there, and later load each other's code.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load(self, key: Any) -> Any:
        try:
            return pickle.loads(self._path(key).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            return None

    def save(self, key: Any, entry: Any) -> None:
        with contextlib.suppress(OSError), whole_file(self._path(key)) as scratch:
            scratch.write_bytes(serialize.dumps(entry))

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((key, numba.__version__, sys.version)).encode()).hexdigest()
        return _folder_of(self._function) / f"{self._function.__name__}-{digest[:20]}.nbc"


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function. Division by zero gives inf or NaN, as in numpy."""
    settings: Any = numba.config
    usual, settings.CACHE_LOCATOR_CLASSES = (
        settings.CACHE_LOCATOR_CLASSES,
        f"{__name__}.DigestLocator",
    )
    try:
        dispatcher = numba.njit(cache=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    finally:
        settings.CACHE_LOCATOR_CLASSES = usual
    dispatcher._cache._cache_file = _EntryFiles(function)
    return dispatcher


def compiled_inside(function: Callable[..., Any]) -> Any:
    """Compile a function that allocates nothing into the compiled functions that call it."""
    options = {"no_cfunc_wrapper": True, "no_cpython_wrapper": True, "_nrt": False}
    return register_jitable(error_model="numpy", forceinline=True, **options)(function)


def _folder_of(function: Callable[..., Any]) -> Path:
    return cache_folder() / "compiled" / code_digest(function.__module__)


@cache
def code_digest(module: str) -> str:
    """A digest of a module's name and, for one of this package, of all the code it stands on."""
    digest = hashlib.sha256(module.encode())
    if module.startswith("cyclework.") and module_file(module).is_file():
        for file in source_files(module):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:20]


@cache
def cache_folder() -> Path:
    """$CYCLEWORK_CACHE, else the environment's own folder, so that both are deleted together."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    places = [Path(sys.prefix, "var", "cache", "cyclework"), home / "cyclework"]
    if chosen := os.environ.get("CYCLEWORK_CACHE"):
        places.insert(0, Path(chosen))
    for place in places:
        try:
            place.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(place, os.W_OK):
            return place
    return Path(tempfile.mkdtemp(prefix="cyclework-"))
