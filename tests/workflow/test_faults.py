"""Real runs that are killed, or that meet bad settings, bad files or a full disk."""

import pandas as pd
import pytest
from builds import Build
from loopback import Reply, serve
from mishaps import FULL_DISK, contents, kill_when, messages, trapped
from publishers import path_of

from cyclework.sources.hours import read_bls_hours

pytestmark = pytest.mark.slow

HOURS, HOURS_FILE = path_of("hours_bls"), "nipa/hours/total-economy-hours-employment.xlsx"
HOURS_TABLE = "data/processed/latest/hours_bls.parquet"


def online(server):
    return ["vintage=latest", "offline=false", f"downloads={{origin: '{server.origin}'}}"]


def test_a_run_killed_in_a_download_is_finished_by_the_next(mirror, tmp_path):
    build, content = Build(tmp_path, mirror).check_out(), (mirror / HOURS_FILE).read_bytes()
    with serve({HOURS: Reply(content, cut_at=100_000, hang=True)}) as server:
        kill_when(lambda: server.requests, build, HOURS_TABLE, online(server))
        server.routes[HOURS] = content
        build.run("quick", HOURS_TABLE, config=online(server))
    assert "leaked" not in build.last_output
    expected = read_bls_hours(mirror / HOURS_FILE)
    pd.testing.assert_frame_equal(
        pd.read_parquet(tmp_path / HOURS_TABLE), expected, check_freq=False
    )


def test_a_bad_download_or_a_full_disk_is_one_message_and_costs_nothing(mirror, tmp_path):
    build, content = Build(tmp_path, mirror).check_out(), (mirror / HOURS_FILE).read_bytes()
    with serve({HOURS: content[:-500]}) as server:
        (cut,) = messages(build.run(HOURS_TABLE, config=online(server), check=False))
        server.routes[HOURS] = content
        with trapped(build, ".xlsx", FULL_DISK):
            (full,) = messages(build.run(HOURS_TABLE, config=online(server), check=False))
    assert "hours-employment.xlsx: it is cut off" in cut and "Run again" in cut
    assert "hours_bls" in full and "Free some disk space" in full
    assert contents(tmp_path / "data") == {}


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("stages={data: {frist: 1960Q1}}", "`stages.data.frist`. Did you mean `first`?"),
        ("downloads={retries: 99}", "`downloads.retries` is '99'"),
        ("vintage=lastest", "no vintage `lastest`. Set `vintage` to one of pinned, latest"),
    ],
)
def test_a_bad_setting_stops_the_run_before_any_work(tmp_path, setting, words):
    output = Build(tmp_path, mirror=None).check_out().run(config=[setting], check=False)
    (message,) = messages(output)
    assert words in message and not (tmp_path / "results").exists()
