"""The checks of the model in growth rates and in levels."""

import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.checks.summary import check_estimate
from cyclework.estimate.bayes.pandemic import scale_labels, usual
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.monte_carlo import Drawn
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.findings import capitalized
from cyclework.studies.inventories.data.samples import cycles, log_levels, split
from cyclework.studies.inventories.estimate import implications as claims
from cyclework.studies.inventories.estimate.implications import implied
from cyclework.studies.inventories.estimate.problems import model_of
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.settings import (
    CHECKED,
    MAIN_CASE,
    ClaimSettings,
    SampleSettings,
)

_FACTS = {name: capitalized(words) for name, words in labels.FACTS.items()}


def checked_exhibits(
    estimates: dict[str, Estimate],
    forecasts: dict[str, pd.DataFrame],
    series: pd.DataFrame,
    sample: SampleSettings,
    settings: ClaimSettings,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    unseen = [name for name in claims.FACT_SERIES if name not in sample.observables]
    window = spectra.band(*settings.cycle)

    def results(solved: SolvedModel) -> dict[str, float]:
        values = implied(solved)
        named = {labels.PARAMETERS[x]: values[x] for x in ("mu", "elasticity_M", "shopping_cost")}
        share = claims.inventory_shocks_share(solved, window)
        return named | {"Inventory shocks' share of GDP's cycle, %": share}

    def checked(case: str) -> CheckedCase:
        problem, part = estimates[case].problem, split(series, sample)[case]
        beside = log_levels(part) if case == MAIN_CASE else cycles(part, sample.trend)

        def facts(seen: pd.DataFrame) -> pd.Series:
            logs = usual(claims.in_levels(seen), problem)
            found = claims.stock_facts(logs, problem.calibration, sample.trend)
            return found[list(_FACTS)].rename(_FACTS)

        checks = check_estimate(
            model_of(problem),
            estimates[case],
            forecasts=forecasts[case],
            facts=facts,
            beside=beside[unseen],
            results=results,
            draws=draws,
            seed=seed,
        )
        prefix = "inventories" if case == MAIN_CASE else f"inventories.{case}"
        return CheckedCase(labels.CASES[case], prefix, checks)

    cases = list(map(checked, CHECKED))
    names = labels.PARAMETERS | labels.OBSERVED | scale_labels(estimates[MAIN_CASE].problem)
    statistics = _fact_statistics(cases[0].checks.facts)
    return check_exhibits(cases, "input and output inventories", names, statistics)


def _fact_statistics(facts: pd.DataFrame) -> dict[str, float]:
    """`overstated` is 1 if the model's band lies above the data, and -1 if it lies below."""
    sides = (facts["low"] > facts["data"]).astype(int) - (facts["high"] < facts["data"]).astype(int)
    return {
        f"inventories.facts.{name}.{key}": kind(column[_FACTS[name]])
        for name in _FACTS
        for key, column, kind in (
            ("data", facts["data"], float),
            ("model", facts["model"], Drawn),
            ("overstated", sides, Drawn),
        )
    }
