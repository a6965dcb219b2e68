"""How chains weigh several modes: they jump between them, and stay at each for its due share."""

import numpy as np

from cyclework.estimate.bayes.modes import Mode, Modes, polished
from cyclework.estimate.bayes.nuts import Point
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.straightened import Straightened, triangular_blocks


class Terrain:
    """The coordinates in which chains move, and the relevant modes as they look there."""

    def __init__(self, posterior: Posterior, modes: Modes) -> None:
        blocks = triangular_blocks(posterior.priors.names) if len(modes.modes) > 1 else []
        self.coordinates = Straightened(posterior, blocks)
        self.density = self.coordinates.with_gradient
        found = [self._moved(mode) if blocks else mode for mode in modes.relevant]
        self._centres = np.array([mode.point for mode in found])
        self.roots = [np.linalg.cholesky(mode.covariance) for mode in found]
        self._volumes = np.array([np.log(root.diagonal()).sum() for root in self.roots])

    def nearest(self, position: np.ndarray) -> tuple[int, np.ndarray]:
        """The mode whose normal approximation is densest here, and the offset in its units."""
        gaps = zip(self.roots, position - self._centres, strict=True)
        offsets = np.array([np.linalg.solve(root, gap) for root, gap in gaps])
        best = int(np.argmin(self._volumes + (offsets**2).sum(axis=1) / 2))
        return best, offsets[best]

    def jump(self, point: Point, rng: np.random.Generator) -> Point:
        """A Metropolis move to the matching place around another mode, if there is one."""
        count = len(self.roots)
        if count == 1:
            return point
        origin, offset = self.nearest(point.position)
        target = (origin + rng.integers(1, count)) % count
        position = self._centres[target] + self.roots[target] @ offset
        if self.nearest(position)[0] != target:  # the move back would not be proposed
            return point
        proposal = Point(position, *self.density(position))
        odds = proposal.log_density - point.log_density
        odds += self._volumes[target] - self._volumes[origin]
        return proposal if np.log(rng.random()) < odds else point

    def _moved(self, mode: Mode) -> Mode:
        start = self.coordinates.position(np.array(mode.point))
        return polished(self.density, start, -np.inf, self.coordinates.scales())


def draw_shares(posterior: Posterior, modes: Modes, draws: np.ndarray) -> np.ndarray:
    """The share of `draws`, in the parameters' own units, nearest to each relevant mode."""
    terrain = Terrain(posterior, modes)
    positions = map(terrain.coordinates.position, posterior.priors.free(draws))
    nearest = [terrain.nearest(position)[0] for position in positions]
    return np.bincount(nearest, minlength=len(terrain.roots)) / len(draws)
