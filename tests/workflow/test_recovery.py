"""Runs that fail or are killed."""

from mishaps import WAIT_AT_SECOND, kill_when, trapped


def test_a_failed_run_keeps_the_good_files_and_does_not_take_them_for_current(
    quick_build, tmp_path
):
    build = quick_build.copy(tmp_path / "copy")
    step = build.folder / "src/cyclework/exhibits/macros.py"
    macros, code = build.results / "statistics.tex", step.read_text()
    before = macros.read_bytes()
    full_disk = '    raise OSError(28, "No space left on device")\n    lines = [_HEADER]'
    step.write_text(code.replace("    lines = [_HEADER]", full_disk))
    output = build.run("quick", str(macros.relative_to(build.folder)), check=False)
    assert "statistics.tex: No space left on device. Free some disk space" in output
    assert "still from an earlier run" in output and "Traceback" not in output
    assert macros.read_bytes() == before

    macros.touch()
    assert str(macros.relative_to(build.folder)) in build.pending()
    step.write_text(code)  # the code that made the file
    assert not build.pending()


def test_a_run_killed_in_a_chain_resumes_to_the_same_draws(quick_build, mirror, tmp_path):
    build = quick_build.copy(tmp_path / "copy")
    chain = build.results / "pipeline/estimates/chains/ar1-0.parquet"
    unbroken, target = chain.read_bytes(), str(chain.relative_to(build.folder))
    chain.unlink()
    with trapped(build, "checkpoint.npz", WAIT_AT_SECOND) as reached:
        kill_when(reached, build, target)
    assert "Resuming from" in build.run("quick", target)
    assert chain.read_bytes() == unbroken
    assert not [*chain.parent.glob(".partial-*"), *chain.parent.glob("*.npz")]
