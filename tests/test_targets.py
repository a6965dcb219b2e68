"""The acceptance targets in targets.csv, which were set before any result was seen.

A target is reached within its tolerance of the printed figure, or of a separate calculation from
the same source files. Where `lower_passes`, the figure is an objective, and a lower value will do.
"""

import pandas as pd
import pytest
from builds import ROOT

from cyclework.exhibits.scorecard import NOT_BUILT, read_published
from cyclework.study import published_files

TARGETS = pd.read_csv(ROOT / "tests/targets.csv", index_col="key")
KEPT = pd.read_csv(ROOT / "docs/results/scorecard.csv", index_col="key")
PUBLISHED = {row.key: row for row in read_published(published_files())}
# The paper does not say at which varrho it solved for phi; ours is at the posterior mode.
MISSED = ["stages.calibration.phi_1", "stages.calibration.phi_2"]


def missed(card):
    gaps = TARGETS[["published", "separate_calculation"]].rsub(card["ours"][TARGETS.index], axis=0)
    gaps[TARGETS["lower_passes"]] = gaps[TARGETS["lower_passes"]].clip(lower=0)
    return list(gaps.index[~(gaps.abs().min(axis=1) <= TARGETS["tolerance"] + 1e-12)])


def test_the_scorecard_has_the_figures_of_the_targets_and_no_looser_tolerance():
    for key, target in TARGETS.iterrows():
        row = PUBLISHED[key]
        printed = float(row.published or "nan")
        assert printed == pytest.approx(target["published"], rel=1e-14, nan_ok=True), key
        assert float(row.tolerance) <= target["tolerance"] * (1 + 1e-14), key


def test_the_kept_full_build_reaches_the_targets():
    assert missed(KEPT) == MISSED
    assert KEPT.loc[MISSED, "note"].str.contains("Suspected cause: .* With that changed").all()


def test_a_new_build_reaches_the_targets(quick_build, mirror):
    card = quick_build.scorecard()
    released = ["exhibit", "published", "ours", "tolerance", "verdict", "note"]
    assert list(card.columns) == [*released, "changed_settings"]
    assert card["changed_settings"].isna().all()
    assert missed(card) == MISSED
    assert list(card.index[card["note"].str.contains(NOT_BUILT, na=False)]) == []


def test_the_full_build_runs_every_check_of_a_cause():
    notes = KEPT.loc[KEPT["verdict"] == "differs", "note"]
    promised = notes[[key for key in notes.index if PUBLISHED[key].check]]
    assert len(promised) and promised.str.contains("With that changed").all()
