"""What a reader sees of an HTML page or a PDF file."""

import html
import re
import subprocess

from tools import program

from cyclework.exhibits.markup import SUBSCRIPTED


def words_of(page, commands=True):
    """Its text and its images' descriptions. Paths and commands are set as code."""
    hidden = "style|script" if commands else "style|script|code"
    page = re.sub(rf"<({hidden})>.*?</\1>", " ", page, flags=re.S)
    page = re.sub(r'<img [^>]*alt="([^"]*)">', r" \1 ", page)
    page = re.sub(r"</?(?:sub|code)>", lambda tag: "_" * (tag[0] == "<sub>"), page)
    return html.unescape(re.sub(r"<[^>]*>", " ", page))


def code_names(page):
    """Those outside paths and commands. A symbol with a subscript is none."""
    words = SUBSCRIPTED.sub("", words_of(page, commands=False))
    names = r"\b\w+_\w+|\b(?:ckm2007|bckm2016|nipa|4?bgg)\b|\b[a-z]{3,}\.[a-z]{2,}\.[a-z]+\w"
    return sorted(set(re.findall(names, words)))


def sheets_of(file):
    """The text of each page of a PDF file."""
    text = subprocess.check_output([program("pdftotext"), file, "-"], text=True)
    return [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]
