import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.cli import main
from cyclework.dsge.analysis.state_space import responses
from cyclework.errors import ConfigError, ModelError
from cyclework.settings import load_section
from cyclework.studies.pipeline.estimate.calibrated import REFERENCE, calibrated
from cyclework.studies.pipeline.model.equations import COMMON, PERSISTENCE, build_model
from cyclework.studies.pipeline.settings import Settings

MODEL, CALIBRATED = calibrated()
PAPERS = build_model(targets=False)

# From a separate derivation that differentiates the Lagrangian by machine, by shock and horizon.
NAMES = ("Y", "c", "N", "vP", "vM")
RESPONSES = {
    ("aP", 0): [0.04106, -0.15970, -0.08634, 0.44149, -0.06069],
    ("aP", 4): [0.09657, 0.05950, 0.00334, 0.48889, 0.19349],
    ("aM", 0): [0.04749, -0.03456, -0.12500, -0.53177, 0.85363],
    ("aM", 4): [0.39774, 0.26393, 0.08115, -0.09173, 0.71315],
    ("aF", 0): [1.07634, 0.64919, 0.17725, 0.07021, 0.07063],
    ("aF", 4): [1.02341, 0.69930, 0.23357, 0.23335, 0.21778],
}

curvatures = st.floats(-0.9, -0.05) | st.floats(0.05, 4)


def paths(solution):
    return responses(solution.space, solution.loadings(*solution.structure.variables), 12)


def test_the_reference_steady_state():
    s = PAPERS.solve(REFERENCE).steady_state
    ours = s["N"], s["vP"] / s["Y"], s["vM"] / s["Y"], s["c"] / s["Y"]
    assert ours == pytest.approx((0.293705, 1.050554, 0.911923, 0.773528), abs=1e-6)


def test_the_command_prints_the_reference_responses(capsys):
    assert main(["irf", "pipeline", "--case", "reference"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=[0, 1, 2])["response"]
    for (shock, horizon), expected in RESPONSES.items():
        ours = [printed[shock, name, horizon] for name in NAMES]
        assert ours == pytest.approx(expected, abs=1e-5)


@given(curvatures, curvatures, st.floats(0.5, 4), st.floats(0.1, 0.5), st.floats(0.1, 0.9))
def test_the_steady_state_meets_every_condition_and_target(psi, epsilon, sigma, share, stock):
    changes = {"psi": psi, "epsilon": epsilon, "sigma": sigma, "share_M": share, "stock_P": stock}
    parameters = CALIBRATED | changes
    linear = MODEL.linearize(parameters)
    assert np.abs(linear.residuals).max() < 1e-10
    s = dict(zip(MODEL.structure.variables, linear.values, strict=True))
    ours = s["N"], s["sM"], s["sF"], s["vP"] / s["Y"], s["vM"] / s["Y"]
    targets = [parameters[name] for name in ("hours", "share_M", "share_F", "stock_P", "stock_M")]
    assert ours == pytest.approx(targets, abs=1e-12)


@given(st.floats(0.2, 4), st.floats(0.2, 4), st.floats(0.1, 0.6), st.floats(0.5, 1.5))
def test_the_papers_parameters_and_their_targets_are_one_model(psi, epsilon, tau, tau_ratio):
    given = REFERENCE | {"psi": psi, "epsilon": epsilon, "tau": tau, "tau_ratio": tau_ratio}
    assert np.abs(PAPERS.linearize(given).residuals).max() < 1e-10
    first = PAPERS.solve(given)
    s = first.steady_state
    targets = {"hours": s["N"], "share_M": s["sM"], "share_F": s["sF"]}
    targets |= {"stock_P": s["vP"] / s["Y"], "stock_M": s["vM"] / s["Y"]}
    second = MODEL.solve({name: given[name] for name in (*COMMON, *PERSISTENCE)} | targets)
    assert second.parameters["chi"] == pytest.approx(given["chi"])
    assert paths(second) == pytest.approx(paths(first), abs=1e-7)


def test_the_responses_are_continuous_through_cobb_douglas_and_log_utility():
    below, above = (
        MODEL.solve(CALIBRATED | {"psi": gap, "epsilon": gap, "sigma": 1.0, "kappa_k": 10.0})
        for gap in (-1e-5, 1e-5)
    )
    assert paths(below) == pytest.approx(paths(above), abs=1e-3)
    assert responses(above.space, above.loadings("sM", "sF"), 4) == pytest.approx(0, abs=1e-4)


def test_a_stock_too_dear_to_hold_is_refused():
    with pytest.raises(ModelError, match="no steady state"):
        MODEL.solve(CALIBRATED | {"stock_P": 9.0})


def test_a_curvature_of_zero_is_refused():
    with pytest.raises(ModelError, match="psi other than 0"):
        MODEL.solve(CALIBRATED | {"psi": 0.0})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dynamics": {"epsilon": 0}}, "Cobb-Douglas"),
        ({"targets": {"theta": 0.8}}, "land's share"),
        ({"shocks": {"corr_aP_aM": -0.9, "corr_aP_aF": 0.9}}, "impossible together"),
    ],
)
def test_impossible_settings_are_refused(change, message):
    with pytest.raises(ConfigError, match=message):
        load_section("pipeline", Settings, {"calibrated": change})
