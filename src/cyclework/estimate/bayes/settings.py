"""The schema of a Bayesian estimation's settings: priors and sampler."""

import math
from typing import Annotated, Any, Literal, Self

import pydantic

from cyclework.errors import ConfigError
from cyclework.settings import Section, checked

Draws = Annotated[int, pydantic.Field(ge=20)]
_MayBeInfinite = Annotated[float, pydantic.AllowInfNan()]


class UserStated(pydantic.BaseModel, frozen=True):
    """Faults in a call of the class are one `ConfigError`. Those in a config keep their keys."""

    def __new__(cls, /, **fields: Any) -> Self:
        if fields:  # pydantic itself passes none
            checked(cls, fields, within=cls.__name__, where=f"the arguments of `{cls.__name__}`")
        return super().__new__(cls)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _refuse_an_empty_call(cls, given: Any, info: pydantic.ValidationInfo) -> Any:
        """`__new__` cannot tell such a call from pydantic's own."""
        if isinstance(given, dict) and not given and info.mode == "python" and not info.field_name:
            needed = (f"`{name}`" for name, x in cls.model_fields.items() if x.is_required())
            raise ConfigError(f"`{cls.__name__}` got no arguments. Give {', '.join(needed)}.")
        return given


class Prior(UserStated, frozen=True, extra="forbid", allow_inf_nan=False):
    """One parameter's prior, given by its mean and standard deviation, or a uniform by its ends.

    Args:
        distribution: The family. Under "inverse_gamma" the parameter itself is inverse gamma
            (Dynare's `inv_gamma2_pdf`). Under "inverse_gamma_1" its square is (Dynare's
            `inv_gamma_pdf`), which is usual for a standard deviation.
        mean: Of the parameter, before any truncation.
        sd: Its standard deviation. That of either inverse gamma may be infinite.
        lower: Where the family begins, by default 0. It shifts a gamma, inverse gamma, Weibull or
            lognormal, and with `upper` stretches a beta. A normal takes neither.
        upper: Where a beta or uniform ends, by default 1.
        truncated: Bounds on any family, with None for an open side. The density is cut off there
            and rescaled to integrate to one.
        rescaled: If False, the density is cut off and no more, as in Dynare. The posterior is the
            same, but the log prior and the marginal likelihood are lower by a constant.

    Raises:
        CycleworkError: If there is no such distribution, as when a beta's `sd` is too large.

    Example:
        >>> import cyclework as cw
        >>> cw.Prior(distribution="normal", mean=1.5, sd=0.25, truncated=(1, None)).bounds
        (1.0, inf)
    """

    model_config = pydantic.ConfigDict(ser_json_inf_nan="constants")

    distribution: Literal[
        "normal",
        "lognormal",
        "gamma",
        "inverse_gamma",
        "inverse_gamma_1",
        "beta",
        "uniform",
        "weibull",
    ]
    mean: float | None = None
    sd: Annotated[_MayBeInfinite, pydantic.Field(gt=0)] | None = None
    lower: float | None = None
    upper: float | None = None
    truncated: tuple[_MayBeInfinite | None, _MayBeInfinite | None] | None = None
    rescaled: bool = True

    @property
    def support(self) -> tuple[float, float]:
        """The ends of the family, before any truncation."""
        if self.distribution == "normal":
            return -math.inf, math.inf
        top = 1.0 if self.distribution in ("beta", "uniform") else math.inf
        return self.lower or 0.0, top if self.upper is None else self.upper

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the most that the parameter can be."""
        (lower, upper), (low, high) = self.support, self.truncated or (None, None)
        least = lower if low is None else max(low, lower)
        return least, upper if high is None else min(high, upper)

    def allows(self, value: float) -> bool:
        return self.bounds[0] < value < self.bounds[1]

    @property
    def label(self) -> str:
        """The prior in a few characters, as in "beta(0.5, 0.2)"."""
        numbers = self.support if self.mean is None else (self.mean, self.sd)
        ends = {"on": self.support} if self.mean is not None and (self.lower or self.upper) else {}
        ends |= {"cut to": self.bounds} if self.truncated else {}
        rest = "".join(f" {word} [{low:g}, {high:g}]" for word, (low, high) in ends.items())
        return f"{self.distribution}({numbers[0]:g}, {numbers[1]:g}){rest}"

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        takes = {
            "normal": ("mean", "sd"),
            "uniform": ("lower", "upper"),
            "beta": ("mean", "sd", "lower", "upper"),
        }.get(self.distribution, ("mean", "sd", "lower"))
        given = {name for name in ("mean", "sd", "lower", "upper") if vars(self)[name] is not None}
        if not set(takes[:2]) <= given <= set(takes):
            hint = ". Bounds go in `truncated`" if (given - set(takes)) & {"lower", "upper"} else ""
            raise ValueError(
                f"a {self.distribution} prior needs {takes[0]} and {takes[1]}, and takes only "
                f"{', '.join(takes)}; set any other to null{hint}"
            )
        lower, upper = self.support
        if not lower < (upper if self.mean is None else self.mean) <= upper or self.mean == upper:
            raise ValueError(f"the bounds {lower} and {upper} must enclose the mean, in that order")
        widest = (self.mean - lower) * (upper - self.mean) if self.mean is not None else 0
        if self.distribution == "beta" and self.sd is not None and self.sd**2 >= widest:
            raise ValueError(f"a beta prior with this mean needs sd below {widest**0.5:.3g}")
        if self.sd == math.inf and not self.distribution.startswith("inverse_gamma"):
            raise ValueError("only an inverse gamma can have an infinite sd")
        if not self.bounds[0] < self.bounds[1]:
            raise ValueError(f"`truncated` must rise, and leave part of {lower} to {upper}")
        return self


class SamplerSettings(Section):
    starts: pydantic.PositiveInt  # of the search for modes
    chains: int = pydantic.Field(ge=2)
    warmup: int = pydantic.Field(ge=40)  # per chain
    draws: Draws  # per chain, after warm-up
    case_draws: dict[str, Draws] = pydantic.Field(default_factory=dict)  # in place of `draws`
    acceptance: float = pydantic.Field(gt=0.5, lt=1)  # higher takes shorter, safer steps
