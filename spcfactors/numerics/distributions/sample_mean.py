"""The distribution of (mean - mu)/sigma, for the mean of n observations from any parent.

Sigma is that of one observation.
"""

from collections.abc import Iterator

import numpy as np

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.distributions.convolution import Convolved, OneObservation, Sum, halves
from spcfactors.numerics.distributions.skewed_parents import Gamma
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints

# The rough time of one convolution.
_SECONDS = 0.02


class SampleMean:
    """The means of one parent, at any n. A gamma's are gamma, and the rest are convolved."""

    def __init__(self, parent: Parent) -> None:
        self.parent = parent
        self._sums: dict[int, Sum] = {}

    def seconds(self, n: Ints) -> float:
        """Estimate the seconds needed to build the distributions at these sample sizes."""
        needed, waiting = {1}, set(n.tolist())
        while waiting and not isinstance(self.parent, Gamma):
            needed |= waiting
            waiting = {half for size in waiting - {1} for half in halves(size)} - needed
        return _SECONDS * (len(needed) - 1)

    def _sum(self, n: int) -> Sum:
        if n not in self._sums:
            self._sums[n] = OneObservation(self.parent) if n == 1 else Convolved(*map(self._sum, halves(n)))
        return self._sums[n]

    def _convolved(self, n: Ints) -> Iterator[tuple[Convolved, Ints]]:
        """Yield the sum at each n above 1, with its cells."""
        for size in np.unique(n[n > 1]).tolist():
            total = self._sum(size)
            assert isinstance(total, Convolved)
            yield total, np.flatnonzero(n == size)

    def _tail(self, n: Ints, x: Floats, upper: bool) -> Approx:
        """A tail of the mean, at an x in the parent's own units. Beyond the support it is exact."""
        parent, (low, high) = self.parent, self.parent.support
        found, inside = Approx.within((x <= low) == upper), (low < x) & (x < high)
        if (here := inside & (n == 1)).any():
            one = (parent.sf if upper else parent.cdf)(x[here])
            found[here] = Approx.within(one, relative=parent.noise * (1 - np.log(one + UNDERFLOW)), absolute=UNDERFLOW)
        if not isinstance(parent, Gamma):
            for total, cells in self._convolved(n * inside):
                found[cells] = total.tail(x[cells] * total.n, np.full(cells.size, upper))
        elif (here := inside & (n > 1)).any():
            df, s = 2 * parent.shape * n[here], np.sqrt(x[here] / parent.shape)
            found[here] = chi.tail_and_density(df, s, np.full(df.size, upper))[0]
        return found

    def tail(self, n: Ints, z: Approx, upper: bool) -> Approx:
        """The probability above each z, if `upper`, or else below it.

        It is taken at both ends of z's error, since the density may jump or be infinite between them.
        """
        parent = self.parent
        x = np.broadcast_to(parent.mean + parent.sd * z.value, n.shape)
        typo = parent.sd * z.error + parent.point_noise * (parent.mean + parent.sd * np.abs(z.value))
        both = self._tail(np.tile(n, 2), np.r_[x - typo, x + typo], upper).reshaped((2, n.size))
        return Approx(both.value.mean(0), both.error.max(0) + np.ptp(both.value, axis=0) / 2)

    def point(self, n: Ints, tail: Floats, upper: Bools) -> Approx:
        """The z with each tail above it, where `upper`, or else below it."""
        parent, x = self.parent, Approx.zeros(n.size)
        if (here := n == 1).any():
            x[here] = parent.point(tail[here], upper[here])
        if not isinstance(parent, Gamma):
            for total, cells in self._convolved(n):
                x[cells] = total.point(tail[cells], upper[cells]) / total.n
        elif (here := n > 1).any():
            s = chi.quantile(2 * parent.shape * n[here], tail[here], upper[here])
            x[here] = s * s * Approx.within(parent.shape, relative=EPS)
        return parent.standardised(x, tail)
