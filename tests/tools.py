"""Outside programs that some tests need. CI has them all, so there a missing one is a failure."""

import os
import shutil

import pytest


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CYCLEWORK_TEST_ALL") else pytest.skip)(f"needs {names[0]}")
    return found
