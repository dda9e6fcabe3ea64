"""Burr's (3) as he wrote it, in integers or, when their powers grow too long, in ball arithmetic."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import numpy as np
from flint import arb, ctx

from spcfactors.messages.progress import track
from spcfactors.numerics.discrete.population import Population
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.moments import Moments, central_from_raw, from_central
from spcfactors.numerics.tools.number import Number
from spcfactors.numerics.tools.precise_number import Precise


class PreciseDiscreteRange:
    def __init__(self, population: Population, offsets: Ints, ranges: Ints, n: int, exact: bool = False) -> None:
        # The limit rises with the working precision, so a true tie is met in integers in the end.
        exact = exact or n * population.total.bit_length() <= 16 * ctx.prec
        running = np.array([0, *accumulate(population.weights)], dtype=object)
        counts = np.zeros(ranges.size, dtype=object)
        # powers[k] is M(i, k - 1)^n in his notation; the zeros in front are his edge cases.
        inner = np.zeros(1, dtype=object)
        for i in track(range(offsets.size - 1, -1, -1), "Settling digits"):
            masses = running[i:] - running[i]
            powers = (masses if exact else np.array([arb(mass) for mass in masses], dtype=object)) ** n
            slots = np.searchsorted(ranges, offsets[i:] - offsets[i])
            counts[slots] += np.diff(powers) - np.diff(inner, prepend=np.zeros(1, dtype=object))
            inner = powers
        self.ranges: list[int] = ranges.tolist()
        self._counts, self._running = list(counts), [0, *accumulate(counts)]
        self._samples = population.total**n if exact else arb(population.total) ** n

    def _share(self, count: int | arb) -> Precise:
        if isinstance(count, int) and (isinstance(self._samples, int) or not count):
            return Precise(Fraction(count, self._samples if count else 1))
        return Precise(count / self._samples)

    def pmf(self, slot: int) -> Precise:
        return self._share(self._counts[slot])

    def at_most(self, count: int) -> Precise:
        """The probability of the first `count` possible ranges."""
        return self._share(self._running[count])

    @cached_property
    def moments(self) -> Moments[Precise]:
        # About the likeliest range, so that a nearly certain one does not cancel its own variance.
        pairs = list(zip(self.ranges, self._counts, strict=True))
        mode = max(pairs, key=lambda pair: pair[1])[0]
        m1, m2, m3, m4 = (self._share(sum(count * (r - mode) ** k for r, count in pairs)) for k in (1, 2, 3, 4))
        return from_central(mode + m1, *map(Precise.of, central_from_raw(m1, m2, m3, m4)))

    def outside(self, low: Number, high: Number) -> Precise:
        below, above = Precise.of(low).ball, Precise.of(high).ball
        under, over = bisect_left(self.ranges, below), bisect_right(self.ranges, above)
        # A ball compares as true only when certain, so the other bisection tells if a limit is in doubt.
        unsure_low = not Precise.of(low).is_zero and under != bisect_right(self.ranges, below)
        if unsure_low or over != bisect_left(self.ranges, above):
            return Precise(arb.nan())
        return self.at_most(under) + self._share(sum(self._counts[over:]))
