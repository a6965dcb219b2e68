"""Lines cut into statements. To Dynare, a line that begins with an unknown word is MATLAB."""

import bisect
import itertools
import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from cyclework.dynare.reading.source import Line, Place
from cyclework.errors import ModelError

MATLAB, ASSIGNMENT = "MATLAB", "assignment"
DECLARATIONS = ("var", "varexo", "varexo_det", "parameters")

# Commands that only report, draw or save, or that bear on simulated paths alone.
HARMLESS = frozenset(
    """bvar_density bvar_forecast compilation_setup conditional_forecast conditional_forecast_paths
    dsample dynasave dynatype epilogue external_function forecast generate_irfs histval
    histval_file identification init2shocks initial_condition_decomposition matched_moments
    model_comparison model_diagnostics model_info model_local_variable optim_weights osr_params
    osr_params_bounds periods planner_objective plot_conditional_forecast plot_shock_decomposition
    print_bytecode_dynamic_model print_bytecode_static_model realtime_shock_decomposition rplot
    save_params_and_steady_state set_dynare_seed shock_decomposition shock_groups calib_smoother
    smoother2histval squeeze_shock_decomposition write_latex_definitions write_latex_dynamic_model
    write_latex_original_model write_latex_parameter_table write_latex_prior_table
    write_latex_static_model write_latex_steady_state_model collect_latex_files""".split()
)
_NOT_HONOURED = {
    "ramsey_model ramsey_policy ramsey_constraints discretionary_policy osr "
    "evaluate_planner_objective": (
        "is for optimal policy",
        "Write the policy's rule, or its first-order conditions, as equations of the model.",
    ),
    "simul perfect_foresight_setup perfect_foresight_solver extended_path endval mshocks "
    "perfect_foresight_with_expectation_errors_setup det_cond_forecast": (
        "is for perfect foresight",
        "For the first-order solution, use `stoch_simul` in its place.",
    ),
    "occbin_constraints occbin_setup occbin_solver occbin_graph occbin_write_regimes": (
        "is for constraints that bind at times",
        "Keep only the equations of the regime that holds at the steady state.",
    ),
    "load_params_and_steady_state initval_file homotopy_setup": (
        "sets parameters or the steady state",
        "Write the final values as assignments and in `initval`.",
    ),
    "trend_var log_trend_var": ("declares a trend", "Write the model in detrended variables."),
    "verbatim": ("is for running MATLAB", "Write the numbers that it gives as assignments."),
    "change_type model_remove model_replace model_options var_remove var_model pac_model "
    "trend_component_model var_expectation_model pac_target_info": (
        "rewrites the model",
        "Write the final declarations and equations.",
    ),
    "method_of_moments dynare_sensitivity markov_switching svar svar_identification sbvar "
    "ms_estimation estimated_params_remove": ("is another method", "Remove it."),
}
NOT_HONOURED = {word: why for words, why in _NOT_HONOURED.items() for word in words.split()}
# These change an estimation, and not the solution.
NOT_IN_ESTIMATION = {
    "observation_trends": "Take the trend out of the data, or observe growth rates.",
    "deterministic_trends": "Take the trend out of the data, or observe growth rates.",
    "filter_initial_state": "Remove it, and the filter starts at the steady state.",
    "irf_calibration": "Remove it, and state what you believe as priors.",
    "moment_calibration": "Remove it, and state what you believe as priors.",
    "unit_root_vars": "Remove it, and use `lik_init=2` with a presample.",
    "data": "Use the options `datafile`, `first_obs` and `nobs` of `estimation`.",
}
_BLOCKS = frozenset(
    """model steady_state_model initval endval histval shocks mshocks heteroskedastic_shocks
    estimated_params estimated_params_init estimated_params_bounds estimated_params_remove
    observation_trends deterministic_trends filter_initial_state irf_calibration moment_calibration
    optim_weights osr_params_bounds homotopy_setup conditional_forecast_paths svar_identification
    ramsey_constraints occbin_constraints shock_groups init2shocks epilogue matched_moments
    generate_irfs verbatim model_replace pac_target_info""".split()
)
_KEYWORDS = {
    *"predetermined_variables varobs steady check resid stoch_simul estimation set_time".split(),
    *(*DECLARATIONS, *HARMLESS, *NOT_HONOURED, *NOT_IN_ESTIMATION, *_BLOCKS),
}

_COMMENT = r"/\*.*?(?:\*/|\Z)|(?://|%)[^\n]*"
_GAP = re.compile(rf"(?:\s|;|{_COMMENT})*+", re.S)
_WORD = re.compile(r"\w*", re.ASCII)
_IN_DYNARE = re.compile(rf"""(?P<gap>{_COMMENT})|'[^'\n]*'|"[^"\n]*"|\$[^$]*\$|(?P<end>;)""", re.S)
_IN_MATLAB = re.compile(
    rf"""(?P<gap>{_COMMENT}|\.\.\.[^\n]*\n)|(?<![\w)\].'])'[^'\n]*'|"[^"\n]*"|(?P<end>\n)""", re.S
)
_END_OF_VERBATIM = re.compile(r"^[ \t]*end[ \t]*;|\Z", re.M)


class Statement(NamedTuple):
    place: Place
    keyword: str
    text: str  # without comments
    body: list[Line]  # the statements of a block


def statements(lines: list[Line], declared: Container[str]) -> Iterator[Statement]:
    """`declared` may grow as the statements are taken."""
    text, at = "\n".join(line.text for line in lines), 0
    starts = list(itertools.accumulate((len(line.text) + 1 for line in lines), initial=0))

    def more() -> bool:
        nonlocal at
        at = _GAP.match(text, at).end()  # type: ignore[union-attr]
        return at < len(text)

    def taken(marks: re.Pattern[str]) -> Line:
        nonlocal at
        place, kept = lines[bisect.bisect(starts, at) - 1].place, []
        for mark in marks.finditer(text, at):
            if mark.lastgroup:
                kept.append(text[at : mark.start()])
                at = mark.end()
                if mark.lastgroup == "end":
                    break
        else:
            kept.append(text[at:])
            at = len(text)
        return Line(place, " ".join(kept).strip())

    while more():
        word = _WORD.match(text, at)[0]  # type: ignore[index]
        keyword = ASSIGNMENT if word in declared else word.lower()
        if keyword not in _KEYWORDS and word not in declared:
            keyword = MATLAB
        place, head = taken(_IN_MATLAB if keyword == MATLAB else _IN_DYNARE)
        body = []
        if keyword == "verbatim":
            at = _END_OF_VERBATIM.search(text, at).end()  # type: ignore[union-attr]
        elif keyword in _BLOCKS:
            while more() and (line := taken(_IN_DYNARE)).text.lower() != "end":
                body.append(line)
                if not more():
                    raise ModelError(f"{place}: `{keyword}` has no `end;`. Add it.")
        yield Statement(place, keyword, head, body)
