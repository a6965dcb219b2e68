"""The 2016 paper's accounts of each country, and the same with one thing changed."""

import logging

import pandas as pd
from scipy.io import loadmat

from cyclework.sources.receipts import Source
from cyclework.studies.accounting.countries.data import WITH_TAXES, sample_of
from cyclework.studies.accounting.countries.settings import (
    AT_PUBLISHED,
    AUTHORS,
    Country,
    CountrySettings,
    Run,
)
from cyclework.studies.accounting.estimate.likelihood import objective
from cyclework.studies.accounting.estimate.methods import METHODS, Setup
from cyclework.studies.accounting.estimate.parameters import Process, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import (
    Accounting,
    Decomposition,
    component_moments,
)
from cyclework.studies.accounting.settings import (
    WEDGES,
    AnnualCalibration,
    Episode,
    ModelVariant,
    TrendGrowth,
)

logger = logging.getLogger(__name__)


def country_accounts(
    samples: pd.DataFrame,
    authors: Source,
    run: Run,
    settings: CountrySettings,
    calibration: AnnualCalibration,
    variant: ModelVariant,
    smoothing: float,
    seed: int,
) -> pd.DataFrame:
    """Workflow step: a row for each `country`, with the columns of `summary`."""
    method, rows = METHODS["ckm2007" if run == "ckm2007" else "bckm2016"], {}
    members = dict(settings.members)
    if "USA" in members and run != "with_taxes":
        members[AUTHORS] = members["USA"]
    for code, country in members.items():
        logger.info("%s", code)
        sample = sample_of(samples, code + WITH_TAXES * (run == "with_taxes"))
        printed = country.printed_growth if run == "printed_trend" else None
        given = TrendGrowth(population=None, technology=printed)
        setup = Setup.of(method, sample, calibration, variant, given)
        fit = estimate(
            sample, setup.calibration, setup.variant, setup.growth, settings.starts, seed
        )
        rows[code] = summary(sample, fit, settings, country, smoothing)
        rows[code]["anchored"] = float(setup.trend.anchor is not None)
        if code == AUTHORS and run == "main":
            theirs = at_authors_estimate(sample, fit, authors)
            rows[AT_PUBLISHED] = summary(*theirs, settings, country, smoothing)
    return pd.DataFrame(rows).T.rename_axis("country").reset_index()


def summary(
    sample: pd.DataFrame,
    fit: WedgeFit,
    settings: CountrySettings,
    country: Country,
    smoothing: float,
) -> dict[str, float]:
    """Tables 1, 2 and 5 under keys `<statistic>.<variable>.<wedge>`, and what they rest on."""
    accounts = Accounting(sample, fit.economy, fit.process)
    first, last = settings.episode.first, settings.episode.last
    window = Decomposition.of(accounts, Episode(first=first, trough=last, last=last))
    fall = Decomposition.of(
        accounts, Episode(first=first, trough=country.trough, last=country.trough)
    )
    moments = component_moments(accounts, first, smoothing)
    tables = {
        "phi": window.phi,
        "change": fall.at_trough.loc[["data", *WEDGES]].T - 100,
        **{name: moments.xs(name, level="statistic") for name in ("relative_sd", "correlation")},
    }
    values = {
        f"{name}.{variable}.{wedge}": value
        for name, table in tables.items()
        for (variable, wedge), value in table.stack().items()
    }
    miss = accounts.linear_miss(window.periods)
    return values | {
        "linear_error": 100 * miss.error,
        "rough": float(miss.rough),
        "periods": len(sample),
        "population_growth": fit.economy.population_growth,
        "technology_growth": fit.economy.technology_growth,
        "adjustment_cost_quarterly": fit.economy.rates["a"],
        "objective": fit.objective,
        "times_found": fit.times_found,
        "absurd": float(bool(window.absurdity)),
    }


def at_authors_estimate(
    sample: pd.DataFrame, ours: WedgeFit, source: Source
) -> tuple[pd.DataFrame, WedgeFit]:
    """Their US sample in their units, on which the wedges' means depend, and their process."""
    saved = loadmat(source.path("worktemp.mat"), simplify_cells=True)["worktemp"]
    goods = ["output", "investment", "government"]
    scale = saved["mled"][0, 1] / sample["output"].iloc[0]  # the first column holds dates
    sample = sample.assign(**{name: scale * sample[name] for name in goods})
    process = Process.of_authors(saved["mle"]["Theta"])
    value = objective(ours.economy, process, ours.economy.observed(sample))
    return sample, ours.model_copy(update={"process": process, "objective": value, "searches": ()})
