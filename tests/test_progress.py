"""Bars for long calls."""

import io

import pytest

import cyclework as cw
from cyclework import progress as bars
from cyclework.progress import collected, progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.fixture
def shown(monkeypatch):
    """Gives what a call writes to a stream, as if it had lasted long enough."""
    monkeypatch.setattr(bars, "DELAY_SECONDS", 0)
    monkeypatch.delenv(bars.SWITCH, raising=False)

    def written(call, kind=Terminal):
        monkeypatch.setattr("sys.stderr", stream := kind())
        call()
        return stream.getvalue()

    return written


def search():
    assert collected(iter("abc"), "Searching", 3) == ["a", "b", "c"]


def test_a_terminal_and_a_notebook_get_a_bar_and_a_file_gets_none(shown):
    assert "Searching" in shown(search) and "0/3" in shown(search, Notebook)
    assert not shown(search, io.StringIO)


def test_a_short_call_shows_nothing(shown, monkeypatch):
    monkeypatch.setattr(bars, "DELAY_SECONDS", 3600)
    assert not shown(search).strip()


def test_the_switch_silences_bars(shown, monkeypatch):
    monkeypatch.setenv("CYCLEWORK_PROGRESS", "0")
    assert not shown(search)


def test_work_within_a_bar_counts_towards_it_or_is_silent(shown):
    def nested():
        with progress("Sampling", 10) as advance:
            search()
            collected(range(4), "Sampling", 4)
            assert advance.__self__.n == 4

    assert "Searching" not in shown(nested)
    assert not shown(lambda: collected((search() for _ in "a"), "Countries", 1, shown=False))


def test_an_interrupted_call_does_not_silence_the_next(shown):
    def interrupted():
        with pytest.raises(KeyboardInterrupt), progress("Sampling", 10):
            raise KeyboardInterrupt

    shown(interrupted)
    assert "Searching" in shown(search)


@pytest.mark.slow
def test_sampling_shows_its_search_and_one_bar_for_all_chains(shown):
    from cyclework.examples.autoregression import MODEL, simulated_problem

    problem = simulated_problem()
    written = shown(lambda: cw.sample_posterior(MODEL, problem, chains=2, warmup=40, draws=20))
    assert "Searching for modes" in written and "0/120" in written and "/60" not in written
