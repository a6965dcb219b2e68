"""The report in a real browser, and the tables in a real LaTeX."""

import html
import json
import os
import re
import subprocess

import pandas as pd
import pytest
from tools import program

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.macros import latex_macros
from cyclework.study import studies

# Runs in a frame of a phone's or a desktop's width, with every exhibit opened.
PROBE = """<script>
for (const each of document.querySelectorAll("details")) each.open = true;
for (const image of document.images) image.loading = "eager";
onload = () => {
  const form = document.getElementById("filters");
  form.elements.study.value = "accounting";
  form.elements.verdict.value = "VERDICT";
  form.dispatchEvent(new Event("input"));
  const rows = [...document.querySelectorAll("#scores tbody tr")].filter(row => row.offsetHeight);
  parent.postMessage(JSON.stringify({
    keys: rows.map(row => row.cells[0].textContent),
    overflow: document.documentElement.scrollWidth - innerWidth,
    drawn: [...document.images].filter(image => image.naturalWidth > 0).length,
  }), "*");
};
</script>"""
FRAME = """<pre></pre><iframe src="page.html" width="WIDTH" height="800"></iframe>
<script>onmessage = event => document.querySelector("pre").textContent = event.data</script>"""


@pytest.mark.parametrize("width", [375, 1280])
def test_the_report_in_a_browser(quick_build, tmp_path, width):
    browser = program("chromium", "chromium-browser", "google-chrome")
    card = quick_build.scorecard()
    verdict = card.loc["accounting.1982.labor", "verdict"]
    page = (quick_build.results / "report.html").read_text()
    (tmp_path / "page.html").write_text(page + PROBE.replace("VERDICT", verdict))
    (tmp_path / "frame.html").write_text(FRAME.replace("WIDTH", str(width)))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom"
    flags += " --disable-background-networking --disable-component-update"
    flags += " --virtual-time-budget=20000" + " --no-sandbox" * (os.geteuid() == 0)
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", (tmp_path / "frame.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=180, check=True).stdout
    seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.S)[1]))
    wanted = card[card.index.str.startswith("accounting.") & (card["verdict"] == verdict)]
    assert seen["keys"] == list(wanted.index)
    assert seen["overflow"] <= 0
    assert seen["drawn"] == len(list(quick_build.results.rglob("*.png")))


def test_the_report_stands_alone_and_opens_with_the_findings(quick_build):
    page = (quick_build.results / "report.html").read_text()
    assert not re.findall(r'(?:src|href)="(?!data:|#)', page)
    opening = html.unescape(page[: page.index('<section id="scorecard">')])
    assert "not for citation" in opening
    for name in studies() if quick_build.mirror else ["accounting"]:
        study = studies()[name]
        said = sentences(study.findings, Statistics.of(name, quick_build.statistics(name)))
        assert said and all(sentence in opening for sentence in said), name
        for headline in study.headlines if quick_build.mirror else ():
            assert f'<code class="note">{headline}</code>' in page, (name, headline)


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
