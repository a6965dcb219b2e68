"""A case estimated again by the 2016 paper's method."""

import pandas as pd

from cyclework.studies.accounting.estimate.methods import METHODS, Setup
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.search import estimate


def later_method_fit(sample: pd.DataFrame, fit: WedgeFit, starts: int, seed: int) -> WedgeFit:
    """Workflow step: the same data and periods, with that paper's calibration, cost and trend."""
    sample, economy = sample.loc[: fit.last], fit.economy
    setup = Setup.of(
        METHODS["bckm2016"], sample, economy.calibration, economy.variant, left_out=fit.left_out
    )
    return estimate(
        sample, setup.calibration, setup.variant, setup.growth, starts, seed, fit.left_out
    )
