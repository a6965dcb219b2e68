import hashlib
import json
import zipfile

import pytest
import yaml

from cyclework.archive.verify import OpenArchive
from cyclework.cli import main

DRAFT = "archive={allow_quick: true}"

# A whole archive of format 1, as small as can be. Later versions must keep reading it.
FILES = {
    "Snakefile": 'rule one:\n    output: "results/pinned/a.csv"\n    shell: "cp table {output}"\n',
    "config/archived.yaml": "vintage: pinned\n",
    "table": "key,value\nx,1.0000001\ny,2.5\n",
    "results/pinned/a.csv": "key,value\nx,1\ny,2\n",
}
MANIFEST = {
    "format": 1,
    "vintage": "pinned",
    "quick": False,
    "seed": 1,
    "commit": None,
    "uncommitted_changes": False,
    "python": "3.11.7",
    "platform": "Linux x86_64",
    "packages": {"numpy": "0.1"},
    "files": {name: hashlib.sha256(text.encode()).hexdigest() for name, text in FILES.items()},
}


def written(path, files=FILES, manifest=MANIFEST):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in {**files, "manifest.json": json.dumps(manifest)}.items():
            archive.writestr(f"cyclework-pinned/{name}", text)
    return str(path)


@pytest.mark.slow
def test_a_rebuild_lists_only_the_numbers_that_moved(tmp_path, capsys):
    path = written(tmp_path / "a.zip")
    assert main(["verify", path]) == 0
    assert main(["verify", path, "--rebuild"]) == 1
    output = capsys.readouterr().out
    assert "a.csv, line 3 (y), value: 2 -> 2.5\nFAILED: 1 of 6 cells" in output
    assert "(x)" not in output and "made with numpy 0.1" in output


@pytest.mark.slow
@pytest.mark.parametrize(("older", "status"), [({"Y": "2"}, 0), ({"Y": "2.1"}, 1), ({}, 1)])
def test_a_second_rebuild_without_avx512_passes_only_if_it_agrees(
    tmp_path, capsys, monkeypatch, older, status
):
    shell = "printf 'key,value\\\\nx,1\\\\ny,%s\\\\n' ${{Y:-2.5}} > {output}"
    files = FILES | {"Snakefile": FILES["Snakefile"].replace("cp table {output}", shell)}
    digests = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in files.items()}
    monkeypatch.setattr("cyclework.archive.verify.without_avx512", lambda: older)
    path = written(tmp_path / "a.zip", files, MANIFEST | {"files": digests})
    assert main(["verify", path, "--rebuild"]) == status
    assert ("1 cells moved. This processor has AVX-512" in capsys.readouterr().out) == bool(older)


def test_changed_missing_and_added_files_are_named(tmp_path, capsys):
    files = {**FILES, "table": "other", "extra": ""}
    del files["Snakefile"]
    assert main(["verify", written(tmp_path / "a.zip", files), "--rebuild"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[:3] == ["Snakefile: missing", "table: changed", "extra: not in the manifest"]


def test_unreadable_archives_get_one_message(tmp_path, capsys):
    path = tmp_path / "a.zip"
    assert main(["verify", written(path, manifest=MANIFEST | {"format": 99})]) == 1
    assert "Upgrade cyclework" in capsys.readouterr().err
    path.write_bytes(path.read_bytes()[:200])
    assert main(["verify", str(path)]) == 1
    assert "cut short" in capsys.readouterr().err


@pytest.fixture(scope="module")
def draft(quick_build, tmp_path_factory):
    build = quick_build.copy(tmp_path_factory.mktemp("archive") / "copy")
    refusal = build.run("quick", "archive", check=False)
    assert "too few draws to be archived" in refusal and not list(build.results.glob("*.zip"))
    build.run("quick", "archive", config=[DRAFT])
    return build


def test_an_archive_holds_all_that_a_data_editor_asks_for(draft, capsys):
    (path,) = draft.results.glob("*.zip")
    assert main(["verify", str(path)]) == 0
    assert "draft" in capsys.readouterr().out
    archive = OpenArchive(path)
    files, readme = archive.manifest.files, archive.read("README.md").decode()
    assert {"run", "requirements.lock", "LICENSE", "src/cyclework/dsge/qz.py"} <= files.keys()
    for exhibit in (*draft.results.rglob("*.png"), *draft.results.rglob("*.md")):
        assert f"`{exhibit.relative_to(draft.results)}` | `" in readme
        assert str(exhibit.relative_to(draft.folder)) in files
    assert any("/accounting/estimates/" in name for name in files)
    for receipt in draft.folder.glob("data/raw/*/receipts/*.json"):
        for raw in json.loads(receipt.read_text())["files"]:
            assert files[f"data/raw/pinned/{raw['path']}"] == raw["sha256"]
    settings = archive.read("config/archived.yaml").decode()
    assert yaml.safe_load(settings)["offline"] is True and "Draft" in readme
    assert str(draft.mirror) not in settings + readme or draft.mirror is None
