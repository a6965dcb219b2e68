"""When kernels are compiled, and the cache that parallel jobs share."""

import os
import subprocess
import sys

import pytest
from builds import ROOT

pytestmark = pytest.mark.slow

KERNEL = """
import numpy as np
from cyclework.compiled import compiled, use_machine_code
from cyclework.compiling import allowance

@compiled
def twice(x):
    return x + x

@compiled
def too_long_to_inline(x, times):
    for _ in range(times):
        for i in range(len(x)):
            x[i] += 1
    return x[0] + (x[::-1] * 2).sum()

@compiled
def caller(x):
    return too_long_to_inline(x, 1) + too_long_to_inline(x, 2)

def compilations(kernel):
    return sum(kernel.stats.cache_misses.values())
"""
# Both jobs have compiled, and chosen their file names, before either gives a file its name.
RACE = """
import pathlib, sys, time
from kernel import twice, use_machine_code

def wait(event, _):
    if event == "os.rename":
        pathlib.Path(sys.argv[1] + ".ready").touch()
        while len(list(pathlib.Path().glob("*.ready"))) < 2:
            time.sleep(0.01)

use_machine_code()
twice.typingctx.refresh()
sys.addaudithook(wait)
twice(eval(sys.argv[1]))
"""
# Both jobs ask for the same code at the same moment.
SAME = """
import pathlib, sys, time
twice.targetctx.refresh()
pathlib.Path(sys.argv[1] + ".ready").touch()
while len(list(pathlib.Path().glob("*.ready"))) < 2:
    time.sleep(0.001)
print(twice(2), compilations(twice))
"""
LAZY, EAGER = "from kernel import *\n", "from kernel import *; use_machine_code()\n"
USE = "print(twice(2), twice(0.25), sum(twice.stats.cache_hits.values()))"


@pytest.fixture
def start(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    environment = os.environ | {"CYCLEWORK_CACHE": str(tmp_path), "PYTHONPATH": str(ROOT / "src")}
    return lambda *words: subprocess.Popen(
        [sys.executable, "-B", "-c", *words],
        cwd=tmp_path,
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
    )


def printed(job):
    words = job.communicate()[0].split()
    assert job.returncode == 0
    return words


def test_a_few_calls_compile_nothing(start, tmp_path):
    assert printed(start(LAZY + USE)) == ["4", "0.5", "0"]
    assert not list(tmp_path.rglob("*.kernel"))


def test_a_long_call_is_given_up_and_made_afresh_by_machine_code(start):
    long = "allowance.seconds_left = 0.01; x = np.zeros(3); too_long_to_inline(x, 10**8)\n"
    report = "print(*x, compilations(too_long_to_inline), twice(1), compilations(twice))"
    assert printed(start(LAZY + long + report)) == [*["100000000.0"] * 3, "1", "2", "1"]


def test_a_caller_needs_no_entry_of_its_callee(start, tmp_path):
    call = "print(caller(np.zeros(2)), compilations(caller), compilations(too_long_to_inline))\n"
    linked = "print(len(caller.overloads[caller.signatures[0]].library.callees))"
    assert printed(start(EAGER + call + linked)) == ["20.0", "1", "1", "1"]
    (callee,) = tmp_path.rglob("too_long_to_inline-*.kernel")
    callee.unlink()
    direct = "print(too_long_to_inline(np.zeros(2), 1), caller(np.zeros(2)))"
    assert printed(start(EAGER + call + direct)) == ["20.0", "0", "0", "5.0", "20.0"]


def test_two_jobs_that_compile_at_once_both_leave_their_own_code(start):
    for job in [start(RACE, "2"), start(RACE, "0.25")]:
        job.communicate()
        assert job.returncode == 0
    assert printed(start(LAZY + USE)) == ["4", "0.5", "2"]


def test_a_job_waits_for_the_code_that_another_is_compiling(start):
    jobs = [start(EAGER + SAME, name) for name in "ab"]
    assert sorted(map(printed, jobs)) == [["4", "0"], ["4", "1"]]


def test_a_damaged_entry_is_compiled_anew(start, tmp_path):
    printed(start(EAGER + USE))
    whole, cut = tmp_path.rglob("*.kernel")
    cut.write_bytes(whole.read_bytes()[:100])
    assert printed(start(EAGER + USE)) == ["4", "0.5", "1"]
    assert printed(start(EAGER + USE)) == ["4", "0.5", "2"]
