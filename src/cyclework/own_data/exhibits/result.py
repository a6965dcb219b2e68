"""What `account` returns, and the files that it can be saved as."""

import textwrap
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from cyclework.exhibits.figures import Figure
from cyclework.exhibits.tables import Table
from cyclework.own_data.data.building import UserData
from cyclework.own_data.estimate.doubts import Doubts
from cyclework.own_data.estimate.run import Run
from cyclework.own_data.exhibits.folder import write_whole
from cyclework.own_data.exhibits.report import report_page
from cyclework.own_data.exhibits.verdict import headline, raw_change
from cyclework.studies.accounting.estimate.moments import component_moments
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN
from cyclework.studies.accounting.exhibits.figures import decomposition_figure, wedge_figure
from cyclework.studies.accounting.exhibits.tables import parameter_table
from cyclework.studies.accounting.settings import WEDGES, MethodName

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
    _doubts: Doubts | None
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
        return headline(self._run, self._doubts)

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
        if not self._doubts:
            return None
        table, bands = self.phi.stack().to_frame("phi"), self._doubts.bands
        for name in ("low", "high"):
            table[name] = getattr(bands, name).phi.stack() if bands else float("nan")
        return table.rename_axis(["variable", "wedge"])

    @property
    def robustness(self) -> pd.DataFrame | None:
        """Output's φ and the verdict under other methods and samples; None without `checks`."""
        return self._doubts.robustness.copy() if self._doubts else None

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
        """Write `FILES`. Earlier ones are replaced only once all the new ones are complete."""
        write_whole(Path(folder), FILES, self._write)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _basis(self) -> str:
        periods = self._run.accounts.data.index
        left_out = ", ".join(self.estimates.left_out)
        without = f", without the forecast errors of {left_out}" if left_out else ""
        return f"Estimated on {periods[0]} to {periods[-1]}{without}."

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
        page = report_page(self, self._data, self._run, self._doubts, folder, self._command)
        texts = {"estimates.json": fit, "summary.txt": self.summary(), "report.html": page}
        for name, text in texts.items():
            (folder / name).write_text(text + "\n", encoding="utf-8", newline="\n")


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
