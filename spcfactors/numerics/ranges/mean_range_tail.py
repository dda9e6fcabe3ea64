"""The logarithm of the mean range's density, with its relative accuracy kept far into the upper tail.

Above the mean, the logarithm itself is interpolated and convolved. Below the mean, the density of `sums`
will do: there its absolute error multiplies a tail that is smaller than the result.
"""

import math
from functools import lru_cache

import numpy as np

from spcfactors.numerics.ranges import normal_range, sums
from spcfactors.numerics.ranges.sigma_estimate import SigmaEstimate
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite

TOLERANCE = 1e-14
# From here on, a range is that of two points with the rest between them, to within 1e-19.
_OF_A_PAIR = 26.0
# The log density of a range bends by at least 1/2. So given a sum of a + b ranges, that of the first a lies within
# this many sqrt(a b / (a + b)) of its share, except with probability 1e-18.
_WINDOW = 13.0
# Reaching this many sqrt(m) further keeps every such window of a sum inside the domain of its halves.
_MARGIN = 47.0


def _log_pdf(n: int, w: Floats) -> Floats:
    near = np.minimum(w, _OF_A_PAIR)
    return np.asarray(np.log(normal_range.pdf(np.full(w.size, n), near).value) - (w - near) * (w + near) / 4)


class _Sum:
    """The log density of (sum of m ranges) - m d2."""

    def __init__(self, m: int, n: int, reach: float) -> None:
        d2, d3, *_ = term = sums.range_term(n)
        self._ratio, self._scale = SigmaEstimate(sums.centred_density(m, term), m * d2, sums.ERROR), m * d2
        self.low = float(self._ratio.edges[0]) * self._scale
        high, spread = m * reach + _MARGIN * math.sqrt(m), d3 * math.sqrt(m)
        edges = np.r_[0, np.geomspace(3 * spread, high, 1 + math.ceil(math.log(high / spread / 3, 2.5)))]
        if m == 1:
            self._above = Interpolant(lambda x: _log_pdf(n, x + d2), edges, TOLERANCE)
            return
        a, b = m - m // 2, m // 2
        first, second, half = _sum(a, n, reach), _sum(b, n, reach), _WINDOW * math.sqrt(a * b / m)

        def convolved(total: Floats) -> Floats:
            start, end = (
                np.maximum(total * a / m - half, first.low),
                np.minimum(total * a / m + half, total - second.low),
            )
            x, dx = composite(np.linspace(start, end, 7, axis=-1))
            logs = first(x) + second(total[:, None] - x)
            top = logs.max(1)
            return np.asarray(top + np.log((dx * np.exp(logs - top[:, None])).sum(1)))

        # Joining the two halves at the mean keeps an error in the mass from doubling with m.
        drift = convolved(np.zeros(1)) - self._below(np.zeros(1))
        self._above = Interpolant(lambda total: convolved(total) - drift, edges, TOLERANCE, scale=4)

    def _below(self, x: Floats) -> Floats:
        return np.asarray(np.log(np.maximum(self._ratio.density(x / self._scale), 1e-300) / self._scale))

    def __call__(self, x: Floats) -> Floats:
        logs, is_below = np.empty_like(x), x < 0
        logs[is_below], logs[~is_below] = self._below(x[is_below]), self._above(x[~is_below])
        return logs


_sum = lru_cache(maxsize=1024)(_Sum)


def log_density(m: int, n: int, reach: float, excess: Floats) -> Floats:
    """The log density of W = 1 + excess, where the mean range is at most `reach` sigmas above its mean."""
    scale = m * sums.range_term(n).mean
    return _sum(m, n, reach)(excess * scale) + math.log(scale)
