"""The summary on paper, in fonts that come with matplotlib."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from matplotlib.font_manager import FontProperties, findfont
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, Image, Paragraph, SimpleDocTemplate

from cyclework.exhibits.pages import with_emphasis

_PAGES = 2
_SIZES = (11.0, 10.0, 9.0, 8.0)  # a user's own models and settings add lines
_MARGINS = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 54)
_WIDTH = LETTER[0] - 2 * 60  # within the margins and the frame's padding


def write_pdf(
    path: Path, title: str, blocks: Sequence[tuple[str, Sequence[str]]], figure: Path
) -> None:
    """In the largest type that fits. A rebuild gives the same bytes."""
    for weight in ("normal", "bold"):
        file = findfont(FontProperties(family=["STIXGeneral"], style="normal", weight=weight))
        pdfmetrics.registerFont(TTFont(weight, file))
    pdfmetrics.registerFontFamily("normal", normal="normal", bold="bold")
    for size in _SIZES:
        document = SimpleDocTemplate(
            str(path), pagesize=LETTER, title=title, author="cyclework", invariant=1, **_MARGINS
        )
        document.build(list(_flowing([("title", [title]), *blocks], figure, size)))
        if document.page <= _PAGES:
            return


def _flowing(
    blocks: Sequence[tuple[str, Sequence[str]]], figure: Path, size: float
) -> Iterator[Flowable]:
    plain = ParagraphStyle("", fontName="normal", fontSize=size, leading=1.25 * size, spaceAfter=6)
    styles = {
        "paragraph": plain,
        "title": plain.clone("", fontName="bold", fontSize=20, leading=26),
        "heading": plain.clone("", fontName="bold", fontSize=13, spaceBefore=10, keepWithNext=1),
        "list": plain.clone("", leftIndent=12, spaceAfter=3, bulletFontName="normal"),
        "warning": plain.clone("", backColor="#fff4d6", borderPadding=3, spaceAfter=9),
    }
    for kind, lines in blocks:
        if kind == "figure":
            yield Image(str(figure), _WIDTH, _WIDTH, kind="proportional")
        for line in lines:
            words = str(with_emphasis(line)).replace("<code>", "").replace("</code>", "")
            yield Paragraph(words, styles[kind], "•" if kind == "list" else None)
