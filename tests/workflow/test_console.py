"""The progress display: its arithmetic, and the console of real runs."""

import contextlib
import os
import pty
import re

import pytest
from toy import TARGET, Toy

from snakemake_logger_plugin_cyclework import Progress, roughly

# The step goes on when the test has seen it in the display, however slow the machine.
HELD = "[time.sleep(0.05) for _ in iter(pathlib.Path('seen').exists, True)]"
WARNS = "__import__('logging').getLogger('cyclework').warning('A warning')"


def test_the_time_left_starts_from_a_guess_and_follows_the_pace(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    progress = Progress({"posterior_chain": 5, "tables": 10}, cores=8)
    assert progress.status(0, 0) == (0, "0%, 0 of 15 steps, about 75 s left")  # (5*20 + 10*5) / 2
    progress.start(1, "posterior_chain", ["logs/pinned/chain_0.log"], 0)
    assert progress.status(1, 1)[1].endswith("running chain_0")
    progress.finish(1)
    # 130 s of work are left, at (360 + 60) / (20 + 2 * 60) seconds for each.
    assert progress.status(360, 360) == (20 / 150, "13%, 1 of 15 steps, about 6 min left")


def test_a_cluster_gets_no_time_left():
    assert Progress({"tables": 2}, cores=None).status(0, 0)[1] == "0%, 0 of 2 steps"


@pytest.mark.parametrize(("seconds", "words"), [(0, "5 s"), (41, "45 s"), (400, "7 min")])
def test_times_are_rough(seconds, words):
    assert roughly(seconds) == words


@pytest.mark.slow
def test_a_terminal_keeps_the_warnings_and_nothing_of_the_display(tmp_path, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    toy = Toy.at(tmp_path)
    toy.trap(f"{HELD}; {WARNS}")
    ours, theirs = pty.openpty()
    with toy.start(stdout=theirs, stderr=theirs) as run:
        os.close(theirs)
        written = b""
        with open(ours, "rb", 0) as terminal, contextlib.suppress(OSError):  # noqa: PTH123
            while chunk := terminal.read(4096):
                written += chunk
                if re.search(rb"\] \d+%, 1 of 2 steps, about \d+ s left; running toy", written):
                    (tmp_path / "seen").touch()
    screen = "\n".join(line.split("\r\x1b[K")[-1] for line in written.decode().split("\r\n"))
    assert run.returncode == 0 and "\nA warning\n" in screen
    assert screen.endswith("Results are in results/bundled/\n")
    assert "steps" not in screen and "rule" not in screen


@pytest.mark.slow
def test_a_pipe_gets_plain_lines_and_the_whole_log_goes_to_a_file(tmp_path):
    toy = Toy.at(tmp_path)
    toy.trap(f"time.sleep(1); {WARNS}")
    output = toy.run()
    assert re.search(r"^\[\d:\d\d\] \d+%, \d of 2 steps, about \d+ s left", output, re.M)
    assert "\nA warning\n" in output and not re.search("\x1b|\r|rule toy|Job stats", output)
    log = tmp_path / re.search(r"Snakemake's log is (\S+)", output)[1]
    assert "rule toy_first:" in log.read_text() and "Job stats" in log.read_text()
    assert "Nothing to be done" in toy.run()


@pytest.mark.slow
def test_a_failed_step_is_named_with_its_log(tmp_path):
    toy = Toy.at(tmp_path)
    toy.trap("1 / 0")
    output = toy.run(status=1)
    assert "Step toy_second failed. See logs/bundled/toy_second.log" in output
    assert "ZeroDivisionError" in (tmp_path / "logs/bundled/toy_second.log").read_text()
    assert "Results are" not in output


@pytest.mark.slow
def test_flags_bring_back_snakemakes_log_or_silence_it(tmp_path):
    toy = Toy.at(tmp_path)
    toy.trap(f"time.sleep(1); {WARNS}")
    dry = toy.run(TARGET, "--dry-run")
    assert f"output: {TARGET}" in dry and "Results are" not in dry
    whole = toy.run(TARGET, "--printshellcmds")
    assert "rule toy_first:" in whole and "2 of 2 steps (100%) done" in whole
    quiet = toy.run(TARGET, "--forceall", "--quiet")
    assert "A warning" in quiet and "steps" not in quiet
