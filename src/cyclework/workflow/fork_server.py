"""The process in whose forks steps run, so that what they all need is loaded once.

A request comes on standard input. It names a step's module, and carries the console and a socket,
on which the fork reads its job and writes its exit status. `forks` is the other end.
"""

import gc
import os
import pickle
import select
import signal
import socket
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NoReturn

# What steps or their libraries import only when they come to use it.
_LIBRARIES = """snakemake.io pydantic.type_adapter pandas.core.reshape.reshape
    pandas.core.arrays.arrow._arrow_utils pandas.core.arrays.arrow.extension_types
    pandas.io.formats.csvs pyarrow.parquet pyarrow.dataset pyarrow.pandas_compat
    sympy.tensor.tensor sympy.sets.setexpr sympy.assumptions.wrapper scipy.stats h5netcdf
    arviz""".split()


def _prepare_numba() -> None:
    """Its tables of types, which it fills before it loads or compiles a first function."""
    import_module("numba.core.registry").cpu_target.target_context.refresh()


def _prepare_figures() -> None:
    import_module("cyclework.exhibits.figures").rehearse()


PREPARATIONS: tuple[Callable[[], object], ...] = (
    *(partial(import_module, library) for library in _LIBRARIES),
    _prepare_figures,
    _prepare_numba,
)


class _ProjectCode:
    """The project's modules in this process, which must be as their files are.

    Otherwise an edit during a run would file old machine code under the new source's digest.
    """

    def __init__(self) -> None:
        self._versions: dict[str, tuple[int, int] | None] = {}

    def load(self, action: Callable[[], object]) -> None:
        if any(_version(file) != known for file, known in self._versions.items()):
            self._versions.clear()
            for name in _project_modules():
                del sys.modules[name]
        with suppress(Exception):  # a step that needs it will say what is wrong
            action()
        for name in _project_modules():
            file = getattr(sys.modules[name], "__file__", None)
            if file and file not in self._versions:
                self._versions[file] = _version(file)


def _project_modules() -> list[str]:
    return [name for name in sys.modules if name.partition(".")[0] == "cyclework"]


def _version(file: str) -> tuple[int, int] | None:
    try:
        status = Path(file).stat()
    except OSError:
        return None
    return status.st_ctime_ns, status.st_size


def _serve(requests: socket.socket) -> NoReturn:
    """Prepare between requests, and leave when there will be no more."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Snakemake says when a step is to stop
    gc.set_threshold(100_000)
    code, pending = _ProjectCode(), list(PREPARATIONS)
    while True:
        if pending and not select.select([requests], [], [], 0)[0]:
            code.load(pending.pop(0))
            continue
        module, files, _, _ = socket.recv_fds(requests, 1024, 3)
        if not module:
            break
        code.load(partial(_import_step, module.decode()))
        gc.freeze()  # or each fork's collector would copy every page
        sys.stdout.flush()
        if os.fork() == 0:
            os.dup2(os.open(os.devnull, os.O_RDONLY), requests.fileno())
            _answer(*files)
        for file in files:
            os.close(file)
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    # Collected forks count in the run's time and memory.
    with suppress(ChildProcessError):
        while True:
            os.wait()
    os._exit(0)


def _import_step(module: str) -> None:
    import_module("cyclework.workflow.step")
    import_module(module)


def _answer(channel: int, stdout: int, stderr: int) -> NoReturn:
    client, status = socket.socket(fileno=channel), 1
    try:
        os.dup2(stdout, sys.stdout.fileno())
        os.dup2(stderr, sys.stderr.fileno())
        job = pickle.load(client.makefile("rb"))
        threading.Thread(target=_end_with, args=[client], daemon=True).start()
        import_module("cyclework.workflow.step").run_step(job)
        status = 0
    except SystemExit:  # the step has given its message
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        _leave(client, status)


def _end_with(client: socket.socket) -> NoReturn:
    """Snakemake's end closes when it is interrupted or dies."""
    with suppress(OSError):
        client.recv(1)
    _leave(client, 1)


def _leave(client: socket.socket, status: int) -> NoReturn:
    with suppress(OSError):
        client.send(bytes([status]))
    os._exit(status)


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])  # as in the script of every rule
    _serve(socket.socket(fileno=sys.stdin.fileno()))
