"""Business cycle accounting on the data of any country."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import pandas as pd
from pydantic import NonNegativeInt

from cyclework.errors import ConfigError
from cyclework.measure.spans import When
from cyclework.own_data.data.building import UserData
from cyclework.own_data.data.files import Sources
from cyclework.own_data.data.spans import Span, periods_in
from cyclework.own_data.data.table import read_data
from cyclework.own_data.estimate.doubts import Doubts
from cyclework.own_data.estimate.episode import Point
from cyclework.own_data.estimate.run import Choices, changed, run
from cyclework.own_data.exhibits.cautions import about_data, about_fit
from cyclework.own_data.exhibits.result import Account
from cyclework.own_data.exhibits.verdict import about_verdict, assumptions
from cyclework.settings import Section, checked, configured_values, load_section
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.settings import MethodName, Settings, TrendGrowth
from cyclework.userfiles.dates import read_period


class _Seed(Section):
    seed: NonNegativeInt


def account(
    data: Sources | UserData,
    *,
    country: str | None = None,
    episode: Span | None = None,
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
    leave_out: Iterable[When] | None = None,
    checks: bool = True,
    starts: int | None = None,
    seed: int | None = None,
    **file_options: Any,
) -> Account:
    """Measure the four wedges, and find which of them accounts for an episode.

    A method sets the calibration, the adjustment cost, the trend and the linearisation. Any of
    those that is given here overrides it. All rates are annual.

    Args:
        data: A frame or a file, quarterly or annual, with `date` (or the index), real `output`
            and `investment`, `hours`, and `consumption` or `government` (plus net exports). With
            `population` the series are totals; without it, per person. The goods share one unit,
            which may be any. A list of frames or files is read as one, in any of the layouts and
            with any of the other series of docs/own-data.md.
        country: Its code or name, where the data hold several. See also `account_countries`.
        episode: "2008Q1:2011Q3" or a pair of dates. By default, output's deepest fall.
        sample: The span to estimate on, in the same form. By default, all rows.
        method: "bckm2016" for Brinca, Chari, Kehoe and McGrattan (2016), which the field now
            follows, or "ckm2007" for Chari, Kehoe and McGrattan (2007), the default.
        anchor: The date at which the trend meets output per person; 2008Q1 under "bckm2016". If
            it cannot fix a slope, the trend is fitted by least squares and a note says so.
        growth: The trend of output per person, such as 0.016, in place of a measured one.
        population_growth: Likewise. It is zero by default if there is no `population`.
        calibration: Changes to beta, delta, psi, sigma and theta.
        adjustment_cost: The parameter a. Bernanke, Gertler and Gilchrist's is 3.22.
        government_wedge: Whether that wedge is taken in logs or in levels.
        linearize_at: The wedges' "means", as in both papers, or the start of the "episode".
        mean_hours: The mean share of time at work, to which hours are scaled.
        hours_per_person: True if `hours` is not to be divided by `population`.
        leave_out: Dates or spans whose forecast errors are not counted. By default, the
            pandemic's.
        checks: False leaves out the robustness table and the bootstrap, and with them nine
            tenths of the time.
        starts: The number of random starts of the likelihood search.
        seed: Of those starts and of the bootstrap.
        **file_options: columns, sheet, decimal, date_order, encoding: see `FileOptions`.

    Returns:
        An `Account`, which prints as a summary. It has the `verdict`, the tables `phi`,
        `phi_bands`, `robustness`, `moments`, `wedges` and `decomposition`, and `save(folder)`.

    Raises:
        ConfigError: An option is out of range, or a span is not within the data.
        DataError: The table cannot be read, or its series cannot be those of an economy.
        EstimationError: No likelihood search converged.
        ModelError: The model has no stable solution for this episode.

    Example:
        >>> import cyclework
        >>> from cyclework.own_data.data.example import example
        >>> result = cyclework.account(
        ...     example(), method="bckm2016", episode="1979Q1:1982Q4", checks=False
        ... )
        >>> result.verdict
        'efficiency'
        >>> list(result.phi.index)
        ['output', 'hours', 'investment']
    """
    settings = load_section("accounting", Settings)
    own = changed(settings.own_data, mean_hours=mean_hours, starts=starts)
    seed = checked(_Seed, {"seed": configured_values()["seed"] if seed is None else seed}).seed
    method = _method(method)
    trends = _growth(growth, population_growth, anchor)

    read = read_data(data, file_options, country, sample, hours_per_person)
    table = read.table
    if isinstance(leave_out, str):
        leave_out = [leave_out]
    choices = Choices(
        settings=settings,
        method=method,
        calibration=dict(calibration or {}),
        growth=trends,
        anchor=None if anchor is None else _anchor(anchor, table.index),
        adjustment_cost=adjustment_cost,
        government_wedge=government_wedge,
        linearize_at=linearize_at,
        mean_hours=None if mean_hours is None else own.mean_hours,
        hours_per_person=hours_per_person,
        left_out=own.left_out if leave_out is None else tuple(periods_in(leave_out, table.index)),
        starts=own.starts,
        seed=seed,
    )
    main = run(table, choices, episode)
    doubts = Doubts.of(table, main) if checks else None
    notes = (*assumptions(table, main, episode is not None), *read.notes)
    warnings = (
        *about_data(read, main.sample, main.fit.economy, main.fit.left_out),
        *about_verdict(main, doubts),
        *about_fit(main.fit, main.accounts, main.linearized),
    )
    return Account(main.fit, notes, warnings, main, doubts, read)


def _method(name: MethodName | None) -> MethodName:
    if name is None:
        return "ckm2007"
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


def _anchor(when: When, periods: pd.PeriodIndex) -> str:
    """A year stands for its first quarter, and in annual data a quarter for its year."""
    period = read_period(str(when))
    if period is None:
        raise ConfigError(f"The option `anchor` is {when!r}. Give a date, such as 2008Q1 or 2008.")
    return str(period.asfreq(periods.freq, "start"))
