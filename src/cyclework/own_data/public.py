"""`account` and `account_countries`, as users call them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, cast

import loky
from pydantic import NonNegativeInt

from cyclework.errors import ConfigError, CycleworkError
from cyclework.measure.spans import When
from cyclework.own_data.account import Account, accounts_of
from cyclework.own_data.briefing import Briefing, briefing
from cyclework.own_data.estimation import Choices, Point, changed
from cyclework.own_data.example import penn_world_table
from cyclework.own_data.parallel import on_cores
from cyclework.own_data.planning import ALL, Request, is_all
from cyclework.own_data.sample import Span, is_one_span, read_data, span_ends
from cyclework.own_data.selection import Files, Sources
from cyclework.settings import (
    Section,
    changed_from_shipped,
    checked,
    configured_values,
    load_section,
)
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.settings import MethodName, Settings, TrendGrowth
from cyclework.userfiles.options import FileOptions

_MOST_CORES = 5  # for one country and episode: a worker takes seconds to start


class _Seed(Section):
    seed: NonNegativeInt


def account(
    data: Sources | None = None,
    *,
    country: str | Sequence[str] | None = None,
    episode: Span | Sequence[Span] | None = None,
    sample: Span | None = None,
    method: MethodName | None = None,
    anchor: When | None = None,
    growth: float | None = None,
    population_growth: float | None = None,
    calibration: Mapping[str, float] | None = None,
    adjustment_cost: float | None = None,
    government_wedge: Literal["log", "level"] | None = None,
    linearize_at: Point | None = None,
    mean_hours: float | None = None,
    hours_per_person: bool = False,
    series_are_right: bool = False,
    leave_out: Iterable[When] | None = None,
    checks: bool = True,
    starts: int | None = None,
    seed: int | None = None,
    cores: int | None = None,
    progress: bool = True,
    **file_options: Any,
) -> Account | Briefing:
    """Measure the four wedges, and find which of them accounts for an episode.

    A method sets the calibration, the adjustment cost, the trend and the linearisation. Any of
    those that is given here overrides it. All rates are annual.

    Args:
        data: A frame or a file, quarterly or annual, with `date` (or the index), real `output`
            and `investment`, `hours`, and `consumption` or `government` (plus net exports). With
            `population` the series are totals; without it, per person. The goods share one unit,
            which may be any. A list of frames or files is read as one, in any of the layouts and
            with any of the other series of docs/account-reference.md. By default, the pinned Penn
            World Table, which is downloaded to data/raw/pinned/ unless a build here would find it.
        country: Its code or name, where the data hold several; a list of those; or "all".
        episode: "2008Q1:2011Q3" or a pair of dates; a list of those; or "all" for every recession
            of actual output per person. By default, the main one of those recessions.
        sample: The span to estimate on, in the same form. By default, 35 years around the episode.
        method: "bckm2016" for Brinca, Chari, Kehoe and McGrattan (2016), the default, or
            "ckm2007" for Chari, Kehoe and McGrattan (2007).
        anchor: The date at which the trend meets output per person; under "bckm2016", the start of
            the episode. If it cannot fix a slope, least squares does and a note says so.
        growth: The trend of output per person, such as 0.016, in place of a measured one.
        population_growth: Likewise. It is zero by default if there is no `population`.
        calibration: Changes to beta, delta, psi, sigma and theta.
        adjustment_cost: The parameter a. Bernanke, Gertler and Gilchrist's is 3.22.
        government_wedge: Whether that wedge is taken in logs or in levels.
        linearize_at: The wedges' "means", as in both papers, or the start of the "episode".
        mean_hours: The mean share of time at work, to which hours are scaled.
        hours_per_person: True if `hours` is not to be divided by `population`.
        series_are_right: True if output and its parts belong together, though they look otherwise.
        leave_out: Dates or spans whose forecast errors are not counted. By default, the
            pandemic's.
        checks: False leaves out the robustness table and the bootstrap, and with them half
            of the time.
        starts: The number of random starts of the likelihood search.
        seed: Of those starts and of the bootstrap.
        cores: How many to use. By default, all of them.
        progress: Whether to show a bar, in a terminal or a notebook.
        **file_options: columns, sheet, decimal, date_order, encoding: see `FileOptions`.

    Returns:
        An `Account`, which prints as a summary. It has the `verdict`, the tables `phi`,
        `phi_bands`, `robustness`, `moments`, `wedges` and `decomposition`, and `save(folder)`.
        For a list or "all", a `Briefing`, with a `table`, the `accounts` and `save(folder)`. There
        a country or episode that cannot be done is a row with its reason.

    Raises:
        ConfigError: An option is out of range, or a span is not within the data.
        DataError: The table cannot be read, or its series cannot be those of an economy.
        SourceError: A file cannot be read, or the Penn World Table cannot be had.
        EstimationError: No likelihood search converged.
        ModelError: The model has no stable solution for this episode.

    Example:
        >>> import cyclework
        >>> from cyclework.own_data.example import example
        >>> result = cyclework.account(example(), episode="1981Q1:1982Q4", checks=False)
        >>> result.verdict
        'efficiency'
        >>> list(result.phi.index)
        ['output', 'hours', 'investment']
    """
    settings = load_section("accounting", Settings)
    own = changed(settings.own_data, mean_hours=mean_hours, starts=starts)
    config_changes = changed_from_shipped("seed") if seed is None else {}
    seed = checked(_Seed, {"seed": configured_values()["seed"] if seed is None else seed}).seed
    if cores is not None and cores < 1:
        raise ConfigError(f"The option `cores` is {cores}. Give at least 1.")
    choices = Choices(
        settings=settings,
        config_changes=config_changes,
        method=_method(method),
        calibration=dict(calibration or {}),
        growth=_growth(growth, population_growth, anchor),
        adjustment_cost=adjustment_cost,
        government_wedge=government_wedge,
        linearize_at=linearize_at,
        mean_hours=None if mean_hours is None else own.mean_hours,
        hours_per_person=hours_per_person,
        starts=own.starts,
        seed=seed,
    )
    if leave_out is not None:
        leave_out = (leave_out,) if isinstance(leave_out, str) else tuple(leave_out)
    request = Request(choices, sample, anchor, leave_out, series_are_right)
    one_country, one_episode = isinstance(country, str | None), is_one_span(episode)
    countries: list[Any] = [country] if one_country else [*map(str, _listed(country, "country"))]
    episodes: list[Any] = [episode] if one_episode else _listed(episode, "episode")
    for each in episodes:
        if each is not None and not is_all(each):
            span_ends(each, "episode")
    if data is None and country is None:
        raise ConfigError(
            "There is nothing to account for. Give a file, or name a country of the Penn World "
            "Table in the option `country`."
        )
    data = penn_world_table() if data is None else data

    if is_briefing(country, episode):
        files = Files.of(data, checked(FileOptions, file_options))
        return briefing(files, countries, episodes, request, checks, cores, progress)
    read = read_data(data, file_options, countries[0], sample, hours_per_person, series_are_right)
    with on_cores(cores or min(loky.cpu_count(), _MOST_CORES), progress) as shared:
        (result,) = accounts_of(request.plans(read, episodes[0]), shared, checks)
    if isinstance(result, CycleworkError):
        raise result
    return result


def account_countries(data: Sources | None = None, **options: Any) -> Briefing:
    """`account` for every country in the data. One that cannot be done gets a row that says why.

    Args:
        data: As for `account`. A series that names no country is not used.
        **options: Those of `account`, which hold for all countries. Here `checks` adds the
            robustness of each verdict but no bands, which would triple the time.

    Returns:
        A `Briefing`, which prints as a summary. It has a `table`, `figure()` and `save(folder)`.

    Raises:
        ConfigError: An option is out of range, or the data name no countries.
        DataError: The files cannot be read, or no country can be done.

    Example:
        >>> import pandas as pd
        >>> from cyclework import account_countries
        >>> from cyclework.own_data.example import example
        >>> us = example().reset_index()
        >>> both = pd.concat([us.assign(country="US"), us[:8].assign(country="US, cut short")])
        >>> found = account_countries(both, episode="1981Q1:1982Q4", checks=False, cores=1)
        >>> found.table["verdict"].dropna().tolist()
        ['efficiency']
    """
    country = options.pop("country", None) or ALL
    countries = [country] if isinstance(country, str) else country
    return cast(Briefing, account(data, country=countries, **options))


def is_briefing(country: object, episode: object) -> bool:
    single = isinstance(country, str | None) and is_one_span(episode)
    return not single or is_all(country) or is_all(episode)


def _listed(values: Any, option: str) -> list[Any]:
    if not isinstance(values, Iterable) or not (values := list(values)):
        raise ConfigError(
            f"The option `{option}` is {values!r}. Give one value, or a list of some."
        )
    return values


def _method(name: MethodName | None) -> MethodName:
    if name is None:
        return "bckm2016"
    if name not in tuple(METHODS):
        raise ConfigError(f"The option `method` is {name!r}. Set it to {' or '.join(METHODS)}.")
    return name


def _growth(technology: float | None, population: float | None, anchor: When | None) -> TrendGrowth:
    if technology is not None and anchor is not None:
        raise ConfigError("The options `growth` and `anchor` both set the trend. Give only one.")
    for option, rate in (("growth", technology), ("population_growth", population)):
        if rate is not None and not abs(rate) < 0.2:
            raise ConfigError(
                f"The option `{option}` is {rate}. Give a fraction a year: 0.016 for 1.6%."
            )
    return TrendGrowth(population=population, technology=technology)
