"""The cache of machine code: never stale, shared by parallel jobs, and apart from a user's own."""

import os
import shutil
import subprocess
import sys

import pytest

from cyclework.project import PACKAGE

pytestmark = pytest.mark.slow

CALLEE = """
from cyclework.compiled import compiled

@compiled
def twice(x):
    return x + x
"""
CALLER = """
from cyclework.callee import twice
from cyclework.compiled import compiled

@compiled
def caller(x):
    return twice(x) + 1

def compilations(kernel):
    return sum(kernel.stats.cache_misses.values())
"""
START = "import pathlib, sys, time\nfrom cyclework.caller import *\n"
USE = START + "print(caller(2), compilations(caller))"
TOGETHER = """
pathlib.Path(sys.argv[1] + ".ready").touch()
while len(list(pathlib.Path().glob("*.ready"))) < 2:
    time.sleep(0.001)
"""


@pytest.fixture
def package(tmp_path):
    """All of the package that a kernel needs, with two more modules."""
    folder = tmp_path / "copy" / "cyclework"
    shutil.copytree(PACKAGE, folder, ignore=shutil.ignore_patterns("__pycache__", "studies"))
    (folder / "callee.py").write_text(CALLEE)
    (folder / "caller.py").write_text(CALLER)
    return folder


@pytest.fixture
def start(package, tmp_path):
    def started(*words, **environment):
        usual = {"CYCLEWORK_CACHE": str(tmp_path / "cache"), "PYTHONPATH": str(package.parent)}
        return subprocess.Popen(
            [sys.executable, "-B", "-c", *words],
            cwd=tmp_path,
            env=os.environ | usual | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    return started


def finished(job):
    words, notices = job.communicate()
    assert job.returncode == 0, notices
    return words.split(), notices


def printed(job):
    return finished(job)[0]


def test_compiling_is_said_once_and_a_moved_copy_does_not_repeat_it(start, package, tmp_path):
    words, notices = finished(start(USE + "; caller(0.5)"))
    assert words == ["5", "1"] and notices.count("is compiling") == 1
    moved = package.parent.rename(tmp_path / "moved")
    assert finished(start(USE, PYTHONPATH=str(moved))) == (["5", "0"], "")
    assert not list(moved.rglob("*.nb?"))


def test_an_edit_to_a_callee_in_another_file_is_seen(start, package):
    assert printed(start(USE)) == ["5", "1"]
    (package / "callee.py").write_text(CALLEE.replace("x + x", "x * 3"))
    assert printed(start(USE)) == ["7", "1"]


def test_old_code_is_not_filed_under_an_edit_made_after_its_import(start, package):
    edited = CALLEE.replace("x + x", "x * 3")
    edit = f"import cyclework.callee as m; open(m.__file__, 'w').write({edited!r})\n"
    assert printed(start(edit + USE)) == ["5", "1"]
    assert printed(start(USE)) == ["7", "1"]


def test_a_users_own_numba_code_is_left_alone(start, tmp_path):
    (tmp_path / "own.py").write_text("import numba\n@numba.njit(cache=True)\ndef f(x): return x")
    before = "import numba; before = dict(vars(numba.config))\n"
    own = "import own; print(own.f(1), vars(numba.config) == before)"
    assert finished(start(before + START + own)) == (["1", "True"], "")
    assert list(tmp_path.glob("__pycache__/own.f*.nbc"))
    assert not list((tmp_path / "cache").iterdir())


def test_without_a_folder_to_write_to_kernels_still_run(start, tmp_path):
    (tmp_path / "file").touch()
    words, notices = finished(start(USE, CYCLEWORK_CACHE=str(tmp_path / "file" / "cache")))
    assert words == ["5", "1"] and "set CYCLEWORK_CACHE" in notices


def test_a_child_that_the_user_forks_can_compile(start):
    pool = "import multiprocessing as m; twice(1); f = lambda: print(caller(2))\n"
    pool += "child = m.get_context('fork').Process(target=f); child.start(); child.join()"
    assert printed(start(START + pool)) == ["5"]


def test_two_jobs_that_save_at_once_both_leave_their_own_code(start):
    """Each dawdles between choosing a number in the index and writing the index."""
    race = """
import cyclework.compiled
cyclework.compiled._PATIENCE = 0
sys.addaudithook(lambda event, _: time.sleep(1) if event == "os.rename" else None)
twice(eval(sys.argv[1]))
"""
    for job in [start(START + TOGETHER + race, x) for x in ("2", "0.25")]:
        finished(job)
    assert printed(start(START + "print(twice(2), twice(0.25), compilations(twice))")) == [
        *("4", "0.5", "0")
    ]


def test_a_job_waits_for_the_callees_that_another_is_compiling(start):
    program = START + TOGETHER + "print(caller(2), compilations(twice))"
    jobs = [start(program, name) for name in "ab"]
    waiter, compiler = sorted(map(finished, jobs))
    assert waiter == (["5", "0"], "") and compiler[0] == ["5", "1"]


def test_after_precompiling_an_estimation_and_an_account_compile_nothing():
    subprocess.run([sys.executable, "-m", "cyclework.precompile"], check=True)
    uses = """
import cyclework as cw
from cyclework.examples.autoregression import MODEL, simulated_problem
from cyclework.own_data.example import example
problem = simulated_problem()
problem.at(MODEL, {"rho": 0.5}).gradient
problem.seeing(problem.sample, diffuse=True).at(MODEL, {"rho": 0.5}).log_likelihood
MODEL.solve({"rho": 0.5}).variance_decomposition({"e": 1})
cw.account(example(), method="bckm2016", episode="1979Q1:1982Q4", checks=False, starts=1)
"""
    done = subprocess.run([sys.executable, "-c", uses], check=True, capture_output=True, text=True)
    assert "is compiling" not in done.stderr
