"""A generated linear model of 450 variables, from its file to its responses."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from sympy.core.cache import clear_cache

import cyclework as cw
from benchmarks.octave import has_dynare, run_dynare
from benchmarks.timing import in_turns
from cyclework.errors import CycleworkError

# A ring of New Keynesian regions that trade with their neighbours. Each has six variables.
_RING = """
@#define n = 75
@#define shocked = 1:10
@#for i in 1:n
var y@{i} c@{i} pi@{i} r@{i} w@{i} d@{i};
parameters kappa@{i} rho@{i};
kappa@{i} = 0.05 + 0.1*@{i}/@{n}; rho@{i} = 0.5 + 0.4*@{i}/@{n};
@#endfor
@#for i in shocked
varexo e@{i};
@#endfor
parameters beta h sigma phi trade iota inertia;
beta = 0.99; h = 0.6; sigma = 1.5; phi = 2; trade = 0.2; iota = 0.3; inertia = 0.7;
model(linear);
@#for i in 1:n
@#define j = mod(i, n) + 1
c@{i} = h/(1+h)*c@{i}(-1) + 1/(1+h)*c@{i}(+1)
    - (1-h)/(sigma*(1+h))*(r@{i} - pi@{i}(+1)) + d@{i};
y@{i} = (1-trade)*c@{i} + trade*c@{j};
w@{i} = phi*y@{i} + sigma/(1-h)*(c@{i} - h*c@{i}(-1));
pi@{i} = (beta*pi@{i}(+1) + iota*pi@{i}(-1) + kappa@{i}*w@{i})/(1 + beta*iota);
r@{i} = inertia*r@{i}(-1) + (1-inertia)*(1.5*pi@{i} + 0.125*y@{i});
d@{i} = rho@{i}*d@{i}(-1) + e@{mod(i, length(shocked)) + 1}/@{i};
@#endfor
end;
shocks;
@#for i in shocked
var e@{i}; stderr 1;
@#endfor
end;
stoch_simul(order=1, irf=40, nograph, noprint, nomoments, nocorr, nofunctions);
"""
# The harness has run the file once, so Octave has read Dynare's own code.
_TIME_AGAIN = """
tic_again = tic; dynare ring noclearall nolog; answer.seconds = toc(tic_again);
answer.response = oo_.irfs.y1_e1;
"""


def write_ring(folder: Path) -> Path:
    (file := folder / "ring.mod").write_text(_RING)
    return file


def responses_of(file: Path) -> pd.DataFrame:
    read = cw.read_dynare(file)
    return cw.impulse_responses(read.model.solve(read.parameters), read.shown, 39, read.shocks)


def large_file_seconds() -> list[float]:
    """Ours, and Dynare's if it is installed. Neither side's start-up counts."""
    with tempfile.TemporaryDirectory() as folder:
        file = write_ring(Path(folder))
        response = responses_of(file).query("shock == 'e1' and variable == 'y1'")["response"]
        sides = [partial(_ours, file), partial(_theirs, file, response)]
        return in_turns(*sides[: 2 if has_dynare() else 1])


def _ours(file: Path) -> float:
    clear_cache()
    started = time.perf_counter()
    responses_of(file)
    return time.perf_counter() - started


def _theirs(file: Path, response: pd.Series) -> float:
    answer = run_dynare(file.stem, file.parent, _TIME_AGAIN)
    if not np.allclose(answer["response"], response, rtol=0, atol=1e-8):
        raise CycleworkError("The large model's responses disagree, so the times mean nothing.")
    return answer["seconds"]
