"""What an object shows of itself: text in a console, and HTML in a notebook."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

import pandas as pd

Parts = Sequence[str | pd.DataFrame]  # the first is the title

_TABLE: dict[str, Any] = {"float_format": "{:z.4g}".format, "max_rows": 60, "max_cols": 12}


class Summarized:
    def _summary(self) -> Parts:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(
            textwrap.fill(part, 100, subsequent_indent="    ")
            if isinstance(part, str)
            else part.to_string(**_TABLE)
            for part in self._summary()
        )

    def _repr_html_(self) -> str:
        title, *rest = (
            html.escape(part) if isinstance(part, str) else part.to_html(**_TABLE)
            for part in self._summary()
        )
        return "\n".join(f"<div>{block}</div>" for block in (f"<strong>{title}</strong>", *rest))
