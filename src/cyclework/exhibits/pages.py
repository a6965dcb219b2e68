"""What all HTML pages share. A page loads nothing from a network."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from urllib.parse import quote

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from PIL import Image

from cyclework.exhibits.markup import SUBSCRIPTED, as_latex
from cyclework.exhibits.tables import format_cell

TEMPLATES = Path(__file__).with_name("templates")
_SHORT_NOTE = 250  # characters
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["link", "image"])


class Picture(NamedTuple):
    title: str
    note: str
    source: str  # a data URL, or a link
    size: tuple[int, int]

    @classmethod
    def of(cls, file: Path, link: str = "") -> "Picture":
        with Image.open(file) as image:
            source = link or _data_url(image)
            return cls(image.info["Title"], image.info["Description"], source, image.size)

    def latex(self, pdf: str) -> str:
        """A data URL of the float that includes the figure, which holds its own title and note."""
        lines = [
            r"% Needs \usepackage{graphicx}",
            r"\begin{figure}[htbp]",
            rf"\includegraphics[width=\linewidth]{{{pdf}}}",
            rf"\caption{{{as_latex(self.title)}}}",
            "\\end{figure}\n",
        ]
        return "data:text/plain," + quote("\n".join(lines))


def _data_url(image: Image.Image) -> str:
    small = io.BytesIO()  # a palette makes a line drawing a third of the size
    image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(small, "PNG")
    return f"data:image/png;base64,{base64.b64encode(small.getvalue()).decode()}"


class ShownTable(NamedTuple):
    title: str
    body: Markup
    note: str

    @classmethod
    def of(cls, markdown: str) -> "ShownTable":
        """From the text that `Table` writes."""
        title, body, *note = markdown.split("\n\n", 2)
        return cls(_plain(title), with_subscripts(_MARKDOWN.render(body)), _plain("".join(note)))


@dataclass(frozen=True)
class Exhibit:
    path: PurePosixPath  # within the build's folder
    title: str
    links: Mapping[str, str]  # by format
    note: str = ""
    table: Markup | None = None
    picture: Picture | None = None

    @property
    def name(self) -> str:
        """As its study knows it."""
        return "/".join(self.path.with_suffix("").parts[1:])

    @property
    def divided_note(self) -> tuple[str, str]:
        """A long note's first sentences, and the rest."""
        end = self.note.find(". ", _SHORT_NOTE) + 1 if len(self.note) > 2 * _SHORT_NOTE else 0
        return (self.note[:end], self.note[end:].strip()) if end else (self.note, "")

    @property
    def anchor(self) -> str:
        return "-".join(["figure" if self.picture else "table", *self.path.with_suffix("").parts])


def read_exhibit(file: Path, results: Path, root: str = "") -> Exhibit:
    """`file` is a table's Markdown or a figure's PNG.

    A page in a folder of `results` gives the way up as `root`. Its figures are linked, not held.
    """
    path = PurePosixPath(file.relative_to(results).as_posix())
    stem = root + str(path.with_suffix(""))
    if file.suffix == ".md":
        shown = ShownTable.of(file.read_text(encoding="utf-8"))
        links = {"CSV": f"{stem}.csv", "LaTeX": f"{stem}.tex"}
        return Exhibit(path, shown.title, links, shown.note, shown.body)
    picture = Picture.of(file, root and f"{stem}.png")
    data = f"{stem}.csv" if file.with_suffix(".csv").is_file() else f"{stem}.points.csv"
    latex = picture.latex(str(path.with_suffix(".pdf")))
    links = {"CSV": data, "LaTeX": latex, "PDF": f"{stem}.pdf", "PNG": f"{stem}.png"}
    return Exhibit(path, picture.title, links, picture=picture)


def _plain(markdown: str) -> str:
    return Markup(_MARKDOWN.renderInline(markdown)).striptags()


def render(template: Path, **values: Any) -> str:
    """`template` extends `base.html`, and may include the files beside it."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([template.parent, TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": format_cell, "words": _words, "emphasis": with_emphasis}
    return environment.get_template(template.name).render(values)


def with_subscripts(html: str) -> Markup:
    plain = str(html)  # as Markup, it would escape the tags that are put in
    return Markup(SUBSCRIPTED.sub(r"\1<sub>\2</sub>", plain) if "_" in plain else plain)


def with_emphasis(text: str) -> Markup:
    """As `_words`, with what stands between double stars in bold."""
    parts = enumerate(map(_words, text.split("**")))
    return Markup().join(Markup("<b>%s</b>") % part if at % 2 else part for at, part in parts)


def _words(text: str) -> Markup:
    """Plain text as HTML: symbols get their subscripts, and names between backticks are code."""
    parts = enumerate(map(escape, text.split("`")))
    return Markup().join(
        Markup("<code>%s</code>") % part if at % 2 else with_subscripts(part) for at, part in parts
    )
