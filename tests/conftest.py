import fcntl
import os
from pathlib import Path

import pytest
from builds import Build
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parents[1]
MIRROR = Path(os.environ.get("CYCLEWORK_TEST_MIRROR", ROOT.parent / "shared" / "data"))

# The same examples on every run, and no deadline: speed belongs to the benchmark.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "quick_build" in item.fixturenames:
            item.add_marker("slow")


@pytest.fixture(scope="session")
def mirror():
    """The folder of pinned source files. Tests never download them."""
    if not MIRROR.is_dir():
        pytest.skip("needs the pinned source files in ../shared/data or $CYCLEWORK_TEST_MIRROR")
    return MIRROR.resolve()


@pytest.fixture(scope="session")
def quick_build(tmp_path_factory):
    """A quick build in a copy of the project: pinned if the mirror is there, else bundled.

    It is made once, however many workers ask. Tests that change it must work on a `copy`.
    $CYCLEWORK_TEST_BUILD names a folder that keeps it between runs of the tests.
    """
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    kept = os.environ.get("CYCLEWORK_TEST_BUILD")
    build = Build(
        Path(kept or folder / "quick_build"), MIRROR.resolve() if MIRROR.is_dir() else None
    )
    with (folder / "quick_build.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not build.folder.exists():
            build.check_out().run("quick", check=False)
    assert build.results.joinpath("scorecard.csv").exists(), build.last_output[-5000:]
    return build
