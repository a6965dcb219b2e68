"""The exhibits that every Bayesian estimate has. `labels` maps names to what a reader sees."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.checks.summary import chain_statistics
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.settings import Prior
from cyclework.estimate.monte_carlo import Drawn, drawn
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.plots import posterior_panel, response_grid, response_panels

Labels = Mapping[str, str]
AS_NAMED: Labels = {}


def posterior_table(
    estimate: Estimate, title: str, labels: Labels = AS_NAMED, note: str = ""
) -> Table:
    """Priors, posteriors and convergence, with the estimate's cautions in the note."""
    found, priors = estimate.diagnostics, estimate.problem.priors
    data = estimate.summary().rename_axis("parameter")
    data["prior"] = [prior.distribution.replace("_", " ") for prior in priors.values()]
    data.insert(1, "prior_mean", [distribution(prior).mean() for prior in priors.values()])
    data.insert(2, "prior_sd", [distribution(prior).std() for prior in priors.values()])
    display = pd.DataFrame(
        [_printed(labels.get(name, name), priors[name], row) for name, row in data.iterrows()]
    )
    periods, (chains, length) = estimate.problem.sample.index, estimate.draws.index.levshape
    method = (
        f"{periods[0]} to {periods[-1]}; {chains} No-U-Turn chains of {length} draws from "
        "dispersed starts. ESS is the smaller of the bulk and tail effective sample sizes. "
        f"Log marginal likelihood {format_cell(found.log_marginal_likelihood, 2)} (bridge "
        f"sampling, standard error {found.log_marginal_likelihood_se:.2f})."
    )
    cautions = re.sub(r"\w+_\w+", lambda x: labels.get(x[0], x[0]), " ".join(estimate.cautions()))
    whole_note = " ".join(filter(None, [note, method, cautions]))
    return Table(title, data, whole_note, display=display)


def _printed(label: str, prior: Prior, row: pd.Series) -> dict[str, str]:
    shape = "from {:zg} to {:zg}".format(*prior.bounds)
    if prior.distribution != "uniform":  # as stated; the CSV file has the moments after any cut
        shape = f"({prior.mean:z.3g}, {prior.sd:.3g})" + f", {shape}" * bool(prior.truncated)
    # Two significant digits of the posterior's spread.
    digits = int(np.clip(1 - np.floor(np.log10(max(row["sd"], 1e-9))), 1, 6))
    return {
        "Parameter": label,
        "Prior (mean, s.d.)": f"{row['prior']} {shape}",
        "Mode": format_cell(row["mode"], digits),
        "Mean": format_cell(row["mean"], digits),
        "90% interval": format_interval(row["low"], row["high"], digits),
        "R-hat": format_cell(row["rhat"], 3),
        "ESS": format_cell(row["ess"], 0),
    }


def posterior_statistics(estimate: Estimate, prefix: str) -> dict[str, float]:
    found, draws = estimate.diagnostics, estimate.draws
    statistics = {
        "converged": found.converged,
        "divergences": draws["diverging"].sum(),
        "modes": len(estimate.modes.relevant),
        "log_marginal_likelihood": Drawn(
            found.log_marginal_likelihood, found.log_marginal_likelihood_se
        ),
        **{
            f"mean.{name}": Drawn(draws[name].mean(), draws[name].std() / np.sqrt(found.ess[name]))
            for name in estimate.problem.priors
        },
    }
    named = {f"{prefix}.{key}": value for key, value in statistics.items()}
    return drawn(chain_statistics(estimate, prefix) | named)


def cautioned(
    products: Mapping[str, object], estimates: Mapping[str, Estimate], spared: Sequence[str] = ()
) -> dict[str, object]:
    """A step's products, each table and figure warning of those estimates that fail a gate.

    The keys of `estimates` are what a reader knows them by. `spared` products rest on data alone.
    """
    marked = dict(products)
    for label, estimate in estimates.items():
        if not (caution := estimate.gate_caution):
            continue
        for name, each in marked.items():
            if isinstance(each, Table | Figure) and name not in spared and caution not in each.note:
                marked[name] = each.stamped(f"{label}: {caution}")
    return marked


def posterior_figure(estimate: Estimate, title: str, labels: Labels = AS_NAMED) -> Figure:
    priors = estimate.problem.priors
    columns = 5 if len(priors) > 24 else 4
    rows = math.ceil(len(priors) / columns)
    note = "Each panel spans its posterior, so a wide prior looks flat. Heights are densities."
    with draw(title, note, rows, columns, size=(7.5, 1 + 1.1 * rows)) as figure:
        for axes, (name, prior) in zip(figure.axes, priors.items(), strict=False):
            draws, mode = estimate.draws[name], estimate.modes.peak[name]
            posterior_panel(axes, draws, distribution(prior), mode, labels.get(name, name))
        for axes in figure.axes[len(priors) :]:
            axes.set_visible(False)
        figure.legend()
    return figure


def response_figure(
    cases: Mapping[str, pd.DataFrame],
    title: str,
    labels: Labels = AS_NAMED,
    note: str = "",
    unit: str = "percent",
    time: str = "Quarters",
) -> Figure:
    """A row per shock and a column per variable, with a line (and band, if given) per case."""
    every = pd.concat(cases.values())
    rows, columns, size = response_grid(every)
    with draw(title, note, rows, columns, size, sharex=True) as figure:
        response_panels(figure.axes, cases, labels, time)
        for axes, shock in zip(figure.axes[::columns], every["shock"].unique(), strict=True):
            axes.set_ylabel(labels.get(shock, shock) + f"\n({unit})" * bool(unit))
        if len(cases) > 1:
            figure.legend()
    return figure
