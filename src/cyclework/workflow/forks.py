"""Run steps in forks of one process that has already imported the libraries.

Importing takes most steps longer than their work. The server holds libraries only, so each step
still loads the project's code afresh, in a process of its own. Without a server, as on a cluster,
a step runs in the process that Snakemake started for it.
"""

import atexit
import contextlib
import gc
import os
import pickle
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

ADDRESS = "CYCLEWORK_FORKS"
WORTHWHILE_JOBS = 4

_LIBRARIES = """snakemake.iocontainers pydantic.main yaml requests pandas pyarrow.parquet
    pyarrow.dataset scipy.linalg scipy.optimize numba sympy scipy.io matplotlib.figure
    matplotlib.backends.backend_agg matplotlib.backends.backend_pdf fontTools.subset
    PIL.PngImagePlugin sympy.tensor.tensor scipy.stats tqdm xarray h5netcdf arviz""".split()

# Threads do not survive a fork, and each job has one core.
_ONE_THREAD = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "JE_ARROW_MALLOC_CONF": "background_thread:false",
}


def start_server(jobs: int) -> None:
    """Serve the jobs that this process will start, until it ends."""
    os.environ.pop(ADDRESS, None)
    if jobs < WORTHWHILE_JOBS or sys.platform != "linux":  # macOS's libraries crash in a fork
        return
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = tempfile.mkdtemp(prefix="cyclework-")  # which no other user can enter
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        listener.bind(f"{folder}/forks")
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-P", __file__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # the libraries' notices on import
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD,
        )
        atexit.register(server.communicate)
        os.environ[ADDRESS] = listener.getsockname()


def run_job(job: Any) -> None:
    """Run the step of a script's `snakemake` object, and exit with an error if it fails."""
    with socket.socket(socket.AF_UNIX) as server:
        if job.threads != 1 or ADDRESS not in os.environ or server.connect_ex(os.environ[ADDRESS]):
            return _run_step(job)
        status = b""
        with contextlib.suppress(ConnectionError):
            socket.send_fds(server, [b"."], [sys.stdout.fileno(), sys.stderr.fileno()])
            server.sendall(pickle.dumps((job, Path.cwd(), dict(os.environ), sys.path)))
            status = server.recv(1)
    if not status:
        from cyclework.workflow.step import report_killed

        report_killed(job)
    sys.exit(status[0])


def _run_step(job: Any) -> None:
    from cyclework.workflow.step import run_step

    run_step(job)


def _serve(listener: socket.socket) -> None:
    """Import the libraries between requests, and leave when standard input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a fork ends with the job that asked for it
    gc.set_threshold(100_000)
    pending = list(_LIBRARIES)
    while True:
        ready, _, _ = select.select([listener, sys.stdin], [], [], 0 if pending else None)
        if sys.stdin in ready:
            break
        if ready:
            with listener.accept()[0] as client:
                gc.freeze()  # or each fork's collector would copy every page
                if os.fork() == 0:
                    listener.close()
                    _answer(client)
        else:
            with contextlib.suppress(Exception):  # a step that needs it will say what is wrong
                import_module(pending.pop(0))
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    listener.close()
    # Collected forks count in the run's time and memory.
    with contextlib.suppress(ChildProcessError):
        while True:
            os.wait()
    os._exit(0)


def _answer(client: socket.socket) -> NoReturn:
    """Become the client: its console, folder, environment and job."""
    status = 1
    try:
        _, console, _, _ = socket.recv_fds(client, 1, 2)
        for theirs, ours in zip(console, (sys.stdout, sys.stderr), strict=True):
            os.dup2(theirs, ours.fileno())
        job, folder, environment, sys.path[:] = pickle.load(client.makefile("rb"))
        os.chdir(folder)
        os.environ.update(environment)
        threading.Thread(target=_end_with, args=[client], daemon=True).start()
        _run_step(job)
        status = 0
    except SystemExit:  # the step has given its message
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
        with contextlib.suppress(OSError):
            client.send(bytes([status]))
        os._exit(status)


def _end_with(client: socket.socket) -> NoReturn:
    with contextlib.suppress(OSError):
        client.recv(1)
    os._exit(1)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
