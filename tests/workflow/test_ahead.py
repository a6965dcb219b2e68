import pytest

from cyclework.compiling import places
from cyclework.workflow import ahead


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(places, "cache_folder", lambda: tmp_path)


@pytest.mark.parametrize(("rules", "cores"), [(["fetch", "report"], 2), (["posterior_modes"], 1)])
def test_nothing_is_compiled_ahead_without_a_need_or_a_second_core(empty_cache, rules, cores):
    assert ahead.compile_ahead(rules, cores) is None


@pytest.mark.slow
def test_the_likelihood_is_compiled_ahead_once(empty_cache, monkeypatch):
    # The process itself uses the tests' cache, where it has little left to do.
    assert ahead.compile_ahead(["posterior_chain"], 2).wait() == 0
    monkeypatch.undo()
    assert ahead.compile_ahead(["posterior_chain"], 2) is None
