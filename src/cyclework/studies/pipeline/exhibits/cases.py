"""The two kinds of productivity side by side: their checks, and what each implies."""

from functools import partial

import pandas as pd

from cyclework.estimate.bayes.checks.every_check import check_estimate
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.studies.pipeline.estimate.facts import HOURS, cited_results, pipeline_facts
from cyclework.studies.pipeline.exhibits.labels import CASE_LABELS, SERIES, SYMBOLS
from cyclework.studies.pipeline.model.equations import build_model
from cyclework.studies.pipeline.settings import CASES, Productivity


def case_exhibits(
    estimates: dict[str, Estimate],
    forecasts: dict[str, pd.DataFrame],
    hours: pd.DataFrame,
    main: Productivity,
    horizon: int,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    cases = []
    for kind in (main, *CASES.keys() - {main}):
        estimate = estimates[CASES[kind]]
        checks = check_estimate(
            build_model(**estimate.problem.model_options),
            estimate,
            forecasts=forecasts[CASES[kind]],
            facts=pipeline_facts,
            beside=hours,
            results=partial(cited_results, horizon=horizon),
            draws=draws,
            seed=seed,
        )
        prefix = "pipeline" if kind == main else f"pipeline.{kind}"
        cases.append(CheckedCase(CASE_LABELS[kind], prefix, checks))

    evidence = {k: estimates[case].diagnostics.log_marginal_likelihood for k, case in CASES.items()}
    of_hours = cases[0].checks.facts.loc[HOURS, ["data", "model", "rejected"]].astype(float)
    statistics = {
        **of_hours.add_prefix("pipeline.hours."),
        "pipeline.evidence.growth_over_ar1": evidence["persistent_growth"] - evidence["ar1"],
    }
    return check_exhibits(cases, "the pipeline", SYMBOLS | SERIES, statistics)
