"""The names and shock sizes that a user hands to a solved model, checked against it."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from cyclework.dsge.structure import Structure
from cyclework.errors import DataError, ModelError
from cyclework.inputs.labels import arranged, listed
from cyclework.inputs.numbers import require_covariance

# Standard deviations by name, or a covariance matrix.
Shocks: TypeAlias = Mapping[str, float] | pd.Series | pd.DataFrame | np.ndarray


def chosen_names(structure: Structure, names: Iterable[str] | None) -> list[str]:
    """By default, the endogenous variables and the observables."""
    if names is None:
        endogenous = structure.variables[: len(structure.equations)]
        return list(dict.fromkeys(endogenous + structure.observables))
    chosen = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not chosen or not all(isinstance(name, str) for name in chosen):
        raise DataError(f"Give a list of names, from: {listed(structure.variables)}.")
    return list(map(str, chosen))


def shock_covariance(structure: Structure, shocks: Shocks | None) -> np.ndarray:
    """Of the innovations, in their declared order. By default each has a variance of one."""
    names = structure.exogenous
    if not names:
        raise ModelError(
            f"The {structure.name} model has no shocks, so nothing moves it. Declare one in "
            "`exogenous`, or start `simulate` from a state `before`."
        )
    if shocks is None:
        return np.eye(len(names))
    if isinstance(shocks, Mapping | pd.Series):
        sizes = arranged(shocks, "the shocks' standard deviations", names)
        if (sizes < 0).any():
            raise DataError("A shock's standard deviation is negative. Give its size alone.")
        covariance = np.diag(sizes**2)
    else:
        covariance = arranged(shocks, "the shocks' covariance", names, names)
    if covariance.shape != (len(names), len(names)):
        raise DataError(
            f"Give the shocks as standard deviations by name ({listed(names)}), or as a "
            f"covariance of {len(names)} rows and columns."
        )
    require_covariance(covariance, "the shocks' covariance")
    return covariance
