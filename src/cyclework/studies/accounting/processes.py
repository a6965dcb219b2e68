"""The estimated processes of the wedges (Tables I and A1 to A5), and how the bootstrap went."""

import numpy as np
import pandas as pd

from cyclework.estimate.classical.bootstrap import percentile_band
from cyclework.estimate.classical.maximum_likelihood import TOLERANCE
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.studies.accounting.bands import Bootstrap
from cyclework.studies.accounting.economy import STATES, WEDGES, Economy, Fit
from cyclework.studies.accounting.results import Result, keyed

# The paper's table for each of the authors' files.
PAPER_TABLES = {
    "runmle.mat": "I",
    "runmle1.mat": "I",
    "runmle1cu.mat": "A1",
    "runmle1adj.mat": "A2",
    "runmle1adje.mat": "A3",
    "runmleadj.mat": "A4",
    "runmleadje.mat": "A5",
}

_SAME_OPTIMUM = 0.01
_COLLINEAR = 0.01  # of the variance of a wedge's innovation that the others' do not explain


def process_entries(fit: Fit, bootstrap: Bootstrap | None, authors: Fit | None) -> pd.DataFrame:
    """A row for each estimated entry: `estimate`, and if known `low`, `high` and `authors`."""
    data = pd.DataFrame({"estimate": fit.process.entries})
    if bootstrap:
        data = data.join(bootstrap.entry_bands)
    if authors:
        data["authors"] = pd.Series(authors.process.entries)
    return data.loc[fit.economy.free_entries].rename_axis("entry")


def parameter_table(
    fit: Fit,
    basis: str,
    bootstrap: Bootstrap | None = None,
    authors: Fit | None = None,
    file: str | None = None,
) -> Table:
    """`authors` is their estimate of the same case, and `file` its name in their archive."""
    data, economy = process_entries(fit, bootstrap, authors), fit.economy
    roots = sorted(np.abs(np.linalg.eigvals(fit.process.P)), reverse=True)
    theirs = (
        f", and {format_cell(authors.objective, 2)} at the authors' parameters" if authors else ""
    )
    sentences = [
        f"s' = (I − P) mean + P s + Q ε', with ε standard normal. {basis}",
        f"Annual trend growth: population {economy.population_growth:.2%}, technology "
        f"{economy.technology_growth:.2%}.",
        f"The roots of P have moduli {', '.join(f'{root:.4f}' for root in roots)}.",
        f"The objective (lower is better) is {format_cell(fit.objective, 2)}{theirs}.",
        _search_note(fit),
        _collinearity_note(fit),
        _band_note(bootstrap, data) if bootstrap else "",
    ]
    label = f"Table {PAPER_TABLES[file]}. " if file in PAPER_TABLES else ""
    title = f"{label}The process of the wedges: {_variant_name(economy)}"
    return Table(title, data, " ".join(filter(None, sentences)), display=_matrices(data, economy))


def process_statistics(result: Result) -> dict[str, float]:
    """Keys such as `process.p.labor.labor`, with `_low` and `_high` for the band."""
    fit, data = result.fit, process_entries(result.fit, result.bootstrap, None)
    entries = {
        name + ("" if column == "estimate" else f"_{column}"): value
        for (name, column), value in data.stack().items()
    }
    return keyed("process", entries) | {
        "own_objective": fit.objective,
        "starts": len(fit.searches),
        "converged_starts": sum(search.converged for search in fit.searches),
        "unexplained_investment_shock": _unexplained(fit),
    }


def convergence(results: list[Result]) -> pd.DataFrame:
    """A row for each bootstrapped case."""
    rows = {}
    for result in results:
        if bootstrap := result.bootstrap:
            every = bootstrap.replications
            converged = every[every["converged"]]
            draws = bootstrap.draws[result.fit.economy.free_entries].to_numpy()
            rows[result.name] = {
                "replications": len(every),
                "converged": len(converged),
                "restarted": int((every["searches"] > 1).sum()),
                "largest_residual": converged["optimality"].max(),
                "halves_gap": _gap_between_halves(draws, bootstrap.coverage),
            }
    return pd.DataFrame(rows.values(), pd.Index(rows, name="case"))


def convergence_table(rows: pd.DataFrame) -> Table:
    note = (
        "Each replication redraws the estimate's innovations, simulates a sample and estimates the "
        "process again, from the estimate or, if that fails (restarted), from random starts. A "
        f"search has converged when its Karush-Kuhn-Tucker residual is at most {TOLERANCE:g} "
        "standard errors. The last column is the median gap between the bands of the odd and the "
        "even replications, as a share of their width; the full bands' own error is about half."
    )
    display = rows.rename(columns=lambda name: name.replace("_", " ").capitalize())
    display = display.rename(columns={"Halves gap": "Gap between halves"}).rename_axis("Case")
    return Table("Convergence of the bootstrap", rows, note, {"Largest residual": 4}, display)


def _gap_between_halves(draws: np.ndarray, coverage: float) -> float:
    whole, even, odd = (percentile_band(d, coverage) for d in (draws, draws[::2], draws[1::2]))
    return float(np.median(np.abs(np.subtract(even, odd)) / (whole.high - whole.low)))


def _matrices(data: pd.DataFrame, economy: Economy) -> pd.DataFrame:
    """The paper's layout, P above Q. Each estimate has its band and the authors' value below."""
    cells = {"": data["estimate"].map(lambda x: format_cell(x, 4))}
    if "low" in data:
        cells["band"] = data.apply(lambda row: format_interval(row.low, row.high, 4), axis=1)
    if "authors" in data:
        cells["authors"] = data["authors"].map(lambda x: format_cell(x, 4))
    on_return = economy.variant.investment_wedge == "gross_return"
    states = [state.replace("τ_x", "τ_k") if on_return else state for state in STATES]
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


def _variant_name(economy: Economy) -> str:
    variant = economy.variant
    options = {
        f"adjustment cost {economy.rates['a']:g}": variant.adjustment_cost > 0,
        "variable utilization": variant.variable_utilization,
        "wedge on the gross return": variant.investment_wedge == "gross_return",
    }
    frequency = "quarterly" if economy.periods_a_year == 4 else "annual"
    return f"{', '.join(name for name in options if options[name]) or 'benchmark'}, {frequency}"


def _search_note(fit: Fit) -> str:
    ends = [s.objective for s in fit.searches if s.converged and s.objective is not None]
    if not ends:
        return ""
    same = sum(end < min(ends) + _SAME_OPTIMUM for end in ends)
    return (
        f"Of {len(fit.searches)} searches from random starts, {len(ends)} converged and {same} "
        "reached this optimum."
    )


def _unexplained(fit: Fit) -> float:
    """1 − R² of the investment wedge's innovation on the other three."""
    Q, at = np.array(fit.process.Q), WEDGES.index("investment")
    covariance = Q @ Q.T
    return float(1 / (covariance[at, at] * np.linalg.inv(covariance)[at, at]))


def _collinearity_note(fit: Fit) -> str:
    if (share := _unexplained(fit)) > _COLLINEAR:
        return ""
    return (
        f"The other wedges' innovations explain all but {share:.2%} of the investment wedge's, so "
        "large entries of P offset each other and should not be read one by one."
    )


def _band_note(bootstrap: Bootstrap, data: pd.DataFrame) -> str:
    outside = (~data["estimate"].between(data["low"], data["high"])).sum()
    where = f" Estimates outside their band: {outside} of {len(data)}." if outside else ""
    return bootstrap.note(len(bootstrap.draws)) + where
