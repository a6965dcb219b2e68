"""A data set in the formats of Stata, Excel, R and pandas."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from cyclework.datasets.codebook import codebook
from cyclework.errors import ConfigError

_STATA_LABEL = 80  # characters


def as_csv(table: pd.DataFrame) -> str:
    return table.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def _csv(name: str, table: pd.DataFrame, path: Path) -> None:
    path.write_text(as_csv(table), encoding="utf-8", newline="\n")


def _stata(name: str, table: pd.DataFrame, path: Path) -> None:
    labels = {}
    for column, label in table.attrs["labels"].items():
        with_unit = f"{label} ({table.attrs['units'][column]})"
        is_amount = table[column].dtype == float and len(with_unit) <= _STATA_LABEL
        labels[column] = with_unit if is_amount else label
    table.to_stata(
        path,
        write_index=False,
        convert_dates={"date": "td"},
        data_label=table.attrs["title"],
        variable_labels=labels,
        version=118,
    )


def _excel(name: str, table: pd.DataFrame, path: Path) -> None:
    sheets = {name: table, "codebook": codebook({name: table})}
    with pd.ExcelWriter(path, engine="openpyxl") as book:
        for sheet, each in sheets.items():
            days = {column: each[column].dt.date for column in each.select_dtypes("datetime")}
            each.assign(**days).to_excel(book, sheet_name=sheet, index=False, freeze_panes=(1, 0))
            for cell in book.sheets[sheet][1]:  # in a narrow column, a date shows as ####
                book.sheets[sheet].column_dimensions[cell.column_letter].width = 18


def _parquet(name: str, table: pd.DataFrame, path: Path) -> None:
    table.to_parquet(path, index=False)


FORMATS = {".csv": _csv, ".dta": _stata, ".xlsx": _excel, ".parquet": _parquet}


def writer(path: Path) -> Callable[[str, pd.DataFrame, Path], None]:
    if path.suffix.lower() not in FORMATS:
        raise ConfigError(
            f"The name {path.name} ends in no format that cyclework writes. End it in one of "
            f"{', '.join(FORMATS)}."
        )
    return FORMATS[path.suffix.lower()]
