"""A finished Bayesian estimate, and what it implies with its model, for users and studies alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.model import Model
from cyclework.dsge.solution import Solution, chosen_names
from cyclework.errors import DataError, ModelError
from cyclework.estimate.bayes.problems.evaluation import Evaluation, Regime, regime_position
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.problems.paths import forecast_table, recession_parts
from cyclework.estimate.bayes.problems.priors import Posterior, distribution
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.problems.validation import checked_likelihood, scale_cautions
from cyclework.estimate.bayes.results.bands import band_summary, response_bands
from cyclework.estimate.bayes.results.posterior_file import (
    Contents,
    read_posterior,
    write_posterior,
)
from cyclework.estimate.bayes.sampler.diagnostics import Diagnostics, diagnose
from cyclework.estimate.bayes.sampler.modes import Modes
from cyclework.estimate.bayes.verdicts import convergence_caution, gate_caution
from cyclework.estimate.filtering.kalman import Smoothed
from cyclework.inputs.dates import When
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_count, as_number
from cyclework.progress import collected

if TYPE_CHECKING:
    from matplotlib.figure import Figure  # slow to import, so only the plots load it


@dataclass(frozen=True, repr=False)
class Estimate(Summarized):
    """A finished Bayesian estimation, as `sample_posterior` returns it.

    It holds no model. Methods that need one take it, and check that it is the one estimated.

    Args:
        problem: The data, priors and calibration.
        modes: The modes that were found. `modes.peak` is the highest, by name.
        diagnostics: R-hat, effective sample sizes and the marginal likelihood.
        draws: A row per (chain, draw): the parameters, then the sampler's statistics.
        log_likelihood: For each of those rows, each period's log density given the periods before
            it, as `arviz.loo` needs. See `with_log_likelihood`.

    Raises:
        CycleworkError: From a method, if it is given another model or an unknown name, or if a
            file cannot be read or written.

    Example:
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL, simulated_problem
        >>> estimate = cw.sample_posterior(MODEL, simulated_problem(), warmup=40, draws=40)
        >>> bool(0.6 < estimate.summary().loc["rho", "mean"] < 0.8)
        True
        >>> list(estimate.responses(MODEL, ["x"], horizon=4, draws=20))
        ['shock', 'variable', 'horizon', 'response', 'low', 'high']
    """

    problem: Problem
    modes: Modes
    diagnostics: Diagnostics
    draws: pd.DataFrame
    log_likelihood: pd.DataFrame | None = None

    @property
    def mode(self) -> np.ndarray:
        """The highest mode, in the priors' order."""
        return self.problem.vector(self.modes.peak)

    @property
    def chain_health(self) -> tuple[float, float, float]:
        """The largest R-hat, the smallest effective sample, and the share of divergences."""
        return *self.diagnostics.worst, float(self.draws["diverging"].mean())

    @property
    def gate_caution(self) -> str:
        """Why the estimate's findings must be withheld. Empty if it passes both gates."""
        return gate_caution(*self.chain_health)

    def thinned(self, count: int) -> np.ndarray:
        """At most `count` parameter vectors, evenly spaced over all the chains."""
        values, count = self.draws[list(self.problem.priors)].to_numpy(), as_count(count, "`count`")
        return values[np.linspace(0, len(values) - 1, min(count, len(values))).astype(int)]

    def cautions(self) -> list[str]:
        """What a reader must know before using the estimate, as sentences."""
        found, (best, *others) = self.diagnostics, self.modes.modes
        rivals = [mode for mode in others if mode.converged and mode.positive_definite]
        gaps = ", ".join(f"{best.log_density - mode.log_density:.1f}" for mode in rivals)
        diverged = int(self.draws["diverging"].sum())
        bounds = self.modes.on_bounds(self.problem.priors)
        cornered = ", ".join(f"{name} = {bound:g}" for name, bound in bounds.items())
        sentences = {
            convergence_caution(*found.worst): not found.converged,
            f"{diverged} of {len(self.draws)} trajectories diverged.": diverged > 0,
            f"The mode lies on a bound of the prior ({cornered}), where the density is highest or "
            "infinite: cite the mean or the interval, not results at the mode.": bool(bounds),
            "The Hessian at the mode is not positive definite, so no normal approximation is "
            "reported.": not best.positive_definite,
            "The search for the mode stopped before the gradient vanished.": not best.converged,
            f"The posterior has other modes, lower in log density by {gaps}; the chains jump "
            f"among the {len(self.modes.relevant)} with any weight."
            if len(self.modes.relevant) > 1
            else f"The posterior has other modes, lower in log density by {gaps}, with negligible "
            "weight.": bool(rivals),
            f"The data say little about {', '.join(found.uninformed)}.": bool(found.uninformed),
        }
        scale = scale_cautions(self.problem, self.draws, found.out_of_scale)
        return scale + [sentence for sentence, applies in sentences.items() if applies]

    def summary(self) -> pd.DataFrame:
        """Each parameter's prior, mode, mean, sd, 90% interval (low, high), R-hat and ESS."""
        priors, found = self.problem.priors, self.diagnostics
        draws = self.draws[list(priors)]
        columns: dict[str, Any] = {"prior": {name: prior.label for name, prior in priors.items()}}
        columns |= {"mode": self.modes.peak, "mean": draws.mean(), "sd": draws.std()}
        columns |= dict(band_summary(draws, draws.columns)[["low", "high"]])
        return pd.DataFrame(columns | {"rhat": found.rhat, "ess": found.ess}, list(priors))

    def at_mode(self, model: Model) -> Evaluation:
        """The model at the highest mode, for its likelihood, moments and decompositions."""
        likelihood = self.at_draws(model).likelihood
        return Evaluation(likelihood, pd.Series(self.mode, list(self.problem.priors)))

    def at_draws(self, model: Model, draws: int = 500) -> "Fitted":
        """The model at `draws` points taken evenly from the chains, for results with bands."""
        likelihood, mode = checked_likelihood(model, self.problem), self.modes.modes[0]
        density = likelihood.posterior().log_density(np.array(mode.point))
        if not abs(density - mode.log_density) < 1e-3:
            raise ModelError(
                f"This is not the model that was estimated: the log density at the mode is "
                f"{density:.3f}, and was {mode.log_density:.3f}. Pass that model or estimate "
                "again. For a counterfactual, use `estimate.problem.at(model, estimate.mode)`."
            )
        return Fitted(self, likelihood, as_count(draws, "`draws`", least=1))

    def with_log_likelihood(self, model: Model) -> Self:
        """The same estimate with its `log_likelihood`, which takes a pass of the filter a draw."""
        if self.problem.diffuse:
            raise DataError("A diffuse start has no terms by period. Write the model in growth.")
        likelihood, sample = self.at_draws(model).likelihood, self.problem.sample
        solved_draws = map(likelihood.solve, self.thinned(len(self.draws)))
        terms = collected(
            map(likelihood.value_by_period, solved_draws), "Filtering", len(self.draws)
        )
        table = pd.DataFrame(np.array(terms), self.draws.index, sample.index.astype(str))
        counted = sample.notna().any(axis=1) & (np.arange(len(sample)) >= self.problem.presample)
        return replace(self, log_likelihood=table.loc[:, counted.to_numpy()])

    def responses(
        self,
        model: Model,
        variables: Sequence[str],
        horizon: int = 20,
        *,
        regime: Regime = "post",
        draws: int = 500,
    ) -> pd.DataFrame:
        """`impulse_responses` to one standard deviation: their median and 90% band (low, high).

        With a break, `regime` chooses the side. `draws` are taken evenly from the chains.
        """
        self.diagnostics.warn_unless_converged()
        return self.at_draws(model, draws).responses(variables, horizon, regime)

    def forecast(self, model: Model, horizon: int, *, draws: int = 500) -> pd.DataFrame:
        """As `Evaluation.forecast`, with the uncertainty of the parameters too."""
        self.diagnostics.warn_unless_converged()
        return self.at_draws(model, draws).forecast(horizon)

    def plot_posterior(self) -> "Figure":
        """Each parameter's prior against its posterior."""
        from cyclework import plots

        priors = {name: distribution(prior) for name, prior in self.problem.priors.items()}
        return plots.posteriors(
            self.draws, priors, self.modes.peak, self._note("Heights are densities.")
        )

    def plot_responses(
        self, model: Model, variables: Sequence[str], horizon: int = 20, *, regime: Regime = "post"
    ) -> "Figure":
        """`responses` as a figure, with a row per shock and a column per variable."""
        from cyclework import plots

        table = self.at_draws(model).responses(variables, horizon, regime)
        side = f", {regime}-break" if self.problem.break_period else ""
        note = self._note(f"To one standard deviation{side}. Posterior median and 90% band.")
        return plots.responses(table, model.structure, note)

    def plot_forecast(self, model: Model, horizon: int) -> "Figure":
        """`forecast` after the last of the data, with a panel for each series."""
        from cyclework import plots

        table, note = (
            self.at_draws(model).forecast(horizon),
            "The band allows for the parameters too.",
        )
        return plots.forecasts(table, self.problem.sample, self._note(note))

    def plot_decomposition(
        self, model: Model, variable: str, since: When | None = None
    ) -> "Figure":
        """`Evaluation.historical_decomposition` at the mode, as stacked bars."""
        from cyclework import plots

        parts = self.at_mode(model).historical_decomposition(variable, since)
        bounds = listed(self.modes.on_bounds(self.problem.priors))
        where = f", which lies on a bound of the prior of {bounds}" if bounds else ""
        return plots.decomposition(parts, variable, f"At the posterior mode{where}.")

    def _summary(self) -> Parts:
        found, chains = self.diagnostics, len(self.draws.index.unique("chain"))
        return [
            f"Posterior from {len(self.draws)} draws in {chains} chains",
            self.problem.describe_sample(),
            self.summary().round({"ess": 0}).rename(columns={"low": "5%", "high": "95%"}),
            f"Log marginal likelihood {found.log_marginal_likelihood:.2f} "
            f"(standard error {found.log_marginal_likelihood_se:.2f}).",
            *self.cautions(),
        ]

    def _note(self, note: str) -> str:
        return f"{note} {self.gate_caution}".strip()

    def save(self, path: str | Path) -> None:
        """Write the estimate as NetCDF, which `load` and `arviz.from_netcdf` open.

        A file of that name is replaced, whole or not at all.
        """
        write_posterior(path, Contents(**vars(self)))

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """Read an estimate that `save` or the workflow wrote, in this or an earlier release."""
        return cls(*read_posterior(path))


@dataclass(frozen=True, repr=False)
class Fitted:
    """An estimate with its model solved at many draws, as `Estimate.at_draws` gives it.

    Bands are posterior medians with their 5% and 95% points, `low` and `high`. With a break,
    `regime` chooses the side whose shocks count.
    """

    estimate: Estimate
    likelihood: ModelLikelihood
    count: int

    @property
    def problem(self) -> Problem:
        return self.estimate.problem

    @property
    def effective_draws(self) -> float:
        """How many independent draws a band rests on, going by the slowest parameter."""
        return max(1.0, min(self.count, self.estimate.diagnostics.worst[1]))

    @cached_property
    def at_mode(self) -> SolvedModel:
        """The model at the mode, with its `solution` and the shocks' `covariance()`."""
        return self.likelihood.solve(self.estimate.mode)

    @cached_property
    def draws(self) -> list[SolvedModel]:
        """The same at each draw."""
        points = self.estimate.thinned(self.count)
        return collected(map(self.likelihood.solve, points), "Solving the draws", len(points))

    @cached_property
    def histories(self) -> list[tuple[SolvedModel, Smoothed]]:
        """Each of `draws`, with its smoothed `states` and `shocks`."""
        return [(solved, self.likelihood.smooth(solved)) for solved in self.draws]

    @property
    def span(self) -> str:
        return f"{self.likelihood.periods[0]}-{self.likelihood.periods[-1]}"

    @property
    def sides(self) -> list[slice]:
        periods = self.likelihood.periods
        first = self.problem.period(str(self.problem.break_period), "break")
        return [slice(periods[0], first - 1), slice(first, periods[-1])]

    def observing(self, sample: pd.DataFrame) -> "Fitted":
        """The same draws with other series, to simulate what the estimation did not see."""
        other = replace(self.estimate, problem=self.problem.seeing(sample))
        return Fitted(other, ModelLikelihood(self.likelihood.model, other.problem), self.count)

    def responses(
        self, variables: Sequence[str], horizon: int = 20, regime: Regime = "post", scale: float = 1
    ) -> pd.DataFrame:
        """The band of responses to one standard deviation. A `scale` of 100 gives percent."""
        names = chosen_names(self.likelihood.model.structure, variables)
        horizon, side = as_count(horizon, "the horizon"), regime_position(regime)
        return response_bands(self.draws, names, horizon, side, as_number(scale, "`scale`"))

    def forecast(self, horizon: int) -> pd.DataFrame:
        """As `Evaluation.forecast`, with the uncertainty of the parameters too."""
        return forecast_table(self.likelihood, self.draws, horizon)

    def variance_decomposition(
        self, variables: Sequence[str], horizon: int | None = None, regime: Regime = "post"
    ) -> pd.DataFrame:
        """`Solution.variance_decomposition` in `percent`: the mean, which adds up, and the band."""
        side = regime_position(regime)
        shares = [
            100 * each.solution.variance_decomposition(each.covariance(side), variables, horizon)
            for each in self.draws
        ]
        bands = band_summary(shares, shares[0].stack().index, "percent")
        return bands.assign(percent=np.mean(shares, axis=0).ravel())

    def historical_decomposition(self, variable: str, since: When | None = None) -> pd.DataFrame:
        """The posterior mean of `Evaluation.historical_decomposition`."""
        parts = [
            Evaluation(self.likelihood, pd.Series(point)).historical_decomposition(variable, since)
            for point in self.estimate.thinned(self.count)
        ]
        return pd.DataFrame(np.mean(parts, axis=0), parts[0].index, parts[0].columns)

    def recessions(
        self, output: str | Callable[[Solution], Loadings], causes: Mapping[str, str] | None = None
    ) -> pd.DataFrame:
        """By draw and US recession, each cause's part in the change of log `output`, in percent.

        `causes` gives each shock's cause, which is by default its own name.
        """
        parts = {}
        for draw, (solved, smoothed) in enumerate(self.histories):
            solution = solved.solution
            series = output(solution) if callable(output) else Loadings(solution.loadings(output))
            parts[draw] = recession_parts(solved, smoothed, series, self.problem.sample, causes)
        return pd.concat(parts, names=["draw"])


def combine_chains(
    posterior: Posterior, problem: Problem, modes: Modes, chains: list[pd.DataFrame], seed: int
) -> Estimate:
    draws = pd.concat(dict(enumerate(chains)), names=["chain", "draw"])
    return Estimate(problem, modes, diagnose(posterior, chains, seed), draws)
