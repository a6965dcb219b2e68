"""All the checks of one estimate, in one call."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.checks.facts import (
    Facts,
    check_facts,
    check_innovations,
    sample_facts,
)
from cyclework.estimate.bayes.checks.forecasts import forecast_gaps
from cyclework.estimate.bayes.checks.sensitivity import log_priors, prior_sensitivity
from cyclework.estimate.bayes.checks.verdicts import CHECKS, verdicts
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.priors import Priors

Results = Callable[[SolvedModel], Mapping[str, float]]

_FEWEST_DRAWS = 20


@dataclass(frozen=True, repr=False)
class Checks:
    """What `check_estimate` found. docs/checks.md describes each table."""

    estimate: Estimate
    forecasts: pd.DataFrame | None
    facts: pd.DataFrame
    innovations: pd.DataFrame
    sensitivity: pd.DataFrame

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each check: its `rule`, what was `found` and whether it `passed`."""
        rows = {name: (CHECKS[name], x, ok) for name, (ok, x) in verdicts(self.statistics).items()}
        table = pd.DataFrame.from_dict(rows, "index", columns=["rule", "found", "passed"])
        return table.rename_axis("check")

    @property
    def statistics(self) -> dict[str, float]:
        kinds = self.sensitivity["kind"]
        judged = self.sensitivity[kinds == kinds.iloc[0]]  # the results, if any were named
        found = {
            **chain_statistics(self.estimate, "posterior"),
            "prior.count": len(judged),
            "prior.sensitive": judged["sensitive"].sum(),
            "prior.largest_shift": judged["shift"].abs().max(),
            "innovations.largest": self.innovations["data"].abs().max(),
        }
        for name, table in (("predictive", self.facts), ("innovations", self.innovations)):
            found[f"{name}.count"] = len(table)
            found |= {f"{name}.{key}": table[key].sum() for key in ("inside", "rejected")}
        if self.forecasts is not None:
            for span, row in self.forecasts.drop(columns=["first", "last"]).iterrows():
                group = "forecast" if span == "test" else "forecast.later"
                found |= row.dropna().add_prefix(f"{group}.").to_dict()
        return {key: float(value) for key, value in found.items()}

    def __repr__(self) -> str:
        return "\n".join(
            f"{'passes' if row.passed else 'FAILS ':6}  {row.Index:11}  {row.found}"
            for row in self.summary.itertuples()
        )


def chain_statistics(estimate: Estimate, prefix: str) -> dict[str, float]:
    rhat, ess = estimate.diagnostics.worst
    found = {
        "max_rhat": rhat,
        "min_ess": ess,
        "divergent_share": estimate.draws["diverging"].mean(),
    }
    return {f"{prefix}.{key}": float(value) for key, value in found.items()}


def check_estimate(
    model: Model,
    estimate: Estimate,
    *,
    forecasts: pd.DataFrame | None = None,
    facts: Facts = sample_facts,
    beside: pd.DataFrame | None = None,
    results: Results | None = None,
    draws: int = 1000,
    seed: int = 0,
) -> Checks:
    """Check an estimate's chains, its fit to facts, its forecasts and its reliance on the prior.

    Args:
        model: The model that was estimated.
        estimate: From `sample_posterior` or `Estimate.load`.
        forecasts: From `forecast_scores`. Without them, forecasts are not checked.
        facts: Takes a sample and gives numbers by name. It is applied alike to the data and to
            simulated samples with their dates and gaps. By default, each series' standard
            deviation and autocorrelation.
        beside: More series for `facts`, by period, that the estimation did not see. Each is named
            after an observable, or after a variable, whose (log) deviation is then simulated.
        results: Takes the model solved at a draw, with its `solution` and the shocks'
            `covariance()`, and gives the numbers that you mean to cite, by name. By default the
            parameters are the results.
        draws: How many posterior draws to use, with one simulated sample for each.
        seed: Sets the simulations.

    Returns:
        The tables `summary`, `forecasts`, `facts`, `innovations` and `sensitivity`, and
        `statistics`. Printed, it says which checks pass.

    Raises:
        CycleworkError: If the model is not the estimate's, or a fact is undefined.

    Example:
        >>> import cyclework as cw
        >>> import numpy as np, pandas as pd
        >>> def steady_state(s, p):
        ...     s.y = s.z = 1
        >>> model = cw.Model(
        ...     "ar1", ["y"], ["z"], ["rho"], lambda lag, now, lead, p: {"y": now.y - now.z},
        ...     steady_state, lambda p: [p.rho], lambda lag, now, p: {"gdp": cw.log(now.y)},
        ... )
        >>> quarters = pd.period_range("1980Q1", "2009Q4", freq="Q")
        >>> simulated = pd.DataFrame({"gdp": np.random.default_rng(0).normal(size=120)}, quarters)
        >>> rho = cw.Prior(distribution="uniform", lower=-1, upper=1)
        >>> too_calm = cw.Problem.on(simulated, calibration={"sd_z": 0.5}, priors={"rho": rho})
        >>> estimate = cw.sample_posterior(model, too_calm, chains=2, warmup=50, draws=50)
        >>> cw.check_estimate(model, estimate).summary.loc["facts", "found"]
        '1 of 2 rejected'
    """
    if draws < _FEWEST_DRAWS:
        raise ConfigError(f"The checks need at least {_FEWEST_DRAWS} draws. Raise `draws`.")
    problem, rng = estimate.problem, np.random.default_rng(seed)
    likelihood, priors, sample = (
        ModelLikelihood(model, problem),
        Priors(problem.priors),
        problem.sample,
    )
    points = estimate.thinned(draws)
    economies = [likelihood.economy(point) for point in points]

    every = estimate.draws[list(problem.priors)]
    moved = [
        prior_sensitivity(every, log_priors(priors, every.to_numpy())).assign(kind="parameter")
    ]
    if results:
        cited = pd.DataFrame([dict(results(each)) for each in economies])
        moved.insert(0, prior_sensitivity(cited, log_priors(priors, points)).assign(kind="result"))
    return Checks(
        estimate,
        None if forecasts is None else forecast_gaps(forecasts),
        check_facts(economies, sample, facts, beside, rng),
        check_innovations(economies, sample, rng),
        pd.concat(moved),
    )
