"""Tables of the change after the break, and of how conclusions move with the observables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.fitted import Fitted, summary, with_bands
from cyclework.studies.stages.labels import CAUSES, SERIES
from cyclework.studies.stages.moderation import MEASURES, PARTS, Subsamples, volatility_change
from cyclework.studies.stages.moments import labelled, population_moments, windows
from cyclework.studies.stages.problems import REGIMES, likelihood_of
from cyclework.studies.stages.recessions import output_falls
from cyclework.studies.stages.settings import Calibration
from cyclework.studies.stages.variants import Peak, Peaks

_MISFIT = 2
_METHODS = {"joint": "One estimate", "apart": "Subsamples apart"}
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
        f"{regime}_{cause}": f"{CAUSES[cause].split()[0]} {word}"
        for regime, word in zip(REGIMES, ("before", "after"), strict=True)
        for cause in ("technology", "labour", "investment")
    },
}


def break_exhibits(
    fit: Fitted, peaks: Peaks, calibration: Calibration, seed: int
) -> tuple[dict[str, object], dict[str, float]]:
    estimate, model = fit.estimate, fit.likelihood.model
    sides = Subsamples.of(estimate.problem, calibration)
    draws = [
        sides.holding_shocks(
            dict(zip(estimate.problem.priors, values, strict=True)),
            np.random.default_rng([seed, index]),
        )
        for index, values in enumerate(estimate.thinned(fit.count))
    ]
    index = pd.MultiIndex.from_product([MEASURES, PARTS], names=["measure", "part"])
    apart = [_economy(peak) for peak in peaks.subsamples]
    change = pd.concat(
        {
            "joint": summary([volatility_change(model, *pair) for pair in draws], index),
            "apart": pd.DataFrame({"median": volatility_change(model, *apart).ravel()}, index),
        },
        names=["method"],
    ).rename(columns={"median": "value"})
    benchmark = {"benchmark": Peak.of(estimate.problem, estimate.modes)}
    variants = _variant_table(benchmark | peaks.observables, calibration)
    at_mode = sides.holding_shocks(estimate.modes.peak)
    statistics = {
        **{f"stages.moderation.{'.'.join(key)}": x for key, x in change["value"].items()},
        **{
            f"stages.variant.{name}.{column}": x
            for (name, column), x in variants.data[list(_BY_VARIANT)].stack().dropna().items()
        },
        **{
            f"stages.subsample.{regime}.{name}": economy.solution.parameters[name]
            for regime, economy in zip(REGIMES, at_mode, strict=True)
            for name in ("phi_1", "phi_2", "varrho")
        },
    }
    products: dict[str, object] = {
        "moderation": _moderation_table(change, peaks.subsamples, estimate.problem.break_period),
        "subsamples": _subsample_table(draws, fit),
        "observables": variants,
    }
    return products, statistics


def _economy(peak: Peak) -> SolvedModel:
    return likelihood_of(peak.problem).economy(peak.problem.vector(peak.values))


def _sd_over_data(sd: float, sample: pd.DataFrame) -> float:
    """A fit's standard deviation of GDP growth, in percent, over that of its sample."""
    return sd / (100 * sample["gdp"].std()) if "gdp" in sample else np.nan


def _is_misfit(sd_over_data: float) -> bool:
    return bool(abs(np.log(sd_over_data)) > np.log(_MISFIT))


def _misfit_warning(change: pd.DataFrame, apart: list[Peak]) -> str:
    ratios = (
        _sd_over_data(change["value"]["apart", "gdp_growth", regime], peak.problem.sample)
        for regime, peak in zip(REGIMES, apart, strict=True)
    )
    misses = [
        f"{ratio:.2f} times the data's {side} the break"
        for side, ratio in zip(("before", "after"), ratios, strict=True)
        if _is_misfit(ratio)
    ]
    if not misses:
        return ""
    return (
        "† These rows support no conclusion: their standard deviation of GDP growth is "
        f"{' and '.join(misses)}. "
    )


def _moderation_table(change: pd.DataFrame, apart: list[Peak], when: str | None) -> Table:
    cells = with_bands(change.rename(columns={"value": "median"}), 1)
    plain = change["low"].isna()
    cells[plain] = [format_cell(value, 1) for value in change["value"][plain]]
    columns = {
        "S.d. before": change["value"].xs("pre", level="part"),
        "S.d. after": change["value"].xs("post", level="part"),
        "Change": cells.xs("change", level="part"),
        "Due to shocks": cells.xs("shocks", level="part"),
        "Due to stages": cells.xs("technology", level="part"),
    }
    words = _METHODS | {name: label for name, (label, *_) in MEASURES.items()}
    if warning := _misfit_warning(change, apart):
        words["apart"] += " †"
    elasticities = " and ".join(f"{peak.values['varrho']:.1f}" for peak in apart)
    note = warning + (
        "Population standard deviations in percent; changes are 100 times the change in their log. "
        "Stages are the inventory technology, φ and ϱ. Each part is the mean over the two orders "
        "of changing shocks and stages. One estimate: only the shocks' covariance breaks, and φ "
        "and ϱ are then set by subsample as in section 11; posterior medians and 90% bands, which "
        "take the targets as known. Subsamples apart: every parameter is estimated on each side, "
        f"by its posterior mode alone (ϱ is {elasticities}), and shocks include their persistence. "
        "Its parts pair shocks with a technology that they were not fitted to, and are fragile."
        + _stalled(dict(zip(("the first subsample", "the second"), apart, strict=True)))
    )
    display = pd.DataFrame(columns).rename(index=words).rename_axis(["Method", "Series"])
    title = f"The change in volatility from {when}: shocks or the inventory technology?"
    misfit = (change.index.get_level_values("method") == "apart") & bool(warning)
    return Table(title, change.assign(misfit=misfit), note, 2, display)


def _subsample_table(draws: list[list[SolvedModel]], fit: Fitted) -> Table:
    over = dict(list(windows([(8, 32)]).items())[:1])

    def described(economy: SolvedModel) -> dict[tuple[str, str], float]:
        values = economy.solution.parameters
        stages = {("Parameters", name): values[name] for name in _STAGES}
        return stages | population_moments(economy.solution, economy.covariance(), over)

    parts = {}
    for regime, economies in zip(REGIMES, zip(*draws, strict=True), strict=True):
        values = pd.DataFrame(map(described, economies))
        parts[regime] = summary(values, pd.MultiIndex.from_tuples(values.columns))
    periods, split = fit.likelihood.periods, pd.Period(fit.estimate.problem.break_period)
    spans = (f"{periods[0]}-{split - 1}", f"{split}-{periods[-1]}")
    display = pd.DataFrame(
        {span: with_bands(part, 2) for span, part in zip(spans, parts.values(), strict=True)}
    )
    note = (
        "For each posterior draw the shock processes stay as estimated on the full sample, φ "
        "matches the subsample's targets, and ϱ is drawn from the normal approximation to its "
        "posterior on that subsample. Medians and 90% bands."
    )
    return Table(
        "The two subsamples (the paper's section 11)",
        pd.concat(parts, names=["subsample", "group", "quantity"]),
        note,
        display=labelled(display.rename(index=_STAGES)).rename(
            columns={"Frequency": "", "Moment": "Quantity"}
        ),
    )


def _variant_table(peaks: Mapping[str, Peak], calibration: Calibration) -> Table:
    rows = {name: _conclusions(peak, calibration) for name, peak in peaks.items()}
    data = pd.DataFrame.from_dict(rows, orient="index").rename_axis("variant")
    note = (
        "Each row is a posterior mode alone, the highest that the searches found, under the "
        "benchmark's priors. * With measurement error. The correlation is of innovations, and the "
        "standard deviation of the population, both before the break. A fit that misses the "
        f"data's by a factor above {_MISFIT:g} supports no conclusion, and gets none. Changes are "
        "100 times the change in the log. The last six columns are contributions to GDP from peak "
        "to trough, in percent, averaged over the recessions before and after the break."
        + _stalled(peaks)
    )
    words = {"observables": "Observables", **_BY_VARIANT}
    display = data.rename(columns=words).reset_index(drop=True)
    digits = dict.fromkeys(words.values(), 1) | dict.fromkeys(list(words.values())[2:4], 2)
    return Table("How the conclusions move with the observables", data, note, digits, display)


def _conclusions(peak: Peak, calibration: Calibration) -> dict[str, object]:
    problem, likelihood, economy = peak.problem, likelihood_of(peak.problem), _economy(peak)
    sides = Subsamples.of(problem, calibration)
    gdp = volatility_change(likelihood.model, *sides.holding_shocks(peak.values))[0]
    change = dict(zip(PARTS, gdp, strict=True))
    before = sides.sides[0].problem.sample
    a2, zeta = (likelihood.model.exogenous.index(name) for name in ("a2", "zeta"))
    covariance = economy.covariance()
    recessions = observed_recessions(problem.sample)
    falls = output_falls(economy, likelihood.smooth(economy), likelihood.periods, recessions)
    regimes = [REGIMES[each.peak > before.index[-1]] for each in recessions]
    means = pd.DataFrame(falls, regimes, list(CAUSES)).groupby(level=0).mean().stack()
    found = {
        "varrho": peak.values["varrho"],
        "correlation_a2_zeta": covariance[a2, zeta]
        / np.sqrt(np.diag(covariance)[[a2, zeta]].prod()),
        "sd_over_data": _sd_over_data(change["pre"], before),
        **change,
        **{"_".join(key): value for key, value in means.items()},
    }
    if _is_misfit(found["sd_over_data"]):
        found = {name: found[name] for name in ("varrho", "sd_over_data")}
    seen = (SERIES[name] + "*" * (f"error_{name}" in problem.priors) for name in before)
    return {
        "observables": ", ".join(seen),
        **{name: found.get(name, np.nan) for name in _BY_VARIANT},
    }


def _stalled(peaks: Mapping[str, Peak]) -> str:
    names = [name for name, peak in peaks.items() if not peak.converged]
    return f" The search stopped short of a mode for: {', '.join(names)}." if names else ""
