"""What an object shows of itself: text in a console, HTML in a notebook, and figures."""

import html
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from cyclework.lazy import Lazy

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Parts = Sequence[str | pd.DataFrame]  # the first is the title

_TABLE: dict[str, Any] = {"float_format": "{:z.4g}".format, "max_rows": 60, "max_cols": 12}


def as_text(parts: Parts) -> str:
    return "\n".join(
        textwrap.fill(part, 100, subsequent_indent="    ")
        if isinstance(part, str)
        else part.to_string(**_TABLE)
        for part in parts
    )


def as_html(parts: Parts) -> str:
    title, *rest = (
        html.escape(part) if isinstance(part, str) else part.to_html(**_TABLE) for part in parts
    )
    return "\n".join(f"<div>{block}</div>" for block in (f"<strong>{title}</strong>", *rest))


def plot(name: str, *arguments: Any) -> "Figure":
    """Reached by name, so that matplotlib loads late and an edit to a figure reruns no chain."""
    draw: Lazy[..., Figure] = Lazy(f"exhibits.plots.{name}")
    return draw(*arguments)
