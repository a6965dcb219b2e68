"""What the report holds, and the tables in a real LaTeX."""

import json
import re
import subprocess
from urllib.parse import urlsplit

import pandas as pd
import pytest
from pages import code_names, words_of
from tools import program

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.macros import latex_macros
from cyclework.study import studies


@pytest.fixture
def pages(quick_build):
    """The text of each, by its name."""
    files = quick_build.results.rglob("*.html")
    return {file.stem: file.read_text(encoding="utf-8") for file in files}


def section(page, name):
    return re.search(rf'<section id="{name}">.*?</section>', page, re.S)[0]


def test_the_report_opens_with_the_summary(quick_build, pages):
    summary = json.loads((quick_build.results / "summary.json").read_text(encoding="utf-8"))
    said = [*summary["headlines"], *summary["studies"].values(), *summary["limits"]]
    for page in (pages["report"], pages["summary"]):
        opening = words_of(section(page, "answer"))
        assert all(x in opening for x in [*said, *summary["replication"]])
        assert "not for citation" in opening and "replicated" not in opening.lower()
    assert pages["report"].index("<section") == pages["report"].index('<section id="answer">')


def test_each_paper_has_its_statement_in_the_appendix_and_the_summary(mirror, pages):
    brief, whole = words_of(pages["summary"]), words_of(section(pages["scorecard"], "papers"))
    for paper in (paper for study in studies().values() for paper in study.papers):
        name = f"{paper.name}, on {paper.topic}" if paper.topic else paper.name
        assert f"{name}: we match" in brief and paper.name in whole
    assert "McIntyre and Pingley: we have no figure to check." in brief
    assert "All of Table 2: 16 of 18 match" in whole


def test_each_chapter_is_short_and_its_appendix_has_the_rest(quick_build, pages):
    for name in studies() if quick_build.mirror else ["accounting"]:
        study, part = studies()[name], section(pages["report"], f"study-{name}")
        s = Statistics.of(name, quick_build.statistics(name))
        answer = words_of(re.search(r'<p class="answer">.*?</p>', part, re.S)[0]).strip()
        assert study.question in words_of(part) and sentences(study.answer, s)[0] in answer
        assert 1 <= part.count("<figure") <= 3 and '<details class="exhibit"' not in part
        assert part.count('class="label"') == 1 and f'href="appendix/{name}.html"' in part
        assert all(each in words_of(pages[name]) for each in sentences(study.findings, s)), name
        for headline in {*study.headlines, study.figure} - {""} if quick_build.mirror else ():
            assert f"{name}/{headline}." in pages[name], (name, headline)


def test_every_exhibit_links_to_its_files_and_names_its_command(quick_build, pages):
    results, linked = quick_build.results, set()
    for file in results.rglob("*.html"):
        for link in map(urlsplit, re.findall(r'(?:src|href)="(?!data:)([^"]*)', pages[file.stem])):
            target = (file.parent / link.path).resolve() if link.path else file
            assert target.is_file(), (file, link)
            assert not link.fragment or f' id="{link.fragment}"' in pages[target.stem], link
            linked.add(target)
    for suffix, others in ((".md", [".csv", ".tex"]), (".png", [".pdf"])):
        for file in results.rglob(f"*{suffix}"):
            place = file.relative_to(results)
            assert {file.with_suffix(x) for x in others} <= linked
            assert linked & {file.with_suffix(x) for x in (".csv", ".points.csv")}
            assert f"<code>./run quick results/{results.name}/{place}" in pages[place.parts[0]]


def test_no_code_name_or_unrounded_value_reaches_a_reader(pages):
    for name, page in pages.items():
        assert code_names(page) == [] and "<sub>" not in words_of(page), name
        assert re.findall(r"\d\.0*[1-9]\d{6,}", words_of(page)) == [], name


def test_snakemakes_own_report_works(quick_build, tmp_path):
    quick_build.copy(tmp_path / "copy").run("quick", "data", "--report", "own.zip")
    assert (tmp_path / "copy" / "own.zip").stat().st_size > 10_000


def typeset(folder, preamble, body):
    text = rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    (folder / "paper.tex").write_text(text)
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


def test_every_table_and_macro_compiles(quick_build, tmp_path):
    tables = "\n".join(rf"\input{{{t}}}\clearpage" for t in quick_build.results.glob("*/**/*.tex"))
    keys = pd.concat(map(pd.read_csv, quick_build.results.glob("*/statistics.csv")))["key"]
    macros = "\n".join(rf"\cyclework{{{key}}}" for key in keys)
    preamble = rf"\usepackage{{booktabs,adjustbox}}\input{{{quick_build.results}/statistics.tex}}"
    done = typeset(tmp_path, preamble, f"{tables}\n{macros}")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Float too large" not in done.stdout


def test_macros_print_the_statistics_and_refuse_unknown_keys(tmp_path):
    values = pd.DataFrame({"key": ["a.eps_m", "a.n"], "value": [-0.08349, 4800]})
    (tmp_path / "macros.tex").write_text(latex_macros([values], quick=False))
    body = r"\cyclework{a.eps_m}, \cyclework[4]{a.eps_m}, \cyclework{a.n}"
    assert typeset(tmp_path, r"\input{macros}", body).returncode == 0
    text = subprocess.check_output([program("pdftotext"), tmp_path / "paper.pdf", "-"], text=True)
    assert text.startswith("−0.08, −0.0835, 4800")
    assert (
        "No statistic `a.typo'"
        in typeset(tmp_path, r"\input{macros}", r"\cyclework{a.typo}").stdout
    )
