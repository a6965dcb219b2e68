from concurrent.futures import ThreadPoolExecutor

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


def test_a_users_labels_stay_text_whatever_their_matplotlibrc(tmp_path):
    label = r"M_N $x^$ \frac"  # as mathematics, this could not be drawn
    with mpl.rc_context({"text.usetex": True, "axes.facecolor": "red"}):
        with draw(label, label) as figure:
            axes = figure.axes[0]
            axes.bar([label], [1], label=label)
            axes.set_yticks([1], [label])
            axes.set(title=label)
            axes.legend()
        figure.save(tmp_path / "figure.png")
    assert axes.get_title() == axes.get_yticklabels()[0].get_text() == label.replace("$", r"\$")
    assert axes.get_facecolor() == (1, 1, 1, 1)


def test_panels_that_the_caller_places_stay_there():
    with draw("Title", rows=2) as figure:
        figure.canvas.set_layout_engine(None)
        figure.canvas.subplots_adjust(top=0.5)
    assert figure.axes[0].get_position().y1 == 0.5


def test_the_points_are_those_that_were_drawn(tmp_path):
    with draw("Title", columns=3) as figure:
        paths, bars, cells = figure.axes
        paths.set(title="ε_M", ylabel="$ a year")
        paths.plot([1982.75, 1983], [1, 2], color="red", label="Data")
        paths.fill_between([1982.75, 1983], [0, 1], [3, 5], color="red", alpha=0.2)
        paths.axhline(0)
        paths.axvspan(1982, 1983)
        bars.barh([0, 1], [4, -1], left=[1, 0], color="blue", label="Part")
        bars.set_yticks([0, 1], ["Steel", "Oil"])
        bars.hlines([0], [float("nan")], [1])
        cells.pcolormesh([10, 20], [1, 3], [[5, 6], [7, 8]])
    figure.save(tmp_path / "figure.points.csv")
    assert (tmp_path / "figure.points.csv").read_text(encoding="utf-8").splitlines()[1:9] == [
        "1,ε_M; $ a year,Data,point,1982.75,1,,,",
        "1,ε_M; $ a year,Data,point,1983,2,,,",
        "1,ε_M; $ a year,Data,band,1982.75,0,1982.75,3,",
        "1,ε_M; $ a year,Data,band,1983,1,1983,5,",
        "2,$ a year,Part,bar,1,Steel,5,Steel,",
        "2,$ a year,Part,bar,0,Oil,-1,Oil,",
        "3,$ a year,series 1,cell,10,1,,,5",
        "3,$ a year,series 1,cell,20,1,,,6",
    ]


@pytest.mark.slow
def test_threads_draw_the_same_figure_and_leave_the_users_style_alone(tmp_path):
    paths = [tmp_path / f"{number}.pdf" for number in range(6)]
    with mpl.rc_context({"font.size": 17}):
        with ThreadPoolExecutor(3) as threads:
            list(threads.map(lambda path: example().save(path), paths))
        assert mpl.rcParams["font.size"] == 17
    assert len({path.read_bytes() for path in paths}) == 1
