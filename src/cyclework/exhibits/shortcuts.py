"""Work that matplotlib would repeat for each figure or each pass over one, done once.

It has no settings for this. Nothing here changes what is drawn, nor outlasts its `with` block.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from fontTools import subset
from matplotlib.figure import Figure

_TYPESETTING_TABLES = ("GDEF", "GPOS", "GSUB", "MATH", "kern")
_load_whole_font = subset.load_font


@contextmanager
def ticks_placed_once(figure: Figure) -> Iterator[None]:
    """For a finished figure. Each measuring or drawing of a panel asks for its ticks many times."""
    every = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    for axis in every:
        vars(axis)["_update_ticks"] = _ticks_until_moved(axis)
    try:
        yield
    finally:
        for axis in every:
            del vars(axis)["_update_ticks"]


def _ticks_until_moved(axis: Any) -> Callable[[], Any]:
    place, ticks = None, None

    def update() -> Any:
        nonlocal place, ticks
        if place != (now := (axis.axes.bbox.bounds, *axis.get_view_interval())):
            place, ticks = now, type(axis)._update_ticks(axis)
        return ticks

    return update


@contextmanager
def glyphs_only() -> Iterator[None]:
    """Embed fonts without their typesetting tables: no PDF uses them, and they are slow to read."""
    subset.load_font = _load_glyphs
    try:
        yield
    finally:
        subset.load_font = _load_whole_font


def _load_glyphs(file: str, options: Any, **others: Any) -> Any:
    font = _load_whole_font(file, options, **others)
    for table in filter(font.has_key, _TYPESETTING_TABLES):
        del font[table]
    return font
