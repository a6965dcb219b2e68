"""The solved model in growth rates, and the shocks that it reads from output growth."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from cyclework.dsge.analysis.moments import state_covariance
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.array_model import ArrayModel, block_loadings
from cyclework.errors import ModelError
from cyclework.estimate.filtering.kalman import Noise, kalman_filter
from cyclework.studies.sectors.model.equations import MODEL, CalibratedModel

FilterName = Literal["recursion", "kalman", "none"]


class Varma(NamedTuple):
    """Equation 10: Δq(t+1) = pi1 Δq(t) + pi2 ω(t) + pi3 ω(t+1)."""

    pi1: np.ndarray
    pi2: np.ndarray
    pi3: np.ndarray


@dataclass(frozen=True, eq=False)
class GrowthModel:
    """The state is last period's growth of the stocks, then this period's shocks ω."""

    space: StateSpace
    """Its observables are the industries' output growth."""
    gdp_terms: np.ndarray
    """The loadings on the state of what each industry adds to GDP growth."""

    @classmethod
    def solve(cls, calibration: CalibratedModel, model: ArrayModel = MODEL) -> Self:
        solution = model.solve(calibration)
        # Differencing keeps every policy, and turns the random walks into white noise.
        transition, n = solution.space.transition.copy(), len(calibration.mu)
        transition[-n:] = 0
        design = block_loadings(solution, "observed")
        space = StateSpace(transition, solution.space.impact, design, np.zeros(n))
        return cls(space, block_loadings(solution, "gdp_terms"))

    @property
    def gdp(self) -> np.ndarray:
        return self.gdp_terms.sum(axis=0)

    @property
    def pi3(self) -> np.ndarray:
        return self.space.design[:, self._stocks :]

    @cached_property
    def smallest_eigenvalue(self) -> float:
        """The modulus of Π₃'s: near zero, some mix of shocks hardly moves output on impact."""
        return float(np.abs(np.linalg.eigvals(self.pi3)).min())

    @cached_property
    def smallest_capital_loading(self) -> float:
        """The modulus of Φ_kq's smallest eigenvalue. Π₁ and Π₂ hold that matrix's inverse."""
        on_capital = self.space.design[:, : len(self.pi3)]  # any durables come after it
        return float(np.abs(np.linalg.eigvals(on_capital)).min())

    @cached_property
    def largest_root(self) -> float:
        """Of Π₃⁻¹Π₂. The recursion forgets its start only if this is below one."""
        M_kk, M_ka, Phi_kq = self._blocks
        try:
            errors = M_kk - M_ka @ np.linalg.solve(self.pi3, Phi_kq)
        except np.linalg.LinAlgError:
            return np.inf
        return float(np.abs(np.linalg.eigvals(errors)).max())

    def varma(self) -> Varma:
        """Appendix F.5. The filters use the state space, which needs no inverse of Φ_kq."""
        M_kk, M_ka, Phi_kq = self._blocks
        if np.linalg.matrix_rank(Phi_kq) < self._stocks:
            raise ModelError(
                "Output does not reveal the stocks (there are durable goods, or an industry has no "
                "capital), so it follows no VARMA(1,1). Use the state space."
            )
        pi1 = np.linalg.solve(Phi_kq.T, (Phi_kq @ M_kk).T).T
        return Varma(pi1, Phi_kq @ M_ka - pi1 @ self.pi3, self.pi3)

    @cached_property
    def gdp_weights(self) -> np.ndarray:
        """G such that shocks of covariance Σ give GDP growth a variance of sum(G * Σ)."""
        dual = self.space._replace(transition=self.space.transition.T, impact=self.gdp[:, None])
        return state_covariance(dual, np.eye(1))[self._stocks :, self._stocks :]

    def recover(
        self, growth: np.ndarray, singular_below: float, capital_loading_below: float = 0.0
    ) -> tuple[FilterName, np.ndarray]:
        """The states by equation 11 if that is safe, else by the Kalman filter with Σ = I."""
        if (
            self.largest_root < 1
            and self.smallest_eigenvalue >= singular_below
            and self.smallest_capital_loading >= capital_loading_below
        ):
            return "recursion", self._recursion(growth)
        return "kalman", kalman_filter(self.space, growth, Noise(np.eye(len(self.pi3)))).states

    def _recursion(self, growth: np.ndarray) -> np.ndarray:
        """Equation 11, from an economy that was on trend before the first period."""
        transition, impact, design, _ = self.space
        gain = impact @ np.linalg.inv(self.pi3)
        states, state = np.empty((len(growth), len(transition))), np.zeros(len(transition))
        for t, observed in enumerate(growth):
            expected = transition @ state
            states[t] = state = expected + gain @ (observed - design @ expected)
        return states

    @property
    def _stocks(self) -> int:
        return len(self.space.transition) - len(self.space.design)

    @property
    def _blocks(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """M_kk and M_ka of equation 57, and Φ_kq of equation 60."""
        k, transition = self._stocks, self.space.transition
        return transition[:k, :k], transition[:k, k:], self.space.design[:, :k]
