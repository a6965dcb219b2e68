"""The files that an `estimation` names: its data, and its mode."""

import contextlib
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.dynare.reading.data_table import as_dates, lacking, read_columns
from cyclework.dynare.reading.source import Place, reading, text_of
from cyclework.inputs.labels import listed
from cyclework.userfiles.grids import read_bytes
from cyclework.userfiles.options import MAX_MEGABYTES, Unreadable, quoted

_SUFFIXES = (".m", ".mat", ".csv", ".xls", ".xlsx")
_SCRIPT_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}|\.\.\.[^\n]*\n|%[^\n]*", re.M | re.S)
_SCRIPT_STATEMENT = re.compile(r"(?:\[[^\[\]]*\]|\{[^{}]*\}|[^;\n])++")
_MATRIX = re.compile(r"\[([^\[\]]*)\]\s*('?)")
_COLUMN = re.compile(r"(\w+)\s*\(\s*:\s*,\s*([1-9][0-9]{0,5})\s*\)")
_LABEL = re.compile(r"'([^']*)'|\{[^{}()]*\}|[0-9]+")


def data_file(folder: Path, name: str) -> Path:
    """As in Dynare, the suffix can be left out where only one file fits."""
    path = folder / name.replace("\\", "/")
    endings = [""] if path.suffix.lower() in _SUFFIXES else _SUFFIXES
    found = [x for ending in endings if (x := Path(f"{path}{ending}")).is_file()]
    if len(found) != 1:
        raise Unreadable(
            f"{len(found) or 'no'} data files are called {path}",
            f"Give `datafile` the whole name of one, ending in {listed(_SUFFIXES)}.",
        )
    return found[0]


def saved_arrays(file: Path) -> dict[str, Any]:
    data = read_bytes(file)
    try:
        return loadmat(io.BytesIO(data), squeeze_me=True)
    except Exception:  # scipy's faults on a damaged file are of many kinds
        raise Unreadable(
            "it is no MATLAB file of version 7 or older", "Save it again with `save -v7`."
        ) from None


def read_data(file: Path, names: list[str], options: Mapping[str, str]) -> pd.DataFrame:
    """These series. Rows are dated if the file dates them, or `set_time` does."""
    with reading(Place(file)):
        if file.suffix.lower() in (".m", ".mat"):
            columns = _script(file) if file.suffix.lower() == ".m" else saved_arrays(file)
            dates = as_dates([columns.get("INIT__")])
        else:
            columns, dates = read_columns(file, names, options)
        if not set(names) <= set(columns):
            raise lacking(names, columns)
        series = {name: _series(name, columns[name]) for name in names}
        if len({len(each) for each in series.values()}) > 1:
            raise Unreadable("its series differ in length", "Write NaN where a value is missing.")
        table = pd.DataFrame(series)
        dates = as_dates([options.get("set_time")]) if dates is None else dates
        if dates is None:
            return table
        every = pd.period_range(dates[0], periods=len(table))
        if len(dates) > 1 and not every.equals(dates):
            raise Unreadable("its dates skip or repeat", "Give each period one row, oldest first.")
        return table.set_axis(every)


def _series(name: str, cells: Any) -> np.ndarray:
    with contextlib.suppress(ValueError, TypeError):
        if not np.iscomplexobj(cells) and (values := np.array(cells, float).squeeze()).ndim == 1:
            return values
    raise Unreadable(f"{name} is no vector of numbers", "Write NaN where a value is missing.")


def _script(file: Path) -> dict[str, Any]:
    """Vectors and matrices written out, and columns taken from those."""
    text = text_of(file, MAX_MEGABYTES)
    plain = _SCRIPT_COMMENT.sub(lambda x: " " + "\v" * x[0].count("\n"), text)
    found: dict[str, Any] = {}
    for statement in _SCRIPT_STATEMENT.finditer(plain):
        name, _, value = map(str.strip, statement[0].partition("="))
        try:
            if name and not (name.isidentifier() and value):
                raise ValueError
            found[name] = _literal(value, found) if name else None
        except (ValueError, LookupError, TypeError):
            line = 1 + len(re.findall(r"[\n\v]", plain[: statement.start()]))
            with reading(Place(file, line)):
                raise Unreadable(
                    f"{quoted(statement[0].strip())} is no plain vector, and MATLAB is not run",
                    "Run the script once, and save the series as .mat or .csv.",
                ) from None
    return found


def _literal(value: str, found: Mapping[str, Any]) -> Any:
    if matrix := _MATRIX.fullmatch(value):
        rows = [row.replace(",", " ").split() for row in re.split(r"[;\n]", matrix[1])]
        numbers = np.array([row for row in rows if row], float)
        return numbers.T if matrix[2] else numbers
    if column := _COLUMN.fullmatch(value):
        return found[column[1]][:, int(column[2]) - 1]
    if label := _LABEL.fullmatch(value):
        return label[1]
    raise ValueError
