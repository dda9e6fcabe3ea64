"""One normal sample size at high precision. Each quantile starts from its value in doubles."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import numpy as np
from flint import arb, ctx

from spcfactors.numerics.charts.subgroup_statistics import FastStatistics, SubgroupStatistics
from spcfactors.numerics.distributions import precise_special
from spcfactors.numerics.ranges import precise_range
from spcfactors.numerics.tools.moments import Moments
from spcfactors.numerics.tools.number import Number, Operand
from spcfactors.numerics.tools.precise_number import Precise


def _tail(function: Callable[[int, arb, bool], arb], size: int, x: Number, upper: bool) -> Precise:
    at = Precise.of(x)
    if at.is_zero:
        return Precise.of(int(upper))
    # A limit that is itself unsettled at this precision leaves the tail unsettled too.
    return Precise(function(size, at.ball, upper) if at.ball.rel_accuracy_bits() > 30 else arb.nan())


@lru_cache(maxsize=4096)
def _point(n: int, of_range: bool, p: Fraction, upper: bool, precision: int) -> Precise:
    if 2 * p > 1:
        return _point(n, of_range, 1 - p, not upper, precision)
    fast = FastStatistics(np.array([n]))
    start = (fast.range_point if of_range else fast.sd_point)(p, upper)

    def tail(x: arb) -> arb:
        return precise_range.tail(n, x, upper) if of_range else precise_special.sd_tail(n - 1, x, upper)

    return Precise(precise_special.quantile(tail, Precise(p).ball, float(start.value[0])))


class PreciseStatistics(SubgroupStatistics):
    def __init__(self, size: int) -> None:
        self.size, self.n = size, Precise.of(size)

    @property
    def range_moments(self) -> Moments[Precise]:
        return precise_range.moments(self.size)

    @property
    def log_c4(self) -> Precise:
        return Precise(precise_special.log_c4(self.size - 1))

    def log_c4_pooled(self, m: Operand) -> Precise:
        return Precise(precise_special.log_c4(int(Precise.of(m).value) * (self.size - 1)))

    def range_tail(self, w: Number, upper: bool) -> Precise:
        return _tail(precise_range.tail, self.size, w, upper)

    def range_density(self, w: Number) -> Precise:
        at = Precise.of(w)
        return at if at.is_zero and self.size > 2 else Precise(precise_range.pdf(self.size, at.ball))

    def range_point(self, p: Fraction, upper: bool) -> Precise:
        return _point(self.size, True, p, upper, ctx.prec)

    def sd_tail(self, s: Number, upper: bool) -> Precise:
        return _tail(precise_special.sd_tail, self.size - 1, s, upper)

    def sd_point(self, p: Fraction, upper: bool) -> Precise:
        return _point(self.size, False, p, upper, ctx.prec)

    def normal_upper_tail(self, z: Number) -> Precise:
        return precise_special.normal_upper_tail(z)

    def normal_upper_point(self, p: Fraction) -> Precise:
        return precise_special.t_upper_point(Decimal("Infinity"), p, 0)


def range_upper_point(n: Decimal, p: Fraction, start: float) -> Precise:
    return PreciseStatistics(int(n)).range_point(p, upper=True)
