"""The statement for each paper, on made-up results whose gaps from the print are known."""

from dataclasses import replace

import pandas as pd
import pytest

from cyclework.exhibits.findings import Statistics
from cyclework.exhibits.scorecard import read_published
from cyclework.report.replication import statements
from cyclework.report.scorecard import scorecard
from cyclework.study import published_files, studies

PRINTED = {x.key: float(x.published) for x in read_published(published_files()) if x.published}
PATHS = {"efficiency": 93, "labor": 96, "investment": 99, "government": 100}


def scored(changes, study):
    """The scorecard's notes and the study's statements, if ours are the print but for `changes`."""
    ours = PRINTED | changes
    values = pd.DataFrame({"key": list(ours), "value": list(ours.values())})
    card = scorecard([values], published_files(), "pinned", quick=False)
    own = card[card["key"].str.startswith(f"{study}.")]
    said = statements(studies()[study], Statistics.of(study, ours), own)
    words = (x for each in said for name, lines in each.sections.items() for x in (name, *lines))
    return card.set_index("key")["note"], " ".join(words)


@pytest.mark.parametrize("study", ["accounting", "sectors"])
def test_every_printed_figure_is_in_a_declared_part_and_main_results_come_first(study):
    _, said = scored({}, study)
    assert "Other figures" not in said and said.index("Main results") < said.index("Appendices")
    parts = [part for paper in studies()[study].papers for part in paper.parts]
    assert all(f"{part.words}: " in said for part in parts)
    assert "conclusion" not in said and "%" not in said


def test_a_miss_in_one_table_is_laid_at_no_other():
    _, said = scored({"sectors.filter.marks_matched": 0.5}, "sectors")
    assert "All of Table 2: 18 of 18 match." in said and "in the text: 5 of 6 match" in said


@pytest.mark.parametrize(
    ("key", "ours", "words"),
    [
        ("table1.iv.eps_m", -0.25, "holds: that ε_M in this regression is significantly below 1."),
        ("table1.iv.eps_m", 0.9, "does not hold: that ε_M in this regression"),
        ("table1.iv.eps_q", 1.2, "holds: that ε_Q is not significantly different from 1."),
        ("table1.iv.eps_q", 2, "does not hold: that ε_Q"),
        ("table1.iv.first_m.bundle_shock", 0.5, "holds: that this coefficient is significantly ab"),
        ("table1.iv.first_m.bundle_shock", 0, "does not hold: that this coefficient"),
        ("r2.benchmark", 0.6, "holds: that single industries explain at least half"),
        ("r2.benchmark", 0.4, "does not hold: that single industries explain at least half"),
        ("r2.unit", 0.4, "holds: that single industries explain under half"),
    ],
)
def test_a_miss_says_whether_atalays_conclusion_holds(key, ours, words):
    notes, said = scored({f"sectors.{key}": ours}, "sectors")
    assert words in notes[f"sectors.{key}"]
    assert ("conclusion fails at the miss" in said) == words.startswith("does not")


@pytest.mark.parametrize(("investment", "low", "held"), [(99, 98, 2), (99, 90, 1), (90, 89, 0)])
def test_a_missed_estimate_or_band_is_judged_by_the_episode_that_it_implies(investment, low, held):
    case = "accounting.quarterly_bgg"
    paths = {f"{case}.1982.{x}{end}": y for x, y in PATHS.items() for end in ("", "_low", "_high")}
    paths |= {f"{case}.1982.investment": investment, f"{case}.1982.investment_low": low}
    keys = [f"{case}.process.mean.labor{end}" for end in ("", "_low")]
    notes, _ = scored(paths | dict.fromkeys(keys, 9), "accounting")
    assert notes[keys].str.contains("conclusion holds").sum() == held
    assert notes[keys].str.contains("conclusion does not hold").sum() == 2 - held


def test_leading_wedges_are_counted_for_each_variable():
    key = "accounting.countries.USA.phi.hours.efficiency"
    notes, said = scored({key: 0.99}, "accounting")
    assert "for output in 24, for investment in 24 and for hours in 23." in said
    assert "does not hold: that the labor wedge tracks hours best" in notes[key]


def test_a_study_that_declares_no_parts_is_counted_by_exhibit():
    study = replace(studies()["sectors"], title="Mine", papers=())
    rows = [("Table 1 column 1", "exact"), ("Table 1 column 2", "better"), ("Table 2", "no data")]
    card = pd.DataFrame(rows, columns=["exhibit", "verdict"]).assign(key="mine.x", published="1")
    (found,) = statements(study, Statistics(), card)
    assert found.sections == {
        "Printed figures": [
            "Table 1: 1 of 2 match (1 with a higher likelihood than theirs).",
            "Table 2: none of 1 could be computed.",
        ]
    }
    assert found.brief == "Mine: we match 1 of 2 figures (our fit is better in 1 more)."
