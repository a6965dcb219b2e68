"""What a user of the two New Keynesian models waits for: a first answer, and then gradients."""

import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.budgets import Budget
from benchmarks.evaluations import CASES, Evaluations
from benchmarks.processes import measured
from benchmarks.timing import in_turns
from cyclework.project import PACKAGE

# A user's script, from its first import to its answer.
_FIRST_LIKELIHOOD = """
import sys
from pathlib import Path
import cyclework as cw
from benchmarks.small_model import SMALL
problem = cw.Problem.model_validate_json(Path(sys.argv[1]).read_text())
if "compiled" in sys.argv:
    from cyclework.compiled import use_machine_code
    use_machine_code()
print(problem.at(SMALL.model, SMALL.values).log_likelihood)
"""


def likelihoods() -> Iterator[Budget]:
    with tempfile.TemporaryDirectory(prefix="cyclework-") as folder:
        problem = Path(folder, "problem.json")
        problem.write_text(CASES["small"].problem().model_dump_json(), encoding="utf-8")

        def first(cache: str, *words: str) -> float:
            return measured(
                [sys.executable, "-c", _FIRST_LIKELIHOOD, str(problem), *words],
                CYCLEWORK_CACHE=f"{folder}/{cache}",
                PYTHONPYCACHEPREFIX=f"{folder}/bytecode",
                PYTHONDONTWRITEBYTECODE="",
            ).seconds

        first("0")  # only to write the bytecode
        yield Budget("first_likelihood", min(map(first, "123")), "at most 5", "s")
        yield Budget("first_likelihood_compiling", first("kept", "compiled"), "", "s")
        yield Budget("first_likelihood_from_cache", min(first("kept") for _ in range(3)), "", "s")
        for packages in (sysconfig.get_path("purelib"), PACKAGE):
            shutil.rmtree(f"{folder}/bytecode{packages}", ignore_errors=True)
        yield Budget("first_likelihood_without_bytecode", first("4"), "", "s")
    for name, case in CASES.items():
        ours = Evaluations(case)
        alone, both = in_turns(ours.likelihood_seconds, ours.gradient_seconds)
        budget = "at most 5" if name == "small" else ""
        yield Budget(f"{name}_gradient", both / alone, budget, "likelihoods")
