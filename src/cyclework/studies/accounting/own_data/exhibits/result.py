"""What `account` returns, and the files that it can be saved as."""

import os
import tempfile
import textwrap
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from cyclework.errors import ConfigError
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, Accounting, Decomposition
from cyclework.studies.accounting.exhibits.figures import decomposition_figure, wedge_figure
from cyclework.studies.accounting.exhibits.tables import parameter_table
from cyclework.studies.accounting.own_data.estimate import Point
from cyclework.studies.accounting.settings import WEDGES

_FIGURES = ("wedges", "episode_wedges", "decomposition")
FILES = (
    *(f"{name}.csv" for name in ("wedges", "decomposition", "phi")),
    *(f"estimates.{suffix}" for suffix in ("json", "md", "tex")),
    *(f"{name}.{suffix}" for name in _FIGURES for suffix in ("pdf", "png")),
    "summary.txt",
)
_WIDTH = 80


@dataclass(frozen=True, repr=False, eq=False)
class Account:
    """The wedge accounts of one economy. `notes` say what was assumed, `warnings` what to check."""

    estimates: WedgeFit
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _accounts: Accounting
    _episode: Decomposition
    _linearized_at: Point

    @property
    def wedges(self) -> pd.DataFrame:
        """A, 1 − τ_l, 1 / (1 + τ_x) and g by date, in units in which output starts at one."""
        return self._accounts.wedges.rename_axis("date")

    @property
    def episode(self) -> tuple[pd.Period, pd.Period]:
        return self._episode.periods[0], self._episode.periods[-1]

    @property
    def decomposition(self) -> pd.DataFrame:
        """Output, hours and investment by experiment and date. The episode starts at 100."""
        return self._episode.to_frame().set_index(["experiment", "date"])

    @property
    def phi(self) -> pd.DataFrame:
        """Each wedge's share of the fit to output, hours and investment over the episode."""
        return self._episode.phi

    def figures(self) -> dict[str, Figure]:
        output, economy = self._accounts.data["output"], self.estimates.economy
        whole, part = self._accounts.wedge_indexes(output.index[0]), self._episode.wedges
        moved = f" Linearised at {part.index[0]}." if self._linearized_at == "episode" else ""
        drawn = (
            wedge_figure(whole, output, economy, self._basis, recessions=False),
            wedge_figure(part, output[part.index], economy, self._basis + moved, recessions=False),
            decomposition_figure(self._episode, self._basis + moved, recessions=False),
        )
        return dict(zip(_FIGURES, drawn, strict=True))

    def summary(self) -> str:
        (first, last), furthest = self.episode, self._episode.trough
        change = self._episode.at_trough.loc[["data", *WEDGES], SHOWN].T - 100
        shares = self.phi.loc["output"]
        lead = (
            f"Episode {first} to {last}. By {furthest}, output per person is "
            f"{abs(change.loc['output', 'data']):.1f}% "
            f"{'lower' if change.loc['output', 'data'] < 0 else 'higher'}, relative to trend. "
            f"The {shares.idxmax()} wedge tracks it best (phi = {shares.max():.2f})."
        )
        blocks = [
            textwrap.fill(lead, _WIDTH),
            f"Percent change by {furthest}, in the data and with each wedge alone\n"
            + _aligned(change, "{:+z.1f}"),
            "Share of the fit over the episode (phi)\n" + _aligned(self.phi, "{:.2f}"),
            "\n".join(_item("- ", note) for note in self.notes),
            "\n".join(_item("Warning: ", warning) for warning in self.warnings),
        ]
        return "\n\n".join(block for block in blocks if block)

    def save(self, folder: Path | str) -> None:
        """Write `FILES`. Earlier ones are replaced only once all the new ones are complete."""
        folder = Path(folder)
        require_writable(folder)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=_existing(folder)) as scratch:
            self._write(Path(scratch))
            folder.mkdir(parents=True, exist_ok=True)
            for name in FILES:
                os.replace(Path(scratch, name), folder / name)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _basis(self) -> str:
        periods = self._accounts.data.index
        left_out = ", ".join(self.estimates.left_out)
        without = f", without the forecast errors of {left_out}" if left_out else ""
        return f"Estimated on {periods[0]} to {periods[-1]}{without}."

    def _write(self, folder: Path) -> None:
        for name in ("wedges", "decomposition", "phi"):
            Table(name, getattr(self, name)).save(folder / f"{name}.csv")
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
        for name, text in (("estimates.json", fit), ("summary.txt", self.summary())):
            (folder / name).write_text(text + "\n", encoding="utf-8", newline="\n")


def require_writable(folder: Path, source: Path | None = None) -> None:
    """Stop unless the results can go to `folder` without harm to the data in `source`."""
    parent = _existing(folder)
    if not (parent.is_dir() and os.access(parent, os.W_OK | os.X_OK)):
        raise ConfigError(f"{parent} is not a folder that can be written to. Choose another.")
    for path in (folder / name for name in FILES):
        is_source = source and source.exists() and path.exists() and path.samefile(source)
        if is_source or path.is_dir():
            raise ConfigError(f"The results would overwrite {path}. Choose another folder.")


def _existing(folder: Path) -> Path:
    return next(path for path in (folder, *folder.absolute().parents) if path.exists())


def _aligned(frame: pd.DataFrame, form: str) -> str:
    return frame.rename_axis(None).to_string(float_format=form.format, col_space=11)


def _item(mark: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=mark, subsequent_indent="  ")
