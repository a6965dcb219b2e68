"""Run the workflow as a user would, in a copy of the project, with no connection."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Build:
    folder: Path
    mirror: Path | None

    @property
    def vintage(self):
        return "pinned" if self.mirror else "bundled"

    @property
    def results(self):
        return self.folder / "results" / f"{self.vintage}-quick"

    @property
    def last_output(self):
        return (self.folder / "console.txt").read_text()

    def check_out(self):
        for name in ("src", "config", "profiles", "workflow"):
            shutil.copytree(ROOT / name, self.folder / name)
        for file in ROOT.iterdir():
            if file.is_file():
                shutil.copy2(file, self.folder)
        return self

    def copy(self, folder):
        shutil.copytree(self.folder, folder)
        return replace(self, folder=folder)

    def run(self, *words, config=(), check=True):
        """`cyclework run WORDS`; returns what it printed."""
        settings = ["offline=true", f"mirrors=[{self.mirror or ''}]", *config]
        done = subprocess.run(
            [sys.executable, "-m", "cyclework", "run", *words, "--config", *settings],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        (self.folder / "console.txt").write_text(done.stdout)
        (self.folder / "status.txt").write_text(str(done.returncode))
        assert done.returncode == 0 or not check, done.stdout[-5000:]
        return done.stdout

    def status(self):
        """The exit status of the last run."""
        return int((self.folder / "status.txt").read_text())

    def pending(self, *config):
        """The files that another quick run would write."""
        outputs = re.findall(r"^ +output: (.*)$", self.run("quick", "-n", config=config), re.M)
        return {file for line in outputs for file in line.split(", ")}

    def statistics(self, study):
        return pd.read_csv(self.results / study / "statistics.csv", index_col="key")[
            "value"
        ].to_dict()

    def scorecard(self):
        return pd.read_csv(self.results / "scorecard.csv", index_col="key")
