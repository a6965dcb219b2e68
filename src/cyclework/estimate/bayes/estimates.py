"""A finished Bayesian estimate, and its file: NetCDF that ArviZ opens."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr

from cyclework.dsge.model import Model
from cyclework.dsge.summary import Parts, as_html, as_text, plot
from cyclework.errors import DataError
from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.chains import SAMPLE_STATS
from cyclework.estimate.bayes.convergence import convergence_caution
from cyclework.estimate.bayes.diagnostics import Diagnostics, diagnose
from cyclework.estimate.bayes.evaluation import Evaluation, Regime, regime_position
from cyclework.estimate.bayes.forecasts import forecast_table
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.modes import Modes
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.posterior_paths import estimated_likelihood, responses_with_bands
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.problem_checks import scale_cautions
from cyclework.files import whole_file
from cyclework.inputs.dates import When
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_count

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT_VERSION = 1


@dataclass(frozen=True, repr=False)
class Estimate:
    """A finished Bayesian estimation, as `sample_posterior` returns it.

    It holds no model. Methods that need one take it, and check that it is the one estimated.

    Args:
        problem: The data, priors and calibration.
        modes: The modes that were found. `modes.peak` is the highest, by name.
        diagnostics: R-hat, effective sample sizes and the marginal likelihood.
        draws: A row per (chain, draw): the parameters, then the sampler's statistics.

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

    @property
    def mode(self) -> np.ndarray:
        """The highest mode, in the priors' order."""
        return self.problem.vector(self.modes.peak)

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
            f"{diverged} of {len(self.draws)} trajectories diverged or met parameters with no "
            "solution.": diverged > 0,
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
        likelihood = estimated_likelihood(model, self.problem, self.modes)
        return Evaluation(likelihood, pd.Series(self.mode, list(self.problem.priors)))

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
        economies = self._economies(model, draws)[1]
        return responses_with_bands(economies, variables, horizon, regime_position(regime))

    def forecast(self, model: Model, horizon: int, *, draws: int = 500) -> pd.DataFrame:
        """As `Evaluation.forecast`, with the uncertainty of the parameters too."""
        self.diagnostics.warn_unless_converged()
        return forecast_table(*self._economies(model, draws), horizon)

    def plot_posterior(self) -> "Figure":
        """Each parameter's prior against its posterior."""
        return plot("posteriors", self, self._note("Heights are densities."))

    def plot_responses(
        self, model: Model, variables: Sequence[str], horizon: int = 20, *, regime: Regime = "post"
    ) -> "Figure":
        """`responses` as a figure, with a row per shock and a column per variable."""
        table = self.responses(model, variables, horizon, regime=regime)
        side = f", {regime}-break" if self.problem.break_period else ""
        note = self._note(f"To one standard deviation{side}. Posterior median and 90% band.")
        return plot("responses", table, model.structure, note)

    def plot_forecast(self, model: Model, horizon: int) -> "Figure":
        """`forecast` after the last of the data, with a panel for each series."""
        table, note = self.forecast(model, horizon), "The band allows for the parameters too."
        return plot("forecasts", table, self.problem.sample, self._note(note))

    def plot_decomposition(
        self, model: Model, variable: str, since: When | None = None
    ) -> "Figure":
        """`Evaluation.historical_decomposition` at the mode, as stacked bars."""
        parts = self.at_mode(model).historical_decomposition(variable, since)
        bounds = listed(self.modes.on_bounds(self.problem.priors))
        where = f", which lies on a bound of the prior of {bounds}" if bounds else ""
        return plot("decomposition", parts, variable, f"At the posterior mode{where}.")

    def __repr__(self) -> str:
        return as_text(self._summary())

    def _repr_html_(self) -> str:
        return as_html(self._summary())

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

    def _economies(self, model: Model, draws: int) -> tuple[ModelLikelihood, list[SolvedModel]]:
        likelihood = estimated_likelihood(model, self.problem, self.modes)
        points = self.thinned(as_count(draws, "`draws`", least=1))
        return likelihood, [likelihood.economy(point) for point in points]

    def _note(self, note: str) -> str:
        found = self.diagnostics
        return note if found.converged else f"{note} {convergence_caution(*found.worst)}"

    def save(self, path: str | Path) -> None:
        """Write the estimate as NetCDF, which `load` and `arviz.from_netcdf` open.

        A file of that name is replaced, whole or not at all.
        """
        dataset = self.draws.astype({"diverging": bool, "n_steps": int}).to_xarray()
        posterior = dataset[list(self.problem.priors)].assign_attrs(
            cyclework_format=FORMAT_VERSION,
            problem=self.problem.model_dump_json(),
            modes=self.modes.model_dump_json(),
            diagnostics=self.diagnostics.model_dump_json(),
        )
        groups = {"posterior": posterior, "sample_stats": dataset[list(SAMPLE_STATS)]}
        # Through memory, because HDF5 does not fail cleanly on a full disk.
        content = xr.DataTree.from_dict(groups).to_netcdf(engine="h5netcdf")
        try:
            with whole_file(Path(path).expanduser().resolve()) as scratch:
                scratch.write_bytes(content)
        except OSError as error:
            raise DataError(f"Cannot write {path}: {error.strerror}. Name another file.") from None

    @classmethod
    def load(cls, path: str | Path) -> "Estimate":
        """Read an estimate that `save` or the workflow wrote, in this or an earlier release."""
        try:
            tree = xr.load_datatree(Path(path).expanduser(), engine="h5netcdf")
            stored = tree["posterior"].attrs
            if stored["cyclework_format"] > FORMAT_VERSION:
                raise DataError(f"{path} was written by a later cyclework. Upgrade to read it.")
            parts = [
                tree[group].to_dataset().to_dataframe() for group in ("posterior", "sample_stats")
            ]
            return cls(
                Problem.model_validate_json(stored["problem"]),
                Modes.model_validate_json(stored["modes"]),
                Diagnostics.model_validate_json(stored["diagnostics"]),
                pd.concat(parts, axis=1).astype(float),
            )
        except (OSError, KeyError, ValueError):
            raise DataError(
                f"{path} is missing, damaged or no saved estimate. Restore it or rebuild it."
            ) from None


def combine_chains(
    posterior: Posterior, problem: Problem, modes: Modes, chains: list[pd.DataFrame], seed: int
) -> Estimate:
    draws = pd.concat(dict(enumerate(chains)), names=["chain", "draw"])
    return Estimate(problem, modes, diagnose(posterior, chains, seed), draws)
