"""What the report holds, and the tables in a real LaTeX."""

import json
import re
import subprocess

import pandas as pd
import pytest
from pages import code_names, words_of
from tools import program

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.macros import latex_macros
from cyclework.study import studies


@pytest.fixture
def page(quick_build):
    return (quick_build.results / "report.html").read_text(encoding="utf-8")


def section(page, name):
    return re.search(rf'<section id="{name}">.*?</section>', page, re.S)[0]


def test_the_report_opens_with_the_sentences_that_end_the_build(quick_build, page):
    summary = json.loads((quick_build.results / "summary.json").read_text(encoding="utf-8"))
    opening = words_of(section(page, "answer"))
    assert len(summary["headlines"]) == 3 and all(x in opening for x in summary["headlines"])
    assert "not for citation" in opening and "replicated" not in opening.lower()


def test_each_paper_has_its_statement_in_the_report_and_the_summary(quick_build, mirror, page):
    summary = json.loads((quick_build.results / "summary.json").read_text(encoding="utf-8"))
    citing = words_of(section(page, "citing"))
    papers = [paper for study in studies().values() for paper in study.papers]
    for paper, line in zip(papers, summary["replication"], strict=True):
        assert line.startswith(paper.name) and paper.name in citing and "%" not in line
    assert "All of Table 2: 16 of 18 match" in citing


def test_each_study_has_its_question_findings_label_and_one_open_exhibit(quick_build, page):
    for name in studies() if quick_build.mirror else ["accounting"]:
        study, part = studies()[name], section(page, f"study-{name}")
        said = sentences(study.findings, Statistics.of(name, quick_build.statistics(name)))
        words = words_of(part)
        assert said and all(each in words for each in [study.question, *said]), name
        assert part.count('class="label"') == part.count("<figure") == 1 and " open>" not in part
        for headline in {*study.headlines, study.figure} - {""} if quick_build.mirror else ():
            assert f"{name}/{headline}." in part, (name, headline)


def test_every_exhibit_links_to_its_files_and_names_its_command(quick_build, page):
    results = quick_build.results
    links = set(re.findall(r'(?:src|href)="(?!data:|#)([^"]*)', page))
    assert all((results / link).is_file() for link in links)
    assert {*re.findall(r'href="#([^"]*)', page)} <= {*re.findall(r' id="([^"]*)', page)}
    for suffix, others in ((".md", [".csv", ".tex"]), (".png", [".pdf"])):
        for file in results.rglob(f"*{suffix}"):
            assert {str(file.relative_to(results).with_suffix(x)) for x in others} <= links
            assert links & {
                str(file.relative_to(results).with_suffix(x)) for x in (".csv", ".points.csv")
            }
            assert f"<code>./run quick results/{results.name}/{file.relative_to(results)}" in page


def test_no_code_name_or_unrounded_value_reaches_a_reader(page):
    assert code_names(page) == [] and "<sub>" not in words_of(page)
    assert re.findall(r"\d\.0*[1-9]\d{6,}", words_of(page)) == []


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
