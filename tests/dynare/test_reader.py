"""What the reader gives, says and refuses. Answers are closed forms, and data are simulated."""

import random
import re

import numpy as np
import pandas as pd
import pytest
from growth_model import DECLARATION, PARAMETERS
from numpy.testing import assert_allclose
from scipy import stats
from scipy.io import savemat

import cyclework as cw
from cyclework.cli import main

AR = """var x; varexo e; parameters rho;
rho = 0.5;
model(linear); x = rho*x(-1) + e; end;
shocks; var e; stderr 2; end;
"""
ESTIMATED = f"""{AR}varobs x;
estimated_params; rho, 0.7, 0.1, 0.9, beta_pdf, 0.5, 0.2; end;
"""
SERIES = [0.5, -1.0, np.nan, 2.0, 0.25]


@pytest.fixture
def read(tmp_path):
    def read(text, **beside):
        for name, content in beside.items():
            (tmp_path / ".".join(name.rsplit("_", 1))).write_text(content)
        (tmp_path / "m.mod").write_bytes(text.encode("latin-1"))
        return cw.read_dynare(tmp_path / "m.mod")

    return read


def path_of(read, variable, horizon=3):
    table = cw.impulse_responses(
        read.model.solve(read.parameters), [variable], horizon, read.shocks
    )
    return table["response"].tolist()


def test_an_old_file_with_matlab_around_it(read):
    text = f"close all; clc\n% Gal\xed\x85; x = 1\nwarning off\n{AR}stoch_simul(nograph) x;\n"
    found = read((text + "rho = 0.9;\nfor i = 1:2, plot(x_e'); end").replace("\n", "\r\n"))
    assert found.parameters == {"rho": 0.5} and found.notes == []
    assert path_of(found, "x") == [2, 1, 0.5, 0.25]
    assert [re.search(r"line (\d+)", x)[1] for x in found.passed_over] == ["1", "3", "9", "10", "8"]
    assert "nograph" in found.passed_over[-1]


def test_helpers_stay_out_of_sight(read):
    found = read(AR.replace("x(-1) + e", "x(-3) + e(-1) + 0*x(+1) + e(+4)"))
    solution = found.model.solve(found.parameters)
    assert path_of(found, "x", 4) == [0, 2, 0, 0, 1]
    assert set(solution.decision_rules()) == {"x(-1)", "x(-2)", "x(-3)", "e(-1)", "e"}
    assert list(solution.steady_state) == ["x", "e"]
    assert "helper" not in f"{found.model}{solution}{solution.moments(found.shocks)}"


def test_what_is_never_set_or_never_used(read):
    text = AR.replace("varexo e;", "varexo e idle; parameters unset spare; var lost;")
    with pytest.warns(match="no equation has lost"):
        found = read(text.replace("(linear);", "; #spare = 2*rho; #never = unset;") + "spare = 9;")
    assert found.parameters == {"rho": 0.5, "spare": 9} and found.shocks.loc["idle", "idle"] == 0
    shadowed = read(AR.replace("(linear);", "; #rho = 0.25;"))
    assert path_of(shadowed, "x", 1) == [2, 0.5]


@pytest.mark.parametrize("guess", ["", "initval; k = 0.2; c = 0.3; end;"])
@pytest.mark.filterwarnings("ignore:.*no value at the guesses")
def test_a_searched_steady_state_follows_the_parameters(read, guess):
    found = read(
        f"""var c k; varexo e; parameters alpha beta; alpha = 0.3; beta = 0.96; {guess}
        model; 1/c = beta*alpha*exp(e(+1))*k^(alpha - 1)/c(+1); c + k = exp(e)*k(-1)^alpha; end;"""
    )
    for alpha in (0.3, 0.4):
        solution = found.model.solve(found.parameters | {"alpha": alpha})
        k = (alpha * 0.96) ** (1 / (1 - alpha))
        assert solution.steady_state["k"] == pytest.approx(k, rel=1e-12)
        assert_allclose(solution.loadings("k"), [[alpha, k]])


def test_a_constant_that_starts_at_zero_still_moves_the_steady_state(read):
    found = read("var x y; parameters m; m = 0; model; x = x(-1)/2 + y; y = m; end;")
    assert found.model.solve({"m": 3}).steady_state == pytest.approx({"x": 6, "y": 3})


def test_unit_roots(read):
    walk = "var p g; varexo e; model; p = p(-1) + g - 1; g = 1 + e; end; shocks; var e = 1; end;"
    assert read(f"{walk} initval; p = 7; g = 1; end;").model.solve({}).steady_state["p"] == 7
    with pytest.warns(match="not unique"):
        assert path_of(read(walk), "p") == [1, 1, 1, 1]
    with pytest.raises(cw.CycleworkError, match="not unique"):
        read(walk.replace("p(-1) + g - 1", "p(-1)*g") + "initval; p = 7; g = 2; end;")
    drifting = walk.replace("- 1;", ";") + "steady_state_model; g = 1; end;"
    assert path_of(read(f"{drifting} steady(nocheck);"), "p") == [1, 1, 1, 1]


def test_guesses_that_lead_to_two_steady_states(read):
    with pytest.raises(cw.CycleworkError, match="two steady states"):
        read("var x; model; sin(x) = 0; end; initval; x = 1.45; end;")


def test_the_growth_of_what_is_negative(read):
    text = "var b g; varexo e; model; b = b(-1)/2 - 1 + e; g = log(b) - log(b(-1)); end;"
    found = read(f"{text} initval; b = -1; end; shocks; var e = 1; end;")
    assert path_of(found, "g", 1) == pytest.approx([-0.5, 0.25])


@pytest.mark.parametrize(
    ("equation", "options", "said"),
    [
        ("exp(e)", "", "order 2. It is solved to the first"),
        ("x(-1)^2 + e", "(order=3)", "order 3"),
        ("max(e, -1)", "(order=1)", "kink"),
        ("e", "(hp_filter=1600)", "unfiltered"),
    ],
)
def test_where_dynare_would_report_something_else(read, equation, options, said):
    with pytest.warns(match=rf"m\.mod, line \d: .*{said}"):
        found = read(f"var x; varexo e;\nmodel; x = {equation}; end;\nstoch_simul{options};")
    assert len(found.notes) == 1


def test_a_linear_model_has_no_higher_order(read):
    assert read(AR.replace("(linear)", "") + "stoch_simul(order=2, periods=0);").notes == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("load values", "MATLAB"),
        ("M_.params(1) = 0.9;", "MATLAB"),
        ("Sigma_e = [9];", "MATLAB"),
        ("if rho > 0", "MATLAB"),
        ("a = fzero(@(x) x, 1);", "MATLAB"),
        ("disp(evalin('base', 'a'))", "MATLAB"),
        ("options_.loglinear = 1;", "MATLAB"),
        ("close all, change_everything", "MATLAB"),
        ("verbatim;\nend;", "MATLAB"),
        ("rho = helper(0.5);", "no function"),
        ("rho = elsewhere;", "no value"),
        ("ramsey_model(planner_discount=1);", "optimal policy"),
        ("discretionary_policy;", "optimal policy"),
        ("perfect_foresight_setup(periods=9);", "perfect foresight"),
        ("endval; x = 1; end;", "perfect foresight"),
        ("occbin_setup;", "constraints"),
        ("model; [mcp='x > 0'] x = 1; end;", "constraint"),
        ("var(deflator=x) y;", "rewrites"),
        ("var y; model; y = z; end;", "`z` is not declared"),
        ("var y; parameters a; model; y = a; end;", "`a` has no finite value"),
        ("var y; model; y = x(-100000); end;", "3,000 variables"),
        ("steady_state_model; [x, y] = f(rho); end;", "MATLAB function"),
        ("steady_state_model; x = log(-rho); end;", "not a real number"),
        ("steady_state_model; x = 0; rho = rho/2; end;", "used and then changed"),
        ("stoch_simul(partial_information);", "partial_information"),
        ("rho = 0.5 0.6;", "not expected"),
        (f"rho = {'exp(' * 500}rho{')' * 500};", "100 levels"),
        ("initval; x = 1;", "no `end;`"),
        ("@#if 1", "endif"),
        ('@#error "no case"', "no case"),
        ('@#include "absent.mod"', "no file"),
        ("rho = @{nothing};", "not defined"),
        ("rho = @{1/0};", "does not fit"),
    ],
)
def test_a_refusal_gives_the_file_the_line_and_the_way_round(read, line, cause):
    with pytest.raises(cw.CycleworkError, match=rf"m\.mod, line 5: .*{cause}.*\. [A-Z].*\.$"):
        read(f"{AR}{line}\nstoch_simul;")


def test_what_reaches_back_from_outside_or_after_the_solve(read):
    assert read(f"{AR}check;\nplot(oo_.dr.ghx)").parameters == {"rho": 0.5}
    for text, beside, cause in (
        (f"{AR}check;\nload values\nstoch_simul;", {}, "line 6: .* MATLAB"),
        (f"{AR}stoch_simul;\nramsey_model;", {}, "line 6: .* optimal policy"),
        (f"{AR}steady_state_model; x = 1; end;", {}, "line 3: no steady state"),
        ('@#include "m.mod"', {}, "line 1: .* too deeply"),
        (AR, {"m_steadystate_m": ""}, "line 3: .* m_steadystate.m"),
    ):
        with pytest.raises(cw.CycleworkError, match=cause):
            read(text, **beside)


@pytest.mark.parametrize(
    "text",
    [
        "@#for i in 1:1e12\n@#endfor",
        "@#for i in 1:9999\n@#for j in 1:9999\n@#endfor\n@#endfor",
        '@#define s = "x"\n@#for i in 1:99\n@#define s = s + s\n@#endfor',
        "@#define a = [1]\n@#for i in 1:99\n@#define a = [a, a]\n@#endfor",
        "@#define a = (1:99)^99",
        "@#define a = [1]^1e15",
        f"@#for i in 1:9999\n// {'x' * 9999}\n@#endfor",
        "var x;\nmodel;\n#a0 = x;\n@#for i in 1:99\n#a@{i} = a@{i-1}*a@{i-1};\n@#endfor\nx;\nend;",
    ],
)
@pytest.mark.slow
def test_what_expands_without_end_is_refused(read, text):
    with pytest.raises(cw.CycleworkError, match=r"line \d: .*(limit of 500,000|1,000,000 terms)"):
        read(text)


def test_nothing_is_run(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in ("rho = __import__('os').mkdir('ran');", '@#define a = open("ran", "w")'):
        with pytest.raises(cw.CycleworkError):
            read(AR + line)
    assert read(AR.replace("rho", "lambda")).parameters == {"lambda": 0.5}
    assert [file.name for file in tmp_path.iterdir()] == ["m.mod"]


FUZZED = """@#define n = [1, 2]
var x y $y$ (long_name='a'); varexo e u; parameters rho m; predetermined_variables y;
half = 1/2; set_param_value('m', 0.1)
rho = half;
model; # a = rho^2;
[name='one'] x = a*x(-2) + max(e, -1) + EXPECTATION(-1)(y(+2)) + steady_state(y);
@#for i in n when i > 1
log(y(+1)) = m + u/@{i} + diff(e);
@#endfor
end;
initval; y = 1; end; steady_state_model; y = exp(m); x = 2*y/(1 - rho^2); end; steady;
shocks; var e; stderr 1; var u = 2; corr e, u = 0.1; end;
heteroskedastic_shocks; var e; periods 2:3; scales 2; end; varobs x;
estimated_params; rho, 0.5, 0, 1, beta_pdf, 0.5, 0.2; stderr e, inv_gamma_pdf, 1, inf; end;
estimation(datafile='d.m', first_obs=1, presample=1, heteroskedastic_filter) x;"""


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_damaged_file_is_read_or_refused(read):
    assert read(FUZZED, d_m="x = [1 2 3 4];").problem.scaled_periods
    chance, tokens = random.Random(0), re.findall(r"\w+|\s+|.", FUZZED)
    others, outcomes = [*tokens, "0", "1e999", "nan", "-", "\x00", "\xe9", "/*", "...", "{"], set()
    for _ in range(400):
        damaged = list(tokens)
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.randint(0, 2)] = chance.sample(others, chance.randint(0, 1))
        try:
            found = read("".join(damaged), d_m="x = [1 2 3 4];")
            found.model.solve(found.parameters)
            outcomes.add(np.isfinite(found.problem.at(found.model, found.problem.start).log_prior))
        except cw.CycleworkError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_an_estimation_solves_at_its_mode_or_its_start(read, tmp_path):
    assert read(f"{ESTIMATED}stoch_simul; estimation(datafile=d);").parameters == {"rho": 0.5}
    unset = read(ESTIMATED.replace("rho = 0.5;", "") + "estimation(datafile=absent);")
    assert unset.parameters == {"rho": 0.7}
    with pytest.raises(cw.CycleworkError, match="line 7: no data files"):
        unset.problem  # noqa: B018
    savemat(tmp_path / "old.mat", {"xparam1": [[3.0], [0.2]]})
    text = ESTIMATED.replace("0.2; end", "0.2; stderr e, gamma_pdf, 1, 0.5; end")
    found = read(f"{text}estimation(datafile=absent, mode_file=old);")
    assert found.parameters == {"rho": 0.2} and found.shocks.loc["e", "e"] == 9


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "mat", "m"])
def test_each_format_of_data(read, tmp_path, suffix):
    table = pd.DataFrame(
        {"other": 1, "x": SERIES}, [f"{1990 + i // 4}Q{i % 4 + 1}" for i in range(5)]
    )
    file = tmp_path / f"d.{suffix}"
    if suffix == "mat":
        savemat(file, {"x": SERIES, "INIT__": "1990Q1"})
    elif suffix == "m":
        rows = "\n".join(f"1, {value} % note" for value in SERIES)
        file.write_text(f"INIT__ = '1990Q1';\ndata = [\n{rows}\n];\nx = data(:, 2);")
    else:
        table.to_csv(file) if suffix == "csv" else table.to_excel(file)
    found = read(f"{ESTIMATED}estimation(datafile=d, first_obs=2, nobs=3);")
    assert found.problem.observations == {"x": [-1, None, 2]}
    assert found.problem.first_period == "1990Q2" and found.data_file == file
    at = found.problem.at(found.model, {"rho": 0.5})
    known = stats.norm.logpdf([-1, 2], [0, -0.25], np.sqrt([4 / 0.75, 5])).sum()
    assert at.log_likelihood == pytest.approx(known)
    assert at.log_prior == pytest.approx(stats.beta.logpdf(0.5, 2.625, 2.625))  # not rescaled


QUARTERS = "1990Q1,0.5\n1990Q2,-1\n1990Q3,\n1990Q4,2\n1991Q1,0.25\n"
SAVED = {
    "a total": f"date,x\n{QUARTERS}Total,1.75\n",
    "a title, units and a source": f"US data\n\ndate,x\n,percent\n{QUARTERS}\nSource: BEA\n",
    "semicolons": f"date,x\n{QUARTERS}".replace(",", ";").replace(".", ","),
    "tabs": f"date,x\n{QUARTERS}".replace(",", "\t"),
    "dates last": "".join(
        ",".join(x.split(",")[::-1]) + "\n" for x in f"date,x\n{QUARTERS}".split()
    ),
    "years and quarters apart": "Year,Quarter,x\n" + QUARTERS.replace("Q", ","),
    "a counter first": "obs,date,x\n"
    + "".join(f"{i},{x}\n" for i, x in enumerate(QUARTERS.split())),
    "a level beside it": "date,x,X\n" + QUARTERS.replace("\n", ",100\n"),
}


@pytest.mark.parametrize("name", SAVED)
def test_data_are_read_as_they_were_saved(read, name):
    problem = read(f"{ESTIMATED}estimation(datafile=d);", d_csv=SAVED[name]).problem
    assert (problem.first_period, problem.observations) == (
        "1990Q1",
        {"x": [0.5, -1, None, 2, 0.25]},
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"date,X\n{QUARTERS}", "no series x, only 'date', 'X'"),
        (f"date,x\n{QUARTERS}".replace("0.5", "0,5"), "line 2.*more cells"),
        (f"date,x\n{QUARTERS}".replace("-1", "about 1"), "line 3, column 'x'"),
        (f"date,x\n{QUARTERS}".replace("1991Q1", ""), "line 6 has no date"),
        (f"date,x\n{QUARTERS}".replace("1991Q1", "Total,1.5\n1991Q1"), "line 6 .* is a total"),
        (f"date,x\n{QUARTERS}".replace("1991Q1", "1990,1.5\n1991Q1"), "dates mix"),
        ("x,date\n1,1990Q3\n2,1990Q2\n3,1990Q1\n", "oldest first"),
        ("date,x\n01/07/1990,1\n01/04/1990,2\n01/01/1990,3\n", "oldest first"),
        ("date,x\n", "no rows"),
    ],
)
def test_faulty_data_are_refused_with_the_cause(read, text, cause):
    with pytest.raises(cw.CycleworkError, match=cause):
        read(f"{ESTIMATED}estimation(datafile=d);", d_csv=text).problem  # noqa: B018


def test_years_and_months_apart(read):
    text = "x,year,month\n1,1990,11\n2,1990,12\n3,1991,1\n"
    assert read(f"{ESTIMATED}estimation(datafile=d);", d_csv=text).problem.first_period == "1990-11"


def test_first_obs_counts_an_undated_sheets_empty_rows(read, tmp_path):
    pd.DataFrame({"x": [np.nan, *SERIES]}).to_excel(tmp_path / "d.xlsx", index=False)
    found = read(f"{ESTIMATED}estimation(datafile=d, first_obs=3);")
    assert found.problem.observations == {"x": [-1, None, 2, 0.25]}


def test_a_sheet_and_a_range(read, tmp_path):
    with pd.ExcelWriter(tmp_path / "d.xlsx") as book:
        pd.DataFrame({"x": [9, 9]}).to_excel(book, sheet_name="first")
        pd.DataFrame({"x": SERIES}).to_excel(book, sheet_name="second", startrow=2)
    found = read(f"{ESTIMATED}estimation(datafile='d.xlsx', xls_sheet=second, xls_range=B3:B7);")
    assert found.problem.observations == {"x": [0.5, -1, None, 2]}
    assert found.problem.seeing(found.problem.sample[1:]).first_period == "0002"


def test_other_data_take_the_files_place(read):
    data = pd.DataFrame({"x": SERIES}, pd.period_range("2000Q1", periods=5, freq="Q"))
    found = read(f"{ESTIMATED}estimation(datafile=absent, first_obs=4);")
    assert found.problem_on(data).observations == {"x": [2, 0.25]}
    assert found.problem_on(data, first_obs=None, lik_init=2).initial_variance == 10
    assert len(read(ESTIMATED).problem_on(data).sample) == 5
    for arguments, cause in (
        ({"data": data[[]]}, "no column x"),
        ({"data": data, "nob": 1}, "nob"),
    ):
        with pytest.raises(cw.CycleworkError, match=cause):
            found.problem_on(**arguments)


def test_a_parameter_with_the_name_of_a_shocks_size(read):
    text = ESTIMATED.replace("rho;", "rho sd_e; sd_e = 3;").replace("+ e", "+ sd_e*e")
    with pytest.warns(match="`sd_e` is called `sd_e_`"):
        found = read(f"{text}estimation(datafile=d);", d_m="x = [1 2];")
    assert found.problem.calibration == {"sd_e_": 3, "sd_e": 2}


@pytest.mark.parametrize(
    ("before", "options", "data", "cause"),
    [
        ("", ", lik_init=3", "", "line 8: .*lik_init=3"),
        ("", ", diffuse_filter", "", "line 8: .*diffuse_filter"),
        ("", ", dsge_var=1", "", "line 8: .*dsge_var"),
        ("", ", nobs=[2:3]", "", "line 8: .*nobs"),
        ("", ", nobs=4", "", "line 8: .*3 periods"),
        ("observation_trends; x (rho); end;", "", "", "line 7: .*observation_trends"),
        ("stoch_simul; x_obs = x_e + 1;", "", "", "line 7: .*MATLAB"),
        ("calib_smoother(first_obs=2);", "", "", "line 7: .*stay in force"),
        ("estimated_params_init; rho, 0.95; end;", "", "", "line 6: .*outside its prior"),
        ("initval; e = 1; end;", ", prefilter=1", "", "line 8: .*prefilter"),
        ("", "", "\nx = 100*x;", r"d\.m, line 2: .*no plain vector"),
        ("", "", "x = [1 - 2 3];", "no plain vector"),
        ("", "", "x = [1 2; 3 4];", "no vector"),
    ],
)
def test_an_estimation_that_is_not_honoured_still_solves(read, before, options, data, cause):
    text = f"{ESTIMATED}{before}\nestimation(datafile=d{options});"
    found = read(text, d_m=f"x = [1 2 3];{data}")
    assert path_of(found, "x", 0) == [2]
    with pytest.raises(cw.CycleworkError, match=cause):
        found.problem  # noqa: B018


@pytest.mark.parametrize(
    ("prior", "cause"),
    [
        ("0.5, 0, 1", "no prior"),
        ("beta_pdf, 0.5, 0.9", "no such prior"),
        ("inv_gamma_pdf, 0.5, 1, 0.1", "versions of Dynare differ"),
        ("normal_pdf, 0.5, 1, 0, 1", "versions of Dynare differ"),
    ],
)
def test_priors_that_are_refused(read, prior, cause):
    found = read(f"{AR}varobs x;\nestimated_params; rho, {prior}; end;")
    with pytest.raises(cw.CycleworkError, match=f"line 6: .*{cause}"):
        found.problem_on(pd.DataFrame({"x": SERIES}))


def test_an_export_read_back_is_the_same_model(tmp_path):
    def closed_form(s, p):
        s.z, s.k = 1, (p.alpha / (1 / p.beta - 1 + p.delta)) ** (1 / (1 - p.alpha))
        s.y = s.k**p.alpha
        s.c = s.y - p.delta * s.k

    model = cw.Model(**DECLARATION | {"steady_state": closed_form, "levels": ["c"]})
    found = cw.read_dynare(cw.export_dynare(model, PARAMETERS | {"sd_z": 0.01}, tmp_path)[0])
    names, exported = ["y", "c", "k", "z"], ["log_y", "level_c", "log_k", "log_z"]
    for factor in (1, 0.98):
        values = {name: factor * value for name, value in PARAMETERS.items()}
        ours = model.solve(values)
        theirs = found.model.solve(found.parameters | {f"p_{x}": y for x, y in values.items()})
        assert_allclose(theirs.means(*exported), ours.means(*names), atol=1e-12)
        assert_allclose(
            cw.impulse_responses(theirs, exported, 20, found.shocks)["response"],
            0.01 * cw.impulse_responses(ours, names, 20)["response"],
            atol=1e-13,
        )


def test_the_command(tmp_path, capsys):
    file, out = tmp_path / "m.mod", tmp_path / "solved"
    file.write_text(f"{AR}stoch_simul(irf=3, ar=1, hp_filter=1600);\nplot(x_e)")
    assert main(["solve", str(file), "--out", str(out)]) == 0
    said = capsys.readouterr()
    assert "1 of its 1 roots are stable" in said.out and "unfiltered" in said.err
    assert pd.read_csv(out / "responses.csv")["response"].tolist() == [2, 1, 0.5]
    assert pd.read_csv(out / "roots.csv")["modulus"].tolist() == pytest.approx([0.5])
    moments = pd.read_csv(out / "moments.csv", index_col=0).loc["x"].tolist()
    assert moments == pytest.approx([0, 2 / 0.75**0.5, 0.5])
    assert "line 6: 'plot(x_e)'" in (out / "notes.txt").read_text()
    file.write_text(AR.replace("0.5", "2"))
    assert main(["solve", str(file), "--out", str(out)]) == 1
    assert "m.mod: At these parameters the m model is unstable" in capsys.readouterr().err
    assert pd.read_csv(out / "parameters.csv")["value"].tolist() == [0.5]
    file.write_text("var x; model; x = x(-1)/2 + 1; end;")
    assert main(["solve", str(file), "--out", str(out)]) == 0
    assert not (out / "responses.csv").exists()
