"""gEconpy's side of a race. Its own Python runs this file, which imports nothing of cyclework.

The first line of standard input states the case, and is answered with the likelihood and its
gradient. Each later line names one of the two, and is answered with the seconds that it takes.
"""

import itertools
import json
import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

# The quickest counts. The convergent filter's gradient is wrong here: see docs/benchmark.md.
FILTERS = {"likelihood": ("convergent", "standard"), "gradient": ("standard",)}
SOLVER = {"solver": "cycle_reduction", "adjoint_method": "doubling", "use_direct_lyapunov": False}


def compiled_function(case: dict[str, Any], what: str, filter_type: str) -> Callable[..., Any]:
    """A function of the estimated parameters, as one vector."""
    ge, pm, pytensor = map(import_module, ("gEconpy", "pymc", "pytensor"))
    # Its default adds 1e-8 to every variance, which would make it another likelihood.
    options = {"filter_type": filter_type, "cov_jitter": 0.0}
    space = ge.statespace_from_gcn(case["file"], verbose=False, **options)
    space.configure(case["observed"], constant_params=case["calibrated"], verbose=False, **SOLVER)
    with pm.Model(coords=space.coords) as model:
        for name in case["estimated"]:
            pm.Flat(name)
        space.build_statespace_graph(np.array(case["data"]), add_norm_check=False)
    model = pm.model.transform.optimization.freeze_dims_and_data(model)

    point = pytensor.tensor.vector(shape=(len(case["estimated"]),))
    entries = {model.rvs_to_values[model[x]]: point[i] for i, x in enumerate(case["estimated"])}
    value = pm.pytensorf.rewrite_pregrad(pytensor.graph.graph_replace(model.logp(), entries))
    results = [value, pytensor.grad(value, point)] if what == "gradient" else [value]
    # numba's own function, as a compiled sampler calls it, without PyTensor's checks around it.
    return pm.compile([point], results, mode="NUMBA").vm.jit_fn


def serve() -> None:
    answers, sys.stdout = sys.stdout, sys.stderr
    seconds_a_call = runpy.run_path(str(Path(__file__).with_name("timing.py")))["seconds_a_call"]
    case = json.loads(sys.stdin.readline())
    functions = {x: [compiled_function(case, x, each) for each in FILTERS[x]] for x in FILTERS}
    points = np.array(case["points"])
    alone = [float(function(points[0])[0]) for function in functions["likelihood"]]
    value, gradient = functions["gradient"][0](points[0])
    print(json.dumps([alone, float(value), gradient.tolist()]), file=answers, flush=True)
    stream = itertools.cycle(points)

    def seconds(function: Callable[..., Any]) -> float:
        return seconds_a_call(lambda: function(next(stream)))

    for line in sys.stdin:
        print(min(map(seconds, functions[json.loads(line)])), file=answers, flush=True)


if __name__ == "__main__":
    serve()
