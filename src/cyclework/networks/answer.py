"""The result of `industry_shock`. What only the page needs is solved when it is asked for."""

import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError, ModelError
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.findings import listed
from cyclework.exhibits.pages import Picture, ShownTable, render
from cyclework.exhibits.tables import Table
from cyclework.files import ResultsFolder
from cyclework.networks import exhibits
from cyclework.networks.calibration import Calibration
from cyclework.networks.cases import Case, log_gdp, ranking
from cyclework.networks.exhibits import percent, short, shown, signed
from cyclework.networks.solver import largest_share, solve

LEFT_OUT = (
    "The model leaves out time, money and other countries. It compares two equilibria, with no "
    "inventories, investment or path between them. Prices and wages are flexible, so there is no "
    "unemployment and no monetary policy. Imports can be had at fixed world prices, and no other "
    "country is hit."
)
FILES = (
    *("report.html", "summary.txt", "cases.csv", "industries.csv", "ranking.csv"),
    *(
        f"{name}_chart.{x}"
        for name in ("gdp", "industries", "ranking")
        for x in ("pdf", "png", "csv")
    ),
)
_WIDTH, _LINES = 100, 5  # of the summary, and of each of its lists
_SCALES = np.arange(-20, 31) / 20  # of the shock, along the curve


@dataclass(frozen=True, repr=False)
class IndustryShock:
    """What shocks to industries do to real GDP. Changes are in natural logs.

    `log_gdp`, `industries` and the order of `ranking` are those of the main case, which is the
    first row of `cases`. Print it for a summary.
    """

    _calibration: Calibration
    _cases: Sequence[Case]
    _percent: np.ndarray  # each industry's shock
    _rank: float  # the shock by which all are ranked
    _is_ranking: bool  # and no shock was given
    _inputs: Collection[Path]
    _command: str = ""

    @property
    def log_gdp(self) -> float:
        """The exact change in log real GDP."""
        return float(self.cases["log_gdp"].iloc[0])

    @property
    def first_order(self) -> float:
        """Hulten's approximation: the Domar weights times the changes in log productivity."""
        return float(self._a @ self._calibration.network.domar)

    @cached_property
    def cases(self) -> pd.DataFrame:
        """`log_gdp` under each set of elasticities and kind of labor. NaN: no equilibrium."""
        found = log_gdp(self._calibration.network, self._cases, self._a[None]).iloc[0]
        rows = [
            {"elasticities": case.name, "labor": case.labor, **case.elasticities._asdict()}
            | {"log_gdp": found[case.key], "first_order": found["first_order"]}
            for case in self._cases
        ]
        return pd.DataFrame(rows).set_index(["elasticities", "labor"])

    @cached_property
    def industries(self) -> pd.DataFrame:
        """By code: `log_output`, and `log_real_price`, which is relative to the final bundle."""
        network, names = self._calibration.network, self._calibration.names
        economy = self._cases[0].economy(network)
        (x,) = solve(economy, self._a[None])
        p = x[: len(names)]
        columns = {
            "name": names.to_numpy(),
            "domar_weight": network.domar,
            "shock_percent": self._percent,
            "log_output": economy.log_domar(x) - p,
            "log_real_price": p + economy.log_gdp(x),
        }
        return pd.DataFrame(columns, names.index.rename("code"))

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The change in log GDP if each industry in turn takes the same shock, largest first."""
        return ranking(self._calibration, self._cases, self._rank)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was read, and what calibration changed."""
        return self._calibration.notes

    def figures(self) -> dict[str, Figure]:
        main, place = self._cases[0], self._calibration.title
        figures = {"ranking": exhibits.ranking_figure(self.ranking, main, self._rank, place)}
        if shock := self._featured:
            sizes = shock._percent
            lead = sizes[np.abs(sizes).argmax()] or -1.0
            scales = _SCALES[(np.outer(_SCALES, sizes) > -100).all(axis=1)]
            shocks = np.log1p(np.outer(scales, sizes) / 100)
            curve = log_gdp(self._calibration.network, self._cases, shocks).set_axis(scales * lead)
            figures["gdp"] = exhibits.gdp_figure(curve, self._cases, lead, shock._shock_words)
            figures["industries"] = exhibits.industries_figure(shock.industries, main)
        return figures

    def summary(self) -> str:
        main, blocks = self._cases[0], [textwrap.fill(self._headline, _WIDTH)]
        if not self._is_ranking:
            tables = self._tables()
            hit = tables["industries"].display
            assert hit is not None and tables["cases"].display is not None
            blocks.append(_aligned(tables["cases"].display))
            blocks.append(f"Hit hardest, with {main.words}:\n{_aligned(hit.head(_LINES))}")
        top = self.ranking.head(2 * _LINES if self._is_ranking else _LINES)
        lines = {
            "Industry": top["name"],
            "Domar weight": top["domar_weight"].map("{:.3f}".format),
            "First order, %": top["first_order"].map(shown),
            "Real GDP, %": top[main.key].map(shown),
        }
        title = f"The largest effects of {signed(self._rank)} in one industry, with {main.words}:"
        blocks += [f"{title}\n{_aligned(pd.DataFrame(lines))}", textwrap.fill(LEFT_OUT, _WIDTH)]
        notes = (textwrap.fill(f"- {x}", _WIDTH, subsequent_indent="  ") for x in self.notes)
        return "\n\n".join([*blocks, "\n".join(notes)]).replace("−", "-")

    __repr__ = summary

    def save(self, folder: str | Path) -> None:
        """Write the page `report.html`, with its figures and CSV files."""
        with ResultsFolder(Path(folder).expanduser(), FILES, self._inputs).writing() as scratch:
            tables, pictures = self._tables(), {}
            for name, table in tables.items():
                table.save(scratch / f"{name}.csv")
            for name, figure in self.figures().items():
                for suffix in ("pdf", "png", "csv"):
                    figure.save(scratch / f"{name}_chart.{suffix}")
                pictures[name] = Picture.of(scratch / f"{name}_chart.png")
            page = render(
                Path(__file__).with_name("templates") / "report.html",
                place=self._calibration.title,
                headline=self._headline,
                shock=self._featured and self._featured._shock_words,
                is_ranking=self._is_ranking,
                tables={name: ShownTable.of(each.to_markdown()) for name, each in tables.items()},
                pictures=pictures,
                left_out=LEFT_OUT,
                notes=self.notes,
                command=self._command,
                version=version("cyclework"),
            )
            for name, text in {"report.html": page, "summary.txt": self.summary()}.items():
                (scratch / name).write_text(text + "\n", encoding="utf-8", newline="\n")

    def require_equilibrium(self) -> None:
        """Stop if the main case has none, and say where its equilibria end."""
        if self._is_ranking or not np.isnan(self.log_gdp):
            return
        main = self._cases[0]
        share = largest_share(main.economy(self._calibration.network), self._a)
        ends = listed([signed(x, ".4g") for x in percent(share * self._a[self._a != 0])])
        cause = (
            "some industries can no longer make the inputs that they need, however cheap labor is"
            if main.elasticities.value_added < 1
            else "some industries need no labor to make their own inputs, and grow without bound"
        )
        others = self.cases["log_gdp"].dropna()
        way = "".join(f" With `elasticities` {x} there is one." for x in others.index.unique(0))
        raise ModelError(
            f"There is no equilibrium after {self._shock_words}, with {main.words}: {cause}. "
            f"Equilibria end at about {ends}. Try a smaller shock.{way}".replace("−", "-")
        )

    @property
    def _a(self) -> np.ndarray:
        if self._is_ranking:
            raise ConfigError("This is only a ranking: see `ranking`, or give `shocks` as well.")
        return np.log1p(self._percent / 100)

    @property
    def _shock_words(self) -> str:
        hit = pd.Series(self._percent, self._calibration.names)[self._percent != 0]
        if len(hit) > _LINES:
            return f"shocks to the productivity of {len(hit)} industries"
        each = listed([f"{signed(size)} in {name}" for name, size in hit.items()])
        return f"a productivity shock of {each or 'zero'}"

    @property
    def _headline(self) -> str:
        place, keys = self._calibration.title, [case.key for case in self._cases]
        if not self._is_ranking:
            return (
                f"{place}: after {self._shock_words}, {_range(self.cases['log_gdp'])}. To first "
                f"order, from size alone, the change is {shown(self.first_order)}%."
            )
        top, ratios = self.ranking.iloc[0], self.ranking.set_index("name")["ratio"].dropna()
        said = (
            f"{place}: a productivity shock of {signed(self._rank)} matters most in {top['name']}. "
            f"After it, {_range(top[keys].astype(float))}."
        )
        if len(ratios) and np.ptp(ratios) > 0.01:
            said += (
                f" For its size it matters most in {ratios.idxmax()}: {ratios.max():.2f} times the "
                f"first-order effect. Both ranks are for {self._cases[0].words}."
            )
        return said

    @cached_property
    def _featured(self) -> Self | None:
        """The shock that the page traces: for a ranking, the first that has an equilibrium."""
        if not self._is_ranking:
            return self
        first = self._calibration.names.index == self.ranking["ratio"].first_valid_index()
        return replace(self, _percent=self._rank * first, _is_ranking=False) if any(first) else None

    def _tables(self) -> dict[str, Table]:
        place = self._calibration.title
        tables = {"ranking": exhibits.ranking_table(self.ranking, self._cases, self._rank, place)}
        if shock := self._featured:
            tables["cases"] = exhibits.cases_table(shock.cases, self._cases)
            tables["industries"] = exhibits.industries_table(shock.industries, self._cases[0])
        return tables


def _range(changes: pd.Series) -> str:
    """What the cases say of GDP, from the smaller change to the larger."""
    solved = changes.dropna()
    if solved.empty:
        return "there is no equilibrium"
    low, high = sorted([solved.min(), solved.max()], key=abs)
    digits = 2 if abs(high) >= 0.001 else 4
    ends = " to ".join(dict.fromkeys(f"{shown(x, digits)}%" for x in (low, high)))
    said = f"real GDP changes by {ends}" + f" over {len(solved)} cases" * (len(solved) > 1)
    none = len(changes) - len(solved)
    return said + f", and {none} more {'has' if none == 1 else 'have'} no equilibrium" * (none > 0)


def _aligned(frame: pd.DataFrame) -> str:
    """With its first column as the labels."""
    labels = frame.iloc[:, 0].map(short).to_numpy()
    return frame.iloc[:, 1:].set_axis(labels).to_string(float_format="{:.3f}".format)
