"""Exhibits of the four posteriors: parameters, what they imply, and the models compared."""

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.exhibits.posteriors import (
    posterior_figure,
    posterior_statistics,
    posterior_table,
)
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.fitted import Fitted
from cyclework.studies.inventories.shopping import shopping_cost

BAND = (0.05, 0.95)
_PREFIXES = {"full": "posterior", "pre": "pre", "post": "post", "usage": "usage"}
# Label and decimals.
_IMPLIED = {
    "mu": ("μ", 2),
    "alpha": ("α", 4),
    "sigma": ("σ", 4),
    "theta_g": ("θ_g", 3),
    "theta_s": ("θ_s", 3),
    "gamma": ("γ", 3),
    "sd_eF": ("s.d. eF, %", 2),
    "shopping_cost": ("Shopping cost, % of goods output", 2),
}


def parameter_exhibits(estimates: dict[str, Estimate]) -> dict[str, object]:
    fits = {case: Fitted.of(each, len(each.draws)) for case, each in estimates.items()}
    implied = {case: pd.DataFrame(map(_implied, fit.economies)) for case, fit in fits.items()}
    comparison = _comparison(fits["full"], fits["usage"])
    statistics = {
        "inventories.mu": implied["full"]["mu"].median(),
        "inventories.alpha": implied["full"]["alpha"].median(),
        "inventories.posterior.shopping_cost": implied["full"]["shopping_cost"].median(),
        "inventories.usage.log_bayes_factor": comparison.data["log_bayes_factor"]["usage"],
    }
    for case, fit in fits.items():
        prefix = f"inventories.{_PREFIXES[case]}"
        statistics |= posterior_statistics(fit.estimate, prefix)
        statistics[f"{prefix}.complements"] = fit.share_of_complements
    title = f"Priors and posteriors, {fits['full'].span}"
    return {
        **{case: _posterior_table(case, fit) for case, fit in fits.items()},
        "densities": posterior_figure(estimates["full"], title, labels.PARAMETERS),
        "implied": _implied_table(implied, fits),
        "comparison": comparison,
        "statistics": statistics,
    }


def _name(case: str, fit: Fitted) -> str:
    return f"Usage only, {fit.span}" if case == "usage" else fit.span


def _posterior_table(case: str, fit: Fitted) -> Table:
    note = "The shock called target is eF, measured by its effect on the desired ratio of F to C."
    if len(fit.by_sign_of_nu()) > 1:
        nu = fit.estimate.draws["nu"]
        note += (
            f" The mean of ν falls between two modes: {fit.share_of_complements:.0%} of the draws "
            f"have ν > 0 (median {nu[nu > 0].median():.1f}) and the rest ν < 0 (median "
            f"{format_cell(nu[nu < 0].median(), 2)}). Their weights depend on the prior's tails."
        )
    note += left_out_note(blank_periods(fit.estimate.problem.sample))
    title = f"Input and output inventories: estimates. {_name(case, fit)}"
    return posterior_table(fit.estimate, title, labels.PARAMETERS, note)


def _implied(economy: SolvedModel) -> dict[str, float]:
    p = economy.solution.parameters
    target = economy.solution.structure.exogenous.index("target")
    c = p["steady_C"] / p["steady_Yg"]
    p["sd_eF"] = 100 * abs(p["eF_per_target"]) * np.sqrt(economy.covariance()[target, target])
    p["shopping_cost"] = 100 * shopping_cost(c, p["f"], p["alpha"], p["mu"])
    return {name: p[name] for name in _IMPLIED}


def _implied_table(implied: dict[str, pd.DataFrame], fits: dict[str, Fitted]) -> Table:
    summaries = {
        case: draws.quantile([0.5, *BAND]).T.set_axis(["median", "low", "high"], axis=1)
        for case, draws in implied.items()
    }
    display = {"Parameter": [*(label for label, _ in _IMPLIED.values()), "Probability of ν > 0"]}
    for case, summary in summaries.items():
        cells = [
            f"{format_cell(median, digits)} {format_interval(low, high, digits)}"
            for (_, digits), (median, low, high) in zip(
                _IMPLIED.values(), summary.to_numpy(), strict=True
            )
        ]
        display[_name(case, fits[case])] = [*cells, f"{fits[case].share_of_complements:.2f}"]
    note = (
        "Posterior medians and 90% intervals. At each draw α, σ, θ_g, θ_s and γ are set so that "
        "the steady state matches the sample's five ratios. The shopping cost is appendix C's, at "
        "the draw's steady state. In the usage-only model θ_g is a share of gross output."
    )
    data = pd.concat(summaries, names=["case", "parameter"])
    return Table("What the estimates imply", data, note, display=pd.DataFrame(display))


def _comparison(baseline: Fitted, usage: Fitted) -> Table:
    estimates = {"baseline": baseline.estimate, "usage": usage.estimate}
    data = pd.DataFrame(
        {
            "parameters": len(each.problem.priors),
            "log_marginal_likelihood": each.diagnostics.log_marginal_likelihood,
            "standard_error": each.diagnostics.log_marginal_likelihood_se,
            "max_rhat": max(each.diagnostics.rhat.values()),
        }
        for each in estimates.values()
    ).set_axis(pd.Index(list(estimates), name="model"))
    evidence = data["log_marginal_likelihood"]
    data.insert(3, "log_bayes_factor", evidence - evidence["baseline"])
    headings = ["Parameters", "Log marginal likelihood", "s.e.", "Log Bayes factor", "Worst R-hat"]
    display = data.set_axis(headings, axis=1).set_axis(
        pd.Index(["Stocks yield a service (baseline)", "Usage only (appendix D)"], name="Model")
    )
    note = (
        f"{baseline.span}, with the same data and the same priors on shared parameters. Bridge "
        "sampling. A negative log Bayes factor favours the baseline. The standard errors cover "
        "simulation noise only, not the choice of priors."
    )
    digits = dict.fromkeys(headings[1:4], 2)
    return Table("Two ways to model input inventories", data, note, digits, display)
