import io

import pandas as pd
import pytest

from cyclework.cli import main
from cyclework.exhibits.figures import Figure
from cyclework.files import RECORD
from cyclework.own_data.account import FILES
from cyclework.studies.accounting.estimate.parameters import WedgeFit


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main(["account", "--example"])
    (tmp_path / "us.csv").write_text(capsys.readouterr().out)

    def run(*arguments):
        return main(["account", "--starts", "1", *arguments]), *capsys.readouterr()

    return run


@pytest.mark.slow
def test_the_example_runs_and_writes_the_documented_files(run, tmp_path):
    code, out, _ = run("us.csv", "--out", "a/b", "--episode", "2007Q4:2009Q3", "--set", "theta=1/3")
    folder = tmp_path / "a/b"
    assert code == 0 and "Episode 2007Q4 to 2009Q3" in out
    assert {path.name for path in folder.iterdir()} == {*FILES, RECORD}
    for name, header, rows in (
        ("wedges", "date,efficiency,labor,investment,government", 140),
        ("contributions", "date,efficiency,labor,investment,government,capital,total,actual", 8),
        ("phi", "variable,efficiency,labor,investment,government", 3),
        ("decomposition", "experiment,date,output,hours,investment", 80),
    ):
        table = pd.read_csv(folder / f"{name}.csv")
        assert (",".join(table), len(table)) == (header, rows)
    fit = WedgeFit.model_validate_json((folder / "estimates.json").read_text())
    assert fit.economy.calibration.theta == 1 / 3
    assert b"NBER" not in (folder / "decomposition.png").read_bytes()
    assert "cyclework account --starts 1 us.csv --out b" in (folder / "report.html").read_text()


@pytest.mark.slow
def test_a_full_disk_leaves_earlier_results_alone(run, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Figure, "save", fail)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/notes.csv").write_text("good")
    code, _, error = run("us.csv", "--out", "out", "--no-checks")
    assert code == 1 and "disk space" in error
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["good"]


@pytest.mark.slow
def test_two_files_and_an_anchor(run, tmp_path):
    table = pd.read_csv(tmp_path / "us.csv")
    table.drop(columns="population").to_csv(tmp_path / "us.csv", index=False)
    table.set_index("date")["population"].rename("POP").to_csv(tmp_path / "people.csv")
    flags = "--anchor 2005Q1 --columns population=POP --no-checks --out out"
    code, out, _ = run("us.csv", "--episode", "2007Q4:2009Q2", "people.csv", *flags.split())
    assert code == 0
    for words in ("Method bckm2016", "anchored at 2005Q1", "Population = 'POP' (people.csv)"):
        assert words in " ".join(out.split())


def test_the_data_are_never_overwritten(run, tmp_path):
    (tmp_path / "us.csv").rename(tmp_path / "wedges.csv")
    code, _, error = run("other.csv", "wedges.csv", "--out", ".")
    assert code == 1 and "would overwrite wedges.csv" in error


def test_a_message_names_the_flag_and_leaves_no_folder(run, tmp_path):
    (tmp_path / "us.csv").write_text((tmp_path / "us.csv").read_text().replace("output", "GDP"))
    code, _, error = run("us.csv", "--out", "out")
    assert code == 1 and "--columns" in error and not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_country_in_a_code_page_is_read_and_printed_on_any_console(run, tmp_path, monkeypatch):
    table = pd.read_csv(tmp_path / "us.csv").tail(60).assign(country="Україна")
    table.to_csv(tmp_path / "us.csv", index=False, encoding="cp1251")
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert run("us.csv", "--out", "out", "--no-checks")[0] == 0
    summary = (tmp_path / "out/summary.txt").read_text(encoding="utf-8")
    assert "The country is Україна" in summary and "read as cp1251" in summary
