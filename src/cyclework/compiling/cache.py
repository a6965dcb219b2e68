"""Machine code on disk, in a cache that cannot go stale and that parallel jobs share.

numba's own cache misses edits to functions called from other files, and is lost on a move. Two
jobs that compile at once can take the same number in its index, and later load each other's code.
"""

import contextlib
import fcntl
import hashlib
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize

from cyclework.compiling.linking import MachineCode
from cyclework.compiling.places import kernel_folder
from cyclework.files import whole_file

_PATIENCE = 60.0  # seconds; a job that holds a lock for longer may have been suspended


class KernelCache:
    """One file for each signature and processor, under a digest of all the code behind it."""

    def __init__(self, function: Callable[..., Any], codegen: Any) -> None:
        self._function, self._codegen = function, codegen

    @property
    def cache_path(self) -> Path:
        return kernel_folder(self._function.__module__)

    def holds(self, signature: tuple) -> bool:
        return os.path.exists(self._path(signature))  # noqa: PTH110 (a Path may raise)

    def load_overload(self, signature: tuple, context: Any) -> Any:
        try:
            code = pickle.loads(self._path(signature).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            return None
        context.refresh()
        return code.load(context)

    def save_overload(self, signature: tuple, result: Any) -> None:
        if result.library.has_dynamic_globals:  # addresses, which hold in this process only
            return
        code = MachineCode.of(result)
        with contextlib.suppress(OSError), whole_file(self._path(signature)) as scratch:
            scratch.write_bytes(serialize.dumps(code))

    @contextlib.contextmanager
    def in_turn(self, signature: tuple) -> Iterator[None]:
        """Wait while another job compiles this. Without locks both do, which only costs time."""
        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError):
                if not self.holds(signature):
                    self.cache_path.mkdir(parents=True, exist_ok=True)
                    _lock(held.enter_context(self._path(signature).with_suffix(".lock").open("w")))
            yield

    def _path(self, signature: tuple) -> Path:
        function, processor = self._function, self._codegen.magic_tuple()
        enclosed = serialize.dumps([cell.cell_contents for cell in function.__closure__ or ()])
        key = signature, function.__code__.co_code, enclosed, processor
        digest = hashlib.sha256(repr((key, numba.__version__, sys.version)).encode()).hexdigest()
        return self.cache_path / f"{function.__name__}-{digest[:20]}.kernel"


def _lock(file: Any) -> None:
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        with contextlib.suppress(BlockingIOError):
            return fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        time.sleep(0.02)
