"""Plain-text labels made safe for LaTeX, Markdown and spreadsheets.

Labels are written in Unicode. A Greek letter that stands alone may carry a subscript (`ε_M`,
`θ_12`), and so do the models' own Latin symbols (`K_g`). Any other underscore is printed as it is,
since a label may be a user's, such as the industry code M_N. Any label
compiles in pdfLaTeX: a character that its default fonts lack shows as its code, such as [U+0416].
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
    "≠": r"\neq",
    "√": r"\surd",
    "∈": r"\in",
    "ι": r"\iota",
    "ς": r"\varsigma",
    **{mark: f"{{}}^{{{plain}}}" for mark, plain in zip("⁰¹³⁴⁵⁶⁷⁸⁹⁻", "013456789-", strict=True)},
    **{mark: f"{{}}_{digit}" for digit, mark in enumerate("₀₁₂₃₄₅₆₇₈₉")},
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
    "…": r"\dots{}",
    "€": r"\texteuro{}",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    '"': "''",
    "`": r"\textasciigrave{}",
}
# What pdfLaTeX sets in its default fonts. It stops at any other character.
_LATIN = frozenset("ßæÆœŒøØłŁıĳĲ¡¿§¶©®°£¥µ¼½¾÷ªº")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_NEAREST = dict(zip("đĐðÐþÞ«»„‚‹›‐‑", "d D d D th Th “ ” “ ‘ ‘ ’ - -".split(), strict=True))
_LATIN_SYMBOLS = "C_sg I_n K_g K_s s_F s_M v_M v_P z_M".split()
SUBSCRIPTED = re.compile(
    rf"(?<![\w.])(?=[{''.join(_GREEK)}]|(?:{'|'.join(_LATIN_SYMBOLS)})\b)(\w)_([A-Za-z0-9]{{1,3}})\b"
)


def as_latex(text: str) -> str:
    pieces = SUBSCRIPTED.split(text)
    result = _escaped(pieces[0])
    for symbol, subscript, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        result += rf"\ensuremath{{{_MATH.get(symbol, symbol)}_{{{subscript}}}}}{_escaped(rest)}"
    return result


def _escaped(text: str) -> str:
    escaped = "".join(map(_latex_character, unicodedata.normalize("NFC", _one_line(text))))
    return re.sub(r"(?<=[!?])(?=`)", "{}", escaped)  # or TeX would turn the mark upside down


def _latex_character(character: str) -> str:
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if character in _TEXT or character.isascii() or character in _LATIN:
        return _TEXT.get(character, character)
    if unicodedata.category(character) in ("Cf", "Mn"):  # invisible, or an accent on no letter
        return ""
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha():
        for mark in filter(_ACCENTS.__contains__, marks):
            letter = rf"\{_ACCENTS[mark]}{{{letter}}}"
        return letter
    simpler = _NEAREST.get(character) or unicodedata.normalize("NFKD", character)
    is_known = simpler[0].isascii() or simpler[0] in _MATH or simpler[0] in _TEXT
    return _escaped(simpler) if is_known else f"[U+{ord(character):04X}]"


def _one_line(text: str) -> str:
    """With a space for each line break or other control character."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)


def as_markdown(text: str) -> str:
    """Text that cannot break a table row or be read as HTML, a link or emphasis."""
    special = r"[\\|*`<$~]|(?<=\])[(\[:]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])|^(#(?=#* )|>)"
    return re.sub(special, r"\\\g<0>", _one_line(text))


def as_csv_text(label: Any) -> Any:
    """Keep a spreadsheet from running a label as a formula."""
    risky = isinstance(label, str) and re.match(r"[\t\r]|\s*([=@＝＠]|[+\-＋－](?![\d.]+$))", label)
    return f"'{label}" if risky else label
