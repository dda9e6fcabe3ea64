"""Control limits in units of sigma, written once for both precisions."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.charts.subgroup_statistics import SubgroupStatistics
from spcfactors.numerics.distributions import chi
from spcfactors.numerics.order_statistics.median import sd_of_median
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.number import Number, Operand, Rational


class LimitPair(NamedTuple):
    lower: Number
    upper: Number


def sigma_limits(centre: Number, spread: Number, k: Operand) -> LimitPair:
    """Return the centre minus and plus k standard deviations. A negative lower limit becomes zero."""
    return LimitPair((centre - spread * k).clamped(), centre + spread * k)


class Limits:
    """The quantities that a factor's formula may use, for limits at k sigma or with alpha/2 beyond each."""

    def __init__(self, statistics: SubgroupStatistics, sigmas: Decimal, alpha: Rational | None, m: Operand = 1) -> None:
        self.statistics, self.n, self.m = statistics, statistics.n, m
        self.sigmas, self.alpha = sigmas, None if alpha is None else Fraction(alpha)

    @cached_property
    def k(self) -> Number:
        return self.n.of(self.sigmas) if self.alpha is None else self.statistics.normal_upper_point(self.alpha / 2)

    @cached_property
    def d2(self) -> Number:
        return self.statistics.range_moments.mean

    @cached_property
    def d3(self) -> Number:
        return self.statistics.range_moments.variance.sqrt()

    @cached_property
    def d4(self) -> Number:
        return self.statistics.range_point(Fraction(1, 2), upper=False)

    def d2star(self, m: Operand) -> Number:
        return (self.d2 * self.d2 + self.d3 * self.d3 / m).sqrt()

    @property
    def sizes(self) -> Ints:
        """The sample sizes as an array, for the quantities that are computed in doubles alone."""
        return Approx.of(self.n).value.astype(np.int64)

    @property
    def counts(self) -> Ints:
        return np.broadcast_to(Approx.of(self.m).value, self.sizes.shape).astype(np.int64)

    @property
    def d2star_df(self) -> Approx:
        return chi.matching_df(Approx.of(self.d3 * self.d3 / (self.d2 * self.d2 * self.m)))

    @cached_property
    def sd_median(self) -> Approx:
        return sd_of_median(self.sizes)

    @cached_property
    def c4(self) -> Number:
        return 1 + self.statistics.log_c4.expm1()

    @cached_property
    def c5(self) -> Number:
        return (-(2 * self.statistics.log_c4).expm1()).sqrt()

    @cached_property
    def divisor_n(self) -> Number:
        """The ratio of the standard deviation with divisor n to the one with divisor n - 1."""
        return ((self.n - 1) / self.n).sqrt()

    @cached_property
    def c2(self) -> Number:
        return self.c4 * self.divisor_n

    @cached_property
    def range_limits(self) -> LimitPair:
        """The limits of the R chart."""
        if self.alpha is None:
            return sigma_limits(self.d2, self.d3, self.k)
        return LimitPair(*(self.statistics.range_point(self.alpha / 2, upper) for upper in (False, True)))

    @cached_property
    def sd_limits(self) -> LimitPair:
        """The limits of the s chart."""
        if self.alpha is None:
            return sigma_limits(self.c4, self.c5, self.k)
        return LimitPair(*(self.statistics.sd_point(self.alpha / 2, upper) for upper in (False, True)))

    def _of_chart(self, chart: str, side: int, ratio: Operand, upper: bool) -> Number:
        """A tail of the charted statistic at its lower limit (side 0) or its upper, with sigma times `ratio`."""
        if chart == "r":
            return self.statistics.range_tail(self.range_limits[side] / ratio, upper)
        return self.statistics.sd_tail(self.sd_limits[side] / ratio, upper)

    def signal(self, chart: str, ratio: Operand = 1) -> Number:
        """The probability that a point of the "r" or "s" chart is outside, with sigma times `ratio`."""
        return self._of_chart(chart, 0, ratio, False) + self._of_chart(chart, 1, ratio, True)

    def no_signal(self, chart: str, ratio: Operand) -> Number:
        """The probability that a point is inside, from the lower or the upper tails, whichever cancels less."""
        from_below = self._of_chart(chart, 1, ratio, False) - self._of_chart(chart, 0, ratio, False)
        return from_below.sharper(self._of_chart(chart, 0, ratio, True) - self._of_chart(chart, 1, ratio, True))

    def false_alarm(self, chart: str) -> Number:
        return self.signal(chart) if self.alpha is None else self.n.of(self.alpha)

    @cached_property
    def usual(self) -> "Limits":
        """The same limits for normal observations, whose constants are those of the printed tables."""
        return Limits(self.statistics.of_normal, self.sigmas, self.alpha, self.m)

    def beyond_usual_limits(self, single: bool) -> Number:
        """The probability that a mean or an individual is outside the normal's A2 or E2 times this mean range."""
        reach = self.usual.k * self.d2 / self.usual.d2
        reach = reach if single else reach / self.n.sqrt()
        return self.statistics.mean_tail(reach, True, single) + self.statistics.mean_tail(-reach, False, single)

    @property
    def above_usual_range_limit(self) -> Number:
        """The probability that a range is above the normal's D4 times this mean range."""
        return self.statistics.range_tail(self.usual.range_limits.upper / self.usual.d2 * self.d2, True)

    def mean_chart(self, shift: Operand) -> tuple[Number, Number]:
        """The probabilities of no signal and of a signal after the mean moves by shift >= 0 sigmas."""
        centre, beyond = self.n.sqrt() * shift, self.statistics.normal_upper_tail
        far_side = beyond(centre + self.k)
        return beyond(centre - self.k) - far_side, beyond(self.k - centre) + far_side


class RoundedLimits(Limits):
    """The limits as a printed table's author computed them, from rounded values of d2, d3, c4 or c2."""

    def __init__(self, true: Limits, rounded: Mapping[str, Decimal]) -> None:
        super().__init__(true.statistics, true.sigmas, true.alpha, true.m)
        self._true, self._rounded = true, rounded

    def _input(self, name: str) -> Number:
        return self.n.of(self._rounded[name] if name in self._rounded else getattr(self._true, name))

    @cached_property
    def d2(self) -> Number:
        return self._input("d2")

    @cached_property
    def d3(self) -> Number:
        return self._input("d3")

    @cached_property
    def c4(self) -> Number:
        return self._input("c4")

    @cached_property
    def c5(self) -> Number:
        return (1 - self.c4 * self.c4).sqrt() if "c4" in self._rounded else self._true.c5

    @cached_property
    def c2(self) -> Number:
        return self._input("c2") if "c2" in self._rounded else self.c4 * self.divisor_n
