"""Plain-text labels made safe for LaTeX, Markdown and spreadsheets.

Labels are written in Unicode. A Greek letter, or a Latin one that stands alone, may carry a
subscript (`ε_M`, `τ_x`, `K_g`, `θ_12`); any other underscore is printed as it is.
"""

import re
import unicodedata
from typing import Any

_GREEK = dict(
    zip(
        "αβγδεζηθϑκλμνξπρϱστυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ",
        "alpha beta gamma delta varepsilon zeta eta theta vartheta kappa lambda mu nu xi pi rho "
        "varrho sigma tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma "
        "Upsilon Phi Psi Omega".split(),
        strict=True,
    )
)
_MATH = {letter: f"\\{name}" for letter, name in _GREEK.items()} | {
    "−": "-",
    "×": r"\times",
    "±": r"\pm",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "∞": r"\infty",
    "∪": r"\cup",
    "→": r"\to",
    "·": r"\cdot",
    "′": "'",
    "²": "^2",
    "<": "<",
    ">": ">",
    "|": "|",
}
_TEXT = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "–": "--",
    "—": "---",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "\n": " ",
}
_SUBSCRIPTED = re.compile(rf"((?<![\w.])[A-Za-z]|[{''.join(_GREEK)}])_([A-Za-z0-9]{{1,3}})(?!\w)")


def as_latex(text: str) -> str:
    pieces = _SUBSCRIPTED.split(text)
    result = _escaped(pieces[0])
    for symbol, subscript, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        result += rf"\ensuremath{{{_MATH.get(symbol, symbol)}_{{{subscript}}}}}{_escaped(rest)}"
    return result


def _escaped(text: str) -> str:
    return "".join(map(_latex_character, unicodedata.normalize("NFC", text)))


def _latex_character(character: str) -> str:
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    return _TEXT.get(character, character)


def as_markdown(text: str) -> str:
    """Text that cannot break a table row or be read as HTML, a link or emphasis."""
    text = " ".join(text.split("\n"))
    return re.sub(r"[\\|*`<]|(?<=\])\(|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def as_csv_text(label: Any) -> Any:
    """Keep a spreadsheet from running a label as a formula."""
    risky = isinstance(label, str) and re.match(r"[=@\t\r]|[+-](?![\d.]+$)", label)
    return f"'{label}" if risky else label
