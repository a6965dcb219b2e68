"""An estimation on data simulated from its own model, for timing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.model import Model
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.settings import Prior

PERIODS, _BURN_IN = 200, 400


@dataclass(frozen=True)
class SimulatedCase:
    """`estimated` holds each prior's family, mean and standard deviation. The means are true."""

    model: Model
    calibration: Mapping[str, float]
    estimated: Mapping[str, tuple[Any, float, float]]

    @property
    def values(self) -> dict[str, float]:
        """The estimated parameters behind the data."""
        return {name: mean for name, (_, mean, _) in self.estimated.items()}

    def problem(self) -> Problem:
        """On `PERIODS` simulated quarters, whose dates mean nothing."""
        true = {**self.calibration, **self.values}
        space = self.model.solve({name: true[name] for name in self.model.parameters}).space
        sizes = np.array([true[f"sd_{shock}"] for shock in self.model.exogenous])
        shocks = sizes * np.random.default_rng(0).normal(size=(_BURN_IN + PERIODS, len(sizes)))
        sample = pd.DataFrame(
            space.mean + simulate(space, shocks)[_BURN_IN:] @ space.design.T,
            pd.period_range("2001Q1", periods=PERIODS, freq="Q"),
            list(self.model.structure.observables),
        )
        priors = {
            name: Prior(distribution=family, mean=mean, sd=sd)
            for name, (family, mean, sd) in self.estimated.items()
        }
        # Rounded, so that they are the same on any machine and after any change to the solver.
        return Problem.on(sample.round(8), calibration=self.calibration, priors=priors)


def log_deviations(now: Any, p: Any, *names: str) -> dict[str, Any]:
    """Observables: each variable against its steady state, the parameter `<name>_bar`."""
    return {f"simulated_{name}": np.log(now[name] / p[f"{name}_bar"]) for name in names}
