"""Our solver and filter against Dynare's, on the files that `cyclework export` writes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from tools import program

from benchmarks.octave import OBJECTIVE, ask_dynare
from cyclework.cli import main
from cyclework.dsge.analysis.state_space import responses
from cyclework.dynare.commands import exportable
from cyclework.dynare.export import study_export
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.priors import distribution

# By default Dynare stops updating its gain once that moves by 1e-6, which costs digits.
QUESTIONS = f"""
options_.riccati_tol = 1e-14; options_.kalman_tol = 1e-14;
{OBJECTIVE}
answer.log_prior = 0;
if any(bayestopt_.pshape)
  answer.log_prior = priordens(x, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, ...
                               bayestopt_.p3, bayestopt_.p4, 1);
end
answer.log_likelihood = -objective(x) - answer.log_prior;
answer.responses = oo_.irfs;
"""


def assert_agrees_with_dynare(export, folder):
    program("dynare-preprocessor"), program("octave")
    answer = ask_dynare(export, folder, QUESTIONS)
    problem, model = export.problem, export.model
    likelihood, point = ModelLikelihood(model, problem), problem.vector(export.values)
    assert likelihood.value(point) == pytest.approx(answer["log_likelihood"], abs=1e-6)

    economy, names = likelihood.solve(point), model.structure.variables
    # T D T' is factored from the last shock up.
    order = slice(None, None, -1 if problem.covariance == "triangular" else 1)
    for prefix, regime in [("e", 0), ("post_e", -1)][: 2 if problem.break_period else 1]:
        covariance = economy.covariance(regime)
        root = np.linalg.cholesky(covariance[order, order])[order, order]
        ours = responses(economy.space, economy.solution.loadings(*names), 40, root)
        keys = [[f"{export.variable(x)}_{prefix}_{e}" for x in names] for e in model.exogenous]
        theirs = np.array([[answer["responses"].get(key, [0] * 41) for key in row] for row in keys])
        # Scaled to unit innovations, so that small shocks do not make the test easy.
        assert_allclose(ours / np.diag(root), theirs.T / np.diag(root), rtol=0, atol=1e-8)

    log_prior = 0.0
    for (name, prior), value in zip(problem.priors.items(), point, strict=True):
        in_logs = prior.distribution == "lognormal"
        assert not (in_logs and name.startswith("error_")), "Dynare would get another prior"
        log_prior += distribution(prior).logpdf(value)
        log_prior += np.log(value - prior.bounds[0]) if in_logs else 0
    assert log_prior == pytest.approx(answer["log_prior"], abs=1e-5)


@pytest.mark.parametrize("study", exportable())
def test_responses_likelihood_and_priors_agree(study, quick_build, mirror, tmp_path):
    processed = quick_build.folder / "data/processed/pinned"
    export = study_export(study, None, quick_build.results, processed)
    assert bool(export.problem.break_period) == (study != "accounting")
    assert_agrees_with_dynare(export, tmp_path)


def test_the_command_writes_the_files_or_says_what_to_build(
    quick_build, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(quick_build.folder)
    words = ["export", "accounting", "--dynare", "--out", str(tmp_path)]
    assert main(words) == 1
    assert "Run `./run accounting` first" in capsys.readouterr().err
    case = [] if quick_build.mirror else ["--vintage", "bundled", "--case", "bundled"]
    assert main([*words, "--quick", *case]) == 0
    assert "steady_state_model;" in (tmp_path / "accounting.mod").read_text()
    assert "Not carried over: The study's estimate" in capsys.readouterr().err
    assert "obs_hours = [" in (tmp_path / "accounting_data.m").read_text()
