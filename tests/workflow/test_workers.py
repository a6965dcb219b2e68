"""The processes that run steps, seen from inside a real run."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from mishaps import messages
from toy import TARGET, Toy

pytestmark = pytest.mark.slow

NOTE = (
    "import os; open('seen', 'a').write(f'{os.getpid()} {os.environ.get(\"OMP_NUM_THREADS\")}\\n')"
)


def all_end(processes):
    def lives(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 60
    while any(map(lives, processes)) and time.monotonic() < deadline:
        time.sleep(0.05)
    return processes and not any(map(lives, processes))


def test_one_worker_with_one_thread_serves_step_after_step(tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    toy = Toy.at(tmp_path)
    toy.trap(NOTE, ".txt")
    toy.build()
    first, second = (tmp_path / "seen").read_text().splitlines()
    assert first == second and first.endswith(" 1")


def test_a_deployed_environment_runs_steps_in_snakemakes_script(tmp_path):
    toy = Toy.at(tmp_path)
    toy.trap("pathlib.Path('seen').write_text(sys.argv[0])")
    toy.run(TARGET, "--software-deployment-method", "env-modules")
    assert toy.text == "words0 0 code0 4" and (tmp_path / "seen").read_text().endswith("step.py")


def test_a_killed_step_is_one_message(tmp_path):
    toy = Toy.at(tmp_path)
    toy.trap("import os; os.kill(os.getpid(), 9)")
    output = toy.run(status=1)
    (message,) = messages(output)
    assert "toy_second was killed" in message
    assert output.count(message) == 2  # as it happens, and at the end


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_run(tmp_path, sent):
    run = Toy.at(tmp_path).held()
    children = psutil.Process(run.pid).children(recursive=True)
    run.send_signal(sent)
    output = run.communicate(timeout=60)[0]
    assert all_end(children) and not (tmp_path / TARGET).exists()
    assert "was killed" not in output and "Traceback" not in output
    assert sent == signal.SIGKILL or "Run the same command again" in output


def test_a_tied_command_and_its_children_end_with_their_caller(tmp_path):
    program = (
        "import os; from cyclework.workers import run_tied; "
        "run_tied(['sh', '-c', 'sleep 600 & echo begun; wait'], '.', os.environ)"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", program]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as caller:
        assert caller.stdout.readline() == b"begun\n"
        children = psutil.Process(caller.pid).children(recursive=True)
        caller.kill()
    assert all_end(children)
