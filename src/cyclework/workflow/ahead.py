"""Compile the likelihood while a first build still reads its data.

Otherwise the first job to need it compiles it, and the other cores' jobs wait for that one.
"""

import atexit
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress

from cyclework.compiling.places import kernel_folder
from cyclework.project import ROOT

_KERNEL = "cyclework.estimate.bayes.likelihood_kernel"
_PROGRAM = """import sys; sys.path.insert(0, sys.argv[1])
from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.examples.autoregression import MODEL, simulated_problem
find_modes(ModelLikelihood(MODEL, simulated_problem()).posterior(), 1, 0)"""


def compile_ahead(rules: Iterable[str], cores: int) -> subprocess.Popen[bytes] | None:
    """`rules` are those of the planned jobs. The process ends with this one at the latest."""
    needed = cores > 1 and any(name.startswith("posterior") for name in rules)
    if needed and not any(kernel_folder(_KERNEL).glob("*.kernel")):
        with suppress(OSError):  # the jobs will compile it themselves, and report any fault
            command = [sys.executable, "-P", "-c", _PROGRAM, str(ROOT / "src")]
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            atexit.register(process.kill)
            return process
    return None
