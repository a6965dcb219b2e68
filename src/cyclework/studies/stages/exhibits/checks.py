"""Checks of the three cases, the modes of their posteriors, and the causes of our misses."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.checks.predictive import sample_facts
from cyclework.estimate.bayes.checks.summary import Checks, check_estimate
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.sampler.coordinates import draw_shares
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.settings import Prior
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.posteriors import cautioned
from cyclework.exhibits.scorecard import read_published
from cyclework.exhibits.tables import Table
from cyclework.measure.accounts import Accounts
from cyclework.measure.input_output import UseTable
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.data import capital_shares_with_research_expensed
from cyclework.studies.stages.estimate.claims import aligned_spread, cited_results
from cyclework.studies.stages.estimate.moments import observed_facts
from cyclework.studies.stages.estimate.problems import likelihood_of, model_of, with_prior_on_T
from cyclework.studies.stages.exhibits import labels
from cyclework.studies.stages.exhibits.calibration import table2_statistics
from cyclework.studies.stages.settings import CASES, MAIN_CASE, ONE_SECTOR, PREFIXES, DataSettings

_LISTED = 30.0  # a mode whose log mass is lower than the largest by more is only counted


def case_exhibits(
    estimates: dict[str, Estimate],
    forecasts: dict[str, pd.DataFrame],
    spread: pd.DataFrame | None,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    main = estimates[MAIN_CASE]
    steady = likelihood_of(main.problem).solve(main.mode).solution.steady_state
    stocks_over_gdp = steady["N"] / steady["GDP"]
    cases = [
        CheckedCase(
            labels.MODELS[case],
            f"stages.{PREFIXES[case]}".removesuffix("."),
            _checks(estimates[case], forecasts[case], spread, stocks_over_gdp, draws, seed),
        )
        for case in CASES
    ]
    names = {x: labels.parameter_label(x) for case in CASES for x in estimates[case].problem.priors}
    modes = cautioned(
        {"modes": mode_table(estimates)}, {labels.MODELS[x]: estimates[x] for x in CASES}
    )
    return check_exhibits(cases, "Stages of production", names | labels.SERIES) | modes


def _checks(
    estimate: Estimate,
    forecasts: pd.DataFrame,
    spread: pd.DataFrame | None,
    stocks_over_gdp: float,
    draws: int,
    seed: int,
) -> Checks:
    sample, when = estimate.problem.sample, str(estimate.problem.break_period)
    aligned = None if spread is None else aligned_spread(spread["spread"], sample)
    words = labels.result_labels(observed_recessions(sample)[-1].label)

    def results(solved: SolvedModel) -> dict[str, float]:
        return {words[key]: x for key, x in cited_results(solved, sample, aligned).items()}

    return check_estimate(
        model_of(estimate.problem),
        estimate,
        forecasts=forecasts,
        facts=partial(_named_facts, break_period=when, stocks_over_gdp=stocks_over_gdp),
        results=results,
        draws=draws,
        seed=seed,
    )


def _named_facts(sample: pd.DataFrame, break_period: str, stocks_over_gdp: float) -> dict:
    if not {"gdp", "hours"} <= set(sample):  # the paper's facts need both
        return sample_facts(sample)
    return {
        f"{labels.MOMENTS[fact]}, {labels.REGIME_WORDS[regime]}": value
        for (regime, fact), value in observed_facts(sample, break_period, stocks_over_gdp).items()
    }


def mode_table(estimates: Mapping[str, Estimate]) -> Table:
    every = {case: _modes(estimates[case]) for case in CASES}
    data = pd.concat(every, names=["model", "mode"])
    recession = observed_recessions(estimates[MAIN_CASE].problem.sample)[-1].label
    columns = {
        "log_density": "Log density, less the highest",
        "log_mass": "Log mass, less the largest",
        "found_by": "Searches",
        "share": "Share of draws",
        **{name: labels.parameter_label(name) for name in data if name.startswith(("var", "rho"))},
        "investment": f"Investment wedge in {recession}",
    }
    display = data.loc[data["log_mass"] > -_LISTED, list(columns)]
    counts = "; ".join(
        f"{labels.MODELS[case].lower()}, {len(found)} in {found['found_by'].sum()} searches"
        for case, found in every.items()
    )
    note = (
        f"Modes found: {counts}. The CSV file has them all. Mass is Laplace's approximation. "
        "Chains jump among the modes that have a share, which is that of the draws nearest to "
        "each; the others get no chain. No search can prove that none was missed. The last column "
        "is the wedge's part in GDP's change from peak to trough, in percent."
    )
    digits = dict.fromkeys(columns.values(), 2)
    digits |= {columns[x]: 1 for x in ("log_density", "log_mass", "varrho", "investment")}
    display = display.rename(index=labels.MODELS, columns=columns).rename_axis(["Model", "Mode"])
    return Table("The modes of each posterior, and their weights", data, note, digits, display)


def _modes(estimate: Estimate) -> pd.DataFrame:
    likelihood, modes = likelihood_of(estimate.problem), estimate.modes
    sample = estimate.problem.sample
    posterior, relevant, rows = likelihood.posterior(), modes.relevant, []
    shares = draw_shares(posterior, modes, estimate.thinned(len(estimate.draws)))
    for mode in modes.modes:
        point = posterior.priors.values(np.array(mode.point))
        named = dict(zip(posterior.priors.names, point, strict=True))
        sound = mode.converged and mode.positive_definite
        rows.append(
            {
                "log_density": mode.log_density - modes.modes[0].log_density,
                "log_mass": mode.log_mass if sound or mode in relevant else np.nan,
                "found_by": mode.found_by,
                "share": shares[relevant.index(mode)] if mode in relevant else np.nan,
                **{name: x for name, x in named.items() if name.startswith(("varrho", "rho"))},
                "investment": cited_results(likelihood.solve(point), sample)["investment"],
            }
        )
    table = pd.DataFrame(rows, range(1, len(rows) + 1))
    return table.assign(log_mass=table["log_mass"] - table["log_mass"].max())


_PAPERS_T = Prior(distribution="normal", mean=0, sd=20)  # section 9.2


def share_checks(
    accounts: list[pd.DataFrame],
    use_tables: pd.DataFrame,
    concordance: Path,
    settings: DataSettings,
) -> dict[str, float]:
    """Workflow step: Table 1's capital shares, by the accounting of the paper's day."""
    use = UseTable.of_year(use_tables, settings.shares_year)
    durables, whole = capital_shares_with_research_expensed(
        Accounts(*accounts), use, concordance, settings.durables_return
    )
    return {
        "stages.calibration.alpha_1_research_expensed": durables,
        f"stages.calibration.{ONE_SECTOR}.alpha_research_expensed": whole,
    }


def table2_checks(problem: Problem, published: Path, starts: int, seed: int) -> dict[str, float]:
    """Workflow step: Table 2 under the paper's prior, at the one mode that is nearest to it.

    The printed correlations choose among the modes, so this shows only that such a mode exists.
    """
    likelihood = likelihood_of(with_prior_on_T(problem, _PAPERS_T))
    posterior = likelihood.posterior()
    modes = find_modes(posterior, starts, seed, problem.start).modes
    points = (posterior.priors.values(np.array(mode.point)) for mode in modes)
    ours = pd.DataFrame([table2_statistics(likelihood.solve(point)) for point in points])
    ours = ours.add_prefix("stages.")
    printed = pd.Series({row.key: float(row.published) for row in read_published([published])})
    nearest = (ours - printed).filter(like=".correlation.").pow(2).sum(axis=1).idxmin()
    return ours.loc[nearest].add_suffix("_at_nearest_mode").to_dict() | {
        "stages.table2.nearest_mode.lower_by": modes[0].log_density - modes[nearest].log_density
    }
