"""The schema of a Bayesian estimation's settings: priors and sampler."""

from typing import Annotated, Literal, Self

import pydantic

from cyclework.settings import Section

Draws = Annotated[int, pydantic.Field(ge=20)]


class Prior(Section):
    """A distribution given by its mean and standard deviation; a uniform by its bounds alone.

    `lower` (default 0) shifts a gamma, inverse gamma or lognormal. A beta lies between `lower`
    and `upper` (defaults 0 and 1).
    """

    distribution: Literal["normal", "lognormal", "gamma", "inverse_gamma", "beta", "uniform"]
    mean: float | None = None
    sd: pydantic.PositiveFloat | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def bounds(self) -> tuple[float, float]:
        if self.distribution == "normal":
            return -float("inf"), float("inf")
        top = 1.0 if self.distribution in ("beta", "uniform") else float("inf")
        return self.lower or 0.0, top if self.upper is None else self.upper

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        takes = {
            "normal": ("mean", "sd"),
            "uniform": ("lower", "upper"),
            "beta": ("mean", "sd", "lower", "upper"),
        }.get(self.distribution, ("mean", "sd", "lower"))
        given = {name for name in ("mean", "sd", "lower", "upper") if vars(self)[name] is not None}
        if not set(takes[:2]) <= given <= set(takes):
            raise ValueError(
                f"a {self.distribution} prior needs {takes[0]} and {takes[1]}, and takes only "
                f"{', '.join(takes)}; set any other to null"
            )
        lower, upper = self.bounds
        if not lower < (upper if self.mean is None else self.mean) <= upper or self.mean == upper:
            raise ValueError(f"the bounds {lower} and {upper} must enclose the mean, in that order")
        widest = (self.mean - lower) * (upper - self.mean) if self.mean is not None else 0
        if self.distribution == "beta" and self.sd is not None and self.sd**2 >= widest:
            raise ValueError(f"a beta prior with this mean needs sd below {widest**0.5:.3g}")
        return self


class SamplerSettings(Section):
    starts: pydantic.PositiveInt  # of the search for modes
    chains: int = pydantic.Field(ge=2)
    warmup: int = pydantic.Field(ge=40)  # per chain
    draws: Draws  # per chain, after warm-up
    case_draws: dict[str, Draws] = pydantic.Field(default_factory=dict)  # in place of `draws`
    acceptance: float = pydantic.Field(gt=0.5, lt=1)  # higher takes shorter, safer steps
