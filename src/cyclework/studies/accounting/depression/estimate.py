"""An episode in the nonlinear model: its wedges, and each run's paths when only some move.

The episode's years are appended to the Markov chain as states of their own. They lead to the
grid and are never entered again, so the grid's rule is solved first and theirs follows from it.
"""

import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError, ModelError
from cyclework.measure.spans import between
from cyclework.measure.trends import without_growth
from cyclework.studies.accounting.depression.model.equations import (
    Conditions,
    Equilibrium,
    parameters,
)
from cyclework.studies.accounting.depression.model.finite_elements import Mesh, Rule, solve_rule
from cyclework.studies.accounting.depression.model.markov import Chain
from cyclework.studies.accounting.depression.settings import Bins, Method
from cyclework.studies.accounting.estimate.parameters import Process, Prototype, WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, Decomposition
from cyclework.studies.accounting.model import equations
from cyclework.studies.accounting.model.equations import labor_wedge, production
from cyclework.studies.accounting.model.linear import moving
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

STATE_COLUMNS = ("log_z", "tau_l", "tau_x", "log_g")

_ACTIVE = {"all": WEDGES, "none": (), **{wedge: (wedge,) for wedge in WEDGES}}
_ACTIVE |= {f"no_{wedge}": tuple(set(WEDGES) - {wedge}) for wedge in WEDGES}
_TX = WEDGES.index("investment")
_SECANT_STEPS, _MATCH = 40, 1e-9  # on investment, where the first year's output is near one
_LONGEST_STEP = 0.25

_SERIES = [*SHOWN, "consumption"]

logger = logging.getLogger(__name__)


class ChainEpisode:
    """The years from `method.first` to `method.last` of an annual sample with a capital stock."""

    def __init__(self, sample: pd.DataFrame, fit: WedgeFit, grid: Bins, method: Method) -> None:
        _require_supported(fit)
        self._p, self._method, self._fit = parameters(fit.economy.rates), method, fit
        self.mesh = Mesh(*method.capital_range, method.capital_nodes)
        self.data = self._detrended(sample)
        self.chain = _chain(fit.process, grid)
        self._transition = self.chain.transitions(self.chain.states)
        self._grid_rules: dict[tuple[bytes, float], Rule] = {}

    @cached_property
    def states(self) -> np.ndarray:
        """(log z, τ_l, τ_x, log g) in each year, such that the model gives back the data."""
        y, x, l, g, k = (self.data[name].to_numpy() for name in (*OBSERVED, "capital"))
        z = (y / equations.production(k, 1.0, l, self._p)) ** (1 / self._p.nu)
        tl = 1 - equations.labor_wedge(y, y - x - g, l, self._p)
        guess = np.full(len(y), self.chain.mean[_TX])
        static = np.column_stack([np.log(z), tl, guess, np.log(g + self._p.shift)])
        return self._matching_investment(static, lambda states: states, WEDGES)

    def equilibrium(self, active: Collection[str], states: np.ndarray | None = None) -> Equilibrium:
        """With the other wedges at the first year's values in every state. Other `states` may
        replace the measured ones, but transitions stay as they were. The penalty is brought in
        only if investment would turn negative."""
        states = self.states if states is None else states
        solved = self._solve(states, self.states, active)
        if self._method.penalty and self.path(solved)["investment"].min() < 0:
            solved = self._solve(states, self.states, active, self._method.penalty, solved)
        self._require_on_mesh(self.path(solved)["capital"].to_numpy())
        return solved

    def experiment(self, name: str) -> Equilibrium:
        """`maximum_investment` is that wedge alone, as large as it takes to match investment."""
        if name != "maximum_investment":
            return self.equilibrium(_ACTIVE[name])
        states = self._matching_investment(self.states, lambda _: self.states, ["investment"])
        return self.equilibrium(["investment"], states)

    def path(self, equilibrium: Equilibrium) -> pd.DataFrame:
        """The economy year by year from the data's first capital stock, with its wedges."""
        k, rows = self.data["capital"].to_numpy()[:1], []
        for t, state in enumerate(equilibrium.economy.states):
            at = equilibrium.economy.allocation(k, equilibrium.years.choice(k))
            y, x, l, c = (values[t, 0] for values in (at.y, at.x, at.l, at.c))
            rows.append([y, x, l, y - x - c, k[0], c, *state])
            k = equations.next_capital(k, x, self._p)
        return pd.DataFrame(rows, self.data.index, [*self.data.columns, *STATE_COLUMNS])

    def _require_on_mesh(self, capital: np.ndarray) -> None:
        if not self.mesh.low <= capital.min() <= capital.max() <= self.mesh.high:
            raise ConfigError(
                f"Capital runs from {capital.min():.2f} to {capital.max():.2f} in the episode. "
                "Set `accounting.depression.method.capital_range` to a range that holds it."
            )

    def _detrended(self, sample: pd.DataFrame) -> pd.DataFrame:
        """The data, with capital accumulated from the first year's measured stock."""
        span = (self._method.first, self._method.last)
        data = self._fit.economy.detrended(sample).apply(between, args=span)
        data["government"] -= self._p.shift
        first = data.index[0]
        k = [sample["capital"][first] * data["output"][first] / sample["output"][first]]
        for x in data["investment"].iloc[:-1]:
            k.append(equations.next_capital(k[-1], x, self._p))
        self._require_on_mesh(np.array(k))
        consumption = data["output"] - data["investment"] - data["government"]
        return data.assign(capital=k, consumption=consumption)

    def _solve(
        self,
        states: np.ndarray,
        origins: np.ndarray,
        active: Collection[str],
        penalty: float = 0.0,
        near: Equilibrium | None = None,
    ) -> Equilibrium:
        """`states` are the years' wedges, and `origins` those that their forecasts start from."""
        moves = moving(active)
        # The government wedge keeps its first value on the grid, as in the paper.
        on_grid = np.insert(self.chain.states, 3, states[0, 3], axis=1)
        on_grid, pinned = (np.where(moves, each, states[0]) for each in (on_grid, states))
        transition, leaving = self._transition, self.chain.transitions(origins[:, :3])
        if not moves[:3].any():  # the grid's states are all one
            on_grid, transition, leaving = on_grid[:1], np.ones((1, 1)), np.ones((len(states), 1))
        key = (on_grid.tobytes(), penalty)
        if key not in self._grid_rules:
            guess = Conditions(self._p, on_grid, penalty).guess(
                self.mesh, near.grid if near else None
            )
            self._grid_rules[key] = solve_rule(guess, transition)
        grid, economy = self._grid_rules[key], Conditions(self._p, pinned, penalty)
        years = solve_rule(
            economy.guess(self.mesh, near.years if near else None), leaving, then=grid
        )
        return Equilibrium(grid, transition, years, leaving, economy)

    def _matching_investment(
        self,
        states: np.ndarray,
        origins: Callable[[np.ndarray], np.ndarray],
        active: Collection[str],
    ) -> np.ndarray:
        """`states` with the τ_x that gives the data's investment when only `active` move.

        Capital then follows the data too, so each year is one equation in its own τ_x. That
        moves the price of investment and, through `origins`, the transitions out of the year.
        """
        k, x = (self.data[name].to_numpy() for name in ("capital", "investment"))
        states, solved = states.copy(), None
        step, last_gap = np.full(len(k), 0.01), None
        for _ in range(_SECANT_STEPS):
            solved = self._solve(states, origins(states), active, near=solved)
            gap = solved.economy.allocation(k, solved.years.choice(k)).x.diagonal() - x
            if not (open_years := np.abs(gap) > _MATCH).any():
                return states
            if last_gap is not None:
                step = np.divide(step * gap, last_gap - gap, np.zeros(len(k)), where=open_years)
            step, last_gap = step.clip(-_LONGEST_STEP, _LONGEST_STEP), gap
            states[:, _TX] += step
        raise ModelError(
            f"No investment wedge was found that matches {self.data.index[open_years][0]}. "
            "Widen the grid of the Markov chain."
        )


def _chain(process: Process, grid: Bins) -> Chain:
    """The first three wedges, which the government wedge does not help to forecast."""
    mean, P, Q = (np.array(values)[:3] for values in (process.mean, process.P, process.Q))
    edges = []
    for centre, cuts in zip(mean, (grid.efficiency, grid.labor, grid.investment), strict=True):
        places = np.arange(grid.parts * (len(cuts) - 1) + 1) / grid.parts
        edges.append(centre + np.interp(places, range(len(cuts)), cuts))
    return Chain(mean, P[:, :3], Q @ Q.T, edges)


def _require_supported(fit: WedgeFit) -> None:
    variant = fit.economy.variant
    if not variant.independent_government or variant.investment_wedge != "investment":
        raise ConfigError(
            "The Markov chain has axes for efficiency and the taxes on labor and investment only. "
            "Use a variant with `independent_government: true` and `investment_wedge: investment`."
        )


def solve_run(
    sample: pd.DataFrame, fit: WedgeFit, grid: Bins, method: Method, experiments: tuple[str, ...]
) -> dict[str, pd.DataFrame]:
    """The simulated `paths` in levels, and each experiment's `accuracy`."""
    episode = ChainEpisode(sample, fit, grid, method)
    paths, accuracy = {"data": episode.data}, []
    for name in dict.fromkeys(("all", "none", *experiments)):
        equilibrium = episode.experiment(name)
        paths[name] = path = episode.path(equilibrium)
        errors = equilibrium.errors_everywhere()
        accuracy.append(
            {
                "experiment": name,
                "penalty": equilibrium.economy.penalty,
                "euler_path_max": equilibrium.errors_on_path(path["capital"].to_numpy()).max(),
                "euler_mean": errors.mean(),
                "euler_max": errors.max(),
            }
        )
        logger.info("solved: %s", accuracy[-1])
    of_run = {
        "states": len(episode.chain.states) + len(episode.data),
        "mass_on_grid": episode.chain.masses(episode.states[:, :3]).sum(axis=1).min(),
        "data_gap": np.abs(paths["all"] - episode.data)[list(OBSERVED)].to_numpy().max(),
    }
    return {
        "paths": pd.concat(paths, names=["experiment", "date"]).reset_index(),
        "accuracy": pd.DataFrame(accuracy).assign(**of_run),
    }


@dataclass(frozen=True)
class SolvedRun:
    """`simulated` holds each experiment's own levels, which need not start at the data's."""

    fit: WedgeFit
    simulated: dict[str, pd.DataFrame]
    accuracy: pd.DataFrame

    @classmethod
    def of(cls, fit: WedgeFit, paths: pd.DataFrame, accuracy: pd.DataFrame) -> Self:
        """From the two products of `solve_run`."""
        dated = paths.set_index(pd.PeriodIndex(paths["date"].astype(str), freq="Y"))
        simulated = {str(name): path for name, path in dated.groupby("experiment", sort=False)}
        return cls(fit, simulated, accuracy.set_index("experiment"))

    @cached_property
    def indexes(self) -> dict[str, pd.DataFrame]:
        """The data's first year plus each experiment's change since then, with that year at 100.

        A wedge alone is net of what capital's own drift does with no wedge moving. The maximum
        investment wedge is left as simulated, where its investment is the data's.
        """
        series = {name: path[_SERIES] for name, path in self.simulated.items()}
        levels = {}
        for name, path in series.items():
            moved = path - series["none"] if name in WEDGES else path
            shifted = series["data"].iloc[0] + moved - moved.iloc[0]
            levels[name] = path if name == "maximum_investment" else shifted
        return {name: 100 * path / path.iloc[0] for name, path in levels.items()}

    @property
    def wedges(self) -> pd.DataFrame:
        """A, 1 − τ_l, 1 / (1 + τ_x) and g, with the first year at 100."""
        states, nu = self.simulated["all"], self.fit.economy.rates["nu"]
        efficiency = np.exp(nu * states["log_z"])
        values = (efficiency, 1 - states["tau_l"], 1 / (1 + states["tau_x"]), states["government"])
        wedges = pd.DataFrame(dict(zip(WEDGES, values, strict=True)))
        return 100 * wedges / wedges.iloc[0]

    @property
    def basis(self) -> str:
        """How the run was made, for notes."""
        return (
            f"Nonlinear solution on a Markov chain of {self.accuracy['states'].iloc[0]} states, at "
            f"{self.fit.whose}, with the investment wedge solved so that the model matches the "
            "data."
        )

    def decomposition(self, trough: int) -> Decomposition:
        paths = {name: path[SHOWN] for name, path in self.indexes.items()}
        return Decomposition(self.wedges, paths, pd.Period(str(trough), "Y"))


def century_wedges(sample: pd.DataFrame, economy: Prototype) -> pd.DataFrame:
    """Detrended log A and 1 − τ_l, which need no expectations. Capital is the measured stock."""
    p, data = parameters(economy.rates), economy.detrended(sample)
    y, l, k = data["output"], data["hours"], without_growth(sample["capital"], p.gz)
    c = y - data["investment"] - data["government"]
    return pd.DataFrame(
        {"log_efficiency": np.log(y / production(k, 1.0, l, p)), "labor": labor_wedge(y, c, l, p)}
    )


def worst_errors(solved: dict[str, SolvedRun]) -> pd.DataFrame:
    """The worst of each run's experiments, those with the penalty apart from those without."""
    rows = pd.concat({name: run.accuracy for name, run in solved.items()}, names=["run"])
    return rows.groupby(["run", "penalty"], sort=False).max()
