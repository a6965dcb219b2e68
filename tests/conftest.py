import os
from pathlib import Path

import pytest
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


@pytest.fixture(scope="session")
def mirror():
    """The folder of pinned source files. Tests never download them."""
    if not MIRROR.is_dir():
        pytest.skip("needs the pinned source files in ../shared/data or $CYCLEWORK_TEST_MIRROR")
    return MIRROR.resolve()
