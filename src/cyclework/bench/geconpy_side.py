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

# The quickest of gEconpy's choices on both models: see docs/performance.md.
FILTER = {"filter_type": "convergent", "cov_jitter": 0.0}
SOLVER = {"solver": "cycle_reduction", "adjoint_method": "doubling", "use_direct_lyapunov": False}


def compiled_functions(case: dict[str, Any]) -> dict[str, Callable[..., Any]]:
    """Functions of the estimated parameters, as one vector."""
    ge, pm, pytensor = map(import_module, ("gEconpy", "pymc", "pytensor"))
    space = ge.statespace_from_gcn(case["file"], verbose=False, **FILTER)
    space.configure(case["observed"], constant_params=case["calibrated"], verbose=False, **SOLVER)
    with pm.Model(coords=space.coords) as model:
        for name in case["estimated"]:
            pm.Flat(name)
        space.build_statespace_graph(np.array(case["data"]), add_norm_check=False)
    model = pm.model.transform.optimization.freeze_dims_and_data(model)

    point = pytensor.tensor.vector(shape=(len(case["estimated"]),))
    entries = {model.rvs_to_values[model[x]]: point[i] for i, x in enumerate(case["estimated"])}
    value = pm.pytensorf.rewrite_pregrad(pytensor.graph.graph_replace(model.logp(), entries))
    outputs = {"likelihood": [value], "gradient": [value, pytensor.grad(value, point)]}
    # numba's own function, as a compiled sampler calls it, without PyTensor's checks around it.
    return {
        name: pm.compile([point], results, mode="NUMBA").vm.jit_fn
        for name, results in outputs.items()
    }


def serve() -> None:
    answers, sys.stdout = sys.stdout, sys.stderr
    seconds_a_call = runpy.run_path(str(Path(__file__).with_name("timing.py")))["seconds_a_call"]
    case = json.loads(sys.stdin.readline())
    functions, points = compiled_functions(case), np.array(case["points"])
    (alone,), (value, gradient) = (function(points[0]) for function in functions.values())
    print(json.dumps([float(alone), float(value), gradient.tolist()]), file=answers, flush=True)
    stream = itertools.cycle(points)
    for line in sys.stdin:
        function = functions[json.loads(line)]
        seconds = seconds_a_call(lambda function=function: function(next(stream)))
        print(seconds, file=answers, flush=True)


if __name__ == "__main__":
    serve()
