"""Are input inventories and capital complements? Each specification, under both signs of nu."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.pandemic import usual
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.results.alternatives import Peak
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.studies.inventories.data.samples import cycles, detrended
from cyclework.studies.inventories.estimate.implications import inventory_shocks_share
from cyclework.studies.inventories.estimate.problems import Specification, model_of
from cyclework.studies.inventories.settings import (
    Filter,
    SensitivitySettings,
)

_TWINS = 100  # simulated samples behind the s.d. of input inventories
SIGNS = ("complements", "substitutes")


def results_by_sign(
    specification: Specification,
    estimates: Mapping[str, Estimate],
    settings: SensitivitySettings,
    window: spectra.Window,
    seed: int,
) -> tuple[pd.DataFrame, dict[tuple[str, str], Peak]]:
    """A row for each alternative and sign, and the mode behind it.

    `evidence` is Laplace's log marginal likelihood, less that of the alternative's complements.
    """
    rows, peaks = {}, {}
    for each, sign in product(settings.tried, SIGNS):
        signed = each.model_copy(update={"priors": each.priors | {"nu": getattr(settings, sign)}})
        problem, near = specification.problem(each.case, signed), estimates[each.case]
        peaks[each.name, sign] = peak = (
            Peak.of(problem, near.modes)
            if problem == near.problem
            else Peak.search(
                model_of(problem), problem, [near.modes.peak, {}], settings.starts, seed
            )
        )
        trend = each.filter or specification.stated.sample.trend
        stocks = cycles(usual(specification.part(each.case), problem), trend)[["M"]]
        solved = peak.solve(model_of(problem))
        rows[each.name, sign] = {
            "evidence": _evidence(peak) - _evidence(peaks[each.name, SIGNS[0]]),
            **{name: solved.solution.parameters[name] for name in ("nu", "mu")},
            "inventory_shocks_share": inventory_shocks_share(solved, window),
            "input_stocks_sd": _simulated_sd(solved, stocks, trend, seed),
            "input_stocks_sd_data": 100 * stocks["M"].std(),
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["specification", "sign"]), peaks


def _evidence(peak: Peak) -> float:
    return np.nan if peak.log_evidence is None else peak.log_evidence


def _simulated_sd(solved: SolvedModel, stocks: pd.DataFrame, trend: Filter, seed: int) -> float:
    """The median s.d. of input inventories, in percent, over samples filtered as the data are."""
    space = solved.space._replace(design=solved.solution.loadings("M"), mean=np.zeros(1))
    only_M = SolvedModel(solved.solution, space, solved.noise._replace(measurement=None))
    rng = np.random.default_rng(seed)
    twins = pd.DataFrame({i: draw_sample(only_M, stocks, rng)["M"] for i in range(_TWINS)})
    return float(100 * detrended(twins, trend).std().median())
