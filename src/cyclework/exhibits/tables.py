"""The one table writer: full precision in CSV, rounded for reading in LaTeX and Markdown."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.exhibits.findings import signed
from cyclework.exhibits.markup import as_csv_text, as_latex, as_markdown

_NOTE_CHARACTERS_A_PAGE = 4500  # at \footnotesize, in LaTeX's article class


@dataclass(frozen=True)
class Table:
    """A table with its title and note. Labels are plain text; see `markup` for symbols.

    `data` goes to the CSV file, with its index if that is named. The LaTeX and Markdown files
    show `display` if given (say, with standard errors under the estimates), else `data`.
    `digits` is the number of decimals shown, for all columns or by column.
    """

    title: str
    data: pd.DataFrame
    note: str = ""
    digits: int | Mapping[Any, int] = 3
    display: pd.DataFrame | None = None

    def stamped(self, stamp: str) -> "Table":
        return replace(self, note=f"{stamp} {self.note}".strip())

    def save(self, path: Path) -> None:
        """Write the form that the suffix asks for: .csv, .tex or .md."""
        render = {".csv": self.to_csv, ".tex": self.to_latex, ".md": self.to_markdown}[path.suffix]
        path.write_text(render(), encoding="utf-8", newline="\n")

    def to_csv(self) -> str:
        data = _flat(self.data).rename(columns=as_csv_text)
        for column in data.select_dtypes(exclude="number"):
            data[column] = data[column].map(as_csv_text)
        return data.to_csv(index=False, float_format="%.10g", lineterminator="\n")

    def to_markdown(self) -> str:
        header, rows, is_text = self._cells()
        lines = [[as_markdown(cell) for cell in line] for line in (header, *rows)]
        widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
        columns = list(zip(widths, is_text, strict=True))
        lines.insert(1, [":".ljust(w, "-") if text else ":".rjust(w, "-") for w, text in columns])
        body = "\n".join(
            "| "
            + " | ".join(
                cell.ljust(width) if text else cell.rjust(width)
                for cell, (width, text) in zip(line, columns, strict=True)
            )
            + " |"
            for line in lines
        )
        parts = [f"**{as_markdown(self.title)}**", body, as_markdown(self.note)]
        return "\n\n".join(part for part in parts if part) + "\n"

    def to_latex(self) -> str:
        """A float that needs booktabs and adjustbox; it shrinks if it would overflow the page."""
        header, rows, is_text = self._cells()
        # The braces keep a leading bracket or star from being read as an option of \\.
        lines = ["{}" + " & ".join(map(as_latex, line)) + r" \\" for line in (header, *rows)]
        note = [rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {as_latex(self.note)}}}"]
        room = max(0.3, min(0.75, 0.9 - len(self.note) / _NOTE_CHARACTERS_A_PAGE))
        tallest = rf"max totalheight={room:.2f}\textheight"
        return "\n".join(
            [
                r"% Needs \usepackage{booktabs,adjustbox}",
                r"\begin{table}[htbp]",
                r"\centering",
                rf"\caption{{{as_latex(self.title)}}}",
                rf"\begin{{adjustbox}}{{max width=\linewidth,{tallest}}}",
                rf"\begin{{tabular}}{{{''.join('l' if text else 'r' for text in is_text)}}}",
                r"\toprule",
                lines[0],
                r"\midrule",
                *lines[1:],
                r"\bottomrule",
                r"\end{tabular}",
                r"\end{adjustbox}",
                *(note if self.note else []),
                "\\end{table}\n",
            ]
        )

    def _cells(self) -> tuple[list[str], list[list[str]], list[bool]]:
        """Header, rows, and for each column whether it holds words (set left) or numbers."""
        shown = _flat(self.data if self.display is None else self.display)
        columns = [
            [format_cell(value, self._digits(name)) for value in values]
            for name, values in shown.items()
        ]
        is_text = [_mostly_words(column) for column in columns]
        return list(map(str, shown.columns)), list(map(list, zip(*columns, strict=True))), is_text

    def _digits(self, column: Any) -> int:
        return self.digits if isinstance(self.digits, int) else self.digits.get(column, 3)


def format_cell(value: Any, digits: int) -> str:
    """A value as it is printed: rounded, with a true minus sign, and empty if missing."""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral):
        return str(value).replace("-", "−")
    if not isinstance(value, numbers.Real):
        return str(value)
    if math.isnan(value):
        return ""
    return signed(float(value), digits).replace("inf", "∞")


def format_interval(low: float, high: float, digits: int) -> str:
    """A band as it is printed beside an estimate."""
    return f"({format_cell(low, digits)}, {format_cell(high, digits)})"


def format_band(centre: float, low: float, high: float, digits: int) -> str:
    """An estimate and, if it has one, its band."""
    band = "" if math.isnan(low) else f" {format_interval(low, high, digits)}"
    return format_cell(centre, digits) + band


def with_bands(summary: pd.DataFrame, digits: int) -> pd.Series:
    """`format_band` of each row of three columns: estimate, low and high."""
    cells = [format_band(centre, low, high, digits) for centre, low, high in summary.to_numpy()]
    return pd.Series(cells, summary.index, dtype=object)


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with a named index turned into columns. Unnamed labels are refused, not lost."""
    if isinstance(frame.columns, pd.MultiIndex):
        raise TypeError("A table has one row of column labels")
    if any(name is not None for name in frame.index.names):
        return frame.reset_index()
    if not pd.api.types.is_integer_dtype(frame.index):
        raise TypeError("Name the table's index, or its labels would be dropped")
    return frame.copy()


def _mostly_words(cells: list[str]) -> bool:
    starts = [cell.lstrip("([−-+<> ")[:1] for cell in cells if cell]
    return sum(start not in set("0123456789.∞") for start in starts) > len(starts) / 3
