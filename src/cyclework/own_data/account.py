"""Business cycle accounting on the data of any country, and the files that it is saved as."""

import textwrap
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from pydantic import NonNegativeInt

from cyclework.errors import ConfigError
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.tables import Table
from cyclework.files import ResultsFolder
from cyclework.inputs.dates import span_in
from cyclework.measure.spans import When
from cyclework.own_data.estimation import Choices, Point, Run, changed, run, variant_for
from cyclework.own_data.report import report_page
from cyclework.own_data.robustness import Checks
from cyclework.own_data.sample import Span, as_printed, periods_in, read_data
from cyclework.own_data.selection import Sources
from cyclework.own_data.summary import (
    about_data,
    about_fit,
    about_verdict,
    assumptions,
    headline,
    raw_change,
)
from cyclework.own_data.user_data import UserData
from cyclework.settings import (
    Section,
    changed_from_shipped,
    checked,
    configured_values,
    load_section,
)
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, component_moments
from cyclework.studies.accounting.exhibits.figures import decomposition_figure, wedge_figure
from cyclework.studies.accounting.exhibits.tables import parameter_table
from cyclework.studies.accounting.settings import WEDGES, MethodName, Settings, TrendGrowth
from cyclework.userfiles.dates import read_period

_FIGURES = ("wedges", "episode_wedges", "decomposition")
_TABLES = ("wedges", "decomposition", "phi", "phi_bands", "robustness", "moments")
FILES = (
    *(f"{name}.csv" for name in _TABLES),
    *(f"estimates.{suffix}" for suffix in ("json", "md", "tex")),
    *(f"{name}.{suffix}" for name in _FIGURES for suffix in ("pdf", "png")),
    "summary.txt",
    "report.html",
)
_WIDTH = 80


@dataclass(frozen=True, repr=False, eq=False)
class Account:
    """The wedge accounts of one economy. `notes` say what was assumed, `warnings` what to check."""

    estimates: WedgeFit
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _run: Run
    _checks: Checks | None
    _data: UserData
    _command: str = ""

    @property
    def method(self) -> MethodName:
        return self._run.choices.method

    @property
    def verdict(self) -> str | None:
        """The wedge that tracks output best; None if the decomposition is absurd."""
        return self._run.parts.verdict

    @property
    def headline(self) -> str:
        """The summary's first lines: any disagreement, output's move, and the verdict."""
        return headline(self._run, self._checks)

    @property
    def change(self) -> pd.Series:
        """Output per person where it has moved furthest, in percent: `detrended` and `raw`."""
        detrended = self._run.parts.at_trough.loc["data", "output"] - 100
        changes = {"detrended": detrended, "raw": raw_change(self._run)}
        return pd.Series(changes, name=self._run.episode.trough)

    @property
    def wedges(self) -> pd.DataFrame:
        """A, 1 − τ_l, 1 / (1 + τ_x) and g by date, in units in which output starts at one."""
        return self._run.accounts.wedges.rename_axis("date")

    @property
    def episode(self) -> tuple[pd.Period, pd.Period]:
        return self._run.parts.periods[0], self._run.parts.periods[-1]

    @property
    def decomposition(self) -> pd.DataFrame:
        """Output, hours and investment by experiment and date. The episode starts at 100."""
        return self._run.parts.to_frame().set_index(["experiment", "date"])

    @property
    def phi(self) -> pd.DataFrame:
        """Each wedge's share of the fit to output, hours and investment over the episode."""
        return self._run.parts.phi

    @property
    def phi_bands(self) -> pd.DataFrame | None:
        """`phi`, `low` and `high` by variable and wedge; None without `checks`.

        The bands hold the error in the wedges' process alone. They are empty if it is so poorly
        determined that the bootstrap fails.
        """
        if not self._checks:
            return None
        table, bands = self.phi.stack().to_frame("phi"), self._checks.bands
        for name in ("low", "high"):
            table[name] = getattr(bands, name).phi.stack() if bands else float("nan")
        return table.rename_axis(["variable", "wedge"])

    @property
    def robustness(self) -> pd.DataFrame | None:
        """Output's φ and the verdict under other methods and samples; None without `checks`."""
        return self._checks.robustness.copy() if self._checks else None

    @cached_property
    def moments(self) -> pd.DataFrame:
        """Each wedge's path alone against the data, HP-filtered over the whole sample."""
        run, fit = self._run, self.estimates
        # Ravn and Uhlig's (2002) rule turns the quarterly 1600 into an annual 6.25.
        smoothing = run.choices.settings.moments.smoothing * (fit.economy.periods_a_year / 4) ** 4
        accounts = run.linearized.accounts
        return component_moments(accounts, run.episode.first, smoothing, fit.left_out)

    def figures(self) -> dict[str, Figure]:
        output, economy = self._run.accounts.data["output"], self.estimates.economy
        whole, part = self._run.accounts.wedge_indexes(output.index[0]), self._run.parts.wedges
        moved = f" Linearised at {part.index[0]}." if self._run.linearized.at == "episode" else ""
        drawn = (
            wedge_figure(whole, output, economy, self._basis, recessions=False),
            wedge_figure(part, output[part.index], economy, self._basis + moved, recessions=False),
            decomposition_figure(self._run.parts, self._basis + moved, recessions=False),
        )
        return dict(zip(_FIGURES, drawn, strict=True))

    def summary(self) -> str:
        furthest = self._run.parts.trough
        change = self._run.parts.at_trough.loc[["data", *WEDGES], SHOWN].T - 100
        blocks = [
            "\n".join(textwrap.fill(line, _WIDTH) for line in self.headline.splitlines()),
            f"Percent change by {furthest}, in the data and with each wedge alone\n"
            + _aligned(change, "{:+z.1f}"),
            "Share of the fit over the episode (phi)\n" + _aligned(self.phi, "{:.2f}"),
            _robustness_block(self.robustness),
            "\n".join(_item("- ", note) for note in self.notes),
            "\n".join(_item("Warning: ", warning) for warning in self.warnings),
        ]
        return "\n\n".join(block for block in blocks if block)

    def save(self, folder: Path | str) -> None:
        """Write the page, tables and figures. Only an earlier run's unedited files are replaced."""
        with results_folder(Path(folder), self._data.inputs).writing() as scratch:
            self._write(scratch)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _basis(self) -> str:
        periods = self._run.accounts.data.index
        left_out = ", ".join(self.estimates.left_out)
        without = f", without the forecast errors of {left_out}" if left_out else ""
        span = f"Estimated on {periods[0]} to {periods[-1]}{without}."
        return f"{span} {self._run.choices.config_note}".strip()

    def _write(self, folder: Path) -> None:
        for name in _TABLES:
            if (table := getattr(self, name)) is not None:
                Table(name, table).save(folder / f"{name}.csv")
        basis = self._basis
        if shift := self.estimates.economy.government_shift:
            basis += f" Here g is government plus net exports plus {shift:.4f}, mean output."
        parameters = replace(parameter_table(self.estimates, basis), title="The wedges' process")
        for suffix in ("md", "tex"):
            parameters.save(folder / f"estimates.{suffix}")
        for name, figure in self.figures().items():
            for suffix in ("pdf", "png"):
                figure.save(folder / f"{name}.{suffix}")
        fit = self.estimates.model_dump_json(indent=1)
        page = report_page(self, self._data, self._run, self._checks, folder, self._command)
        texts = {"estimates.json": fit, "summary.txt": self.summary(), "report.html": page}
        for name, text in texts.items():
            (folder / name).write_text(text + "\n", encoding="utf-8", newline="\n")


def results_folder(path: Path, inputs: Collection[Path]) -> ResultsFolder:
    return ResultsFolder(path, FILES, inputs, _holds_an_account)


def _holds_an_account(folder: Path) -> bool:
    try:
        return bool(WedgeFit.model_validate_json((folder / "estimates.json").read_bytes()))
    except (OSError, ValueError):
        return False


def _robustness_block(robustness: pd.DataFrame | None) -> str:
    if robustness is None:
        return ""
    shares = robustness[list(WEDGES)].where(robustness["verdict"].notna(), axis=0)
    text = shares.rename_axis(None).to_string(float_format="{:.2f}".format, na_rep="-")
    return f"Output's phi under other methods and samples\n{text}"


def _aligned(frame: pd.DataFrame, form: str) -> str:
    return frame.rename_axis(None).to_string(float_format=form.format, col_space=11)


def _item(mark: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=mark, subsequent_indent="  ")


class _Seed(Section):
    seed: NonNegativeInt


def account(
    data: Sources | UserData,
    *,
    country: str | None = None,
    episode: Span | None = None,
    sample: Span | None = None,
    method: MethodName | None = None,
    anchor: When | None = None,
    growth: float | None = None,
    population_growth: float | None = None,
    calibration: Mapping[str, float] | None = None,
    adjustment_cost: float | None = None,
    government_wedge: Literal["log", "level"] | None = None,
    linearize_at: Point | None = None,
    mean_hours: float | None = None,
    hours_per_person: bool = False,
    series_are_right: bool = False,
    leave_out: Iterable[When] | None = None,
    checks: bool = True,
    starts: int | None = None,
    seed: int | None = None,
    **file_options: Any,
) -> Account:
    """Measure the four wedges, and find which of them accounts for an episode.

    A method sets the calibration, the adjustment cost, the trend and the linearisation. Any of
    those that is given here overrides it. All rates are annual.

    Args:
        data: A frame or a file, quarterly or annual, with `date` (or the index), real `output`
            and `investment`, `hours`, and `consumption` or `government` (plus net exports). With
            `population` the series are totals; without it, per person. The goods share one unit,
            which may be any. A list of frames or files is read as one, in any of the layouts and
            with any of the other series of docs/own-data.md.
        country: Its code or name, where the data hold several. See also `account_countries`.
        episode: "2008Q1:2011Q3" or a pair of dates. By default, output's deepest fall.
        sample: The span to estimate on, in the same form. By default, all rows.
        method: "bckm2016" for Brinca, Chari, Kehoe and McGrattan (2016), which the field now
            follows, or "ckm2007" for Chari, Kehoe and McGrattan (2007), the default.
        anchor: The date at which the trend meets output per person; 2008Q1 under "bckm2016". If
            it cannot fix a slope, the trend is fitted by least squares and a note says so.
        growth: The trend of output per person, such as 0.016, in place of a measured one.
        population_growth: Likewise. It is zero by default if there is no `population`.
        calibration: Changes to beta, delta, psi, sigma and theta.
        adjustment_cost: The parameter a. Bernanke, Gertler and Gilchrist's is 3.22.
        government_wedge: Whether that wedge is taken in logs or in levels.
        linearize_at: The wedges' "means", as in both papers, or the start of the "episode".
        mean_hours: The mean share of time at work, to which hours are scaled.
        hours_per_person: True if `hours` is not to be divided by `population`.
        series_are_right: True if output and its parts belong together, though they look otherwise.
        leave_out: Dates or spans whose forecast errors are not counted. By default, the
            pandemic's.
        checks: False leaves out the robustness table and the bootstrap, and with them nine
            tenths of the time.
        starts: The number of random starts of the likelihood search.
        seed: Of those starts and of the bootstrap.
        **file_options: columns, sheet, decimal, date_order, encoding: see `FileOptions`.

    Returns:
        An `Account`, which prints as a summary. It has the `verdict`, the tables `phi`,
        `phi_bands`, `robustness`, `moments`, `wedges` and `decomposition`, and `save(folder)`.

    Raises:
        ConfigError: An option is out of range, or a span is not within the data.
        DataError: The table cannot be read, or its series cannot be those of an economy.
        EstimationError: No likelihood search converged.
        ModelError: The model has no stable solution for this episode.

    Example:
        >>> import cyclework
        >>> from cyclework.own_data.example import example
        >>> result = cyclework.account(
        ...     example(), method="bckm2016", episode="1979Q1:1982Q4", checks=False
        ... )
        >>> result.verdict
        'efficiency'
        >>> list(result.phi.index)
        ['output', 'hours', 'investment']
    """
    settings = load_section("accounting", Settings)
    own = changed(settings.own_data, mean_hours=mean_hours, starts=starts)
    config_changes = changed_from_shipped("seed") if seed is None else {}
    seed = checked(_Seed, {"seed": configured_values()["seed"] if seed is None else seed}).seed
    method = _method(method)
    trends = _growth(growth, population_growth, anchor)

    read = read_data(data, file_options, country, sample, hours_per_person, series_are_right)
    table = read.table
    if isinstance(leave_out, str):
        leave_out = [leave_out]
    choices = Choices(
        settings=settings,
        config_changes=_changes_that_count(table.index) | config_changes,
        method=method,
        calibration=dict(calibration or {}),
        growth=trends,
        anchor=None if anchor is None else _anchor(anchor, read),
        adjustment_cost=adjustment_cost,
        government_wedge=government_wedge,
        linearize_at=linearize_at,
        mean_hours=None if mean_hours is None else own.mean_hours,
        hours_per_person=hours_per_person,
        left_out=tuple(
            _pandemic(own.left_out, read) if leave_out is None else periods_in(leave_out, read)
        ),
        starts=own.starts,
        seed=seed,
    )
    main = run(table, choices, episode and as_printed(episode, read.fiscal))
    checks_done = Checks.of(table, main) if checks else None
    notes = (*assumptions(table, main, episode is not None), *read.notes)
    warnings = (*about_data(read, main), *about_verdict(main, checks_done), *about_fit(main))
    return Account(main.fit, notes, warnings, main, checks_done, read)


def _changes_that_count(periods: pd.PeriodIndex) -> dict[str, str]:
    """The rest of the section is about the study's own samples."""
    variant = f"variants.{variant_for(periods)}."
    read = ("calibration.", variant, "own_data.", "moments.smoothing", "bootstrap.coverage")
    changes = changed_from_shipped("accounting").items()
    return {key: x for key, x in changes if key.removeprefix("accounting.").startswith(read)}


def _method(name: MethodName | None) -> MethodName:
    if name is None:
        return "ckm2007"
    if name not in tuple(METHODS):
        raise ConfigError(f"The option `method` is {name!r}. Set it to {' or '.join(METHODS)}.")
    return name


def _growth(technology: float | None, population: float | None, anchor: When | None) -> TrendGrowth:
    if technology is not None and anchor is not None:
        raise ConfigError("The options `growth` and `anchor` both set the trend. Give only one.")
    for option, rate in (("growth", technology), ("population_growth", population)):
        if rate is not None and not abs(rate) < 0.2:
            raise ConfigError(
                f"The option `{option}` is {rate}. Give a fraction a year: 0.016 for 1.6%."
            )
    return TrendGrowth(population=population, technology=technology)


def _pandemic(periods: Iterable[str], data: UserData) -> Iterable[str]:
    """The config's are calendar periods, so on fiscal ones they stand for all that they touch."""
    if data.fiscal is None:
        return periods
    alike = (x for x in map(pd.Period, periods) if x.freq == data.table.index.freq)
    return dict.fromkeys(str(end) for x in alike for end in span_in(x, data.fiscal))


def _anchor(when: When, data: UserData) -> str:
    """A year stands for its first quarter, and in annual data a quarter for its year."""
    period = read_period(str(as_printed((when, when), data.fiscal)[0]))
    if period is None:
        raise ConfigError(f"The option `anchor` is {when!r}. Give a date, such as 2008Q1 or 2008.")
    return str(period.asfreq(data.table.index.freq, "start"))
