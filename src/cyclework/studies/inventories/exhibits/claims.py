"""The table behind the abstract's claims on inventory shocks and on the calm after the break."""

import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.monte_carlo import drawn_band
from cyclework.exhibits.tables import Table, with_bands
from cyclework.studies.inventories.estimate.implications import (
    calm_by_cause,
    inventory_shocks_share,
)
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.exhibits.parameters import case_label, cautioned, fitted
from cyclework.studies.inventories.settings import (
    FULL,
    MAIN_CASE,
    POST,
    PRE,
    SAMPLES,
    ClaimSettings,
)

_MEASURES = {
    "variance": "Inventory shocks' share of the variance, %",
    "sd": "Standard deviation, %",
    "fall": "Its fall at the break, points",
    "calm": "Inventories' share of the fall, %",
}


def claim_exhibits(
    estimates: dict[str, Estimate], settings: ClaimSettings, draws: int
) -> dict[str, object]:
    """Workflow step."""
    fits = fitted({case: estimates[case] for case in (MAIN_CASE, *SAMPLES)}, draws)
    window = spectra.band(*settings.cycle)
    pairs = calm_by_cause(fits[PRE], fits[POST], window)
    calm = pairs.dropna()
    fall = calm[PRE] - calm[POST]
    own = calm["inventory_shocks"] + calm["inventory_parameters"]
    by_draw = {
        **{
            ("variance", case): [inventory_shocks_share(each, window) for each in fit.draws]
            for case, fit in fits.items()
        },
        **{("sd", case): calm[case] for case in (PRE, POST)},
        ("fall", "total"): fall,
        **{("fall", cause): calm[cause] for cause in labels.CAUSES},
        ("calm", "inventories"): 100 * own / fall,
    }
    data = pd.concat(
        band_summary(x, pd.MultiIndex.from_tuples([key], names=["measure", "part"]), "value")
        for key, x in by_draw.items()
    )
    parts = {case: case_label(case, fit) for case, fit in fits.items()} | labels.CAUSES
    parts |= {"total": "Total", "inventories": "Shocks, parameters and ratios"}
    table = _table(data, parts, settings)
    if lost := len(pairs) - len(calm):
        caution = (
            f"{lost} of {len(pairs)} pairs of draws are left out: mixed, they have no solution."
        )
        table = table.stamped(caution)
    effective_draws = min(fit.effective_draws for fit in fits.values())
    return cautioned(
        {
            "table": table,
            "statistics": _statistics(data, settings, effective_draws)
            | {"inventories.break_year": fits[POST].problem.sample.index[0].year},
        },
        fits,
    )


def _table(data: pd.DataFrame, parts: dict[str, str], settings: ClaimSettings) -> Table:
    rows = data.reset_index()
    display = pd.DataFrame(
        {
            "Of private GDP's cycle": rows["measure"]
            .map(_MEASURES)
            .mask(rows["measure"].duplicated(), ""),
            "Case or cause": rows["part"].map(parts),
            "Median (90% interval)": with_bands(data, 2).to_numpy(),
        }
    )
    note = (
        "Population moments of cycles {:g} to {:g} quarters long. ".format(*settings.cycle)
        + "In growth rates, the shocks' variances are the means of those before and after the "
        "break. A cause's part is the fall when it alone moves from its earlier to its later "
        "estimate, averaged over all orders of the four causes; at each pair of draws the parts "
        "sum to the total, but their medians need not. The inventories' parameters are μ, ν and "
        "the depreciation, adjustment cost and steady-state ratio of each stock."
    )
    return Table("Inventories as a source of cycles and of calm", data, note, display=display)


def _statistics(data: pd.DataFrame, settings: ClaimSettings, count: float) -> dict[str, float]:
    bands = {key: drawn_band(x, low, high, count) for key, x, low, high in data.itertuples()}
    found = {
        "claims.variance.small": settings.small_share_of_variance,
        "claims.calm.small": settings.small_share_of_calm,
        "claims.calm.fall_low": bands["fall", "total"][1],
        **{f"claims.calm.{case}": bands["sd", case][0] for case in (PRE, POST)},
    }
    for name, row in {
        "claims.variance": ("variance", MAIN_CASE),
        f"{FULL}.claims.variance": ("variance", FULL),
        "claims.calm": ("calm", "inventories"),
    }.items():
        found |= {f"{name}.{x}": bands[row][at] for at, x in enumerate(["share", "low", "high"])}
    return {f"inventories.{key}": value for key, value in found.items() if pd.notna(value)}
