"""Ways to kill or trip a real run, and to see what it left."""

import contextlib
import os
import signal
import subprocess
import sys
import time

# Python runs this at the start of each process. It makes a step wait, or fail, just as it is about
# to give a file its final name, so that no test depends on how fast the machine is.
TRAP = """
import pathlib, sys, time

def trap(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith({ending!r}):
        {action}
    if event == "open" and (chains := sys.modules.get("cyclework.estimate.bayes.sampler.chains")):
        chains.CHECKPOINT_SECONDS = 0

sys.addaudithook(trap)
"""
WAIT = "pathlib.Path('trapped').touch(); time.sleep(600)"
WAIT_AT_SECOND = f"if pathlib.Path(arguments[1]).exists(): {WAIT}"
FULL_DISK = "raise OSError(28, 'No space left on device')"


@contextlib.contextmanager
def trapped(build, ending, action):
    file = build.folder / "src/sitecustomize.py"
    file.write_text(TRAP.format(ending=ending, action=action))
    yield (build.folder / "trapped").exists
    file.unlink()


def kill_when(reached, build, target, config=()):
    """Start a quick run in a process group of its own, and kill that group."""
    settings = ["offline=true", f"mirrors=[{build.mirror}]", *config]
    with subprocess.Popen(
        [sys.executable, "-m", "cyclework", "run", "quick", target, "--config", *settings],
        cwd=build.folder,
        env=os.environ | {"PYTHONPATH": str(build.folder / "src")},
        start_new_session=True,
    ) as run:
        try:
            while not reached():
                assert run.poll() is None, "the run ended before it could be killed"
                time.sleep(0.05)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


def messages(output):
    assert "Traceback" not in output, output[-3000:]
    return {line for line in output.splitlines() if line.startswith("cyclework: error: ")}


def contents(folder, pattern="**/*.*"):
    return {file: file.read_bytes() for file in folder.glob(pattern) if file.is_file()}
