"""Whatever happens between runs, a small target ends as a clean build would make it.

The project lies in a folder with an awkward name, and is run by plain `snakemake`.
"""

import os
import random
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from builds import Build
from mishaps import TRAP, WAIT

pytestmark = pytest.mark.slow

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

    def start(self, *words):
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
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def build(self):
        """How many jobs ran."""
        run = self.start()
        output = run.communicate()[0]
        assert run.returncode == 0, output[-3000:]
        log = max(self.folder.glob(".snakemake/log/*.log"))
        return len(re.findall("^Finished job", log.read_text(), re.M))

    def held(self):
        """A run that waits just before it gives the target its name."""
        trap, reached = self.folder / "src/sitecustomize.py", self.folder / "trapped"
        trap.write_text(TRAP.format(ending="toy.txt", action=WAIT))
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


def happen(event, toy, chance):
    """Returns whether the event changes what the target should be, or may have lost it."""
    before = dict(toy.values)
    if event in toy.values:
        toy.change(date=chance.choice([1e9, 4e9]), **{event: toy.values[event] ^ 1})
    elif event == "copy":
        copy = toy.folder.with_name(toy.folder.name + "c")
        toy.folder = shutil.copytree(toy.folder, copy, copy_function=shutil.copy)
    elif event == "touch":
        for file in toy.folder.rglob("*"):
            os.utime(file, (chance.uniform(1e9, 4e9),) * 2)
    elif event == "lose state":
        shutil.rmtree(toy.folder / ".snakemake", ignore_errors=True)
    elif event == "delete the middle":
        (toy.folder / "results/bundled/first.txt").unlink(missing_ok=True)
    elif event == "old copy":
        (toy.folder / TARGET).write_text("from an earlier run")
    elif event == "kill":  # in a run with another setting, which is then taken back
        toy.change(seed=before["seed"] + 2)
        kill(toy.held())
        toy.change(**before)
    return event in (*toy.values, "old copy", "kill")


EVENTS = ["words", "seed", "code", "horizon", "old copy", "kill"]
HARMLESS = ["copy", "touch", "lose state", "delete the middle"]


@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_events_ends_as_a_clean_build(seed, tmp_path):
    chance, toy = random.Random(seed), Toy.at(tmp_path / 'My (Résumé\'s) [R&D] "x"')
    assert toy.build() == 2
    rounds = [[event, *chance.sample(HARMLESS, 2)] for event in EVENTS] + [list(HARMLESS)]
    chance.shuffle(rounds)
    for events in rounds:
        chance.shuffle(events)
        changes = [happen(event, toy, chance) for event in events]
        assert (toy.build() > 0) == any(changes), events
        assert toy.text == "words{words} {seed} code{code} {horizon}".format(**toy.values), events
    clean = Toy.at(tmp_path / "clean", **toy.values)
    assert clean.build() == 2 and clean.text == toy.text


def test_a_job_is_skipped_if_the_one_before_it_made_the_same_file_again(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    first, second = (tmp_path / f"logs/bundled/toy_{name}.log" for name in ("first", "second"))
    first.write_text("")
    second.write_text("")
    toy.start(TARGET, "--forcerun", "toy_first").communicate()
    assert first.read_text() and not second.read_text()
    toy.start(TARGET, "--forceall").communicate()
    assert second.read_text()


def test_a_second_run_is_told_to_wait_and_an_edit_during_the_first_is_not_lost(tmp_path):
    toy = Toy.at(tmp_path)
    first = toy.held()
    output = toy.start().communicate()[0]
    toy.change(words=1)
    kill(first)
    assert "Wait for it to end" in output and "--unlock" not in output
    assert toy.build() == 2 and toy.text.startswith("words1")


@pytest.mark.parametrize(
    ("target", "meant"), [("sectrs", "sectors"), ("results/bundled/reprot.html", "report.html")]
)
def test_a_mistyped_target_gets_a_suggestion(target, meant, tmp_path):
    run = Toy.at(tmp_path).start(target)
    assert re.search(rf"Did you mean `\S*{meant}`", run.communicate()[0])
    assert run.returncode
