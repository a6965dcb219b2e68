"""Other people's machines: their Python, their home and their matplotlib."""

import os
import shutil
import subprocess
import sys

import pytest
from builds import ROOT, Build
from platformdirs import user_cache_path

pytestmark = pytest.mark.slow


def test_figures_are_drawn_under_a_notebooks_backend_latex_text_and_no_home(tmp_path):
    build = Build(tmp_path / "project", None).check_out()
    (build.folder / "matplotlibrc").write_text("text.usetex: True\ntext.latex.preamble: \\broken\n")
    (home := tmp_path / "home").touch()  # not even root can make a folder in a file
    environment = {name: x for name, x in os.environ.items() if not name.startswith(("XDG", "MPL"))}
    environment |= {"HOME": str(home), "MPLBACKEND": "inline", "PYTHONPATH": "src"}
    environment["TMPDIR"] = str(tmp_path)
    environment.setdefault("CYCLEWORK_CACHE", str(user_cache_path("cyclework")))  # saves minutes

    def cyclework(*words):
        command = [sys.executable, "-m", "cyclework", *words]
        done = subprocess.run(
            command, cwd=build.folder, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr[-3000:]
        return done.stdout

    cyclework("run", "results/bundled/pipeline/responses.png", "--config", "vintage=bundled")
    (build.folder / "us.csv").write_text(cyclework("account", "--example"))
    cyclework("account", "us.csv", "--out", "us")
    assert list(build.folder.glob("us/*.png"))


def run_with_pythons(folder, **versions):
    """`./run setup` where each named Python claims a version, and can only say that it was used."""
    (folder / "bin").mkdir()
    for tool in ("cat", "cksum", "dirname", "grep", "uname"):
        (folder / "bin" / tool).symlink_to(shutil.which(tool))
    for name, version in versions.items():
        (python := folder / "bin" / name.replace("_", ".")).write_text(
            f'#!/bin/sh\n[ "$1" = -c ] || {{ echo "{python.name} $*" >&2; exit 1; }}\n'
            f'exec "{sys.executable}" -c "import sys; sys.version_info = {version}; $2"\n'
        )
        python.chmod(0o755)
    for file in ("run", "requirements.lock", "pyproject.toml"):
        shutil.copy2(ROOT / file, folder)
    environment = {"PATH": str(folder / "bin")}
    return subprocess.run(
        [folder / "run", "setup"], env=environment, capture_output=True, text=True
    ).stderr


def test_run_passes_over_a_default_python_that_is_too_new(tmp_path):
    said = run_with_pythons(tmp_path, python3=(3, 15, 0), python3_12=(3, 12, 9))
    assert "python3.12 -m venv --clear .venv" in said


def test_run_tries_to_fetch_a_python_and_says_if_it_cannot(tmp_path):
    said = run_with_pythons(tmp_path, python3=(3, 14, 0))
    assert "Fetching 3.13" in said and "needs Python 3.11, 3.12 or 3.13" in said
    assert "Setting up" not in said
