import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.cli import main
from cyclework.studies.inventories.cases import CASES, calibrated, reference
from cyclework.studies.inventories.steady_state import RATIOS, SHARES

# From a separate derivation: Yg, Ys, C, F and M, each at horizons 0 and 4.
RESPONSES = {
    "Ag": "1.34585 .83837 .14399 .12165 .67930 .48348 .34371 .69051 .03316 .12531",
    "As": ".01489 .00922 .64535 .42329 .02961 .01967 .00694 .01356 .00009 .00034",
    "ebeta": "-.62603 -.38262 .02671 -.00918 .12599 .05174 -.17201 -.35414 -.02904 -.10996",
    "egamma": ".40416 .25018 -.66887 -.44214 .80355 .53382 .18826 .36810 .00238 .00925",
    "eF": "-.76633 .13343 .10331 .02342 1.28229 .61119 -5.65942 -11.08752 .00922 .02740",
    "eM": ".16110 .09746 .01376 .01132 .06492 .04467 .03366 .06635 -.00582 -.02134",
}
REFERENCE_RATIOS = [0.304657, 1.476231, 6.829139, 8.484596, 0.773924]


def ratios(solution):
    s = solution.steady_state
    return np.array([s["F"], s["M"], s["Kg"], s["Ks"], s["Ys"] / s["price"]]) / s["Yg"]


def test_reference_responses_through_the_command(capsys):
    main(["irf", "inventories", "--case", "reference", "--horizon", "4"])
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=[0, 1, 2])["response"]
    for shock, row in RESPONSES.items():
        ours = [printed[shock, name, h] for name in ("Yg", "Ys", "C", "F", "M") for h in (0, 4)]
        assert_allclose(ours, np.array(row.split(), float), atol=1e-5)


def test_reference_ratios_give_back_the_shares():
    model, parameters = reference()
    found = ratios(model.solve(parameters))
    assert_allclose(found, REFERENCE_RATIOS, atol=1e-6)
    shares = {name: parameters.pop(name) for name in SHARES}
    derived = calibrated()[0].solve(parameters | dict(zip(RATIOS, found, strict=True))).parameters
    assert {name: derived[name] for name in SHARES} == pytest.approx(shares, abs=1e-12)


@pytest.mark.parametrize("case", CASES)
def test_every_condition_holds_at_the_steady_state(case):
    model, parameters = CASES[case]()
    assert np.abs(model.linearize(parameters).residuals).max() < 1e-10


curvature = st.floats(-0.7, 6).filter(lambda x: abs(x) > 1e-3)
draws = st.fixed_dictionaries(
    {
        **dict.fromkeys(("mu", "nu", "phi"), curvature),
        **dict.fromkeys(("delta_F", "delta_M"), st.floats(0.002, 0.12)),
        **{"f": st.floats(0.2, 0.6), "m": st.floats(0.8, 2), "y_s": st.floats(0.6, 1.2)},
        **dict.fromkeys(("k_g", "k_s"), st.floats(4, 12)),
    }
)


@given(draws, st.booleans())
def test_the_five_ratios_are_matched_at_any_draw(draw, usage):
    model, parameters = calibrated(usage)
    assert np.abs(model.linearize(parameters | draw).residuals).max() < 1e-10
    solution = model.solve(parameters | draw)
    assert_allclose(ratios(solution), [draw[name] for name in RATIOS], rtol=1e-9)
