"""The script of every rule."""

import sys
from pathlib import Path

job = globals()["snakemake"]
# A checkout runs its own code, whether or not some cyclework is installed.
sys.path.insert(0, str(Path(job.scriptdir).parents[1] / "src"))

from cyclework.workflow.step import run_step  # noqa: E402

run_step(job)
