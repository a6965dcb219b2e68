"""Steps that run in forks of the server, seen from inside a real run."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from builds import Build
from mishaps import contents, messages, trapped

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="forks are used on Linux only"),
]

TARGETS = ("quick", "sectors", "data/processed/bundled/accounting_bundled.parquet")
SAMPLE = "accounting_bundled.parquet"
# The first step alone has priority, so on one core the others come after its trap.
FIRST = "symmetric_example.md"
RECORD = (
    "import json, os; pathlib.Path('trapped').write_text(json.dumps({"
    "'program': sys.argv[0], 'fork': os.getpid(), 'server': os.getppid(), "
    "'threads': len(os.listdir(f'/proc/{os.getppid()}/task'))}))"
)


@pytest.fixture
def build(tmp_path):
    return Build(tmp_path, mirror=None).check_out()


def recorded(build):
    return json.loads((build.folder / "trapped").read_text())


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def test_a_step_has_one_thread_gives_the_same_files_and_leaves_nothing(build, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    with trapped(build, FIRST, RECORD):
        build.run(*TARGETS)
        seen, in_fork = recorded(build), contents(build.results)
        assert seen["program"] == "-c" and seen["threads"] == 1
        assert not is_running(seen["server"])

        build.run("quick", "sectors", "--forceall")  # too few jobs for a server
        assert recorded(build)["program"].endswith("step.py")
    assert contents(build.results) == in_fork


def test_a_killed_step_is_one_message(build):
    with trapped(build, SAMPLE, "import os; os.kill(os.getpid(), 9)"):
        output = build.run(*TARGETS, check=False)
    (message,) = {line for line in output.splitlines() if line.startswith("cyclework: error")}
    assert "accounting_bundled_sample was killed" in message
    assert output.count(message) == 2  # as it happens, and at the end


def test_the_run_outlives_its_server(build):
    with trapped(build, FIRST, "import os; os.kill(os.getppid(), 9)"):
        assert not messages(build.run(*TARGETS, "--cores", "1"))
    assert (build.folder / TARGETS[-1]).exists()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_a_step_ends_with_the_run_that_asked_for_it(build, sent):
    snakemake = "int(pathlib.Path(f'/proc/{os.getppid()}/stat').read_text().split()[3])"
    with trapped(build, FIRST, f"{RECORD}; os.kill({snakemake}, {sent}); time.sleep(60)"):
        output = build.run(*TARGETS, "--cores", "1", check=False)
    assert "was killed" not in output
    assert not is_running(recorded(build)["fork"])
    assert not list(build.results.rglob(FIRST))


def test_a_step_runs_code_that_was_edited_after_the_server_had_loaded_it(build):
    edit = "open('src/cyclework/storage.py', 'a').write('read_input = write_products = None')"
    with trapped(build, FIRST, edit):
        output = build.run(*TARGETS, "--cores", "1", check=False)
    assert "'NoneType' object is not callable" in output


def test_the_kernels_that_one_process_loaded_can_be_loaded_ahead_in_another(tmp_path):
    solve = "from cyclework.examples.autoregression import MODEL; MODEL.solve({'rho': 0.5})"
    step = (
        "import pickle, sys; from cyclework import compiled; compiled.use_machine_code(); "
        f"from cyclework.workflow.preparations import learned; {solve}; "
        "pickle.dump(learned(), open(sys.argv[1], 'wb'))"
    )
    server = (
        "import pickle, sys; [each() for each in pickle.load(open(sys.argv[1], 'rb'))]; "
        "from cyclework.dsge.linearization import state_space; assert state_space.signatures"
    )
    for program in (step, step, server):  # the first may have to compile
        subprocess.run([sys.executable, "-c", program, tmp_path / "learned"], check=True)
