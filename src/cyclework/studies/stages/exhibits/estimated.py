"""The exhibits of the three estimated models."""

from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.bayes.pandemic import scaled_note, usual
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.exhibits import posteriors
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.stages.estimate.dynamics import compared_aggregates, response_paths
from cyclework.studies.stages.estimate.moments import Bands, data_moments, model_moments
from cyclework.studies.stages.estimate.problems import fitted
from cyclework.studies.stages.exhibits import labels
from cyclework.studies.stages.exhibits.calibration import parameter_exhibits
from cyclework.studies.stages.exhibits.history import history_exhibits
from cyclework.studies.stages.exhibits.moderation import break_exhibits
from cyclework.studies.stages.settings import (
    MAIN_CASE,
    ONE_SECTOR,
    PREFIXES,
    CalibrationSettings,
    ExhibitSettings,
)

_PAPERS_SD_OF_T = 20


def estimated_exhibits(
    estimates: dict[str, Estimate],
    sample: pd.DataFrame,
    calibration: CalibrationSettings,
    settings: ExhibitSettings,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    fits = fitted(estimates, settings.draws)
    history, statistics = history_exhibits(fits, settings)
    parameters, scored = parameter_exhibits(fits, sample, calibration)
    breaks, changes = break_exhibits(fits[MAIN_CASE], calibration, seed)
    # Each exhibit warns of the chains that it rests on: one case's, or all.
    own = {case: _posterior(case, fit, sample, seed) for case, fit in fits.items()}
    own[MAIN_CASE] |= parameters | breaks
    products = history | _responses(fits, settings.horizon)
    products["frequencies"] = _frequency_table(fits, sample, settings.bands)
    for case, estimate in estimates.items():
        spared = ["recession_causes"] * (case == ONE_SECTOR)
        products = posteriors.cautioned(products, {labels.MODELS[case]: estimate}, spared)
        own[case] = posteriors.cautioned(own[case], {labels.MODELS[case]: estimate})
        statistics |= posteriors.posterior_statistics(estimate, f"{PREFIXES[case]}posterior")
    for case, exhibits in own.items():
        products |= {PREFIXES[case].replace(".", "_") + name: x for name, x in exhibits.items()}
    statistics |= scored | changes
    return products | {"statistics": {f"stages.{key}": x for key, x in statistics.items()}}


def _posterior(case: str, fit: Fitted, sample: pd.DataFrame, seed: int) -> dict[str, object]:
    problem, model = fit.problem, labels.MODELS[case].lower()
    names = {name: labels.parameter_label(name) for name in problem.priors}
    title = f"Priors and posteriors: {model}"
    units = ", ".join(f"{labels.SYMBOLS[x]} {scale:g}" for x, scale in problem.shock_scales.items())
    note = (
        f"The innovations' covariance is T D T′, before and after the break in "
        f"{problem.break_period}, in these units of their logs: {units}."
        + _prior_note(problem)
        + left_out_note(blank_periods(problem.sample))
        + scaled_note(problem)
    )
    return {
        "posterior": posteriors.posterior_table(fit.estimate, title, names, note),
        "densities": posteriors.posterior_figure(fit.estimate, title, names),
        "fit": moment_table(
            compare_moments(usual(problem.sample, problem), fit.draws, seed, fit.sides),
            f"The observables in the data and in the model: {model}",
            labels.SERIES,
            "Hours are in logs; all other series are growth rates."
            + scaled_note(problem, "The moments leave out"),
        ),
        "aggregates": compared_aggregates(fit, sample),
    }


def _responses(fits: Mapping[str, Fitted], horizon: int) -> dict[str, object]:
    paths = {case: response_paths(fit.draws, horizon, 100) for case, fit in fits.items()}
    figure = posteriors.response_figure(
        {labels.MODELS[case]: each for case, each in paths.items()},
        "Impulse responses (the paper's Figure 1)",
        labels.SERIES | labels.SHOCKS,
        "To one standard deviation, before the break, of each innovation alone, whatever its "
        "correlation with the others. Levels with the trend; posterior medians and 90% bands.",
    )
    table = pd.concat(paths, names=["model"]).reset_index("model")
    return {"figure1": figure, "response_paths": table}


def _frequency_table(fits: Mapping[str, Fitted], sample: pd.DataFrame, bands: Bands) -> Table:
    main = fits[MAIN_CASE].problem
    data = data_moments(usual(sample, main), bands).to_frame("data")
    display = data.rename(columns={"data": "Data"})
    for case, fit in fits.items():
        rows = model_moments(fit.draws, bands)
        data[[f"{case}_{name}" for name in rows]] = rows.reindex(data.index)
        display[labels.MODELS[case]] = with_bands(rows, 2)
    note = (
        f"Logs per person, {sample.index[0]} to {sample.index[-1]}. Inventory investment is log "
        "GDP less log final sales. Annual growth is that of four-quarter means of the logs. "
        "Models: the spectrum integrated, at the mean of the two covariance matrices; posterior "
        "medians and 90% bands. Data: the periodogram summed over each band; its sampling error "
        "is not in the bands."
        + left_out_note(blank_periods(sample))
        + scaled_note(main, "The data omit")
    )
    display = labels.by_frequency(display, "Frequency", "Moment")
    return Table("Moments by frequency", data, note, 2, display)


def _prior_note(problem: Problem) -> str:
    spreads = {prior.sd for name, prior in problem.priors.items() if name.startswith("T_")}
    if spreads <= {_PAPERS_SD_OF_T}:
        return ""
    return f" The prior on T is ours: the paper's has a standard deviation of {_PAPERS_SD_OF_T}."
