"""A run's methods, as a paragraph for a paper. Every clause is computed from the run."""

import re
from importlib.metadata import version

import pandas as pd

from cyclework.own_data.data.building import UserData
from cyclework.own_data.estimate.doubts import AS_RUN, Doubts
from cyclework.own_data.estimate.run import Run
from cyclework.studies.accounting.estimate.methods import METHODS

REFERENCES = (
    (
        "Chari, V. V., P. J. Kehoe and E. R. McGrattan (2007), “Business Cycle Accounting”, "
        "Econometrica 75(3), 781–836."
    ),
    (
        "Brinca, P., V. V. Chari, P. J. Kehoe and E. McGrattan (2016), “Accounting for Business "
        "Cycles”, Handbook of Macroeconomics, volume 2, 1013–1063."
    ),
)


def methods_paragraph(data: UserData, run: Run, doubts: Doubts | None) -> str:
    parts = (_data(data, run), _model(run), _trend(run), _estimation(run), _checks(doubts))
    return " ".join([*filter(None, parts), f"We used cyclework {version('cyclework')}."])


def other_verdicts(robustness: pd.DataFrame) -> pd.Series:
    """Those of the cases that do not merely repeat the run."""
    settings = robustness[["method", "adjustment_cost", "first", "last"]]
    return robustness.loc[(settings != settings.loc[AS_RUN]).any(axis=1), "verdict"]


def _with_article(name: str) -> str:
    plural = re.search(r"United|Republic|Federation|Union|Islands|Netherlands|Philippines", name)
    return f"the {name}" if plural and not re.search("[(,]", name) else name


def _data(data: UserData, run: Run) -> str:
    periods = run.sample.index
    frequency = "quarterly" if run.fit.economy.periods_a_year == 4 else "annual"
    place = f" for {_with_article(data.country.name)}" if data.country else ""
    source = f", taken from {data.recipe.title}" if data.recipe else ""
    hours = " Hours are employment times hours per worker." if data.from_employment else ""
    prices = (
        " Output and its parts are divided by one deflator." if "deflator" in data.parts else ""
    )
    if "working_age_share" in data.parts:
        people = "per person of working age"
    elif "population" not in data.parts and (data.recipe or data.from_employment):
        people = "not adjusted for population"
    else:
        people = "per person"
    return (
        f"We apply the business cycle accounting of {METHODS['ckm2007'].paper} to {frequency} "
        f"data{place} from {periods[0]} to {periods[-1]}{source}. The series are output, "
        f"investment, hours, and government consumption plus net exports, {people}.{prices}{hours}"
        + (f" {data.remarks}" if data.remarks else "")
    )


def _model(run: Run) -> str:
    choices, economy = run.choices, run.fit.economy
    fixed, cost = economy.calibration, economy.variant.adjustment_cost
    own = choices.calibration or choices.adjustment_cost is not None or choices.mean_hours
    rates = economy.rates
    elasticity = rates["a"] * (rates["gn"] + rates["gz"] + rates["delta"])
    adjustment = (
        f"Quadratic adjustment costs give the price of capital an elasticity of {elasticity:.2g} "
        "to the investment rate."
        if cost
        else "Investment has no adjustment cost."
    )
    return (
        f"The calibration {'is adapted from' if own else 'follows'} "
        f"{METHODS[choices.method].paper}: at annual rates, the discount factor is "
        f"{fixed.beta:.4g} and depreciation {fixed.delta:.4g}; the capital share is "
        f"{fixed.theta:.3g}, the weight on leisure {fixed.psi:.4g} and the curvature of utility "
        f"{fixed.sigma:.4g}. Hours are scaled to average {run.sample['hours'].mean():.1%} of "
        f"available time. {adjustment}"
    )


def _trend(run: Run) -> str:
    if run.choices.growth.technology is not None:
        how = "which we impose"
    elif run.trend.anchor is None:
        how = "fitted to log output by least squares"
    else:
        how = f"anchored at output in {run.trend.anchor} and sloped to centre its log deviations"
    people = run.fit.economy.population_growth
    return f"We remove a trend of {run.trend.growth:z.2%} a year, {how}" + (
        f"; population grows by {people:z.2%} a year." if people else "."
    )


def _estimation(run: Run) -> str:
    fit, episode, choices = run.fit, run.episode, run.choices
    form = "logs" if fit.economy.variant.government_wedge == "log" else "levels"
    point = "the wedges' means" if run.linearized.at == "means" else f"the data of {episode.first}"
    left_out = (
        f", omitting the forecast errors of {', '.join(fit.left_out)}" if fit.left_out else ""
    )
    return (
        f"The efficiency, labor, investment and government wedges, the last in {form}, follow a "
        "first-order vector autoregression. We estimate it by maximum likelihood from "
        f"{len(fit.searches)} starting point{'s' * (len(fit.searches) > 1)} (seed {choices.seed})"
        f"{left_out}. In the model log-linearised at {point}, we let one wedge at a time move from "
        f"{episode.first} to {episode.last}. The others keep their initial values but still serve "
        "to forecast it, and capital is the measured stock. A wedge's share φ is the inverse of "
        "the mean squared gap between its path and the data, divided by the sum of these inverses "
        "over the four wedges."
    )


def _checks(doubts: Doubts | None) -> str:
    if doubts is None:
        return ""
    bands = (
        f"The {100 * doubts.coverage:g}% bands come from {doubts.replications} bootstrap "
        "replications of the estimation, and take the trend and the calibration as known. "
        if doubts.bands
        else ""
    )
    main, others = doubts.robustness.loc[AS_RUN, "verdict"], other_verdicts(doubts.robustness)
    if not isinstance(main, str):
        return "The paths are too extreme for the model, so we name no leading wedge."
    shorter = ", and on shorter samples" if others.index.str.startswith("sample").any() else ""
    return (
        f"{bands}We repeat the exercise with the settings of both {METHODS['ckm2007'].paper} and "
        f"{METHODS['bckm2016'].paper}, with and without adjustment costs{shorter}. The {main} "
        f"wedge has the highest φ for output in {(others == main).sum()} of the {len(others)} "
        "cases that differ from our baseline."
    )
