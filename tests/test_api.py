"""The public API, and the code that the docs show."""

import re

import pytest

import cyclework
from cyclework.project import ROOT

# Names that have been released. One may be added here, but never taken away.
RELEASED = """
Component CycleworkError Estimate Model Noise Prior Problem Solution StateSpace account
account_countries
consolidate exp fisher fisher_without impulse_responses kalman_filter kalman_smoother log ols
sample_posterior simulate splice tornqvist tornqvist_by_prices tornqvist_without
two_stage_least_squares
""".split()


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs" / "api.md").read_text()
    assert sorted(RELEASED) == cyclework.__all__
    for name in RELEASED:
        assert getattr(cyclework, name).__name__ == name
        assert re.search(rf"`{name}\b", manual), name


@pytest.mark.slow
def test_the_tutorial_runs():
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.S)
    assert len(code.splitlines()) < 60
    made = {}
    exec(code, made)
    # On impact capital is given, so output moves by z and by labor's share of the change in hours.
    y, l = made["responses"].query("horizon == 0")["response"]
    assert y == pytest.approx(1 + 0.67 * l) and l > 0
    # Output growth was nearly twice as volatile before 1984, and the one shock must say the same.
    growth, draws = made["growth"], made["estimate"].draws
    ratio = growth[:"1983Q4"].std() / growth["1984Q1":].std()
    assert (draws["sd_z_pre"] / draws["sd_z_post"]).median() == pytest.approx(ratio, rel=0.1)


def test_links_in_the_docs_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)
