"""The one figure writer."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import figure as mpl_figure
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.category import StrCategoryFormatter
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FixedFormatter, FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from cyclework.exhibits.markup import SUBSCRIPTED
from cyclework.exhibits.points import write_points
from cyclework.measure.recessions import RECESSIONS
from cyclework.style import COLORS as COLORS
from cyclework.style import DASHES as DASHES
from cyclework.style import house_style
from cyclework.style import line_style as line_style

_QUICK_PNG = {"compress_level": 3}  # a third less time than the default, and about the same size
_WORDED_TICKS = FixedFormatter | FuncFormatter | StrCategoryFormatter


@dataclass(frozen=True)
class Figure:
    """A finished drawing with its title and note. `axes` lists its panels row by row."""

    title: str
    note: str
    canvas: mpl_figure.Figure
    axes: list[Axes]

    def stamped(self, stamp: str) -> "Figure":
        return replace(self, note=f"{stamp} {self.note}".strip())

    def legend(self, columns: int = 4) -> None:
        """One legend under the panels, of every distinct label in them."""
        entries: dict[str, Any] = {}
        for axes in self.axes:
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        self.canvas.legend(entries.values(), entries, loc="outside lower center", ncols=columns)

    @cached_property
    def _area(self) -> Bbox:
        """Measured once: `bbox_inches="tight"` would draw each format twice."""
        return self.canvas.get_tightbbox()

    def save(self, path: Path) -> None:
        """Write .pdf or .png, or the points as .csv. A rebuild gives the same bytes."""
        if path.suffix == ".csv":
            return write_points(path, self.axes)
        metadata: dict[str, Any] = (
            {"Title": self.title, "Subject": self.note, "CreationDate": None}
            if path.suffix == ".pdf"
            else {"Title": self.title, "Description": self.note}
        )
        packing: dict[str, Any] = {"pil_kwargs": _QUICK_PNG} if path.suffix == ".png" else {}
        note = textwrap.fill(self.note, int(self.canvas.get_figwidth() * 17.5))
        with house_style():
            caption = self.canvas.text(0.01, -0.01, as_mathtext(note), va="top", size=7.5)
            below = caption.get_window_extent().transformed(self.canvas.dpi_scale_trans.inverted())
            area = Bbox.union([self._area, below] if note else [self._area]).padded(0.1)
            self.canvas.savefig(path, dpi=150, bbox_inches=area, metadata=metadata, **packing)
            caption.remove()


@contextmanager
def draw(
    title: str,
    note: str = "",
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] | None = None,
    **subplots: Any,
) -> Iterator[Figure]:
    """Open a figure in the house style: `with draw(...) as figure:`. The size is in inches."""
    width, height = size or (7.0, min(9.0, 1.8 + 1.9 * rows))
    with house_style():
        layout = ConstrainedLayoutEngine()
        canvas = mpl_figure.Figure(figsize=(width, height), layout=layout)
        FigureCanvasAgg(canvas)  # keeps one renderer for all measuring
        canvas.suptitle(textwrap.fill(title, int(width * 10.5)), weight="bold", size=10.5)
        panels = canvas.subplots(rows, columns, squeeze=False, **subplots)
        yield Figure(title, note, canvas, list(panels.flat))
        # Fix the layout now: the note widens the saved area, and a legend would follow its edge.
        _typeset_subscripts(canvas)
        if canvas.get_layout_engine() is layout:  # else the caller has placed the panels
            layout.execute(canvas)
        canvas.set_layout_engine(None)  # "none" leaves a stand-in, for which each save draws twice
        for legend in canvas.legends:
            legend.set_bbox_to_anchor((0, 0, 1, 1), canvas.transFigure)


def _typeset_subscripts(canvas: mpl_figure.Figure) -> None:
    """Labels are plain text, as in tables (ε_M). A $ is a dollar sign."""
    texts = [*canvas.texts]
    legends = [*canvas.legends, *filter(None, (axes.get_legend() for axes in canvas.axes))]
    texts += [text for legend in legends for text in legend.get_texts()]
    for axes in canvas.axes:
        texts += [axes.title, axes.xaxis.label, axes.yaxis.label, *axes.texts]
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), _WORDED_TICKS):
                axis.set_major_formatter(partial(_plain_tick, axis.get_major_formatter()))
    for text in texts:
        if text.get_parse_math():
            text.set_text(as_mathtext(text.get_text()))


def _plain_tick(formatter: Any, value: float, position: int | None) -> str:
    return as_mathtext(str(formatter(value, position)))


def as_mathtext(label: str) -> str:
    return SUBSCRIPTED.sub(r"\1$_{\\mathrm{\2}}$", label.replace("$", r"\$"))


def in_years(periods: pd.PeriodIndex) -> np.ndarray:
    """Positions on a time axis: 1982Q4 is 1982.75."""
    return np.asarray(periods.year + (periods.asfreq("M", "start").month - 1) / 12)


_RECESSION_YEARS = [in_years(pd.PeriodIndex(list(recession))) for recession in RECESSIONS]


def time_axis(axes: Axes, periods: pd.PeriodIndex, recessions: bool = True) -> None:
    """Fit the x axis to `periods`, tick it by year, and shade NBER recessions."""
    years = in_years(periods)
    axes.set_xlim(years.min(), years.max())
    if np.ptp(years) >= 2:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    else:
        axes.set_xticks(years[:: 1 + len(years) // 5])
        labels = dict(zip(years, map(str, periods), strict=True))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: labels.get(year, "")))
    first, last = axes.get_xlim()
    for peak, trough in _RECESSION_YEARS if recessions else ():
        if peak <= last and first <= trough:
            axes.axvspan(peak, trough, color="0.9", linewidth=0, zorder=0)
