"""Twelve faults that users of similar tools meet, and the tests that guard against each."""

import ast
from pathlib import Path

import pytest

GUARDS = {
    "a past day's series has several values a period": [
        "sources/test_live.py::test_a_series_as_of_a_day_has_the_last_value_published_by_then"
    ],
    "FRED renames its date column": ["sources/test_fred_csv.py::test_the_dates_give_the_frequency"],
    "FRED's dot becomes zero or text": [
        "sources/test_live.py::test_a_gap_in_fred_is_missing_and_never_zero"
    ],
    "an error page is stored as data": [
        "sources/test_live.py::test_a_moved_address_is_named_and_no_error_page_is_stored",
        "sources/test_fetch_rule.py::test_a_moved_address_stops_the_run_with_one_message",
    ],
    "BEA reports an error with status 200": [
        "sources/test_live.py::test_an_error_inside_a_reply_of_status_200_is_given_in_beas_words"
    ],
    "a zip file's member is renamed": [
        "sources/test_live.py::test_a_renamed_zip_member_loads_or_the_members_are_listed"
    ],
    "inventories start in 1997 unnoticed": [
        "measure/test_inventory_stocks.py::test_every_stock_covers_the_postwar_years",
        "measure/test_inventory_stocks.py::test_missing_sic_years_stop_the_run",
    ],
    "a key leaks": ["sources/test_live.py::test_no_failure_shows_the_key"],
    "edited code leaves stale results": [
        "workflow/test_build.py::test_a_studys_code_reruns_that_study_only",
        "workflow/test_build.py::test_a_shared_function_reruns_all_that_use_it",
    ],
    "a model without one stable solution gives responses": [
        "dsge/test_solver.py::test_each_failure_is_named"
    ],
    "a Hessian is not positive definite": [
        "estimate/test_bayes.py::"
        "test_a_hessian_that_is_not_positive_definite_is_reported_and_crashes_nothing"
    ],
    "standard errors of an unstated kind": [
        "estimate/test_iv.py::test_ols_matches_statsmodels",
        "estimate/test_iv.py::test_robust_2sls_is_the_sandwich_with_n_over_n_minus_k",
        "workflow/test_latest.py::test_regression_tables_state_their_standard_errors",
    ],
}


@pytest.mark.parametrize("fault", GUARDS)
def test_no_guard_has_been_removed(fault):
    for file, name in (guard.split("::") for guard in GUARDS[fault]):
        module = ast.parse((Path(__file__).parent / file).read_text(encoding="utf-8"))
        assert name in [getattr(node, "name", None) for node in module.body]
