"""The authors' side of the comparison: their objectives, their slip and their bootstrap."""

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.dsge.declaring.notation import Values
from cyclework.dsge.solution import Solution, solve
from cyclework.errors import ConfigError
from cyclework.estimate.classical.bootstrap import replication_stream
from cyclework.estimate.classical.bounded_var import spectral_radius
from cyclework.estimate.classical.maximum_likelihood import local_search
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.data import saved_quarterly_sample
from cyclework.studies.accounting.depression.data import saved_annual_sample
from cyclework.studies.accounting.estimate.likelihood import ReducedForm, objective
from cyclework.studies.accounting.estimate.parameters import ENTRIES, Process, Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import refit
from cyclework.studies.accounting.estimate.wedges import Accounting
from cyclework.studies.accounting.model.equations import MODEL, marginal_utility
from cyclework.studies.accounting.model.linear import LinearModel, Numbers
from cyclework.studies.accounting.settings import MAIN_CASE, OBSERVED, PUBLISHED, GivenProcess

_LIMITS = (-0.999, 1.1)  # of P's entries in their annual programs
_NEAR = 0.01
_QUARTERLY_SEARCHES = 50  # no quarterly band rests on ours: they only test the authors' ends


class _SlippedModel(LinearModel):
    """With variable utilization, the authors' program gives next period's marginal product an
    elasticity to capital of −1, not θ − 1, when it solves for the response to the wedges."""

    def solve(self, mean: Numbers, P: Numbers) -> Solution:
        linear = MODEL.linearize(self._parameters(mean, P))
        right = solve(linear)
        p, s = Values(right.parameters), Values(right.steady_state)
        # The slip adds this much of k' to the Euler equation. The second term takes it back
        # where k' responds to k, for their root on capital is right.
        extra = p.beta_hat * marginal_utility(s, p) * p.theta**2 * s.y / s.k
        euler, (k,) = MODEL.structure.equations.index("euler"), MODEL.structure.positions("k")
        linear.jacobian[euler, k] += extra
        linear.jacobian[euler, -9] -= extra * right.policy[k, 0]
        return solve(linear)


class SlippedPrototype(Prototype):
    @property
    def linear(self) -> LinearModel:
        return _SlippedModel(self.rates)


def saved_sample_objectives(
    fits: dict[str, WedgeFit], quarterly: Source, annual: Source
) -> dict[str, float]:
    """Objectives on the samples as the authors saved them, whose rounding moves the last digits.

    Keys that end in `_with_slip` hold what we get with their slip copied, for the scorecard.
    """
    samples = {4: saved_quarterly_sample(quarterly), 1: saved_annual_sample(annual)}
    values = {}
    for name, fit in fits.items():
        economy, process, case = fit.economy, fit.process, name.removesuffix(PUBLISHED)
        observed = economy.observed(samples[economy.periods_a_year].loc[: fit.last])
        prefix = "accounting" if name == MAIN_CASE else "accounting.variants"
        key = f"{prefix}.{case}.{'best_objective' if fit.searches else 'objective_at_published'}"
        values[key] = objective(economy, process, observed)
        if not economy.variant.variable_utilization:
            continue
        form = ReducedForm(SlippedPrototype(**dict(economy)), observed)
        if not fit.searches:
            values[f"{key}_with_slip"] = form.filtered_objective(process)
        elif (search := local_search(form.problem, form.point(process))).converged:
            values[f"{key}_with_slip"] = search.objective
            for entry, value in form.process(search.point).entries.items():
                values[f"accounting.{case}.process.{entry}_with_slip"] = value
    return values


def given_accounts(sample: pd.DataFrame, like: Prototype, given: GivenProcess) -> Accounting:
    """The accounts of an economy with the wedge on the gross return, under a given process."""
    P = np.array(given.P)
    if spectral_radius(P) >= 1:
        raise ConfigError("`accounting.appendix.gross_return.P` has a root of 1 or more. Lower it.")
    options = {"investment_wedge": "gross_return", "adjustment_cost": given.adjustment_cost}
    economy = like.model_copy(update={"variant": like.variant.model_copy(update=options)})
    mean = np.linalg.solve(np.eye(4) - P, given.intercept)
    return Accounting(sample, economy, Process.of(mean, P, np.zeros((4, 4))))  # no path needs Q


def searched_again(
    fits: dict[str, WedgeFit], files: dict[str, str], source: Source, replications: int, seed: int
) -> pd.DataFrame:
    """Workflow step: a row for each `case` and replication, with the authors' `ENTRIES`.

    Where we searched too, `gain` is the fall in the objective from their end to ours, whose
    entries start with `our_`. Our search starts where theirs did, and copies their slip.
    """
    rows = []
    for case, file in files.items():
        fit, saved = fits[case + PUBLISHED], loadmat(source.path(file))
        annual = fit.economy.periods_a_year == 1
        searches = replications if annual else min(replications, _QUARTERLY_SEARCHES)
        for number, estimated in enumerate(saved["Theta"].real):
            values = np.zeros(len(ENTRIES))
            values[saved["ind"].ravel().astype(int) - 1] = estimated
            theirs = Process.of_authors(values)
            limited = annual and np.abs(np.subtract.outer(theirs.P, _LIMITS)).min() < _NEAR
            rows.append({"case": case, "annual": annual, "at_limit": limited, **theirs.entries})
            if number < searches:
                random = replication_stream(seed, case, number)
                rows[-1] |= _ours(fit, saved["Data"][:, number].real, theirs, random)
    return pd.DataFrame(rows)


def _ours(
    fit: WedgeFit, series: np.ndarray, theirs: Process, random: np.random.Generator
) -> dict[str, float]:
    """`series` holds one simulated sample, a series after another."""
    economy, columns = fit.economy, series.reshape(len(OBSERVED), -1).T
    if economy.variant.variable_utilization:
        economy = SlippedPrototype(**dict(economy))
    periods = pd.period_range(end=fit.last, periods=len(columns), freq=pd.Period(fit.last).freq)
    form = ReducedForm(economy, economy.observed(pd.DataFrame(columns, periods, list(OBSERVED))))
    found = refit(form, fit.process, random)
    if not found["converged"]:
        return {}
    ours = Process.of_entries(np.array([found[name] for name in ENTRIES]))
    gain = form.filtered_objective(theirs) - form.filtered_objective(ours)
    return {"gain": gain, **{f"our_{name}": found[name] for name in ENTRIES}}
