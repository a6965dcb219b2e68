"""The cache of compiled code, shared by parallel jobs."""

import os
import subprocess
import sys

import pytest
from builds import ROOT

pytestmark = pytest.mark.slow

KERNEL = """
from cyclework.compiled import compiled

@compiled
def twice(x):
    return x + x
"""
# Both jobs have compiled, and chosen their file names, before either gives a file its name.
RACE = """
import pathlib, sys, time
from kernel import twice

def wait(event, _):
    if event == "os.rename":
        pathlib.Path(sys.argv[1] + ".ready").touch()
        while len(list(pathlib.Path().glob("*.ready"))) < 2:
            time.sleep(0.01)

twice.typingctx.refresh()
sys.addaudithook(wait)
twice(eval(sys.argv[1]))
"""
USE = "from kernel import twice; print(twice(2), twice(0.25), sum(twice.stats.cache_hits.values()))"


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


def test_two_jobs_that_compile_at_once_both_leave_their_own_code(start):
    for job in [start(RACE, "2"), start(RACE, "0.25")]:
        job.communicate()
        assert job.returncode == 0
    assert start(USE).communicate()[0].split() == ["4", "0.5", "2"]


def test_a_damaged_entry_is_compiled_anew(start, tmp_path):
    start(USE).communicate()
    whole, cut = tmp_path.rglob("*.nbc")
    cut.write_bytes(whole.read_bytes()[:100])
    assert start(USE).communicate()[0].split() == ["4", "0.5", "1"]
    assert start(USE).communicate()[0].split() == ["4", "0.5", "2"]
