"""The costs of steps, the time left, and how often a pipe is told."""

import random

import pytest

from cyclework.errors import DataError
from cyclework.workflow.console import costs
from cyclework.workflow.console.forecast import Forecast, Job, Status
from cyclework.workflow.console.lines import Lines, clock, roughly

# A search, three chains that need it, and a table that needs them.
JOBS = {
    0: Job("search", 100),
    **{chain: Job("chain", 200, frozenset({0})) for chain in (1, 2, 3)},
    4: Job("table", 10, frozenset({1, 2, 3})),
}


@pytest.mark.parametrize(("cores", "left"), [(1, 710), (2, 510), (3, 310), (64, 310), (None, None)])
def test_the_time_left_allows_for_the_cores_and_the_order_of_jobs(cores, left):
    assert Forecast(JOBS, cores).status(0).seconds_left == left


def test_progress_is_weighted_by_cost_and_counts_running_jobs_in_part():
    forecast = Forecast(JOBS, 1)
    forecast.start(0, now=0)
    forecast.finish(0, now=100)
    forecast.start(1, now=100)
    assert forecast.status(150) == (pytest.approx(150 / 710), 1, 5, 560, [("chain", 50)])


def test_a_job_on_a_cluster_counts_only_when_it_ends():
    forecast = Forecast(JOBS, cores=None)
    forecast.start(0, now=0)
    assert forecast.status(3600).share == 0


def test_a_slow_machine_is_learnt_and_a_skipped_job_teaches_nothing():
    slow, skipping = Forecast(JOBS, 1), Forecast(JOBS, 1)
    slow.start(0, now=0)
    slow.finish(0, now=300)
    slow.start(1, now=300)
    slow.finish(1, now=900)
    assert slow.status(900).seconds_left == pytest.approx(3 * 410, rel=0.1)
    skipping.finish(0, now=0)
    assert skipping.status(0).seconds_left == 610


def test_no_time_is_counted_for_what_a_failed_job_blocks_unless_it_is_tried_again():
    forecast = Forecast(JOBS, 1)
    forecast.finish(0, now=0)
    forecast.start(1, now=0)
    forecast.fail(1)
    assert forecast.status(0).seconds_left == 400
    forecast.start(1, now=0)
    assert forecast.status(0).seconds_left == 610


@pytest.mark.parametrize("seed", range(5))
def test_the_share_never_falls_and_reaches_one_only_at_the_end(seed):
    chance, forecast, now, shares = random.Random(seed), Forecast(JOBS, 1), 0.0, []
    for number, job in JOBS.items():
        forecast.start(number, now)
        for _ in range(5):
            now += job.cost * chance.lognormvariate(-1.5, 1.5)
            status = forecast.status(now)
            assert 0 < status.share < 1 and status.seconds_left > 0
            shares.append(status.share)
        forecast.finish(number, now)
    assert shares == sorted(shares) and forecast.status(now)[:4] == (1, 5, 5, 0)


@pytest.mark.parametrize("hours", [0.1, 0.5, 24])
def test_a_pipe_gets_few_lines_however_long_the_build(hours, capsys):
    lines = Lines()
    for tick in range(5000):
        lines.show(Status(tick / 5000, 0, 9, 60, [("a", 1)] * 8), tick / 5000 * hours * 3600)
    printed = capsys.readouterr().err.splitlines()
    assert printed[0] == "[0:00] 0%, 0 of 9 steps, about 60 s left; running a, a and 6 more"
    assert 30 < len(printed) < 100


def test_times_are_rounded():
    words = ["5 s", "45 s", "2 min", "17 min", "2.5 h"]
    assert list(map(roughly, [0, 41, 86, 1000, 9000])) == words
    assert list(map(clock, [7.9, 754, 3725])) == ["0:07", "12:34", "1:02:05"]


def test_the_table_is_rewritten_from_logs(tmp_path, monkeypatch):
    monkeypatch.setattr(costs, "TABLE", tmp_path / "costs.csv")
    logs = {
        "full/chain_long_0_stages": ("chain", 100),
        "full/chain_long_1_stages": ("chain", 140),
        "full/chain_short_0_stages": ("chain", 20),
        "quick/chain_long_0_stages": ("chain", 6),
        "quick/parse": ("parse", 3),
    }
    for name, (rule, seconds) in logs.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        text = f"{rule}: a.function\nA remark.\ndone in 999.0 s ({seconds:.1f} s CPU)\n"
        (tmp_path / f"{name}.log").write_text(text)
    (tmp_path / "full/failed.log").write_text("failed: a.function\ncyclework: error: No.\n")
    costs.rewrite(tmp_path / "full", tmp_path / "quick")
    assert costs.seconds("chain", "chain_long_7_stages", quick=False) == 120
    assert costs.seconds("chain", "chain_long_7_stages", quick=True) == 6
    assert costs.seconds("chain", "chain_new_0_stages", quick=False) == 70
    assert costs.seconds("parse", "parse", quick=False) == 3
    assert costs.seconds("failed", "failed", quick=False) == costs.UNKNOWN_SECONDS
    with pytest.raises(DataError, match="holds no log"):
        costs.rewrite(tmp_path / "full", tmp_path / "absent")


def test_the_shipped_table_knows_the_steps_of_a_real_build(mirror, quick_build):
    """If this fails, rewrite the table: docs/console.md gives the command."""
    logs = quick_build.folder.glob("logs/*/*.log")
    rules = {log.read_text().partition(":")[0] for log in logs}
    known = {line.partition(",")[0] for line in costs.TABLE.read_text().splitlines()}
    assert len(rules & known) > 0.8 * len(rules)
