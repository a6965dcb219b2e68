"""A folder of results loses nothing that cyclework did not write."""

import os
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.errors import ConfigError
from cyclework.files import ASIDE, RECORD, ResultsFolder

NAMES = ["a.csv", "b.tex", "sub/c.csv"]


def write(folder, text, names=NAMES, **options):
    with ResultsFolder(folder, NAMES, **options).writing() as scratch:
        for name in names:
            (scratch / name).parent.mkdir(exist_ok=True)
            (scratch / name).write_text(text)


def held(folder):
    files = (x for x in folder.rglob("*") if x.is_file() and x.name != RECORD)
    return {x.relative_to(folder).as_posix(): x.read_text() for x in files}


@given(st.lists(st.tuples(st.sampled_from(["run", "edit"]), st.sets(st.sampled_from(NAMES)))))
def test_in_any_history_the_users_work_stays_and_ours_is_of_one_run(events):
    with TemporaryDirectory() as scratch:
        folder, users = Path(scratch), {}
        (folder / "sub").mkdir()
        for number, (event, names) in enumerate(events):
            if event == "edit":
                for name in names:
                    (folder / name).write_text(users.setdefault(name, f"mine {number}"))
                continue
            before = held(folder)
            with suppress(ConfigError):
                write(folder, f"run {number}", names)
            assert held(folder) == (before if users else dict.fromkeys(names, f"run {number}"))


@pytest.mark.parametrize("make", [Path.touch, Path.mkdir, lambda file: file.symlink_to("nowhere")])
def test_whatever_is_in_the_way_is_named_before_any_work(tmp_path, make):
    make(tmp_path / "b.tex")
    with pytest.raises(ConfigError, match=r"b\.tex.*another folder"):
        ResultsFolder(tmp_path, NAMES).check()


def test_an_input_is_never_replaced_though_we_wrote_it(tmp_path):
    write(tmp_path, "first")
    with pytest.raises(ConfigError, match=r"overwrite .*a\.csv"):
        write(tmp_path, "second", inputs=[tmp_path / "sub" / ".." / "a.csv"])


def test_a_folder_from_before_the_records_is_set_aside(tmp_path, caplog):
    (tmp_path / "a.csv").write_text("old")
    write(tmp_path, "new", ["b.tex"], predates_records=lambda _: True)
    (kept,) = tmp_path.glob(f"{ASIDE}/*/a.csv")
    assert kept.read_text() == "old" and str(kept.parent) in caplog.text
    assert not (tmp_path / "a.csv").exists()


def test_a_run_that_is_cut_off_among_the_renames_can_be_run_again(tmp_path, monkeypatch):
    write(tmp_path, "first")
    replace = os.replace

    def fail_on_tex(old, new):
        if str(new).endswith(".tex"):
            raise KeyboardInterrupt
        replace(old, new)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", fail_on_tex)
        write(tmp_path, "second")
    write(tmp_path, "third")
    assert held(tmp_path) == dict.fromkeys(NAMES, "third")


def test_a_damaged_record_vouches_for_nothing(tmp_path):
    write(tmp_path, "first")
    (tmp_path / RECORD).write_text("[]")
    with pytest.raises(ConfigError):
        write(tmp_path, "second")
