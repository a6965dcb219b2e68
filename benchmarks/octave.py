"""Run exported files in Dynare on Octave, for the tests and the benchmark."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from cyclework.dynare.export import write_export
from cyclework.dynare.mod_file import Export
from cyclework.errors import CycleworkError
from cyclework.files import write_text

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

# Dynare's own objective at the exported point: minus the log of likelihood times prior.
OBJECTIVE = """
x = get_all_parameters(estim_params_, M_);
bounds = struct('lb', -Inf(size(x)), 'ub', Inf(size(x)));
options_.qz_criterium = 1 - 1e-6;
objective = @(x) dsge_likelihood(x, dataset_, dataset_info, options_, M_, estim_params_, ...
                                 bayestopt_, bounds, oo_);
"""
_SCRIPT = """
crash_dumps_octave_core(false);
dynare {name} noclearall nolog;
answer = struct();
{commands}
file = fopen('answer.json', 'w'); fputs(file, jsonencode(answer)); fclose(file);
"""


def has_dynare() -> bool:
    return bool(shutil.which("octave") and shutil.which("dynare-preprocessor"))


def ask_dynare(export: Export, folder: Path, commands: str) -> dict[str, Any]:
    """Run the export, then `commands`, which fill the Octave struct `answer`."""
    write_export(export, folder)
    return run_dynare(export.name, folder, commands)


def run_dynare(name: str, folder: Path, commands: str) -> dict[str, Any]:
    """The same for the file `name`.mod that is already in `folder`."""
    write_text(folder / "ask.m", _SCRIPT.format(name=name, commands=commands))
    done = subprocess.run(
        ["octave", "--no-gui", "--no-window-system", "--quiet", "ask.m"],
        cwd=folder,
        env=os.environ | ONE_THREAD,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if not (folder / "answer.json").exists():
        raise CycleworkError(f"Dynare stopped. Its last words were:\n{done.stdout[-2000:]}")
    return json.loads((folder / "answer.json").read_text())
