"""Exhibits of the estimated cases: their parameters, what those imply, and the models compared."""

import math
from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.bayes.pandemic import scale_labels, scaled_note
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import Drawn, drawn_centres
from cyclework.exhibits import posteriors
from cyclework.exhibits.tables import Table, format_cell, with_bands
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.inventories.estimate.implications import implied, share_of_complements
from cyclework.studies.inventories.estimate.problems import model_of, sign_of_nu
from cyclework.studies.inventories.exhibits.labels import CASES, PARAMETERS
from cyclework.studies.inventories.settings import FULL, MAIN_CASE, USAGE


def fitted(estimates: Mapping[str, Estimate], draws: int) -> dict[str, Fitted]:
    return {case: each.at_draws(model_of(each.problem), draws) for case, each in estimates.items()}


def case_label(case: str, fit: Fitted) -> str:
    return f"{CASES[case]}, {fit.span}"


def cautioned(products: Mapping[str, object], fits: Mapping[str, Fitted]) -> dict[str, object]:
    """The products, with a warning of each of these cases that has not converged."""
    estimates = {case_label(case, fit): fit.estimate for case, fit in fits.items()}
    return posteriors.cautioned(products, estimates)


_DIGITS = {"mu": 2, "alpha": 4, "sigma": 4, "theta_g": 3, "theta_s": 3, "gamma": 3}
_DIGITS |= {"sd_eF": 2, "shopping_cost": 2, "elasticity_M": 3}


def parameter_exhibits(estimates: dict[str, Estimate]) -> dict[str, object]:
    """Workflow step."""
    fits = fitted(estimates, max(len(each.draws) for each in estimates.values()))
    draws = {case: pd.DataFrame(map(implied, fit.draws)) for case, fit in fits.items()}
    comparison = _comparison(fits)
    main, papers = (
        drawn_centres(band_summary(draws[x], draws[x].columns), "median", fits[x].effective_draws)
        for x in (MAIN_CASE, FULL)
    )
    error = math.hypot(*comparison.data["standard_error"])
    statistics = {
        **{name: papers[name] for name in ("mu", "alpha", "alpha_at_printed_mu")},  # as printed
        "elasticity_M": main["elasticity_M"],
        "posterior.shopping_cost": main["shopping_cost"],
        "posterior.sign_of_nu": sign_of_nu(fits[MAIN_CASE].problem),
        f"{USAGE}.log_bayes_factor": Drawn(comparison.data["log_bayes_factor"][USAGE], error),
        f"{USAGE}.log_bayes_factor_se": Drawn(error),
    }
    for case, estimate in estimates.items():
        prefix = {MAIN_CASE: "posterior", FULL: f"{case}.posterior"}.get(case, case)
        statistics |= posteriors.posterior_statistics(estimate, prefix)
        statistics[f"{prefix}.complements"] = Drawn(share_of_complements(estimate))
    title = f"Priors and posteriors. {case_label(MAIN_CASE, fits[MAIN_CASE])}"
    exhibits = {
        "densities": posteriors.posterior_figure(
            estimates[MAIN_CASE], title, _names(fits[MAIN_CASE])
        ),
        "implied": _implied_table(draws, fits),
        "comparison": comparison,
        "statistics": {f"inventories.{key}": value for key, value in statistics.items()},
    }
    return cautioned(exhibits, fits) | {case: _posterior_table(case, x) for case, x in fits.items()}


def _names(fit: Fitted) -> dict[str, str]:
    return PARAMETERS | scale_labels(fit.problem)


def _posterior_table(case: str, fit: Fitted) -> Table:
    note = "The shock called target is eF, measured by its effect on the desired ratio of F to C."
    if 0.05 <= (share := share_of_complements(fit.estimate)) <= 0.95:
        nu = fit.estimate.draws["nu"]
        note += (
            f" The mean of ν pools draws of both signs: {share:.0%} have ν > 0 (median "
            f"{nu[nu > 0].median():.2f}) and {1 - share:.0%} have ν < 0 (median "
            f"{format_cell(nu[nu < 0].median(), 2)})."
        )
    note += left_out_note(blank_periods(fit.problem.sample)) + scaled_note(fit.problem)
    title = f"Input and output inventories: estimates. {case_label(case, fit)}"
    return posteriors.posterior_table(fit.estimate, title, _names(fit), note)


def _implied_table(draws: dict[str, pd.DataFrame], fits: dict[str, Fitted]) -> Table:
    bands = {case: band_summary(x[list(_DIGITS)], pd.Index(_DIGITS)) for case, x in draws.items()}
    display = {"Parameter": [*(PARAMETERS[name] for name in _DIGITS), "Probability of ν > 0"]}
    for case, fit in fits.items():
        cells = [with_bands(bands[case], digits)[name] for name, digits in _DIGITS.items()]
        imposed = " (imposed)" if sign_of_nu(fit.problem) else ""
        complements = f"{share_of_complements(fit.estimate):.2f}{imposed}"
        display[case_label(case, fit)] = [*cells, complements]
    note = (
        "Posterior medians and 90% intervals. At each draw α, σ, θ_g, θ_s and γ are set so that "
        "the steady state matches the sample's five ratios. The shopping cost is appendix C's, at "
        "the draw's steady state. In the usage-only model θ_g is a share of gross output."
    )
    data = pd.concat(bands, names=["case", "parameter"])
    return Table("What the estimates imply", data, note, display=pd.DataFrame(display))


def _comparison(fits: dict[str, Fitted]) -> Table:
    models = {FULL: "Stocks yield a service", USAGE: "Usage only (appendix D)"}
    data = pd.DataFrame(
        {
            "parameters": len(fit.problem.priors),
            "log_marginal_likelihood": fit.estimate.diagnostics.log_marginal_likelihood,
            "standard_error": fit.estimate.diagnostics.log_marginal_likelihood_se,
            "max_rhat": fit.estimate.diagnostics.worst[0],
        }
        for fit in map(fits.__getitem__, models)
    ).set_axis(pd.Index(models, name="model"))
    evidence = data["log_marginal_likelihood"]
    data.insert(3, "log_bayes_factor", evidence - evidence[FULL])
    headings = ["Parameters", "Log marginal likelihood", "s.e.", "Log Bayes factor", "Worst R-hat"]
    note = (
        f"{fits[FULL].span}, on the same detrended levels; the posterior tables give each model's "
        "priors. Bridge sampling. A negative log Bayes factor favors the first model. The standard "
        "errors cover simulation noise only, not the choice of priors."
    )
    display = data.set_axis(headings, axis=1).set_axis(pd.Index(models.values(), name="Model"))
    digits = dict.fromkeys(headings[1:4], 2)
    return Table("Two ways to model input inventories", data, note, digits, display)
