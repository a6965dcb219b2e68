"""The paper's Tables 1 and 2, the inventory-sales targets, and a build that has no data."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.exhibits.posteriors import response_figure
from cyclework.exhibits.tables import Table
from cyclework.studies.stages.data import SECTORS
from cyclework.studies.stages.estimate.calibration import (
    main_options,
    main_parameters,
    matching_phi,
)
from cyclework.studies.stages.estimate.dynamics import response_paths
from cyclework.studies.stages.exhibits import labels
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.settings import MAIN_CASE, ONE_SECTOR, REGIMES, CalibrationSettings

_PAIRS = ("11", "12", "21", "22")
_TABLE1 = [
    *("g", "beta", "kappa", "delta", "alpha_1", "alpha_2"),
    *(f"{share}_{pair}" for share in ("gamma", "theta") for pair in _PAIRS),
    *("eta_1", "eta_2", "phi_1", "phi_2", "varrho"),
]


def calibrated_exhibits(
    calibration: CalibrationSettings, parameters: dict[str, float], horizon: int
) -> dict[str, object]:
    """Workflow step: what the config's parameters alone can give."""
    model = build_model(**main_options(calibration))
    solution = model.solve(main_parameters(calibration) | parameters)
    origin = "Shares, ϱ and persistences are the config's values, not estimates from this build."
    paths = response_paths(
        [SolvedModel.calibrated(solution, np.eye(len(model.exogenous)))], horizon, 1
    )
    phi = matching_phi(calibration, solution.parameters)
    return {
        "table1": _table1({MAIN_CASE: solution.parameters}, origin),
        "targets": _target_table(phi, solution.parameters["varrho"], origin),
        "responses": response_figure(
            {labels.MODELS[MAIN_CASE]: paths.drop(columns=["low", "high"])},
            "Responses of the calibrated model",
            labels.SERIES | labels.SHOCKS,
            f"To an innovation of one percent, in levels with the trend. {origin}",
        ),
    }


def parameter_exhibits(
    fits: Mapping[str, Fitted], sample: pd.DataFrame, calibration: CalibrationSettings
) -> tuple[dict[str, object], dict[str, float]]:
    parameters = {case: fit.at_mode.solution.parameters for case, fit in fits.items()}
    fit, values = fits[MAIN_CASE], parameters[MAIN_CASE]
    phi = matching_phi(calibration, values)
    spans = {"full": slice(None), **dict(zip(REGIMES, fit.sides, strict=True))}
    measured = [sample.loc[spans[period], f"inventory_sales_{j}"].mean() for period, j in phi.index]
    phi.insert(1, "measured", measured)
    origin = (
        "α, γ and θ are from BEA's Use and capital flow tables, with consumer durables as capital. "
        "ϱ is the highest mode of each posterior."
    )
    measure = (
        f"Measured ratios are means over {sample.index[0]} to {sample.index[-1]}, in current "
        "dollars: nonfarm durable stocks over final sales of durable goods and structures, and "
        "nonfarm nondurable stocks over those of nondurable goods and services."
    )
    table2, statistics = _table2(fit), table2_statistics(fit.at_mode)
    scored = (name for name in _TABLE1 if name.startswith(("alpha", "theta", "phi", "varrho")))
    statistics |= {f"calibration.{name}": values[name] for name in scored}
    statistics[f"calibration.{ONE_SECTOR}.alpha"] = parameters[ONE_SECTOR]["alpha_1"]
    for (period, j), value in phi["phi_at_varrho_2"].items():  # for the scorecard's check
        group = f"subsample.{period}" if period in REGIMES else "calibration"
        statistics[f"{group}.phi_{j}_at_varrho_2"] = value
    targets = _target_table(phi, values["varrho"], measure)
    return {"table1": _table1(parameters, origin), "targets": targets, "table2": table2}, statistics


def _table1(parameters: Mapping[str, Mapping[str, float]], origin: str) -> Table:
    """`parameters` holds each case's."""
    data = pd.DataFrame(parameters).reindex(_TABLE1).rename_axis("parameter")
    if ONE_SECTOR in data:
        data.loc["varrho", ONE_SECTOR] = np.nan
    display = data.rename(index=labels.parameter_label, columns=labels.MODELS)
    note = (
        "Sector 1 is durables and construction, sector 2 the rest of the private nonfarm economy. "
        f"In γ and θ the supplier comes first. {origin} φ matches the inventory-sales targets at "
        "that ϱ."
    )
    title = "Calibrated parameters (the paper's Table 1)"
    return Table(title, data, note, display=display.rename_axis("Parameter"))


def _target_table(phi: pd.DataFrame, varrho: float, origin: str) -> Table:
    data = phi.rename(dict(enumerate(SECTORS, 1))).rename_axis(["period", "sector"])
    words = {"full": "Full sample", "pre": "Before the break", "post": "After the break"}
    columns = {
        "target": "Target",
        "measured": "Measured",
        "phi": f"φ at ϱ = {varrho:.1f}",
        "phi_at_varrho_2": "φ at ϱ = 2",
    }
    note = (
        "Stocks at cost over a quarter's final sales. The steady state depends on φ only through "
        f"φ (β/g)^ϱ g, so the φ that meets a target rises with ϱ. {origin}"
    )
    display = data.rename(index=words, columns=columns).rename_axis(["Period", "Sector"])
    return Table("Inventory-sales ratios, and the φ that match them", data, note, display=display)


def table2_statistics(solved: SolvedModel) -> dict[str, float]:
    sizes, by_pair = _sizes_and_correlations(solved)
    return {
        f"table2.correlation.{regime}.{a}_{b}": by_pair.loc[(regime, a), b]
        for regime in REGIMES
        for a, b in combinations(by_pair, 2)
    } | sizes["variance_ratio"]["post"].add_prefix("table2.variance_ratio.").to_dict()


def _covariances(solved: SolvedModel) -> np.ndarray:
    return np.array([solved.covariance(0), solved.covariance(-1)])


def _sizes_and_correlations(solved: SolvedModel) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Of the innovations, by regime and shock."""
    shocks, covariances = solved.solution.structure.exogenous, _covariances(solved)
    sds = np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))
    correlations = covariances / (sds[:, :, None] * sds[:, None, :])
    index = pd.MultiIndex.from_product([REGIMES, shocks], names=["regime", "shock"])
    ratios = (sds[1] / sds[0]) ** 2
    sizes = pd.DataFrame(
        {"sd_percent": 100 * sds.ravel(), "variance_ratio": np.r_[np.nan * ratios, ratios]}, index
    )
    return sizes, pd.DataFrame(np.vstack(correlations), index, shocks)


def _table2(fit: Fitted) -> Table:
    (sizes, by_pair), break_period = _sizes_and_correlations(fit.at_mode), fit.problem.break_period
    covariances = np.vstack(list(_covariances(fit.at_mode)))
    in_levels = pd.DataFrame(1e4 * covariances, by_pair.index, by_pair.columns)
    data = sizes.join([by_pair.add_prefix("correlation_"), in_levels.add_prefix("covariance_")])
    words = {"sd_percent": "S.d., percent", "variance_ratio": "Variance over that before"}
    words |= labels.SYMBOLS | {"pre": f"Before {break_period}", "post": f"From {break_period}"}
    display = sizes.join(by_pair).rename(index=words, columns=words)
    return Table(
        "The innovations' standard deviations and correlations (the paper's Table 2)",
        data,
        "At the posterior mode. The CSV file also has the covariances, in squared percent. The "
        "paper states no units, so the scorecard compares correlations and ratios of variances.",
        dict.fromkeys(display, 2) | {words["sd_percent"]: 3},
        display.rename_axis(["Period", "Shock"]),
    )
