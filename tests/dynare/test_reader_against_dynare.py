"""The reader against Dynare itself, on its examples and on files of our own. Data are simulated."""

import json
import re
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.io import savemat
from small_models import PAIR
from tools import program

import cyclework as cw
from benchmarks.octave import OBJECTIVE, run_dynare
from cyclework.cli import main
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::UserWarning")]

EXAMPLES = Path("/usr/share/doc/dynare/examples")
SOLVE = """options_.solve_tolf = 1e-12;
stoch_simul(order=1, irf=12, nograph, nodecomposition);"""
QUIET = "mode_compute=0, mh_replic=0, plot_priors=0, cova_compute=0, nograph"

SOLVED = {
    "timing": """
        var y k z q; varexo e u; varexo_det tax; parameters a b;
        predetermined_variables k;
        half = 2^-1
        b = 0.3; a = half; spare = 1; b = 0.9; % the rest of a MATLAB line sets no parameter
        model;
        # gap = y(-1) - STEADY_STATE(y);
        # weight = a*b;
        [name='output; 5% //'] y = 1 + weight*gap + e(-2) + z(+3) + 0.1*k + u(+1) + tax
            + EXPECTATION(-2)(z(+1) + q) + exp(z(+2) + 0.1*y(+1))/5 + 0.2*diff(diff(z));
        k(+1) = a*k + z(-4) + 0.1*k(-1);
        z = 0.5*z(-3) + 0.2*z(-1) + u;
        [dynamic] q = q(-1) + e - 0.25;
        [static] q = 2;
        end;
        initval; y = 1; e = 0.25; tax = 0.1; end;
        shocks; corr e, u = -0.4; var e = 4; var u; stderr a; end;
        shocks; var e = 1; end;""",
    "kinks": """
        var x f g h; varexo e; parameters m s;
        m = -2^2/10 + norminv(0.7); s = 1e-1*min(3, 4);
        model;
        x = 0.3 + 0.5*x(-1) + e;
        f = normcdf(x) + normcdf(x, m, s) + normpdf(x(-1), m, s) + erf(x) + log10(x) + ln(x);
        g = max(x, 0.1) + 2*min(x, 0.1) + abs(-x) + sign(-x)*cbrt(x) + (x > 0)*sqrt(x) - x^-2;
        h = sin(x)*cos(x) + tan(x) + asin(x) - acos(x)/atan(x) + max(x - x(-1), 0) + x^x;
        end;
        initval; x = 1/2; end;
        shocks; var e = 1; end;""",
    "macros": """
        @#define places = ["a", "b"] + ["c"]
        @#define weight(i, j) = (i + j^2)/100
        @#define pairs = [(i, j) for (i, j) in (1:3)^2 when i != j]
        @#ifndef rho
        @#define rho = 1/3 // a comment
        @#endif
        @#include "shared.inc"
        var
        @#for place in places
        y_@{place}
        @#endfor
        ;
        model(linear);
        @#for i in 1:length(places)
        y_@{places[i]} = @{i} + @{rho}*y_@{places[i]}(-@{i})
        @#for (j, k) in pairs when j == i
        + @{weight(j, k)}*y_@{places[k]}(+1)
        @#endfor
        @#if places[i] in places - ["b"] && !(i > 2)
        + e
        @#elseif defined(nothing) || \\\\
            mod(i, 2) == 0
        - @{sum(5:-2:1)}*e
        @#else
        + @{(real) "0.5" + length(places[2:3])}*e
        @#endif
        ;
        @#endfor
        end;""",
    "calibrating": """
        var c k n; varexo e; parameters alpha beta psi size;
        alpha = 0.3; beta = 0.96;
        model;
        1/c = beta/c(+1)*alpha*(k/n(+1))^(alpha - 1)*exp(e(+1));
        c + k = exp(e)*k(-1)^alpha*n^(1 - alpha);
        psi*c = (1 - alpha)*exp(e)*(k(-1)/n)^alpha;
        end;
        steady_state_model;
        n = 1/3; ratio = (alpha*beta)^(1/(1 - alpha)); k = ratio*n; c = ratio^alpha*n - k;
        psi = (1 - alpha)*ratio^alpha/c; size = psi/100;
        end;
        steady;
        shocks; var e; stderr size*k; end;
        set_param_value('beta', beta + 0.01)
        close all, clc""",
}

NEW_KEYNESIAN = """
    var y p r d dy; varexo u v w; parameters kappa rho phi inertia level mu b c;
    kappa = 0.1; rho = 0.6; phi = 1.5; inertia = 0.5; level = 0; mu = 0; b = 0.99; c = 1;
    model(linear);
    y = y(+1) - c*(r - level - p(+1)) + d;
    p = b*p(+1) + kappa*y + v + 0.3*v(-2);
    r = inertia*r(-1) + (1 - inertia)*(level + phi*p) + w;
    d = rho*d(-1) + 0.1*d(-2) + u;
    dy = mu + y - y(-1);
    end;
    shocks; var u; stderr 0.7; var v = 0.3; var w; stderr 0.4; corr u, w = 0.2; end;
    varobs r dy p;
"""
FEW = "estimated_params; rho, beta_pdf, 0.5, 0.2; stderr u, 0.8, inv_gamma_pdf, 1, inf; end;"
ESTIMATED = {  # what follows the model, and the options
    "priors": (
        """shocks; var p; stderr 0.1; end;
        estimated_params;
        kappa, gamma_pdf, 0.2, 0.05, 0.01;
        rho, 0.4, 0.1, 0.95, BETA_PDF, 0.3, 0.2, -0.5, 1;
        phi, 1.7, 1, 4, normal_pdf, 1.5, 0.5, , , 0.3;
        inertia, uniform_pdf, , , 0, 0.9;
        level, 0.3, uniform_pdf, 0.5, 0.4;
        mu, 0.2, , , normal_pdf, 0, 1;
        c, weibull_pdf, 1, 0.3;
        corr w, v, 0.1, normal_pdf, 0, 0.6;
        stderr dy, inv_gamma2_pdf, 0.2, 0.1;
        stderr v, 0.5, 0.01, 3, inv_gamma1_pdf, 0.4, 2;
        stderr u, inv_gamma_pdf, 1, inf;
        end;""",
        "datafile=gaps, first_obs=5, nobs=40, presample=3",
    ),
    "wide_start": (
        """shocks; var r; stderr 0.5; end;
        estimated_params; rho, beta_pdf, 0.5, 0.2; level, normal_pdf, 1, 1;
        stderr u, gamma_pdf, 1, 0.5; end;
        estimated_params_init(use_calibration); level, 0.4; end;
        estimated_params_bounds; rho, 0.2, 0.8; end;""",
        "datafile='vectors.m', lik_init=2",
    ),
    "scaled": (
        f"""{FEW} heteroskedastic_shocks;
        var u; periods 2:5, 9; scales 3, (2*c); var w; periods 5 48:70; values 2 0.1; end;""",
        "datafile=whole, first_obs=3, prefilter=1, heteroskedastic_filter",
    ),
    "from_mode": (
        FEW.replace("end;", "corr u, v, normal_pdf, 0, 0.3; end;"),
        "datafile=whole, mode_file=found, lik_init=2, presample=2, prior_trunc=0.01",
    ),
}

RESPONSES = "answer.irfs = oo_.irfs; answer.rest = oo_.dr.ys; answer.variance = diag(oo_.var);"
POSTERIOR = f"""options_.riccati_tol = 1e-14; {OBJECTIVE}
answer.names = bayestopt_.name; answer.points = [x, 0.97*x + 0.01]';
for i = 1:2
  point = answer.points(i, :)'; answer.posterior(i) = -objective(point);
  answer.prior(i) = priordens(point, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, ...
                              bayestopt_.p3, bayestopt_.p4, 1);
end"""


def write_data(folder):
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(50, 3)), columns=["p", "r", "dy"])
    savemat(folder / "whole.mat", {name: data[name].to_numpy() for name in data})
    vectors = (f"{name} = {data[name].tolist()}';\n" for name in data)
    (folder / "vectors.m").write_text("".join(vectors))
    data.iloc[[10, 20], 1] = np.nan
    savemat(folder / "gaps.mat", {name: data[[name]].to_numpy() for name in data})
    names = np.array(["rho", "corr u, v", "u"], object)[:, None]
    savemat(folder / "found.mat", {"xparam1": [[0.7], [-0.2], [1.3]], "parameter_names": names})


def scaled_export(folder):
    """A break, scaled periods that decay, and a wide start, all at once."""
    data = np.random.default_rng(1).normal(size=(24, 2))
    sample = pd.DataFrame(
        data, pd.period_range("2017Q1", periods=24, freq="Q"), ["output", "inflation"]
    )
    values = {"rho": 0.6, "sd_demand_pre": 1.5, "sd_demand_post": 0.6}
    fixed = {"kappa": 0.1, "unit_y": 1, "unit_pi": 1, "sd_supply": 0.9, "scale_decay": 0.5}
    problem = cw.Problem.on(
        sample,
        calibration=fixed | {"scale_2020Q1": 3, "scale_supply_2020Q1": 2, "scale_2020Q2": 5},
        priors=dict.fromkeys(values, cw.Prior(distribution="weibull", mean=0.7, sd=0.5)),
        break_period="2019Q1",
        scaled_periods=["2020Q1", "2020Q2"],
        decay_until="2021Q1",
        initial_variance=10,
    )
    for file in cw.export_dynare(PAIR, values, folder / "export", problem):
        shutil.copy(file, folder / ("exported.mod" if file.suffix == ".mod" else file.name))
    return problem.at(PAIR, values)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each file, and beside it Dynare's answer. One Octave runs them all."""
    program("dynare-preprocessor"), program("octave")
    folder, questions = tmp_path_factory.mktemp("dynare"), {}
    write_data(folder)
    scaled_export(folder)
    (folder / "shared.inc").write_text("varexo e; shocks; var e = 2; end;\n")
    texts = {name: f"{text}\n{SOLVE}\n" for name, text in SOLVED.items()}
    for name in ("example1", "example2", "bkk", "agtrend"):
        text = (EXAMPLES / f"{name}.mod").read_text()
        texts[name] = re.split(r"(?m)^stoch_simul", text)[0] + SOLVE
    questions |= dict.fromkeys(texts, RESPONSES)
    for name, (text, options) in ESTIMATED.items():
        texts[name] = f"{NEW_KEYNESIAN}{text}\nestimation({options}, {QUIET});\n"
    shutil.copy(EXAMPLES / "fsdat_simul.m", folder)
    text = re.split(r"(?m)^estimation", (EXAMPLES / "fs2000.mod").read_text())[0]
    texts["fs2000"] = f"{text}estimation(datafile=fsdat_simul, nobs=192, loglinear, {QUIET});"
    for name, text in texts.items():
        (folder / f"{name}.mod").write_text(text)
    questions |= dict.fromkeys((*ESTIMATED, "fs2000", "exported"), POSTERIOR)
    script = [
        f"dynare {name} nolog; answer = struct(); {question}\n"
        f"file = fopen('{name}.json', 'w'); fputs(file, jsonencode(answer)); fclose(file);"
        for name, question in questions.items()
    ]
    (folder / "first.mod").write_text("var x; model; x = 0; end;")
    run_dynare("first", folder, "\n".join(script))
    return folder


@pytest.mark.parametrize("name", [*SOLVED, "example1", "example2", "bkk", "agtrend"])
def test_steady_state_responses_and_moments(name, folder, tmp_path):
    answer = json.loads((folder / f"{name}.json").read_text())
    file = (folder if name in SOLVED else EXAMPLES) / f"{name}.mod"
    assert main(["solve", str(file), "--out", str(tmp_path), "--horizon", "11"]) == 0
    rest, moments = (pd.read_csv(tmp_path / f"{x}.csv") for x in ("steady_state", "moments"))
    assert_allclose(rest["steady_state"], answer["rest"][: len(rest)], rtol=1e-8, atol=1e-10)
    variances = np.array(answer["variance"], float)[: len(rest)]
    assert_allclose(moments["sd"] ** 2, np.nan_to_num(variances, nan=np.inf), rtol=1e-6, atol=1e-12)
    responses = pd.read_csv(tmp_path / "responses.csv").groupby(["variable", "shock"])["response"]
    ours = {f"{variable}_{shock}": path for (variable, shock), path in responses}
    assert answer["irfs"] and answer["irfs"].keys() <= ours.keys()
    for key, path in answer["irfs"].items():
        assert_allclose(ours[key], path, rtol=1e-7, atol=1e-10, err_msg=key)


@pytest.mark.parametrize("name", [*ESTIMATED, "fs2000", "exported"])
def test_starting_values_priors_and_posterior(name, folder):
    answer = json.loads((folder / f"{name}.json").read_text())
    read = cw.read_dynare(folder / f"{name}.mod")
    problem, shocks = read.problem, read.model.exogenous

    def ours(label):
        if label.startswith("corr "):
            return "_".join(["corr", *sorted(label[5:].split(", "), key=shocks.index)])
        return f"{'sd_' * (label in shocks)}{'error_' * (label in read.observed)}{label}"

    points = [dict(zip(map(ours, answer["names"]), x, strict=True)) for x in answer["points"]]
    assert problem.start == pytest.approx(points[0])
    posterior = ModelLikelihood(read.model, problem).posterior()
    for point, prior, total in zip(points, answer["prior"], answer["posterior"], strict=True):
        at = problem.at(read.model, point)
        assert at.log_prior == pytest.approx(prior, abs=1e-6)
        assert at.log_prior + at.log_likelihood == pytest.approx(total, abs=1e-5)
        free = posterior.priors.free(problem.vector(point))
        jacobian = np.log(posterior.priors.evaluate(free)[1]).sum()
        assert posterior.log_density(free) - jacobian == pytest.approx(total, abs=1e-5)


def test_an_export_carries_scaled_periods_and_a_wide_start(folder, tmp_path):
    answer = json.loads((folder / "exported.json").read_text())
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        at = scaled_export(tmp_path)
    assert at.log_likelihood + at.log_prior == pytest.approx(answer["posterior"][0], abs=1e-6)
