"""The steps that make the study's exhibits."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates, Dynamics
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.posteriors import (
    posterior_figure,
    posterior_statistics,
    posterior_table,
    response_figure,
)
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.stages.fitted import Fitted
from cyclework.studies.stages.history import history_exhibits
from cyclework.studies.stages.impulses import response_paths
from cyclework.studies.stages.labels import MODELS, SERIES, SHOCKS, parameter_labels
from cyclework.studies.stages.moments import frequency_table
from cyclework.studies.stages.parameters import two_sector_model, two_sector_parameters
from cyclework.studies.stages.robustness import break_exhibits
from cyclework.studies.stages.series import aggregates, available
from cyclework.studies.stages.settings import Calibration, Exhibits
from cyclework.studies.stages.tables import calibration_table, covariance_table, target_table
from cyclework.studies.stages.variants import Peaks

_SCORED = ("alpha_1", "alpha_2", "theta_11", "theta_12", "theta_21", "theta_22", "phi_1", "phi_2")


def estimated_exhibits(
    benchmark: Estimate,
    one_sector: Estimate,
    peaks: Peaks,
    sample: pd.DataFrame,
    calibration: Calibration,
    settings: Exhibits,
    seed: int,
) -> dict[str, object]:
    estimates = {"benchmark": benchmark, "one_sector": one_sector}
    fits = {name: Fitted(estimate, settings.draws) for name, estimate in estimates.items()}
    parts = [
        history_exhibits(fits, settings),
        _calibration(fits, sample, calibration),
        break_exhibits(fits["benchmark"], peaks, calibration, seed),
        *(_posterior(name, fit, seed) for name, fit in fits.items()),
    ]
    table2, statistics = covariance_table(fits["benchmark"].at_mode, benchmark.problem.break_period)
    products = {
        "table2": table2,
        "frequencies": frequency_table(fits, sample, settings.bands),
        **_responses(fits, settings.horizon),
    }
    for more_products, more_statistics in parts:
        products |= more_products
        statistics |= more_statistics
    return products | {"statistics": statistics}


def calibrated_exhibits(
    calibration: Calibration, parameters: dict[str, float], horizon: int
) -> dict[str, object]:
    """What the config's parameters alone can give."""
    model = two_sector_model(calibration)
    solution = model.solve(two_sector_parameters(calibration, parameters))
    origin = "Shares, ϱ and persistences are the config's values, not estimates from this build."
    paths = response_paths([(solution, np.ones(len(model.exogenous)))], horizon)
    return {
        "table1": calibration_table({"benchmark": solution.parameters}, origin),
        "targets": target_table(model, solution.parameters, calibration, {}, origin),
        "responses": response_figure(
            {MODELS["benchmark"]: paths.drop(columns=["low", "high"])},
            "Responses of the calibrated model",
            SERIES | SHOCKS,
            f"To an innovation of one percent, in levels with the trend. {origin}",
        ),
    }


def _calibration(
    fits: Mapping[str, Fitted], sample: pd.DataFrame, calibration: Calibration
) -> tuple[dict[str, object], dict[str, float]]:
    parameters = {name: fit.at_mode.solution.parameters for name, fit in fits.items()}
    fit, values = fits["benchmark"], parameters["benchmark"]
    after = sample.index >= pd.Period(fit.estimate.problem.break_period)
    measured = {"full": sample.mean(), "pre": sample[~after].mean(), "post": sample[after].mean()}
    origin = (
        "α, γ and θ are from BEA's Use and capital flow tables, with consumer durables as capital. "
        "ϱ is the posterior mode."
    )
    measure = (
        f"Measured ratios are means over {sample.index[0]} to {sample.index[-1]}, in current "
        "dollars: nonfarm durable stocks over final sales of durable goods and structures, and "
        "nonfarm nondurable stocks over those of nondurable goods and services."
    )
    products: dict[str, object] = {
        "table1": calibration_table(parameters, origin),
        "targets": target_table(fit.likelihood.model, values, calibration, measured, measure),
    }
    statistics = {f"stages.calibration.{name}": values[name] for name in (*_SCORED, "varrho")}
    statistics["stages.calibration.one_sector.alpha"] = parameters["one_sector"]["alpha_1"]
    return products, statistics


def _posterior(name: str, fit: Fitted, seed: int) -> tuple[dict[str, object], dict[str, float]]:
    estimate, problem, model = fit.estimate, fit.estimate.problem, MODELS[name].lower()
    labels, title = parameter_labels(problem.priors), f"Priors and posteriors: {model}"
    units = ", ".join(f"{shock} {scale:g}" for shock, scale in problem.shock_scales.items())
    note = (
        f"The innovations' covariance is T D T′, before and after the break in "
        f"{problem.break_period}, in these units of their logs: {units}."
        + left_out_note(blank_periods(problem.sample))
    )
    split = pd.Period(problem.break_period)
    spans = (slice(None, split - 1), slice(split, None))
    products: dict[str, object] = {
        f"{name}_posterior": posterior_table(estimate, title, labels, note),
        f"{name}_densities": posterior_figure(estimate, title, labels),
        f"{name}_fit": moment_table(
            compare_moments(problem.sample, fit.draws, seed, spans),
            f"The observables in the data and in the model: {model}",
            SERIES,
            "Hours are in logs; all other series are growth rates.",
        ),
        f"{name}_aggregates": _aggregates(fit),
    }
    prefix = "stages.posterior" if name == "benchmark" else f"stages.{name}.posterior"
    return products, posterior_statistics(estimate, prefix)


def _aggregates(fit: Fitted) -> Aggregates:
    names = available(fit.at_mode.solution, ("gdp", "sales", "inventories"))
    draws = fit.draws[:: max(1, len(fit.draws) // 100)]
    pre, post = (
        [Dynamics.of(each, regime, *aggregates(each.solution, names)) for each in draws]
        for regime in (0, -1)
    )
    return Aggregates(break_period=str(fit.estimate.problem.break_period), pre=pre, post=post)


def _responses(fits: Mapping[str, Fitted], horizon: int) -> dict[str, object]:
    paths = {
        name: response_paths(
            [(e.solution, 100 * np.sqrt(np.diag(e.covariance()))) for e in fit.draws], horizon
        )
        for name, fit in fits.items()
    }
    note = (
        "To one standard deviation, before the break, of each innovation alone; in the data they "
        "come together. Levels with the trend; posterior medians and 90% bands."
    )
    return {
        "figure1": response_figure(
            {MODELS[name]: each for name, each in paths.items()},
            "Impulse responses (the paper's Figure 1)",
            SERIES | SHOCKS,
            note,
        ),
        "response_paths": pd.concat(paths, names=["model"]).reset_index("model"),
    }
