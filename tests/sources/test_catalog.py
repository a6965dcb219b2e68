import csv
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import pytest
import yaml

from cyclework.errors import ConfigError
from cyclework.sources.catalog import load_catalog

ROOT = Path(__file__).parents[2]
FOLDER = {"path": "a/b", "address": "https://host.invalid/c/", "files": {"x y.csv": "0" * 64}}


@pytest.fixture(scope="module")
def catalog():
    return load_catalog(ROOT / "config" / "sources.yaml")


def load_folders(tmp_path, *folders):
    entry = {"title": "T", "publisher": "P", "credit": "C", "folders": list(folders)}
    path = tmp_path / "sources.yaml"
    path.write_text(yaml.safe_dump({"toy": entry}))
    return load_catalog(path)


def test_catalog_agrees_with_the_mirrors_own_list(catalog, mirror):
    with (mirror / "files.tsv").open(encoding="utf-8") as stream:
        listed = {row["file"]: row for row in csv.DictReader(stream, delimiter="\t")}
    for file in catalog.files:
        row = listed[file.path]
        assert file.sha256 == row["sha256"]
        assert file.address == "/".join(
            ["https://raw.githubusercontent.com", row["repository"], row["commit"]]
            + [quote(part) for part in row["path"].split("/")]
        )


def test_no_two_sources_download_to_one_path(catalog):
    paths = [file.path for file in catalog.files]
    assert len(paths) == len(set(paths))


def test_the_manual_lists_every_source(catalog):
    manual = (ROOT / "docs" / "data.md").read_text(encoding="utf-8")
    assert [name for name in catalog.names if f"`{name}`" not in manual] == []


def test_a_file_joins_its_folders_path_and_address(tmp_path):
    (file,) = load_folders(tmp_path, FOLDER)["toy"].files
    assert (file.name, file.path) == ("x y.csv", "a/b/x y.csv")
    assert file.address == "https://host.invalid/c/x%20y.csv"


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"path": "../outside"}, "path"),
        ({"path": "a/../../outside"}, "path"),
        ({"path": "/outside"}, "path"),
        ({"address": "https://host.invalid/no-last-slash"}, "address"),
        ({"address": "file:///folder/"}, "address"),
        ({"files": {"../x.csv": "0" * 64}}, "files"),
        ({"files": {"x.csv": "0" * 63}}, "files.x.csv"),
        ({"files": {}}, "files"),
        ({"adress": "https://host.invalid/"}, "adress"),
    ],
)
def test_a_bad_entry_is_named(tmp_path, change, key):
    with pytest.raises(ConfigError, match=f"toy.folders.0.{key}"):
        load_folders(tmp_path, FOLDER | change)


def test_two_files_of_a_source_cannot_share_a_name(tmp_path):
    with pytest.raises(ConfigError, match="more than one file is named x y"):
        load_folders(tmp_path, FOLDER, FOLDER | {"path": "elsewhere"})


@pytest.mark.parametrize("content", [None, b"", b"{}", b"a: [", b"\xff\x00\x80"])
def test_an_unusable_list_is_named(tmp_path, content):
    path = tmp_path / "sources.yaml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(ConfigError, match=r"sources\.yaml"):
        load_catalog(path)


def test_an_unknown_source_lists_the_known_ones(catalog):
    with pytest.raises(ConfigError, match=r"'nipa'.*nipa_section1"):
        catalog["nipa"]


def test_what_snakemake_imports_at_each_start_is_light():
    code = "import sys, cyclework.sources.vintages; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", text=True)
    assert {"pandas", "requests"}.isdisjoint(loaded.split())
