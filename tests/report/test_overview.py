from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cyclework.exhibits.findings import Statistics
from cyclework.exhibits.recessions import KINDS, LABELS, Named, cause_table
from cyclework.report.overview.accounts import SHOWN, Account, headlines, measured_falls
from cyclework.report.overview.exhibits import overview
from cyclework.report.trust import trust
from cyclework.study import studies

CARD = pd.DataFrame(columns=["key", "exhibit", "published", "verdict"], dtype=str)
NO_GDP = pd.DataFrame(columns=["actual", "less_trend"])
WEDGES = ["Efficiency wedge", "Labor wedge"]
NO_LEADER = Named((), "no firm leader")


def causes(rows, names=WEDGES, verdicts=None):
    parts = pd.DataFrame(rows, list(SHOWN)[: len(rows)], names).assign(initial=0.0)
    parts["total"] = parts.sum(axis=1, skipna=False)
    verdicts = verdicts and dict(zip(parts.index, verdicts, strict=True))
    return cause_table(parts, {}, "", "", verdicts).data


def account(rows, names=WEDGES, grade="good", verdicts=None):
    study = studies()["accounting"]
    found = replace(trust(study, Statistics(), CARD, "pinned", False), grade=grade)
    return Account.of(study, found, causes(rows, names, verdicts))


@pytest.mark.parametrize(
    ("parts", "blamed"),
    [
        ((-1, -3), ("labor",)),
        ((-1, 5), ("efficiency",)),
        ((-2.8, -3), ("efficiency", "labor")),
        ((1, 0), ()),
    ],
)
def test_the_blame_goes_to_what_lowers_output_most(parts, blamed):
    assert account([parts]).blamed("1960Q2-1961Q1") == blamed


@pytest.mark.parametrize(("failed", "words"), [({}, "Labor"), ({"our extension": []}, "Withheld")])
def test_a_recession_from_another_case_is_withheld_if_that_case_fails_a_gate(failed, words):
    study, rows = studies()["stages"], causes([(-1, -3), (-1, -3)], ["Technology", "Labor wedge"])
    rows["case"] = np.where(rows["recession"] == "1960Q2-1961Q1", "benchmark", "extended")
    judged = replace(trust(study, Statistics(), CARD, "pinned", False), failed=failed)
    found = Account.of(study, judged, rows)
    assert [found.in_words(each) for each in found.parts.index] == ["Labor", words]


def test_undeclared_causes_are_pooled_and_incomplete_recessions_are_not_covered():
    found = account([(-2, -1.5, -1.5), (np.nan, 1, 1)], ["Labor wedge", "Weather", "Luck"])
    assert found.parts.to_dict("index") == {
        "1960Q2-1961Q1": {"labor": -2, "other": -3, "initial": 0}
    }


def test_the_sentences_count_blame_and_disagreement():
    first = account([(-1, -3), (-1, -4), (-3, -3), (1, 1)])
    lacking = account([(-1,), (-1,), (-1,)], WEDGES[:1], "poor")
    blame, _, agreement = headlines([first, first, lacking, first], NO_GDP)
    assert blame.endswith(
        "on the labor wedge in 2 of 4 US recessions, on productivity and the labor wedge about "
        "equally in 1, and on no cause in 1."
    )
    assert agreement.startswith("Other models cover 3 of the recessions for which")
    assert "at least one of the 2 disagrees on 2;" in agreement
    assert agreement.endswith("1 of them leaves out the labor wedge.")
    assert headlines([first] * 3, NO_GDP)[2].endswith("it disagrees on 0.")
    assert len(headlines([], NO_GDP)) == 3


def test_a_studys_own_verdicts_are_counted_and_not_its_largest_parts():
    verdicts = [NO_LEADER, Named(WEDGES[:1], "a"), Named(WEDGES, "b"), NO_LEADER]
    first = account([(-1, -9), (-2.9, -3), (-1, -3), (-9, -1)], verdicts=verdicts)
    blame, _, agreement = headlines([first, first, account([(-1, -3)] * 4)], NO_GDP)
    assert blame.endswith(
        "is no firm leader in 2 of 4 US recessions, productivity in 1, and shared by productivity "
        "and the labor wedge in 1."
    )
    assert agreement.startswith("Another model covers 2 of") and "disagrees on 1" in agreement
    assert first.in_words(first.parts.index[2]) == "Shared by productivity and labor"


def test_gdp_that_grows_steadily_falls_by_nothing_against_its_trend():
    quarters = pd.period_range("1950Q1", "2009Q1", freq="Q")
    falls = measured_falls(pd.Series(np.exp(0.01 * np.arange(len(quarters))), quarters))
    assert list(falls.index) == list(SHOWN)[:7]
    assert list(falls["actual"]) == pytest.approx([3, 4, 5, 2, 5, 2, 3])
    assert list(falls["less_trend"]) == pytest.approx([0] * 7, abs=1e-9)


def built(folder, table, vintage):
    (folder / "accounting").mkdir()
    files = [folder / "accounting/recession_causes.csv"]
    table.to_csv(files[0], index=False)
    CARD.to_csv(folder / "scorecard.csv", index=False)
    statistics = [pd.DataFrame({"key": ["accounting.x"], "value": [1.0]})]
    return overview(files, statistics, folder / "scorecard.csv", None, vintage, True)


@pytest.mark.slow
def test_no_name_stands_beside_a_split_that_has_no_leader_and_its_range_is_shown(tmp_path):
    table = causes([(-1, -3)], verdicts=[NO_LEADER])
    table.loc[table["cause"] == "Labor wedge", ["low", "high"]] = -12, 0.5
    made = built(tmp_path, table, "pinned")
    cell = made["table"].display["Business cycle accounting"].iloc[0]
    assert cell == "No firm leader: total −4.0; labor −12.0 to 0.5"
    rows = made["table"].data.query("study == 'accounting'").set_index("part")
    assert not rows["blamed"].any() and list(rows.loc["labor", ["low", "high"]]) == [-12, 0.5]
    (axes,) = made["figure"].axes
    words = [text.get_text() for text in axes.texts]
    assert "No firm leader" in words and "Labor" not in words
    (line,) = (each for each in axes.lines if each.get_linestyle() == "-")
    assert 1 < line.get_xdata()[0] < line.get_xdata()[1] < 2


@pytest.mark.slow
def test_the_bundled_build_says_first_that_it_is_a_demonstration_and_names_no_cause(tmp_path):
    made = built(tmp_path, causes([(-1, -3)]), "bundled")
    first, *_ = made["summary"]["headlines"]
    assert first.startswith("This build is a demonstration")
    assert made["table"].display["Business cycle accounting"].iloc[0] == "Not judged: total −4.0"
    assert not made["table"].data["blamed"].any()


@pytest.mark.slow
def test_a_build_with_one_study_and_the_bundled_gdp_says_what_it_lacks(tmp_path):
    made = built(tmp_path, causes([(-1, -3)]), "pinned")
    assert made["summary"]["failed_checks"] == []
    _, gdp, others = made["summary"]["headlines"]
    assert "worst in 2008–09" in gdp and others.startswith("No other study")
    cells = list(made["table"].display["Business cycle accounting"])
    assert cells == ["Labor: −3.0 of −4.0", *["not covered"] * 8]
    words = [text.get_text() for text in made["figure"].axes[0].texts]
    assert words.count("not covered") == 8 + 1 and "2020" in words


def test_the_causes_that_a_study_declares_are_in_its_table(quick_build):
    for file in quick_build.results.glob("*/recession_causes.csv"):
        declared = studies()[file.parent.name].causes
        assert declared and {*declared} <= {*pd.read_csv(file)["cause"]} - {*LABELS.values()}
        assert {*declared.values()} <= {*KINDS}
