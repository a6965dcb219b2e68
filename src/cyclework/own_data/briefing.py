"""Several countries and episodes side by side: a table, a page, and each pair's own results."""

import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cyclework.errors import ConfigError, CycleworkError, DataError
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.markup import as_csv_text
from cyclework.exhibits.pages import Picture, render
from cyclework.exhibits.tables import Table
from cyclework.files import ResultsFolder
from cyclework.own_data import account
from cyclework.own_data.account import Account, accounts_of
from cyclework.own_data.figures import phi_figure
from cyclework.own_data.parallel import on_cores
from cyclework.own_data.planning import Plan, Request, is_all
from cyclework.own_data.published import PAPER
from cyclework.own_data.report import TEMPLATES, plain
from cyclework.own_data.robustness import FULL_RULE, captioned
from cyclework.own_data.sample import Span, usable
from cyclework.own_data.selection import Files
from cyclework.own_data.user_data import build
from cyclework.studies.accounting.settings import WEDGES
from cyclework.userfiles.countries import Country, named_country

PAGE = "briefing.html"
_DETAILS = ("contributions", "robustness", "published")
FILES = (
    PAGE,
    *(f"countries.{suffix}" for suffix in ("csv", "tex", "xlsx", "pdf", "png")),
    *(f"countries_{name}.csv" for name in _DETAILS),
)
COLUMNS = (
    *("country", "episode", "verdict", *WEDGES, "change", "raw_change", "trough", "grounds"),
    *("published", "cases", "cases_agreeing", "episode_first", "episode_last"),
    *("method", "first", "last", "folder", "reason", "warnings", "notes"),
)
_SHOWN = {
    **{name: name.capitalize() for name in ("country", "episode", "verdict")},
    **{wedge: f"φ, {wedge}" for wedge in WEDGES},
    "raw_change": "Actual, %",
    "change": "Detrended, %",
    "trough": "By",
    "published": "Published",
}
_NO_VERDICT = "no verdict"
_MOST_PRINTED = 24  # rows of the summary


class Pair(NamedTuple):
    """A country and an episode, with their accounts or why there are none."""

    code: str
    country: str
    episode: str
    outcome: Account | CycleworkError


@dataclass(frozen=True, repr=False, eq=False)
class Briefing:
    """The accounts of several countries or episodes. It prints as a summary."""

    _pairs: Sequence[Pair]
    _inputs: Collection[Path] = ()
    _cores: int | None = None
    _progress: bool = True
    _command: str = ""

    @property
    def accounts(self) -> dict[tuple[str, str], Account]:
        """By the `country` and `episode` of the table. A pair that failed has none."""
        return {(pair.country, pair.episode): each for pair, each in self._done.values()}

    @cached_property
    def table(self) -> pd.DataFrame:
        """The verdict, output's φ and its change for each pair, or the `reason` why it has none."""
        folders = {pair[:3]: folder for folder, (pair, _) in self._done.items()}
        rows = [
            pair._asdict() | _row(pair.outcome) | {"folder": folders.get(pair[:3])}
            for pair in self._pairs
        ]
        return pd.DataFrame(rows, columns=["code", *COLUMNS]).set_index("code")

    @property
    def contributions(self) -> pd.DataFrame | None:
        """Each `Account.contributions`, one below the other."""
        return self._stacked(lambda each: each.contributions.rename(index=str))

    @property
    def robustness(self) -> pd.DataFrame | None:
        """Each `Account.robustness`, one below the other; None without `checks`."""
        return self._stacked(lambda each: each.robustness)

    @property
    def published(self) -> pd.DataFrame | None:
        """Output's φ here and in the 2016 paper, and what differs; None if it has no such pair."""
        return self._stacked(_beside_the_paper)

    def summary(self) -> str:
        judged, total = self._judged, len(self.table)
        counts = "; ".join(f"{x}, {n}" for x, n in judged["verdict"].value_counts().items())
        lines = [f"Countries and episodes with a verdict: {len(judged)} of {total}."]
        if len(judged):
            lines.append(f"By verdict: {counts}.")
        if len(judged) and judged["cases"].isna().all():
            lines.append("Other methods and samples were not tried.")
        if warned := (judged["warnings"] != "").sum():
            lines.append(f"The table has warnings for {warned}.")
        if total > _MOST_PRINTED:
            lines.append(
                "It gives the reason for each that has no verdict." * (len(judged) < total)
            )
            return textwrap.fill(" ".join([*lines, self._config_note]), 80)
        blocks = [" ".join([*lines, self._config_note]), *self._reasons]
        shown = self._shown.drop(columns=[_SHOWN[wedge] for wedge in WEDGES])
        table = shown.to_string(index=False, float_format="{:+z.1f}".format, na_rep="")
        return "\n\n".join([table, *(textwrap.fill(block, 80) for block in blocks)])

    def figure(self) -> Figure:
        absent = len(self.table) - len(self._judged)
        missing = f" Not shown, for want of a verdict: {absent}." * bool(absent)
        return phi_figure(self._judged, f"The verdict stands at the right. {self._note}{missing}")

    def save(self, folder: Path | str) -> None:
        """Write the page, the tables, and a folder for each pair. See `Account.save`."""
        results = results_folder(Path(folder), self._inputs, self._done)
        with results.writing() as scratch:
            jobs = [
                partial(replace(each, _command=self._command)._write, scratch / name)
                for name, (_, each) in self._done.items()
            ]
            with on_cores(self._cores, self._progress) as cores:
                cores.map(jobs, "Figures")
            self._write(scratch)
        for earlier in {Path(name).parent.name for name in results.names} - {"", *self._done}:
            with suppress(OSError):  # the user keeps something there
                (results.path / earlier).rmdir()

    def __repr__(self) -> str:
        return self.summary()

    @cached_property
    def _done(self) -> dict[str, tuple[Pair, Account]]:
        """The pairs that have accounts, by the name of their folder."""
        done: dict[str, tuple[Pair, Account]] = {}
        for pair in self._pairs:
            if isinstance(pair.outcome, Account):
                place = "-".join(re.findall(r"[^\W_]+", pair.country.casefold()))[:40]
                name = f"{place}_{pair.episode}".lstrip("_")
                done[f"{name}_{len(done)}" if name in done else name] = pair, pair.outcome
        return done

    @property
    def _judged(self) -> pd.DataFrame:
        return self.table[self.table["verdict"].notna()]

    @property
    def _shown(self) -> pd.DataFrame:
        table = self.table[list(_SHOWN)].reset_index(drop=True)
        table["verdict"] = [
            captioned(label, grounds) if isinstance(label, str) else _NO_VERDICT
            for label, grounds in self.table[["verdict", "grounds"]].to_numpy()
        ]
        if table["published"].isna().all():
            table = table.drop(columns="published")
        return table.rename(columns=_SHOWN)

    @property
    def _reasons(self) -> list[str]:
        rows = self.table.dropna(subset="reason").itertuples()
        return [f"{', '.join(filter(None, [x.country, x.episode]))}: {x.reason}" for x in rows]

    @property
    def _config_note(self) -> str:
        return " ".join(sorted({x._run.choices.config_note for x in self.accounts.values()}))

    @property
    def _note(self) -> str:
        first = next(iter(self.accounts.values()))
        source = f" The data are from {first._data.recipe.title}." if first._data.recipe else ""
        untried = " Other methods and samples were not tried." * (first.robustness is None)
        return (
            "φ is each wedge's share of the fit to detrended output per person, by the method "
            f"{plain(first.method)}.{source} {FULL_RULE}{untried} {self._config_note}"
        ).strip()

    def _stacked(self, part: Callable[[Account], pd.DataFrame | None]) -> pd.DataFrame | None:
        parts = {key: x for key, each in self.accounts.items() if (x := part(each)) is not None}
        return pd.concat(parts, names=["country", "episode"]).reset_index() if parts else None

    def _write(self, folder: Path) -> None:
        note = (
            f"{self._note} The percent changes are of output per person, by the date at which "
            "the detrended series has moved furthest."
        )
        if self.table["published"].notna().any():
            note += f" The published verdict is by the φ of {PAPER}, whose data differ."
        few = len(self._reasons) <= _MOST_PRINTED / 4
        reasons = self._reasons if few else ["The CSV file gives the reason for each empty row."]
        digits = {label: 2 if name in WEDGES else 1 for name, label in _SHOWN.items()}
        title = "Which wedge accounts for output, by country and episode"
        table = Table(title, self.table, " ".join([note, *reasons]), digits, self._shown)
        for suffix in ("csv", "tex"):
            table.save(folder / f"countries.{suffix}")
        details = {name: x for name in _DETAILS if (x := getattr(self, name)) is not None}
        for name, detail in details.items():
            Table(name, detail).save(folder / f"countries_{name}.csv")
        with pd.ExcelWriter(folder / "countries.xlsx", engine="openpyxl") as book:
            sheets = {"verdicts": self.table.reset_index(), **details}
            for name, sheet in (sheets | {"note": pd.DataFrame({"note": [note]})}).items():
                sheet.map(as_csv_text).to_excel(book, sheet_name=name, index=False)
        if len(self._judged):
            figure = self.figure()
            for suffix in ("pdf", "png"):
                figure.save(folder / f"countries.{suffix}")
        page = render(
            TEMPLATES / PAGE,
            rows=self.table.astype(object).where(self.table.notna(), None).to_dict("records"),
            note=note,
            details=details,
            shares=len(self._judged) and Picture.of(folder / "countries.png"),
            pairs={
                name: (pair, each, Picture.of(folder / name / "contributions.png"))
                for name, (pair, each) in self._done.items()
            },
            wedges=WEDGES,
            plain=plain,
            captioned=captioned,
            command=self._command,
        )
        (folder / PAGE).write_text(page + "\n", encoding="utf-8", newline="\n")


def results_folder(
    path: Path, inputs: Collection[Path], pairs: Iterable[str] = ()
) -> ResultsFolder:
    """The folders of an earlier briefing's pairs count among its results."""
    folder = ResultsFolder(path, FILES, inputs, _holds_countries)
    found = (re.fullmatch(r"(\w[\w-]*)/report\.html", name) for name in folder.record())
    names = dict.fromkeys([*pairs, *(each[1] for each in found if each)])
    return replace(folder, names=[*FILES, *(f"{x}/{y}" for x in names for y in account.FILES)])


def _holds_countries(folder: Path) -> bool:
    table = folder / "countries.csv"
    return table.is_file() and bool(
        re.match(b"code,country,(episode,)?verdict,", table.read_bytes())
    )


def briefing(
    files: Files,
    countries: Sequence[str | None],
    episodes: Sequence[Span | None],
    request: Request,
    checks: bool,
    cores: int | None,
    progress: bool,
) -> Briefing:
    """For every country in the files there are no bands, which would triple the time."""
    every = any(map(is_all, countries))
    if every and not files.countries:
        raise ConfigError(
            "The data name no countries. Give the header of their column in the option `columns`, "
            "as in country=REGION."
        )
    chosen: Sequence[Country | str | None] = files.countries if every else countries
    planned: dict[tuple[str, str, str], Plan | CycleworkError] = {}
    for country in chosen:
        for key, plan in _planned(files, country, episodes, request, shared=len(chosen) == 1):
            planned.setdefault(key, plan)
    plans = {key: plan for key, plan in planned.items() if isinstance(plan, Plan)}
    with on_cores(cores, progress) as shared:
        done = accounts_of([*plans.values()], shared, checks, bands=not every)
    outcomes: dict[Any, Any] = planned | dict(zip(plans, done, strict=True))
    pairs = [Pair._make((*key, outcome)) for key, outcome in outcomes.items()]
    if not any(isinstance(each, Account) for each in done):
        reasons = [str(each) for each in done or outcomes.values()]
        raise DataError(
            f"None of the {len(pairs)} countries and episodes can be done. "
            + max(reasons, key=reasons.count)
        )
    return Briefing(pairs, files.paths, cores, progress)


def _planned(
    files: Files,
    country: Country | str | None,
    episodes: Sequence[Span | None],
    request: Request,
    shared: bool,
) -> Iterator[tuple[tuple[str, str, str], Plan | CycleworkError]]:
    """Each with its code, country and episode. With `shared`, series need name no country."""
    try:
        read = build(files, country, request.choices.hours_per_person, shared)
        country = read.country
        data = usable(read, request.sample, request.series_are_right)
    except CycleworkError as error:
        if isinstance(country, str):
            with suppress(CycleworkError):
                country = named_country(files.countries, country)
        yield from (((*_names(country), _label(episode)), error) for episode in episodes)
        return
    for episode in episodes:
        try:
            plans = request.plans(data, episode)
        except CycleworkError as error:
            yield (*_names(country), _label(episode)), error
        else:
            yield from (((*_names(country), _label(plan.episode)), plan) for plan in plans)


def _names(country: Country | str | None) -> tuple[str, str]:
    return (country.code, country.name) if isinstance(country, Country) else (country or "",) * 2


def _label(episode: Span | None) -> str:
    """With a hyphen, since a spreadsheet takes 2007:2013 for a time."""
    ends = episode.split(":") if isinstance(episode, str) else episode or ()
    return "-".join("" if end is None else str(end) for end in ends)


def _row(result: Account | CycleworkError) -> dict[str, Any]:
    """φ without a verdict is left out, so that it cannot be quoted by mistake."""
    if isinstance(result, CycleworkError):
        return {"reason": " ".join(str(result).split())}
    periods, phi = result.wedges.index, result.phi.loc["output"]
    row = {
        "change": result.change["detrended"],
        "raw_change": result.change["raw"],
        "trough": str(result.change.name),
        "published": result.published and result.published.verdict,
        "episode_first": str(result.episode[0]),
        "episode_last": str(result.episode[1]),
        "method": result.method,
        "first": str(periods[0]),
        "last": str(periods[-1]),
        "warnings": " ".join(result.warnings),
        "notes": " ".join(result.notes),
    }
    if result.verdict is None:
        return row | {"reason": f"No verdict: {result.grounds}."}
    if result._checks:
        leaders = result._checks.changes["leader"]
        row |= {"cases": len(leaders), "cases_agreeing": (leaders == phi.idxmax()).sum()}
    return row | {"verdict": result.verdict, "grounds": result.grounds, **phi}


def _beside_the_paper(result: Account) -> pd.DataFrame | None:
    if not (paper := result.published):
        return None
    ours = {"verdict": result.verdict, **result.phi.loc["output"]} if result.verdict else {}
    rows = {
        "ours": ours,
        PAPER: {"verdict": paper.verdict, **paper.phi, "differences": paper.in_words},
    }
    columns = ["verdict", *WEDGES, "differences"]
    return pd.DataFrame(rows.values(), pd.Index(rows, name="whose"), columns)
