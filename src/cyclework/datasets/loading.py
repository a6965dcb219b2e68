"""`load_data`: have the workflow build one data set, wherever the caller is, and read it."""

import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock

from cyclework.datasets.schema import DATA_SETS, data_set
from cyclework.errors import ERROR_MARK, ConfigError, CycleworkError
from cyclework.project import ROOT, build_name, cache_folder
from cyclework.settings import RUN_KEYS, configured_values, merged, nested
from cyclework.sources.concordances import read_concordance
from cyclework.sources.vintages import require_frozen
from cyclework.workers import run_tied
from cyclework.workflow.command_line import snakemake_command

_SCENARIO = "data-request"  # changed settings must not overwrite the folder's own results


def load_data(
    name: str,
    vintage: str = "pinned",
    concordance: str | Path | Mapping[str, str] | pd.Series | None = None,
    settings: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """One of the reconstructed data sets. The first call fetches and builds what that set needs.

    Args:
        name: `us_quarterly`, `inventories`, `industries`, `input_output`, `investment_flows`,
            `wedges` or `industry_shocks`.
        vintage: `pinned`, `latest`, or the name of a frozen vintage.
        concordance: For the sets of industries, your own industry for each of BEA's summary
            codes: a mapping, or a file with the columns `code` and `industry`.
        settings: Changes to the config, such as `{"mirrors": "~/data"}`.

    Returns:
        A row for each observation, with a column `date`. `attrs` holds the columns' `labels` and
        `units`, and the `sources`.

    Raises:
        CycleworkError: There is no such set or vintage, a source cannot be had, or the
            concordance leaves out a code.

    Example:
        >>> import cyclework as cw
        >>> stocks = cw.load_data("inventories")  # doctest: +SKIP
        >>> stocks.set_index("date")["retail_real"].plot()  # doctest: +SKIP
        >>> try:
        ...     cw.load_data("stocks")
        ... except cw.CycleworkError as error:
        ...     print(str(error)[:66])
        There is no data set `stocks`. Choose from us_quarterly, inventori
    """
    regrouping, changes = data_set(name).concordance, nested(settings or {})
    vintage = changes.pop("vintage", vintage)
    if vintage == "bundled":
        raise ConfigError("The bundled vintage has no data sets. Ask for pinned or latest.")
    if concordance is not None and not regrouping:
        sets = ", ".join(other for other, each in DATA_SETS.items() if each.concordance)
        raise ConfigError(f"The set {name} has no industries to regroup. These do: {sets}.")
    folder = _working_folder(str(vintage))
    with tempfile.TemporaryDirectory() as scratch:
        if concordance is not None:
            changes = merged(changes, nested({regrouping: _as_file(concordance, Path(scratch))}))
        config = _config(changes, vintage, folder)
        file = f"results/{build_name(vintage, config['scenario'])}/datasets/{name}.parquet"
        with FileLock(folder / ".snakemake/data.lock"):  # a second caller waits its turn
            _build(file, config, folder, Path(scratch))
            return pd.read_parquet(folder / file)


def _working_folder(vintage: str) -> Path:
    """The caller's, if the workflow is run there. The pinned data need litter no other folder."""
    here = Path.cwd()
    if (here / "config/config.yaml").is_file() or (here / "data/raw" / vintage).is_dir():
        return here
    if vintage == "pinned":
        return cache_folder() / "data"
    if (ROOT / "data/raw" / vintage).is_dir():
        return ROOT
    if vintage != "latest":
        require_frozen(Path("data/raw", vintage))
    return here


def _as_file(concordance: Any, scratch: Path) -> str:
    if isinstance(concordance, Mapping | pd.Series):
        table = pd.Series(concordance, name="industry").rename_axis("code")
        table.to_csv(concordance := scratch / "concordance.csv")
    path = Path(concordance).expanduser()
    path = ROOT / path if not path.exists() and (ROOT / path).is_file() else path.absolute()
    read_concordance(path)  # a fault need not wait for the sources
    return str(path)


def _config(changes: dict[str, Any], vintage: str, folder: Path) -> dict[str, Any]:
    config = {key: value for key, value in changes.items() if key in RUN_KEYS}
    config = {"scenario": None, **config, "vintage": vintage, "quick": False}
    if own := {key: value for key, value in changes.items() if key not in RUN_KEYS}:
        if config["scenario"]:
            raise ConfigError("Give a scenario, or a concordance and settings, but not both.")
        config |= {"scenario": _SCENARIO, "scenarios": {_SCENARIO: own}}
    if folder != Path.cwd():
        mirrors = changes.get("mirrors", configured_values()["mirrors"]) or []
        named = [mirrors] if isinstance(mirrors, str | Path) else mirrors
        places = [base / Path(x).expanduser() for base in (Path.cwd(), ROOT) for x in named]
        places += [] if "mirrors" in changes else [ROOT / "data/raw/pinned"]
        config["mirrors"] = list(dict.fromkeys(str(place.resolve()) for place in places))
    return config


def _build(target: str, config: dict[str, Any], folder: Path, scratch: Path) -> None:
    (file := scratch / "config.yaml").write_text(json.dumps(config, default=str), encoding="utf-8")
    command = snakemake_command([target, "--configfile", str(file)])
    with (scratch / "output").open("w+", encoding="utf-8", errors="replace") as output:
        status = run_tied(command, folder, {**os.environ, "CYCLEWORK_PROGRESS": "0"}, output)
        output.seek(0)
        last = output.read().rpartition(ERROR_MARK)[2]
    if status:
        raise CycleworkError(last.partition("\nWorkflowError")[0].strip()[-3000:])
