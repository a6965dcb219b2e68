"""Whatever happens between runs, a small target ends as a clean build would make it.

The project lies in a folder with an awkward name, and is run by plain `snakemake`.
"""

import os
import random
import re
import shutil

import pytest
from builds import Build
from mishaps import messages
from toy import TARGET, Toy, kill

pytestmark = pytest.mark.slow


def happen(event, toy, chance):
    """Returns whether the event changes what the target should be, or may have lost it."""
    before = dict(toy.values)
    if event in toy.values:
        toy.change(date=chance.choice([1e9, 4e9]), **{event: toy.values[event] ^ 1})
    elif event == "copy":
        copy = toy.folder.with_name(toy.folder.name + "c")
        toy.folder = shutil.copytree(toy.folder, copy, copy_function=shutil.copy)
    elif event == "touch":
        for file in toy.folder.rglob("*"):
            os.utime(file, (chance.uniform(1e9, 4e9),) * 2)
    elif event == "lose state":
        shutil.rmtree(toy.folder / ".snakemake", ignore_errors=True)
    elif event == "delete the middle":
        (toy.folder / "results/bundled/first.txt").unlink(missing_ok=True)
    elif event == "old copy":
        (toy.folder / TARGET).write_text("from an earlier run")
    elif event == "kill":  # in a run with another setting, which is then taken back
        toy.change(seed=before["seed"] + 2)
        kill(toy.held())
        toy.change(**before)
    return event in (*toy.values, "old copy", "kill")


EVENTS = ["words", "seed", "code", "horizon", "old copy", "kill"]
HARMLESS = ["copy", "touch", "lose state", "delete the middle"]


@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_events_ends_as_a_clean_build(seed, tmp_path):
    chance, toy = random.Random(seed), Toy.at(tmp_path / 'My (Résumé\'s) [R&D] "x"')
    assert toy.build() == 2
    rounds = [[event, *chance.sample(HARMLESS, 2)] for event in EVENTS] + [list(HARMLESS)]
    chance.shuffle(rounds)
    for events in rounds:
        chance.shuffle(events)
        changes = [happen(event, toy, chance) for event in events]
        assert (toy.build() > 0) == any(changes), events
        assert toy.text == "words{words} {seed} code{code} {horizon}".format(**toy.values), events
    clean = Toy.at(tmp_path / "clean", **toy.values)
    assert clean.build() == 2 and clean.text == toy.text


def test_a_job_is_skipped_if_the_one_before_it_made_the_same_file_again(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    first, second = (tmp_path / f"logs/bundled/toy_{name}.log" for name in ("first", "second"))
    first.write_text("")
    second.write_text("")
    toy.start(TARGET, "--forcerun", "toy_first").communicate()
    assert first.read_text() and not second.read_text()
    toy.start(TARGET, "--forceall").communicate()
    assert second.read_text()


def test_touch_does_not_vouch_for_a_table_of_other_settings(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    toy.change(seed=1)
    toy.run(TARGET, "--touch")
    toy.build()
    assert toy.text == "words0 1 code0 4"


def test_code_that_is_edited_during_a_run_and_put_back_leaves_no_table(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    toy.change(seed=1)
    edit = "code = pathlib.Path('src/cyclework/toy.py'); code.write_text(code.read_text())"
    trap = toy.trap(edit, "first.txt")
    (message,) = messages(toy.run(status=1))
    assert "toy.py was edited during this run" in message and toy.text == "words0 0 code0 4"
    trap.unlink()
    assert toy.build() == 2 and toy.text == "words0 1 code0 4"


def test_an_input_that_is_edited_while_its_step_runs_is_read_again(tmp_path):
    toy = Toy.at(tmp_path)
    trap = toy.trap("pathlib.Path('words.txt').write_text('words1')", "first.txt")
    toy.build()
    trap.unlink()
    assert toy.build() == 2 and toy.text.startswith("words1")


def test_an_edited_result_is_moved_aside_and_one_of_ours_is_not(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    (tmp_path / TARGET).write_text("my own caption")
    toy.change(seed=1)
    output = toy.run()
    (kept,) = tmp_path.glob("results/bundled/set-aside/*/*")
    assert kept.read_text() == "my own caption" and toy.text == "words0 1 code0 4"
    assert f"{TARGET} is now {kept.relative_to(tmp_path)}" in output


def test_a_result_that_is_edited_while_it_waits_for_its_job_is_kept_too(tmp_path):
    toy = Toy.at(tmp_path)
    toy.build()
    toy.change(seed=1)
    toy.trap(f"pathlib.Path({TARGET!r}).write_text('my own caption')", "first.txt")
    output = toy.run()
    (kept,) = tmp_path.glob("results/bundled/set-aside/*/*")
    assert kept.read_text() == "my own caption" and kept.parent.name in output


def test_a_repeated_key_in_a_file_of_settings_is_refused_with_its_line(tmp_path):
    (tmp_path / "mine.yaml").write_text("checks:\n  draws: 30\nchecks:\n  draws: 40\n")
    output = Toy.at(tmp_path).run(TARGET, "--configfile", "mine.yaml", status=1)
    assert "`checks` on line 3 repeats the key on line 1" in output


def test_a_second_run_is_told_to_wait_and_an_edit_during_the_first_is_not_lost(tmp_path):
    toy = Toy.at(tmp_path)
    first = toy.held()
    output = toy.start().communicate()[0]
    toy.change(words=1)
    kill(first)
    assert "Wait for it to end" in output and "--unlock" not in output
    assert toy.build() == 2 and toy.text.startswith("words1")


@pytest.mark.parametrize(
    ("target", "meant"), [("sectrs", "sectors"), ("results/bundled/reprot.html", "report.html")]
)
def test_a_mistyped_target_gets_a_suggestion(target, meant, tmp_path):
    output = Build(tmp_path, None).check_out().run(target, check=False)
    assert re.search(rf"Did you mean `\S*{meant}`", output)
