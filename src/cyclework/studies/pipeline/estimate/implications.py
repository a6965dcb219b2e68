"""What the solved pipeline implies: aggregates, shares of variance, facts and results to cite."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.analysis.state_space import responses
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.aggregates import Aggregates, Described, StockError
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.estimates import Fitted

OUTPUTS = ("vP", "vM", "Y")
_VARIANCE_HORIZONS = (1, 8, 32)


def aggregates(solution: Solution) -> Loadings:
    """Output, final sales and the two stocks together, which A.27 values alike."""
    steady, level = solution.steady_state, solution.loadings("Y", "sales", "vP", "vM")
    primary = steady["vP"] / (steady["vP"] + steady["vM"])
    level[2] = primary * level[2] + (1 - primary) * level[3]
    return Loadings(level[:3])


def shock_shares(solved_draws: Sequence[SolvedModel], regimes: dict[str, int]) -> pd.DataFrame:
    """Mean shares of forecast-error variance, with what the shocks have in common given to the
    first of them, which is furthest upstream, and to the last."""
    parts = {}
    for sample, regime in regimes.items():
        for horizon in _VARIANCE_HORIZONS:
            shares = [_both_orders(e.solution, e.covariance(regime), horizon) for e in solved_draws]
            index = pd.MultiIndex.from_product(
                [OUTPUTS, solved_draws[0].solution.structure.exogenous]
            )
            columns = ["upstream_first", "downstream_first"]
            parts[sample, horizon] = pd.DataFrame(np.mean(shares, axis=0), index, columns)
    return pd.concat(parts, names=["sample", "horizon", "variable", "shock"]).reset_index()


def _both_orders(solution: Solution, covariance: np.ndarray, horizon: int) -> np.ndarray:
    space = solution.space
    mirrored = solution._replace(space=space._replace(impact=space.impact[:, ::-1]))
    upstream = solution.variance_decomposition(covariance, OUTPUTS, horizon).to_numpy()
    downstream = mirrored.variance_decomposition(
        covariance[::-1, ::-1], OUTPUTS, horizon
    ).to_numpy()
    return np.column_stack([upstream.ravel(), downstream[:, ::-1].ravel()])


HOURS = "S.d. of hours growth, %"


def pipeline_facts(sample: pd.DataFrame) -> dict[str, float]:
    """How large and lasting the stages' moves are, and how they follow one another."""
    sales, primary, intermediate = (100 * sample[f"{x}_growth"] for x in ("sales", "vP", "vM"))
    hours = 100 * (sample["N_growth"] if "N_growth" in sample else sample["N"].diff())
    hours = hours.where(sales.notna())
    growth = {"sales": sales, "primary stocks": primary, "intermediate stocks": intermediate}
    return {
        **{f"S.d. of growth, %: {name}": x.std() for name, x in growth.items()},
        **{f"Autocorrelation of growth: {name}": x.autocorr() for name, x in growth.items()},
        "Correlation: primary stocks, next quarter's intermediate": intermediate.corr(
            primary.shift()
        ),
        "Correlation: intermediate stocks, next quarter's sales": sales.corr(intermediate.shift()),
        "Correlation: intermediate stocks, sales": sales.corr(intermediate),
        "Correlation: intermediate stocks, last quarter's sales": intermediate.corr(sales.shift()),
        HOURS: hours.std(),
        "Autocorrelation of growth: hours": hours.autocorr(),
        "Correlation: hours, sales": hours.corr(sales),
        "Correlation: hours, intermediate stocks": hours.corr(intermediate),
    }


def cited_results(solved: SolvedModel, horizon: int) -> dict[str, float]:
    values, sizes = solved.solution.parameters, 100 * np.sqrt(np.diag(solved.covariance()))
    paths = responses(solved.space, solved.solution.loadings("Y"), horizon)[:, 0] * sizes
    return {
        "Elasticity of substitution, intermediate": 1 / (1 + values["psi"]),
        "Elasticity of substitution, final": 1 / (1 + values["epsilon"]),
        **{
            f"Largest move of output, %: {stage} shock": peak
            for stage, peak in zip(
                ("primary", "intermediate", "final"), np.abs(paths).max(0), strict=False
            )
        },
    }


_STOCKS = ["vP", "vM"]


def compared_aggregates(fit: Fitted, series: pd.DataFrame) -> Aggregates:
    """What the comparison of models needs of this one."""
    definition = "stocks leave out retail trade, and output is final sales plus their change"
    steady, error = fit.at_mode.solution.steady_state, None
    if "error_vM_growth" in fit.problem.priors:
        stocks = steady["vP"] + steady["vM"]
        sd = fit.estimate.draws["error_vM_growth"].median() * steady["vM"] / stocks
        error = StockError(sd=sd, stocks_over_output=stocks / steady["Y"], exact="sales")
    return Aggregates.of(
        fit, fit, aggregates, Described.of(described_logs(series), definition), error
    )


def described_logs(series: pd.DataFrame) -> pd.DataFrame:
    """Output by A.27, final sales, and a Tornqvist index of the two stocks."""
    ratios = series[[f"{name}_ratio" for name in _STOCKS]].set_axis(_STOCKS, axis=1)
    stocks, sales = series[_STOCKS], series["sales"]
    invested = (ratios * stocks.diff() / stocks).sum(axis=1)  # as a share of output
    shares = ratios.div(ratios.sum(axis=1), axis=0).rolling(2).mean()
    logs = {
        "output": np.log(sales / (1 - invested)),
        "sales": np.log(sales),
        "stocks": (shares * stocks.apply(np.log).diff()).sum(axis=1).cumsum(),
    }
    return pd.DataFrame(logs).iloc[1:]
