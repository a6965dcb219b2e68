"""The numbers behind a figure, read from the drawing itself, so that the two cannot differ."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import collections, colors, image, lines, patches, ticker
from matplotlib.axes import Axes

COLUMNS = ("panel", "heading", "series", "mark", "x", "y", "x_end", "y_end", "value")

_Marks = tuple[str, Iterable[Sequence[Any]]]  # a kind, and rows of the last five columns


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
    has_words = any(letter.isalpha() for label in labels for letter in label)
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
