import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclework.exhibits.markup import as_csv_text, as_latex, as_markdown


@pytest.mark.parametrize(
    ("label", "latex"),
    [
        ("Énergie, Straße", r"\'{E}nergie, Straße"),
        ("Đà Nẵng", r"D\`{a} N\~{\u{a}}ng"),
        ("Spożywczą", r"Spo\.{z}ywcza"),
        ("Ж ✅", "[U+0416] [U+2705]"),
        ("Ｒ＆Ｄ", r"R\&D"),
        ("a\r\n\nb\x00c\u200d", "a   b c"),
        ("M_N, a_b, ΑΒΓ_1", r"M\_N, a\_b, [U+0391][U+0392]\ensuremath{\Gamma}\_1"),
        ("ε_M, K_g", r"\ensuremath{\varepsilon_{M}}, \ensuremath{K_{g}}"),
        ("CO₂", r"CO\ensuremath{{}_2}"),
    ],
)
def test_latex_has_only_what_the_default_fonts_set(label, latex):
    assert as_latex(label) == latex


@pytest.mark.slow
@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text() | st.text("\\{}$%&#^_~`!?αx1 \n＼｛％"))
def test_any_label_is_inert_in_latex(label):
    text = re.sub(r"\\ensuremath\{(?:[^{}]|\{[^{}]*\})*\}", "", as_latex(label))
    text = re.sub(r"\\[&%$#_{}]|\\(text[a-z]+|d?dag|dots)\{\}|\{\}", "", text)
    while (bare := re.sub(r"\\[`'^~=u.\"rHvdc]\{([A-Za-z])\}", r"\1", text)) != text:
        text = bare
    assert not re.search(r"[\\{}$%&#^_~\x00-\x1f]|[^\x00-\u0142œŒ]", text)


def test_markdown_sees_no_markup_in_a_label():
    assert as_markdown("# $x$ ~~y~~ [a][b]\r\n<i>") == r"\# \$x\$ \~\~y\~\~ [a]\[b]  \<i>"


@pytest.mark.parametrize("label", ["=1+1", " =1+1", "+cmd", "-cmd", "@sum(1)", "\t1", "＝1"])
def test_a_spreadsheet_sees_no_formula_in_a_label(label):
    assert as_csv_text(label) == f"'{label}"
