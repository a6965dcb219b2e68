"""The table of every specification that was tried."""

import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.results.alternatives import Peak, peak_cautions
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.exhibits.tables import Table
from cyclework.studies.inventories.data.samples import BAND_PASS
from cyclework.studies.inventories.estimate.alternatives import alternative_results
from cyclework.studies.inventories.estimate.problems import Specification
from cyclework.studies.inventories.settings import ProblemSettings, SensitivitySettings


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
