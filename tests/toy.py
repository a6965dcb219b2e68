"""Two quick steps in a copy of the project, run by plain `snakemake`."""

import os
import re
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

from builds import Build
from mishaps import TRAP, WAIT

TARGET = "results/bundled/toy.txt"
RULES = """
rule toy_first:
    input:
        words="words.txt",
    output:
        text="results/bundled/first.txt",
    params:
        number=config["seed"],
    script:
        step("toy.first")


rule toy_second:
    input:
        first="results/bundled/first.txt",
    output:
        text="results/bundled/toy.txt",
    params:
        number=config["pipeline"]["exhibits"]["horizon"],
    script:
        step("toy.second")

"""
STEPS = """from pathlib import Path

def first(words: Path, number: int) -> str:
    return f"{{words.read_text()}} {{number}} code{}"

def second(first: Path, number: int) -> str:
    return f"{{first.read_text()}} {{number}}"
"""


@dataclass
class Toy:
    folder: Path
    values: dict = field(default_factory=lambda: {"words": 0, "seed": 0, "code": 0, "horizon": 4})

    @classmethod
    def at(cls, folder, **values):
        Build(folder, None).check_out()
        snakefile = folder / "Snakefile"
        anchor = "or_stop(complete,"
        snakefile.write_text(snakefile.read_text().replace(anchor, RULES + anchor))
        toy = cls(folder)
        toy.change(**toy.values | values)
        return toy

    def change(self, date=1e9, **values):
        """Each edited file gets an older date than any result."""
        self.values |= values
        for name, text in {
            "words.txt": f"words{self.values['words']}",
            "src/cyclework/toy.py": STEPS.format(self.values["code"]),
        }.items():
            (self.folder / name).write_text(text)
            os.utime(self.folder / name, (date, date))

    def start(self, *words, **options):
        horizon = f"pipeline={{exhibits: {{horizon: {self.values['horizon']}}}}}"
        settings = [
            "--config",
            f"seed={self.values['seed']}",
            "--config",
            "vintage=bundled",
            horizon,
        ]
        return subprocess.Popen(
            [
                sys.executable,
                "-B",
                "-m",
                "snakemake",
                "--cores",
                "1",
                *(words or [TARGET]),
                *settings,
            ],
            cwd=self.folder,
            env=os.environ
            | {"PYTHONPATH": str(self.folder / "src"), "PYTHONDONTWRITEBYTECODE": "1"},
            text=True,
            start_new_session=True,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT} | options,
        )

    def build(self):
        """How many jobs ran."""
        self.run()
        log = max(self.folder.glob(".snakemake/log/*.log"))
        return len(re.findall("^Finished job", log.read_text(), re.M))

    def run(self, *words, status=0):
        run = self.start(*words)
        output = run.communicate()[0]
        assert run.returncode == status, output[-3000:]
        return output

    def trap(self, action, ending="toy.txt"):
        """The step does `action` just before it gives its file that name."""
        (trap := self.folder / "src/sitecustomize.py").write_text(
            TRAP.format(ending=ending, action=action)
        )
        return trap

    def held(self):
        """A run that waits just before it gives the target its name."""
        trap, reached = self.trap(WAIT), self.folder / "trapped"
        run = self.start()
        while not reached.exists():
            assert run.poll() is None, run.stdout.read()
            time.sleep(0.05)
        trap.unlink()
        reached.unlink()
        return run

    @property
    def text(self):
        return (self.folder / TARGET).read_text()


def kill(run):
    os.killpg(run.pid, signal.SIGKILL)
    run.communicate()
