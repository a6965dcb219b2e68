"""The house style of figures: readable in print and in grey."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib import rcsetup

# Okabe and Ito's colour-blind-safe palette; each colour has its own dash for grey print.
COLORS = ("#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 2)), (0, (2, 1)))

# All of matplotlib's defaults, so that no matplotlibrc or notebook changes a figure, or breaks it.
_STYLE: dict[Any, Any] = {
    **{
        key: value
        for key, value in mpl.rcParamsDefault.items()
        if key not in ("backend", "interactive")
    },
    "axes.prop_cycle": rcsetup.cycler(color=COLORS, linestyle=DASHES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,  # or each drawing measures every tick label to place the title
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "axes.formatter.useoffset": False,
    "font.size": 9,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.linewidth": 1.5,
    "pdf.fonttype": 42,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}
_DRAWING = threading.RLock()


@contextmanager
def house_style() -> Iterator[None]:
    """One thread at a time, since matplotlib's settings and fonts belong to the whole process."""
    with _DRAWING, mpl.rc_context(_STYLE):
        yield


def line_style(index: int) -> dict[str, Any]:
    """The colour and dash of the index-th series, to keep one series the same in all panels."""
    return {"color": COLORS[index % len(COLORS)], "linestyle": DASHES[index % len(DASHES)]}
