from functools import partial

import pytest
from national_files import local_source


@pytest.fixture(scope="module")
def source(mirror):
    """Finds a pinned source by its name."""
    return partial(local_source, mirror=mirror)
