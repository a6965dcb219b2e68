"""The package as pip installs it."""

import os
import shutil
import subprocess
import sys
import sysconfig

from builds import Build
from tools import program

GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost"]


def run(*command, folder):
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=folder, env=clean, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-3000:]
    return done.stdout


def installed(kind, folder):
    """A new environment with cyclework alone. It borrows the dependencies of the present one."""
    source, environment = Build(folder / "source", None).check_out().folder, folder / "environment"
    pip = [sys.executable, "-m", "pip", "--quiet"]
    # Built with the hatchling that is already here, so that no index is asked.
    alone = ["--no-deps", "--no-build-isolation", "--no-index"]
    if kind == "wheel":
        run(*pip, "wheel", *alone, "--wheel-dir", folder, source, folder=folder)
        (package,) = folder.glob("*.whl")
    else:
        program("git")
        for words in (["init"], ["add", "."], ["commit", "-m", "test"]):
            run(*GIT, *words, folder=source)
        package = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", environment, folder=folder)
    (site,) = environment.glob("lib/python*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = environment / "bin" / "python"
    run(python, *pip[1:], "install", *alone, "--ignore-installed", package, folder=folder)
    shutil.rmtree(source)
    assert str(site) in run(python, "-c", "import cyclework; print(cyclework)", folder=folder)
    return environment / "bin" / "cyclework"
