"""The console of real runs, on a small workflow that is wired as the project's is."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
from builds import ROOT

pytestmark = pytest.mark.slow

SNAKEFILE = """
import sys
from contextlib import contextmanager
from cyclework.workflow.adapt import around_building
from cyclework.workflow.console.closing import closing_lines
from cyclework.workflow.console.plugin import console
from cyclework.workflow.layout import Layout

@contextmanager
def shown_build():
    with console(workflow, quick=True, progress=True):
        yield
    print(closing_lines(workflow, Layout("toy", quick=True), findings=True), file=sys.stderr)

around_building(workflow, shown_build)

rule report:
    input: "estimate.txt"
    output: page="results/toy-quick/report.html", summary="results/toy-quick/summary.json"
    shell: "touch {output.page}; cp summary.json {output.summary}"

rule estimate:
    output: "estimate.txt"
    log: "logs/estimate.log"
    shell: "sh estimate.sh; touch {output}"
"""
SUMMARY = '{"headlines": ["Labor accounts for 1982."], "failed_checks": ["R-hat is 1.2."]}'
ENDING = """Findings:
- Labor accounts for 1982.

Checks that failed:
- R-hat is 1.2.

Results are in results/toy-quick/
The report is results/toy-quick/report.html
Quick build with few draws: not for citation.
"""
# The step goes on when the test has seen it in the display, however slow the machine.
HELD = "until [ -e seen ]; do sleep 0.05; done"
WARNS = "printf 'A warning ' >&2; sleep 0.6; echo 'in two parts' >&2; printf 'and no line end'"
COMMAND = [sys.executable, "-m", "snakemake", "--cores", "1", "--scheduler", "greedy"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "src"))
    monkeypatch.setenv("TERM", "xterm")
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    (tmp_path / "summary.json").write_text(SUMMARY)
    (tmp_path / "estimate.sh").write_text("echo 'A warning' >&2")
    return tmp_path


def piped(folder, *words, status=0):
    done = subprocess.run([*COMMAND, *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def in_terminal(folder, script, when_shown):
    """All that the run wrote, and its exit status."""
    (folder / "estimate.sh").write_text(script)
    ours, theirs = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen(COMMAND, cwd=folder, start_new_session=True, **streams) as run:
        os.close(theirs)
        written, shown = b"", False
        with open(ours, "rb", 0) as terminal, contextlib.suppress(OSError):  # noqa: PTH123
            while chunk := terminal.read(4096):
                written += chunk
                if not shown and (shown := bool(re.search(rb"\d:\d\d estimate", written))):
                    when_shown(run)
    return written.decode(), run.returncode


def left_on_screen(written):
    """What stays of it, given that lines are only ever erased whole."""
    lines, row = [""], 0
    for part in re.split(r"(\x1b\[[?\d;]*[A-Za-z]|\r|\n)", written):
        if part == "\n":
            row += 1
            lines += [""] * (row + 1 - len(lines))
        elif part == "\x1b[1A":
            row -= 1
        elif part == "\x1b[2K":
            lines[row] = ""
        elif not part.startswith(("\x1b", "\r")):
            lines[row] += part
    return "\n".join(lines).rstrip() + "\n"


def test_a_terminal_keeps_the_warnings_and_the_findings_and_nothing_of_the_display(folder):
    written, status = in_terminal(folder, f"{HELD}; {WARNS}", lambda _: (folder / "seen").touch())
    assert status == 0 and re.search(r"\d+%, 0 of 2 steps, about \d+ s left", written)
    screen = left_on_screen(written)
    assert "\nA warning in two parts\nand no line end\n" in screen and screen.endswith(ENDING)
    assert "steps" not in screen and "rule" not in screen


def test_ctrl_c_gives_the_terminal_back_and_claims_nothing(folder):
    written, status = in_terminal(folder, HELD, lambda run: os.killpg(run.pid, signal.SIGINT))
    screen = left_on_screen(written)
    assert status and "Run the same command again" in screen
    assert not re.search("steps|failed|report|Traceback", screen)
    assert written.rindex("\x1b[?25h") > written.rindex("\x1b[?25l")  # the cursor


def test_a_pipe_gets_plain_lines_and_the_whole_log_goes_to_a_file(folder):
    (folder / "estimate.sh").write_text("echo 'A warning' >&2; sleep 1")
    output = piped(folder)
    assert re.search(r"^\[\d:\d\d\] \d+%, \d of 2 steps, about \d+ s left", output, re.M)
    assert "A warning\n" in output and output.endswith(ENDING)
    assert not re.search("\x1b|\r|rule estimate|Job stats", output)
    log = folder / re.search(r"Snakemake's log is (\S+)", output)[1]
    assert "rule estimate:" in log.read_text() and "Job stats" in log.read_text()

    again = piped(folder)
    assert "Nothing to be done" in again and "Labor accounts" in again and "The report is" in again

    (folder / "estimate.txt").unlink()
    assert not re.search("Labor|R-hat|report", piped(folder, "estimate"))  # they are now stale


def test_a_failed_step_is_named_with_its_log_and_no_old_finding_is_shown(folder):
    (folder / "results/toy-quick").mkdir(parents=True)
    (folder / "results/toy-quick/summary.json").write_text(SUMMARY)
    (folder / "estimate.sh").write_text("echo 'The cause' >&2; exit 1")
    output = piped(folder, status=1)
    assert output.count("Step estimate failed. See logs/estimate.log") == 2  # at once, and last
    assert "The cause" in output and not re.search("Labor|Results|CalledProcessError", output)


def test_flags_bring_back_snakemakes_log_or_silence_it(folder):
    dry = piped(folder, "--dry-run")
    assert "output: estimate.txt" in dry and "Results are" not in dry
    whole = piped(folder, "--printshellcmds")
    assert "rule estimate:" in whole and "2 of 2 steps (100%) done" in whole
    (folder / "estimate.sh").write_text("echo 'A warning' >&2; sleep 1")
    quiet = piped(folder, "--forceall", "--quiet")
    assert "A warning" in quiet and not re.search("steps|jobs", quiet)
