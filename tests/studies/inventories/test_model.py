import io
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.cli import main
from cyclework.dsge.analysis.state_space import responses
from cyclework.errors import ModelError
from cyclework.studies.inventories.estimate.calibrated import calibrated, reference
from cyclework.studies.inventories.model.equations import SHOCKS, STOCKS, build_model
from cyclework.studies.inventories.model.steady_state import RATIOS, SHARES
from cyclework.studies.inventories.study import STUDY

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


@pytest.mark.parametrize("case", STUDY.parameter_sets)
def test_every_condition_holds_at_the_steady_state(case):
    model, parameters = STUDY.parameter_sets[case]()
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


@pytest.mark.slow
@given(draws, st.booleans())
def test_the_five_ratios_are_matched_at_any_draw(draw, usage):
    model, parameters = calibrated(usage)
    assert np.abs(model.linearize(parameters | draw).residuals).max() < 1e-10
    solution = model.solve(parameters | draw)
    assert_allclose(ratios(solution), [draw[name] for name in RATIOS], rtol=1e-9)


def welfare(path, before, p):
    """The planner's objective, written from the primitives alone. Consumption is what is left."""
    x = SimpleNamespace(**path)
    lag = {name: np.r_[before[name], path[name][:-1]] for name in STOCKS}
    usage = "zM" in path

    def mean(weight, a, b, curvature):
        return (weight * a**-curvature + (1 - weight) * b**-curvature) ** (-1 / curvature)

    def worn(stock, z):
        b, zeta = 1 / p["beta"] - 1 + p[f"delta_{stock}"], p[f"zeta_{stock}"]
        return b * (z - 1 + zeta / 2 * (z - 1) ** 2)

    extra = {"Kg": worn("Kg", x.zg), "Ks": worn("Ks", x.zs), "F": 0, "M": 0}
    scale = {name: p[f"delta_{name}"] for name in STOCKS}
    if usage:
        extra["M"], scale["M"] = x.zM + worn("M", x.zM / p["z_M"]), p["delta_M"] + p["z_M"]
    H = mean(p["sigma"], x.zg * lag["Kg"], x.eM * path.get("zM", 1) * lag["M"], p["nu"])
    C = (x.Ag * x.Lg) ** (1 - p["theta_g"]) * H ** p["theta_g"]
    for name in STOCKS:
        change = path[name] - lag[name]
        C = C - change - (p[f"delta_{name}"] + extra[name]) * lag[name]
        C = C - p[f"psi_{name}"] / (2 * scale[name]) * change**2 / lag[name]
    Ys = (x.As * x.Ls) ** (1 - p["theta_s"]) * (x.zs * lag["Ks"]) ** p["theta_s"]
    W = mean(p["gamma"] * x.egamma, mean(p["alpha"] * x.eF, C, lag["F"], p["mu"]), Ys, p["phi"])
    return p["beta"] ** np.arange(len(W)) @ (x.ebeta * (np.log(W) - p["tau"] * (x.Lg + x.Ls)))


@pytest.mark.parametrize("usage", [False, True])
@pytest.mark.parametrize("shock", SHOCKS)
def test_the_solution_maximises_welfare_to_first_order(usage, shock):
    model, parameters = calibrated(usage)
    solution = model.solve(parameters)
    steady, names = solution.steady_state, solution.structure.variables
    logs = responses(solution.space, solution.loadings(*names), 3)[:, :, SHOCKS.index(shock)]

    def largest_gain(size, deviations):
        path = {
            name: steady[name] * np.exp(size * deviations[:, i]) for i, name in enumerate(names)
        }
        gains = [
            welfare(path | {name: path[name] * (1 + 1e-20j * when)}, steady, solution.parameters)
            for name in ("Lg", "Ls", "zg", "zs", *STOCKS, *["zM"] * usage)
            for when in np.eye(4)[:3]
        ]
        return np.abs(np.imag(gains)).max() / 1e-20

    unresponsive = logs * [name in SHOCKS for name in names]
    assert largest_gain(1e-7, logs) < 1e-3 * largest_gain(1e-7, unresponsive)


def test_the_target_shock_is_eF_in_units_of_the_desired_ratio():
    model, parameters = calibrated()
    renamed = {name.replace("eF", "target"): value for name, value in parameters.items()}
    ours, papers = build_model(target=True).solve(renamed), model.solve(parameters)
    paths = [responses(x.space, x.loadings("Yg", "F"), 8)[:, :, 4] for x in (ours, papers)]
    assert_allclose(paths[0], ours.parameters["eF_per_target"] * paths[1], atol=1e-10)
    lasting = build_model(target=True).solve(renamed | {"rho_target": 1})
    F, C = responses(lasting.space, lasting.loadings("F", "C"), 2000)[-1, :, 4]
    assert pytest.approx(1) == F - C


def test_sales_leave_out_the_change_in_stocks():
    model, parameters = calibrated()
    solution = model.solve(parameters)
    gdp, sales, stocks = responses(
        solution.space, solution.loadings("GDP", "sales", "stocks"), 8
    ).transpose(1, 0, 2)
    ratio = (parameters["f"] + parameters["m"]) / (1 + parameters["y_s"])
    assert_allclose(gdp - sales, ratio * np.diff(stocks, axis=0, prepend=0), atol=1e-10)


@pytest.mark.parametrize("change", [{"mu": 0}, {"nu": 0}, {"delta_F": 0}, {"k_s": 60}])
def test_impossible_parameters_give_an_error_and_no_numbers(change):
    model, parameters = calibrated()
    with pytest.raises(ModelError, match="Change the parameters"):
        model.solve(parameters | change)
