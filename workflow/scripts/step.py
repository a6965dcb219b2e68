"""Runs a step in the environment that `--sdm` asks for. Other runs use workers."""

import pickle
import sys
from pathlib import Path

job = globals()["snakemake"]
# A checkout runs its own code, whether or not some cyclework is installed.
sys.path.insert(0, str(Path(job.scriptdir).parents[1] / "src"))

from cyclework.workflow.step import run_step  # noqa: E402

message = Path(job.log[0]).with_suffix(".call")
message.write_bytes(pickle.dumps(run_step(pickle.loads(message.read_bytes()))))
