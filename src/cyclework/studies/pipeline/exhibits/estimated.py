"""The estimated pipeline's exhibits, and the checks of both kinds of productivity."""

from functools import partial

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.checks.summary import check_estimate
from cyclework.estimate.bayes.pandemic import scale_labels, scaled_note, usual
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import Drawn, drawn_band
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.posteriors import (
    cautioned,
    posterior_figure,
    posterior_statistics,
    posterior_table,
)
from cyclework.exhibits.recessions import cause_table
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.sources.census_m3 import read_fabrication_stocks
from cyclework.sources.receipts import Source
from cyclework.studies.pipeline.estimate.implications import (
    HOURS,
    cited_results,
    compared_aggregates,
    pipeline_facts,
    shock_shares,
)
from cyclework.studies.pipeline.exhibits.calibration import (
    accounts_table,
    census_check,
    chain_share,
    parameter_table,
    sample_figure,
)
from cyclework.studies.pipeline.exhibits.labels import (
    CASE_LABELS,
    CAUSES,
    SERIES,
    SYMBOLS,
)
from cyclework.studies.pipeline.exhibits.propagation import response_exhibits, share_table
from cyclework.studies.pipeline.model.equations import build_model
from cyclework.studies.pipeline.settings import (
    CASES,
    Assumed,
    ExhibitSettings,
    Productivity,
    Targets,
)

_WHICH = {
    "persistent_growth": "our estimate with persistent growth and a labor wedge",
    "ar1": "estimate with the paper's AR(1) productivity",
}


def estimated_exhibits(
    estimates: dict[str, Estimate],
    series: pd.DataFrame,
    accounts: pd.DataFrame,
    main: Productivity,
    settings: ExhibitSettings,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    (other,) = CASES.keys() - {main}
    estimate, beside, label = estimates[CASES[main]], estimates[CASES[other]], CASE_LABELS[main]
    fit = estimate.at_draws(build_model(**estimate.problem.model_options), settings.draws)
    sample = estimate.problem.sample
    change, parameters = pd.Period(fit.problem.break_period), fit.at_mode.solution.parameters
    exhibits, responses = response_exhibits(
        fit.draws, settings.horizon, _WHICH[main], fit.effective_draws
    )
    moments = compare_moments(usual(sample, fit.problem), fit.draws, seed, fit.sides)
    shares = shock_shares(fit.draws, {f"to {change - 1}": 0, f"from {change}": -1})
    statistics = {
        **posterior_statistics(beside, f"{other}.posterior"),
        **posterior_statistics(estimate, "posterior"),
        **{f"calibration.{name}": parameters[name] for name in Targets.model_fields},
        "calibration.chain_share": chain_share(accounts),
        **_elasticities(fit),
        "moments.count": len(moments),
        "moments.inside": Drawn(moments["data"].between(moments["low"], moments["high"]).sum()),
        **responses,
    }
    note = (
        "P, M and F are the primary, intermediate and final stages, and N the labor wedge. Before "
        f"and after refer to the break in {change}. Elasticities of substitution are 1 / (1 + ψ) "
        f"and 1 / (1 + ε).{left_out_note(blank_periods(sample))}{scaled_note(fit.problem)}"
    )
    symbols = SYMBOLS | scale_labels(fit.problem)
    exhibits |= {
        "calibration": _calibration_table(fit.problem.calibration, parameters["chi"], series.index),
        "accounts": accounts_table(accounts),
        "sample": sample_figure(series, sample),
        "posterior": posterior_table(estimate, f"The pipeline's estimates: {label}", symbols, note),
        "other_posterior": posterior_table(
            beside, f"The pipeline's estimates: {CASE_LABELS[other]}", symbols, note
        ),
        "densities": posterior_figure(estimate, f"Priors and posteriors: {label}", symbols),
        "moments": moment_table(
            moments,
            f"The pipeline's moments beside the data's: {_WHICH[main]}",
            SERIES,
            "Quarterly growth per person, on which the model was estimated."
            + scaled_note(fit.problem, "The moments leave out"),
        ),
        "shares": share_table(shares, _WHICH[main]),
        "recessions": recession_table(fit).stamped(f"Productivity: {label}."),
        "aggregates": compared_aggregates(fit, series),
        "statistics": {f"pipeline.{key}": value for key, value in statistics.items()},
    }
    return cautioned(
        exhibits, {"Pipeline": estimate}, spared=("accounts", "sample", "other_posterior")
    )


def census_exhibits(
    estimate: Estimate, series: pd.DataFrame, stocks: pd.DataFrame, census: Source, horizon: int
) -> dict[str, object]:
    """Workflow step, on its own so that no other exhibit waits for the Census Bureau's file."""
    model = build_model(**estimate.problem.model_options)
    at_mode = estimate.at_mode(model).solution.parameters
    given, survey = (
        {x: at_mode[x] for x in model.parameters},
        read_fabrication_stocks(census.path()),
    )
    table, found = census_check(survey, stocks, series, model, given, horizon)
    statistics = {f"pipeline.{key}": float(value) for key, value in found.items()}
    return cautioned({"table": table, "statistics": statistics}, {"Pipeline": estimate})


def recession_table(fit: Fitted) -> Table:
    parts = fit.recessions("Y")
    note = (
        "Posterior means. Output is the model's, per person and less mean growth: final sales plus "
        "the change in primary and intermediate stocks at constant weights, which is not quite "
        "GDP. The model's few shocks stand for all causes."
        + scaled_note(fit.problem)
        + left_out_note(blank_periods(fit.problem.sample))
    )
    title = "Recessions by stage of the pipeline"
    return cause_table(parts.groupby("recession").mean(), CAUSES, title, note)


def _calibration_table(calibration: dict[str, float], chi: float, periods: pd.PeriodIndex) -> Table:
    quarterly = ("gamma", "stock_P", "stock_M")
    sources = {
        "Assumed": list(Assumed.model_fields),
        "Use table": [name for name in Targets.model_fields if name not in quarterly],
        f"NIPA, mean of {periods[0]}-{periods[-1]}": list(quarterly),
    }
    groups = {
        source: {name: calibration[name] for name in names} for source, names in sources.items()
    }
    note = (
        "Quarterly. The steady state meets every target at each draw of the estimated parameters. "
        "Land's part of the primary stage's surplus is assumed. The paper gives no calibration."
    )
    return parameter_table(groups | {"Implied": {"chi": chi}}, "The pipeline's calibration", note)


def _elasticities(fit: Fitted) -> dict[str, float]:
    """Posterior medians and 90% bands of the elasticities of substitution."""
    found: dict[str, float] = {}
    for stage, name in (("intermediate", "psi"), ("final", "epsilon")):
        draws = fit.estimate.draws.get(name, fit.at_mode.solution.parameters[name])
        median, low, high = 1 / (1 + np.quantile(draws, [0.5, 0.95, 0.05]))
        keys = (f"elasticity.{stage}{part}" for part in ("", ".low", ".high"))
        found |= dict(zip(keys, drawn_band(median, low, high, fit.effective_draws), strict=True))
    return found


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
            facts=partial(_facts, estimate.problem),
            beside=None if "N_growth" in estimate.problem.observations else hours,
            results=partial(cited_results, horizon=horizon),
            draws=draws,
            seed=seed,
        )
        prefix = "pipeline" if kind == main else f"pipeline.{kind}"
        cases.append(CheckedCase(CASE_LABELS[kind], prefix, checks))

    of_hours = cases[0].checks.facts.loc[HOURS]
    statistics = {
        "pipeline.hours.data": of_hours["data"],
        **{f"pipeline.hours.{name}": Drawn(of_hours[name]) for name in ("model", "rejected")},
        "pipeline.hours.observed": "N_growth" in cases[0].checks.estimate.problem.observations,
    }
    labels = SYMBOLS | SERIES | scale_labels(cases[0].checks.estimate.problem)
    return check_exhibits(cases, "the pipeline", labels, statistics)


def _facts(problem: Problem, sample: pd.DataFrame) -> dict[str, float]:
    return pipeline_facts(usual(sample, problem))
