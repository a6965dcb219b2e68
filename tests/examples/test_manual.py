"""Every example in the README and the manual, followed as a reader would.

A page's blocks run in their order, in an empty folder, with no connection. Python runs in one
namespace. A command runs in a shell, and must print what its `console` block shows. A new page
needs no entry here, and a block of an unknown kind fails.

A page that builds starts from a copy of the quick build, with publishers on loopback. Its builds
are real but quick, so `pinned` stands for `pinned-quick` on it. The exceptions are listed below.
"""

import ast
import doctest
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
import yaml
from manual import PAGES, blocks, commands, read
from publishers import EMAIL, publishers

import cyclework
from cyclework.estimate.bayes.problems import evaluation
from cyclework.project import ROOT

RUN = {"python", "pycon", "sh", "console"}
NOT_CODE = {"csv", "text", "mermaid", "{include}", "{toctree}", "{eval-rst}"}
NEW_STUDY = "docs/new-study.md"  # tests/workflow/test_new_study.py writes and builds its files
# These set up or check the checkout itself, which is what .ci/run does.
LEFT_TO_CI = re.compile(r"\./run (setup|test)\b|pre-commit |sphinx-build ")
ON_A_CLUSTER = "--profile"  # only planned here; tests/workflow/test_slurm.py submits jobs
BUILD = re.compile(r"^(\$ )?(\./run|cyclework run)(?! setup| test)", re.M)
BUILD_NAME = re.compile(r"\bpinned(-loose)?\b")
# Another processor takes other draws, so the numbers that this prints are not compared.
RANDOM = "cyclework estimate nk/nk.mod"
NEEDS_SOURCES = re.compile(r"cyclework (account|shock|data|run)|\./run|load_data|authors_sample")


class Followed(NamedTuple):
    names: dict  # that the page's Python defined
    printed: str


def typed(page):
    return [command for block in blocks(page) for command in commands(block)]


def is_run_on_its_own_page(command, page):
    """The README repeats the commands with which the pages of the five jobs start."""
    others = (each for other in PAGES if other != page for each in typed(other))
    return page == "README.md" and command.line in {each.line for each in others}


def quickened(text):
    """The archive's name, too, says that it is a draft."""
    return BUILD_NAME.sub(r"\g<0>-quick", text.replace("cyclework-pinned.zip", "*.zip"))


def check_command(command, monkeypatch):
    line = command.line
    if LEFT_TO_CI.match(line):
        return
    if line.startswith("export "):
        for word in shlex.split(line)[1:]:
            monkeypatch.setenv(*word.split("=", 1))
        return
    line = re.sub(r"^\./run(?! doctor)", "cyclework run", line).replace("./run", "cyclework")
    line = quickened(line) + " --dry-run" * (ON_A_CLUSTER in line)
    program = f'cyclework() {{ {shlex.quote(sys.executable)} -m cyclework "$@"; }}'
    done = subprocess.run(
        ["sh", "-c", f"{program}; {line}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, f"{line}\n{done.stdout[-3000:]}"
    if command.shown:
        shown, printed = command.shown, done.stdout
        if BUILD.match(line):  # progress varies, and a quick build ends with a warning
            shown = re.sub(r"^\[.* steps, .*\n", "", quickened(shown), flags=re.M) + "..."
        if line.startswith(RANDOM):
            shown, printed = (re.sub(r"\d+(\.\d+)?", "0", each) for each in (shown, printed))
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, printed, flags), done.stdout


def check_doctest(text, names, page):
    example = doctest.DocTestParser().get_doctest(text, names, page, page, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(example, clear_globs=False)
    assert attempted and not failed
    names.update(example.globs)


def lay_out(page, code, fixture, stack):
    """What the page takes for granted, in the current folder."""
    mirror = fixture("mirror") if NEEDS_SOURCES.search(code) else None
    config = {"offline": True, "mirrors": [str(mirror)] if mirror else []}
    if BUILD.search(code):
        for folder in ("data", "results", ".snakemake"):
            shutil.copytree(fixture("quick_build").folder / folder, folder)
        # One table, since `verify` builds again all that is archived.
        archive = {"allow_quick": True, "only": "sectors/table2_importance"}
        config |= {"quick": True, "archive": archive, "compare_with": "pinned-quick"}
    if page in ("docs/latest.md", "docs/data.md"):
        origin = stack.enter_context(publishers(mirror)).origin
        config |= {"offline": False, "downloads": {"origin": origin}}
    fetched = {"docs/own-data.md": "countries/*", "docs/latest.md": "nipa/hours/*.xlsx"}
    for file in mirror.glob(fetched[page]) if page in fetched else ():
        Path(file.name).symlink_to(file)
    Path("config").mkdir()
    Path("config/config.yaml").write_text(yaml.safe_dump(config))


@pytest.fixture
def follow(request, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "src"))
    monkeypatch.setenv("BLS_CONTACT_EMAIL", EMAIL)

    def follow(page):
        code = "\n".join(block.text for block in blocks(page) if block.language in RUN)
        lay_out(page, code, request.getfixturevalue, stack)
        names = {}
        for block in blocks(page):
            if block.language == "python":
                exec(compile(block.text, page, "exec"), names)
            elif block.language == "pycon":
                check_doctest(block.text, names, page)
            elif block.language in RUN:
                for command in commands(block):
                    if not is_run_on_its_own_page(command, page):
                        check_command(command, monkeypatch)
            elif block.file:
                with Path(block.file).open("a", encoding="utf-8") as file:
                    file.write(block.text)
        return Followed(names, capsys.readouterr().out)

    with ExitStack() as stack:
        yield follow


def models(names, printed):
    assert f"{0.01 / (1 - 0.81) ** 0.5:.6f}" in printed


def estimation(names, printed):
    table = names["estimate"].summary()
    assert (abs(table["mean"] - [0.7, 1]) < 3 * table["sd"]).all()


def smets_and_wouters(names, printed):
    """The figures are Dynare's, on the authors' own file."""
    point, problem = names["point"], names["problem"]
    assert point.log_likelihood == pytest.approx(-817.468027, abs=1e-5)
    assert point.log_prior == pytest.approx(-23.994070, abs=1e-5)
    stationary = problem.seeing(problem.sample, initial_variance=None)
    at_mode = stationary.at(names["sw"].MODEL, point.values)
    assert at_mode.log_likelihood == pytest.approx(-820.493222, abs=1e-5)
    assert len(names["responses"].axes) == 7 * 4 and len(point.gradient) == 36


def tutorial(names, printed):
    (code,) = (block.text for block in blocks("docs/tutorial.md") if block.language == "python")
    assert len(code.splitlines()) < 60
    # On impact capital is given, so output moves by z and by labor's share of the change in hours.
    y, l = names["responses"].query("horizon == 0")["response"]
    assert y == pytest.approx(1 + 0.67 * l) and l > 0
    # Output growth was nearly twice as volatile before 1984, and the one shock must say the same.
    growth, draws = names["growth"], names["estimate"].draws
    ratio = growth[:"1983Q4"].std() / growth["1984Q1":].std()
    assert (draws["sd_z_pre"] / draws["sd_z_post"]).median() == pytest.approx(ratio, rel=0.1)


def measurement(names, printed):
    """BEA publishes the nonfarm stocks that the page derives."""
    ours, theirs = names["nonfarm"].real["1998Q1":], names["stocks"]["nonfarm_real"]["1998Q1":]
    assert np.log(ours / theirs).diff().abs().max() < 1e-3


def shocks(names, printed):
    """Hulten's theorem: energy sells 25, and GDP is 80."""
    assert names["found"].first_order == pytest.approx(25 / 80 * np.log(0.7))


OUTSIDE_ANSWERS = {
    "docs/models.md": models,
    "docs/estimation.md": estimation,
    "docs/smets-wouters.md": smets_and_wouters,
    "docs/tutorial.md": tutorial,
    "docs/measurement.md": measurement,
    "docs/shocks.md": shocks,
}
WITH_EXAMPLES = [x for x in PAGES if x != NEW_STUDY and RUN & {y.language for y in blocks(x)}]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The instruments are weak")
@pytest.mark.parametrize("page", sorted({*WITH_EXAMPLES, *OUTSIDE_ANSWERS}))
def test_a_pages_examples_work(page, follow):
    followed = follow(page)
    if page in OUTSIDE_ANSWERS:
        OUTSIDE_ANSWERS[page](*followed)


@pytest.mark.parametrize("page", [page for page in PAGES if page != NEW_STUDY])
def test_no_example_is_left_out(page):
    for block in blocks(page):
        is_saved = block.language == "yaml" and block.file
        is_tested_below = (page, block.language) == ("docs/papers.md", "latex")
        assert block.language in RUN | NOT_CODE or is_saved or is_tested_below, block
        if block.language in NOT_CODE:
            assert not re.search(r"^(\$ |>>> |cyclework |\./run|import )", block.text, re.M), block


def test_the_latex_example_names_a_real_statistic_and_table():
    (latex,) = (block.text for block in blocks("docs/papers.md") if block.language == "latex")
    (key,) = re.findall(r"\\cyclework.*\{(.*)\}", latex)
    (table,) = re.findall(r"pinned/(\w+/\w+)\.tex", latex)
    assert key in set(pd.read_csv(ROOT / "docs/results/scorecard.csv")["key"])
    assert (ROOT / f"docs/results/{table}.md").exists()


@pytest.mark.slow
def test_each_line_beside_one_of_dynares_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"y": np.random.default_rng(0).normal(size=40)}).to_csv("data.csv", index=False)
    Path("model.mod").write_text(
        "var y; varexo e; parameters rho; rho = 0.5; model(linear); y = rho*y(-1) + e; end;"
        "shocks; var e; stderr 1; end; varobs y;"
        "estimated_params; rho, normal_pdf, 0, 0.3; end; estimation(datafile=data);"
    )
    page, names = read("docs/from-dynare.md"), {"cw": cyclework}
    *opening, at_mode = re.findall(r"`(\w+ = .*?)`", page.partition("|")[0])
    lines = re.findall(r"^\| .* \| `(.*)` \|$", page, re.M)
    assert len(lines) == page.count("\n| `") - 1  # the first row has the two commands
    for line in [*opening, *lines]:
        if line.startswith("point."):
            exec(at_mode, names)
        exec(line, names)


@pytest.mark.slow
def test_the_example_in_the_docstring_of_an_evaluation():
    failed, attempted = doctest.testmod(evaluation)
    assert attempted and not failed


def names_used(page):
    """The dotted names of cyclework that a page's code imports, or reaches through the package."""
    package = {"cyclework"}
    for block in blocks(page):
        if block.language == "pycon":
            code = "".join(x.source for x in doctest.DocTestParser().get_examples(block.text))
        else:
            code = block.text if block.language == "python" else ""
        for node in ast.walk(ast.parse(code)):
            match node:
                case ast.Import(names=names):
                    package |= {x.asname for x in names if x.name == "cyclework"}
                    yield from (x.name for x in names if x.name.startswith("cyclework."))
                case ast.ImportFrom(module=module) if module.partition(".")[0] == "cyclework":
                    yield from (f"{module}.{x.name}" for x in node.names)
                case ast.Attribute(value=ast.Name(id=name)) if name in package:
                    yield f"cyclework.{node.attr}"


@pytest.mark.parametrize("page", PAGES)
def test_examples_use_only_public_names(page):
    """The manual's own models, in `cyclework.examples`, count as public."""
    allowed = {f"cyclework.{name}" for name in cyclework.__all__}
    exempt = "cyclework.examples."
    if page == NEW_STUDY:
        table = read(page).partition("## Names for writing a study")[2]
        for module, names in re.findall(r"^\| `(.*?)` \| (.*) \|$", table, re.M):
            allowed |= {f"cyclework.{module}.{name}" for name in re.findall(r"\w+", names)}
        exempt = "cyclework.studies.okun."
    assert not {name for name in names_used(page) if not name.startswith(exempt)} - allowed
