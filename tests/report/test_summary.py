"""The two pages, and the figures that the README repeats from them."""

import re
from importlib.metadata import version

import pandas as pd
import yaml
from builds import ROOT
from pages import sheets_of

from cyclework.report.summary import Summary, summary_pages
from cyclework.study import studies

KEPT = ROOT / "docs" / "results"
FIGURE_WORDS = 130  # at most, in the opening figure's title, labels and note


def test_the_full_builds_summary_has_at_most_900_words_and_explains_its_terms_first():
    page = (KEPT / "README.md").read_text(encoding="utf-8")
    text = page[page.index("## What drives") : page.index("## The studies side by side")]
    assert 500 < len(re.findall(r"\S*\w\S*", text)) <= 900 - FIGURE_WORDS
    for term in ("wedges", "labor wedge", "investment wedge", "shock", "trend"):
        assert text[text.index(term) - 2 :].startswith(f"**{term}**"), term


def test_the_pdf_has_two_pages_with_every_sentence_and_the_same_bytes_again(quick_build, tmp_path):
    results = quick_build.results
    summary = Summary.model_validate_json((results / "summary.json").read_bytes())
    sheets = sheets_of(results / "summary.pdf")
    assert len(sheets) <= 2 and "not for citation" in sheets[0]
    letters = re.sub(r"\W", "", "".join(sheets))
    for line in (line for block in summary.blocks() for line in block.lines):
        assert re.sub(r"\W", "", line) in letters
    files = [tmp_path / "first.pdf", tmp_path / "second.pdf"]
    for file in files:
        summary_pages(summary, results / "overview/recessions.png").save(file)
    assert files[0].read_bytes() == files[1].read_bytes()


def test_a_users_words_are_not_taken_for_markup(tmp_path):
    name = "My <b>model</i> & `e_r`"
    summary = Summary(
        headlines=["An answer."],
        studies={name: "It adds α < β."},
        replication=[],
        limits=[],
        failed_checks=[],
    )
    pages = summary_pages(summary, KEPT / "overview/recessions.png")
    for suffix in ("pdf", "html"):
        pages.save(tmp_path / f"summary.{suffix}")
    assert "My <b>model</i> & e_r. It adds α < β." in sheets_of(tmp_path / "summary.pdf")[0]
    assert "My &lt;b&gt;model" in (tmp_path / "summary.html").read_text(encoding="utf-8")


def test_the_readmes_headline_figures_are_those_of_the_full_build():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|.*\| ([\d.]+)%? \| ?([\d.]*)%? \|$", readme, re.M)
    card = pd.read_csv(KEPT / "scorecard.csv", index_col="key")
    recessions, countries, fall, sales, value_added = rows
    page = (KEPT / "README.md").read_text(encoding="utf-8")
    assert f"productivity (the efficiency wedge) leads in {recessions[0]} " in page
    assert f"productivity leads most often, in {countries[0]}," in page
    assert f"({value_added[0]}%) if it means value added" in page
    columns = ["ours", "published"]
    in_1982 = 100 - card.loc["accounting.1982.efficiency", columns].astype(float)
    assert fall == tuple(f"{x:.1f}" for x in in_1982)
    share = 100 * card.loc["sectors.r2.benchmark", columns].astype(float)
    assert sales == tuple(f"{x:.0f}" for x in share)


def test_the_citation_has_this_version_and_each_studys_authors():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == version("cyclework")
    cited = [[x["family-names"] for x in each["authors"]] for each in citation["references"]]
    for study in (each for each in studies().values() if each.authors):
        assert re.split(", | and ", study.authors) in cited
