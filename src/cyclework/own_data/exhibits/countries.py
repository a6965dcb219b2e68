"""Wedge accounts for every country in some files, on all cores."""

import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import pandas as pd

from cyclework.errors import ConfigError, CycleworkError, DataError, EstimationError
from cyclework.own_data.data.building import UserData, build
from cyclework.own_data.data.files import Files, Sources
from cyclework.own_data.estimate.doubts import robustness
from cyclework.own_data.exhibits.account import account
from cyclework.own_data.exhibits.comparison import COLUMNS, Countries, row_of
from cyclework.progress import collected
from cyclework.settings import checked
from cyclework.userfiles.options import FileOptions

Row = dict[str, Any]


def account_countries(
    data: Sources, *, cores: int | None = None, progress: bool = True, **options: Any
) -> Countries:
    """Run `account` on every country in the data. One that cannot be done gets a row that says why.

    On macOS and Windows, a script must call this under `if __name__ == "__main__":`.

    Args:
        data: As for `account`. A series that names no country is not used.
        cores: How many countries to work on at once. By default, one for each core.
        progress: Whether to show a bar, in a terminal or a notebook.
        **options: Those of `account`, which hold for all countries. Here `checks` adds the
            robustness of each verdict but no bands, which would triple the time.

    Returns:
        A `Countries`, which prints as a summary. It has a `table`, `figure()` and `save(folder)`.

    Raises:
        ConfigError: An option is out of range, or the data name no countries.
        DataError: The files cannot be read, or no country can be done.

    Example:
        >>> import pandas as pd
        >>> from cyclework import account_countries
        >>> from cyclework.own_data.data.example import example
        >>> us = example().reset_index()
        >>> both = pd.concat([us.assign(country="US"), us[:8].assign(country="US, cut short")])
        >>> found = account_countries(
        ...     both, method="bckm2016", episode="1979Q1:1982Q4", checks=False, cores=1
        ... )
        >>> found.table["verdict"].dropna().tolist()
        ['efficiency']
    """
    if cores is not None and cores < 1:
        raise ConfigError(f"The option `cores` is {cores}. Give at least 1.")
    keywords = account.__kwdefaults__.keys() - {"country"}  # type: ignore[union-attr]
    on_files = {name: options.pop(name) for name in list(options) if name not in keywords}
    files = Files.of(data, checked(FileOptions, on_files))
    if not (countries := files.countries):
        raise ConfigError(
            "The data name no countries. Give the header of their column in the option `columns`, "
            "as in country=REGION."
        )
    rows: dict[int, Row] = {}
    ready = {}
    per_person, alone = options.get("hours_per_person", False), len(countries) == 1
    for at, country in enumerate(countries):
        try:
            ready[at] = build(files, country, per_person, shared=alone)
        except CycleworkError as error:
            rows[at] = _refused(error)
    done = _in_parallel(ready, options, cores or _cores())
    rows.update(collected(done, "Countries", len(ready), shown=progress))
    if all("first" not in row for row in rows.values()):
        reason = pd.Series([rows[at]["reason"] for at in sorted(ready or rows)]).mode()[0]
        raise DataError(f"None of the {len(countries)} countries can be done. {reason}")
    table = pd.DataFrame(
        [{"code": c.code, "country": c.name, **rows[at]} for at, c in enumerate(countries)],
        columns=["code", *COLUMNS],
    )
    return Countries(table.set_index("code"))


def _in_parallel(
    ready: dict[int, UserData], options: dict[str, Any], cores: int
) -> Iterator[tuple[int, Row]]:
    """This process goes on alone until it has done a country, and so has compiled the model."""
    waiting = dict(ready)
    for at in ready:
        row = _row(waiting.pop(at), options)
        yield at, row
        if "first" in row and min(cores, len(waiting)) > 1:
            break
    if not waiting:
        return
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(min(cores, len(waiting)), context)
    try:
        jobs = {pool.submit(_row, data, options): at for at, data in waiting.items()}
        for job in as_completed(jobs):
            yield jobs[job], job.result()
    except BrokenProcessPool:
        raise EstimationError(
            "A process was ended before its country was done, perhaps for want of memory. Lower "
            "the option `cores`."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _row(data: UserData, options: dict[str, Any]) -> Row:
    unchecked: dict[str, Any] = options | {"checks": False}
    try:
        result = account(data, **unchecked)
    except CycleworkError as error:
        return _refused(error)
    check = result.verdict and options.get("checks", True)
    return row_of(result, robustness(result._data.table, result._run) if check else None)


def _refused(error: CycleworkError) -> Row:
    return {"reason": " ".join(str(error).split())}


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
