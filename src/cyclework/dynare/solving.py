"""`cyclework solve`: a Dynare file's first-order solution, as tables."""

import sys
from pathlib import Path

import pandas as pd

from cyclework.dsge.analysis.moments import lower_root
from cyclework.dsge.solution import response_table
from cyclework.dynare.reading.reader import DynareFile
from cyclework.errors import ConfigError, ModelError
from cyclework.files import ResultsFolder, write_text

_TABLES = """steady_state parameters roots decision_rules responses moments correlations
    variance_decomposition""".split()
_NOTES = "notes.txt"
_MOST_PERIODS, _MOST_SHOWN = 10_000, 30


def solve_file(file: Path, out: Path, horizon: int | None) -> None:
    if horizon is not None and not 0 <= horizon <= _MOST_PERIODS:
        raise ConfigError(f"--horizon is {horizon}. Give a number from 0 to {_MOST_PERIODS}.")
    folder = ResultsFolder(out, [*(f"{name}.csv" for name in _TABLES), _NOTES], [file])
    folder.check()
    read = DynareFile(file)
    try:
        tables = _tables(read, _count(read, "irf", 40) - 1 if horizon is None else horizon)
    except ModelError as error:
        raise ModelError(f"{file}: {error}") from None
    lines = [*read.notes, *(f"Passed over: {line}" for line in read.passed_over)]
    with folder.writing() as scratch:
        for name, table in tables.items():
            write_text(scratch / f"{name}.csv", table.to_csv(lineterminator="\n"))
        write_text(scratch / _NOTES, "".join(f"{line}\n" for line in lines))
    for note in read.notes:
        print(f"cyclework: note: {note}", file=sys.stderr)
    print(_summary(read, tables), f"The tables are in {out}.", sep="\n\n")
    if count := len(read.passed_over):
        print(f"What was passed over ({count} in all) is listed in {out / _NOTES}.")


def _count(read: DynareFile, option: str, default: int) -> int:
    text = read.options.get(option, "")
    return min(int(text), _MOST_PERIODS) if text.isdecimal() and int(text) else default


def _tables(read: DynareFile, horizon: int) -> dict[str, pd.DataFrame]:
    solution, names = read.model.solve(read.parameters), list(read.model.structure.shown)
    roots = read.model.eigenvalues(read.parameters).query("block == 'equations'")
    at_rest = pd.Series(solution.steady_state).loc[names].rename_axis("variable")
    parameters = pd.Series(solution.parameters, dtype=float).rename_axis("parameter")
    tables = {
        "steady_state": at_rest.to_frame("steady_state"),
        "parameters": parameters.to_frame("value"),
        "roots": roots.drop(columns="block").set_index("modulus"),
        "decision_rules": solution.decision_rules(names),
    }
    if read.shocks.empty:
        return tables
    # Dynare's impulses are the columns of the covariance's Cholesky factor.
    responses = response_table(solution, names, horizon, None).set_index(
        ["shock", "variable", "horizon"]
    )
    to_units = responses["response"].to_numpy().reshape(len(read.shocks), -1)
    responses["response"] = (lower_root(read.shocks.to_numpy()).T @ to_units).ravel() + 0.0
    return tables | {
        "responses": responses,
        "moments": solution.moments(read.shocks, names, _count(read, "ar", 5)),
        "correlations": solution.correlations(read.shocks, names),
        "variance_decomposition": solution.variance_decomposition(read.shocks, names),
    }


def _summary(read: DynareFile, tables: dict[str, pd.DataFrame]) -> str:
    stable, table = tables["roots"]["stable"], tables["steady_state"]
    if "moments" in tables:
        table = table.join(tables["moments"][["sd", "autocorrelation_1"]])
    shown = table.loc[read.shown].rename_axis(None)
    return (
        f"The {read.model.name} model has one stable solution: {stable.sum()} of its "
        f"{len(stable)} roots are stable, one for each lagged variable.\n\n"
        + shown.to_string(float_format="{:z.4f}".format, na_rep="", max_rows=_MOST_SHOWN)
    )
