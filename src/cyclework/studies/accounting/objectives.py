"""Objectives on the samples as the authors saved them, whose rounding moves the last digits."""

from cyclework.sources.receipts import Source
from cyclework.studies.accounting.authors_tables import finished_sample
from cyclework.studies.accounting.depression.sample import saved_sample
from cyclework.studies.accounting.economy import Fit
from cyclework.studies.accounting.likelihood import objective
from cyclework.studies.accounting.results import PUBLISHED


def saved_sample_objectives(
    fits: dict[str, Fit], quarterly: Source, annual: Source
) -> dict[str, float]:
    """At the authors' parameters and at our estimate, so that both compare with the paper's."""
    samples = {4: finished_sample(quarterly), 1: saved_sample(annual)}
    values = {}
    for name, fit in fits.items():
        observed = fit.economy.observed(samples[fit.economy.periods_a_year].loc[: fit.last])
        kind = "objective_at_published" if name.endswith(PUBLISHED) else "best_objective"
        key = f"{name.removesuffix(PUBLISHED)}.{kind}"
        # The paper's main estimate has the short key.
        prefix = "accounting" if name == f"quarterly{PUBLISHED}" else "accounting.variants"
        values[f"{prefix}.{key}"] = objective(fit.economy, fit.process, observed)
    return values
