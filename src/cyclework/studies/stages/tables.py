"""The paper's Tables 1 and 2, and the inventory-sales targets."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.exhibits.tables import Table
from cyclework.studies.stages.labels import MODELS, REGIME_WORDS, SYMBOLS, parameter_labels
from cyclework.studies.stages.parameters import PERIODS, targets
from cyclework.studies.stages.problems import REGIMES
from cyclework.studies.stages.settings import Calibration

_PAIRS = ("11", "12", "21", "22")
_TABLE1 = [
    *("g", "beta", "kappa", "delta", "alpha_1", "alpha_2"),
    *(f"{share}_{pair}" for share in ("gamma", "theta") for pair in _PAIRS),
    *("eta_1", "eta_2", "phi_1", "phi_2", "varrho"),
]


def calibration_table(parameters: Mapping[str, Mapping[str, float]], origin: str) -> Table:
    """`parameters` holds each model's, by its name in MODELS."""
    data = pd.DataFrame(parameters).reindex(_TABLE1).rename_axis("parameter")
    if "one_sector" in data:
        data.loc["varrho", "one_sector"] = np.nan
    display = data.rename(index=parameter_labels(_TABLE1), columns=MODELS).rename_axis("Parameter")
    note = (
        "Sector 1 is durables and construction, sector 2 the rest of the private nonfarm economy. "
        f"In γ and θ the supplier comes first. {origin} φ matches the inventory-sales targets at "
        "that ϱ."
    )
    return Table("Calibrated parameters (the paper's Table 1)", data, note, display=display)


def target_table(
    model: Model,
    parameters: Mapping[str, float],
    calibration: Calibration,
    measured: Mapping[str, pd.Series],
    origin: str,
) -> Table:
    """phi for each period's targets, at the given varrho and at a low one."""
    rows = {}
    for period in PERIODS:
        given = {name: parameters[name] for name in model.parameters} | targets(calibration, period)
        solved = model.solve(given).parameters
        low = model.solve(given | {"varrho": 2.0}).parameters
        for j, sector in enumerate(("durables", "nondurables"), 1):
            name = f"inventory_sales_{j}"
            rows[period, sector] = {
                "target": given[name],
                "measured": measured[period][name] if measured else np.nan,
                "phi": solved[f"phi_{j}"],
                "phi_at_varrho_2": low[f"phi_{j}"],
            }
    data = pd.DataFrame(rows).T.dropna(axis=1).rename_axis(["period", "sector"])
    words = {"full": "Full sample"} | {k: f"{v.title()} the break" for k, v in REGIME_WORDS.items()}
    columns = {
        "target": "Target",
        "measured": "Measured",
        "phi": f"φ at ϱ = {parameters['varrho']:.1f}",
        "phi_at_varrho_2": "φ at ϱ = 2",
    }
    note = (
        "Stocks at cost over a quarter's final sales. The steady state depends on φ only through "
        f"φ (β/g)^ϱ g, so the φ that meets a target rises with ϱ. {origin}"
    )
    display = data.rename(index=words, columns=columns).rename_axis(["Period", "Sector"])
    return Table("Inventory-sales ratios, and the φ that match them", data, note, display=display)


def covariance_table(
    economy: SolvedModel, break_period: str | None
) -> tuple[Table, dict[str, float]]:
    shocks, covariances = economy.solution.structure.exogenous, economy.noise.shocks
    sds = np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))
    correlations = covariances / (sds[:, :, None] * sds[:, None, :])
    index = pd.MultiIndex.from_product([REGIMES, shocks], names=["regime", "shock"])
    ratios = (sds[1] / sds[0]) ** 2
    sizes = pd.DataFrame(
        {"sd_percent": 100 * sds.ravel(), "variance_ratio": np.r_[np.nan * ratios, ratios]}, index
    )
    by_pair = pd.DataFrame(np.vstack(correlations), index, shocks)
    in_levels = pd.DataFrame(1e4 * covariances.reshape(-1, len(shocks)), index, shocks)
    data = sizes.join([by_pair.add_prefix("correlation_"), in_levels.add_prefix("covariance_")])
    words = {"sd_percent": "S.d., percent", "variance_ratio": "Variance over that before"}
    regimes = {"pre": f"Before {break_period}", "post": f"From {break_period}"}
    display = sizes.join(by_pair).rename(index=SYMBOLS | regimes, columns=SYMBOLS | words)
    table = Table(
        "The innovations' standard deviations and correlations (the paper's Table 2)",
        data,
        "At the posterior mode. The CSV file also has the covariances, in squared percent. The "
        "paper states no units, so the scorecard compares correlations and ratios of variances.",
        dict.fromkeys(display, 2) | {words["sd_percent"]: 3},
        display.rename_axis(["Period", "Shock"]),
    )
    statistics = {
        f"stages.table2.correlation.{regime}.{a}_{b}": by_pair.loc[(regime, a), b]
        for regime in REGIMES
        for a, b in combinations(shocks, 2)
    }
    statistics |= {
        f"stages.table2.variance_ratio.{a}": x for a, x in zip(shocks, ratios, strict=True)
    }
    return table, statistics
