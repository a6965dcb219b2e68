"""gEconpy as a peer: its environment, and a process that runs in it."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks.processes import measured
from cyclework.errors import ConfigError, CycleworkError

RELEASE = "2.4.0"
_INSTALLED = f"from importlib.metadata import version; assert version('gEconpy') == '{RELEASE}'"
_NEW_ENOUGH = "import sys; assert sys.version_info >= (3, 12)"


def prepare(folder: Path) -> None:
    """Make `folder` a virtual environment with gEconpy, unless it is one."""
    python = _python(folder)
    if folder.resolve() == Path(sys.prefix).resolve():
        raise ConfigError(f"{folder} is cyclework's own environment. Give gEconpy another folder.")
    if _passes(python, _INSTALLED):
        return
    if not (folder / "pyvenv.cfg").exists():
        if folder.exists() and (folder.is_file() or any(folder.iterdir())):
            raise ConfigError(f"{folder} is in use, and no virtual environment. Name a new folder.")
        for candidate in (sys.executable, "python3.13", "python3.12", "python3"):
            if _passes(candidate, _NEW_ENOUGH):
                measured([candidate, "-I", "-m", "venv", str(folder)])
                break
    if not _passes(python, _NEW_ENOUGH):
        raise ConfigError(
            f"gEconpy {RELEASE} needs Python 3.12 or later. With such a Python, run "
            f"`python -m venv --clear {folder}`, then this command again."
        )
    print(f"Installing gEconpy {RELEASE} in {folder} ...", file=sys.stderr)
    measured([python, "-I", "-m", "pip", "install", "--quiet", f"gEconpy=={RELEASE}"])


@contextlib.contextmanager
def running(folder: Path) -> Iterator[Callable[[Any], Any]]:
    """A function that puts a question to `geconpy_side`. Compiled code is kept in `folder`."""
    command = [_python(folder), "-P", str(Path(__file__).with_name("geconpy_side.py"))]
    environment = {name: x for name, x in os.environ.items() if not name.startswith("PYTHON")}
    environment["PYTENSOR_FLAGS"] = f"base_compiledir={folder.resolve() / 'compiled'}"
    environment["PYTHONHASHSEED"] = "0"  # so that it orders its graph as its cache has it
    pipe = subprocess.PIPE
    with tempfile.TemporaryFile("w+") as log:
        child: Any = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=log, text=True, env=environment
        )

        def ask(question: Any) -> Any:
            with contextlib.suppress(BrokenPipeError):
                print(json.dumps(question), file=child.stdin, flush=True)
            if answer := child.stdout.readline():
                return json.loads(answer)
            log.seek(0)
            raise CycleworkError(
                f"gEconpy has failed. Delete {folder} to install it anew.\n{log.read()[-2000:]}"
            )

        try:
            yield ask
        finally:
            child.kill()
            child.communicate()


def _python(folder: Path) -> str:
    return str(folder.absolute() / "bin" / "python")


def _passes(python: str, test: str) -> bool:
    try:
        return not subprocess.run([python, "-I", "-c", test], capture_output=True).returncode
    except OSError:
        return False
