"""The process in whose forks steps run, so that what they all need is loaded once.

A request comes on standard input. It names a step's module, and carries the console and a socket,
on which the fork reads its job, says that it has begun, and writes its exit status.
`forks` is the other end.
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
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import NoReturn

from cyclework.workflow import preparations

_LONGEST_MESSAGE = 1 << 17


class _LoadedCode:
    """The project's modules in this process, and the files that they were read from."""

    def __init__(self) -> None:
        self._versions: dict[str, tuple[int, int] | None] = {}
        self._modules = 0

    def prepare(self, preparation: preparations.Preparation) -> None:
        with suppress(Exception):  # a step that needs it will say what is wrong
            preparation()
        if self._modules == len(sys.modules):
            return
        self._modules = len(sys.modules)
        for name, module in list(sys.modules.items()):
            if name.startswith("cyclework") and (file := vars(module).get("__file__")):
                self._versions.setdefault(file, _version(file))

    def is_edited(self) -> bool:
        return any(_version(file) != known for file, known in self._versions.items())


def _version(file: str) -> tuple[int, int] | None:
    try:
        status = os.stat(file)  # noqa: PTH116 (a Path takes as long again)
    except OSError:
        return None
    return status.st_ctime_ns, status.st_size


def serve() -> NoReturn:
    """Prepare between requests, and leave when there will be no more."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Snakemake says when a step is to stop
    gc.set_threshold(100_000)
    requests = socket.socket(fileno=sys.stdin.fileno())
    lessons, to_server = socket.socketpair(type=socket.SOCK_SEQPACKET)
    code, pending = _LoadedCode(), preparations.usual()
    while True:
        ready, _, _ = select.select([requests, lessons], [], [], 0 if pending else None)
        if code.is_edited():  # old code would be filed in the cache under the new one's digest
            os.execv(sys.executable, sys.orig_argv)
        if requests in ready:
            module, files, _, _ = socket.recv_fds(requests, _LONGEST_MESSAGE, 3)
            if not module:
                break
            code.prepare(partial(_import_step, module.decode()))
            gc.freeze()  # or each fork's collector would copy every page
            sys.stdout.flush()
            if os.fork() == 0:
                os.dup2(os.open(os.devnull, os.O_RDONLY), requests.fileno())
                _answer(to_server, *files)
            for file in files:
                os.close(file)
        elif ready:
            code.prepare(lambda: pickle.loads(lessons.recv(_LONGEST_MESSAGE))())
        else:
            code.prepare(pending.pop(0))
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


def _answer(to_server: socket.socket, channel: int, stdout: int, stderr: int) -> NoReturn:
    client, status = socket.socket(fileno=channel), 1
    try:
        os.dup2(stdout, sys.stdout.fileno())
        os.dup2(stderr, sys.stderr.fileno())
        job = pickle.load(client.makefile("rb"))
        client.send(b".")
        threading.Thread(target=_end_with, args=[client], daemon=True).start()
        import_module("cyclework.workflow.step").run_step(job)
        status = 0
        with suppress(Exception):  # the step has succeeded, even if the server learns nothing
            for preparation in preparations.learned():
                to_server.send(pickle.dumps(preparation), socket.MSG_DONTWAIT)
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
