"""The same shocks under several assumptions, and the ranking of industries that follows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.networks.calibration import Calibration
from cyclework.networks.model import Economy, Elasticities, Labor, Network
from cyclework.networks.solver import solve

ELASTICITIES = {
    "baqaee_farhi": Elasticities(0.9, 0.5, 0.001),
    "atalay": Elasticities(1.0, 1.0, 0.1),
}
LABOR: tuple[Labor, ...] = ("fixed", "mobile")
_OWNERS = {"baqaee_farhi": "Baqaee and Farhi", "atalay": "Atalay", "own": "Your elasticities"}


class Case(NamedTuple):
    name: str  # of the elasticities
    elasticities: Elasticities
    labor: Labor

    @property
    def key(self) -> str:
        return f"{self.name}_{self.labor}"

    @property
    def words(self) -> str:
        whose = "your" if self.name == "own" else f"{_OWNERS[self.name]}'s"
        return f"{whose} elasticities and {self.labor} labor"

    @property
    def heading(self) -> str:
        return f"{_OWNERS[self.name]}, {self.labor} labor"

    def economy(self, network: Network) -> Economy:
        return Economy(network, self.elasticities, self.labor)


# The first of any list of cases is the main case.
CASES = tuple(Case(*each, labor) for each in ELASTICITIES.items() for labor in LABOR)


def log_gdp(network: Network, cases: Sequence[Case], shocks: np.ndarray) -> pd.DataFrame:
    """For each row of log productivities: `first_order`, then each case. NaN: no equilibrium."""
    economies = {case.key: case.economy(network) for case in cases}
    exact = {key: each.log_gdp(solve(each, shocks)) for key, each in economies.items()}
    return pd.DataFrame({"first_order": shocks @ network.domar, **exact})


def ranking(calibration: Calibration, cases: Sequence[Case], percent: float) -> pd.DataFrame:
    """The shock to each industry in turn, from the largest effect in the main case down."""
    network, names = calibration.network, calibration.names
    table = log_gdp(network, cases, np.log1p(percent / 100) * np.eye(len(names)))
    effect = table[cases[0].key]
    table.insert(0, "domar_weight", network.domar)
    table.insert(0, "name", names.to_numpy())
    table["ratio"] = effect / table["first_order"]
    for column, size in (("rank", effect.abs()), ("domar_rank", table["domar_weight"])):
        table[column] = size.rank(method="first", ascending=False, na_option="top").astype(int)
    return table.set_axis(names.index.rename("code")).sort_values("rank")
