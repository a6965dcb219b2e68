"""The study's tables. `basis` is a sentence on the sample and the parameters behind one."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pandas as pd

from cyclework.estimate.classical.maximum_likelihood import TOLERANCE
from cyclework.exhibits.recessions import Named, cause_table
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.results import BIAS, SHIFTS, Bootstrap
from cyclework.studies.accounting.estimate.wedges import Decomposition, LinearMiss
from cyclework.studies.accounting.exhibits.terms import case_name
from cyclework.studies.accounting.settings import MAIN_VARIANT, WEDGES

EXPERIMENTS = {
    "data": "Data",
    **{wedge: f"{wedge.capitalize()} wedge alone" for wedge in WEDGES},
    **{f"no_{wedge}": f"All but the {wedge} wedge" for wedge in WEDGES},
    "all": "All four wedges",
}
METHOD = (
    "Log-linear model; inactive wedges keep their values of the first period but still serve to "
    "forecast, and capital is the measured stock."
)
PHI = (
    "A wedge's share of the fit, φ, is 1 / MSE over the sum of the four wedges' 1 / MSE, where MSE "
    "is the mean squared gap between the data and its path."
)
LINEAR_CHECK = (
    "The labor wedge is known both exactly and as the log-linear model has it. The error is the "
    "largest gap between the two in the episode, in log points. The model is a rough guide if that "
    "is over one point and over a quarter of the wedge's largest move."
)

# The paper's table for each of the authors' files.
_PAPER_TABLES = {
    "runmle.mat": "I",
    "runmle1.mat": "I",
    "runmle1cu.mat": "A1",
    "runmle1adj.mat": "A2",
    "runmle1adje.mat": "A3",
    "runmleadj.mat": "A4",
    "runmleadje.mat": "A5",
}
_COLLINEAR = 0.01  # of `Process.unexplained`


def parameter_table(
    fit: WedgeFit,
    basis: str,
    bootstrap: Bootstrap | None = None,
    authors: WedgeFit | None = None,
    file: str | None = None,
) -> Table:
    """`authors` is their estimate of the same case, and `file` its name in their archive."""
    economy, data = fit.economy, pd.DataFrame({"estimate": fit.process.entries})
    theirs = ""
    if bootstrap:
        data = data.join(bootstrap.entry_bands)
    if authors:
        data["authors"] = pd.Series(authors.process.entries)
        theirs = f", and {format_cell(authors.objective, 2)} at the authors' parameters"
    data = data.loc[economy.free_entries].rename_axis("entry")
    roots = sorted(np.abs(np.linalg.eigvals(fit.process.P)), reverse=True)
    note = (
        f"s' = (I − P) mean + P s + Q ε', with ε standard normal. {basis} "
        f"Annual trend growth: population {economy.population_growth:.2%}, technology "
        f"{economy.technology_growth:.2%}. "
        f"The roots of P have moduli {', '.join(f'{root:.4f}' for root in roots)}. "
        f"The objective (lower is better) is {format_cell(fit.objective, 2)}{theirs}. "
        f"Of {len(fit.searches)} searches from random starts, {len(fit.optima)} converged and "
        f"{fit.times_found} reached this optimum."
    )
    if (share := fit.process.unexplained) <= _COLLINEAR:
        note += (
            f" The other wedges' innovations explain all but {share:.2%} of the investment "
            "wedge's, so large entries of P offset each other and should not be read one by one."
        )
    if bootstrap:
        note += f" {bootstrap.note(len(bootstrap.draws))}"
        if outside := (~data["estimate"].between(data["low"], data["high"])).sum():
            note += f" Estimates outside their band: {outside} of {len(data)}."
    label = f"Table {_PAPER_TABLES[file]}. " if file in _PAPER_TABLES else ""
    title = f"{label}The process of the wedges: {_variant_name(economy)}"
    return Table(title, data, note, display=_matrices(data, economy))


def moment_table(title: str, moments: pd.DataFrame, smoothing: float, basis: str) -> Table:
    labels = {"sd": "SD / SD of output"} | {
        name: f"k = {format_cell(k, 0)}" for name, k in SHIFTS.items()
    }
    display = moments.rename(columns=labels, index=str.capitalize)
    note = (
        "Columns k give the correlation of x at t with y at t − k; output is that of the data. "
        f"Series are logged and HP-filtered (λ = {smoothing:g}). {basis}"
    )
    return Table(title, moments, note, digits=2, display=display)


def trough_table(parts: Decomposition, basis: str) -> Table:
    def pick(each: Decomposition) -> pd.DataFrame:
        levels = each.at_trough.loc[list(EXPERIMENTS)]
        return levels.join(each.phi.T.add_prefix("phi_")).rename_axis("experiment")

    first, last = parts.periods[[0, -1]]
    title = f"What each wedge does by {parts.trough} ({first} = 100)"
    note = (
        f"Per person; output and investment are detrended. {PHI} It covers {first} to {last}. "
        f"{METHOD} {basis}"
    )
    return _banded_table(title, _banded(pick, parts), note)


def recession_table(recessions: dict[str, Decomposition], basis: str) -> Table:
    rows = {label: output_row(parts) for label, parts in recessions.items()}
    note = (
        "Detrended output per person at the trough (the peak = 100), in the data and with each "
        f"wedge alone. {PHI} {METHOD} {basis}"
    )
    title = "Output in every NBER recession, and each wedge's share of the fit"
    return _banded_table(title, pd.concat(rows, names=["recession"]).droplevel(-1), note)


def wedge_cause_table(causes: pd.DataFrame, verdicts: Mapping[str, Named], basis: str) -> Table:
    note = (
        "Output is per person and detrended. Each wedge acts alone in the log-linear model, while "
        "all four states serve to forecast it. The paper's experiments, in the other tables, "
        "differ: they count a wedge's whole move, expected or not, and leave out the capital that "
        f"it builds. {basis}"
    )
    labels = {wedge: f"{wedge.capitalize()} wedge" for wedge in WEDGES}
    title = "What the wedges contribute to each recession"
    return cause_table(causes, labels, title, note, verdicts)


def linear_table(misses: dict[tuple[str, str], LinearMiss]) -> Table:
    rows = {key: (100 * x.move, 100 * x.error, x.rough) for key, x in misses.items()}
    index = pd.MultiIndex.from_tuples(rows, names=["fit", "episode"])
    data = pd.DataFrame(rows.values(), index, ["move", "error", "rough"])
    shown = data.assign(rough=data["rough"].map({True: "yes", False: "no"}))
    shown = shown.rename(index=case_name, level="fit").reset_index().rename(columns=str.capitalize)
    note = (
        f"{LINEAR_CHECK} A rough episode stops the build in our own US sample. In a paper's sample "
        "or the bundled one, it is only reported."
    )
    return Table("Whether the log-linear model describes each episode", data, note, 1, shown)


def comparison_table(rows: dict[tuple[str, str], pd.DataFrame], coverage: float) -> Table:
    by_episode = dict(sorted(rows.items(), key=lambda row: row[0][0]))
    note = (
        "Detrended output per person at the episode's trough (its first period = 100), in the data "
        f"and with each wedge alone. {PHI} It covers the whole episode, past the trough too. A fit "
        "is our estimate unless it is marked as having their parameters. Objectives (lower "
        f"is better) compare on the same sample only. Parentheses hold {100 * coverage:g}% "
        f"bootstrap bands. {BIAS} {METHOD}"
    )
    title = "The decomposition across samples, variants and estimates"
    return _banded_table(title, pd.concat(by_episode, names=["episode", "fit"]).droplevel(-1), note)


def convergence_table(records: dict[str, dict[str, float]]) -> Table:
    rows = pd.DataFrame(records.values(), pd.Index(records, name="case"))
    note = (
        "Each replication redraws the estimate's innovations, simulates a sample and estimates the "
        "process again, from the estimate or, if that fails (restarted), from random starts. A "
        f"search has converged when its Karush-Kuhn-Tucker residual is at most {TOLERANCE:g} "
        "standard errors. The last column is the median gap between the bands of the odd and the "
        "even replications, as a share of their width; the full bands' own error is about half."
    )
    labels = {name: name.replace("_", " ").capitalize() for name in rows}
    labels["halves_gap"] = "Gap between halves"
    display = rows.rename(index=case_name, columns=labels).rename_axis("Case")
    return Table("Convergence of the bootstrap", rows, note, {"Largest residual": 4}, display)


def output_row(
    parts: Decomposition, experiments: Iterable[str] = ("data", *WEDGES), **more: float
) -> pd.DataFrame:
    """Output at the trough in some experiments, each wedge's φ for output, `more`, and bands."""

    def pick(each: Decomposition) -> pd.DataFrame:
        levels = each.at_trough.loc[list(experiments), "output"]
        return pd.DataFrame([{**levels, **each.phi.loc["output"].add_prefix("phi_"), **more}])

    return _banded(pick, parts)


def _banded_table(title: str, data: pd.DataFrame, note: str) -> Table:
    """In print, each band stands under its value."""
    columns = [name for name in data if not name.endswith(("_low", "_high"))]
    rows = []
    for key, row in data.iterrows():
        names = (
            [key[0], case_name(key[1])] if isinstance(key, tuple) else [EXPERIMENTS.get(key, key)]
        )
        rows.append([*names, *(format_cell(value, 2) for value in row[columns])])
        ends = ((row.get(f"{name}_low"), row.get(f"{name}_high")) for name in columns)
        if any(bands := ["" if pd.isna(a) else format_interval(a, b, 2) for a, b in ends]):
            rows.append([""] * len(names) + bands)
    header = [name.capitalize().replace("Phi_", "φ ") for name in (*data.index.names, *columns)]
    display = pd.DataFrame(rows, columns=header)
    return Table(title, data.dropna(axis=1, how="all"), note, display=display)


def _banded(pick: Callable[[Decomposition], pd.DataFrame], parts: Decomposition) -> pd.DataFrame:
    """What `pick` takes from a decomposition, then `<column>_low` and `<column>_high`."""
    values = pick(parts)
    if parts.bands:
        low, high = pick(parts.bands.low), pick(parts.bands.high)
        uncertain = high - low > 1e-6  # the data, and all wedges together, are not
        for column in low:
            values[f"{column}_low"] = low[column].where(uncertain[column])
            values[f"{column}_high"] = high[column].where(uncertain[column])
    return values


def _matrices(data: pd.DataFrame, economy: Prototype) -> pd.DataFrame:
    """The paper's layout, P above Q. Each estimate has its band and the authors' value below."""
    cells = {"": data["estimate"].map(lambda x: format_cell(x, 4))}
    if "low" in data:
        cells["band"] = data.apply(lambda row: format_interval(row.low, row.high, 4), axis=1)
    if "authors" in data:
        cells["authors"] = data["authors"].map(lambda x: format_cell(x, 4))
    states = ("log z", "τ_l", "τ_k" if economy.rates["on_return"] else "τ_x", "log g")
    lines = {"Mean": "mean"} | {
        f"{matrix.upper()}: {state}": f"{matrix}.{wedge}"
        for matrix in "pq"
        for state, wedge in zip(states, WEDGES, strict=True)
    }
    rows = [
        [kind or line, *(column.get(f"{stem}.{wedge}", "") for wedge in WEDGES)]
        for line, stem in lines.items()
        for kind, column in cells.items()
    ]
    return pd.DataFrame(rows, columns=["Row", *(f"{s}, ε{j}" for j, s in enumerate(states, 1))])


def _variant_name(economy: Prototype) -> str:
    variant = economy.variant
    options = {
        f"adjustment cost {economy.rates['a']:g}": variant.adjustment_cost > 0,
        "variable utilization": variant.variable_utilization,
        "wedge on the gross return": variant.investment_wedge == "gross_return",
    }
    frequency = "quarterly" if economy.periods_a_year == 4 else "annual"
    return f"{', '.join(name for name in options if options[name]) or MAIN_VARIANT}, {frequency}"
