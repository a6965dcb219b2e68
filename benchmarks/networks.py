"""One exact solve of a simulated production network, beside scipy's general root finder."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import root

from benchmarks.timing import in_turns, seconds_a_call
from cyclework.errors import CycleworkError
from cyclework.networks.cases import CASES
from cyclework.networks.model import Economy, Network
from cyclework.networks.solver import solve


class Race(NamedTuple):
    industries: int
    labor: str
    ours_seconds: float
    scipy_seconds: float
    ratio: float
    ranking_seconds: float  # ours, for the same shock to every industry in turn


def simulated_network(n: int, seed: int = 0) -> Network:
    """As in real tables, a few suppliers make most of each industry's inputs."""
    random = np.random.default_rng(seed)
    size = random.lognormal(size=n)
    inputs = size * random.lognormal(sigma=2, size=(n, n))
    m = random.uniform(0, 0.2, n)
    Omega = inputs * ((1 - m) / inputs.sum(axis=1))[:, None]
    return Network(random.uniform(0.25, 0.75, n), Omega, m, size / size.sum())


def by_scipy(economy: Economy, a: np.ndarray) -> np.ndarray:
    """Its default method, on our equations and from our start."""
    return root(economy.residuals, np.zeros(economy.unknowns), args=(a,)).x


def races(sizes: tuple[int, ...] = (71, 400)) -> Iterator[Race]:
    for n in sizes:
        network, shocks = simulated_network(n), np.log(0.7) * np.eye(n)
        a = shocks[network.domar.argmax()]
        for case in CASES[:2]:
            economy = case.economy(network)
            ours, theirs = partial(solve, economy, a[None]), partial(by_scipy, economy, a)
            if not abs(economy.log_gdp(ours()[0]) - economy.log_gdp(theirs())) < 1e-8:
                raise CycleworkError(f"scipy and cyclework disagree on {n} industries.")
            timer = seconds_a_call if n < 200 else _once
            fast, slow = in_turns(partial(seconds_a_call, ours), partial(timer, theirs))
            ranking = _once(partial(solve, economy, shocks))
            yield Race(n, case.labor, fast, slow, slow / fast, ranking)


def _once(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start
