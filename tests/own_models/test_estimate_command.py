"""`cyclework estimate` on simulated data from an AR(1), whose posterior is known."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import cyclework as cw
from cyclework.cli import main
from cyclework.own_models.estimation import estimate_file

pytestmark = pytest.mark.slow
MOD = """var y; varexo e; parameters rho; rho = 0.5;
model(linear); y = rho*y(-1) + e; end;
shocks; var e; stderr 1; end;
varobs y;
estimated_params; rho, normal_pdf, 0, 0.3; end;
estimation(datafile=data, presample=1, mh_replic=200000);
"""
Y = signal.lfilter([1], [1, -0.6], np.random.default_rng(0).normal(size=200))
SHORT = {"draws": 20, "warmup": 40, "chains": 2, "starts": 1}
FEW = [f"--{name}={value}" for name, value in SHORT.items()]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("checks: {draws: 100}")
    (tmp_path / "ar.mod").write_text(MOD)
    pd.DataFrame({"y": Y}).to_csv("data.csv", index=False)
    return tmp_path


def test_the_posterior_is_the_conjugate_one_and_the_parts_add_up_to_the_data(folder, capsys):
    assert main(["estimate", str(folder / "ar.mod"), "--out", "fit"]) == 0
    precision = Y[:-1] @ Y[:-1] + 1 / 0.3**2
    row = pd.read_csv("fit/posterior.csv").iloc[0]
    assert row["mode"] == pytest.approx(Y[1:] @ Y[:-1] / precision, abs=1e-4)
    assert row["sd"] == pytest.approx(precision**-0.5, rel=0.1)
    assert cw.Estimate.load("fit/posterior.nc").diagnostics.converged
    history = pd.read_csv("fit/history.csv")
    assert (history["e"] + history["initial"]).to_numpy() == pytest.approx(Y, abs=1e-8)
    assert pd.read_csv("fit/responses.csv")["response"][:2].tolist() == pytest.approx(
        [1, row["mode"]], abs=0.02
    )
    page = (folder / "fit/report.html").read_text()
    assert "<code>e</code> for <code>y</code> (100%)" in page and "mh_replic" in page
    assert str(folder) not in page and "withheld" not in page
    assert "cannot tell whether it forecasts better than a simple rule" in capsys.readouterr().out


def test_short_chains_and_a_short_sample_give_files_but_no_findings(folder, capsys):
    assert main(["estimate", "ar.mod", "--out", "fit", "--option", "nobs=25", *FEW]) == 0
    assert len(pd.read_csv("fit/shocks.csv")) == 25 and not (folder / "fit/forecasts.csv").exists()
    for text in ((folder / "fit/report.html").read_text(), capsys.readouterr().out):
        assert "findings are withheld" in text and "The shock with" not in text
        assert "too few complete periods" in text


@pytest.mark.parametrize(("chosen", "rates"), [({}, [None, 0.95]), ({"acceptance": 0.9}, [0.9])])
def test_divergences_bring_shorter_steps_unless_the_user_chose(folder, monkeypatch, chosen, rates):
    asked = []

    def diverging(*arguments, **settings):
        asked.append(settings.get("acceptance"))
        estimate = cw.sample_posterior(*arguments, **settings)
        return replace(estimate, draws=estimate.draws.assign(diverging=1.0))

    monkeypatch.setattr("cyclework.own_models.estimation.sample_posterior", diverging)
    said = estimate_file(Path("ar.mod"), Path("fit"), {}, SHORT | chosen)
    assert "100.0% of trajectories diverged" in " ".join(said) and asked == rates


def test_a_unit_root_under_a_wide_start_is_estimated_and_not_simulated(folder):
    walk = MOD.replace("rho*y(-1) + e", "y(-1) + rho*(y(-1) - y(-2)) + e")
    (folder / "ar.mod").write_text(walk.replace("presample=1", "presample=2, lik_init=2"))
    pd.DataFrame({"y": Y.cumsum()}).to_csv("data.csv", index=False)
    assert main(["estimate", "ar.mod", "--out", "fit", *FEW]) == 0
    assert pd.read_csv("fit/posterior.csv")["mode"][0] == pytest.approx(0.6, abs=0.12)
    assert "Not checked" in (folder / "fit/predictive.md").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.mod", "--out", "fit"], "no file"),
        (["ar.mod", "--out", "."], "would overwrite data.csv"),
        (["ar.mod", "--out", "fit", "--option", "first=3"], "cannot be set"),
        (["ar.mod", "--out", "fit", "--chains", "1"], "chains"),
    ],
)
def test_a_fault_stops_it_before_anything_is_written(folder, capsys, words, message):
    before = {file: file.read_bytes() for file in folder.rglob("*.*")}
    assert main(["estimate", *words]) == 1
    assert message in capsys.readouterr().err
    assert {file: file.read_bytes() for file in folder.rglob("*.*")} == before


def test_the_example_has_us_data_in_the_models_units_and_spares_an_edited_copy(folder, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["estimate", "--example", "nk"])
    sample = cw.read_dynare("nk/nk.mod").problem.sample
    assert (str(sample.index[0]), str(sample.index[-1])) == ("1966Q1", "2007Q4")
    # In those years, growth per person was about 2% a year, inflation 4.5% and the bill rate 6%.
    assert list(4 * sample[["dy", "infl", "rate"]].mean()) == pytest.approx([2, 4.5, 6], abs=0.25)
    Path("nk/nk.mod").write_text("mine")
    assert main(["estimate", "--example", "nk"]) == 1
    assert Path("nk/nk.mod").read_text() == "mine" and "would overwrite" in capsys.readouterr().err
