"""Links in the manual, and the pages that messages and comments name."""

import re

from cyclework.project import ROOT


def anchors(page):
    """As GitHub and the site make them from the headings."""
    headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_in_the_docs_lead_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        links = r'(?:\]\(|href="|src=")(?!https?:)([^)"#]*)#?([^)"]*)'
        for file, anchor in re.findall(links, page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, file, anchor))
    assert not broken


def test_the_pages_that_the_code_names_exist():
    folders = (ROOT / name for name in ("src", "workflow", "config", "benchmarks"))
    kinds = {".py", ".smk", ".yaml", ".html", ".md"}
    files = [file for folder in folders for file in folder.rglob("*") if file.suffix in kinds]
    for file in [*files, ROOT / "Snakefile", ROOT / "pyproject.toml"]:
        text = file.read_text(encoding="utf-8")
        for page, anchor in re.findall(r"(docs/[\w/-]+\.md)#?([\w-]*)", text):
            assert (ROOT / page).exists(), (file, page)
            assert not anchor or anchor in anchors(ROOT / page), (file, page, anchor)
