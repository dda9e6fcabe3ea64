"""The statistics of a sample from a parent that is not normal, and its X-bar chart."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.distributions.continuous_parents import Uniform
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.distributions.sample_mean import SampleMean
from spcfactors.numerics.ranges.parent_range import QuasiRange
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Ints
from spcfactors.numerics.tools.moments import Moments
from spcfactors.numerics.tools.number import Number


class ParentStatistics(FastStatistics):
    """The range and the mean of many sample sizes at once, in doubles."""

    def __init__(self, sizes: Ints, means: SampleMean, moments: Callable[[Ints], Moments[Approx]]) -> None:
        super().__init__(sizes, QuasiRange(means.parent), moments)
        self._means = means

    @cached_property
    def of_normal(self) -> FastStatistics:
        return FastStatistics(self.sizes)

    def mean_tail(self, z: Number, upper: bool, single: bool = False) -> Approx:
        return self._means.tail(np.ones_like(self.sizes) if single else self.sizes, Approx.of(z), upper)

    def mean_reach(self, p: Fraction, upper: bool, single: bool = False) -> Approx:
        sizes, cell = np.unique(np.ones_like(self.sizes) if single else self.sizes, return_inverse=True)
        level = Probabilities.of([p], upper)[np.zeros_like(sizes)]
        point = self._means.point(sizes, level.tail, level.upper)[cell]
        return point if upper else -point

    def point_over_mean(self, p: Fraction, upper: bool, single: bool = False) -> Approx:
        parent = self._means.parent
        mean, sd = (Approx.within(value, relative=parent.point_noise) for value in (parent.mean, parent.sd))
        if single:  # from zero, so that a tiny lower point keeps its figures
            level = Probabilities.of([p], upper)
            point = parent.point(level.tail, level.upper)
            # A lower point goes as p to the power 1/end_power, which magnifies the rounding of p.
            magnified = EPS * (1 + np.abs(np.log(np.maximum(point.value, UNDERFLOW))))
            return point.widened((parent.point_noise + magnified) * point.value + UNDERFLOW) / mean
        reach = self.mean_reach(p, upper) * sd / mean
        return 1 + reach if upper else 1 - reach

    def mean_chart(
        self, shift: Approx, sigmas: Decimal, alpha: Decimal | None, misses: tuple[Bools, Bools]
    ) -> tuple[Approx, Approx]:
        """Return the probabilities of no signal and of a signal, after the mean moves by a shift of either sign.

        `misses` marks where the lower limit, and the upper, are known to be at or below the start of the support.
        """
        if alpha is None:
            below = above = Approx.of(sigmas) / self.n.sqrt()
        else:
            below, above = (self.mean_reach(Fraction(alpha) / 2, upper) for upper in (False, True))
        low, high = -below - shift, above - shift
        under, not_under = (
            self.mean_tail(low, False).where(~misses[0], 0),
            self.mean_tail(low, True).where(~misses[0], 1),
        )
        over, not_over = (
            self.mean_tail(high, True).where(~misses[1], 1),
            self.mean_tail(high, False).where(~misses[1], 0),
        )
        inside, signal = (not_over - under).sharper(not_under - over), under + over
        is_shifted = shift.value != 0
        if alpha is not None:
            return inside.where(is_shifted, 1 - Fraction(alpha)), signal.where(is_shifted, alpha)
        if isinstance(self._means.parent, Uniform):
            # Its ends are at sqrt(3) sigmas, and so are the limits if k^2 = 3 n. Doubles cannot see that tie.
            can_signal = is_shifted | (3 * self.sizes > int(Fraction(sigmas) ** 2))
            return inside.where(can_signal, 1), signal.where(can_signal, 0)
        return inside, signal
