"""An estimate's file: NetCDF that ArviZ opens. Files of every earlier format open too."""

from operator import methodcaller
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import xarray as xr

from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.sampler.diagnostics import Diagnostics
from cyclework.estimate.bayes.sampler.modes import Modes
from cyclework.files import whole_file

FORMAT_VERSION = 2


class Contents(NamedTuple):
    problem: Problem
    modes: Modes
    diagnostics: Diagnostics
    draws: pd.DataFrame
    log_likelihood: pd.DataFrame | None


def write_posterior(path: str | Path, contents: Contents) -> None:
    problem, modes, diagnostics, draws, log_likelihood = contents
    posterior = (
        draws[list(problem.priors)]
        .to_xarray()
        .assign_attrs(
            cyclework_format=FORMAT_VERSION,
            problem=problem.model_dump_json(),
            modes=modes.model_dump_json(),
            diagnostics=diagnostics.model_dump_json(),
        )
    )
    stats = draws.drop(columns=list(problem.priors)).astype({"diverging": bool, "n_steps": int})
    stats = stats.rename(columns={"sampler_energy": "energy"})
    groups = {"posterior": posterior, "sample_stats": stats.to_xarray()}
    if log_likelihood is not None:
        terms = log_likelihood.to_numpy().reshape(*posterior.sizes.values(), -1)
        coordinates = {**posterior.coords, "period": list(log_likelihood)}
        groups["log_likelihood"] = xr.Dataset(
            {"observed": (("chain", "draw", "period"), terms)}, coordinates
        )
    # Through memory, because HDF5 does not fail cleanly on a full disk.
    content = xr.DataTree.from_dict(groups).to_netcdf(engine="h5netcdf")
    try:
        with whole_file(Path(path).expanduser().resolve()) as scratch:
            scratch.write_bytes(content)
    except OSError as error:
        raise DataError(f"Cannot write {path}: {error.strerror}. Name another file.") from None


def read_posterior(path: str | Path) -> Contents:
    try:
        tree = xr.load_datatree(Path(path).expanduser(), engine="h5netcdf")
        posterior = tree["posterior"].to_dataset()
        if posterior.attrs["cyclework_format"] > FORMAT_VERSION:
            raise DataError(f"{path} was written by a later cyclework. Upgrade to read it.")
        if posterior.attrs["cyclework_format"] == 1:
            posterior = _from_format_1(posterior)
        stats = tree["sample_stats"].to_dataset().to_dataframe()
        parts = [posterior.to_dataframe(), stats.rename(columns={"energy": "sampler_energy"})]
        draws, terms = pd.concat(parts, axis=1).astype(float), None
        if "log_likelihood" in tree.children:
            stored = tree["log_likelihood/observed"]
            periods = stored["period"].to_numpy().tolist()
            terms = pd.DataFrame(stored.to_numpy().reshape(len(draws), -1), draws.index, periods)
        return Contents(
            Problem.model_validate_json(posterior.attrs["problem"]),
            Modes.model_validate_json(posterior.attrs["modes"]),
            Diagnostics.model_validate_json(posterior.attrs["diagnostics"]),
            draws,
            terms,
        )
    except (OSError, KeyError, ValueError):
        raise DataError(
            f"{path} is missing, damaged or no saved estimate. Restore it or rebuild it."
        ) from None


def _from_format_1(posterior: xr.Dataset) -> xr.Dataset:
    """The stages study spelt its labor shock with a u. A user's own names stay as they are."""
    options = Problem.model_validate_json(posterior.attrs["problem"]).model_options
    if not {"sectors", "stages"} <= options.keys():
        return posterior
    respelt = methodcaller("replace", "labour", "labor")
    texts = {key: respelt(posterior.attrs[key]) for key in ("problem", "modes", "diagnostics")}
    return posterior.rename({x: respelt(x) for x in map(str, posterior)}).assign_attrs(texts)
