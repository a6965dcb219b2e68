"""The manual's pages, and the examples on them."""

import re
import textwrap
from typing import NamedTuple

from cyclework.project import ROOT

PAGES = ["README.md", "CONTRIBUTING.md", *sorted(f"docs/{x.name}" for x in ROOT.glob("docs/*.md"))]
_FENCED = re.compile(r"^( *)(```+|~~~+) *(\S*)[^\n]*\n(.*?)^\1\2$", re.M | re.S)


class Block(NamedTuple):
    language: str
    text: str
    file: str | None  # where the reader is told to put it, as in "Save this as `table.csv`:"


class Command(NamedTuple):
    line: str
    shown: str | None  # the output that a `console` block gives for it


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page):
    text = read(page)
    for found in _FENCED.finditer(text):
        named = re.search(r"`([\w/.]+\.\w+)`:\s*\Z", text[: found.start()])
        yield Block(found[3], textwrap.dedent(found[4]), named and named[1])


def commands(block):
    text = re.sub(r" *\\\n *", " ", block.text)
    if block.language == "console":
        before, *typed = re.split(r"^\$ ", text, flags=re.M)
        assert not before, "a console block starts with `$ `"
        return [Command(*each.split("\n", 1)) for each in typed]
    lines = (re.sub(r"(^| +)#.*", "", line) for line in text.splitlines())
    return [Command(line, None) for line in lines if line and block.language == "sh"]
