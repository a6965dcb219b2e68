"""What a study says about output, final sales and stocks, in a form that needs no model's code."""

from collections.abc import Callable
from typing import Literal, Self

import numpy as np
import pandas as pd
import pydantic

from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_states
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted

SERIES = ("output", "sales", "stocks")
_LAWS = 100  # draws that the comparison needs
Matrix = list[list[float]]


class Dynamics(pydantic.BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The law of log output, final sales and end-of-quarter stocks, less any constant growth.

        x(t) = transition x(t-1) + impact e(t),   var e = covariance
        logs(t) = level x(t) + the sum of growth x(s) over s up to t

    `level` and `growth` have a row for each of SERIES; a model without stocks has two rows.
    """

    transition: Matrix
    impact: Matrix
    covariance: Matrix
    level: Matrix
    growth: Matrix

    @classmethod
    def of(
        cls, solved: SolvedModel, regime: int, level: np.ndarray, growth: np.ndarray | None = None
    ) -> Self:
        """From rows of `solution.loadings`, in logs, not percent. One row stands for them all."""
        level, growth = np.broadcast_arrays(level, 0.0 if growth is None else growth)
        return cls(
            transition=solved.space.transition.tolist(),
            impact=solved.space.impact.tolist(),
            covariance=solved.covariance(regime).tolist(),
            level=level.tolist(),
            growth=growth.tolist(),
        )

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        shapes = [(rows, len(self.transition)) for rows in (2, 3)]
        if np.shape(self.level) not in shapes or np.shape(self.growth) != np.shape(self.level):
            raise ValueError("level and growth need 2 or 3 rows, with an entry for each state")
        return self

    def history(self, quarters: int, rng: np.random.Generator) -> np.ndarray:
        """Simulated logs, quarters by series, from the stationary distribution of the state."""
        level, growth = np.array(self.level), np.array(self.growth)
        space = StateSpace(np.array(self.transition), np.array(self.impact), level, np.zeros(0))
        states = draw_states(space, np.array([self.covariance]), np.zeros(quarters, int), rng)
        return Loadings(level, growth).along(states)


class StockError(pydantic.BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """An independent error that a model finds in each quarter's measured log growth of stocks."""

    sd: pydantic.NonNegativeFloat
    stocks_over_output: pydantic.PositiveFloat  # of a quarter
    exact: Literal["output", "sales"] = "output"  # the other is found from it and the stocks

    def added_to(self, logs: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A history as it would be measured."""
        errors = self.sd * rng.standard_normal(len(logs))
        invested = self.stocks_over_output * errors
        flows = (0 * errors, -invested) if self.exact == "output" else (invested, 0 * errors)
        return logs + np.column_stack([*flows, errors.cumsum()])


class Described(pydantic.BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The actual history of the output, sales and stocks that a model describes."""

    definition: str  # a few words for a table's note
    first_period: str
    logs: dict[str, list[float | None]]  # per person, with their trends, by the names of SERIES

    @classmethod
    def of(cls, logs: pd.DataFrame, definition: str) -> Self:
        """From consecutive quarters by log output, final sales and stocks, in that order."""
        columns = {
            name: [None if np.isnan(value) else value for value in column]
            for name, column in zip(SERIES, logs.to_numpy().T, strict=True)
        }
        return cls(definition=definition, first_period=str(logs.index[0]), logs=columns)

    @property
    def sample(self) -> pd.DataFrame:
        logs = pd.DataFrame(self.logs, dtype=float)[list(SERIES)]
        return logs.set_axis(pd.period_range(self.first_period, periods=len(logs), freq="Q"))


class Chains(pydantic.BaseModel, frozen=True, extra="forbid", ser_json_inf_nan="constants"):
    """The worst diagnostics of the estimates that the draws come from."""

    max_rhat: float
    min_ess: float
    divergent_share: float

    @classmethod
    def of(cls, *estimates: Estimate) -> Self:
        rhats, sizes = zip(*(each.diagnostics.worst for each in estimates), strict=True)
        divergent = max(each.draws["diverging"].mean() for each in estimates)
        return cls(max_rhat=max(rhats), min_ess=min(sizes), divergent_share=divergent)


class Aggregates(pydantic.BaseModel, frozen=True, extra="forbid", ser_json_inf_nan="constants"):
    """One model at several posterior draws, before and after its break."""

    break_period: str  # the first quarter of `post`
    pre: list[Dynamics] = pydantic.Field(min_length=1)
    post: list[Dynamics] = pydantic.Field(min_length=1)
    described: Described | None = None  # if not the national accounts' own totals
    stock_error: StockError | None = None
    chains: Chains | None = None

    @classmethod
    def of(
        cls,
        pre: Fitted,
        post: Fitted,
        series: Callable[[Solution], Loadings],
        described: Described | None = None,
        stock_error: StockError | None = None,
    ) -> Self:
        """From a fit for each side, or twice from one with a break. `series` gives SERIES."""

        def laws(fit: Fitted, regime: int) -> list[Dynamics]:
            draws = fit.draws[:: max(1, len(fit.draws) // _LAWS)]
            return [Dynamics.of(each, regime, *series(each.solution)) for each in draws]

        return cls(
            break_period=post.problem.break_period or post.problem.first_period,
            pre=laws(pre, 0),
            post=laws(post, -1),
            described=described,
            stock_error=stock_error,
            chains=Chains.of(pre.estimate, post.estimate),
        )
