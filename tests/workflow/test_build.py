"""The whole workflow: what a quick build holds, and what an edit reruns."""

import re
import shutil
import zipfile
from dataclasses import replace

import pandas as pd
import pytest
from builds import Build

from cyclework.study import studies

pytestmark = pytest.mark.slow


def studies_of(files):
    folders = {file.split("/")[2] for file in files if file.startswith("results/")}
    return folders & {"data", *studies()}


def edit(build, module):
    with (build.folder / "src" / "cyclework" / module).open("a") as file:
        file.write("# edited\n")


@pytest.fixture
def moved(quick_build, tmp_path):
    return quick_build.copy(tmp_path / "moved")


def test_every_exhibit_comes_in_every_format_and_says_that_it_is_quick(quick_build):
    tables, figures = (list(quick_build.results.glob(f"*/**/*.{x}")) for x in ("tex", "png"))
    assert tables and figures
    for table in tables:
        assert len(pd.read_csv(table.with_suffix(".csv"))) > 0, table
        assert "Quick build" in table.with_suffix(".md").read_text(), table
    for figure in figures:
        assert figure.with_suffix(".pdf").read_bytes().startswith(b"%PDF"), figure
    assert not list(quick_build.folder.rglob(".partial-*"))


def test_processed_data_state_units_and_sources(quick_build):
    files = list(quick_build.folder.glob("data/processed/*/*.parquet"))
    assert files
    for file in files:
        attrs = pd.read_parquet(file).attrs
        assert attrs["units"] and attrs["sources"], file


def test_a_second_run_does_nothing_even_in_a_moved_folder(moved):
    assert "Nothing to be done" in moved.run("quick")


def test_losing_snakemakes_state_reruns_nothing_but_still_shows_an_edit(moved):
    shutil.rmtree(moved.folder / ".snakemake")
    assert not moved.pending()
    shutil.rmtree(moved.folder / ".snakemake")
    edit(moved, "studies/accounting/model/equations.py")
    assert studies_of(moved.pending()) == {"accounting"}


def test_files_that_are_only_touched_rerun_nothing(moved):
    for file in sorted(moved.folder.rglob("*.*"), reverse=True):
        file.touch()
    assert not moved.pending()


def test_a_changed_setting_is_seen_without_snakemakes_state_and_is_named(moved, mirror):
    table = moved.results / "sectors/investment_matrix.md"
    before, setting = table.read_text(), "sectors.network.maintenance_share=0.2"
    shutil.rmtree(moved.folder / ".snakemake")
    moved.run("quick", str(table.relative_to(moved.folder)), config=[setting])
    note = "Changed settings: sectors.network.maintenance_share = 0.2 (shipped: 0.35)."
    assert table.read_text().split("\n\n")[1] != before.split("\n\n")[1]
    assert note in table.read_text().replace("\\", "")
    assert not any("symmetric_example" in file for file in moved.pending(setting))


def test_the_scorecard_report_and_archive_name_the_changed_settings(moved):
    moved.run(
        "quick", "archive", config=["pipeline.exhibits.horizon=9", "archive.allow_quick=true"]
    )
    words = "9 (shipped: 40)"
    changed = moved.scorecard()["changed_settings"].dropna()
    assert set(changed) == {f"pipeline.exhibits.horizon = {words}"}
    assert changed.index.str.startswith("pipeline.").all()
    for page in ("report.html", "summary.html", "appendix/pipeline.html"):
        assert words in (moved.results / page).read_text(), page
    with zipfile.ZipFile(next(moved.results.glob("*.zip"))) as archive:
        for name in ("README.md", "manifest.json"):
            assert words in archive.read(f"cyclework-{moved.results.name}/{name}").decode()


def test_a_studys_setting_reruns_that_study_only(moved):
    assert studies_of(moved.pending("accounting={calibration: {psi: 2}}")) == {"accounting"}


def test_a_studys_code_reruns_that_study_only(moved):
    edit(moved, "studies/accounting/model/equations.py")
    assert studies_of(moved.pending()) == {"accounting"}


def test_a_studys_words_rerun_no_estimate(moved):
    for module in ("studies/pipeline/study.py", "studies/pipeline/exhibits/findings.py"):
        edit(moved, module)
    pending = {file.split("/")[2] for file in moved.pending()}
    pages = {"summary.json", "summary.html", "summary.pdf", "report.html", "appendix"}
    assert pending == {"scorecard.csv", "overview", *pages}


def test_a_bayesian_model_reruns_its_chains(moved, mirror):
    edit(moved, "studies/pipeline/model/steady_state.py")
    chains = {file for file in moved.pending() if "/chains/" in file}
    assert studies_of(chains) == {"pipeline"}


def test_a_shared_function_reruns_all_that_use_it(moved):
    edit(moved, "exhibits/markup.py")  # which steps import only through the table writer
    pending = moved.pending()
    tables = {str(file.relative_to(moved.folder)) for file in moved.results.glob("*/**/*.tex")}
    assert tables <= pending
    assert not any(file.startswith("data/") for file in pending)


def test_a_side_source_that_cannot_be_had_costs_only_its_exhibits(moved, mirror, tmp_path):
    for name in ("fred_qd", "census_m3"):
        (moved.folder / f"data/raw/pinned/receipts/{name}.json").unlink()
    spread, whole = moved.results / "stages/credit_spread.md", moved.scorecard()
    for file in ("data/processed/pinned/credit_spread.parquet", *moved.results.glob("*/cens*")):
        (moved.folder / file).unlink()
    spread.unlink()

    output = replace(moved, mirror=tmp_path).run("quick", config=["vintage=pinned"], check=False)
    assert moved.status() == 1 and "Source fred_qd" in output and "Source census_m3" in output
    assert re.search(
        r"Not built, for want of a source:\n.*census_check.md\n.*credit_spread.md\n\n", output
    )
    assert not spread.exists() and not list(moved.results.glob("*/cens*"))
    page = (moved.results / "report.html").read_text()
    assert "<code>fred_qd</code>: stages/credit_spread" in page
    assert "stages-wedges" in (moved.results / "appendix/stages.html").read_text()
    assert "Built without" in (moved.results / "summary.html").read_text()
    assert "Built without fred" in (moved.results / "stages/checks.md").read_text()
    assert moved.scorecard()["verdict"].equals(whole["verdict"])  # neither feeds a printed figure

    moved.run("quick")
    pd.testing.assert_frame_equal(moved.scorecard(), whole)
    assert spread.exists() and "incomplete" not in (moved.results / "report.html").read_text()


def test_a_main_source_that_cannot_be_had_leaves_the_report_as_it_was(moved, mirror, tmp_path):
    before = (moved.results / "report.html").read_bytes()
    flags = ["--forcerun", "data/raw/pinned/receipts/nipa_section1.json"]
    output = replace(moved, mirror=tmp_path).run(
        "quick", *flags, config=["vintage=pinned"], check=False
    )
    assert moved.status() == 1 and "Source nipa_section1" in output
    assert (moved.results / "report.html").read_bytes() == before


def test_with_no_data_and_no_connection_the_bundled_vintage_is_built_and_named(tmp_path):
    build = Build(tmp_path, mirror=None).check_out()
    output = build.run("quick", "sectors")
    first, last = output.index("BUNDLED data"), output.rindex("BUNDLED data")
    assert first < output.index("Snakemake's log") < output.index("Results are in") < last
    assert list(build.results.glob("sectors/*.md"))

    output = build.run("quick", "data", config=["vintage=pinned"], check=False)
    assert "cyclework: error:" in output and "Traceback" not in output
    assert "BUNDLED" not in output
