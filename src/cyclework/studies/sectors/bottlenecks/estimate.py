"""The moments of log GDP when every industry draws a productivity shock of its usual size."""

import numpy as np

from cyclework.estimate.monte_carlo import Drawn
from cyclework.networks.model import Economy, Elasticities
from cyclework.networks.solver import solve
from cyclework.studies.sectors.bottlenecks.data import Sample
from cyclework.studies.sectors.settings import SimulatedRow

_MOMENTS = ("mean", "sd", "skewness", "excess_kurtosis", "domar_volatility")
_LOWEST, _HIGHEST = {"mobile": -0.4, "fixed": -0.8}, 0.3  # the authors drop log GDP beyond these
_GROUPS = 20  # of draws, each left out in turn for the Monte Carlo errors


def simulate(sample: Sample, row: SimulatedRow, seed: int) -> dict[str, float]:
    levels = np.log1p(sample.growth).cumsum(axis=1)[:, :: row.years]
    V, domar = np.diff(levels).var(axis=1, ddof=1), sample.network.domar
    a = np.random.default_rng(seed).normal(-V / 2, np.sqrt(V), (row.draws, len(V)))
    economy = Economy(sample.network, Elasticities(*row.elasticities), row.labor)
    x = solve(economy, a)
    gdp = economy.log_gdp(x)
    kept = (_LOWEST[row.labor] < gdp) & (gdp < _HIGHEST)
    gdp, hulten = gdp[kept], a[kept] @ domar
    weights = np.array([economy.log_domar(each) for each in x[kept]])
    variance = domar**2 @ V
    normal = np.array([-domar @ V / 2, variance, 0, 3 * variance**2])

    def moments(draws: np.ndarray) -> list[float]:
        # Hulten's term is normal, so its sampling error is known, and is taken out.
        mean, m2, m3, m4 = _central(gdp[draws]) - _central(hulten[draws]) + normal
        return [mean, m2**0.5, m3 / m2**1.5, m4 / m2**2 - 3, domar @ weights[draws].std(axis=0)]

    group = np.arange(len(gdp)) % _GROUPS
    errors = np.std([moments(group != g) for g in range(_GROUPS)], axis=0) * np.sqrt(_GROUPS - 1)
    found = map(Drawn, moments(group >= 0), errors)
    return {**dict(zip(_MOMENTS, found, strict=True)), "dropped": Drawn(row.draws - len(gdp))}


def _central(x: np.ndarray) -> np.ndarray:
    return np.array([x.mean(), *(np.mean((x - x.mean()) ** k) for k in (2, 3, 4))])
