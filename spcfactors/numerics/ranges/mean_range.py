"""The density of the mean of m independent normal ranges, by repeated convolution.

On its half-line each partial sum has an analytic density, even for n = 2, where it jumps at zero and
an FFT would converge slowly. So each is interpolated, and doubling reaches m in about 2 log2(m) steps.
"""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

from spcfactors.numerics.ranges import normal_range, range_moments
from spcfactors.numerics.tools.arrays import Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite

_TOLERANCE = 1e-14
# In sds of the narrower sum. At n = 1e6, where a range is sharpest for its reach, 9 cost six figures.
_WIDEST_PANEL = 5.0


@lru_cache(maxsize=256)
def mean_and_sd(n: int) -> tuple[float, float]:
    moments = range_moments.moments(np.array([n]))
    return float(moments.mean.value[0]), math.sqrt(moments.variance.value[0])


@lru_cache(maxsize=1024)
def _sum_density(m: int, n: int) -> Interpolant:
    """Of (sum of m ranges) - m d2, up to a factor; centring keeps the nodes exact for large m."""
    d2, d3 = mean_and_sd(n)
    spread = d3 * math.sqrt(m)
    # The upper tail is the longer one. Beyond these ends lies less than 1e-18.
    low, high = max(-m * d2, -9 * spread), 9 * spread + 6.5
    edges = np.array([low, max(low / 2, -2.5 * spread), spread, 4 * spread, high])
    if m == 1:
        return Interpolant(lambda x: normal_range.pdf(np.full(x.size, n), x + d2).value, edges, _TOLERANCE)
    power = 1 << (m - 1).bit_length() - 1
    wider, narrower = _sum_density(power, n), _sum_density(m - power, n)
    nodes, weights = composite(narrower.edges)
    mass = (weights @ narrower(nodes)) * float(wider(np.zeros(1))[0])
    panels = math.ceil((narrower.high - narrower.low) / (_WIDEST_PANEL * d3 * math.sqrt(m - power)))

    def convolved(total: Floats) -> Floats:
        start, end = np.maximum(narrower.low, total - wider.high), np.minimum(narrower.high, total - wider.low)
        x, dx = composite(np.linspace(start, np.maximum(end, start), panels + 1, axis=-1))
        return np.asarray((dx * narrower(x) * wider(total[:, None] - x)).sum(1) / mass)

    return Interpolant(convolved, edges, _TOLERANCE)


class MeanRange:
    """The distribution of the ratio (mean range) / (d2 sigma), whose mean is 1."""

    def __init__(self, m: int, n: int) -> None:
        self._sum = _sum_density(m, n)
        self._scale = m * mean_and_sd(n)[0]
        nodes, weights = composite(self._sum.edges)
        self._mass = float(weights @ self._sum(nodes))
        # Against ratio - 1, for the same reason that the sum is centred.
        self.edges: Floats = self._sum.edges / self._scale

    def density(self, excess: Floats) -> Floats:
        return self._sum(excess * self._scale) * (self._scale / self._mass)

    @cached_property
    def cdf(self) -> Interpolant:
        """Against the same excess."""
        nodes, weights = composite(self.edges)
        before = np.r_[0, np.cumsum((weights * self.density(nodes)).reshape(self.edges.size - 1, -1).sum(1))]

        def integral(excess: Floats) -> Floats:
            panel = np.searchsorted(self.edges[1:-1], excess)
            x, dx = composite(np.column_stack([self.edges[panel], excess]))
            return np.asarray(before[panel] + (dx * self.density(x)).sum(1))

        return Interpolant(integral, self.edges)


def charts(m: Ints, n: Ints) -> Iterator[tuple[int, int, Ints]]:
    """Each distinct m and n, with its cells; those of one n come together, as they share convolutions."""
    stride = int(m.max()) + 1
    for pair, cells in groups(n * stride + m):
        yield pair % stride, pair // stride, cells
