"""The one figure writer. It reads a figure's numbers from the drawing, so the two cannot differ."""

import csv
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import collections, colors, image, lines, patches, ticker
from matplotlib import figure as mpl_figure
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.category import StrCategoryFormatter
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FixedFormatter, FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from cyclework.exhibits.markup import SUBSCRIPTED
from cyclework.measure.recessions import RECESSIONS
from cyclework.style import COLORS, house_style

_QUICK_PNG = {"compress_level": 3}  # a third less time than the default, and about the same size
_WORDED_TICKS = FixedFormatter | FuncFormatter | StrCategoryFormatter

COLUMNS = ("panel", "heading", "series", "mark", "x", "y", "x_end", "y_end", "value")

_Marks = tuple[str, Iterable[Sequence[Any]]]  # a kind, and rows of the last five columns


@dataclass(frozen=True)
class Figure:
    """A finished drawing with its title and note. `axes` lists its panels row by row."""

    title: str
    note: str
    canvas: mpl_figure.Figure
    axes: list[Axes]
    dpi: int = 150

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
            self.canvas.savefig(path, dpi=self.dpi, bbox_inches=area, metadata=metadata, **packing)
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


def grouped_bars(axes: Axes, groups: Mapping[str, pd.DataFrame]) -> None:
    """For each row, a bar from each frame's first column, with its `low` and `high` if given."""
    rows, height = next(iter(groups.values())).index, 0.8 / len(groups)
    for index, (label, frame) in enumerate(groups.items()):
        frame, color = frame.loc[rows], COLORS[index] if index else "0.6"
        places = np.arange(len(rows)) - 0.4 + (index + 0.5) * height
        axes.barh(places, frame.iloc[:, 0], height, color=color, label=label)
        if "low" in frame:
            axes.hlines(places, frame["low"], frame["high"], "black", "solid", linewidth=1)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_yticks(range(len(rows)), [textwrap.fill(row, 30) for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)


def write_points(path: Path, panels: Sequence[Axes]) -> None:
    """A row for each point, band, bar, segment or cell. Guide lines and shading are left out."""
    drawn = [(axes, artist) for axes in panels for artist in axes.get_children()]
    names: dict[str, set[str]] = {}
    for axes, artist in drawn:
        if label := _label(axes, artist):
            names.setdefault(_color(artist), set()).add(label)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for number, axes in enumerate(panels, 1):
            heading, worded = _heading(axes, panels), [_words(axes.xaxis), _words(axes.yaxis)]
            for count, (artist, (mark, rows)) in enumerate(_marked(axes), 1):
                alike = names.get(_color(artist), set())
                same_color = next(iter(alike)) if len(alike) == 1 else f"series {count}"
                start = number, heading, _label(axes, artist) or same_color, mark
                writer.writerows((*start, *_cells(row, worded)) for row in rows)


def _marked(axes: Axes) -> Iterator[tuple[Any, _Marks]]:
    artists = (*axes.lines, *axes.collections, *axes.patches, *axes.images)
    for artist in artists if axes.axison else ():  # without axes, places are no numbers
        if artist.get_visible() and (marks := _marks(artist, axes)):
            yield artist, marks


def _marks(artist: Any, axes: Axes) -> _Marks | None:
    if isinstance(artist, collections.PathCollection):
        return "point", np.ma.filled(artist.get_offsets(), np.nan).tolist()
    if not artist.get_transform().contains_branch(axes.transData):
        return None
    if isinstance(artist, lines.Line2D):
        return "point", np.asarray(artist.get_xydata()).tolist()
    if isinstance(artist, collections.LineCollection):
        return "segment", [
            ends.ravel().tolist() for ends in artist.get_segments() if len(ends) == 2
        ]
    if isinstance(artist, collections.PolyCollection):
        return "band", [row for path in artist.get_paths() for row in _band(path.vertices)]
    if isinstance(artist, patches.Rectangle):
        return "bar", [list(artist.get_bbox().extents)]
    if isinstance(artist, patches.StepPatch):
        heights, edges, _ = artist.get_data()
        return "bar", zip(edges, 0 * heights, edges[1:], heights, strict=False)
    if isinstance(artist, collections.QuadMesh | image.AxesImage):
        return "cell", _grid(artist)
    return None


def _band(outline: Any) -> Iterator[tuple[float, ...]]:
    x, y = outline[np.lexsort(outline.T[::-1])].T
    places, first, counts = np.unique(x, return_index=True, return_counts=True)
    return zip(places, y[first], places, y[first + counts - 1], strict=True)


def _grid(artist: Any) -> list[tuple[Any, ...]]:
    """Each cell's centre and value."""
    values = np.ma.filled(artist.get_array().astype(float), np.nan)
    if isinstance(artist, image.AxesImage):
        y, x = np.indices(values.shape)
    else:
        corners = np.asarray(artist.get_coordinates())
        x, y = np.moveaxis(corners[1:, 1:] + corners[:-1, :-1], 2, 0) / 2
    cells = zip(x.flat, y.flat, values.flat, strict=True)
    return [(a, b, np.nan, np.nan, value) for a, b, value in cells]


def _cells(row: Sequence[float], worded: list[dict[float, str]]) -> list[str]:
    """On an axis of names, a mark is placed by the name nearest to its centre."""
    cells = [f"{x:.10g}" if x == x else "" for x in row] + [""] * (5 - len(row))
    for i, words in enumerate(worded):
        has_end = bool(words and cells[i + 2])
        if words and (name := words.get(np.rint((row[i] + row[i + 2 * has_end]) / 2))):
            cells[i], cells[i + 2] = name, name * has_end
    return cells


def _words(axis: Any) -> dict[float, str]:
    """The labels of an axis of names, which stand at whole numbers from zero or one."""
    locator = axis.get_major_locator()
    if not isinstance(locator, ticker.FixedLocator) and not axis.have_units():
        return {}
    places = axis.get_majorticklocs()
    if not len(places) or min(places) not in (0, 1) or np.ptp(places) != len(places) - 1:
        return {}
    labels = list(map(_plain, axis.get_major_formatter().format_ticks(places)))
    has_words = any(letter.isalpha() or letter == "–" for label in labels for letter in label)
    return dict(zip(map(float, places), labels, strict=True)) if has_words else {}


def _heading(axes: Axes, panels: Sequence[Axes]) -> str:
    """A grid often heads only its first row, and labels only its first column."""
    specs: list[tuple[Axes, Any]] = [(x, x.get_subplotspec()) for x in (axes, *panels)]
    here = specs[0][1]
    titles = (x.get_title() for x, spec in specs if spec.colspan == here.colspan)
    labels = (x.get_ylabel() for x, spec in specs if spec.rowspan == here.rowspan)
    parts = next(filter(None, titles), axes.get_xlabel()), next(filter(None, labels), "")
    return "; ".join(filter(None, map(_plain, parts)))


def _label(axes: Axes, artist: Any) -> str:
    bars = (each for each in axes.containers if isinstance(artist, patches.Rectangle))
    label = str(next((each for each in bars if artist in each), artist).get_label())
    return "" if label.startswith("_") else _plain(label)


def _color(artist: Any) -> str:
    """Without its transparency, so that a band takes the name of its line."""
    color: Any = artist.get_color() if isinstance(artist, lines.Line2D) else None
    if isinstance(artist, collections.LineCollection):
        color = artist.get_edgecolor()
    elif isinstance(artist, collections.Collection | patches.Patch):
        color = artist.get_facecolor()
    every = colors.to_rgba_array("none" if color is None else color)
    return colors.to_hex(every[0]) if len(every) == 1 else f"many {id(artist)}"


def _plain(label: str) -> str:
    """The inverse of `as_mathtext`, on one line."""
    plain = label.replace("$_{\\mathrm{", "_").replace("}}$", "").replace("\\$", "$")
    return " ".join(plain.split())
