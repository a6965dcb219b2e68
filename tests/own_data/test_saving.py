"""What `account` writes harms no file of the user's, and says all and only what it should."""

from pathlib import Path

import made_up_downloads as made
import pandas as pd
import pytest

from cyclework import CycleworkError, account, account_countries
from cyclework.cli import main
from cyclework.files import RECORD

pytestmark = pytest.mark.slow

QUICK = {"starts": 1, "checks": False}
FLAGS = ["--starts", "1", "--no-checks"]
PANEL = pd.concat(made.economy(periods=n).assign(country=f"C{n}") for n in (44, 12))
# How to get a result, from which data, and a file that it writes.
KINDS = {
    "one": (account, made.economy(), "phi.csv"),
    "all": (lambda *a, **k: account_countries(*a, cores=1, **k), PANEL, "countries.csv"),
}


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("name", "flags"), [("robustness.csv", []), ("countries.png", ["--country", "all"])]
)
def test_a_strangers_file_stops_the_command_before_the_data_are_read(capsys, name, flags):
    Path(name).write_text("mine")
    assert main(["account", "absent.csv", "--out", ".", *flags]) == 1
    assert name in capsys.readouterr().err and contents(".") == {Path(name): b"mine"}


@pytest.mark.parametrize("kind", KINDS)
def test_only_unedited_results_are_replaced_and_unrecorded_ones_are_set_aside(kind):
    function, data, name = KINDS[kind]
    result = function(data, **QUICK)
    result.save("out")
    result.save("out")
    with Path("out", name).open("a") as file:
        file.write("my own row\n")
    before = contents("out")
    with pytest.raises(CycleworkError, match=name):
        result.save("out")
    assert contents("out") == before
    Path("out", RECORD).unlink()  # as version 0.1 left it
    result.save("out")
    (kept,) = Path("out").glob(f"set-aside/*/{name}")
    assert "my own row" in kept.read_text() and "my own row" not in Path("out", name).read_text()


def test_an_input_is_kept_though_cyclework_wrote_it(monkeypatch, tmp_path):
    made.economy().to_csv("data.csv")
    account("data.csv", **QUICK).save("out")
    result = account(
        ["data.csv", "out/wedges.csv"],
        columns={"investment": "investment@data.csv", "government": "none"},
        **QUICK,
    )
    monkeypatch.chdir("out")
    with pytest.raises(CycleworkError, match=r"overwrite wedges\.csv"):
        result.save(".")
    result.save(tmp_path / "other")


@pytest.mark.parametrize("kind", KINDS)
def test_no_output_names_a_folder(tmp_path, kind):
    (folder := Path("Private-Client")).mkdir()
    data = KINDS[kind][1].astype({"hours": object})
    if kind == "all":
        data.iloc[-3, data.columns.get_loc("hours")] = "many"  # its reason names the file
    data.to_csv(folder / "data.csv")
    made.economy()[["output"]].add_prefix("spare ").to_csv(folder / "spare.csv")
    files = [str(folder / "data.csv"), str(tmp_path / folder / "spare.csv")]
    flags = [f"--out={folder}/out", *FLAGS, *["--country", "all"] * (kind == "all")]
    assert main(["account", *files, *flags]) == 0
    written = b"".join(contents(folder / "out").values())
    assert b"spare.csv" in written and b"data.csv" in written
    assert b"Private-Client" not in written and str(tmp_path).encode() not in written


@pytest.mark.parametrize("kind", KINDS)
def test_a_config_that_changes_the_result_is_named_beside_it(kind):
    function, data, _ = KINDS[kind]
    Path("config").mkdir()
    Path("config/config.yaml").write_text("accounting: {starts: 3}\nsectors: {example: {mu: 0.4}}")
    assert "config" not in function(data, **QUICK).summary()
    Path("config/config.yaml").write_text("accounting: {calibration: {theta: 0.4}}")
    result, words = function(data, **QUICK), "accounting.calibration.theta is 0.4 (shipped: 0.35)"
    assert words in " ".join(result.summary().split())
    result.save("out")
    carriers = {
        "one": ["report.html", "estimates.md", "decomposition.png"],
        "all": ["countries.csv", "countries.png"],
    }
    for name in carriers[kind]:
        assert words.encode() in Path("out", name).read_bytes()
    assert b"calibration follows" not in b"".join(contents("out").values())
