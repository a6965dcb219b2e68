"""One answer from the model, outside the workflow.

The economy is calibrated afresh from the parsed sources, so it never lags behind the config.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.project import ROOT
from cyclework.settings import configured_values, load_section
from cyclework.studies.sectors.model.importance import Importance, importance
from cyclework.studies.sectors.model.settings import Parameters
from cyclework.studies.sectors.network.settings import BRIDGES
from cyclework.studies.sectors.network.united_states import Accounts
from cyclework.studies.sectors.settings import Settings

_PARSED = ("use_tables", "capital_flows", "industry_indexes", "klems")
_MOST_FOR_MAXIMA = 100  # industries; the search starts once from each


def query(
    parameters: Mapping[str, float] | None = None,
    concordance: Path | None = None,
    output: Mapping[str, Any] | None = None,
    vintage: str | None = None,
) -> Importance:
    """The configured benchmark, with changes to its parameters, industries or `output` settings."""
    if unknown := [name for name in parameters or {} if name not in Parameters.model_fields]:
        raise ConfigError(
            f"The sectors model has no parameter {', '.join(unknown)}. "
            f"It takes: {', '.join(Parameters.model_fields)}."
        )
    changes = {"model": {"parameters": parameters or {}}, "output": output or {}}
    settings = load_section("sectors", Settings, changes)
    file = _located(concordance or settings.concordance)
    accounts = load_accounts(vintage or configured_values()["vintage"] or "pinned")
    return importance(accounts.economy(file, settings.network, settings.output), settings.model)


def load_accounts(vintage: str = "pinned") -> Accounts:
    """The sources as the workflow has parsed them under the current folder."""
    if vintage == "bundled":
        raise DataError("The bundled vintage has no input-output table. Use --vintage pinned.")
    tables = []
    for name in _PARSED:
        path = Path("data", "processed", vintage, f"{name}.parquet")
        build = f"`./run data --config vintage={vintage}` (or `cyclework run data ...`)"
        if not path.is_file():
            raise DataError(
                f"The industry data are not built here: there is no {path}. Run {build} first."
            )
        try:
            tables.append(pd.read_parquet(path))
        except ValueError:
            raise DataError(f"{path} is damaged. Delete it and run {build}.") from None
    bridges = {name: _located(Path(f"config/concordances/{name}.csv")) for name in BRIDGES}
    use_tables, capital_flows, indexes, klems = tables
    return Accounts(use_tables, capital_flows, indexes, klems, bridges)


def cautions(found: Importance) -> list[str]:
    """What a reader of this R² should know."""
    periods, industries = found.counted.shape
    said = []
    if found.near_singular:
        said.append(
            "The filter is nearly singular at these parameters (smallest eigenvalue "
            f"{found.model.smallest_eigenvalue:.3g}), so the shocks are poorly identified."
        )
    if found.is_short:
        said.append(f"With {periods} periods for {industries} industries, R2 is poorly determined.")
    if found.factor.at_bound:
        closest = found.shocks.columns[found.factor.uniquenesses.argmin()]
        said.append(f"The common factor is in effect the shock of one industry: {closest}.")
    if industries <= _MOST_FOR_MAXIMA and found.highest is not found.maxima[0]:
        said.append(
            "The factor likelihood has a higher maximum than the textbook start's, with R2 = "
            f"{found.r2_at(found.highest):.3f}."
        )
    return said


def _located(path: Path) -> Path:
    for place in (path.expanduser(), ROOT / path):
        if place.is_file():
            return place
    raise ConfigError(f"There is no file {path}. Check the path.")
