"""The distribution of the mean range of m subgroups of n normal observations.

Its bulk comes from `sums`. Its upper tail comes from the transform of the sum, which is the m-th power of one range's.
"""

import math
from functools import lru_cache

import numpy as np

from spcfactors.numerics.estimates import sums, tilting
from spcfactors.numerics.estimates.tilting import FarTail, TailedEstimate
from spcfactors.numerics.ranges import normal_range
from spcfactors.numerics.tools.arrays import Complexes, Floats
from spcfactors.numerics.tools.quadrature import composite

# From here on, a range is that of two points with the rest between them, to within 1e-19. That difference has a
# variance of 2, so this tilt puts nearly all ranges there, and none beyond the last.
_OF_A_PAIR, _PAIR_TILT, _LARGEST_RANGE = 26.0, 20.0, 54.0
# In sigmas: about four standard deviations of a range in its upper tail.
_WIDEST_PANEL = 6.0
_NEGLIGIBLE_LOG = 50.0


@lru_cache(maxsize=256)
def _rule(n: int, halvings: int) -> tuple[Floats, Floats]:
    """Return quadrature nodes for one range minus its mean, and the logarithms of their probabilities.

    The rule's panels are halved the given number of times.
    """
    term = sums.range_term(n)
    bulk = sums.centred_density(1, term).edges
    x, dx = composite(np.union1d(bulk, np.arange(bulk[0], _LARGEST_RANGE - term.mean, _WIDEST_PANEL / 2**halvings)))
    w = x + term.mean
    near, which = np.unique(np.minimum(w, _OF_A_PAIR), return_inverse=True)
    density = np.maximum(normal_range.pdf(np.full(near.size, n), near).value, 1e-300)[which]
    logs = np.log(density * dx) - (w - near[which]) * (w + near[which]) / 4
    chances = np.exp(logs)
    return x - chances @ x / chances.sum(), logs - math.log(chances.sum())


def _log_masses(x: Floats, logs: Floats, tilts: Floats) -> Floats:
    """log E exp(t x) for one range. Near t = 0 it is small, and must keep its figures in the m-th power."""
    exponents = logs + tilts[:, None] * x
    top = exponents.max(1)
    found = top + np.log(np.exp(exponents - top[:, None]).sum(1))
    slopes = tilts[tilts < 1, None] * x
    found[tilts < 1] = np.log1p((np.expm1(slopes) - slopes) @ np.exp(logs))
    return np.asarray(found)


class MeanRange(TailedEstimate):
    """The mean of m ranges, over d2."""

    def __init__(self, m: int, n: int) -> None:
        self._m, self._n, self.mean = m, n, sums.range_term(n).mean
        far = FarTail(2 * m, m * math.log(n * (n - 1.0)), _PAIR_TILT)
        super().__init__(sums.centred_density(m, sums.range_term(n)), m * self.mean, sums.ERROR, far)
        # Tested against a closed form, and against the transform that the density gives back.
        self.log_error = 1e-14 * (4 + math.log2(m))
        self.blurred_below = 2 / tilting.TAPER_WIDTH * math.sqrt(-math.log(tilting.NEGLIGIBLE))

    def log_masses(self, tilts: Floats) -> Floats:
        return self._m * _log_masses(*_rule(self._n, 0), tilts)

    def log_transform(self, tilt: float, centre: float, frequencies: Floats) -> Complexes:
        halvings = max(0, math.ceil(math.log2(_WIDEST_PANEL * frequencies[-1] / sums.MOST_TURN)))
        x, logs = _rule(self._n, halvings)
        log_mass = float(_log_masses(x, logs, np.array([tilt]))[0])
        tilted = logs + tilt * x - log_mass
        x, chances = x[tilted > -_NEGLIGIBLE_LOG], np.exp(tilted[tilted > -_NEGLIGIBLE_LOG])
        mean, waves = sums.log_characteristic(x, chances, frequencies)
        return np.asarray(self._m * (log_mass + waves) + 1j * frequencies * (self._m * mean - centre))
