"""The schema of `accounting.depression`."""

from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    StringConstraints,
    model_validator,
)

from cyclework.settings import Section

MAIN_RUN = "benchmark"


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if len(values) < 2 or any(low >= high for low, high in pairwise(values)):
        raise ValueError("give two or more values, in rising order")
    return values


Edges = Annotated[tuple[float, ...], AfterValidator(_rising)]
Name = Annotated[str, StringConstraints(pattern=r"^[a-z0-9_]+$")]
Experiment = Literal[
    "efficiency",
    "labor",
    "investment",
    "government",
    "no_efficiency",
    "no_labor",
    "no_investment",
    "no_government",
    "maximum_investment",
]


class AnnualSample(Section):
    durables_return: Annotated[float, Field(ge=0, lt=1)]


class Bins(Section):
    """The edges of the chain's bins, as deviations from the process's mean, and the number of
    equal parts that each bin is cut into."""

    efficiency: Edges
    labor: Edges
    investment: Edges
    parts: Annotated[int, Field(ge=1)]


class Method(Section):
    """The episode, and how the model is solved in it."""

    first: int
    trough: int
    last: int
    capital_range: Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_rising)]
    capital_nodes: Annotated[int, Field(ge=2)]
    penalty: NonNegativeFloat

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.first < self.trough <= self.last:
            raise ValueError("`trough` must come after `first`, and not after `last`")
        return self


class ChainRun(Section):
    """A fit solved on a grid. All wedges and none are always run, beside the `experiments`."""

    fit: Name
    grid: Name
    experiments: tuple[Experiment, ...]


class DepressionSettings(Section):
    sample: AnnualSample
    method: Method
    grids: dict[Name, Bins]
    runs: dict[Name, ChainRun | None]

    @model_validator(mode="after")
    def _runs_are_whole(self) -> Self:
        for name, run in self.runs.items():
            if run and run.grid not in self.grids:
                raise ValueError(
                    f"run `{name}` names the grid `{run.grid}`; choose from {', '.join(self.grids)}"
                )
        main = self.runs.get(MAIN_RUN)
        if not main or set(main.experiments) != set(get_args(Experiment)):
            raise ValueError(f"the figures need a run `{MAIN_RUN}` with every experiment")
        if not self.runs.get("utilization"):
            raise ValueError("the figures need a run `utilization`")
        return self
