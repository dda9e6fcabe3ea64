"""Burr's (1955) distribution of the range of n draws from a discrete population, in doubles.

His (3) sums, over pairs of a smallest and a largest value, a second difference of n-th powers:

    (a + m + b)^n - (a + m)^n - (m + b)^n + m^n

with a and b their probabilities and m the mass between. That cancels, and goes negative in the
tails. With T = a + m + b, x = a/T and y = b/T it equals

    T^n [ (1 - (1-x)^n) (1 - (1-y)^n) - (1-x)^n (1-y)^n (1 - (1 - xy/((1-x)(1-y)))^n) ]

where the second term is at most half the first. Time is quadratic in the support, memory linear.
"""

from functools import cached_property
from itertools import accumulate

import numpy as np

from spcfactors.messages.progress import track
from spcfactors.numerics.discrete.population import Population, TooLongError
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats, Ints
from spcfactors.numerics.tools.moments import Moments, from_central
from spcfactors.numerics.tools.number import Number

_NEVER = 1e-40


def possible_ranges(offsets: Ints, most: int) -> Ints:
    """The distinct differences between the population's values, in steps, ascending."""
    if offsets[-1] == offsets.size - 1:
        return offsets
    if offsets[-1] < 8 * most:
        seen = np.zeros(offsets[-1] + 1, dtype=bool)
        for i, low in enumerate(offsets):
            seen[offsets[i:] - low] = True
        found: Ints = np.flatnonzero(seen)
    else:
        found = offsets
        for start in range(0, offsets.size, 64):
            found = np.union1d(found, np.abs(offsets[start:] - offsets[start : start + 64, None]))
            if found.size > most:
                break
    if found.size > most:
        raise TooLongError
    return found


class DiscreteRange:
    """The range of n draws; `ranges` are its possible values, in lattice steps."""

    def __init__(self, population: Population, offsets: Ints, ranges: Ints, n: int) -> None:
        self.ranges = ranges
        total, size = population.total, offsets.size
        p = np.array([max(weight / total, 1e-300) for weight in population.weights])
        running = list(accumulate(population.weights))
        below = np.array([0.0, *(weight / total for weight in running[:-1])])
        above = np.array([(total - weight) / total for weight in running])

        def power(inside: Floats, outside: Floats) -> Floats:
            return np.asarray(np.exp(n * np.where(outside < 0.5, np.log1p(-outside), np.log(inside))))

        pmf = np.zeros(ranges.size)
        pmf[0] = power(p, below + above).sum()
        # A population that is cut anyway may also lose the smallest values that no sample would have.
        rows = int(np.sum(power(p + above, below) > _NEVER)) if population.omitted else size
        for i in track(range(1 if population.is_geometric else min(rows, size - 1))):
            a, b = p[i], p[i + 1 :]
            m = np.concatenate([[0], np.cumsum(b[:-1])])
            log_no_a, log_no_b = -n * np.log1p(a / (m + b)), -n * np.log1p(b / (m + a))
            overlap = -np.expm1(n * np.log1p(-(a / (m + a)) * (b / (m + b))))
            both = np.expm1(log_no_a) * np.expm1(log_no_b) - np.exp(log_no_a + log_no_b) * overlap
            gaps = offsets[i + 1 :] - offsets[i]
            slots = gaps if ranges[-1] == ranges.size - 1 else np.searchsorted(ranges, gaps)
            pmf[slots] += power(a + m + b, below[i] + above[i + 1 :]) * both
        if population.is_geometric:  # each later row is q^n times the one before
            pmf[1:] /= 1 - power(above[:1], p[:1]) if p[0] > 0.5 else -np.expm1(n * np.log1p(-p[0]))

        # m is a sum of up to `size` terms, and T^n magnifies its rounding by the log of the result.
        rounding = EPS * (size / 2 + 4)
        depth = np.log(size / np.clip(pmf, UNDERFLOW, 1))
        self.pmf = Approx.within(
            pmf, relative=rounding * (10 + 2 * depth), absolute=UNDERFLOW + (_NEVER if rows < size else 0)
        )
        # A draw from a cut tail gives this range only if the other draws lie within it of that end.
        from_low = 1 - above[np.searchsorted(offsets, ranges, side="right") - 1]
        from_high = 1 - below[np.searchsorted(offsets, offsets[-1] - ranges)]
        self._missed = n * (population.omitted / total)
        missed = 2 * self._missed * np.minimum(np.maximum(from_low, from_high) + EPS, 1) ** (n - 1)
        self.pmf = self.pmf.widened(missed + self._missed * pmf)
        # at_most[k] and beyond[k] split the first k possible ranges from the rest.
        lower, upper = _running_sum(self.pmf, 1), _running_sum(self.pmf, -1).widened(self._missed)
        self.at_most, self.beyond = lower.sharper(1 - upper), upper

    @cached_property
    def moments(self) -> Moments[Approx]:
        """The moments of the range, in steps of the lattice."""
        ranges = Approx.within(self.ranges, relative=EPS / 2)
        reach = 2.0 * self.ranges[-1]
        mean = self.pmf.dot(ranges).widened(self._missed * reach)
        gap = ranges - mean
        powers = [gap * gap, gap * gap * gap, gap * gap * gap * gap]
        return from_central(mean, *(self.pmf.dot(x).widened(self._missed * reach**k) for k, x in enumerate(powers, 2)))

    def outside(self, lower: Number, upper: Number) -> Approx:
        """P(R < lower) + P(R > upper). Its error includes the probability of any range that a limit might equal."""
        low, high = Approx.of(lower), Approx.of(upper)
        under = self.at_most[np.searchsorted(self.ranges, low.value + np.array([-1, 1]) * low.error)]
        over = self.beyond[np.searchsorted(self.ranges, high.value + np.array([1, -1]) * high.error, side="right")]
        total = under.where(low.value + low.error > 0, 0) + over
        return total[0].widened(total.value[1] - total.value[0])


def _running_sum(terms: Approx, direction: int) -> Approx:
    value, error = (np.r_[0, np.cumsum(array[::direction])] for array in (terms.value, terms.error))
    return Approx(value, error + EPS / 2 * np.arange(value.size) * value)[::direction]
