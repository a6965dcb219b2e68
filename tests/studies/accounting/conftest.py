import pytest

from cyclework.project import ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.receipts import FoundFile, Source


@pytest.fixture(scope="module")
def source(mirror):
    """Finds a pinned source by its name."""
    catalog = load_catalog(ROOT / "config/sources.yaml")

    def found(name):
        files = [FoundFile(**dict(f), location=mirror / f.path) for f in catalog[name].files]
        return Source(name=name, credit=catalog[name].credit, files=files)

    return found
