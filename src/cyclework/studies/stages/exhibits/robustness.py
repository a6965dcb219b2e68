"""Tables of the change after the break, and of how conclusions move with the observables."""

from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.exhibits.tables import Table, with_bands
from cyclework.studies.stages.estimate import moderation
from cyclework.studies.stages.estimate.frequencies import BUSINESS_CYCLE, model_moments
from cyclework.studies.stages.estimate.problems import side_likelihoods
from cyclework.studies.stages.estimate.variants import Peak, VariantModes
from cyclework.studies.stages.exhibits.labels import (
    CAUSES,
    REGIME_WORDS,
    by_frequency,
    observed_series,
    stalled_note,
)
from cyclework.studies.stages.settings import MAIN_CASE, REGIMES, CalibrationSettings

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
    statistics = {f"moderation.{'.'.join(key)}": x for key, x in change["value"].items()}
    statistics |= {f"variant.{'.'.join(key)}": x for key, x in concluded.items()}
    for regime, economy in zip(REGIMES, moderation.holding_shocks(sides, modes.peak), strict=True):
        for name in ("phi_1", "phi_2", "varrho"):
            statistics[f"subsample.{regime}.{name}"] = economy.solution.parameters[name]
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
        + stalled_note(
            {"the first subsample": apart[0].converged, "the second": apart[1].converged}
        )
    )
    display = pd.DataFrame(columns).rename(index=words).rename_axis(["Method", "Series"])
    title = f"The change in volatility from {when}: shocks or the inventory technology?"
    misfit = (change.index.get_level_values("method") == "apart") & bool(warning)
    return Table(title, change.assign(misfit=misfit), note, 2, display)


def _subsample_table(draws: list[list[SolvedModel]], fit: Fitted) -> Table:
    parts, display = {}, {}
    for regime, side, economies in zip(REGIMES, fit.sides, zip(*draws, strict=True), strict=True):
        values = [[each.solution.parameters[name] for name in _STAGES] for each in economies]
        stages = band_summary(values, pd.MultiIndex.from_product([["Parameters"], _STAGES]))
        parts[regime] = pd.concat(
            [stages, model_moments(economies, [BUSINESS_CYCLE], growth=False)]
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
        + stalled_note({name: peak.converged for name, peak in peaks.items()})
    )
    words = {"observables": "Observables", **_BY_VARIANT}
    display = data.rename(columns=words).reset_index(drop=True)
    digits = dict.fromkeys(words.values(), 1) | dict.fromkeys(list(words.values())[2:4], 2)
    return Table("How the conclusions move with the observables", data, note, digits, display)
