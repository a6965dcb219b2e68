"""One page with all that a reader needs to judge a run, and its methods as a paragraph."""

import re
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.exhibits.pages import Picture, render
from cyclework.exhibits.tables import format_cell, with_bands
from cyclework.own_data.estimation import Run
from cyclework.own_data.robustness import AS_RUN, FULL_RULE, Checks
from cyclework.own_data.user_data import UserData
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.exhibits.terms import METHOD_NAMES
from cyclework.studies.accounting.settings import WEDGES
from cyclework.studies.accounting.verdict import NO_LEADER

if TYPE_CHECKING:
    from cyclework.own_data.account import Account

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

TEMPLATES = Path(__file__).with_name("templates")


def methods_paragraph(data: UserData, run: Run, checks: Checks | None) -> str:
    parts = (_data(data, run), _model(run), _trend(run), _estimation(run), _checks(checks))
    software = f"We used cyclework {version('cyclework')}."
    return " ".join(filter(None, [*parts, software, run.choices.config_note]))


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
    own = own or any(
        re.search("calibration|variants|mean_hours", key) for key in choices.config_changes
    )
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


def _checks(checks: Checks | None) -> str:
    if checks is None:
        return ""
    bands = (
        f"The {100 * checks.coverage:g}% bands come from {checks.replications} bootstrap "
        "replications of the estimation, and take the trend and the calibration as known. "
        if checks.bands
        else ""
    )
    main, others = checks.robustness.loc[AS_RUN, "leader"], checks.changes["leader"]
    if not isinstance(main, str):
        return "The paths are too extreme for the model, so we name no leading wedge."
    tried = {
        "sample": "on shorter samples",
        "slowly": "around a slowly changing (Hodrick-Prescott) trend",
        "episode": "with the episode's end moved",
    }
    changes = [words for start, words in tried.items() if others.index.str.startswith(start).any()]
    return (
        f"{bands}We repeat the exercise with the settings of both {METHODS['ckm2007'].paper} and "
        f"{METHODS['bckm2016'].paper}, {listed(['with and without adjustment costs', *changes])}. "
        f"The {main} wedge has the highest φ for output in {(others == main).sum()} of the "
        f"{len(others)} cases that differ from our main one. {FULL_RULE}"
    )


def report_page(account: "Account", figures: Path) -> str:
    """`figures` is the folder in which the account's figures have been saved."""
    data, checks = account._data, account._checks
    others = checks.changes["leader"] if checks else None
    shown = ("contributions", "decomposition", "wedges")
    return render(
        TEMPLATES / "report.html",
        account=account,
        command=account._command,
        country=data.country,
        files=data.files,
        wedges=WEDGES,
        plain=plain,
        trust=trust_label(account.verdict, others, len(account.warnings)),
        shares=_shares(account),
        coverage=checks and checks.bands and f"{100 * checks.coverage:g}%",
        cases=checks and checks.robustness.astype(object).fillna("").to_dict("index"),
        pictures={name: Picture.of(figures / f"{name}.png") for name in shown},
        paragraph=methods_paragraph(data, account._run, checks),
        references=REFERENCES,
        rule=FULL_RULE,
    )


def _shares(account: "Account") -> dict[str, list[str]]:
    bands = account.phi_bands
    return {
        str(variable): [
            format_cell(row[wedge], 2) if bands is None else with_bands(bands, 2)[variable, wedge]
            for wedge in WEDGES
        ]
        for variable, row in account.phi.iterrows()
    }


def trust_label(verdict: str | None, others: pd.Series | None, warnings: int) -> tuple[str, str]:
    """A grade, and its words. `others` are the other cases' leaders; None is no support."""
    if verdict in (None, NO_LEADER):
        return "poor", f"Your own estimate: {verdict or 'no verdict'}"
    if others is None or others.empty:
        return "unchecked", "Your own estimate: not checked against other methods and samples"
    answered, cases = others.count(), len(others)
    clean = answered == cases and not warnings
    grade = "good" if clean else "mixed" if 2 * answered > cases else "poor"
    where = "every case" if answered == cases else f"the {answered} that gave an answer, of {cases}"
    count = f"{warnings or 'no'} warning{'s' * (warnings != 1)}"
    return grade, f"Your own estimate: the verdict holds in {where} tried, with {count}"


def plain(text: str) -> str:
    """With words for the methods' names, except where they are quoted as options."""
    for name, words in METHOD_NAMES.items():
        text = re.sub(rf"{name}(?=[^`]*(`[^`]*`[^`]*)*$)", words, text)
    return re.sub(r"\bphi\b", "φ", text)
