"""The checks of both signs of nu, their forecasts against another rival, and all that was tried."""

from typing import cast

import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.checks.summary import Checks, check_estimate
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.alternatives import Peak, peak_cautions
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.monte_carlo import Drawn
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blanked
from cyclework.studies.inventories.data.samples import BAND_PASS, cycles, log_levels, split
from cyclework.studies.inventories.estimate import implications as claims
from cyclework.studies.inventories.estimate.alternatives import (
    alternative_results,
    growth_rival_scores,
)
from cyclework.studies.inventories.estimate.implications import implied
from cyclework.studies.inventories.estimate.problems import Specification, model_of, sign_of_nu
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.exhibits.labels import SIGNS
from cyclework.studies.inventories.settings import (
    MAIN_CASE,
    SUBSTITUTES,
    ClaimSettings,
    ProblemSettings,
    SampleSettings,
    SensitivitySettings,
)

_TREND_CAUTION = (
    "The model and its rivals all forecast around trends carried on from the training quarters, "
    "so read their scores with the table of forecasts against a rival with no trend."
)
_FACTS = {name: words[0].upper() + words[1:] for name, words in labels.FACTS.items()}


def checked_exhibits(
    estimates: dict[str, Estimate],
    forecasts: dict[str, pd.DataFrame],
    series: pd.DataFrame,
    sample: SampleSettings,
    settings: ClaimSettings,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    seen = cycles(split(series, sample)[MAIN_CASE], sample.trend)
    beside = seen[[name for name in claims.FACT_SERIES if name not in sample.observables]]
    window = spectra.band(*settings.cycle)

    def results(solved: SolvedModel) -> dict[str, float]:
        values = implied(solved)
        named = {labels.PARAMETERS[x]: values[x] for x in ("mu", "elasticity_M", "shopping_cost")}
        share = claims.inventory_shocks_share(solved, window)
        return named | {"Inventory shocks' share of GDP's cycle, %": share}

    def checked(case: str) -> Checks:
        problem = estimates[case].problem

        def facts(logs: pd.DataFrame) -> pd.Series:
            return claims.stock_facts(logs, problem.calibration, sample.trend)[list(_FACTS)].rename(
                _FACTS
            )

        return check_estimate(
            model_of(problem),
            estimates[case],
            forecasts=forecasts[case],
            facts=facts,
            beside=beside,
            results=results,
            draws=draws,
            seed=seed,
        )

    sign = labels.SIGNS[sign_of_nu(estimates[MAIN_CASE].problem)]
    cases = [
        CheckedCase(f"{sign} (main)", "inventories", checked(MAIN_CASE)),
        CheckedCase(labels.SIGNS[-1], f"inventories.{SUBSTITUTES}", checked(SUBSTITUTES)),
    ]
    products = check_exhibits(
        cases, "input and output inventories", labels.PARAMETERS | labels.SERIES
    )
    for name in ("checks", "forecasts_table"):
        products[name] = cast(Table, products[name]).stamped(_TREND_CAUTION)
    shared = cast(dict[str, float], products["statistics"])
    return products | {"statistics": shared | _fact_statistics(cases[0].checks.facts)}


def _fact_statistics(facts: pd.DataFrame) -> dict[str, float]:
    """`overstated` is 1 if the model's band lies above the data, and -1 if it lies below."""
    sides = (facts["low"] > facts["data"]).astype(int) - (facts["high"] < facts["data"]).astype(int)
    return {
        f"inventories.facts.{name}.{key}": kind(column[_FACTS[name]])
        for name in _FACTS
        for key, column, kind in (
            ("data", facts["data"], float),
            ("model", facts["model"], Drawn),
            ("overstated", sides, Drawn),
        )
    }


def trend_free_exhibits(
    holdouts: dict[str, Holdout],
    forecasts: dict[str, pd.DataFrame],
    series: pd.DataFrame,
    sample: SampleSettings,
) -> dict[str, object]:
    """Workflow step."""
    logs = log_levels(blanked(series, sample.left_out))
    rows, statistics = [], dict[str, float]()
    for case, holdout in holdouts.items():
        cycles, main = holdout.problem.sample, case == MAIN_CASE
        rival = growth_rival_scores(
            logs.loc[cycles.index, list(cycles)], pd.Period(holdout.trained_to)
        )
        for later, scores in forecasts[case].groupby("later"):
            gaps = scores["model"] - rival[scores.index]
            found = {
                "gap_growth_ar2": gaps.mean(),
                "se_growth_ar2": gaps.sem(),
                "trend_error": 100 * cycles.loc[scores.index].abs().max(axis=None),
            }
            label = SIGNS[sign_of_nu(holdout.problem)] + " (main)" * main
            rows.append({"case": label, "span": f"{gaps.index[0]}-{gaps.index[-1]}", **found})
            prefix = f"inventories{'' if main else f'.{case}'}.forecast{'.later' if later else ''}"
            statistics |= pd.Series(found).dropna().add_prefix(f"{prefix}.").to_dict()
    data = pd.DataFrame(rows)
    columns = ["Case", "Tested on", "Less an AR(2) in growth", "s.e.", "Farthest from trend, %"]
    note = (
        "The model's one-step log score per quarter, for all its series jointly, less that of an "
        "AR(2) for each series' growth. That rival is fitted to the same training quarters and "
        "needs no trend. The last column is the largest gap between any series and its trend, "
        "carried on from the training quarters."
    )
    title = "Forecasts against a rival with no trend: input and output inventories"
    table = Table(
        title, data, note, {columns[2]: 2, "s.e.": 2, columns[4]: 0}, data.set_axis(columns, axis=1)
    )
    return {"table": table, "statistics": statistics}


def sensitivity_exhibits(
    estimates: dict[str, Estimate],
    series: pd.DataFrame,
    capital: pd.DataFrame,
    stated: ProblemSettings,
    training_share: float,
    settings: SensitivitySettings,
    cycle: tuple[float, float],
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    specification = Specification(series, capital, stated)
    training, window = specification.last_training(training_share), spectra.band(*cycle)
    data, peaks = alternative_results(specification, estimates, settings, training, window, seed)
    numbers = data.drop(columns="sound").stack().dropna()
    return {
        "table": _sensitivity_table(
            data, {each.label: peaks[each.name] for each in settings.tried}, training
        ),
        "statistics": {
            f"inventories.sensitivity.{name}.{key}": value for (name, key), value in numbers.items()
        },
    }


def _sensitivity_table(data: pd.DataFrame, peaks: dict[str, Peak], training: pd.Period) -> Table:
    columns = {
        "evidence": "Evidence",
        "training_evidence": f"To {training}",
        "nu": "ν",
        "mu": "μ",
        "inventory_shocks_share": "Inventory shocks, % of GDP's cycle",
        "input_stocks_sd": "S.d. of M, %",
        "input_stocks_sd_data": "In the data",
    }
    display = data[list(columns)].rename(columns=columns)
    note = (
        "Each row is at the highest mode that a few searches found. Evidence is the log "
        "marginal likelihood, by Laplace's method, less that of the main specification on the same "
        "quarters; the next column has it for the training quarters alone. Both are empty where a "
        "filter changes the data, or the Hessian is not positive definite. The s.d. of input "
        "inventories M is the median of simulated samples, filtered as the data are. The band-pass "
        f"keeps {BAND_PASS[0]} to {BAND_PASS[1]} quarters.{peak_cautions(peaks)}"
    )
    return Table(
        "Input and output inventories: the specifications that were tried",
        data,
        note,
        dict.fromkeys(display, 1) | {"ν": 2, "μ": 2},
        display.set_axis(pd.Index(peaks, name="Specification")),
    )
