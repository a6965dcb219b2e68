"""The manual as a site: `sphinx-build -W docs site`.

Pages are written to be read in the repository. The hooks below adapt them as they are loaded.
"""

import re
import shutil
from itertools import pairwise, product
from pathlib import Path

from pygments.lexers import PythonLexer, TextLexer
from sphinx.application import Sphinx

project = html_title = "cyclework"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.graphviz", "sphinx.ext.napoleon"]

html_theme = "furo"
html_show_copyright = html_copy_source = False
graphviz_output_format = "svg"
highlight_language = "text"
myst_heading_anchors = 4
smartquotes = False  # or --flag would lose a hyphen

autodoc_default_options = {"members": True}
autodoc_member_order = "groupwise"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
autodoc_preserve_defaults = True
napoleon_use_ivar = True
default_role = "literal"  # docstrings put code in single backticks
toc_object_entries_show_parents = "hide"

# The README sizes its figure in HTML, whose links and images Sphinx would not follow.
_LINKED_IMAGE = re.compile(r'<a href="(.*?)"><img src="(.*?)" width="\d+" alt="(.*?)"></a>')
_SHAPES = {"[(": "cylinder", "[": "box"}


def adapt_page(app: Sphinx, name: str, source: list[str]) -> None:
    text = source[0].replace("](../CONTRIBUTING.md", "](contributing.md")
    text = text.replace("](../CHANGELOG.md", "](changelog.md")
    if name == "results/README":  # a link to a folder becomes a list of its tables
        listing = r"```{toctree}\n:glob:\n:titlesonly:\n\n\1**\n```"
        text = re.sub(r"^\[.*\]\((\w+/)\)$", listing, text, flags=re.M)
    elif name.startswith("results/"):  # a table's bold title becomes its page's
        text = "---\norphan: true\n---\n" + re.sub(r"\A\*\*(.*)\*\*", r"# \1", text)
    source[0] = _with_flowcharts(text)


def adapt_included(app: Sphinx, path: Path, parent: str, source: list[str]) -> None:
    """The README, CONTRIBUTING and CHANGELOG stand one folder up, and link from there."""
    text = _LINKED_IMAGE.sub(r"[![\3](\2)](\1)", source[0])
    text = re.sub(r"\]\((?!https?:|#)", "](../", text).replace("](../docs/", "](")
    source[0] = text
    adapt_page(app, parent, source)


def _with_flowcharts(text: str) -> str:
    return re.sub(r"```mermaid\n(.*?)```", lambda block: _flowchart(block[1]), text, flags=re.S)


def _flowchart(mermaid: str) -> str:
    """Chains of `a[label] --> b & c` for Graphviz, since Mermaid's script needs a network."""
    if not shutil.which("dot"):
        return f"```text\n{mermaid}```"
    node = re.compile(r"(\w+)(\[\(?)(.*?)\)?\]")
    lines = [
        f'"{name}" [label="{label}", shape={_SHAPES[bracket]}]'
        for name, bracket, label in node.findall(mermaid)
    ]
    for chain in node.sub(r"\1", mermaid).splitlines()[1:]:
        for tails, heads in pairwise(re.findall(r"\w+", step) for step in chain.split("-->")):
            lines += [f'"{tail}" -> "{head}"' for tail, head in product(tails, heads)]
    style = 'node [shape=box, fontname="sans-serif"]'
    return "\n".join(["```{graphviz}", "digraph flow {", style, *lines, "}", "```"])


def skip_machinery(app: Sphinx, kind: str, name: str, member: object, *_: object) -> bool | None:
    """Leaves out pydantic's settings, and the filler that named tuples give their fields."""
    filler = (member.__doc__ or "").startswith("Alias for field number")
    return True if filler or name == "model_config" else None


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.add_lexer("snakemake", PythonLexer)
    app.connect("source-read", adapt_page)
    app.connect("include-read", adapt_included)
    app.connect("autodoc-skip-member", skip_machinery)
