"""The step that turns the annual sample and the solved runs into exhibits and statistics."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.depression import figures
from cyclework.studies.accounting.depression.century import century_wedges
from cyclework.studies.accounting.depression.results import SolvedRun
from cyclework.studies.accounting.depression.sample import gap_to_authors
from cyclework.studies.accounting.depression.settings import Method, Run
from cyclework.studies.accounting.economy import WEDGES, Fit

_EXPERIMENTS = {
    "data": "Data",
    **{wedge: f"{wedge.capitalize()} alone" for wedge in WEDGES},
    **{f"no_{wedge}": f"All but {wedge}" for wedge in WEDGES},
    "maximum_investment": "Maximum investment wedge",
}
_ACCURACY = {  # each column's heading and format
    "states": ("States", "{:.0f}"),
    "mass_on_grid": ("Mass on grid", "{:.3f}"),
    "data_gap": ("Gap to data", "{:.0e}"),
    "euler_path_max": ("Euler: paths", "{:.1e}"),
    "euler_mean": ("Euler: mean", "{:.1e}"),
    "euler_max": ("Euler: largest", "{:.1e}"),
}


def depression_exhibits(
    sample: pd.DataFrame,
    source: Source,
    fits: dict[str, Fit],
    paths: dict[str, pd.DataFrame],
    accuracy: dict[str, pd.DataFrame],
    runs: dict[str, Run],
    method: Method,
) -> dict[str, object]:
    solved = {
        name: SolvedRun.of(fits[run.fit], paths[name], accuracy[name]) for name, run in runs.items()
    }
    benchmark, utilization = solved["benchmark"], solved["utilization"]
    century = century_wedges(sample, benchmark.fit.economy)
    parts = {name: run.decomposition(method.trough) for name, run in solved.items()}
    output = pd.DataFrame({name: part.at_trough["output"] for name, part in parts.items()})
    errors = _accuracy(solved)
    return {
        "century": figures.century_figure(century, method.first, sample.attrs["description"]),
        "century_wedges": century.rename_axis("date").reset_index(),
        "wedges": figures.wedge_figure(benchmark),
        "decomposition": figures.decomposition_figure(benchmark, method.trough),
        "government": figures.government_figure(benchmark),
        "maximum_wedge": figures.maximum_wedge_figure(benchmark),
        "utilization_wedges": figures.utilization_figure(utilization),
        "costs": figures.cost_figure(_differing_in_cost(solved, runs)),
        "trough": _trough_table(output, solved, runs, method),
        "accuracy_table": _accuracy_table(errors),
        "indexes": _stacked({name: part.to_frame() for name, part in parts.items()}),
        "wedge_indexes": _stacked({name: run.wedges.reset_index() for name, run in solved.items()}),
        "statistics": gap_to_authors(sample, source) | _statistics(output, errors),
    }


def _differing_in_cost(solved: dict[str, SolvedRun], runs: dict[str, Run]) -> list[SolvedRun]:
    """The runs that are like the benchmark in all but the adjustment cost, cheapest first."""

    def rest(name: str) -> tuple[object, ...]:
        fit = solved[name].fit
        return runs[name].grid, bool(fit.searches), fit.economy.rates["nu"]

    alike = [
        run
        for name, run in solved.items()
        if rest(name) == rest("benchmark") and "investment" in runs[name].experiments
    ]
    return sorted(alike, key=lambda run: run.fit.economy.rates["a"])


def _accuracy(solved: dict[str, SolvedRun]) -> pd.DataFrame:
    """The worst of each run's experiments, those with the penalty apart from those without."""
    rows = pd.concat({name: run.accuracy for name, run in solved.items()}, names=["run"])
    return rows.groupby(["run", "penalty"], sort=False).max()[list(_ACCURACY)]


def _trough_table(
    output: pd.DataFrame, solved: dict[str, SolvedRun], runs: dict[str, Run], method: Method
) -> Table:
    data = output.reindex(list(_EXPERIMENTS)).rename_axis("experiment")
    headings = {name: name.replace("_", " ") for name in data}
    display = data.rename(index=_EXPERIMENTS, columns=headings).rename_axis("Experiment")
    key = "; ".join(
        f"{headings[name]}: {run.fit}, {solved[name].accuracy['states'].iloc[0]}"
        for name, run in runs.items()
    )
    note = (
        f"Detrended output per person, in the nonlinear model. {figures.METHOD} Each column's fit "
        f"and number of states are {key}. A fit marked published has the authors' parameters, the "
        "others our estimate. A blank was not run."
    )
    return Table(f"Output in {method.trough} ({method.first} = 100)", data, note, 2, display)


def _accuracy_table(errors: pd.DataFrame) -> Table:
    shown = {heading: errors[name].map(form.format) for name, (heading, form) in _ACCURACY.items()}
    display = pd.DataFrame(shown).rename_axis(["Run", "Penalty"])
    note = (
        "Each row is the worst of a run's experiments that have that penalty on negative "
        "investment. Mass on grid: the least probability, over the episode's years, that next "
        "year's wedges fall inside the grid; the chain ignores the rest. Gap to data: the largest "
        "in output, investment, hours or government, with all wedges. Euler-equation errors are "
        "shares of consumption: the largest on the simulated paths, then the mean and the largest "
        "over all states and four capital stocks an element. They take the chain as given."
    )
    return Table("Accuracy of the nonlinear solution", errors, note, 0, display)


def _statistics(output: pd.DataFrame, errors: pd.DataFrame) -> dict[str, float]:
    """The benchmark has the short keys."""
    values = pd.concat([output, errors.groupby("run").max().T])
    return {
        ".".join(["accounting.depression", *([] if run == "benchmark" else [run]), name]): value
        for run in values
        for name, value in values[run].dropna().items()
    }


def _stacked(frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["run"]).reset_index("run")
