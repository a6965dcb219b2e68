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

# The convergent filter is the quickest, but its gradient is wrong here: see docs/performance.md.
FILTERS = {"likelihood": "convergent", "gradient": "standard"}
SOLVER = {"solver": "cycle_reduction", "adjoint_method": "doubling", "use_direct_lyapunov": False}


def compiled_function(case: dict[str, Any], what: str) -> Callable[..., Any]:
    """A function of the estimated parameters, as one vector."""
    ge, pm, pytensor = map(import_module, ("gEconpy", "pymc", "pytensor"))
    # Its default adds 1e-8 to every variance, which would make it another likelihood.
    options = {"filter_type": FILTERS[what], "cov_jitter": 0.0}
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
    functions = {what: compiled_function(case, what) for what in FILTERS}
    points = np.array(case["points"])
    (alone,), (value, gradient) = (function(points[0]) for function in functions.values())
    print(json.dumps([float(alone), float(value), gradient.tolist()]), file=answers, flush=True)
    stream = itertools.cycle(points)
    for line in sys.stdin:
        function = functions[json.loads(line)]
        seconds = seconds_a_call(lambda function=function: function(next(stream)))
        print(seconds, file=answers, flush=True)


if __name__ == "__main__":
    serve()
