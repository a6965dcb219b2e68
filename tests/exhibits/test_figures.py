import matplotlib as mpl
import pandas as pd
import pytest

from cyclework.exhibits.figures import draw, in_years, time_axis
from cyclework.measure.recessions import recessions_within

PERIODS = pd.period_range("2005Q1", "2012Q4", freq="Q")


def example():
    with draw("Title", "A note that costs $1 and $2.") as figure:
        figure.axes[0].plot(in_years(PERIODS), range(len(PERIODS)), label="data")
        time_axis(figure.axes[0], PERIODS)
        figure.legend()
    return figure


@pytest.mark.parametrize("suffix", [".pdf", ".png"])
def test_a_rebuild_gives_the_same_bytes(tmp_path, suffix):
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for path in paths:
        example().save(path)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_the_recession_in_view_is_shaded_and_the_users_style_is_untouched():
    before = dict(mpl.rcParams.find_all("^(font|axes)"))
    axes = example().axes[0]
    spans = [(p.get_x(), p.get_x() + p.get_width()) for p in axes.patches]
    assert axes.get_xlim() == (2005.0, 2012.75)
    assert [span for span in spans if 2005 < span[0] < 2013] == [(2007.75, 2009.25)]
    assert dict(mpl.rcParams.find_all("^(font|axes)")) == before


def test_only_whole_recessions_are_listed():
    assert [each.label for each in recessions_within(PERIODS)] == ["2007Q4-2009Q2"]
    assert recessions_within(PERIODS[:16]) == []
