"""Baqaee and Farhi's Table I, and the bottlenecks of the newest US table."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.networks.calibration import bea_table, calibrate
from cyclework.networks.cases import CASES, ranking
from cyclework.networks.exhibits import ranking_figure, ranking_table
from cyclework.sources.receipts import Source
from cyclework.studies.sectors.bottlenecks.data import YEAR, read_sample
from cyclework.studies.sectors.bottlenecks.estimate import simulate
from cyclework.studies.sectors.settings import Simulation

_HEADINGS = {
    "mean": "Mean",
    "sd": "S.d.",
    "skewness": "Skewness",
    "excess_kurtosis": "Excess kurtosis",
    "domar_volatility": "Domar volatility",
    "dropped": "Dropped",
}
_NOTE = (
    f"After Baqaee and Farhi (2019), Table I. Simulated, on Jorgenson's 76 industries in {YEAR}. "
    "Each draws an independent lognormal shock with the variance of its productivity growth in "
    "1961-2005. σ, θ and ε are the elasticities among final goods, between value added and inputs, "
    "and among inputs. The first-order term serves as a control variate. Domar volatility is the "
    "sum of each Domar weight times the standard deviation of its log. With mobile labor it is not "
    "comparable with the print, which rests on another formula for sales. As in the article, draws "
    "with no equilibrium or an extreme one are dropped."
)


def table1(source: Source, settings: Simulation, seed: int) -> dict[str, object]:
    """Workflow step."""
    sample, lines = read_sample(source.path("us80dbasedata.mat")), []
    statistics: dict[str, float] = {}
    for row in settings.rows:
        draws = min(row.draws, settings.most_draws or row.draws)
        found = simulate(sample, row.model_copy(update={"draws": draws}), seed)
        sigma, theta, epsilon = (f"{each:g}" for each in row.elasticities)
        key = (
            f"sectors.baqaee_farhi.{row.labor}_labor.years{row.years}.s{sigma}_t{theta}_e{epsilon}"
        )
        statistics |= {f"{key}.{name}": value for name, value in found.items()}
        case = {"Labor": row.labor, "Years": row.years, "σ": sigma, "θ": theta, "ε": epsilon}
        lines.append({**case, "Draws": draws, **{_HEADINGS[x]: float(found[x]) for x in found}})
    digits = {"Mean": 4, "Skewness": 2, "Excess kurtosis": 1, "Dropped": 0}
    table = Table("Simulated moments of log GDP", pd.DataFrame(lines), _NOTE, digits)
    return {"table": table, "statistics": statistics}


def bottlenecks(use_tables: pd.DataFrame, shock: float) -> dict[str, object]:
    """Workflow step."""
    calibration = calibrate(bea_table(use_tables))
    ranked = ranking(calibration, CASES, shock)
    statistics = {
        "year": use_tables["year"].max(),
        "shock": shock,
        "industries": ranked["ratio"].count(),
        "no_equilibrium": ranked["ratio"].isna().sum(),
        "median_ratio": ranked["ratio"].median(),
        "largest_ratio": ranked["ratio"].max(),
    }
    return {
        "table": ranking_table(ranked, CASES, shock, calibration.title),
        "figure": ranking_figure(ranked, CASES[0], shock, calibration.title),
        "statistics": {f"sectors.bottlenecks.{name}": x for name, x in statistics.items()},
    }
