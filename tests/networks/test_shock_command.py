"""`cyclework shock` and `industry_shock`: what is asked, what is said, and what is written."""

import re

import numpy as np
import pandas as pd
import pytest
from made_up_networks import square
from pages import code_names, words_of

import cyclework as cw
from cyclework.cli import main


@pytest.fixture
def shock(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    square().to_csv("mine.csv")

    def run(*words):
        status = main(["shock", *words])
        return status, " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.mark.parametrize(
    ("words", "name"),
    [("Oil and gas", "oil and gas"), ("oil", "oil and gas"), ("power", "power"), ("arm", "farms")],
)
def test_an_industry_is_found_by_a_part_of_its_name(words, name):
    industries = cw.industry_shock(square(), {words: -30}).industries
    assert list(industries.query("shock_percent < 0").index) == [name]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--shock pow=-30", "fits 2 industries. Choose one: power power tools"),
        ("--shock frams=-30", "Did you mean: farms"),
        ("--shock farms=-30 farm=-10", "two shocks"),
        ("--shock farms=-30 farms=-10", "each name once"),
        ("--shock farms", "with its number"),
        ("--shock farms=much", "not a number"),
        ("--shock farms=-100", "above -100"),
        ("--rank 0", "ranks nothing"),
        ("", "Give a shock"),
        ("--rank -30 --elasticities mine", "--elasticities is baqaee_farhi or atalay"),
        ("--rank -30 --elasticities inputs=1", "gives values for consumption"),
        ("--rank -30 --elasticities value_added=0", "may be zero"),
        ("--shock power=-99.99", "Equilibria end at about -9.* --elasticities atalay there is one"),
    ],
)
def test_a_bad_request_gets_its_remedy_and_writes_nothing(shock, tmp_path, words, message):
    status, said = shock("mine.csv", *words.split(), "--out", "out")
    assert status == 1 and re.search(message, said) and not (tmp_path / "out").exists()


@pytest.mark.parametrize("size", [-30, 30])
def test_the_summary_leads_with_the_range_of_the_cases_left_open(shock, size):
    found = cw.industry_shock(square(), {"power": size})
    low, *_, high = sorted(100 * np.expm1(found.cases["log_gdp"]), key=abs)
    _, said = shock("--shock", f"power={size}%", "mine.csv")
    assert f"real GDP changes by {low:.2f}% to {high:.2f}% over 4 cases." in said[:200]
    assert "leaves out time, money and other countries" in said
    fixed = ["mine.csv", "--shock", f"power={size}", "--labor", "fixed"]
    assert "over 2 cases" in shock(*fixed)[1]
    one = f"changes by {100 * np.expm1(found.log_gdp):.2f}%. To first order"
    assert one in shock(*fixed, "--elasticities", "baqaee_farhi")[1]


def test_a_ranking_agrees_with_single_shocks_and_puts_a_collapse_first():
    found = cw.industry_shock(square(), rank=-30)
    ranked = found.ranking["baqaee_farhi_fixed"]
    assert ranked.is_monotonic_increasing
    single = [cw.industry_shock(square(), {name: -30}).log_gdp for name in ranked.index]
    assert list(ranked) == pytest.approx(single, abs=1e-10)
    with pytest.raises(cw.CycleworkError, match="only a ranking"):
        _ = found.log_gdp
    severe = cw.industry_shock(square(), rank=-95)
    assert np.isnan(severe.ranking["ratio"].iloc[0]) and "2 more have no equ" in severe._headline


@pytest.mark.slow
@pytest.mark.parametrize("words", ["--shock power=-30 farms=10", "--rank -30", "--rank -99.999"])
def test_the_page_links_its_files_and_spares_the_users(shock, tmp_path, words):
    assert shock(str(tmp_path / "mine.csv"), *words.split(), "--out", "out")[0] == 0
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    links = re.findall(r'href="(?!#|data:)([^"]+)"', page)
    assert "ranking.csv" in links and all((tmp_path / "out" / x).is_file() for x in links)
    assert str(tmp_path) not in page and not code_names(page)
    assert not re.search(r"\bnan\b", words_of(page))
    assert len(pd.read_csv("out/ranking.csv")) == 5
    (tmp_path / "out/ranking.csv").write_text("mine")
    assert "would overwrite" in shock("mine.csv", "--rank", "-10", "--out", "out")[1]
