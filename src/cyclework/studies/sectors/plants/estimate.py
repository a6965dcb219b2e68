"""Equations 22-24: the plant-level elasticities and their aggregation to an industry's.

Every control belongs to one industry. So each industry is cleared of its controls once, and the
pooled regression is run on the industries' cleared rows together.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.estimate.regression.sandwich import linear_fit, net_of

METHODS = ("ols", "fe", "iv")
POOLED = "Pooled"

# What is left of a price after its controls must be more than rounding error, in logs.
_LEAST_VARIATION = 1e-9


@dataclass(frozen=True)
class Cleared:
    """A regression's columns net of its controls: the quantity, the price, any instruments."""

    columns: np.ndarray
    controls: int

    @classmethod
    def stacked(cls, parts: Sequence["Cleared"]) -> "Cleared":
        return cls(np.vstack([part.columns for part in parts]), sum(p.controls for p in parts))

    def elasticity(self) -> dict[str, float]:
        """Minus the slope, with its robust error and first-stage F. NaN if it is unidentified."""
        y, x, Z = np.split(self.columns, [1, 2], axis=1)
        n, instruments = Z.shape
        numbers = {"": np.nan, "_se": np.nan, "_n": n} | ({"_f": np.nan} if instruments else {})
        df = n - self.controls
        if df <= max(1, instruments) or not _varies(Z if instruments else x):
            return numbers
        fitted = x - net_of(Z, x) if instruments else x
        if not _varies(fitted):
            return numbers
        fit = linear_fit(y[:, 0], x, fitted, "robust", df - 1)
        numbers |= {"": -fit.coefficients[0], "_se": np.sqrt(fit.covariance[0, 0])}
        if instruments:
            first = linear_fit(x[:, 0], Z, Z, "robust", df - instruments)
            b, exact = first.coefficients, not _varies(first.residuals[:, None])
            numbers["_f"] = np.inf if exact else b @ np.linalg.pinv(first.covariance) @ b / len(b)
        return numbers


@dataclass(frozen=True)
class Industry:
    """What the estimates need of one industry, or of several pooled."""

    regressions: dict[str, Cleared]
    chi: np.ndarray
    """For each record, the dispersion of materials shares in its industry and year."""

    @classmethod
    def of(cls, v: dict[str, np.ndarray]) -> "Industry":
        """From the columns of `plant_variables` for one industry, with plants as integers."""
        year, plant = v["year"], v["plant"]
        years = (year[:, None] == np.unique(year)).astype(float)
        substitution = np.column_stack([v["n"] - v["q"], v["p_mat"] - v["p"]])  # equation 22
        demand = np.column_stack([v["q"], v["p"], v["marginal_cost"]])  # equation 24
        instrumented = np.column_stack([substitution, v["nearby_p_mat"], v["nearby_p"]])
        repeated, near = np.bincount(plant)[plant] > 1, np.isfinite(v["nearby_p"])
        regressions = {
            "eta_p_ols": _cleared(substitution, years),
            "eta_p_fe": _within_plants(substitution[repeated], years[repeated], plant[repeated]),
            "eta_p_iv": _cleared(instrumented[near], years[near]),
            "eta_d": _cleared(demand, np.column_stack([years, v["income"] - v["income"].mean()])),
        }
        by_year = [share_dispersion(v["materials_share"][t], v["cost"][t]) for t in years.T > 0]
        return cls(regressions, years @ by_year)

    @classmethod
    def pooled(cls, industries: Sequence["Industry"]) -> "Industry":
        regressions = {
            name: Cleared.stacked([industry.regressions[name] for industry in industries])
            for name in industries[0].regressions
        }
        return cls(regressions, np.concatenate([industry.chi for industry in industries]))

    def estimates(self) -> dict[str, float]:
        """One row of Table 9."""
        row = {"chi": float(self.chi.mean())}
        for name, regression in self.regressions.items():
            row |= {name + suffix: value for suffix, value in regression.elasticity().items()}
        for method in METHODS:
            row[f"eps_q_{method}"] = eps_q(row[f"eta_p_{method}"], row["eta_d"], row["chi"])
        return row


def eps_q(eta_p: float, eta_d: float, chi: float) -> float:
    """Equation 23: substitution within plants, and the shift of output between them."""
    return chi * eta_d + (1 - chi) * eta_p


def share_dispersion(shares: np.ndarray, costs: np.ndarray) -> float:
    """χ: the cost-weighted variance of materials shares, over the largest that it could be.

    The paper prints the industry's share S as the sum of the plants'. It is their weighted mean.
    """
    S = np.average(shares, weights=costs)
    return float(np.average((shares - S) ** 2, weights=costs) / (S * (1 - S)))


def estimate_plants(variables: pd.DataFrame, draws: int, level: float, seed: int) -> pd.DataFrame:
    """A row for each industry and one for all pooled, with percentile bootstrap intervals.

    A draw resamples each industry's plants, each with all its years and its neighbours' prices.
    An interval is missing if any draw leaves its estimate unidentified.
    """
    samples = {name: _arrays(rows) for name, rows in variables.groupby("industry", sort=False)}
    table = _estimates(list(samples.values())).set_axis(pd.Index([*samples, POOLED], name="sample"))
    names = ["chi", *(f"eps_q_{method}" for method in METHODS)]
    replications = []
    for draw in range(draws):
        rng = np.random.default_rng([seed, draw])
        replications.append(_estimates([_resampled(v, rng) for v in samples.values()])[names])
    low, high = np.quantile(replications, [(1 - level) / 2, (1 + level) / 2], axis=0)
    table[[f"{name}_low" for name in names]] = low
    table[[f"{name}_high" for name in names]] = high
    return table


def _estimates(samples: list[dict[str, np.ndarray]]) -> pd.DataFrame:
    industries = [Industry.of(sample) for sample in samples]
    return pd.DataFrame([each.estimates() for each in (*industries, Industry.pooled(industries))])


def _arrays(rows: pd.DataFrame) -> dict[str, np.ndarray]:
    """Sorted by plant, so that the draws do not depend on the order of an industry's rows."""
    rows = rows.sort_values(["plant", "year"])
    arrays = {name: column.to_numpy() for name, column in rows.select_dtypes("number").items()}
    return arrays | {"plant": pd.factorize(rows["plant"])[0]}


def _resampled(sample: dict[str, np.ndarray], rng: np.random.Generator) -> dict[str, np.ndarray]:
    """The copies of a plant keep its label: the fixed-effects slope is the same either way."""
    plant = sample["plant"]
    count = plant.max() + 1
    copies = np.bincount(rng.integers(count, size=count), minlength=count)
    rows = np.repeat(np.arange(len(plant)), copies[plant])
    return {name: column[rows] for name, column in sample.items()}


def _cleared(columns: np.ndarray, controls: np.ndarray) -> Cleared:
    if not len(columns):
        return Cleared(columns, 0)
    coefficients, _, rank, _ = np.linalg.lstsq(controls, columns, rcond=1e-10)
    return Cleared(columns - controls @ coefficients, int(rank))


def _within_plants(columns: np.ndarray, controls: np.ndarray, plant: np.ndarray) -> Cleared:
    """Clears plant effects as well, exactly even if plants come and go."""
    _, plant, sizes = np.unique(plant, return_inverse=True, return_counts=True)
    both = np.column_stack([columns, controls])
    means = np.column_stack([np.bincount(plant, column) / sizes for column in both.T])
    within = _cleared(*np.hsplit(both - means[plant], [columns.shape[1]]))
    return Cleared(within.columns, within.controls + len(sizes))


def _varies(columns: np.ndarray) -> bool:
    """Whether every combination of the columns does."""
    return np.linalg.svd(columns, compute_uv=False)[-1] > _LEAST_VARIATION * np.sqrt(len(columns))
