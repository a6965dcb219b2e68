"""The step that turns the annual sample and the solved runs into exhibits and statistics."""

import pandas as pd

from cyclework.exhibits.figures import Figure, draw, time_axis
from cyclework.exhibits.findings import in_words
from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import RECESSIONS
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.depression.data import annual_gaps
from cyclework.studies.accounting.depression.estimate import (
    SolvedRun,
    century_wedges,
    worst_errors,
)
from cyclework.studies.accounting.depression.settings import MAIN_RUN, ChainRun, Method
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN
from cyclework.studies.accounting.exhibits import figures
from cyclework.studies.accounting.exhibits.tables import EXPERIMENTS
from cyclework.studies.accounting.exhibits.terms import TERMS, case_name

_METHOD = (
    "Inactive wedges keep their first year's values, all wedges still serve to forecast, and "
    "capital is simulated. Changes are added to the data's first year; a wedge alone is net of "
    "the path with no wedge moving."
)
_MAXIMUM = (
    "Only the investment wedge moves, and by as much as it takes for investment to match the "
    "data, so those two lines coincide."
)
_A3 = "Figure A3. The data, and the model with just the government wedge"
_A5 = "Figure A5. The data, and the model with the maximum investment wedge"
_A6 = "Figure A6. Output and the measured wedges with variable utilization"
_SPENDING = ["output", "investment", "consumption"]
_UNITS = "Series are per person, and all but hours are detrended."
_EXPERIMENTS = {name: label for name, label in EXPERIMENTS.items() if name != "all"}
_EXPERIMENTS["maximum_investment"] = "Maximum investment wedge"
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
    fits: dict[str, WedgeFit],
    paths: dict[str, pd.DataFrame],
    accuracy: dict[str, pd.DataFrame],
    runs: dict[str, ChainRun],
    method: Method,
) -> dict[str, object]:
    solved = {
        name: SolvedRun.of(fits[run.fit], paths[name], accuracy[name]) for name, run in runs.items()
    }
    main = solved[MAIN_RUN]
    century = century_wedges(sample, main.fit.economy)
    parts = {name: run.decomposition(method.trough) for name, run in solved.items()}
    output = pd.DataFrame({name: part.at_trough["output"] for name, part in parts.items()})
    errors = worst_errors(solved)[list(_ACCURACY)]
    return {
        "century": _century_figure(century, method.first, sample.attrs["description"]),
        "century_wedges": century.rename_axis("date").reset_index(),
        "wedges": _wedge_figure(main),
        "decomposition": figures.decomposition_figure(parts[MAIN_RUN], main.basis, method=_METHOD),
        "government": _against_data(main, "government", SHOWN, _A3, _METHOD),
        "maximum_wedge": _against_data(main, "maximum_investment", _SPENDING, _A5, _MAXIMUM),
        "utilization_wedges": _wedge_figure(solved["utilization"], _A6),
        "costs": _cost_figure(_differing_in_cost(solved, runs)),
        "trough": _trough_table(output, solved, runs, method),
        "accuracy_table": _accuracy_table(errors),
        "indexes": _stacked({name: part.to_frame() for name, part in parts.items()}),
        "wedge_indexes": _stacked({name: run.wedges.reset_index() for name, run in solved.items()}),
        "statistics": annual_gaps(sample, source) | _statistics(output, errors),
    }


def _differing_in_cost(solved: dict[str, SolvedRun], runs: dict[str, ChainRun]) -> list[SolvedRun]:
    """The runs that are like the main one in all but the adjustment cost, cheapest first."""

    def rest(name: str) -> tuple[object, ...]:
        fit = solved[name].fit
        return runs[name].grid, bool(fit.searches), fit.economy.rates["nu"]

    alike = [
        run
        for name, run in solved.items()
        if rest(name) == rest(MAIN_RUN) and "investment" in runs[name].experiments
    ]
    return sorted(alike, key=lambda run: run.fit.economy.rates["a"])


def _trough_table(
    output: pd.DataFrame, solved: dict[str, SolvedRun], runs: dict[str, ChainRun], method: Method
) -> Table:
    data = output.reindex(list(_EXPERIMENTS)).rename_axis("experiment")
    headings = {name: case_name(name) for name in data}
    display = data.rename(index=_EXPERIMENTS, columns=headings).rename_axis("Experiment")
    key = "; ".join(
        f"{headings[name]}: {in_words(run.fit, TERMS)}, {solved[name].accuracy['states'].iloc[0]}"
        for name, run in runs.items()
    )
    note = (
        f"Detrended output per person, in the nonlinear model. {_METHOD} Each column's fit "
        f"and number of states are {key}. A fit is our estimate unless it is marked as having "
        "their parameters. A blank was not run."
    )
    return Table(f"Output in {method.trough} ({method.first} = 100)", data, note, 2, display)


def _accuracy_table(errors: pd.DataFrame) -> Table:
    shown = {heading: errors[name].map(form.format) for name, (heading, form) in _ACCURACY.items()}
    display = pd.DataFrame(shown).rename(index=case_name, level=0).rename_axis(["Run", "Penalty"])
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
    """The main run has the short keys."""
    values = pd.concat([output, errors.groupby("run").max().T])
    return {
        ".".join(["accounting.depression", *([] if run == MAIN_RUN else [run]), name]): value
        for run in values
        for name, value in values[run].dropna().items()
    }


def _stacked(frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["run"]).reset_index("run")


def _century_figure(wedges: pd.DataFrame, base: int, description: str) -> Figure:
    first, last = wedges.index[[0, -1]]
    note = (
        "Efficiency is output less the contributions of hours and the authors' measured capital "
        "stock, detrended. The labor wedge is the marginal rate of substitution over the marginal "
        f"product of labor. Sample: {description}. "
        f"NBER recessions from {RECESSIONS[0].peak.year} on are shaded."
    )
    title = f"Figures A1 and A2. The efficiency and labor wedges, {first} to {last}"
    with draw(title, note, rows=2, sharex=True) as figure:
        upper, lower = figure.axes
        efficiency = wedges["log_efficiency"]
        figures.plot(upper, efficiency - efficiency[str(base)], "", figures.STYLES["efficiency"])
        upper.set(title="A1. Logarithm of the efficiency wedge", ylabel=f"log A, {base} = 0")
        figures.plot(lower, wedges["labor"], "", figures.STYLES["labor"])
        lower.set(title="A2. Labor wedge", ylabel="1 − τ_l", xlabel="Year")
        for axes in figure.axes:
            time_axis(axes, wedges.index)
    return figure


def _wedge_figure(run: SolvedRun, title: str = "") -> Figure:
    output = run.indexes["data"]["output"]
    return figures.wedge_figure(run.wedges, output, run.fit.economy, run.basis, title=title)


def _against_data(run: SolvedRun, name: str, shown: list[str], title: str, method: str) -> Figure:
    data, path = run.indexes["data"], run.indexes[name]
    panels = {each.capitalize(): {"Data": data[each], "Model": path[each]} for each in shown}
    wedge = name.removeprefix("maximum_")
    note = f"{method} {_UNITS} {run.basis}"
    return figures.panel_figure(title, note, panels, wedge, size=(7.0, 3.1), sharey=True)


def _cost_figure(runs: list[SolvedRun]) -> Figure:
    """The investment wedge and what it does alone, for runs that differ in adjustment costs."""
    costs = {f"a = {run.fit.economy.rates['a']:g}": run for run in runs}
    wedge = {label: run.wedges["investment"] for label, run in costs.items()}
    output = {figures.DATA: runs[0].indexes["data"]["output"]}
    output |= {label: run.indexes["investment"]["output"] for label, run in costs.items()}
    panels = {"Investment wedge, 1/(1 + τ_x)": wedge, "Output with that wedge alone": output}
    note = (
        "The cost a is 3.22 in Bernanke, Gertler and Gilchrist's calibration. The wedges' process "
        f"is estimated for each cost. {_UNITS} {_METHOD} {runs[0].basis}"
    )
    title = "The investment wedge with adjustment costs"
    return figures.panel_figure(title, note, panels, "investment", sharey=True)
