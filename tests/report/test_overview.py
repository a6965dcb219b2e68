from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cyclework.exhibits.findings import Statistics
from cyclework.exhibits.recessions import KINDS, LABELS, Named, cause_table
from cyclework.report.overview.accounts import SHOWN, Account, measured_falls
from cyclework.report.overview.answer import headlines, main_point
from cyclework.report.overview.exhibits import overview
from cyclework.report.trust import trust
from cyclework.study import studies

CARD = pd.DataFrame(columns=["key", "exhibit", "published", "verdict"], dtype=str)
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


def test_the_sentences_name_each_verdicts_years_and_count_disagreement():
    first = account([(-1, -3), (-1, -4), (-3, -3), (1, 1)])
    lacking = account([(-1,), (-1,), (-1,)], WEDGES[:1], "poor")
    assert headlines(first, [first, lacking]) == [
        "We cover 4 US recessions since 1960. The labor wedge led in 1960–61 and 1970. "
        "Productivity and the labor wedge shared the lead in 1974–75. "
        "No wedge is a firm leader in 1980.",
        "The other models all agree with 1 of the 3 verdicts that can be compared. "
        "At least one differs on 1960–61 and 1970, though not every model has the wedge that we "
        "name.",
    ]
    assert headlines(first, [first])[1] == (
        "The other model agrees with all 3 verdicts that can be compared."
    )
    assert "covers no recession" in headlines(None, [first])[0]


def test_a_studys_own_verdicts_are_counted_and_not_its_largest_parts():
    verdicts = [NO_LEADER, Named(WEDGES[:1], "a"), Named(WEDGES, "b"), NO_LEADER]
    first = account([(-1, -9), (-2.9, -3), (-1, -3), (-9, -1)], verdicts=verdicts)
    blame, agreement = headlines(first, [account([(-1, -3)] * 4)])
    assert "Productivity led in 1970." in blame and "leader in 1960–61 and 1980." in blame
    assert agreement.endswith("1 of the 2 verdicts that can be compared. It differs on 1970.")
    assert main_point(first) == "Of 4 US recessions, productivity led 1"
    assert first.in_words(first.parts.index[2]) == "Shared by productivity and labor"


def test_a_recession_with_no_leader_says_how_the_choices_of_method_divide():
    leaders = (*[WEDGES[0]] * 4, WEDGES[1])
    lead = account([(-1, -9)], verdicts=[Named((), "no firm leader", leaders)])
    assert headlines(lead, [])[1].endswith(
        "In 1960–61 productivity tracks output best under 4 of 5 choices, but the largest part "
        "belongs to the labor wedge."
    )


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
    words = [text.get_text() for text in made["figure"].axes[0].texts]
    assert "No firm leader" in words and "Labor" not in words


@pytest.mark.slow
def test_each_number_of_the_opening_figure_is_that_of_the_bar_which_it_lies_on(tmp_path):
    parts = [(6.2, -15.8), (-4.4, -2.5)]
    (axes,) = built(tmp_path, causes(parts), "pinned")["figure"].axes
    axes.figure.draw_without_rendering()
    for text in (each for each in axes.texts if each.get_color() == "w" and each.get_text()):
        middle = text.get_window_extent().get_points().mean(axis=0)
        (bar,) = (each for each in axes.patches if each.get_window_extent().contains(*middle))
        assert float(text.get_text().replace("−", "-")) == pytest.approx(bar.get_width())
    words = [text.get_text() for text in axes.texts]
    assert {"−15.8", "6.2", "−4.4", "−2.5"} < {*words}
    total = axes.texts[words.index("−9.6")]  # under its own heading, and far from the verdict
    assert total.get_position()[0] == axes.texts[words.index("Total")].get_position()[0] < 0


@pytest.mark.slow
def test_the_bundled_build_says_first_that_it_is_a_demonstration_and_names_no_cause(tmp_path):
    made = built(tmp_path, causes([(-1, -3)]), "bundled")
    (first,) = made["summary"].headlines
    assert first.startswith("This build is a demonstration")
    assert made["table"].display["Business cycle accounting"].iloc[0] == "Not judged: total −4.0"
    assert not made["table"].data["blamed"].any()


@pytest.mark.slow
def test_a_build_with_one_study_and_the_bundled_gdp_says_what_it_lacks(tmp_path):
    made = built(tmp_path, causes([(-1, -3)]), "pinned")
    assert made["summary"].failed_checks == []
    assert made["summary"].headlines[-1].startswith("No other model")
    assert made["table"].display["Measured GDP"].idxmin() == "2007Q4-2009Q2"
    cells = list(made["table"].display["Business cycle accounting"])
    assert cells == ["Labor: −3.0 of −4.0", *["not covered"] * 8]
    words = [text.get_text() for text in made["comparison"].axes[0].texts]
    assert words.count("not covered") == 8


def test_the_causes_that_a_study_declares_are_in_its_table(quick_build):
    for file in quick_build.results.glob("*/recession_causes.csv"):
        declared = studies()[file.parent.name].causes
        assert declared and {*declared} <= {*pd.read_csv(file)["cause"]} - {*LABELS.values()}
        assert {*declared.values()} <= {*KINDS}
