"""The distribution of the sum of n observations from any parent, by convolving two shorter sums.

Each sum is held as a table of the logarithm of its density, in a coordinate in which it has no singular end and no
long tail. Every term of a convolution is positive, so relative errors only add, and far tails keep their figures.
It needs no moment and no transform, which the lognormal and t lack.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.tools import interpolation, quadrature
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.roots import invert

# A point is at depth d if the tail beyond it is exp(-d)/2. Each sum keeps its rough points at these depths.
_DEPTHS = np.arange(0, 84, 2.0)
# The positions among them at which an integral, and a table, start new panels. The last is where a sum is cut off.
_INTEGRAL_MARKS, _TABLE_MARKS = [3, 12, -1], [0, 2, 6, 16, -1]
# For each observation: the density, in standard deviations, below which the cut-offs may spoil a table; and the mass
# that they may move.
_FLOOR, _LOST = 1e-30, 1e-27
# The tolerance of a table. Measured against closed forms, the true error stays under a fifth of the estimate.
_TOLERANCE = 1e-14
# A Gauss rule is exact to twice the degree that it is judged by. At 1e-8, its error still shows in a Weibull's table.
_ROUGH_COEFFICIENT = 1e-10
# A bounded parent's sum has a kink at each multiple of its width. From this n on, they are too slight to matter.
_SMOOTH_FROM = 24
_PARTS_OF_A_PANEL = 8


class Sum(ABC):
    """The sum of n observations, in the parent's own units."""

    # Its rough points at each depth, in the lower tail and in the upper.
    lows: Floats
    highs: Floats
    # The relative error of its density, near the middle.
    noise: float

    def __init__(self, parent: Parent, n: int) -> None:
        self.parent, self.n = parent, n
        self.starts_at_zero, self.is_bounded = (math.isfinite(end) for end in parent.support)
        self._unit = n * parent.mean if self.starts_at_zero else math.sqrt(n)

    @abstractmethod
    def density(self, x: Floats) -> Floats: ...

    def to_smooth(self, x: Floats) -> Floats:
        if self.starts_at_zero:
            return np.asarray(np.log(np.maximum(x / self._unit, 1e-300)))
        return np.asarray(np.arcsinh(x / self._unit))

    def from_smooth(self, y: Floats) -> tuple[Floats, Floats]:
        """Map the smooth coordinate y back to x. Return x and dx/dy."""
        x = self._unit * (np.exp(y) if self.starts_at_zero else np.sinh(y))
        return x, self._stretch(x)

    def _stretch(self, x: Floats) -> Floats:
        """The derivative of x by the smooth coordinate."""
        return x if self.starts_at_zero else np.asarray(np.sqrt(x * x + self._unit**2))

    def mirrored(self, x: Floats) -> Floats:
        return 2 * self.n * self.parent.mean - x

    @property
    def kinks(self) -> Floats:
        if not self.is_bounded:
            return np.zeros(0 if self.starts_at_zero else 1)
        return np.arange(1, self.n * (self.n < _SMOOTH_FROM)) * self.parent.support[1]

    @property
    def marks(self) -> Floats:
        """The points that divide the density into pieces, each smooth enough for one quadrature rule."""
        return np.concatenate([self.lows[_INTEGRAL_MARKS], self.highs[_INTEGRAL_MARKS], self.kinks])


class OneObservation(Sum):
    def __init__(self, parent: Parent) -> None:
        super().__init__(parent, 1)
        # Once a block this large has been freed, glibc keeps its heap between arrays. That saves a third of the time.
        np.empty(2**21)
        tails = np.exp(-_DEPTHS) / 2
        self.lows, self.highs, self.noise = parent.ppf(tails).value, parent.isf(tails).value, parent.noise

    def density(self, x: Floats) -> Floats:
        return self.parent.pdf(x)


def _half_convolution(near: Sum, far: Sum, s: Floats, floor: Floats) -> Floats:
    """The part of the density at each s for which `near` is the smaller term. It is in units of its `floor`."""
    least = np.maximum(near.lows[-1], s - far.highs[-1])
    most = np.maximum(least, np.minimum(np.minimum(s / 2, near.highs[-1]), s - far.lows[-1]))
    marks = np.column_stack([np.tile(near.marks, (s.size, 1)), s[:, None] - far.marks, least, most])

    def integrand(rows: Ints, y: Floats) -> Floats:
        x, stretch = near.from_smooth(y)
        return np.asarray(near.density(x) * stretch * far.density(s[rows] - x) / floor[rows])[None]

    edges = near.to_smooth(np.clip(marks, least[:, None], most[:, None]))
    return np.asarray(quadrature.integrate(integrand, edges, noise=_ROUGH_COEFFICIENT, floor=0.1).value[0])


def _farthest(first: Floats, second: Floats) -> Floats:
    """Estimate a sum's tail point at each depth from those of its two terms. The true one is a little beyond.

    It is the greatest sum of two points whose depths add up to that depth.
    """
    own = np.arange(_DEPTHS.size)
    rest = own[:, None] - own
    return np.asarray(np.where(rest >= 0, first + second[rest], -np.inf).max(1))


class Convolved(Sum):
    """The sum of two shorter sums. If the parent is symmetric, the table holds only the lower half."""

    def __init__(self, first: Sum, second: Sum) -> None:
        super().__init__(first.parent, first.n + second.n)
        lows, highs = -_farthest(-first.lows, -second.lows), _farthest(first.highs, second.highs)
        # The standard deviation in the smooth coordinate. The narrower the sum, the more the rounding of x shows in its
        # density.
        width = min(1.0, self.parent.sd * math.sqrt(self.n) / self._unit)
        tolerance, floor = _TOLERANCE + 2 * EPS / width, _FLOOR * self.n / width
        self.noise = first.noise + second.noise + 8 * tolerance

        def log_density(y: Floats) -> Floats:
            x, stretch = self.from_smooth(y)
            s = x if self.starts_at_zero else -x
            found = _half_convolution(first, second, s, floor / stretch)
            found += found if first is second else _half_convolution(second, first, s, floor / stretch)
            return np.log((found + 1e-8) * floor)

        if self.parent.symmetric:
            middle = self.n * self.parent.mean
            marks = np.r_[lows[_TABLE_MARKS[1:]], self.kinks[(self.kinks > lows[-1]) & (self.kinks < middle)], middle]
        else:
            marks = np.r_[lows[_TABLE_MARKS], highs[_TABLE_MARKS[1:]]]
        self._table = interpolation.Interpolant(
            log_density, np.unique(self.to_smooth(marks)), tolerance, 4, lambda top: np.minimum(floor / np.exp(top), 1)
        )
        self._accumulate()

    def _accumulate(self) -> None:
        """Find the mass on each side of many points, and from that the points at each depth."""
        ends = self._table.edges
        parts = ends[:-1, None] + np.diff(ends)[:, None] * np.arange(_PARTS_OF_A_PANEL) / _PARTS_OF_A_PANEL
        self._edges = np.append(parts, ends[-1])
        masses = self._mass(self._edges[:-1], self._edges[1:])
        self._below, self._above = np.r_[0, np.cumsum(masses)], np.r_[np.cumsum(masses[::-1])[::-1], 0]
        # A second check: a peak that was missed, or an error that was underrated, would show in the whole mass.
        self.noise = max(self.noise, 4 * abs(self._below[-1] * (1 + self.parent.symmetric) - 1))
        tails = np.exp(-_DEPTHS) / 2
        self.lows = self.from_smooth(self._roughly(tails, False))[0]
        self.highs = (
            self.mirrored(self.lows) if self.parent.symmetric else self.from_smooth(self._roughly(tails, True))[0]
        )

    def _mass(self, low: Floats, high: Floats) -> Floats:
        nodes, weights = quadrature.composite(np.column_stack([low, high]))
        return np.asarray((np.exp(self._table(nodes)) * weights).sum(1))

    def _roughly(self, tail: Floats, upper: bool) -> Floats:
        """The smooth coordinate of the points with these tails, from straight lines between the known ones."""
        masses, edges = (self._above[::-1], self._edges[::-1]) if upper else (self._below, self._edges)
        return np.interp(np.log(tail), np.log(np.maximum(masses, masses[1] / 100)), edges)

    def _folded(self, x: Floats) -> Floats:
        return np.minimum(x, self.mirrored(x)) if self.parent.symmetric else x

    def density(self, x: Floats) -> Floats:
        x = self._folded(x)
        stretch = np.maximum(self._stretch(x), 1e-300)
        return np.asarray(np.exp(self._table(self.to_smooth(x))) / stretch)

    def tail(self, x: Floats, upper: Bools) -> Approx:
        """P(S > x) where `upper`, and P(S <= x) elsewhere."""
        y = np.clip(self.to_smooth(self._folded(x)), self._edges[0], self._edges[-1])
        part = np.searchsorted(self._edges[1:-1], y)
        from_above = upper & (not self.parent.symmetric)
        found = np.where(from_above, self._above[part + 1], self._below[part])
        found += np.abs(self._mass(self._edges[part + from_above], y))
        depth = -np.log(np.maximum(found, _LOST))
        tail = Approx.within(found, relative=self.noise * (1 + depth / 8), absolute=_LOST * self.n)
        return tail.where(upper == (x > self.mirrored(x)), 1 - tail) if self.parent.symmetric else tail

    def point(self, tail: Floats, upper: Bools) -> Approx:
        """The x with each tail above it, where `upper`, or else below it."""
        side = upper & (not self.parent.symmetric)

        # The solver wants a positive unknown, so it is given exp(y).
        def at(cells: Ints, u: Floats) -> tuple[Approx, Floats]:
            x, stretch = self.from_smooth(np.log(u))
            return self.tail(x, side[cells]), self.density(x) * stretch / u

        u = invert(at, tail, side, np.exp(np.where(side, self._roughly(tail, True), self._roughly(tail, False))))
        x, stretch = self.from_smooth(np.log(u.value))
        return Approx(np.where(side == upper, x, self.mirrored(x)), stretch * u.error / u.value + 4 * EPS * np.abs(x))


def halves(n: int) -> tuple[int, int]:
    """The two shorter sums that make up n. They depend on n alone, so a cell is the same in every table."""
    return (n - 1, 1) if n % 2 else (n // 2, n // 2)
