"""Exhibits of the change after the break."""

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.estimate.monte_carlo import drawn_centres
from cyclework.exhibits.figures import Figure, draw, grouped_bars
from cyclework.exhibits.tables import Table, with_bands
from cyclework.studies.stages.estimate import moderation
from cyclework.studies.stages.estimate.moments import BUSINESS_CYCLE, model_moments
from cyclework.studies.stages.estimate.problems import side_likelihoods
from cyclework.studies.stages.exhibits.labels import (
    by_frequency,
)
from cyclework.studies.stages.settings import REGIMES, CalibrationSettings

_ROWS = {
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


def break_exhibits(
    fit: Fitted, calibration: CalibrationSettings, seed: int
) -> tuple[dict[str, object], dict[str, float]]:
    sides, modes = side_likelihoods(fit.problem, calibration), fit.estimate.modes
    draws = moderation.side_draws(fit, sides, seed)
    change = moderation.volatility_bands(fit.likelihood.model, draws)
    medians = drawn_centres(change, "value", fit.effective_draws)
    statistics = {f"moderation.{'.'.join(key)}": x for key, x in medians.items()}
    statistics["break_year"] = sides[1].periods[0].year
    for regime, solved in zip(REGIMES, moderation.holding_shocks(sides, modes.peak), strict=True):
        for name in ("phi_1", "phi_2", "varrho"):
            statistics[f"subsample.{regime}.{name}"] = solved.solution.parameters[name]
    products: dict[str, object] = {
        "moderation": _moderation_table(change, fit.problem.break_period),
        "volatility": _volatility_figure(change, fit.problem.break_period),
        "subsamples": _subsample_table(draws, fit),
    }
    return products, statistics


def _moderation_table(data: pd.DataFrame, when: str | None) -> Table:
    change = data.droplevel("method")
    cells = with_bands(change, 1)
    columns = {
        "S.d. before": change["value"].xs("pre", level="part"),
        "S.d. after": change["value"].xs("post", level="part"),
        "Change": cells.xs("change", level="part"),
        "Due to shocks": cells.xs("shocks", level="part"),
        "Due to stages": cells.xs("technology", level="part"),
    }
    note = (
        "Population standard deviations in percent; changes are 100 times the change in their log. "
        "Stages are the inventory technology, φ and ϱ. Each part is the mean over the two orders "
        "of changing shocks and stages. In the estimate only the shocks' covariance breaks; φ and "
        "ϱ are then set by subsample, as in section 11. Posterior medians and 90% bands, which "
        "take the targets as known."
    )
    display = pd.DataFrame(columns).rename(index=_ROWS).rename_axis("Series")
    title = f"The change in volatility from {when}: shocks or the inventory technology?"
    return Table(title, data, note, 2, display)


def _volatility_figure(data: pd.DataFrame, when: str | None) -> Figure:
    change = 100 * (data.droplevel("method").rename(index=_ROWS) / 100).apply(np.expm1)
    causes = {
        "change": "Whole change",
        "shocks": "Due to shocks",
        "technology": "Due to inventory management",
    }
    note = (
        "In the estimated model. The two causes' changes compound, so they do not add up to the "
        "whole. Bars are posterior medians, and lines their 90% bands."
    )
    with draw(f"What changed the volatility of the US economy from {when}", note) as figure:
        grouped_bars(
            figure.axes[0], {words: change.xs(x, level="part") for x, words in causes.items()}
        )
        figure.axes[0].set_xlabel("Change in the standard deviation, %")
        figure.legend(3)
    return figure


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
