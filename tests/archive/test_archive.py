import hashlib
import json
import shutil
import subprocess
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from builds import ROOT
from mishaps import contents

from cyclework.archive.contents import project_files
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
    assert "(x)" not in output and "made with numpy 0.1 (here: " in output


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


@pytest.mark.slow
def test_other_packages_are_replaced_by_the_lock_unless_the_user_says_so(tmp_path, capsys):
    """The archive's own `run` installs its lock. This one shows that it was called, and how."""
    made = 'mkdir -p results/pinned; printf "key,value\\nx,1\\ny,2\\n" > results/pinned/a.csv'
    files = FILES | {
        "requirements.lock": "numpy==0.1\n",
        "run": f'[ "$3" = --configfile ] && {made}',
    }
    digests = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in files.items()}
    path = written(tmp_path / "a.zip", files, MANIFEST | {"files": digests})
    assert main(["verify", path, "--rebuild"]) == 0
    assert "with the packages of its lock file" in capsys.readouterr().out
    assert main(["verify", path, "--rebuild", "--packages", "installed"]) == 1
    assert "2 -> 2.5" in capsys.readouterr().out


def test_the_projects_own_files_are_all_found_by_what_names_them():
    """A file that fails this is dead code, or is reached in a way that an archive cannot see."""
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    command = ["git", "ls-files", "src", "workflow", "profiles", "Snakefile"]
    kept = set(subprocess.check_output(command, cwd=ROOT, text=True).split())
    inputs_of_rules = {name for name in kept if name.endswith(".csv") and "/published/" in name}
    assert kept - inputs_of_rules - project_files().keys() == set()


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
    assert {"run", "requirements.lock", "LICENSE", "src/cyclework/cli.py"} <= files.keys()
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


def test_nothing_private_reaches_the_archive_or_any_result(quick_build, mirror, tmp_path):
    build = quick_build.copy(tmp_path / "SECRET-project")
    home = tmp_path / "SECRET-home"
    home.mkdir()
    (home / "mirror").symlink_to(mirror)
    shutil.copy(ROOT / "config/concordances/pipeline_stages.csv", home / "my_stages.csv")
    plant, year = np.indices((60, 3)).reshape(2, -1)
    amounts = "output revenue materials materials_cost other_cost income".split()
    made_up = pd.DataFrame(np.random.default_rng(0).lognormal(size=(180, 6)), columns=amounts)
    where = {"latitude": 2.0 * (plant // 10), "longitude": 0.0, "note": "SECRET-record"}
    made_up = made_up.assign(industry="Simulated", plant=plant, year=1987 + 5 * year, **where)
    plants = made_up.to_csv(index=False)
    strays = """config/SECRET-plants.csv config/notes.yaml config/concordances/copy.csv
        data/raw/pinned/copy.csv src/cyclework/scratch.py src/cyclework/report/templates/old.html
        workflow/rules/draft.smk results/pinned-quick/stages/estimates/mine.json"""
    for name in strays.split():
        (build.folder / name).write_text(plants)
    config = build.folder / "config/config.yaml"
    edits = {
        "origin: null": "origin: http://127.0.0.1:9/SECRET-proxy",
        "mirrors: [../shared/data]": f"mirrors: [{home}/mirror] # was SECRET-disk",
        "file: null": "file: config/SECRET-plants.csv",
        "config/concordances/pipeline_stages.csv": f"{home}/my_stages.csv",
    }
    for old, new in edits.items():
        assert old in config.read_text()
        config.write_text(config.read_text().replace(old, new))
    flags = ["--forcerun", "fetch"]
    replace(build, mirror=home / "mirror").run("quick", "archive", *flags, config=[DRAFT])

    assert (build.results / "sectors/table9_plants.md").exists()
    (build.results / "stages/estimates/mine.json").unlink()
    archive = OpenArchive(next(build.results.glob("*.zip")))
    shared = {name: archive.read(name) for name in [*archive.manifest.files, "manifest.json"]}
    assert "inputs/1/my_stages.csv" in shared and not shared.keys() & set(strays.split())
    shared |= {str(x.relative_to(build.folder)): y for x, y in contents(build.results).items()}
    for private in ("SECRET", str(tmp_path), str(mirror)):
        assert not [
            name for name, text in shared.items() if private.encode() in text + name.encode()
        ]
