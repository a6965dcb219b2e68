"""Tables of the change after the break, and of how conclusions move with the specification."""

from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.alternatives import Peak, peak_cautions
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import drawn_centres
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.estimate import moderation
from cyclework.studies.stages.estimate.claims import implications, implications_in_data
from cyclework.studies.stages.estimate.moments import BUSINESS_CYCLE, model_moments
from cyclework.studies.stages.estimate.problems import VariantModes, model_of, side_likelihoods
from cyclework.studies.stages.exhibits.labels import (
    CAUSES,
    MODELS,
    REGIME_WORDS,
    by_frequency,
    observed_series,
)
from cyclework.studies.stages.settings import EXTENDED, MAIN_CASE, REGIMES, CalibrationSettings

_ROWS = {
    "joint": "One estimate",
    "apart": "Subsamples apart",
    "gdp_growth": "GDP growth",
    "gdp_cycle": "GDP, cycles of 8-32 quarters",
    "sales_growth": "Growth of final sales",
    "inventory_growth": "Growth of inventories",
}
_STAGES = {
    "inventory_sales_1": "Inventory-sales target, durables",
    "inventory_sales_2": "Inventory-sales target, nondurables",
    "phi_1": "φ_1",
    "phi_2": "φ_2",
    "varrho": "ϱ",
}
_BY_VARIANT = {
    "varrho": "ϱ",
    "correlation_a2_zeta": "Corr. of a2 and ζ",
    "sd_over_data": "S.d. of GDP growth over the data's",
    "change": "Its change at the break",
    "technology": "Due to stages",
    **{
        f"{regime}_{cause}": f"{label.split()[0]} {word}"
        for regime, word in REGIME_WORDS.items()
        for cause, label in CAUSES.items()
    },
}


def break_exhibits(
    fit: Fitted, peaks: VariantModes, calibration: CalibrationSettings, seed: int
) -> tuple[dict[str, object], dict[str, float]]:
    sides, modes = side_likelihoods(fit.problem, calibration), fit.estimate.modes
    draws = moderation.side_draws(fit, sides, seed)
    change = moderation.changes_by_method(fit.likelihood.model, draws, peaks.subsamples)
    every = {MAIN_CASE: Peak.of(fit.problem, modes)} | peaks.observables
    variants = _variant_table(every, calibration)
    concluded = variants.data[list(_BY_VARIANT)].stack().dropna()
    medians = drawn_centres(change, "value", fit.effective_draws)
    statistics = {f"moderation.{'.'.join(key)}": x for key, x in medians.items()}
    statistics |= {f"variant.{'.'.join(key)}": x for key, x in concluded.items()}
    for regime, solved in zip(REGIMES, moderation.holding_shocks(sides, modes.peak), strict=True):
        for name in ("phi_1", "phi_2", "varrho"):
            statistics[f"subsample.{regime}.{name}"] = solved.solution.parameters[name]
    products: dict[str, object] = {
        "moderation": _moderation_table(change, peaks.subsamples, fit.problem.break_period),
        "subsamples": _subsample_table(draws, fit),
        "observables": variants,
    }
    return products, statistics


def _misfit_warning(change: pd.DataFrame, apart: list[Peak]) -> str:
    sds = change["value"]["apart"]["gdp_growth"]
    misses = " and ".join(
        f"{ratio:.2f} times the data's {word} the break"
        for (regime, word), peak in zip(REGIME_WORDS.items(), apart, strict=True)
        if moderation.is_misfit(ratio := moderation.sd_over_data(sds[regime], peak.problem.sample))
    )
    warning = "† These rows support no conclusion: their standard deviation of GDP growth is"
    return f"{warning} {misses}. " if misses else ""


def _moderation_table(change: pd.DataFrame, apart: list[Peak], when: str | None) -> Table:
    cells = with_bands(change, 1)
    columns = {
        "S.d. before": change["value"].xs("pre", level="part"),
        "S.d. after": change["value"].xs("post", level="part"),
        "Change": cells.xs("change", level="part"),
        "Due to shocks": cells.xs("shocks", level="part"),
        "Due to stages": cells.xs("technology", level="part"),
    }
    warning = _misfit_warning(change, apart)
    words = _ROWS | {"apart": _ROWS["apart"] + " †" * bool(warning)}
    elasticities = " and ".join(f"{peak.values['varrho']:.1f}" for peak in apart)
    note = warning + (
        "Population standard deviations in percent; changes are 100 times the change in their log. "
        "Stages are the inventory technology, φ and ϱ. Each part is the mean over the two orders "
        "of changing shocks and stages. One estimate: only the shocks' covariance breaks, and φ "
        "and ϱ are then set by subsample as in section 11; posterior medians and 90% bands, which "
        "take the targets as known. Subsamples apart: every parameter is estimated on each side, "
        f"by its posterior mode alone (ϱ is {elasticities}), and shocks include their persistence. "
        "Those rows are fragile: each side has several modes, between which the seed can decide, "
        "and their parts pair shocks with a technology that they were not fitted to."
        + peak_cautions({"the first subsample": apart[0], "the second": apart[1]})
    )
    display = pd.DataFrame(columns).rename(index=words).rename_axis(["Method", "Series"])
    title = f"The change in volatility from {when}: shocks or the inventory technology?"
    misfit = (change.index.get_level_values("method") == "apart") & bool(warning)
    return Table(title, change.assign(misfit=misfit), note, 2, display)


def _subsample_table(draws: list[list[SolvedModel]], fit: Fitted) -> Table:
    parts, display = {}, {}
    for regime, side, solved_draws in zip(
        REGIMES, fit.sides, zip(*draws, strict=True), strict=True
    ):
        values = [[each.solution.parameters[name] for name in _STAGES] for each in solved_draws]
        stages = band_summary(values, pd.MultiIndex.from_product([["Parameters"], _STAGES]))
        parts[regime] = pd.concat(
            [stages, model_moments(solved_draws, [BUSINESS_CYCLE], growth=False)]
        )
        display[f"{side.start}-{side.stop}"] = with_bands(parts[regime], 2).rename(_STAGES)
    note = (
        "For each posterior draw the shock processes stay as estimated on the full sample, φ "
        "matches the subsample's targets, and ϱ is drawn from the normal approximation to its "
        "posterior on that subsample. Medians and 90% bands."
    )
    return Table(
        "The two subsamples (the paper's section 11)",
        pd.concat(parts, names=["subsample", "group", "quantity"]),
        note,
        display=by_frequency(pd.DataFrame(display), "", "Quantity"),
    )


def _variant_table(peaks: Mapping[str, Peak], calibration: CalibrationSettings) -> Table:
    rows = [moderation.conclusions(peak, calibration) for peak in peaks.values()]
    data = pd.DataFrame(rows, pd.Index(peaks, name="variant"), list(_BY_VARIANT))
    data.insert(0, "observables", [observed_series(peak.problem) for peak in peaks.values()])
    note = (
        "Each row is a posterior mode alone, the highest that the searches found, under the main "
        "case's priors. * With measurement error. The correlation is of innovations, and the "
        "standard deviation of the population, both before the break. A fit that misses the data's "
        f"by a factor above {moderation.MISFIT:g} supports no conclusion, and gets none. Changes "
        "are 100 times the change in the log. The columns by cause are contributions to GDP from "
        "peak to trough, in percent, averaged over the recessions before and after the break."
        + peak_cautions(peaks)
    )
    words = {"observables": "Observables", **_BY_VARIANT}
    display = data.rename(columns=words).reset_index(drop=True)
    digits = dict.fromkeys(words.values(), 1) | dict.fromkeys(list(words.values())[2:4], 2)
    return Table("How the conclusions move with the observables", data, note, digits, display)


_COLUMNS = {
    "observables": "Observables",
    "changes": "Other changes",
    "log_evidence": "Log evidence",
    "varrho": "ϱ",
    "investment": "Investment wedge's part",
    "efficiency": "Efficiency of durables",
    "price": "Price of durables",
    "variance_gdp_sales": "Variance of GDP over sales'",
    "investment_sales": "Corr. of inventory investment with sales",
}


def sensitivity_exhibits(
    estimates: dict[str, Estimate], peaks: VariantModes, sample: pd.DataFrame
) -> dict[str, object]:
    """Workflow step."""
    main = estimates[MAIN_CASE].problem
    cases = {x: Peak.of(estimates[x].problem, estimates[x].modes) for x in (MAIN_CASE, EXTENDED)}
    groups = {"case": cases, "tried": peaks.tried, "observables": peaks.observables}
    before = slice(pd.Period(main.break_period) - 1)
    rows: dict[tuple[str, str], dict] = {("data", "data"): implications_in_data(sample, before)}
    for group, members in groups.items():
        for name, peak in members.items():
            rows[group, name] = {
                "observables": observed_series(peak.problem),
                "changes": _changes(peak.problem, main),
                "log_evidence": peak.log_evidence,
                **implications(peak.solve(model_of(peak.problem)), peak.problem.sample),
            }
    index = pd.MultiIndex.from_tuples(rows, names=["group", "specification"])
    data = pd.DataFrame(rows.values(), index, list(_COLUMNS))
    note = (
        "All were chosen after seeing results on these data. Each row is its posterior's highest "
        "mode that the searches found, and no more. * With measurement error. Evidence is by "
        "Laplace's method at that mode, and compares only rows with the same observables. The "
        "wedge's part in GDP, the efficiency wedge and the relative price are percent changes "
        f"over the recession of {observed_recessions(sample)[-1].label}, less mean growth. The "
        "last two columns are of cycles of {}-{} quarters before the break.".format(*BUSINESS_CYCLE)
        + peak_cautions(cases | peaks.tried | peaks.observables)
    )
    names = {("data", "data"): "Data"} | {("case", case): MODELS[case] for case in cases}
    display = data.set_axis([names.get(key, key[1].replace("_", " ")) for key in index])
    digits = dict.fromkeys(_COLUMNS.values(), 1) | dict.fromkeys(list(_COLUMNS.values())[-2:], 2)
    table = Table(
        "The specifications that were tried",
        data,
        note,
        digits,
        display.rename(columns=_COLUMNS).rename_axis("Specification"),
    )
    numbers = data.drop(columns=["observables", "changes"]).astype(float).stack().dropna()
    statistics = {f"stages.sensitivity.{'.'.join(key)}": x for key, x in numbers.items()}
    return {"table": table, "statistics": statistics}


def _changes(problem: Problem, main: Problem) -> str:
    cost = problem.priors.get("psi_K_1")
    changes = [f"adjustment costs ({cost.distribution} prior)"] if cost else []
    first = next((name for name in main.priors if name.startswith("T_")), None)
    if first and (prior := problem.priors.get(first)) and prior != main.priors[first]:
        changes.append(f"prior s.d. of T {prior.sd:g}" if prior.sd else f"{prior.distribution} T")
    if problem.shock_scales != main.shock_scales:
        changes.append("own units of shocks")
    return ", ".join(changes)
