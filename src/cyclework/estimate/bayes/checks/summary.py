"""All the checks of one estimate, in one call."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import forecast_gaps
from cyclework.estimate.bayes.checks.predictive import (
    Facts,
    check_facts,
    check_innovations,
    sample_facts,
)
from cyclework.estimate.bayes.checks.sensitivity import (
    log_priors,
    most_sensitive,
    prior_sensitivity,
)
from cyclework.estimate.bayes.problems.likelihood import SolvedModel, unit_roots
from cyclework.estimate.bayes.problems.priors import Priors
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.verdicts import BORDERLINE, GATES, USES, verdicts
from cyclework.inputs.dates import by_period
from cyclework.inputs.numbers import as_count, as_frame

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
        """A row for each check: its `rule`, what was `found`, the `verdict` and a `statement`.

        `passed` is false only where the verdict is clearly against the estimate.
        """
        rows = {
            name: ((GATES | USES)[name], x.found, not x.adverse, x.label, x.statement)
            for name, x in verdicts(self.statistics, worst=self._worst).items()
        }
        columns = ["rule", "found", "passed", "verdict", "statement"]
        return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("check")

    @property
    def _judged(self) -> pd.DataFrame:
        """The results, if any were named, or else the parameters."""
        kinds = self.sensitivity["kind"]
        return self.sensitivity[kinds == kinds.iloc[0]]

    @property
    def _worst(self) -> dict[str, str]:
        named = {"priors": most_sensitive(self._judged)}
        for check, table, what in (
            ("facts", self.facts, "{}"),
            ("innovations", self.innovations, "{}, autocorrelation"),
        ):
            if not table.empty:
                row = table.iloc[table["miss"].abs().argmax()]
                sizes = f"{row['data']:z.3g} in the data, {row['model']:z.3g} in the model"
                named[check] = (
                    f"The worst miss is {abs(row['miss']):.1f} standard deviations "
                    f"({what.format(row.name)}: {sizes.replace('-', '−')})."
                )
        return {check: x.replace("S.d.", "Standard deviation") for check, x in named.items()}

    @property
    def statistics(self) -> dict[str, float]:
        found = chain_statistics(self.estimate, "posterior")
        found["prior.largest_shift"] = self._judged["shift"].abs().max()
        for name, table, failing in (
            ("prior", self._judged, "sensitive"),
            ("predictive", self.facts, "rejected"),
            ("innovations", self.innovations, "rejected"),
        ):
            if table.empty:
                continue
            found[f"{name}.count"] = len(table)
            found[f"{name}.firmly_{failing}"] = (table[failing] & ~table[BORDERLINE]).sum()
            counts = table.filter(["inside", failing, BORDERLINE]).sum()
            found |= counts.add_prefix(f"{name}.").to_dict()
            if "miss" in table:
                found[f"{name}.largest_miss"] = table["miss"].abs().max()
        if self.forecasts is not None:
            for span, row in self.forecasts.drop(columns=["first", "last"]).iterrows():
                group = "forecast" if span == "test" else "forecast.later"
                found |= row.dropna().add_prefix(f"{group}.").to_dict()
        return {key: float(value) for key, value in found.items()}

    def __repr__(self) -> str:
        summary = self.summary
        lines = [f"{row.Index}, {row.verdict}. {row.statement}" for row in summary.itertuples()]
        gate_lines = [*lines[: len(GATES)], "Until that is mended, its findings are withheld."]
        return "\n".join(gate_lines if self.estimate.gate_caution else lines)


def chain_statistics(estimate: Estimate, prefix: str) -> dict[str, float]:
    keys = (f"{prefix}.{key}" for key in ("max_rhat", "min_ess", "divergent_share"))
    return dict(zip(keys, estimate.chain_health, strict=True))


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
        `statistics`. Printed, it says what the model should and should not be used for, unless the
        chains fail a gate. With a diffuse start or a unit root nothing can be simulated, so
        facts and innovations are not checked.

    Raises:
        CycleworkError: If the model is not the estimate's, or a fact is undefined.

    Example:
        >>> from cyclework import check_estimate, sample_posterior
        >>> from cyclework.examples.autoregression import MODEL, simulated_problem
        >>> problem = simulated_problem()
        >>> too_calm = problem.seeing(problem.sample, calibration={"sd_e": 0.5})
        >>> estimate = sample_posterior(MODEL, too_calm, chains=2, warmup=50, draws=50)
        >>> check_estimate(MODEL, estimate).summary.loc["facts", "found"]
        '1 of 2 rejected'
    """
    draws, problem = as_count(draws, "draws", _FEWEST_DRAWS), estimate.problem
    priors, sample = Priors(problem.priors), problem.sample
    rng = np.random.default_rng(as_count(seed, "the seed"))
    if beside is not None:
        beside = _on_calendar_of(problem, as_frame(beside, "`beside`", missing=True))
    points, solved_draws = estimate.thinned(draws), estimate.at_draws(model, draws).draws

    every = estimate.draws[list(problem.priors)]
    moved = [
        prior_sensitivity(every, log_priors(priors, every.to_numpy())).assign(kind="parameter")
    ]
    if results:
        cited = pd.DataFrame([dict(results(each)) for each in solved_draws])
        pulled = prior_sensitivity(cited, log_priors(priors, points))
        moved.insert(0, pulled.assign(kind="result"))
    gaps = None if forecasts is None else forecast_gaps(forecasts)
    if problem.diffuse or unit_roots(solved_draws[0].solution):  # a simulation has no start
        return Checks(estimate, gaps, pd.DataFrame(), pd.DataFrame(), pd.concat(moved))
    fit = check_facts(solved_draws, sample, facts, beside, rng)
    return Checks(
        estimate, gaps, fit, check_innovations(solved_draws, sample, rng), pd.concat(moved)
    )


def _on_calendar_of(problem: Problem, beside: pd.DataFrame) -> pd.DataFrame:
    """A written date means what it does in the sample, whose quarters may be fiscal ones."""
    by_period(beside, "`beside`", skips=True)
    periods = pd.PeriodIndex([problem.period(label, "row of `beside`") for label in beside.index])
    return by_period(beside.set_axis(periods), "`beside`", skips=True)
