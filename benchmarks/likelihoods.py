"""What a user of the two New Keynesian models waits for: a first answer, and then gradients."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.builds import Measure
from benchmarks.evaluations import CASES, Evaluations
from benchmarks.processes import measured
from benchmarks.smets_wouters import sampling_seconds
from benchmarks.timing import in_turns

# A user's script, from its first import to its answer.
_FIRST_LIKELIHOOD = """
import sys
from pathlib import Path
import cyclework as cw
from benchmarks.small_model import SMALL
problem = cw.Problem.model_validate_json(Path(sys.argv[1]).read_text())
print(problem.at(SMALL.model, SMALL.values).log_likelihood)
"""


def likelihoods() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory(prefix="cyclework-") as folder:
        problem = Path(folder, "problem.json")
        problem.write_text(CASES["small"].problem().model_dump_json(), encoding="utf-8")

        def first(cache: str) -> float:
            return measured(
                [sys.executable, "-c", _FIRST_LIKELIHOOD, str(problem)],
                CYCLEWORK_CACHE=f"{folder}/{cache}",
            ).seconds

        every = [sys.executable, "-m", "cyclework.precompile"]
        yield Measure("precompile", measured(every, CYCLEWORK_CACHE=f"{folder}/all").seconds, "s")
        yield Measure("first_likelihood_from_cache", min(first("all") for _ in range(4)), "s")
        yield Measure("first_likelihood_compiling", first("empty"), "s")
    for name, case in CASES.items():
        ours = Evaluations(case)
        alone, both = in_turns(ours.likelihood_seconds, ours.gradient_seconds)
        yield Measure(f"{name}_gradient", both / alone, "likelihoods")
    one, two = sampling_seconds()
    yield Measure("smets_wouters_estimation_one_core", one, "s")
    yield Measure("smets_wouters_two_cores_against_one", one / two, "times")
