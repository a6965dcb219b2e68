"""Wedge accounts for every country in some files: a row a country, and one figure."""

import math
import textwrap
from collections.abc import Collection, Iterator
from concurrent.futures import as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import loky
import pandas as pd
from matplotlib.axes import Axes

from cyclework.errors import ConfigError, CycleworkError, DataError
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table
from cyclework.files import ResultsFolder
from cyclework.own_data.account import account
from cyclework.own_data.robustness import other_verdicts, robustness, workers
from cyclework.own_data.selection import Files, Sources
from cyclework.own_data.user_data import UserData, build
from cyclework.progress import collected
from cyclework.settings import checked
from cyclework.studies.accounting.exhibits.figures import STYLES
from cyclework.studies.accounting.settings import WEDGES
from cyclework.style import line_style
from cyclework.userfiles.options import FileOptions

FILES = ("countries.csv", "countries.pdf", "countries.png")
COLUMNS = (
    *("country", "verdict", *WEDGES, "cases", "cases_agreeing"),
    *("episode_first", "episode_last", "change", "raw_change", "method", "first", "last"),
    *("reason", "warnings", "notes"),
)

_HATCHES = dict(zip(WEDGES, ("", "////", "....", "xxxx"), strict=True))  # for print in grey
_MOST_IN_A_PANEL = 40
_LONGEST_NAME = 22

Row = dict[str, Any]


@dataclass(frozen=True, repr=False, eq=False)
class Countries:
    """`table` has output's φ by country, or the `reason` why there is no verdict."""

    table: pd.DataFrame
    _config_note: str = ""
    _inputs: Collection[Path] = ()

    def summary(self) -> str:
        judged, total = self._judged, len(self.table)
        lines = [f"Countries with a verdict: {len(judged)} of {total}."]
        if len(judged):
            counts = judged["verdict"].value_counts()
            leads = ", ".join(f"{wedge} in {count}" for wedge, count in counts.items())
            lines.append(f"The leading wedge is {leads}.")
        if judged["cases"].notna().any():
            firm = len(judged) - self._doubtful.sum()
            lines.append(f"It holds under every other method and sample tried in {firm} of them.")
        elif len(judged):
            lines.append("Other methods and samples were not tried.")
        if warned := (judged["warnings"] != "").sum():
            lines.append(f"The table has warnings for {warned}.")
        if len(judged) < total:
            lines.append("It gives the reason for each country that has no verdict.")
        return textwrap.fill(" ".join([*lines, self._config_note]), 80)

    def figure(self) -> Figure:
        judged = self._judged
        marks = self._doubtful.map({True: " †", False: ""})
        spans = judged["episode_first"] + "–" + judged["episode_last"]
        one_span = spans.nunique() == 1
        names = judged["country"].where(judged["country"].str.len() <= _LONGEST_NAME, judged.index)
        labels = (names if one_span else names + ", " + spans) + marks
        order = judged.assign(
            wedge=judged["verdict"].map(STYLES), share=-judged[list(WEDGES)].max(axis=1)
        ).sort_values(["wedge", "share"], kind="stable")
        panels = 1 if len(order) <= _MOST_IN_A_PANEL else 2
        height = max(1, math.ceil(len(order) / panels))
        title = "Which wedge accounts for output" + (f", {spans.iloc[0]}" if one_span else "")
        size = (7.0 if panels == 1 else 9.0, 1.5 + 0.19 * height)
        with draw(title, self._note, columns=panels, size=size) as figure:
            for at, axes in enumerate(figure.axes):
                part = order.iloc[at * height : (at + 1) * height]
                _bars(axes, part, list(labels[part.index]), height)
            figure.legend()
        return figure

    def save(self, folder: Path | str) -> None:
        """Write the table and, if any country has a verdict, the figure. See `Account.save`."""
        with results_folder(Path(folder), self._inputs).writing() as scratch:
            Table("countries", self.table).save(scratch / FILES[0])
            if len(self._judged):
                figure = self.figure()
                for name in FILES[1:]:
                    figure.save(scratch / name)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _judged(self) -> pd.DataFrame:
        return self.table[self.table["verdict"].notna()]

    @property
    def _doubtful(self) -> pd.Series:
        return self._judged["cases_agreeing"] < self._judged["cases"]

    @property
    def _note(self) -> str:
        judged, absent = self._judged, len(self.table) - len(self._judged)
        note = (
            "Each wedge's share φ of the fit to detrended output per person, by the method "
            f"{', '.join(judged['method'].unique())}. Countries are sorted by their leading wedge."
        )
        if self._doubtful.any():
            note += " † Under some other method or sample, another wedge leads or none does."
        elif judged["cases"].isna().all():
            note += " Other methods and samples were not tried."
        if absent:
            note += f" Not shown, for want of a verdict: {absent}."
        return f"{note} {self._config_note}".strip()


def results_folder(path: Path, inputs: Collection[Path]) -> ResultsFolder:
    return ResultsFolder(path, FILES, inputs, _holds_countries)


def _holds_countries(folder: Path) -> bool:
    table = folder / FILES[0]
    return table.is_file() and table.read_bytes().startswith(",".join(["code", *COLUMNS]).encode())


def _bars(axes: Axes, rows: pd.DataFrame, labels: list[str], height: int) -> None:
    left = pd.Series(0.0, rows.index)
    for wedge, style in STYLES.items():
        axes.barh(
            range(len(rows)),
            rows[wedge],
            left=left,
            label=wedge.capitalize(),
            color=line_style(style)["color"],
            hatch=_HATCHES[wedge],
            edgecolor="white",
            linewidth=0,
        )
        left = left + rows[wedge]
    axes.set_yticks(range(len(rows)), labels)
    axes.set(xlim=(0, 1), ylim=(height - 0.5, -0.5), xlabel="Share of the fit, φ")
    axes.tick_params(axis="y", length=0)


def account_countries(
    data: Sources, *, cores: int | None = None, progress: bool = True, **options: Any
) -> Countries:
    """Run `account` on every country in the data. One that cannot be done gets a row that says why.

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
        >>> from cyclework.own_data.example import example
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
    done = _in_parallel(ready, options, cores or loky.cpu_count())
    rows.update(collected(done, "Countries", len(ready), shown=progress))
    if all("first" not in row for row in rows.values()):
        reason = pd.Series([rows[at]["reason"] for at in sorted(ready or rows)]).mode()[0]
        raise DataError(f"None of the {len(countries)} countries can be done. {reason}")
    table = pd.DataFrame(
        [{"code": c.code, "country": c.name, **rows[at]} for at, c in enumerate(countries)],
        columns=["code", *COLUMNS],
    )
    config_notes = {row["config"] for row in rows.values() if "config" in row}
    return Countries(table.set_index("code"), " ".join(sorted(config_notes)), files.paths)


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
    with workers(min(cores, len(waiting))) as executor:
        jobs = {executor.submit(_row, data, options): at for at, data in waiting.items()}
        for job in as_completed(jobs):
            yield jobs[job], job.result()


def _row(data: UserData, options: dict[str, Any]) -> Row:
    """An absurd decomposition's φ is left out, so that it cannot be quoted by mistake."""
    unchecked: dict[str, Any] = options | {"checks": False}
    try:
        result = account(data, **unchecked)
    except CycleworkError as error:
        return _refused(error)
    periods, verdict = result.wedges.index, result.verdict
    row = {
        "episode_first": str(result.episode[0]),
        "episode_last": str(result.episode[1]),
        "change": result.change["detrended"],
        "raw_change": result.change["raw"],
        "method": result.method,
        "first": str(periods[0]),
        "last": str(periods[-1]),
        "warnings": " ".join(result.warnings),
        "notes": " ".join(result.notes),
        "config": result._run.choices.config_note,
    }
    if verdict is None:
        return row | {"reason": result.headline}
    row |= {"verdict": verdict, **result.phi.loc["output"]}
    if options.get("checks", True):
        others = other_verdicts(robustness(result._data.table, result._run))
        row |= {"cases": len(others), "cases_agreeing": int((others == verdict).sum())}
    return row


def _refused(error: CycleworkError) -> Row:
    return {"reason": " ".join(str(error).split())}
