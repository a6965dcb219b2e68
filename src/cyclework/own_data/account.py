"""Business cycle accounting on the data of any country, and the files that it is saved as."""

import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import CycleworkError, EstimationError
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.tables import Table
from cyclework.files import ResultsFolder
from cyclework.own_data.diagnostics import about_file, about_fit, about_sample
from cyclework.own_data.estimation import Run, run
from cyclework.own_data.figures import contribution_figure
from cyclework.own_data.parallel import Cores
from cyclework.own_data.planning import Plan
from cyclework.own_data.published import Published, published
from cyclework.own_data.report import report_page
from cyclework.own_data.robustness import Checks, captioned, check_jobs, judged
from cyclework.own_data.summary import assumptions, headline
from cyclework.own_data.user_data import UserData
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, component_moments
from cyclework.studies.accounting.exhibits.figures import decomposition_figure, wedge_figure
from cyclework.studies.accounting.exhibits.tables import parameter_table
from cyclework.studies.accounting.settings import WEDGES, MethodName
from cyclework.studies.accounting.verdict import Verdict

_FIGURES = ("wedges", "episode_wedges", "decomposition", "contributions")
_TABLES = ("wedges", "decomposition", "contributions", "phi", "phi_bands", "robustness", "moments")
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
        """A wedge, "shared by A and B", or "no firm leader".

        It is None if the decomposition is absurd, or the series seem not to belong together.
        """
        return None if self._refusal else self._verdict.label

    @property
    def grounds(self) -> str:
        """Why the verdict is what it is, or why there is none."""
        return self._refusal or self._verdict.reason

    @property
    def headline(self) -> str:
        """The summary's first lines: the verdict, and output's actual and detrended move."""
        return headline(self._run, self._checks, self.verdict, self.grounds)

    @property
    def change(self) -> pd.Series:
        """Output per person where it has moved furthest, in percent: `detrended` and `raw`."""
        return self._run.change

    @property
    def contributions(self) -> pd.DataFrame:
        """By date, the parts of detrended output's change in percent, and the `actual` change.

        The wedges and `capital`, which is the effect of the measured stock, sum to the `total`.
        """
        return self._run.contributions.copy()

    @cached_property
    def published(self) -> Published | None:
        """The 2016 paper's `verdict` and `phi`, and the `differences`, if it has this episode."""
        return published(self._data, self._run)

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
        if not (self._checks and self._checks.replications):
            return None
        table, bands = self.phi.stack().to_frame("phi"), self._checks.bands
        for name in ("low", "high"):
            table[name] = getattr(bands, name).phi.stack() if bands else float("nan")
        return table.rename_axis(["variable", "wedge"])

    @property
    def robustness(self) -> pd.DataFrame | None:
        """Output's φ and its `leader` under each change that was tried; None without `checks`."""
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
        place = self._data.country.name if self._data.country else ""
        label = self.verdict and captioned(self.verdict, self.grounds)
        verdict = f"Verdict: {label}" if label else "No verdict"
        source = f"Data from {self._data.recipe.title}. " if self._data.recipe else ""
        drawn = (
            wedge_figure(whole, output, economy, self._basis, recessions=False),
            wedge_figure(part, output[part.index], economy, self._basis + moved, recessions=False),
            decomposition_figure(self._run.parts, self._basis + moved, recessions=False),
            contribution_figure(self.contributions, place, verdict, source + self._basis + moved),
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
            textwrap.fill(f"{paper} {paper.in_words}", _WIDTH) if (paper := self.published) else "",
            "\n".join(_item("- ", note) for note in self.notes),
            "\n".join(_item("Warning: ", warning) for warning in self.warnings),
        ]
        return "\n\n".join(block for block in blocks if block).replace("φ", "phi")

    def save(self, folder: Path | str) -> None:
        """Write the page, tables and figures. Only an earlier run's unedited files are replaced."""
        with results_folder(Path(folder), self._data.inputs).writing() as scratch:
            self._write(scratch)

    def __repr__(self) -> str:
        return self.summary()

    @cached_property
    def _verdict(self) -> Verdict:
        return judged(self._run, self._checks)

    @cached_property
    def _refusal(self) -> str:
        if self._data.mismatch:
            return f"the series may not belong together. {self._data.mismatch.removesuffix('.')}"
        absurdity = self._run.parts.absurdity
        return absurdity and f"the decomposition is absurd, since {absurdity}"

    @property
    def _basis(self) -> str:
        periods = self._run.accounts.data.index
        left_out = ", ".join(self.estimates.left_out)
        without = f", without the forecast errors of {left_out}" if left_out else ""
        span = f"Estimated on {periods[0]} to {periods[-1]}{without}."
        return f"{span} {self._run.choices.config_note}".strip()

    def _write(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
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
        page = report_page(self, folder)
        texts = {"estimates.json": fit, "summary.txt": self.summary(), "report.html": page}
        for name, text in texts.items():
            (folder / name).write_text(text + "\n", encoding="utf-8", newline="\n")


def accounts_of(
    plans: Sequence[Plan], cores: Cores, checks: bool, bands: bool = True
) -> list[Account | CycleworkError]:
    """Each plan's accounts, or why it has none."""
    jobs = [partial(_estimated, plan) for plan in plans]
    # The first is done here alone, so that the workers find the model compiled.
    runs = [*cores.map(jobs[:1], "Estimates"), *cores.map(jobs[1:], "Estimates")]
    pending = [
        check_jobs(plan, main, bands) if checks and isinstance(main, Run) else []
        for plan, main in zip(plans, runs, strict=True)
    ]
    done = iter(cores.map([job for each in pending for job in each], "Checks"))
    return [
        _account(plan, main, Checks.of(main, [*islice(done, len(own))]) if own else None)
        if isinstance(main, Run)
        else main
        for plan, main, own in zip(plans, runs, pending, strict=True)
    ]


def _estimated(plan: Plan) -> Run | CycleworkError:
    try:
        return run(plan.table, plan.choices, plan.episode)
    except CycleworkError as error:
        return error
    except np.linalg.LinAlgError as error:
        return EstimationError(f"The estimation broke down: {error}. Try another `sample`.")


def _account(plan: Plan, main: Run, checks: Checks | None) -> Account:
    notes = (*plan.notes, *assumptions(plan.table, main), *plan.data.notes)
    warnings = [*about_file(plan.data), *about_sample(plan.data, main), *about_fit(main)]
    if checks and checks.replications and not checks.bands:
        warnings.append(
            f"Too many of the {checks.replications} bootstrap replications failed for a band, so "
            "phi has none. The wedges' process is poorly determined on this sample."
        )
    return Account(main.fit, notes, tuple(warnings), main, checks, plan.data)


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
    shares = robustness[list(WEDGES)].rename_axis(None)
    text = shares.to_string(float_format="{:.2f}".format, na_rep="-")
    return f"Output's phi with one thing changed\n{text}"


def _aligned(frame: pd.DataFrame, form: str) -> str:
    return frame.rename_axis(None).to_string(float_format=form.format, col_space=11)


def _item(mark: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=mark, subsequent_indent="  ")
