"""How a step's inputs are read and its products written, by their type."""

import json
import math
import typing
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pydantic

from cyclework.errors import DataError
from cyclework.files import whole_file
from cyclework.project import RUN

T = TypeVar("T")

TABLE_FORMATS = (".csv", ".tex", ".md")
FIGURE_FORMATS = (".pdf", ".png", ".points.csv")


class SavedBuild(NamedTuple):
    """What a finished build holds of one study, for use outside the workflow."""

    study: str
    results: Path
    processed: Path

    def estimate(self, file: str, kind: type[T]) -> T:
        return self._read(self.results / self.study / "estimates" / file, kind)

    def data(self, name: str, kind: type[T]) -> T:
        return self._read(self.processed / f"{name}.parquet", kind)

    def _read(self, path: Path, kind: type[T]) -> T:
        if not path.is_file():
            raise DataError(
                f"{path} has not been built. Run `{RUN} {self.study}` first, or choose another "
                "build with --vintage, --quick and --case."
            )
        return read_input(str(path), kind)


def read_input(paths: str | Sequence[str], kind: Any) -> Any:
    """Load files as the type that the step's argument is annotated with."""
    if typing.get_origin(kind) is list:
        return [read_input(path, typing.get_args(kind)[0]) for path in _listed(paths)]
    if typing.get_origin(kind) is dict:
        item = typing.get_args(kind)[1]
        return {Path(path).stem: read_input(path, item) for path in _listed(paths)}
    if type(None) in typing.get_args(kind):
        (present,) = set(typing.get_args(kind)) - {type(None)}
        return read_input(paths, present) if paths else None
    (path,) = map(Path, _listed(paths))
    if kind is Path:
        return path
    if hasattr(kind, "load"):
        return kind.load(path)
    try:
        if issubclass(kind, pydantic.BaseModel):
            return kind.model_validate_json(path.read_bytes())
        import pandas as pd  # slow to import, and the fetch steps do without it

        return pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
    except ValueError:
        raise DataError(f"{path} is damaged. Delete it and run again to rebuild it.") from None


def write_products(
    products: Mapping[str, Any], outputs: Mapping[str, str | Sequence[str]], stamp: str
) -> None:
    """Write every product under a scratch name, and rename them only when all are written."""
    if missing := outputs.keys() - products.keys():
        raise TypeError(f"The step returned nothing for the outputs {sorted(missing)}")
    with ExitStack() as renames:
        for name, paths in outputs.items():
            for path in map(Path, _listed(paths)):
                _write(products[name], renames.enter_context(whole_file(path)), stamp)


def _write(product: Any, path: Path, stamp: str) -> None:
    if hasattr(product, "save"):
        (product.stamped(stamp) if stamp and hasattr(product, "stamped") else product).save(path)
    elif isinstance(product, pydantic.BaseModel):
        path.write_text(product.model_dump_json(indent=1) + "\n", encoding="utf-8")
    elif isinstance(product, str):
        path.write_text(product, encoding="utf-8", newline="\n")
    elif isinstance(product, Mapping) and path.suffix == ".json":
        path.write_text(json.dumps(product, indent=1) + "\n", encoding="utf-8")
    elif isinstance(product, Mapping):
        path.write_text(_statistics_text(product), encoding="utf-8", newline="\n")
    elif path.suffix == ".csv":
        product.to_csv(path, index=False, float_format="%.12g", lineterminator="\n")
    else:
        if "processed" in path.parts[-3:-2] and not {"units", "sources"} <= product.attrs.keys():
            raise TypeError("Processed data must carry attrs['units'] and attrs['sources']")
        product.to_parquet(path)


def _statistics_text(statistics: Mapping[str, float]) -> str:
    if undefined := [key for key, value in statistics.items() if math.isnan(value)]:
        raise DataError(
            f"These statistics came out undefined: {', '.join(undefined)}. "
            "Check that the configured sample is long enough for them."
        )
    rows = [f"{key},{value:.12g}" for key, value in statistics.items()]
    errors = [getattr(value, "error", 0.0) for value in statistics.values()]  # as `Drawn` has
    if any(errors):
        return "key,value,error\n" + "".join(map("{},{:.4g}\n".format, rows, errors))
    return "".join(f"{row}\n" for row in ("key,value", *rows))


def _listed(paths: str | Sequence[str]) -> list[str]:
    return [paths] if isinstance(paths, str) else list(paths)
