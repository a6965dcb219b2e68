"""The step that sets all fits side by side."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.accounting import processes
from cyclework.studies.accounting.banded import Banded
from cyclework.studies.accounting.bands import BIAS
from cyclework.studies.accounting.economy import Fit
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.results import PUBLISHED, Result, keyed
from cyclework.studies.accounting.settings import Case, Episode
from cyclework.studies.accounting.tables import LABELS, METHOD, PHI, output_row


def joint_exhibits(
    samples: dict[str, pd.DataFrame],
    fits: dict[str, Fit],
    replications: list[pd.DataFrame],
    cases: dict[str, Case],
    episodes: dict[str, Episode],
    coverage: float,
) -> dict[str, object]:
    """Each case's process as `process_<case>`, the bootstrap's record, and the comparison."""
    products: dict[str, object] = {}
    statistics: dict[str, float] = {}
    results, rows = [], {}
    for name, fit in fits.items():
        case = cases[name.removesuffix(PUBLISHED)]
        sample = samples[f"accounting_{case.sample}"]
        results.append(result := Result.of(name, sample, fit, replications, coverage))
        if name in cases:
            authors, file = fits.get(name + PUBLISHED), case.authors_estimate
            products[f"process_{name}"] = processes.parameter_table(
                fit, result.basis, result.bootstrap, authors, file
            )
            statistics |= keyed(result.prefix, processes.process_statistics(result))
        for label in case.episodes:
            parts, bands = result.decompose(episodes[label])
            rows[label, name] = Banded.of(output_row, parts, bands)
            every = Banded.of(_every_experiment, parts, bands)
            statistics |= keyed(f"{result.prefix}.{label}", every.statistics)
    record = processes.convergence(results)
    for name, row in record.iterrows():
        statistics |= keyed(f"accounting.{name}.bootstrap", row.to_dict())
    products["bootstrap"] = processes.convergence_table(record)
    if rows:
        products["comparison"] = _comparison_table(rows, fits, coverage)
    return products | {"statistics": statistics}


def _every_experiment(parts: Decomposition, phi: pd.DataFrame) -> pd.DataFrame:
    return output_row(parts, phi, experiments=list(parts.paths))


def _comparison_table(
    rows: dict[tuple[str, str], Banded], fits: dict[str, Fit], coverage: float
) -> Table:
    order = sorted(rows, key=lambda key: key[0])
    table = Banded.stacked({key: rows[key] for key in order}, ["episode", "fit"])
    objectives = pd.Series([fits[name].objective for _, name in order], table.values.index)
    table = Banded(
        table.values.assign(objective=objectives),
        *(end.assign(objective=float("nan")) for end in (table.low, table.high)),
    )
    note = (
        "Detrended output per person at the episode's trough (its first period = 100), in the data "
        f"and with each wedge alone. {PHI} It covers the whole episode, recovery included. Fits "
        "marked published use the authors' parameters, the others our estimate. Objectives (lower "
        f"is better) compare on the same sample only. Parentheses hold {100 * coverage:g}% "
        f"bootstrap bands. {BIAS} {METHOD}"
    )
    title = "The decomposition across samples, variants and estimates"
    return Table(title, table.data, note, display=table.display(2, LABELS))
