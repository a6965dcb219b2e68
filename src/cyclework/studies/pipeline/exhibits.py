"""The estimated pipeline's exhibits."""

from collections.abc import Sequence

import pandas as pd

from cyclework.estimate.aggregates import Aggregates, Dynamics
from cyclework.estimate.estimates import MAX_RHAT, MIN_ESS, Estimate
from cyclework.estimate.model_likelihood import Economy, ModelLikelihood
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.posteriors import posterior_figure, posterior_statistics, posterior_table
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.sources.census_m3 import read_fabrication_stocks
from cyclework.sources.receipts import Source
from cyclework.studies.pipeline.calibration_exhibits import (
    accounts_table,
    census_check,
    chain_share,
    parameter_table,
    sample_figure,
)
from cyclework.studies.pipeline.labels import DRAWN_SYMBOLS, SERIES, SYMBOLS
from cyclework.studies.pipeline.model import build_model
from cyclework.studies.pipeline.propagation import response_exhibits, share_table, shock_shares
from cyclework.studies.pipeline.recessions import recession_table
from cyclework.studies.pipeline.settings import Assumed, ExhibitSettings, Targets

_WHICH = "estimated model"
_HANDED_OVER = 100  # posterior draws


def estimated_exhibits(
    estimate: Estimate,
    series: pd.DataFrame,
    accounts: pd.DataFrame,
    stocks: pd.DataFrame,
    census: Source,
    settings: ExhibitSettings,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    problem, model = estimate.problem, build_model()
    likelihood, sample = ModelLikelihood(model, problem), problem.sample
    economies = [likelihood.economy(draw) for draw in estimate.thinned(settings.draws)]
    at_mode, change = likelihood.economy(estimate.mode), pd.Period(problem.break_period)
    parameters = at_mode.solution.parameters

    exhibits, responses = response_exhibits(economies, settings.horizon, _WHICH)
    check, census_statistics = census_check(
        read_fabrication_stocks(census.path()),
        stocks,
        series,
        {name: parameters[name] for name in model.parameters},
        settings.horizon,
    )
    moments = compare_moments(sample, economies, seed, [slice(change - 1), slice(change, None)])
    shares = shock_shares(economies, {f"to {change - 1}": 0, f"from {change}": -1})
    posterior = posterior_statistics(estimate, "posterior")
    statistics = {
        **posterior,
        "posterior.converged": posterior["posterior.max_rhat"] <= MAX_RHAT
        and posterior["posterior.min_ess"] >= MIN_ESS,
        **{f"calibration.{name}": parameters[name] for name in Targets.model_fields},
        "calibration.chain_share": chain_share(accounts),
        **_elasticities(estimate, parameters),
        "moments.count": len(moments),
        "moments.inside": moments["data"].between(moments["low"], moments["high"]).sum(),
        **responses,
        **census_statistics,
    }
    note = (
        "P, M and F are the primary, intermediate and final stages. Before and after refer to the "
        f"break in {change}. Elasticities of substitution are 1 / (1 + ψ) and 1 / (1 + ε)."
        + left_out_note(blank_periods(sample))
    )
    return exhibits | {
        "calibration": _calibration_table(problem.calibration, parameters["chi"], series.index),
        "accounts": accounts_table(accounts),
        "census": check,
        "sample": sample_figure(series, sample),
        "posterior": posterior_table(estimate, "The pipeline's estimates", SYMBOLS, note),
        "densities": posterior_figure(estimate, "Priors and posteriors: pipeline", DRAWN_SYMBOLS),
        "moments": moment_table(
            moments,
            "The pipeline's moments beside the data's",
            SERIES,
            "Quarterly growth per person, on which the model was estimated.",
        ),
        "shares": share_table(shares, _WHICH),
        "recessions": recession_table(likelihood, at_mode),
        "aggregates": _aggregates(economies[:: max(1, len(economies) // _HANDED_OVER)], change),
        "statistics": {f"pipeline.{key}": float(value) for key, value in statistics.items()},
    }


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


def _elasticities(estimate: Estimate, at_mode: dict[str, float]) -> dict[str, float]:
    """Posterior medians of the elasticities of substitution."""
    medians = at_mode | estimate.draws.median().to_dict()
    return {
        f"elasticity.{stage}": 1 / (1 + medians[name])
        for stage, name in (("intermediate", "psi"), ("final", "epsilon"))
    }


def _aggregates(economies: Sequence[Economy], change: pd.Period) -> Aggregates:
    return Aggregates(
        break_period=str(change),
        pre=[dynamics(economy, 0) for economy in economies],
        post=[dynamics(economy, -1) for economy in economies],
    )


def dynamics(economy: Economy, regime: int) -> Dynamics:
    """Output, final sales and the two stocks together, which A.27 values alike."""
    steady = economy.solution.steady_state
    level = economy.solution.loadings("Y", "sales", "vP", "vM")
    primary = steady["vP"] / (steady["vP"] + steady["vM"])
    level[2] = primary * level[2] + (1 - primary) * level[3]
    return Dynamics.of(economy, regime, level[:3])
